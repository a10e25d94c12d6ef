import copy
import gc
import itertools
import pickle
import random
import subprocess
import sys
import threading
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from radix_wheel import EventQueue

INFINITY = float("inf")
TIMES: dict[str, Callable[[random.Random], float]] = {
    "floats": lambda rng: rng.uniform(-5, 5),
    "ties": lambda rng: rng.choice([0, 0.0, -0.0, 1, 1.0, True, INFINITY, -INFINITY]),
    "large": lambda rng: rng.choice([int, float])(
        rng.choice([2**53, -(2**53), 2**63, -(2**63), 2**64 - 3000, 3000 - 2**64])
        + rng.randint(-3000, 3000)
    ),
}


def repickled(value: Any, protocol: int = pickle.DEFAULT_PROTOCOL) -> Any:
    return pickle.loads(pickle.dumps(value, protocol))


CLONES: list[Callable[[Any], Any]] = [copy.copy, copy.deepcopy, repickled]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("times", TIMES)
def test_agrees_with_sorting(times: str, seed: int) -> None:
    rng, order = random.Random(seed), itertools.count()
    queue = EventQueue[int]()
    model: dict[int, tuple[float, int, int, int]] = {}
    handles = [0]
    backlog = 1000 * (seed % 2)
    for event in range(-backlog, 1000):
        time, priority = TIMES[times](rng), rng.choice([0, 0, 1, -1, 2**52 - 1, -(2**52)])
        action, handle = rng.randrange(100), rng.choice(handles)
        assert queue.is_pending(handle) == (handle in model)
        if action < 45 or event < 0:
            handles.append(queue.push(time, event, priority))
            model[handles[-1]] = (time, priority, next(order), event)
        elif action < 60:
            assert queue.cancel(handle) == (model.pop(handle, None) is not None)
        elif action < 80:
            keeps = action < 70
            assert queue.reschedule(handle, time, None if keeps else priority) == (handle in model)
            if old := model.get(handle):
                model[handle] = (time, old[1] if keeps else priority, next(order), old[3])
        elif action < 99 and model:
            first = model.pop(min(model, key=model.__getitem__))
            assert repr(queue.peek()) == repr(queue.pop()) == repr((first[0], first[3]))
        else:
            queue = rng.choice(CLONES)(queue)
            assert repr(list(queue)) == repr([(it[0], it[3]) for it in sorted(model.values())])
        assert len(queue) == len(model)


def test_an_empty_queue_is_false_and_refuses() -> None:
    queue = EventQueue[None]()
    assert not queue
    for method in (queue.pop, queue.peek):
        with pytest.raises(IndexError, match="empty queue"):
            method()


@pytest.mark.parametrize(
    ("time", "priority", "error", "message"),
    [
        (float("nan"), 0, ValueError, "NaN"),
        (np.float64("nan"), 0, ValueError, "NaN"),
        (2**64 + 1, 0, OverflowError, "integer time"),
        (-(10**50), 0, OverflowError, "integer time"),
        (Fraction(1, 3), 0, TypeError, "not Fraction"),
        (Decimal(1), 0, TypeError, "not Decimal"),
        ("1", 0, TypeError, "not str"),
        (1, 0.5, TypeError, "integer"),
        (1, 2**52, OverflowError, "priority"),
        (1, -(10**30), OverflowError, "priority"),
    ],
)
def test_bad_input_loses_nothing(time: Any, priority: Any, error: Any, message: str) -> None:
    queue = EventQueue[str]()
    handle = queue.push(5, "kept")
    with pytest.raises(error, match=message):
        queue.push(time, "refused", priority)
    with pytest.raises(error, match=message):
        queue.reschedule(handle, time, priority)
    assert list(queue) == [(5, "kept")]


def test_numpy_times_come_back_as_given() -> None:
    queue = EventQueue[None]()
    times: list[Any] = [np.int32(1), np.float64(1.5), np.uint64(2**64 - 1), 2**64]
    for time in reversed(times):
        queue.push(time, None)
    assert repr([time for time, _ in queue]) == repr(times)


def test_handles_of_another_queue_or_from_before_clear_find_nothing() -> None:
    one, other = EventQueue[str](), EventQueue[str]()
    handle = one.push(1, "one")
    other.push(1, "other")
    assert not other.cancel(handle)
    one.clear()
    one.push(2, "new")
    assert not one.reschedule(handle, 0)
    assert (list(one), list(other)) == ([(2, "new")], [(1, "other")])


@pytest.mark.parametrize("number", [-1, 0, 2**64, -(10**30)])
def test_an_integer_that_is_no_handle_finds_nothing(number: int) -> None:
    queue = EventQueue[str]()
    queue.push(1, "kept")
    assert not queue.is_pending(number)
    assert not queue.reschedule(number, 0)
    assert not queue.cancel(number)
    assert list(queue) == [(1, "kept")]


def test_a_program_gets_the_same_handles_in_every_run() -> None:
    program = "from radix_wheel import EventQueue; print(EventQueue().push(1, None))"
    first, second = (subprocess.check_output([sys.executable, "-c", program]) for _ in range(2))
    assert int(first) == int(second)


def test_iteration_is_over_a_snapshot() -> None:
    queue = EventQueue[str]()
    queue.push(1, "a")
    for time, event in queue:
        queue.push(time + 1, event)
    assert list(queue) == [(1, "a"), (2, "a")]


class Named(EventQueue[object]):
    __slots__ = ("__dict__", "name")

    def __init__(self, name: str) -> None:
        self.name, self.extra = name, [name]


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_pickling_keeps_subclasses_cycles_and_handles(protocol: int) -> None:
    queue = Named("jobs")
    handle = queue.push(1, queue)
    twin = repickled(queue, protocol)
    assert (type(twin), twin.name, twin.extra) == (Named, "jobs", ["jobs"])
    assert twin.peek()[1] is twin
    assert twin.cancel(handle)
    assert repr(queue) == "<Named of 1>"


def test_the_pickle_of_format_1_loads() -> None:
    sample = Path(__file__).with_name("samples") / "queue-1.pickle"
    queue, live, cancelled = pickle.loads(sample.read_bytes())
    assert not queue.cancel(cancelled)
    assert queue.reschedule(live, 1.5)
    assert repr(list(queue)) == repr([(1.5, "urgent"), (1.5, "float"), (2**60 + 1, "integer")])


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [(0, 2, "version 2"), (2, b"\x01", "damaged"), (4, [], "damaged")],
)
def test_a_bad_state_is_refused(place: int, value: object, message: str) -> None:
    queue = EventQueue[str]()
    queue.push(1, "kept")
    state = list(queue.__getstate__())
    state[place] = value
    with pytest.raises(ValueError, match=message):
        queue.__setstate__(tuple(state))
    assert list(queue) == [(1, "kept")]


def test_the_constructor_does_not_swallow_events() -> None:
    constructor: Any = EventQueue
    with pytest.raises(TypeError, match="takes no arguments"):
        constructor([(1, "lost")])


def test_a_cycle_through_the_queue_is_freed() -> None:
    queue, witness = EventQueue[object](), object()
    before = sys.getrefcount(witness)
    for time in range(1500):
        queue.push(time, (queue, witness))
    del queue
    gc.collect()
    assert sys.getrefcount(witness) == before


@pytest.mark.parametrize("let_go", ["del queue", "queue.clear()", "del queue; gc.collect()"])
def test_deeply_nested_queues_are_freed(let_go: str) -> None:
    program = f"""
import gc, weakref
from radix_wheel import EventQueue
queue = innermost = EventQueue()
for _ in range(200_000):
    outer = EventQueue()
    outer.push(0, queue)
    queue = outer
if {"gc" in let_go}:
    innermost.push(0, queue)
witness = set()
innermost.push(0, witness)
watched = weakref.ref(witness)
del outer, innermost, witness
{let_go}
print(watched(), sum(type(found) is EventQueue for found in gc.get_objects()))
"""
    left = b"None 1" if "clear" in let_go else b"None 0"
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == left


@pytest.mark.parametrize(
    "let_go",
    [
        lambda queue, handle: queue.cancel(handle),
        lambda queue, handle: queue.reschedule(handle, 1) and queue.pop(),
        lambda queue, handle: queue.clear(),
        lambda queue, handle: queue.__setstate__(EventQueue().__getstate__()),
    ],
)
def test_finalizers_may_use_the_queue(let_go: Any) -> None:
    queue = EventQueue[object]()

    class Mortal(float):
        def __del__(self) -> None:
            queue.push(9, "heir")

    let_go(queue, queue.push(Mortal(1), Mortal(2)))
    assert list(queue) == [(9, "heir")] * 2


@pytest.mark.usefixtures("eager_collector")
@pytest.mark.parametrize("call", [EventQueue.pop, EventQueue.peek, list, copy.copy])
def test_the_collector_may_use_the_queue(call: Any) -> None:
    queue, lengths = EventQueue[None](), list[int]()
    for time in range(60):
        queue.push(time, None)

    def meddle(phase: str, info: object) -> None:
        queue.cancel(queue.push(0, None))
        lengths.append(len(queue))

    # Pairs from the interpreter's free list would not start a collection.
    hoard = [(index, index) for index in range(3000)]
    gc.callbacks.append(meddle)
    try:
        hoard += [call(queue) for _ in range(50)]
    finally:
        gc.callbacks.remove(meddle)
    assert lengths


@pytest.mark.usefixtures("eager_threads")
def test_threads_may_share_a_queue() -> None:
    queue, popped = EventQueue[int](), list[int]()

    def work(first: int) -> None:
        for event in range(first, first + 5000):
            queue.push(event % 97, event)
            popped.append(queue.pop()[1])

    threads = [threading.Thread(target=work, args=(5000 * index,)) for index in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(popped) == list(range(20_000))


def test_needs_no_simpy() -> None:
    program = """
import copy, sys
sys.modules["simpy"] = None
from radix_wheel import EventQueue
queue = EventQueue()
queue.push(1, "event")
print(copy.copy(queue).pop())
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "(1, 'event')\n"
