"""The environment among the garbage collector, finalizers, signals, threads and pickle."""

import copy
import gc
import pickle
import signal
import sys
import threading
import weakref
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest

from conftest import Same, ticker
from radix_wheel.simpy import Environment


@pytest.mark.parametrize("period", [1, 0.5, Fraction(1, 2)])
def test_an_abandoned_environment_is_freed(period: Any) -> None:
    class Abandoned(Environment):
        pass

    env = Abandoned()
    for index in range(1500):
        env.process(ticker(env, period * (1 + index)))
    env.run(until=5)
    watched = weakref.ref(env)
    del env
    gc.collect()
    gc.collect()
    assert watched() is None
    # Weak references die before the collector knows whether it can break the cycle.
    assert not any(type(found) is Abandoned for found in gc.get_objects())


def test_references_balance() -> None:
    env, value = Environment(10**15), object()
    before = sys.getrefcount(value), sys.getallocatedblocks()
    for _ in range(20):
        for delay in range(500):
            env.timeout(delay, value)
        assert len(env._queue) == 500
        env._try_wheel()
        env.run()
    assert sys.getrefcount(value) == before[0]
    assert sys.getallocatedblocks() < before[1] + 5000


def test_finalizers_run_at_the_same_moments_and_may_schedule(same: Same) -> None:
    def scenario(environment: Any) -> object:
        env, log = environment(), []

        class Mortal:
            def __init__(self, name: str) -> None:
                self.name = name

            def __call__(self, event: object) -> None:
                pass

            def __del__(self) -> None:
                log.append((env.now, self.name, env.peek()))
                env.timeout(len(log))

        for delay in (1, 2):
            env.timeout(delay, Mortal("value")).callbacks += [Mortal("first"), Mortal("last")]
        env.run()
        return log

    assert len(same(scenario)) == 6


@pytest.mark.usefixtures("eager_collector")
def test_the_collector_may_schedule_while_events_change_form() -> None:
    env, fired = Environment(), list[object]()

    class Garbage:
        def __init__(self) -> None:
            self.cycle = self

        def __del__(self) -> None:
            env.timeout(1).callbacks.append(fired.append)

    for delay in range(3000):
        env.timeout(delay)
    for _ in range(10):
        Garbage()
        assert len(env._queue) >= 3000
        Garbage()
        env._try_wheel()
    gc.collect()
    env.run()
    assert len(fired) == 20
    assert gc.isenabled()


def test_arithmetic_on_times_may_use_the_environment() -> None:
    env = Environment()

    class Nosy(int):
        def __radd__(self, other: int) -> int:
            env.timeout(1)
            return other + int(self)

    env.timeout(Nosy(2))
    assert [entry[:3] for entry in env._queue] == [(1, 1, 0), (2, 1, 1)]


@pytest.mark.skipif(sys.platform == "win32", reason="needs setitimer")
def test_ctrl_c_stops_a_run_whose_callbacks_are_all_native() -> None:
    env = Environment()
    for _ in range(200_000):
        env.timeout(1)

    def start_timer(_: object) -> None:
        signal.setitimer(signal.ITIMER_REAL, 1e-3)

    env.timeout(0).callbacks.append(start_timer)
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            env.run()
    finally:
        signal.signal(signal.SIGALRM, before)
    assert env.peek() == 1
    env.run()


@pytest.mark.usefixtures("eager_threads")
def test_other_threads_may_schedule_and_look_during_a_run() -> None:
    env, fired = Environment(), list[object]()

    def feed() -> None:
        for index in range(3000):
            event: Any = env.event()
            event.callbacks.append(fired.append)
            event.succeed()
            if index % 500 == 0:
                len(env._queue)

    feeders = [threading.Thread(target=feed) for _ in range(3)]
    for feeder in feeders:
        feeder.start()
    while any(feeder.is_alive() for feeder in feeders):
        env.run()
    env.run()
    assert len(set(fired)) == len(fired) == 9000


class Plant(Environment):
    __slots__ = ("slot",)
    slot: int
    log: list[object]

    def note(self, event: Any) -> None:
        self.log.append((self.now, event.value))


@pytest.mark.parametrize(
    "clone",
    [
        copy.deepcopy,
        lambda env: pickle.loads(pickle.dumps(env)),
        lambda env: pickle.loads(pickle.dumps(env, 0)),
    ],
)
def test_a_copy_goes_on_alone(clone: Any) -> None:
    env = Plant(1)
    env.slot, env.log = 7, []
    for value in range(100):
        env.timeout(value % 7 + value % 2 * 0.5, value).callbacks.append(env.note)
    env.run(until=3)
    twin = clone(env)
    for each in (env, twin):
        each.timeout(1, "new").callbacks.append(each.note)
        each.run()
    assert twin.slot == 7
    assert twin.log is not env.log
    assert repr(twin.log) == repr(env.log)
    assert len(env.log) == 101


@pytest.mark.parametrize("release", ["1.0", "1.1"])
def test_the_pickle_of_a_release_loads(release: str) -> None:
    sample = Path(__file__).with_name("samples") / f"environment-{release}.pickle"
    env = pickle.loads(sample.read_bytes())
    assert (type(env), env.now, env.name) == (Environment, 2, "plant")
    env.timeout(1, "new").callbacks.append(env.log.append)
    env.run()
    assert [event.value for event in env.log] == ["done", "first", "second", "new", "last"]
    assert env.now == 4.5


def test_environments_that_take_turns_keep_their_own_events() -> None:
    envs = [Environment(), Environment()]
    for delay in range(6):
        envs[delay % 2].timeout(delay)
    assert [[entry[0] for entry in env._queue] for env in envs] == [[0, 2, 4], [1, 3, 5]]


def test_a_callback_may_copy_the_environment_and_replace_its_queue() -> None:
    env = Environment()

    def meddle(_: object) -> None:
        copy.copy(env)
        env._queue = []
        env.timeout(2)

    env.timeout(1).callbacks.append(meddle)
    env.timeout(9)
    env.run()
    assert env.now == 3
