"""From an analysis to an audited network."""

import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...model.errors import CapePinchError, listing
from ...model.plant import Notice
from ...model.selection import forbidden_pairs
from ...model.settings.study import Study
from ...model.stream import Stream
from ...model.units import power
from ...targeting.cascade import Targets
from ...targeting.forbidden.bans import bans_of
from ..audit import Requirements, audit
from ..balance import Balanced, balance
from ..network import Audit, Generator, Layout, Network, Offer
from ..sizing import Estimate, Rating, estimate, rate
from ..supertarget import supertarget
from .layout import draw
from .relaxation import relaxed
from .search import Search
from .temperature_axis import problem_of

MOST_STREAMS = 500
MOST_POINTS = 1_000_000
"""Streams times the points of all curves."""
NEGLIGIBLE = 1e-7
"""Of all duties. The search's rounding would swamp a smaller stream."""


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
    streams: Sequence[Stream],
    study: Study,
    goal: Targets,
    generator: Generator | None,
    drop: int,
    seconds: float,
) -> tuple[Network, list[Notice]]:
    """The network that has `drop` units fewer than the one at the `goal`, and what to doubt about it."""
    task = _task(streams, study, goal, list(generator.stages.values()) if generator else [])
    layouts, timed_out = _layouts(task, time.monotonic() + seconds)
    designs = [_judged(layout, penalty, task, study) for penalty, layout in layouts]
    most = designs[0].estimate.units
    offers = [Offer(most - each.estimate.units, each.penalty, each.estimate) for each in designs]
    n = _position(drop, [offer.dropped for offer in offers])
    chosen, target = designs[n], supertarget(task.balanced, study)
    network = Network(
        chosen.layout.streams,
        chosen.layout.exchangers,
        chosen.layout.mixers,
        ratings=chosen.ratings,
        estimate=chosen.estimate,
        target=target._replace(units=target.units + len(task.alone)),
        currency=study.costs.currency,
        audit=chosen.audit,
        generator=generator,
        offers=tuple(offers[1:]),
        taken=offers[n] if n else None,
        timed_out=timed_out,
    )
    return network, list(_notices(task.alone, timed_out, seconds))


def _task(known: Sequence[Stream], study: Study, goal: Targets, water: list[Stream]) -> Task:
    streams = [stream for stream in known if stream.included]
    _refuse_too_many(streams)
    streams += water
    least = NEGLIGIBLE * sum(stream.duty for stream in streams)
    # An order that follows from the streams alone, so that the design doesn't depend on the source's.
    ordered = sorted(streams, key=lambda s: (s.kind, s.curve, s.contribution(-1), s.soft, s.name))
    small = [stream for stream in ordered if stream.duty < least]
    balanced = balance([s for s in ordered if s.duty >= least], study, bans_of(known, study))
    required = Requirements(
        study.dt_min,
        heating=goal.hot_utility,
        # Steam takes the place of cooling or of venting, so with it only the balance tells the cooling.
        cooling=balanced.load("cold") if water else goal.cold_utility,
        forbidden=forbidden_pairs(known, study),
        loads=[(supply.utility, supply.load) for supply in balanced.supplies if supply.utility],
        leeway=2 * sum(stream.duty for stream in small),
    )
    return Task(streams, [stream for stream in small if not stream.soft], balanced, required)


def _refuse_too_many(streams: Sequence[Stream]) -> None:
    points = sum(len(stream.curve) for stream in streams)
    if len(streams) > MOST_STREAMS or len(streams) * points > MOST_POINTS:
        raise CapePinchError(
            f"{len(streams):,} streams with {points:,} points are too many to design at once: the limits are "
            f"{MOST_STREAMS:,} streams, and {MOST_POINTS:,} for streams times points. "
            "Design one zone at a time."
        )


def _layouts(task: Task, deadline: float) -> tuple[list[tuple[float, Layout]], bool]:
    """The layout at the target and then smaller ones, each after its penalty; and whether time ran out."""
    streams, alone, balanced, required = task
    if not balanced.streams:  # soft streams that nothing needs
        return [(0.0, Layout(tuple(streams), (), ()))], False
    problem, pieces = problem_of(balanced, required.dt_min, required.forbidden)
    search = Search(problem, deadline)
    moves = search.design(pieces)
    soft = {stream.name for stream in streams if stream.soft}
    smaller, late = relaxed(moves, problem, balanced, soft, deadline)
    layouts = [
        (penalty, draw(each, problem, balanced, streams, alone, required.dt_min))
        for penalty, each in [(0.0, moves), *smaller]
    ]
    return layouts, search.timed_out or late


def _judged(layout: Layout, penalty: float, task: Task, study: Study) -> Design:
    """Audit a layout, and size it. A design that fails is never shown."""
    required = task.required
    found = audit(
        layout, required._replace(heating=required.heating + penalty, cooling=required.cooling + penalty)
    )
    if found.faults:
        raise CapePinchError(
            f"the design failed its audit: {listing(found.faults, most=3)}. This is a fault of capepinch; "
            "please report it. A slightly different ΔTmin may get around it."
        )
    streams = {stream.name: stream for stream in layout.streams}
    prices = {supply.stream.name: supply.price for supply in task.balanced.supplies}
    ratings = tuple(rate(*unit.flows(streams), study.costs) for unit in layout.exchangers)
    energy = sum((unit.duty * prices[unit.service.name] for unit in layout.exchangers if unit.service), 0.0)
    return Design(layout, penalty, found, ratings, estimate(ratings, energy, study.costs))


def _position(drop: int, offered: list[int]) -> int:
    if drop not in offered:
        advice = f"The offers are {listing(map(str, offered[1:]))}." if offered[1:] else "There is none here."
        raise CapePinchError(f"there is no offer to drop {drop} of the units. {advice}")
    return offered.index(drop)


def _notices(alone: Sequence[Stream], timed_out: bool, seconds: float) -> Iterator[Notice]:
    if alone:
        names = tuple(stream.name for stream in alone)
        message = (
            "Too small to match beside the other duties, and so left to a heater or cooler: "
            f"{listing(names)} ({power(sum(stream.duty for stream in alone))} in all)."
        )
        yield Notice("too-small-to-match", message, streams=names)
    if timed_out:
        message = (
            f"The search stopped at its time limit of {seconds:g} s. The network is valid, but more time may "
            "find fewer units, and another run may find another network."
        )
        yield Notice("time-limit", message)
