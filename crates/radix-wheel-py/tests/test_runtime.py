"""The environment among the garbage collector, finalizers, signals, threads and pickle."""

import copy
import gc
import pickle
import signal
import subprocess
import sys
import threading
import weakref
from fractions import Fraction
from typing import Any

import pytest
from simpy.events import ProcessGenerator

from conftest import Same
from radix_wheel.simpy import Environment


def ticker(env: Any, period: Any) -> ProcessGenerator:
    while True:
        yield env.timeout(period)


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


@pytest.mark.parametrize("period", ["1", "Fraction(1, 3)"])
def test_a_daemon_thread_may_be_running_at_exit(period: str) -> None:
    program = f"""
import sys, threading, time
from fractions import Fraction
from radix_wheel.simpy import Environment

def ticker():
    while True:
        yield env.timeout({period})
        started.set()

class SlowToExit:
    def __del__(self, sleep=time.sleep):
        sleep(0.05)

env, started = Environment(), threading.Event()
for _ in range(100):
    env.process(ticker())
threading.Thread(target=env.run, daemon=True).start()
started.wait()
sys.modules["slow"] = SlowToExit()
"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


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
