"""Our class mixed with a library's subclass of SimPy's behaves as that subclass does alone."""

import pickle
from collections.abc import Callable
from typing import Any, Generic, TypeVar

import pytest
import simpy
from simpy.rt import RealtimeEnvironment

from conftest import METHODS, logged, run_tickers
from radix_wheel.simpy import Environment

Mix = Callable[[type], Any]
T = TypeVar("T")


class Deaf:
    def __init_subclass__(cls) -> None:
        pass


class Typed(Generic[T]):
    pass


MIXES: dict[str, Mix] = {
    "ours-first": lambda library: type("Both", (Environment, library), {}),
    "ours-last": lambda library: type("Both", (library, Environment), {}),
    "ours-inherited": lambda library: type("Both", (type("Sub", (Environment,), {}), library), {}),
    "hook-skipped": lambda library: type("Both", (Deaf, Environment, library), {}),
    "generic": lambda library: type("Both", (Environment, library, Typed), {}),
}
every_mix = pytest.mark.parametrize("mix", MIXES.values(), ids=MIXES)


class Library(simpy.Environment):
    def __init__(self, seed: int = 42) -> None:
        super().__init__()
        self.seed = seed

    def schedule(self, event: Any, priority: Any = 7, delay: float = 0) -> Any:
        super().schedule(event, priority, delay)
        return priority

    def step(self, count: int = 1) -> Any:
        for _ in range(count):
            super().step()
        return count


@every_mix
def test_the_constructor_gets_its_arguments(mix: Mix) -> None:
    both = mix(Library)
    assert (both().seed, both(seed=1).seed, both(2).seed, both(2).now) == (42, 1, 2, 0)


@every_mix
def test_methods_keep_their_arguments_and_results_and_run_on_the_wheel(mix: Mix) -> None:
    env = mix(Library)()
    for delay in (1, 2, 3):
        env.timeout(delay)
    assert env.schedule(env.event(), delay=9) == 7
    assert (env.step(2), env.now, env._on_wheel) == (2, 2, True)


@every_mix
def test_real_time(mix: Mix) -> None:
    env = mix(RealtimeEnvironment)(factor=1e-6, strict=False)
    run_tickers(env)
    assert (env.now, env.factor) == (5, 1e-6)


@every_mix
@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("inherited", [False, True])
def test_a_method_that_calls_simpys_by_name(mix: Mix, name: str, inherited: bool) -> None:
    log: list[object] = []
    members = {name: logged(getattr(simpy.Environment, name), log)}
    if inherited:
        library = type("Library", (type("Plain", (), members), simpy.Environment), {})
    else:
        library = type("Library", (simpy.Environment,), members)
    run_tickers(library())
    expected = log.copy()
    log.clear()
    run_tickers(mix(library)())
    assert log == expected != []


@every_mix
def test_a_library_may_replace_now(mix: Mix) -> None:
    library = type("Library", (simpy.Environment,), {"now": property(lambda env: env._now + 100)})
    assert mix(library)(1).now == 101


@pytest.mark.parametrize("order", [1, -1])
def test_another_base_may_have_slots(order: int) -> None:
    slotted = type("Slotted", (), {"__slots__": ("name",)})
    env = type("Both", (Environment, slotted)[::order], {})()
    env.name = "plant"
    run_tickers(env)
    assert (env.name, env.now, env._on_wheel) == ("plant", 5, True)


class Forgetful(simpy.Environment):
    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_eid": iter(range(100, 200)), "secret": None}


class Saved(Environment, Forgetful):
    secret: str | None = "kept in memory"


def test_a_library_may_pickle_in_its_own_way() -> None:
    env = Saved()
    env.timeout(3)
    twin = pickle.loads(pickle.dumps(env))
    twin.run()
    assert (twin.now, twin.secret) == (3, None)
