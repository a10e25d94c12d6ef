"""`install` and `uninstall`. Every test that uses `same` also runs under `install`."""

import abc
import copy
import inspect
import pickle
from typing import Any
from unittest import mock

import pytest
import simpy
from simpy.rt import RealtimeEnvironment

from conftest import METHODS, logged, run_tickers
from radix_wheel.simpy import Environment, install, uninstall


def subclass(**members: Any) -> Any:
    return type("Library", (simpy.Environment,), members)


def test_the_environments_of_a_library_run_on_the_wheel() -> None:
    older = subclass()
    install()

    class Abstract(simpy.Environment, abc.ABC):
        def step(self) -> None:
            simpy.Environment.step(self)

    envs: list[Any] = [simpy.Environment(), simpy.core.Environment(), older(), Abstract()]
    envs += [RealtimeEnvironment(factor=1e-6, strict=False), Environment()]
    for env in envs:
        run_tickers(env)
        assert (env.now, env._on_wheel) == (5, True)


def test_isinstance_keeps_its_answers() -> None:
    def answers(envs: list[simpy.Environment]) -> object:
        classes = [simpy.Environment, simpy.RealtimeEnvironment, Environment]
        return [(isinstance(env, it), type(env) is it) for env in envs for it in classes]

    def make() -> list[simpy.Environment]:
        return [simpy.Environment(), simpy.RealtimeEnvironment(), subclass()(), Environment()]

    older = make()
    expected = answers(older)
    install()
    newer = make()
    assert answers(older) == answers(newer) == expected
    uninstall()
    assert answers(newer) == expected


def test_uninstall_restores_the_class() -> None:
    before = dict(vars(simpy.Environment))
    install()
    install()
    assert vars(simpy.Environment) != before
    uninstall()
    assert vars(simpy.Environment) == before


@pytest.mark.parametrize("name", ["__init__", *METHODS])
def test_parameters_keep_their_names_and_defaults(name: str) -> None:
    def parameters() -> object:
        signature = inspect.signature(getattr(simpy.Environment, name))
        return [(it.name, it.default) for it in signature.parameters.values()]

    expected = parameters()
    install()
    assert parameters() == expected


@pytest.mark.parametrize("environment", [simpy.Environment, Environment])
def test_a_run_may_span_install_and_uninstall(environment: Any) -> None:
    def scenario(*changes: Any) -> object:
        env, log = environment(), []
        for index in range(1000):
            env.timeout(index // 3, index).callbacks.append(lambda it: log.append(it.value))
            if index % 100 == 0:
                env.process(env.timeout(delay) for delay in [index])
        for time, change in zip((10, 300), changes, strict=False):
            env.timeout(time).callbacks.append(lambda _, change=change: change(env))
        env.run()
        return log, env.now, next(env._eid)

    def leave(env: Any) -> None:
        assert env._on_wheel
        uninstall()

    assert scenario(lambda _: install(), leave) == scenario(id, id)


def test_after_uninstall_an_environment_is_simpys_own() -> None:
    expected = vars(simpy.Environment()).keys()
    install()
    env = simpy.Environment()
    env.timeout(2)
    uninstall()
    assert vars(env).keys() == expected
    assert env.peek() == 2


def test_a_patch_runs_on_the_wheel_and_outlives_uninstall(monkeypatch: pytest.MonkeyPatch) -> None:
    log: list[object] = []
    monkeypatch.setattr(simpy.Environment, "step", simpy.Environment.step)
    install()
    type.__setattr__(simpy.Environment, "step", logged(simpy.Environment.step, log))
    env: Any = simpy.Environment()
    run_tickers(env)
    assert env._on_wheel
    uninstall()
    log.clear()
    env.run(until=5.5)
    assert log == [(5, ())] * 3


def test_a_patched_simpy_is_left_alone() -> None:
    with mock.patch.object(simpy.Environment, "step", logged(simpy.Environment.step, [])):
        before = dict(vars(simpy.Environment))
        with pytest.warns(RuntimeWarning, match="not installed: SimPy is patched"):
            install()
        assert vars(simpy.Environment) == before


def test_a_library_may_answer_for_any_attribute() -> None:
    install()
    env = subclass(__getattr__=lambda env, name: {}[name], __hash__=None)()
    run_tickers(env)
    assert (env.now, env._on_wheel) == (5, True)


class Library(simpy.Environment):
    pass


@pytest.mark.filterwarnings("ignore:.*itertools:DeprecationWarning")
@pytest.mark.skipif("sys.version_info >= (3, 14)", reason="SimPy's counter cannot be pickled")
def test_pickles_and_copies_are_simpys_own() -> None:
    def saved() -> bytes:
        env = Library()
        env.timeout(2.5)
        return pickle.dumps(env)

    older = saved()
    install()
    newer = saved()
    assert b"radix_wheel" not in newer
    for env in (pickle.loads(older), copy.deepcopy(pickle.loads(newer))):
        run_tickers(env, 200)
        assert env._on_wheel
    uninstall()
    assert pickle.loads(newer).peek() == 2.5
