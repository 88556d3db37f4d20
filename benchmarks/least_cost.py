"""`design --least-cost` and `retrofit`, against the best known figures. `costs` or `retrofits` runs one."""

import json
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from timing import CORPUS, verdict

import capepinch as cp
from capepinch.networks.annealing.annealer import Annealer, Run
from capepinch.networks.annealing.chain import chain
from capepinch.networks.annealing.pricing import priced_problem

MOVES = 1_000_000


def problems(folder: str) -> Iterator[tuple[Path, dict[str, Any]]]:
    for name, known in json.loads((CORPUS / folder / "expected.json").read_text()).items():
        yield CORPUS / folder / name, known


def moves_a_second(result: cp.Result) -> float:
    """Of one run on one core, by the processor's time."""
    streams, yearly = result.process.included, result.study.costs.annual(1.0)
    problem = priced_problem(streams, result.bill.ladder, (), (), yearly, glide=True)
    scale, start = result.network.estimate.total / len(streams), time.process_time()
    Annealer(problem)(Run(problem.without_recovery(), range(len(streams)), MOVES, 0.1, scale))
    return MOVES / (time.process_time() - start)


def timed_design(table: Path) -> tuple[cp.Result, float, list[tuple[float, float]]]:
    """The result, its seconds, and the seconds and the cost of each report of progress."""
    start, seen = time.perf_counter(), []

    def listen(progress: Any) -> None:
        if progress.best:
            seen.append((time.perf_counter() - start, float(progress.best.split()[0].replace(",", ""))))

    result = cp.design(table, study=table.with_suffix(".toml"), least_cost=True, progress=listen)
    return result, time.perf_counter() - start, seen


def costs() -> bool:
    ratios, times = [], []
    print("| Problem | Best known | Ours | Ratio | Seconds | Within 3 % after, s | Million moves a second |")
    for table, known in problems("costs"):
        (result, seconds, seen), best = timed_design(table), known["cost_per_year"]
        cost = result.network.estimate.total
        near = next((at for at, so_far in seen if so_far <= 1.03 * best), seconds)
        ratios.append(cost / best)
        times.append(seconds)
        row = f"{best:,} | {cost:,.0f} | {ratios[-1]:.4f} | {seconds:.0f} | {near:.1f}"
        cut = " cut short" * result.network.timed_out
        print(f"| {table.stem} | {row} | {moves_a_second(result) / 1e6:.1f} |{cut}", flush=True)
    return all(
        [
            verdict("mean, % above the best known", 100 * (statistics.mean(ratios) - 1), at_most=1),
            verdict("worst, %", 100 * (max(ratios) - 1), at_most=3),
            verdict("slowest, s", max(times), at_most=60),
        ]
    )


def retrofits() -> bool:
    shares = []
    print("| Plant | Today | 0 new | 1 new | 2 new | 3 new | Seconds |")
    for table, known in problems("retrofits"):
        start, today, cells = time.perf_counter(), known["today_kW"], []
        steps = cp.retrofit(table, study=table.with_suffix(".toml")).retrofit.steps
        for count, least in enumerate(known["hot_utility_kW"]):
            ours = min(step.hot_utility for step in steps if step.new_units <= count)
            shares += [(today - ours) / (today - least)] if least < today else []
            cells.append(f"{ours:,.0f} ({least:,.0f})")
        seconds = time.perf_counter() - start
        print(f"| {table.stem} | {today:,.0f} | {' | '.join(cells)} | {seconds:.0f} |", flush=True)
    return verdict("the worst step, % of the known saving", 100 * min(shares), at_least=98)


if __name__ == "__main__":
    started = time.perf_counter()
    chain()
    print(f"compiling or loading the search: {time.perf_counter() - started:.1f} s")
    holds = [job() for job in (costs, retrofits) if job.__name__ in sys.argv[1:] or not sys.argv[1:]]
    sys.exit(int(not all(holds)))
