"""From a solution to a step: audited, sized and priced without the search's own figures."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ...economics.bill import account
from ...economics.exchanger_cost import exchanger_cost
from ...economics.ladder import Ladder
from ...model.settings.costs import Costs
from ...model.stream import Stream
from ...targeting.approach import course
from ..annealing.layout import layout_of
from ..annealing.problem import Problem, Solution
from ..audit import Requirements, passed_audit
from ..network import Datasheet, Unit
from ..sizing import rate
from ..supplies import loads_of
from .changes import instructions
from .equipment import Existing
from .start import SPARE, repiping_cost
from .steps import Bottleneck, Change, NetworkPinch, Revamp, Step
from .today import Today

SAME = 1e-4
"""A duty that changes by less than this share is as it was."""
BINDING = 0.02
"""K. An exchanger that is so near its least approach is held by it."""


def appraise(solution: Solution, problem: Problem, today: Today, ladder: Ladder) -> Step:
    before = {each.unit.name: each for each in (*today.units, *today.other_units)}
    layout, numbers = layout_of(solution, problem, list(before))
    stay = {u.name for u, number in zip(layout.exchangers, numbers, strict=True) if number < len(today.units)}
    approaches = {name: before[name].approach for name in stay}
    found = passed_audit(
        layout, Requirements(ladder.study.dt_min, forbidden=today.forbidden, approaches=approaches)
    )
    stay |= {each.unit.name for each in today.other_units}
    streams = {stream.name: stream for stream in (*layout.streams, *today.other_streams)}
    units = [
        replace(unit, cocurrent=unit.name in stay and before[unit.name].unit.cocurrent)
        for unit in (*layout.exchangers, *(each.unit for each in today.other_units))
    ]
    revamps = [_revamp(u, before.get(u.name), u.name in stay, streams, ladder.study.costs) for u in units]
    old, new = (account(loads_of(each), ladder) for each in ((e.unit for e in before.values()), units))
    idle = [each.unit for name, each in before.items() if name not in {unit.name for unit in units}]
    changed = idle or any(revamp.change != "none" for revamp in revamps)
    return Step(
        tuple(streams.values()),
        tuple(units),
        layout.mixers,
        new_units=sum(bool(r.hot and r.cold) for r in revamps if r.change in ("new", "re-piped")),
        revamps=tuple(revamps),
        idle=tuple(unit.name for unit in idle),
        saving=old.cost - new.cost if changed else 0.0,
        co2_saved=old.co2 - new.co2 if changed else 0.0,
        changes=tuple(instructions(revamps, idle)),
        audit=found,
    )


def _revamp(
    unit: Unit, old: Existing | None, stays: bool, streams: Mapping[str, Stream], costs: Costs
) -> Revamp:
    hot, cold = unit.flows(streams)
    rating, along = rate(hot, cold, costs), course(hot.curve, cold.curve, cocurrent=unit.cocurrent)
    change: Change = "new"
    added, surplus, area, cost = rating.area, 0.0, rating.area, rating.cost
    if old and old.fixed:
        change, added, area, cost = "none", 0.0, old.area, 0.0
    elif old:
        lacking = (old.resistance * along.conductance(unit.duty) if stays else rating.area) - old.area
        is_rounding = abs(lacking) <= 10 * SPARE * old.area
        added, surplus = (0.0, 0.0) if is_rounding else (max(lacking, 0.0), max(-lacking, 0.0))
        area, cost = old.area + added, exchanger_cost(added, costs) if added else 0.0
        moved = abs(unit.duty - old.unit.duty) > SAME * old.unit.duty or surplus > 0.01 * old.area
        change = "re-piped" if not stays else "more area" if added else "duty" if moved else "none"
        cost += 0.0 if stays else repiping_cost(old, costs)
    sheet = Datasheet.of(unit, rating._replace(least_approach=along.least_approach, area=area, cost=cost))
    return Revamp(
        **vars(sheet),
        existing=old.unit.name if old else None,
        change=change,
        added_area=added,
        duty_today=old.unit.duty if old else 0.0,
        surplus_area=surplus,
    )


def network_pinch(step: Step, today: Today) -> NetworkPinch:
    """`step` is today's network with all the area that is of any use."""
    return NetworkPinch(step.hot_utility, step.cold_utility, tuple(_bottlenecks(step, today)))


def _bottlenecks(step: Step, today: Today) -> Iterator[Bottleneck]:
    """The exchangers at their least approach that lie on a path from a cooler to a heater."""
    streams = {stream.name: stream for stream in step.streams}
    least = {each.unit.name: each.approach for each in today.units if not each.fixed}
    ties = [{side.stream for side in each.sides} for each in today.units if not each.fixed]
    cooled = {unit.hot.stream for unit in step.exchangers if unit.hot and not unit.cold}
    cooled |= {stream.name for stream in step.streams if stream.soft}
    heated = {unit.cold.stream for unit in step.exchangers if unit.cold and not unit.hot}
    for unit in step.exchangers:
        if unit.hot and unit.cold and unit.name in least:
            along, reached = course(*(flow.curve for flow in unit.flows(streams))), {unit.hot.stream}
            while further := [tie for tie in ties if tie & reached and tie - reached]:
                reached = reached.union(*further)
            if reached & cooled and reached & heated and along.least_approach < least[unit.name] + BINDING:
                closest = int((along.hot - along.cold).argmin())
                yield Bottleneck(unit.name, float(along.hot[closest]), float(along.cold[closest]))
