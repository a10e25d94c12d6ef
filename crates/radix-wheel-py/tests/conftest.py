import gc
import sys
from collections.abc import Callable, Iterator
from typing import Any

import pytest
import simpy

from radix_wheel.simpy import Environment

Scenario = Callable[[Any], object]
Same = Callable[[Scenario], Any]


@pytest.fixture
def same() -> Same:
    """Run a scenario on both classes, check that it gives the same, types too, and return that."""

    def check(scenario: Scenario) -> object:
        expected, actual = scenario(simpy.Environment), scenario(Environment)
        assert repr(actual).split(", ") == repr(expected).split(", ")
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
