"""Seeded random models give the same log on both environments. A test's name holds its seed."""

import random
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
import simpy
from simpy.core import StopSimulation
from simpy.events import ProcessGenerator

from conftest import Same

Delay = Callable[[random.Random], Any]

# The initial time, and how to draw a delay.
CLOCKS: dict[str, tuple[Any, Delay]] = {
    "floats": (0, lambda rng: rng.expovariate(0.2)),
    "integers": (0, lambda rng: rng.randrange(6)),
    "mixed": (-20, lambda rng: rng.choice([0, 0.0, 1, 1.0, 0.5, 3, True, 2.25])),
    "negative-zero": (-0.0, lambda rng: rng.choice([-0.0, -0.0, 0, 0.0, 1])),
    "across-2**53": (2**53 - 9, lambda rng: rng.choice([0, 1, 2, 3] * 20 + [2.0])),
    "epoch-nanoseconds": (1_700_000_000 * 10**9, lambda rng: rng.randrange(300)),
    "across-2**64": (2**64 - 9, lambda rng: rng.randrange(6)),
    "fractions": (0, lambda rng: Fraction(rng.randrange(12), 3)),
    "decimals": (Decimal(0), lambda rng: Decimal(rng.randrange(30)) / 10),
    "rare-fractions": (0.0, lambda rng: Fraction(1, 3) if rng.random() < 0.01 else rng.random()),
    "numpy": (0, lambda rng: rng.choice([np.float64, np.int64, int])(rng.randrange(6))),
    "numpy-across-2**53": (2**53 - 9, lambda rng: rng.choice([np.int64, int])(rng.randrange(6))),
}
PRIORITIES = [0, 1, 1, 2, -7, 2**52 - 1, -(2**52)]
ODD_PRIORITIES = [2**52, -(10**30), 0.5, True, Fraction(3, 2)]


class Factory:
    """Workers that pick their next action at random, so any change of order changes the rest."""

    def __init__(self, env: Any, seed: int, delay: Delay) -> None:
        self.env, self.rng, self.draw = env, random.Random(seed), delay
        self.log: list[object] = []
        self.machine = simpy.PreemptiveResource(env, capacity=3)
        self.store = simpy.Store(env, capacity=2)
        self.is_odd = seed % 2 == 1
        count = [3, 30, 900][seed % 3]
        self.workers = [env.process(self.work(name, max(2, 600 // count))) for name in range(count)]

    def sleep(self) -> Any:
        return self.env.timeout(self.draw(self.rng), self.rng.randrange(100))

    def work(self, name: int, rounds: int) -> ProcessGenerator:
        actions = [self.nap, self.use, self.trade, self.race, self.fail, self.disturb, self.rank]
        for _ in range(rounds):
            try:
                outcome = yield from self.rng.choice(actions)()
            except (simpy.Interrupt, KeyError) as error:
                outcome = type(error).__name__
            self.log.append((self.env.now, name, outcome, self.env.peek()))

    def nap(self) -> ProcessGenerator:
        return (yield self.sleep())

    def use(self) -> ProcessGenerator:
        with self.machine.request(priority=self.rng.randrange(3)) as turn:
            yield turn
            yield self.sleep()

    def trade(self) -> ProcessGenerator:
        with self.store.put(1) if self.rng.random() < 0.5 else self.store.get() as deal:
            return deal in (yield deal | self.sleep())

    def race(self) -> ProcessGenerator:
        combine = self.rng.choice([self.env.any_of, self.env.all_of])
        return list((yield combine([self.sleep() for _ in range(3)])).values())

    def fail(self) -> ProcessGenerator:
        def child() -> ProcessGenerator:
            yield self.sleep()
            raise KeyError("broken")

        yield self.env.process(child())

    def disturb(self) -> ProcessGenerator:
        victim = self.rng.choice(self.workers)
        if victim.is_alive and victim is not self.env.active_process:
            victim.interrupt()
        yield self.sleep()

    def rank(self) -> ProcessGenerator:
        event = self.env.event()
        event._ok, event._value = True, None
        is_odd = self.is_odd and self.rng.random() < 0.05
        priority = self.rng.choice(ODD_PRIORITIES if is_odd else PRIORITIES)
        self.env.schedule(event, priority, self.draw(self.rng))
        yield event

    def drive(self) -> None:
        """Advance in all the ways there are, and go on after unhandled failures."""
        env = self.env
        while env.peek() != float("inf"):
            try:
                way = self.rng.randrange(40)
                if way < 20:
                    env.step()
                elif way < 30:
                    self.log.append(env.run(until=self.sleep()))
                elif way < 39:
                    env.run(until=int(env.now) + 2)
                elif self.is_odd and len(self.log) % 4 == 0:
                    self.log.append([entry[:3] for entry in sorted(env._queue)])
            except (KeyError, StopSimulation) as error:
                self.log.append((error, error.__cause__))
            self.log.append(env.now)
        self.log.append(next(env._eid))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("clock", CLOCKS)
def test_logs_are_identical(same: Same, clock: str, seed: int) -> None:
    start, delay = CLOCKS[clock]

    def scenario(environment: Any) -> object:
        factory = Factory(environment(start), seed, delay)
        factory.drive()
        # A copy, as finalizers of abandoned workers may still write to the log.
        return list(factory.log)

    assert len(same(scenario)) > 600
