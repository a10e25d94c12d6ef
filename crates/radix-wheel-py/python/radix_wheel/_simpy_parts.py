"""The objects that the native scheduler uses. It reads them once, by these names."""

import gc
import heapq
import itertools
import sys
import warnings
from types import SimpleNamespace

import simpy
import simpy.core

# The releases whose `peek`, `schedule` and `step` the scheduler does the work of. The value says
# whether an event that stops a run keeps its remaining callbacks for the next one.
_KNOWN_RELEASES = {"4.0.2": False, "4.1.0": False, "4.1.1": False, "4.1.2": True}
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


def _original(name: str) -> tuple[dict[str, object], str, object]:
    """Return where SimPy's own method is, and the method unless it is unknown or patched."""
    method = _namespace[name]
    is_own = getattr(method, "__globals__", None) is vars(simpy.core)
    return _namespace, name, method if is_own and _release in _KNOWN_RELEASES else object()


def stand_in_for_failure(event: simpy.Event) -> object:
    """Return an environment on which SimPy's `step` does nothing but raise the event's failure."""
    failed = SimpleNamespace(callbacks=[], _ok=False, _value=event._value)
    return SimpleNamespace(_queue=[(0, 0, 0, failed)])


peek = _original("peek")
schedule = _original("schedule")
step = _original("step")
resumes_after_stop = _KNOWN_RELEASES.get(_release, False)

empty_schedule = simpy.core.EmptySchedule
stop_simulation = simpy.core.StopSimulation
infinity = simpy.core.Infinity

count = itertools.count
heappop = heapq.heappop
heappush = heapq.heappush
getrefcount = sys.getrefcount
modules = sys.modules
