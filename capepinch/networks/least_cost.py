"""The network of least total cost a year. ΔTmin is only a floor: the cost chooses each approach."""

from collections.abc import Iterator

from ..economics.ladder import KINDS, Ladder, yearly_cost
from ..model.errors import CapePinchError, listing
from ..model.plant import Notice
from ..model.selection import forbidden_pairs
from ..model.stream import ABSOLUTE_ZERO
from ..model.units import power
from ..targeting.process import Process
from .annealing.layout import layout_of
from .annealing.pricing import priced_problem
from .annealing.problem import Solution
from .annealing.search import search
from .audit import Requirements, passed_audit
from .balance import in_own_order, refuse_too_many
from .network import Layout, Network
from .progress import Watch
from .sizing import estimate, rate
from .supplies import for_cycles, loads_of

MOVES_PER_PAIR, MOST_MOVES = 120_000, 60_000_000
"""The effort grows with the square of the number of streams, up to some 30 s on two cores."""


def cheapest_network(process: Process, ladder: Ladder, watch: Watch) -> Network:
    refuse_too_many(process.included)
    _refuse_too_cold(process)
    study, costs, forbidden = (
        process.study,
        process.study.costs,
        forbidden_pairs(process.streams, process.study),
    )
    ordered, names = in_own_order(process.included), {stream.name for stream in process.streams}
    cycles = [supply for kind in KINDS if (supply := for_cycles(kind, ordered, ladder, names))]
    problem = priced_problem(ordered, ladder, forbidden, cycles, costs.annual(1.0), glide=True)

    def describe(best: Solution) -> str:
        return f"{best.cost:,.0f} {costs.currency} a year"

    moves = min(MOVES_PER_PAIR * len(problem.streams) ** 2, MOST_MOVES)
    (best,) = search(problem, problem.without_recovery(), [None], moves, watch, describe)
    layout, _ = layout_of(best, problem)
    streams = {stream.name: stream for stream in layout.streams}
    ratings = tuple(rate(*unit.flows(streams), costs) for unit in layout.exchangers)
    return Network(
        tuple(process.included),
        layout.exchangers,
        layout.mixers,
        objective="least_cost",
        ratings=ratings,
        estimate=estimate(ratings, yearly_cost(loads_of(layout.exchangers)), costs),
        target=None,
        currency=costs.currency,
        audit=passed_audit(
            layout,
            Requirements(study.dt_min, forbidden=forbidden, loads=[(each, 0.0) for each in study.utilities]),
        ),
        timed_out=watch.timed_out,
        notices=(*_unserved(layout), *watch.notices()),
    )


def _refuse_too_cold(process: Process) -> None:
    dt_min = process.study.dt_min
    hot = (stream for stream in process.included if stream.kind == "hot" and not stream.soft)
    if names := [s.name for s in hot if s.t_target + s.shift(dt_min) - dt_min / 2 < ABSOLUTE_ZERO]:
        raise CapePinchError(
            f"cooling {listing(names)} with a ΔTmin of {dt_min:g} K takes a utility below absolute zero. "
            "Lower ΔTmin: for the least cost it is only a floor."
        )


def _unserved(layout: Layout) -> Iterator[Notice]:
    if units := [unit for unit in layout.exchangers if unit.level and unit.level.backstop]:
        message = (
            "None of the study's utilities is hot or cold enough, over its whole range, for "
            f"{listing(unit.name for unit in units)} ({power(sum(unit.duty for unit in units))}). "
            "A default level does that. Add a hotter or a colder utility."
        )
        yield Notice("no-utility", message)
