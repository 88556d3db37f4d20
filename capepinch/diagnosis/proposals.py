"""The few new exchangers between today's coolers and heaters that save the most.

A new exchanger goes in just upstream of a cooler and of a heater, so no existing match sees other
temperatures. Its greatest duty is the heat recovery of those two alone. Later proposals get what the
earlier ones leave, so all can be built together. A beam search picks the set, since the largest match
first is not always the best start.
"""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Annotated, NamedTuple

from ..economics.exchanger_cost import exchanger_cost
from ..economics.ladder import Ladder, yearly_cost
from ..model.plant import Exchanger, Side
from ..model.quantities import (
    Celsius,
    Kelvin,
    Kilowatts,
    PerYear,
    Spread,
    SquareMetres,
    Years,
)
from ..model.stream import Stream
from ..targeting.approach import course, greatest_duty
from .existing import vents

MOST_PROPOSALS = 5
BEAM = 4
WORTHWHILE = 0.01
"""A match must save this share of today's heating, or of today's cooling if that is less."""

Match = tuple[Side, Side]


class Proposal(NamedTuple):
    hot: Annotated[Side, Spread(hot="stream")]
    cold: Annotated[Side, Spread(cold="stream")]
    hot_in: Celsius
    hot_out: Celsius
    cold_in: Celsius
    cold_out: Celsius
    area: SquareMetres
    """m²; infinite if the approach is zero."""
    cost: float
    saving: PerYear
    currency: str
    margin: Kelvin
    """Kept beyond the least approach, because a curve is in doubt."""

    @property
    def duty(self) -> Kilowatts:
        return self.hot.duty

    @property
    def payback(self) -> Years:
        return self.cost / self.saving if self.saving > 0 else math.inf


class _Plan(NamedTuple):
    matches: tuple[Match, ...]
    coolers: tuple[Side, ...]
    heaters: tuple[Side, ...]

    @property
    def saving(self) -> float:
        return sum(hot.duty for hot, _ in self.matches)

    def extended(self, cooler: Side, heater: Side, duty: float) -> "_Plan":
        (hot, coolers), (cold, heaters) = _take(self.coolers, cooler, duty), _take(self.heaters, heater, duty)
        return _Plan((*self.matches, (hot, cold)), coolers, heaters)


def propose(
    known: Sequence[Stream],
    units: Sequence[Exchanger],
    ladder: Ladder,
    forbidden: Collection[tuple[str, str]],
    margins: Mapping[str, float],
) -> list[Proposal]:
    """New matches, in the order in which each stream meets them. `margins` add to the approach."""
    streams, dt_min = {stream.name: stream for stream in known}, ladder.study.dt_min
    services = ladder.flowsheet.services
    coolers = (*(u.hot for u in units if u.hot and not u.cold), *vents(streams, units))
    heaters = tuple(u.cold for u in units if u.cold and not u.hot and u.cold.stream not in services)
    least = WORTHWHILE * min(sum(side.duty for side in sides) for sides in (coolers, heaters))
    part = cache(lambda side: replace(side.part_of(streams[side.stream]), soft=False))

    @cache
    def capacity(cooler: Side, heater: Side) -> float:
        hot, cold = part(cooler), part(heater)
        approach = sum(each.contribution(dt_min) + margins.get(each.name, 0.0) for each in (hot, cold))
        return 0.0 if (hot.name, cold.name) in forbidden else greatest_duty(hot, cold, approach)

    def extensions(plan: _Plan) -> Iterator[_Plan]:
        large_coolers, large_heaters = ([s for s in sides if s.duty >= least] for sides in plan[1:])
        options = [(capacity(c, h), c, h) for c in large_coolers for h in large_heaters]
        for duty, cooler, heater in sorted(options, key=lambda o: (-o[0], o[1].stream, o[2].stream))[:BEAM]:
            if duty > 0 and duty >= least:
                yield plan.extended(cooler, heater, duty)

    best = _Plan((), coolers, heaters)
    beam = [best]
    for _ in range(MOST_PROPOSALS):
        distinct: dict[frozenset[Match], _Plan] = {}
        for plan in (new for old in beam for new in extensions(old)):
            distinct.setdefault(frozenset(plan.matches), plan)
        beam = sorted(distinct.values(), key=lambda plan: -round(plan.saving / least, 6))[:BEAM]
        if beam and beam[0].saving >= best.saving + least:
            best = beam[0]
    return [_sized(match, streams, units, ladder, margins) for match in best.matches]


def _take(sides: tuple[Side, ...], side: Side, duty: float) -> tuple[Side, tuple[Side, ...]]:
    """The first `duty` kW of one side, and all that is left."""
    middle = min(side.start + duty / side.share, side.end)
    rest = (replace(side, start=middle),) if middle < side.end else ()
    return replace(side, end=middle), (*(other for other in sides if other is not side), *rest)


def _sized(
    match: Match,
    streams: Mapping[str, Stream],
    units: Sequence[Exchanger],
    ladder: Ladder,
    margins: Mapping[str, float],
) -> Proposal:
    costs = ladder.study.costs
    hot, cold = (side.part_of(streams[side.stream]) for side in match)
    resistance = sum(1 / (stream.htc or costs.htc) for stream in (hot, cold))
    area = course(hot.curve, cold.curve).conductance(hot.duty) * resistance
    saving = sum(yearly_cost(ladder.relief(side, unit, streams)) for side in match for unit in units)
    ends = hot.t_supply, hot.t_target, cold.t_supply, cold.t_target
    margin = sum(margins.get(side.stream, 0.0) for side in match)
    return Proposal(*match, *ends, area, exchanger_cost(area, costs), saving, costs.currency, margin)
