"""Subclasses, patches, and code that reaches for SimPy's private attributes."""

import heapq
import itertools
import subprocess
import sys
from typing import Any
from unittest import mock

import pytest
import simpy

from conftest import METHODS, Same, logged, run_tickers
from radix_wheel.simpy import Environment


@pytest.mark.parametrize("name", METHODS)
def test_a_subclass_is_honoured(same: Same, name: str) -> None:
    def scenario(environment: Any) -> object:
        log: list[object] = []
        run_tickers(type("Sub", (environment,), {name: logged(getattr(environment, name), log)})())
        return log

    assert len(same(scenario)) > 5


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("target", ["instance", "class", "simpy"])
def test_a_patch_during_a_run_is_honoured(same: Same, name: str, target: str) -> None:
    def scenario(environment: Any) -> object:
        env, log = environment(), list[object]()
        owner = simpy.Environment if target == "simpy" else environment
        wrapper = logged(getattr(owner, name), log)
        if target == "instance":
            patch = mock.patch.object(env, name, wrapper.__get__(env))
        else:
            patch = mock.patch.object(owner, name, wrapper)
        env.timeout(2).callbacks.append(lambda _: patch.start())
        env.timeout(7).callbacks.append(lambda _: patch.stop())
        run_tickers(env, 10)
        return log

    assert len(same(scenario)) > 5


def test_the_tracing_recipe(same: Same) -> None:
    def scenario(environment: Any) -> object:
        env, log = environment(), []
        step = env.step

        def tracing_step() -> None:
            if len(env._queue):
                time, priority, event_id, event = env._queue[0]
                log.append((time, priority, event_id, type(event)))
            step()

        env.step = tracing_step
        run_tickers(env, 300)
        return log

    assert len(same(scenario)) > 500


def test_a_subclass_may_use_heapq_on_the_queue(same: Same) -> None:
    def scenario(environment: Any) -> object:
        def schedule(env: Any, event: object, priority: int = 1, delay: float = 0) -> None:
            heapq.heappush(env._queue, (env._now + delay, priority, -next(env._eid), event))

        env, log = type("LastInFirstOut", (environment,), {"schedule": schedule})(), []
        for value in range(3):
            env.timeout(1, value).callbacks.append(lambda event: log.append(event.value))
        env.run()
        return log

    assert same(scenario) == [2, 1, 0]


def test_the_wheel_returns_once_the_queue_is_left_alone() -> None:
    env = Environment()
    assert len(env._queue) == 0
    assert not env._on_wheel
    run_tickers(env, 200)
    assert env._on_wheel


@pytest.mark.parametrize("name", ["_queue", "_eid"])
def test_a_kept_reference_stays_live(name: str) -> None:
    env = Environment()
    kept = getattr(env, name)
    run_tickers(env, 200)
    assert getattr(env, name) is kept


def break_the_heap(env: Any) -> None:
    env._queue.reverse()


def count_down(env: Any) -> None:
    env._eid = itertools.count(-1, -1)


def count_again(env: Any) -> None:
    env._eid = itertools.count()


@pytest.mark.parametrize("meddle", [break_the_heap, count_down, count_again])
def test_a_heap_that_the_wheel_would_order_differently_stays(meddle: Any) -> None:
    env = Environment()
    env.timeout(1)
    env.timeout(2)
    meddle(env)
    env._try_wheel()
    assert not env._on_wheel


def test_the_clock_can_be_patched() -> None:
    env = Environment()
    with mock.patch.object(env, "_now", 7):
        env.timeout(1)
    assert (env.now, env.peek()) == (0, 8)


def test_the_queue_can_be_patched(same: Same) -> None:
    def scenario(environment: Any) -> object:
        env = environment()
        env.timeout(5)
        with mock.patch.object(env, "_queue", list[Any]()) as stand_in:
            env.timeout(1)
        env.run()
        return env.now, [entry[:3] for entry in stand_in]

    assert same(scenario) == (5, [(1, 1, 1)])


@pytest.mark.parametrize(("name", "default"), [("_now", 0.0), ("_queue", None), ("_eid", None)])
def test_a_subclass_may_declare_simpys_attributes(same: Same, name: str, default: object) -> None:
    def scenario(environment: Any) -> object:
        env = type("Sub", (environment,), {name: default})()
        run_tickers(env)
        return env.now, env._now, len(env._queue), next(env._eid)

    assert same(scenario)[:2] == (5, 5)


def test_a_patch_gets_the_arguments_as_given_and_may_answer(same: Same) -> None:
    def scenario(environment: Any) -> object:
        env = environment()
        with mock.patch.object(simpy.Environment, "step", lambda _, *a, **k: (a, k)):
            return env.step(3, quietly=True)

    assert same(scenario) == ((3,), {"quietly": True})


def test_simpys_step_can_be_patched_with_autospec() -> None:
    env, step = Environment(), simpy.Environment.step
    with mock.patch.object(simpy.Environment, "step", autospec=True, side_effect=step) as spy:
        env.run(until=1)
    assert spy.call_args_list[0] == mock.call(env)


def test_init_again_starts_afresh() -> None:
    env = Environment()
    run_tickers(env)
    Environment.__init__(env, 2)
    assert (env.now, env._queue, next(env._eid)) == (2, [], 0)


def test_event_factories_are_bound_early_unless_replaced() -> None:
    class Sub(Environment):
        def __init__(self, name: str, *, start: int) -> None:
            super().__init__(start)

        def event(self) -> Any:
            return "mine"

    env = Sub("name", start=1)
    assert {"timeout", "process", "all_of", "any_of"} <= vars(env).keys()
    assert "event" not in vars(env)


@pytest.mark.parametrize(
    ("setup", "warning"),
    [
        ("simpy.__version__ = '4.9'", "SimPy 4.9 will use its own scheduler"),
        ("step = simpy.Environment.step; simpy.Environment.step = lambda env: step(env)", ""),
    ],
)
def test_a_simpy_that_differs_at_import_does_its_own_stepping(setup: str, warning: str) -> None:
    program = f"""
import simpy
{setup}
from radix_wheel.simpy import Environment
env = Environment()
env.timeout(2)
env.run()
print(env.now, env._on_wheel)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "2 False\n"
    assert warning in done.stderr if warning else not done.stderr
