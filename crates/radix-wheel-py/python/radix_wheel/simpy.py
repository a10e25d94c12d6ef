"""SimPy on the radix wheel: the same results, sooner.

Use `Environment` in place of SimPy's, or call `install` to reach the environments of a library.
"""

import functools
import itertools
import operator
import re
import sys
import warnings
from collections.abc import Callable
from types import MethodType
from typing import Any, SupportsIndex

import simpy.core
from simpy.core import BoundClass

# Imported now, as a program may go on to put our class in place of SimPy's.
from radix_wheel import _attributes, _native, _simpy_parts, _stores

__all__ = ["Environment", "install", "uninstall"]

_SIMPY = _simpy_parts.environment
_EVENT_FACTORIES = [name for name, value in vars(_SIMPY).items() if isinstance(value, BoundClass)]


def _starting_on_wheel(init: Callable[..., None]) -> Callable[..., None]:
    """Return an `__init__` that calls `init`, and leaves the events on the wheel."""

    @functools.wraps(_SIMPY.__init__)
    def start(env: Any, /, *args: Any, **kwargs: Any) -> None:
        _stores.prepare(env)
        init(env, *args, **kwargs)
        _try_wheel(env)

    return start


def _try_wheel(env: object) -> None:
    if store := getattr(env, "_radix_wheel", None):
        store.try_wheel()


def _is_on_wheel(env: object) -> bool:
    store = getattr(env, "_radix_wheel", None)
    return store is not None and store.on_wheel


def _reduce(env: Any, protocol: SupportsIndex) -> Any:
    # Whatever pickles or copies the environment then finds what SimPy would have there.
    _stores.release(env)
    return super(_SIMPY, env).__reduce_ex__(protocol)


# What both `install` and our subclass add to SimPy's class, besides the methods.
_MEMBERS = _stores.MEMBERS | {"__reduce_ex__": _reduce, "_on_wheel": property(_is_on_wheel)}


class _Wheel(simpy.core.Environment):
    """Stands in for SimPy's class, and so comes just before it in every method resolution order."""

    _on_wheel = False
    _try_wheel = _try_wheel

    def _bind_early(self) -> None:
        """Bind `timeout` and its kin. SimPy does so only for names in the instance's own class."""
        for name in _EVENT_FACTORIES:
            owner = next(base for base in type(self).__mro__ if name in vars(base))
            if isinstance(vars(owner)[name], BoundClass) and _is_bound(self, name):
                setattr(self, name, getattr(self, name))

    def __getstate__(self) -> dict[str, Any]:
        _stores.release(self)
        state = _attributes.save(self)
        # Methods that were bound early cannot be unpickled.
        for name in _EVENT_FACTORIES:
            if _is_bound(self, name):
                state.pop(name, None)
        state["_queue"] = list(self._queue)
        # Python 3.14 cannot pickle a counter, and only its repr tells where it stands.
        if plain := re.fullmatch(r"count\((\d+)\)", repr(self._eid)):
            del state["_eid"]
            state["_next_eid"] = int(plain[1])
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = state.copy()
        if "_next_eid" in state:
            state["_eid"] = itertools.count(state.pop("_next_eid"))
        _attributes.restore(self, state)
        self._bind_early()


def _is_bound(env: object, name: str) -> bool:
    """Tell whether an attribute is the class's own, bound to the instance."""
    method = getattr(env, name)
    return isinstance(method, MethodType) and method.__func__ is getattr(type(env), name)


def _put_wheel_last(cls: type) -> None:
    """Move `_Wheel` behind other subclasses of SimPy's class, whose methods it would hide."""
    order = cls.__mro__
    if _Wheel not in order or order[order.index(_Wheel) + 1] is _SIMPY:
        return
    for base in cls.__bases__:
        _put_wheel_last(base)
    ahead = [base for base in order[1 : order.index(_SIMPY)] if base is not _Wheel] + [_Wheel]
    cls.__bases__ = (*ahead, *(base for base in cls.__bases__ if base not in ahead))


class Environment(_Wheel):
    """A `simpy.Environment` that keeps its events in a radix wheel, and steps in native code."""

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        _put_wheel_last(cls)

    def __init__(self, /, *args: Any, **kwargs: Any) -> None:
        """Take what the next base takes: `initial_time`, unless there is a mixin."""
        # Again, as another base's `__init_subclass__` may not have called ours.
        _put_wheel_last(type(self))
        super().__init__(*args, **kwargs)
        # Another `__getstate__` may not know to leave the bound methods out.
        if type(self).__getstate__ is _Wheel.__getstate__:
            self._bind_early()


def _equip_wheel() -> None:
    # Python calls a native method fastest on the very class that it was made for.
    members = _MEMBERS | _native.simpy_methods(Environment, for_subclass=True)
    members["__init__"] = _starting_on_wheel(
        lambda env, /, *args, **kwargs: _SIMPY.__init__(env, *args, **kwargs)
    )
    if sys.version_info < (3, 12):
        # Later versions are quicker with SimPy's own property.
        members["now"] = property(operator.attrgetter("_now"), doc="The current simulation time.")
    for name, member in members.items():
        setattr(_Wheel, name, member)


if _simpy_parts.is_known():
    _equip_wheel()


_ABSENT = object()
# For each name that `install` has set in SimPy's class: what was there, and what it put there.
_installed: dict[str, tuple[object, object]] = {}


def install() -> None:
    """Make `simpy.Environment` and all its subclasses run on the wheel.

    This changes SimPy's class in place, so it stays the same class. A second call does nothing.
    """
    if _installed:
        return
    if not (_simpy_parts.is_known() and "step" in vars(_Wheel)):
        message = "radix_wheel is not installed: SimPy is patched, or is an unknown release."
        warnings.warn(message, RuntimeWarning, stacklevel=2)
        return
    members = _MEMBERS | _simpy_parts.methods | {"__init__": _starting_on_wheel(_SIMPY.__init__)}
    for name, member in members.items():
        _installed[name] = (vars(_SIMPY).get(name, _ABSENT), member)
        setattr(_SIMPY, name, member)


def uninstall() -> None:
    """Undo `install`. Environments keep their events, and go on with SimPy's own scheduler."""
    while _installed:
        name, (before, member) = _installed.popitem()
        # A patch that has been made since stays.
        if vars(_SIMPY).get(name, _ABSENT) is not member:
            continue
        if before is _ABSENT:
            delattr(_SIMPY, name)
        else:
            setattr(_SIMPY, name, before)
    _stores.release_unsupported()
