"""The retrofit: the annealer, started from today's network, under each limit on the new exchangers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...economics.equipment_cost import CostLaw
from ...economics.ladder import Ladder
from ...model.errors import CapePinchError
from ...model.plant import Exchanger
from ...targeting.process import Process
from ..annealing.annealer import Annealer
from ..annealing.problem import Problem, Solution
from ..annealing.search import search
from ..balance import refuse_too_many
from ..progress import Watch
from ..supplies import loads_of
from .appraisal import appraise, network_pinch
from .bridges import bridges
from .start import problem_of, solution_of
from .steps import NetworkPinch, Retrofit, Step
from .today import Today, today

MOVES_PER_PAIR, MOST_MOVES = 60_000, 24_000_000
PINCH_SHARE = 0.03
"""Of those moves, for the network pinch."""
WORTHWHILE = 1e-4
"""The share by which a step has to save more than the one before."""


def retrofit(
    process: Process, units: Sequence[Exchanger], ladder: Ladder, most_new: int, watch: Watch
) -> Retrofit:
    """`units` are all of today's, heaters and coolers too."""
    refuse_too_many(process.included)
    plant, currency = today(process, units, ladder), ladder.study.costs.currency
    if not plant.streams:
        reasons = " ".join(notice.message for notice in plant.notices)
        raise CapePinchError(f"there is nothing that a retrofit could change. {reasons}")
    problem = problem_of(plant, ladder)
    start = Annealer(problem).priced(solution_of(plant, problem))
    moves = min(MOVES_PER_PAIR * len(plant.streams) ** 2, MOST_MOVES)

    def describe(best: Solution) -> str:
        saving = problem.energy_cost(start) - problem.energy_cost(best)
        return f"{saving:,.0f} {currency} a year saved, with {problem.new_matches(best.units)} new"

    prices = [0.0 if stream.soft else ladder.level_for(stream).price for stream in plant.streams]
    pinch = _pinch(problem, start, prices, plant, ladder, PINCH_SHARE * moves, watch)
    hints = bridges(problem, start, prices, most_new, watch)
    bests = search(problem, start, range(most_new + 1), moves, watch, describe, hints)
    steps = _worthwhile([appraise(each, problem, plant, ladder) for each in (start, *bests)])
    notices = (*plant.notices, *watch.notices())
    return Retrofit(tuple(steps), most_new, pinch, tuple(plant.trains), currency, watch.timed_out, notices)


def _pinch(
    problem: Problem,
    start: Solution,
    prices: Sequence[float],
    plant: Today,
    ladder: Ladder,
    moves: float,
    watch: Watch,
) -> NetworkPinch | None:
    if all(each.supply or each.fixed for each in plant.units):
        return None
    free = replace(problem, laws=[CostLaw("free area", 0.0, 0.0, 1.0)])
    (best,) = search(free, start, [0], moves, watch, hints=bridges(free, start, prices, 0, watch))
    return network_pinch(appraise(best, free, plant, ladder), plant)


def _worthwhile(steps: Sequence[Step]) -> Iterator[Step]:
    """Of today's network and the best under each limit, the last for each count that saves more."""
    kept = [steps[0]]
    noise = 1e-9 * sum(abs(duty * level.price) for level, duty in loads_of(steps[0].exchangers))
    for step in steps[1:]:
        if step.saving > (1 + WORTHWHILE) * kept[-1].saving + noise:
            kept = [*(each for each in kept if each.new_units < step.new_units), step]
    yield from kept
