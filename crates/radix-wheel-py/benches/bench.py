"""Race radix_wheel against SimPy and heapq, and print a Markdown table.

The two sides of a row take turns, get the same random numbers, and must give the same answer.
A model's time covers building and running it, with the garbage collector on, and is divided by its
number of events. The ratio is the median of the turns' ratios. The last column leaves out the time
up to when every process has started. The examples are SimPy's own, from its source package, and run
under `install()`.
"""

import argparse
import gc
import io
import platform
import random
import re
import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, redirect_stdout
from decimal import Decimal
from functools import partial
from heapq import heappop, heappush, heapreplace
from itertools import count, cycle, islice
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import simpy
from simpy.events import ProcessGenerator

import radix_wheel.simpy
from radix_wheel import EventQueue

SIMPY_SIZES = (10, 1_000, 100_000)
QUEUE_SIZES = (10, 1_000, 100_000, 1_000_000)
HOLDS = 200_000
LARGE = 100_000

_rng = random.Random(1)
# Drawn beforehand, so that neither side is timed on the generator. The length is prime.
DELAYS = [_rng.expovariate(1.0) for _ in range(1_000_003)]
TICKS = [1 + int(delay * 100) for delay in DELAYS[:10_007]]


class Run(NamedTuple):
    nanoseconds: float
    answer: object
    nanoseconds_once_started: float | None = None


Model = Callable[[simpy.Environment, int], float]


def timeouts(env: simpy.Environment, processes: int) -> float:
    """Each process sleeps for a random time, over and over."""
    delays = cycle(DELAYS)

    def sleeper() -> ProcessGenerator:
        while True:
            yield env.timeout(next(delays))

    for _ in range(processes):
        env.process(sleeper())
    env.run(until=max(5, 100_000 // processes))
    return next(delays)


def repair_shops(
    env: simpy.Environment, processes: int, *, delays_from: Sequence[Any], mean: int
) -> float:
    """Machines work, then queue for repair. Every ten share a shop with four fitters."""
    delays = cycle(delays_from)
    waited: float = 0

    def machine(shop: simpy.Resource) -> ProcessGenerator:
        nonlocal waited
        while True:
            yield env.timeout(2 * next(delays))
            broke = env.now
            with shop.request() as turn:
                yield turn
                waited += env.now - broke
                yield env.timeout(next(delays))

    for _ in range(processes // 10):
        shop = simpy.Resource(env, capacity=4)
        for _ in range(10):
            env.process(machine(shop))
    env.run(until=mean * max(4, 40_000 // processes))
    return waited


def run_model(model: Model, environment: type[simpy.Environment], processes: int) -> Run:
    start = time.perf_counter_ns()
    env = environment()
    # Processes start before any timeout that is due at the same time.
    started: list[int] = []
    env.timeout(0).callbacks.append(lambda _: started.append(time.perf_counter_ns()))
    answer = model(env, processes)
    end = time.perf_counter_ns()
    events = next(env._eid)
    return Run((end - start) / events, (answer, events, env.peek()), (end - started[0]) / events)


def installed(run: Callable[[], Run]) -> Run:
    radix_wheel.simpy.install()
    try:
        return run()
    finally:
        radix_wheel.simpy.uninstall()


def patched(run: Callable[[], Run]) -> Run:
    """Wrap the `step` and `schedule` of SimPy's class, as a tracing library does."""

    def wrapped(method: Callable[..., None]) -> Callable[..., None]:
        return lambda *args: method(*args)

    with ExitStack() as patches:
        for name in ("step", "schedule"):
            wrapper = wrapped(getattr(simpy.Environment, name))
            patches.enter_context(mock.patch.object(simpy.Environment, name, wrapper))
        return run()


def run_example(path: Path, constants: dict[str, int]) -> Run:
    """Run one of SimPy's example programs, with other values for some of its constants."""
    text = path.read_text(encoding="utf-8")
    for name, value in constants.items():
        text, changed = re.subn(f"(?m)^{name} = .*", f"{name} = {value}", text)
        if changed != 1:
            raise SystemExit(f"{path} does not set {name} once")
    program = compile(text, path, "exec")
    names: dict[str, Any] = {}
    with redirect_stdout(io.StringIO()) as output:
        start = time.perf_counter_ns()
        exec(program, names)
        end = time.perf_counter_ns()
    events = next(names["env"]._eid)
    return Run((end - start) / events, (output.getvalue(), events))


def filled_heap(
    delays: Iterator[float], ids: Iterator[int], size: int
) -> list[tuple[float, int, object]]:
    heap: list[tuple[float, int, object]] = []
    for delay in islice(delays, size):
        heappush(heap, (delay, next(ids), object()))
    return heap


def hold_heap(size: int) -> Run:
    delays, ids = cycle(DELAYS), count()
    heap = filled_heap(delays, ids, size)
    start = time.perf_counter_ns()
    for delay in islice(delays, HOLDS):
        now, _, event = heappop(heap)
        heappush(heap, (now + delay, next(ids), event))
    return Run((time.perf_counter_ns() - start) / HOLDS, now)


def hold_heap_replacing(size: int) -> Run:
    delays, ids = cycle(DELAYS), count()
    heap = filled_heap(delays, ids, size)
    start = time.perf_counter_ns()
    for delay in islice(delays, HOLDS):
        now, _, event = heap[0]
        heapreplace(heap, (now + delay, next(ids), event))
    return Run((time.perf_counter_ns() - start) / HOLDS, now)


def hold_wheel(size: int) -> Run:
    delays = cycle(DELAYS)
    queue = EventQueue[object]()
    for delay in islice(delays, size):
        queue.push(delay, object())
    start = time.perf_counter_ns()
    for delay in islice(delays, HOLDS):
        now, event = queue.pop()
        queue.push(now + delay, event)
    return Run((time.perf_counter_ns() - start) / HOLDS, now)


class Race(NamedTuple):
    name: str
    size: int
    peer: Callable[[], Run]
    ours: Callable[[], Run]


def example_races(simpy_source: Path) -> Iterator[Race]:
    # The sizes are how many processes are usually alive.
    for name, size, constants in [
        ("machine_shop", 21, {}),
        ("bank_renege", 2, {"NEW_CUSTOMERS": 4_000}),
    ]:
        path = simpy_source / "docs" / "examples" / "code" / f"{name}.py"
        peer = partial(run_example, path, constants)
        yield Race(f"SimPy, its example `{name}`", size, peer, partial(installed, peer))


def races() -> Iterator[Race]:
    decimals = [Decimal(tick) for tick in TICKS]
    models: list[tuple[str, Model, Sequence[int]]] = [
        ("resources", partial(repair_shops, delays_from=DELAYS, mean=1), SIMPY_SIZES),
        ("resources, `int` times", partial(repair_shops, delays_from=TICKS, mean=100), [10, 1_000]),
        (
            "resources, `Decimal` times",
            partial(repair_shops, delays_from=decimals, mean=100),
            [1_000],
        ),
        ("bare timeouts", timeouts, SIMPY_SIZES),
    ]
    for name, model, sizes in models:
        for size in sizes:
            peer = partial(run_model, model, simpy.Environment, size)
            ours = partial(run_model, model, radix_wheel.simpy.Environment, size)
            yield Race(f"SimPy, {name}", size, peer, ours)

    peer = partial(patched, partial(run_model, timeouts, simpy.Environment, 10))
    ours = partial(patched, partial(run_model, timeouts, radix_wheel.simpy.Environment, 10))
    yield Race("SimPy, bare timeouts, patched", 10, peer, ours)
    yield Race(
        "SimPy, bare timeouts, patched after `install()`", 10, peer, partial(installed, peer)
    )

    for name, hold, sizes in [
        ("`heappop` and `heappush`", hold_heap, QUEUE_SIZES),
        ("`heapreplace`", hold_heap_replacing, QUEUE_SIZES[:-1]),
    ]:
        for size in sizes:
            yield Race(f"Hold, {name}", size, partial(hold, size), partial(hold_wheel, size))


def row(race: Race, turns: int) -> str:
    runs: dict[Callable[[], Run], list[Run]] = {race.peer: [], race.ours: []}
    for turn in range(turns):
        for side in (race.peer, race.ours) if turn % 2 else (race.ours, race.peer):
            # Twice, as finalizers put off the freeing of an abandoned model.
            gc.collect()
            gc.collect()
            runs[side].append(side())
    peer, ours = runs.values()
    if any(run.answer != peer[0].answer for run in peer + ours):
        raise SystemExit(f"{race.name} at {race.size}: the answers differ")
    ratios = [a.nanoseconds / b.nanoseconds for a, b in zip(peer, ours, strict=True)]
    later_ratios = [
        a.nanoseconds_once_started / b.nanoseconds_once_started
        for a, b in zip(peer, ours, strict=True)
        if a.nanoseconds_once_started and b.nanoseconds_once_started
    ]
    medians = (statistics.median(run.nanoseconds for run in side) for side in (peer, ours))
    return (
        f"| {race.name} | {race.size:,} | {' | '.join(f'{ns:,.0f}' for ns in medians)} "
        f"| {statistics.median(ratios):.2f} | {min(ratios):.2f} to {max(ratios):.2f} "
        f"| {f'{statistics.median(later_ratios):.2f}' if later_ratios else ''} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--simpy-source", type=Path, help="SimPy's unpacked source package, for its examples"
    )
    parser.add_argument("--only", default="", help="run the rows whose name contains this")
    parser.add_argument("--up-to", type=int, default=QUEUE_SIZES[-1], help="the largest size")
    parser.add_argument("--turns", type=int, help=f"runs of each side (9, or 3 from size {LARGE})")
    options = parser.parse_args()
    examples = example_races(options.simpy_source) if options.simpy_source else ()
    chosen = [
        it for it in (*examples, *races()) if options.only in it.name and it.size <= options.up_to
    ]
    if not chosen or (options.turns is not None and options.turns < 1):
        parser.error("these options leave nothing to run")

    # Keeps the collector off the lists of delays, which are no part of a model.
    gc.freeze()
    print(f"CPython {platform.python_version()}, SimPy {simpy.__version__}\n")
    print("| Peer and workload | Size | Peer, ns | Ours, ns | Ratio | Range | Once started |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for race in chosen:
        print(row(race, options.turns or (9 if race.size < LARGE else 3)), flush=True)


if __name__ == "__main__":
    main()
