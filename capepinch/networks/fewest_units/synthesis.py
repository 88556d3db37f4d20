"""From an analysis to an audited network."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...economics.ladder import Ladder, yearly_cost
from ...model.errors import CapePinchError, listing
from ...model.plant import Notice
from ...model.selection import forbidden_pairs
from ...model.settings.study import Study
from ...model.stream import Stream
from ...model.units import power
from ...targeting.process import Process
from ..audit import Requirements, passed_audit
from ..balance import Balanced, balance, in_own_order, refuse_too_many
from ..network import Audit, Generator, Layout, Network, Offer
from ..progress import Watch
from ..sizing import Estimate, Rating, estimate, rate
from ..supertarget import supertarget
from ..supplies import loads_of
from .layout import draw
from .relaxation import relaxed
from .search import Search
from .temperature_axis import problem_of

NEGLIGIBLE = 1e-7
"""Of all duties. The search's rounding would swamp a smaller stream."""
MOST_RETRIED = 100
"""Streams. A larger plant is not designed a second time."""


class Task(NamedTuple):
    streams: list[Stream]
    """The included streams, and those of the steam generator."""
    alone: list[Stream]
    """Those of them that are too small to match."""
    balanced: Balanced
    """The others, with their utilities."""
    required: Requirements


class Design(NamedTuple):
    layout: Layout
    penalty: float
    """kW of heating, and of cooling, beyond the targets."""
    audit: Audit
    ratings: tuple[Rating, ...]
    estimate: Estimate


def synthesize(
    process: Process, ladder: Ladder, generator: Generator | None, drop: int, watch: Watch
) -> Network:
    """The network that has `drop` units fewer than the one at the targets."""
    study = process.study
    water = list(generator.stages.values()) if generator else []
    task = _task(process, ladder, water, furnace=False)
    layouts = _layouts(task, watch)
    surplus = len(layouts[0][1].exchangers) - supertarget(task.balanced, study).units - len(task.alone)
    if surplus > 0 and len(task.streams) <= MOST_RETRIED:
        # Heating that has to lie below the hottest steam can cost units, which a furnace would save.
        fired = _task(process, ladder, water, furnace=True)
        if fired.balanced.supplies != task.balanced.supplies and not watch.is_over():
            others = _layouts(fired, watch)
            if len(others[0][1].exchangers) < len(layouts[0][1].exchangers):
                task, layouts = fired, others
    designs = [_judged(layout, penalty, task, study) for penalty, layout in layouts]
    most = designs[0].estimate.units
    offers = [Offer(most - each.estimate.units, each.penalty, each.estimate) for each in designs]
    n = _position(drop, [offer.dropped for offer in offers])
    chosen, target = designs[n], supertarget(task.balanced, study)
    return Network(
        chosen.layout.streams,
        chosen.layout.exchangers,
        chosen.layout.mixers,
        objective="fewest_units",
        ratings=chosen.ratings,
        estimate=chosen.estimate,
        target=target._replace(units=target.units + len(task.alone)),
        currency=study.costs.currency,
        audit=chosen.audit,
        generator=generator,
        offers=tuple(offers[1:]),
        taken=offers[n] if n else None,
        timed_out=watch.timed_out,
        notices=(*_too_small(task.alone), *watch.notices()),
    )


def _task(process: Process, ladder: Ladder, water: list[Stream], *, furnace: bool) -> Task:
    refuse_too_many(process.included)
    streams, study, goal = [*process.included, *water], process.study, process.targets
    least = NEGLIGIBLE * sum(stream.duty for stream in streams)
    ordered = in_own_order(streams)
    small = [stream for stream in ordered if stream.duty < least]
    large = [stream for stream in ordered if stream.duty >= least]
    aside = [replace(s, included=False) for s in process.streams if s.duty < least or not s.included]
    balanced = balance(Process([*large, *aside], study), ladder, large, furnace=furnace)
    required = Requirements(
        study.dt_min,
        heating=goal.hot_utility,
        # Steam takes the place of cooling or of venting, so with it only the balance tells the cooling.
        cooling=balanced.load("cold") if water else goal.cold_utility,
        forbidden=forbidden_pairs(process.streams, study),
        loads=[(s.level.utility, 0.0 if s.cheaper else s.load) for s in balanced.supplies],
        leeway=2 * sum(stream.duty for stream in small),
    )
    return Task(streams, [stream for stream in small if not stream.soft], balanced, required)


def _layouts(task: Task, watch: Watch) -> list[tuple[float, Layout]]:
    """The layout at the target and then smaller ones, each after its penalty."""
    streams, alone, balanced, required = task
    if not balanced.streams:  # soft streams that nothing needs
        return [(0.0, Layout(tuple(streams), (), ()))]
    problem, pieces = problem_of(balanced, required.dt_min, required.forbidden)
    moves = Search(problem, watch).design(pieces)
    soft = {stream.name for stream in streams if stream.soft}
    smaller = relaxed(moves, problem, balanced, soft, watch)
    return [
        (penalty, draw(each, problem, balanced, streams, alone, required.dt_min))
        for penalty, each in [(0.0, moves), *smaller]
    ]


def _judged(layout: Layout, penalty: float, task: Task, study: Study) -> Design:
    """Audit a layout, and size it. A design that fails is never shown."""
    heating, cooling = ((load or 0.0) + penalty for load in (task.required.heating, task.required.cooling))
    found = passed_audit(layout, task.required._replace(heating=heating, cooling=cooling))
    streams = {stream.name: stream for stream in layout.streams}
    ratings = tuple(rate(*unit.flows(streams), study.costs) for unit in layout.exchangers)
    energy = yearly_cost(loads_of(layout.exchangers))
    return Design(layout, penalty, found, ratings, estimate(ratings, energy, study.costs))


def _position(drop: int, offered: list[int]) -> int:
    if drop not in offered:
        advice = f"The offers are {listing(map(str, offered[1:]))}." if offered[1:] else "There is none here."
        raise CapePinchError(f"there is no offer to drop {drop} of the units. {advice}")
    return offered.index(drop)


def _too_small(alone: Sequence[Stream]) -> Iterator[Notice]:
    if alone:
        names = tuple(stream.name for stream in alone)
        message = (
            "Too small to match beside the other duties, and so left to a heater or cooler: "
            f"{listing(names)} ({power(sum(stream.duty for stream in alone))} in all)."
        )
        yield Notice("too-small-to-match", message, streams=names)
