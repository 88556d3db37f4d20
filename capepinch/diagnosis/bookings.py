"""Books every kilowatt between today's heating and the target to a unit.

No heat passes the pinch at the target, so a balance over all that lies above it gives

    today's heating − target = heat across the pinch + heating below it + cooling above it,

where an exchanger that works closer than ΔTmin can carry heat upward, and earns a credit. The identity
holds at every pinch; we use the hottest. Without a pinch, the empty end of the cascade takes its place.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..model.plant import Exchanger, Side
from ..model.quantities import (
    Kilowatts,
)
from ..model.stream import Stream
from ..targeting.cascade import TOLERANCE, Targets, segments, surplus

Cause = Literal["across", "heating_below", "cooling_above", "vented_above", "mixing", "credit"]
CAUSES: dict[Cause, str] = {
    "across": "heat across the pinch",
    "heating_below": "heating below the pinch",
    "cooling_above": "cooling above the pinch",
    "vented_above": "heat vented above the pinch",
    "mixing": "branches that mix across the pinch",
    "credit": "credit: it works closer than ΔTmin",
}


class Cut(NamedTuple):
    """A shifted temperature that no heat passes at the target."""

    temperature: float
    below_step: bool
    """Whether latent heat at that very temperature belongs above the cut."""

    def heat_above(self, stream: Stream, dt_min: float) -> float:
        given = surplus(segments([stream], dt_min))
        return abs(float((given.below if self.below_step else given.above)(self.temperature)))


class Booking(NamedTuple):
    unit: str
    cause: Cause
    heat: Kilowatts
    """kW of today's heating that this unit answers for; negative for a credit."""
    streams: tuple[str, ...]


def pinch_cut(goal: Targets) -> Cut:
    t, empty = goal.grand_composite.temperatures, goal.grand_composite.heat == 0
    index = int(np.argmax(empty & (t == goal.pinches[0]) if goal.pinches else empty))
    return Cut(float(t[index]), below_step=bool(index and t[index - 1] == t[index]))


def book(streams: Mapping[str, Stream], units: Sequence[Exchanger], cut: Cut, dt_min: float) -> list[Booking]:
    """The units that waste heat or earn a credit, the most wasteful first."""

    def above(side: Side | None) -> float:
        return cut.heat_above(side.part_of(streams[side.stream]), dt_min) if side else 0.0

    def bookings() -> Iterator[Booking]:
        # Heat above the pinch that passes through no unit is vented, or lost where branches mix.
        untouched = {name: cut.heat_above(stream, dt_min) for name, stream in streams.items()}
        for unit in units:
            names = tuple(side.stream for side in (unit.hot, unit.cold) if side)
            given, taken = above(unit.hot), above(unit.cold)
            for name in names:
                untouched[name] -= given if streams[name].kind == "hot" else taken
            if unit.hot is None:
                yield Booking(unit.name, "heating_below", unit.duty - taken, names)
            elif unit.cold is None:
                yield Booking(unit.name, "cooling_above", given, names)
            else:
                yield Booking(unit.name, "across" if given > taken else "credit", given - taken, names)
        for name, heat in untouched.items():
            cause: Cause = "vented_above" if streams[name].soft else "mixing"
            yield Booking(name, cause, heat if streams[name].kind == "hot" else -heat, (name,))

    noise = TOLERANCE * max((unit.duty for unit in units), default=0.0)
    return sorted((b for b in bookings() if abs(b.heat) > noise), key=lambda b: (-b.heat, b.unit))
