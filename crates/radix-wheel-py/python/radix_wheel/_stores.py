"""Moves an environment's events between SimPy's attributes and a native store.

SimPy keeps `_queue` and `_eid` in an instance's dictionary. An environment with a store has that
there instead, as `_radix_wheel`, and its class has properties of those two names. An environment
that is older than the properties, or was unpickled, gets its store when it next needs one.
"""

import itertools
import threading
from typing import Any
from weakref import WeakValueDictionary

from radix_wheel._native import Store

_NAMES = ("_queue", "_eid")
# The environments that have a store, by `id`, as a subclass need not be hashable.
_owners = WeakValueDictionary[int, Any]()
# Keeps other threads from seeing an environment halfway between its two forms.
_moving = threading.RLock()


def _redirected(name: str) -> property:
    """Return a property that leads to the store if there is one, and else to the dictionary."""

    def read(env: Any) -> Any:
        if store := env._radix_wheel:
            return getattr(store, name)
        with _moving:
            if name in vars(env):
                return vars(env)[name]
            if store := env._radix_wheel:
                return getattr(store, name)
        raise AttributeError(f"{type(env).__name__!r} object has no attribute {name!r}")

    def write(env: Any, value: object) -> None:
        with _moving:
            if store := env._radix_wheel:
                setattr(store, name, value)
            else:
                vars(env)[name] = value

    def delete(env: Any) -> None:
        with _moving:
            read(env)
            release(env)
            del vars(env)[name]

    return property(read, write, delete)


# What a class needs for its instances to have stores.
MEMBERS: dict[str, object] = {"_radix_wheel": None, **{name: _redirected(name) for name in _NAMES}}


def _may_have_store(env: object) -> bool:
    return all(getattr(type(env), name, None) is MEMBERS[name] for name in _NAMES)


def _attach(env: object, store: Store) -> None:
    object.__setattr__(env, "_radix_wheel", store)
    _owners[id(env)] = env


def prepare(env: Any) -> None:
    """Give a store to an environment whose `__init__` is about to run.

    Unlike `adopt`, this does not ask for its dictionary, which would slow down its attributes.
    """
    if _may_have_store(env) and not env._radix_wheel:
        _attach(env, Store([], itertools.count()))


def adopt(env: Any) -> Store:
    """Return a store with the events of an environment that had none."""
    if not _may_have_store(env):
        # This one shares SimPy's heap, and serves a single call.
        return Store(env._queue, env._eid)
    with _moving:
        store: Store | None = env._radix_wheel
        if not store:
            store = Store(env._queue, env._eid)
            _attach(env, store)
            for name in _NAMES:
                del vars(env)[name]
            if not store._queue:
                store.try_wheel()
        return store


def release(env: object) -> None:
    """Put an environment's events where SimPy keeps them."""
    with _moving:
        if store := vars(env).pop("_radix_wheel", None):
            Store.forget_owner()
            vars(env).update(_queue=store._queue, _eid=store._eid)


def release_unsupported() -> None:
    """Release each environment whose class has lost the properties."""
    for reference in _owners.valuerefs():
        if (env := reference()) is not None and not _may_have_store(env):
            release(env)
