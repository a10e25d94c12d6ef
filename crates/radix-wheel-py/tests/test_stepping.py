"""Corners of `schedule`, `step`, `peek` and `run`, each compared with SimPy."""

import random
import traceback
from collections import deque
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
import simpy
from simpy.core import EmptySchedule, Infinity

from conftest import Same
from radix_wheel.simpy import Environment


def test_is_a_simpy_environment_with_simpys_events() -> None:
    env = Environment(initial_time=3)
    assert isinstance(env, simpy.Environment)
    assert type(env.timeout(1)) is simpy.Timeout
    assert env.now == 3


@pytest.mark.parametrize("delay", [1, 0.5, 2**64, Infinity, np.float64(1), np.int64(1)])
def test_usual_times_stay_on_the_wheel(delay: Any) -> None:
    env = Environment()
    env.timeout(delay)
    assert env._on_wheel


@pytest.mark.parametrize(
    "delay", [Fraction(1), 2**64 + 1, float("nan"), np.float32(1), np.int64(2**53 + 1)]
)
def test_other_times_go_to_the_heap(delay: Any) -> None:
    env = Environment()
    env.timeout(delay)
    assert not env._on_wheel


def test_integers_and_floats_interleave_exactly(same: Same) -> None:
    edges = [sign * 2**bits for sign in (1, -1) for bits in (53, 54, 63)] + [2**64 - 2049]
    integers = [edge + step for edge in edges for step in (-2047, -1025, -3, -1, 0, 1, 2, 1024)]
    times = integers + [float(time) for time in integers] + [Infinity, -Infinity, 0, -0.0]
    random.Random(1).shuffle(times)

    def scenario(environment: Any) -> object:
        env, log = environment(), []
        for index, time in enumerate(times):
            event = env.event()
            event._ok, event._value = True, index
            event.callbacks.append(lambda event: log.append((env.now, event.value)))
            env.schedule(event, delay=time, priority=index % 3)
        assert getattr(env, "_on_wheel", True)
        env.run()
        return log

    assert len(same(scenario)) == len(times)


def test_a_subclass_of_float_keeps_its_own_order(same: Same) -> None:
    class Backwards(float):
        def __radd__(self, other: float) -> "Backwards":
            return self

        def __lt__(self, other: float) -> bool:
            return isinstance(other, Backwards) and float(self) > float(other)

    def scenario(environment: Any) -> object:
        env = environment()
        for delay in (1, 3, 2):
            env.timeout(Backwards(delay))
        return env.peek()

    assert same(scenario) == 3


def test_an_empty_schedule() -> None:
    env = Environment()
    assert env.peek() is Infinity
    with pytest.raises(EmptySchedule):
        env.step()
    assert env._queue == []
    assert env.peek() is Infinity
    with pytest.raises(EmptySchedule):
        env.step()


@pytest.mark.parametrize("delay", [None, "soon", 10**400], ids=["none", "text", "huge"])
def test_a_bad_delay_loses_nothing(same: Same, delay: object) -> None:
    def scenario(environment: Any) -> object:
        env = environment(0.0)
        env.timeout(1)
        with pytest.raises((TypeError, OverflowError)) as caught:
            env.schedule(env.event(), delay=delay)
        return caught.value, len(env._queue), next(env._eid)

    assert same(scenario)[1:] == (1, 1)


@pytest.mark.parametrize(
    ("method", "args", "keywords"),
    [
        ("schedule", (), {"delay": 1}),
        ("schedule", (None, 1, 2, 3), {}),
        ("schedule", (None, 1), {"priority": 2}),
        ("schedule", (None,), {"dealy": 2}),
        ("step", (1,), {}),
        ("peek", (), {"far": True}),
    ],
)
def test_bad_arguments_get_simpys_error(same: Same, method: str, args: Any, keywords: Any) -> None:
    def scenario(environment: Any) -> object:
        env = environment()
        with pytest.raises(TypeError, match=method) as caught:
            getattr(env, method)(*args, **keywords)
        return caught.value, env._queue

    assert same(scenario)[1] == []


def test_schedule_takes_keywords_in_any_order() -> None:
    env: Any = Environment()
    env.schedule(delay=3, event="event", priority=2)
    assert env._on_wheel
    assert env._queue == [(3, 2, 0, "event")]


@pytest.mark.parametrize("container", [list, deque])
def test_callbacks_may_change_while_they_run(same: Same, container: Any) -> None:
    def scenario(environment: Any) -> object:
        env, log = environment(), list[object]()
        event = env.timeout(1)
        callbacks = event.callbacks = container()
        callbacks.append(lambda _: callbacks.append(lambda _: log.append(event.callbacks)))
        try:
            env.run()
        except RuntimeError as error:
            log.append(error)
        return log

    assert len(same(scenario)) == 1


def test_a_callback_may_step_and_run(same: Same) -> None:
    def scenario(environment: Any) -> object:
        env, log = environment(), []
        for delay in range(2, 9):
            env.timeout(delay).callbacks.append(lambda _: log.append(env.now))
        env.timeout(1).callbacks += [
            lambda _: env.step(),
            lambda _: env.run(until=5),
            lambda _: log.append(("back", env.now)),
        ]
        env.run()
        return log

    assert same(scenario)[3] == ("back", 5)


def test_callbacks_behind_the_one_that_stops_a_run(same: Same) -> None:
    def scenario(environment: Any) -> object:
        env, log = environment(), list[object]()
        end = env.timeout(2, "value")
        env.timeout(1).callbacks.append(
            lambda _: end.callbacks.append(lambda _: log.append("late"))
        )
        log += [env.run(until=end), end.processed, [entry[:3] for entry in env._queue]]
        env.run()
        return log

    assert same(scenario)[0] == "value"


def test_an_event_scheduled_twice(same: Same) -> None:
    def scenario(environment: Any) -> object:
        env = environment()
        env.schedule(env.timeout(1), delay=2)
        with pytest.raises(TypeError) as caught:
            env.run()
        return caught.value, env.now

    assert same(scenario)[1] == 2


def test_an_unhandled_failure_has_simpys_traceback(same: Same) -> None:
    def scenario(environment: Any) -> object:
        env = environment()
        env.event().fail(KeyError("broken", 2))
        with pytest.raises(KeyError) as caught:
            env.run()
        return traceback.format_exception(caught.value)

    assert "in step" in "".join(same(scenario))


def test_now_cannot_be_set() -> None:
    env: Any = Environment()
    with pytest.raises(AttributeError):
        env.now = 1
