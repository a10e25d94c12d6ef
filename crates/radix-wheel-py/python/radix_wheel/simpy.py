"""A SimPy environment that gives the same results sooner."""

import itertools
import re
from types import MethodType
from typing import Any, SupportsIndex

import simpy.core
from simpy.core import BoundClass, SimTime

# Imported now, as a program may go on to put our class in place of SimPy's.
from radix_wheel import _attributes, _simpy_parts
from radix_wheel._native import Scheduler

__all__ = ["Environment"]

_EVENT_FACTORIES = [
    name for name, value in vars(_simpy_parts.environment).items() if isinstance(value, BoundClass)
]


class Environment(Scheduler, simpy.core.Environment):
    """A `simpy.Environment` that keeps its events in a radix wheel, and steps in native code."""

    def __init__(self, initial_time: SimTime = 0) -> None:
        super().__init__(initial_time)
        self._try_wheel()
        self._bind_early()

    def _bind_early(self) -> None:
        """Bind `timeout` and its kin. SimPy does so only for names in the instance's own class."""
        for name in _EVENT_FACTORIES:
            owner = next(base for base in type(self).__mro__ if name in vars(base))
            if isinstance(vars(owner)[name], BoundClass):
                setattr(self, name, getattr(self, name))

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        # The recipe for protocols 0 and 1 cannot handle a native base, but they can store this one.
        return super().__reduce_ex__(max(int(protocol), 2))

    def __getstate__(self) -> dict[str, Any]:
        state = _attributes.save(self)
        # Methods that were bound early cannot be unpickled.
        for name in _EVENT_FACTORIES:
            method = state.get(name)
            if isinstance(method, MethodType) and method.__func__ is getattr(type(self), name):
                del state[name]
        state |= {"_now": self._now, "_queue": list(self._queue)}
        # Python 3.14 cannot pickle a counter, and only its repr tells where it stands.
        if plain := re.fullmatch(r"count\((\d+)\)", repr(self._eid)):
            return state | {"_next_eid": int(plain[1])}
        return state | {"_eid": self._eid}

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = state.copy()
        if "_next_eid" in state:
            state["_eid"] = itertools.count(state.pop("_next_eid"))
        _attributes.restore(self, state)
        self._bind_early()
