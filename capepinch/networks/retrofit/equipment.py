"""Today's units as equipment: each with its utility, its area and the approach that it is held to."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...economics.ladder import Ladder
from ...model.plant import Exchanger, Side
from ...model.stream import Stream
from ...targeting.approach import course
from ..network import Unit
from ..supplies import Supply, stretched, supply_of, unused_name

CLOSEST = 0.05
"""K. The area of a unit that works closer than this can't be told from its duty."""
LEEWAY = 1e-5
"""K by which a unit may come closer than today, for rounding."""
UNEQUAL = 0.005
"""Sides whose duties differ by less than this share are taken to be equal."""
COEFFICIENTS = 0.005, 10.0
"""kW/(m² K). An area that implies an overall coefficient outside these is a simulator's placeholder."""


class Existing(NamedTuple):
    unit: Unit
    supply: Supply | None
    """Of a heater or a cooler."""
    area: float
    """m²; infinite where it can't be told."""
    resistance: float
    """1/U, in m² K/kW, with which that area does just today's duty."""
    approach: float
    """K: ΔTmin, or what it has today if that is less."""
    fixed: str | None
    """Why it has to run as today, if it does."""

    @property
    def sides(self) -> list[Side]:
        return [side for side in (self.unit.hot, self.unit.cold) if side]


def evened(
    streams: Mapping[str, Stream], units: Sequence[Exchanger]
) -> tuple[dict[str, Stream], list[Exchanger]]:
    """Where a simulator's tolerance has left an exchanger's sides unequal, the larger is scaled down."""
    scaled, even = dict(streams), list(units)
    for n, unit in enumerate(units):
        for kind, side in (("hot", unit.hot), ("cold", unit.cold)):
            if side and 0 < side.duty - unit.duty <= UNEQUAL * unit.duty:
                stream = streams[side.stream]
                if side == Side(stream.name, 0, stream.duty):
                    curve = [(t, heat / stream.duty * unit.duty) for t, heat in stream.curve]
                    scaled[stream.name] = replace(stream, curve=tuple(curve))
                    even[n] = replace(even[n], **{kind: replace(side, end=unit.duty)})  # type: ignore[arg-type]
    return scaled, even


def equipment(
    units: Sequence[Exchanger], streams: Mapping[str, Stream], ladder: Ladder
) -> Iterator[Existing]:
    """`streams` has those that are left out too. A unit that buys two levels is two units in series."""
    matches = [(unit.hot.stream, unit.cold.stream) for unit in units if unit.hot and unit.cold]
    shared = {name for name, count in Counter(sum(matches, ())).items() if count > 1 and streams[name].unit}
    names: set[str] = set()
    for drawn in units:
        for unit, supply in _served(drawn, streams, ladder):
            names.add(name := unused_name(unit.name, names))
            in_box = bool(unit.hot and unit.cold and shared & {unit.hot.stream, unit.cold.stream})
            yield _rated(replace(unit, name=name), supply, streams, ladder, in_box)


def moved(old: Existing, unit: Unit, streams: Mapping[str, Stream], ladder: Ladder) -> Existing:
    """The same equipment, rated again at a slightly different place."""
    return old._replace(unit=unit) if old.fixed else _rated(unit, old.supply, streams, ladder, in_box=False)


def _served(
    unit: Exchanger, streams: Mapping[str, Stream], ladder: Ladder
) -> Iterator[tuple[Unit, Supply | None]]:
    side, dt_min = unit.hot or unit.cold, ladder.study.dt_min
    if not side or (unit.hot and unit.cold):
        yield Unit(unit.name, unit.hot, unit.cold, unit.cocurrent, area=unit.area), None
        return
    start, loads = side.start, ladder.serve_unit(unit, streams)
    for level, duty in loads:
        part = replace(side, start=start, end=min(start + duty / side.share, side.end))
        if part.duty <= 1e-9 * side.duty:
            continue
        served, supply, start = part.part_of(streams[side.stream]), supply_of(level, streams), part.end
        if not supply.reaches(served, dt_min) or abs(supply.stream.t_supply - served.t_target) < CLOSEST:
            supply = stretched(level, [served], dt_min, streams, margin=2 * CLOSEST)
        name = unit.name if len(loads) == 1 else f"{unit.name} ({level.name})"
        made = supply.unit(name, part, supply.branch(part.duty))
        yield replace(made, area=unit.area if len(loads) == 1 else None), supply._replace(only=frozenset())


def _rated(
    unit: Unit, supply: Supply | None, streams: Mapping[str, Stream], ladder: Ladder, in_box: bool
) -> Existing:
    study, (hot, cold) = ladder.study, unit.flows(streams)
    along = course(hot.curve, cold.curve, cocurrent=unit.cocurrent)
    resistance = sum(1 / (stream.htc or study.costs.htc) for stream in (hot, cold))
    conductance = along.conductance(unit.duty) if along.least_approach >= CLOSEST else math.inf
    if unit.area and COEFFICIENTS[0] <= conductance / unit.area <= COEFFICIENTS[1]:
        resistance = unit.area / conductance
    else:
        unit = replace(unit, area=None)
    reasons = {
        "its sides carry different duties": abs(hot.duty - cold.duty) > 1e-7 * unit.duty,
        "its temperatures touch or cross": math.isinf(conductance),
        "it is part of an exchanger of several streams": in_box,
        "it is cocurrent": unit.cocurrent and hot.t_supply > hot.t_target and cold.t_supply < cold.t_target,
    }
    fixed = next((reason for reason, holds in reasons.items() if holds), None)
    usual = hot.contribution(study.dt_min) + cold.contribution(study.dt_min)
    approach = (
        -math.inf if fixed else usual if along.least_approach >= usual else along.least_approach - LEEWAY
    )
    return Existing(unit, supply, unit.area or resistance * conductance, resistance, approach, fixed)
