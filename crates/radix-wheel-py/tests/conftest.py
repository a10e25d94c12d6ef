import gc
import sys
from collections.abc import Callable, Iterator
from typing import Any

import pytest
import simpy
from simpy.events import ProcessGenerator

from radix_wheel.simpy import Environment, install, uninstall

Scenario = Callable[[Any], object]
Same = Callable[[Scenario], Any]

METHODS = ["peek", "schedule", "step"]


def ticker(env: Any, period: Any) -> ProcessGenerator:
    while True:
        yield env.timeout(period)
        env.peek()


def run_tickers(env: Any, until: float = 5) -> None:
    env.process(ticker(env, 1))
    env.process(ticker(env, 1.5))
    env.run(until)


def logged(method: Any, log: list[object]) -> Callable[..., Any]:
    def wrapper(env: Any, *args: Any) -> Any:
        log.append((env.now, args[1:]))
        return method(env, *args)

    return wrapper


@pytest.fixture(autouse=True)
def _uninstall_afterwards() -> Iterator[None]:
    yield
    uninstall()


@pytest.fixture
def same() -> Same:
    """Run a scenario on SimPy, on our class and under `install`. Return what all three give."""

    def check(scenario: Scenario) -> object:
        expected, actual = scenario(simpy.Environment), scenario(Environment)
        install()
        installed = scenario(simpy.Environment)
        uninstall()
        # The reprs tell types apart too.
        assert repr(actual).split(", ") == repr(expected).split(", ")
        assert repr(installed).split(", ") == repr(expected).split(", ")
        return actual

    return check


@pytest.fixture
def eager_collector() -> Iterator[None]:
    """Collect garbage at nearly every allocation of a container."""
    before = gc.get_threshold()
    gc.set_threshold(1, 1)
    yield
    gc.set_threshold(*before)


@pytest.fixture
def eager_threads() -> Iterator[None]:
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(before)
