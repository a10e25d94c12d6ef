"""The objects that the native methods use. They read them once, by these names."""

import gc
import heapq
import itertools
import sys
import warnings
from types import SimpleNamespace

import simpy
import simpy.core

from radix_wheel import _native, _stores

# The releases whose `peek`, `schedule` and `step` the native methods do the work of. The value
# says whether an event that stops a run keeps its remaining callbacks for the next one.
_KNOWN_RELEASES = {"4.0.1": False, "4.0.2": False, "4.1.0": False, "4.1.1": False, "4.1.2": True}
_release = getattr(simpy, "__version__", "of unknown version")

if _release not in _KNOWN_RELEASES:
    warnings.warn(
        f"radix_wheel knows SimPy {', '.join(_KNOWN_RELEASES)}. "
        f"SimPy {_release} will use its own scheduler, and run no faster.",
        RuntimeWarning,
        stacklevel=1,
    )

environment = simpy.core.Environment
# The dictionary itself, and not the slower view of it that `vars` gives.
(_namespace,) = gc.get_referents(vars(environment))
# What `install` puts in place of SimPy's methods.
methods = _native.simpy_methods(environment, for_subclass=False)


def is_known() -> bool:
    """Tell whether SimPy is a known release, whose methods have not been patched."""
    return _release in _KNOWN_RELEASES and all(
        getattr(_namespace[name], "__globals__", None) is vars(simpy.core) for name in methods
    )


def _watch(name: str) -> tuple[dict[str, object], str, object, object]:
    """Return where a method is, and the two things that may be there unless it is patched."""
    return _namespace, name, _namespace[name], methods[name]


def stand_in_for_failure(event: simpy.Event) -> object:
    """Return an environment on which SimPy's `step` does nothing but raise the event's failure."""
    failed = SimpleNamespace(callbacks=[], _ok=False, _value=event._value)
    return SimpleNamespace(_queue=[(0, 0, 0, failed)])


peek = _watch("peek")
schedule = _watch("schedule")
step = _watch("step")
adopt = _stores.adopt
resumes_after_stop = _KNOWN_RELEASES.get(_release, False)

empty_schedule = simpy.core.EmptySchedule
stop_simulation = simpy.core.StopSimulation
infinity = simpy.core.Infinity

count = itertools.count
heappop = heapq.heappop
heappush = heapq.heappush
getrefcount = sys.getrefcount
modules = sys.modules
