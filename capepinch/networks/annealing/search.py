"""The search: rounds of runs on all cores, each on a few subnetworks, and then the best mix of all so far.

Every run has a seed of its own and the effort is counted in moves, so the cores don't change the answer.
"""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np

from ..progress import Watch
from .annealer import Annealer, InvalidStart, Run
from .problem import Problem, Solution
from .subnetworks import Pool, links, subnetworks, units_on

RUNS = 12
"""In a round, at least."""
STREAMS = (6, 22)
"""A run takes whole subnetworks until it has a number of streams that is drawn from this range."""
MOVES_PER_STREAM = (1000, 5000)
"""Many short runs feed the pool better than a few long ones."""
TEMPERATURES = (0.03, 0.5)
DETOURS = 0.25
"""How often runs go on from a result of the last round, instead of from the best network."""
MORE_MATCHES = (-2, -1, -1, 0, 1, 1, 2, 3)
"""In a retrofit: how many new matches a run may gain, or has to lose."""
SEED = 0
MOST_MOVES = 400_000
"""In one run, so that the search soon notices that it has to stop."""
HINT_MOVES = 30_000
LARGEST_PART = 30
"""Streams. Of a larger subnetwork, every other run takes only a part."""
CURVE_COST = 0.1
"""What each further point on the average curve adds to the time of a move."""


def search(
    problem: Problem,
    start: Solution,
    limits: Sequence[int | None],
    moves: float,
    watch: Watch,
    describe: Callable[[Solution], str] | None = None,
    hints: Iterable[Solution] = (),
) -> list[Solution]:
    """The cheapest network that so many moves find, under each limit on the number of new matches.

    Progress is told only with `describe`, which puts the best network into words. `hints` are
    further networks to start from; one that breaks a rule is passed over.
    """
    count = len(problem.streams)
    moves /= 1 + CURVE_COST * (sum(len(stream.curve) for stream in problem.streams) / count - 2)
    annealer, pool = Annealer(problem), Pool(problem)
    planner = _Planner(problem, limits)
    everything, done = range(count), 0
    pool.add(annealer.priced(start), everything)
    for hint in hints:
        with suppress(InvalidStart):
            pool.add(priced := annealer.priced(hint), everything)
            settled = annealer(Run(priced, everything, HINT_MOVES, 0.01, _scale(priced, everything), 0))
            pool.add(settled, everything)
            watch.report(1e-3, "")
    bests = latest = pool.best(limits)

    def anneal(run: Run) -> Solution:
        return run.start if done and watch.is_over() else annealer(run)

    threads = ThreadPoolExecutor(_cores())
    try:
        while done < moves and not (done and watch.is_over()):
            runs = list(planner.runs(bests, latest, done / moves))
            latest = list(threads.map(anneal, runs))
            for run, solution in zip(runs, latest, strict=True):
                pool.add(solution, run.streams)
            bests, done = pool.best(limits), done + sum(run.moves for run in runs)
            if describe:
                watch.report(done / moves, describe(bests[-1]))
        return list(threads.map(lambda best: _polished(best, annealer), bests))
    finally:
        threads.shutdown(cancel_futures=True)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _polished(solution: Solution, annealer: Annealer) -> Solution:
    """The last digits of the duties and the splits, one subnetwork at a time."""
    for streams in subnetworks(links(solution), range(len(solution.slot_count))):
        if len(units_on(solution, streams)) > 1:
            run = Run(
                solution,
                streams,
                min(MOVES_PER_STREAM[1] * len(streams), MOST_MOVES),
                1e-4,
                _scale(solution, streams),
                0,
            )
            solution = min(solution, annealer(run), key=lambda each: each.cost)
    return solution


def _scale(solution: Solution, streams: Sequence[int]) -> float:
    """The cost of a typical one of some streams. Where all is free, that of the whole has to do."""
    costs = np.abs(solution.units["cost"])
    return float(costs[units_on(solution, streams)].sum() or costs.sum() or 1.0) / len(streams)


class _Planner:
    """Chooses the start, the streams and the temperature of each run."""

    def __init__(self, problem: Problem, limits: Sequence[int | None]) -> None:
        self.problem, self.limits, self.rng = problem, limits, np.random.default_rng(SEED)

    def _between(self, low: float, high: float) -> float:
        return low * math.pow(high / low, self.rng.random())

    def runs(self, bests: Sequence[Solution], latest: Sequence[Solution], done: float) -> Iterator[Run]:
        """One round. The first is short, so that there soon is a network to show."""
        wanted = max(RUNS, len(self.problem.streams) // 10)
        while wanted > 0:
            starts = latest if self.rng.random() < DETOURS else bests
            start = starts[int(self.rng.integers(len(starts)))]
            for streams in self._parts(start):
                moves = min(
                    int(len(streams) * self._between(*MOVES_PER_STREAM) / (1 if done else 5)), MOST_MOVES
                )
                temperature = self._between(*TEMPERATURES)
                run = Run(
                    start,
                    streams,
                    moves,
                    temperature,
                    _scale(start, streams),
                    seed=int(self.rng.integers(2**63)),
                )
                yield run._replace(most_new=self._most_new(start, streams)) if self.problem.existing else run
                wanted -= 1

    def _parts(self, start: Solution) -> Iterator[list[int]]:
        """All streams, dealt out by whole subnetworks. Too small a rest has to wait."""
        count = len(self.problem.streams)
        part: list[int] = []
        size = min(int(self.rng.integers(*STREAMS)), count)
        for streams in subnetworks(links(start), self.rng.permutation(count).tolist()):
            is_cut = len(streams) > LARGEST_PART and self.rng.random() < 0.5
            part += streams[: LARGEST_PART // 2] if is_cut else streams
            if len(part) >= size or is_cut:
                yield part
                part, size = [], min(int(self.rng.integers(*STREAMS)), count)

    def _most_new(self, start: Solution, streams: Sequence[int]) -> int:
        has = self.problem.new_matches(start.units, streams)
        wishes = [more for more in MORE_MATCHES if 0 <= has + more <= (self.limits[-1] or 0)]
        return int(self.rng.choice(wishes or [-1]))
