"""Where a project can take or give heat: the stretches of fluid that utilities serve today, and outlets.

A project goes in just upstream of a heater or a cooler, which stays as a trim unit and holds its outlet. So
no existing exchanger sees other temperatures.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

from ..diagnosis.existing import vents
from ..economics.ladder import Ladder, Load, stretch
from ..model.plant import Exchanger, Side
from ..model.stream import Stream

CRUMB = 1e-6
"""Of a run's duty: a remainder that is smaller is rounding."""


@dataclass(frozen=True, eq=False)
class Run:
    """One fluid's way through a heater or a cooler, or through several in series."""

    sides: tuple[Side, ...]
    parts: tuple[Stream, ...]
    """What passes through each side."""
    loads: tuple[Load, ...]
    """What it buys today, from its inlet on; nothing, if its heat is vented."""

    @cached_property
    def edges(self) -> list[float]:
        return list(accumulate((part.duty for part in self.parts), initial=0.0))

    @cached_property
    def stream(self) -> Stream:
        return joined(self.parts)

    @property
    def whole(self) -> "Stretch":
        return Stretch(self, 0.0, self.edges[-1])


@dataclass(frozen=True)
class Stretch:
    """From `start` to `end` kW along a run."""

    run: Run
    start: float
    end: float

    @property
    def duty(self) -> float:
        return self.end - self.start

    @cached_property
    def sides(self) -> tuple[Side, ...]:
        """The same place on the plant's own streams."""
        found = []
        for side, edge in zip(self.run.sides, self.run.edges, strict=False):
            start, end = max(self.start - edge, 0.0), min(self.end - edge, side.duty)
            if end - start > CRUMB * self.duty:
                found.append(
                    replace(side, start=side.start + start / side.share, end=side.start + end / side.share)
                )
        return tuple(found)

    @cached_property
    def members(self) -> tuple[Stream, ...]:
        names = {side.stream for side in self.sides}
        return tuple(part for part in self.run.parts if part.name in names)

    @property
    def line(self) -> Stream:
        """All of the unit, or the units, that it passes."""
        return joined(self.members)

    @cached_property
    def stream(self) -> Stream:
        return replace(self.line, curve=self.run.stream.between(self.start, self.end))

    @cached_property
    def loads(self) -> list[Load]:
        return stretch(self.run.loads, self.start, self.end)

    def first(self, duty: float) -> "Stretch":
        return self if duty >= self.duty else Stretch(self.run, self.start, self.start + duty)

    def holds(self, other: "Stretch") -> bool:
        return self.run is other.run and self.start <= other.start and other.end <= self.end

    def around(self, taken: "Stretch") -> Iterator["Stretch"]:
        for start, end in ((self.start, taken.start), (taken.end, self.end)):
            if end - start > CRUMB * self.run.edges[-1]:
                yield Stretch(self.run, start, end)

    def refrigerated(self) -> Iterator["Stretch"]:
        """The part beyond cooling water's reach, if there are both. Scarce cold is best spent there."""
        if self.loads[1:] and self.loads[0].level.nature == "cooling water" and self.loads[-1].level.power:
            start = self.start + self.loads[0].duty
            if self.end - start > CRUMB * self.run.edges[-1]:
                yield Stretch(self.run, start, self.end)


def joined(parts: Sequence[Stream]) -> Stream:
    """Streams in series as one. A pump or a valve between two may not turn the temperature back."""
    if len(parts) == 1:
        return parts[0]
    onward, curve = max if parts[0].kind == "cold" else min, list(parts[0].curve)
    for part in parts[1:]:
        reached, heat = curve[-1]
        curve += [(onward(t, reached), heat + q) for t, q in part.curve if q or t != reached]
    name = " + ".join(part.name for part in parts)
    return replace(parts[0], name=name, curve=tuple(curve), unit=None, unit_id=None, included=False)


def runs(
    streams: Mapping[str, Stream], units: Sequence[Exchanger], ladder: Ladder, barred: Collection[str]
) -> Iterator[Run]:
    """All but the `barred` streams, a cycle's evaporators, and coolers that raise steam already."""
    flowsheet = ladder.flowsheet
    single: list[Run] = []

    def offer(side: Side, loads: Iterable[Load] = ()) -> None:
        if side.stream not in barred and flowsheet.services.get(side.stream) != "evaporator":
            part = replace(side.part_of(streams[side.stream]), soft=False)
            single.append(Run((side,), (part,), tuple(loads)))

    for unit in units:
        side = unit.hot or unit.cold
        if side and not (unit.hot and unit.cold) and unit.utility not in flowsheet.steam_raised:
            offer(side, ladder.serve_unit(unit, streams))
    for side in vents(streams, units):
        offer(side)
    for stream in streams.values():
        if stream.role == "outlet" and not stream.included:
            offer(Side(stream.name, 0.0, stream.duty))

    bought, in_lines = {run.sides[0].stream: run for run in single if run.loads}, set()
    for line in (line for line in flowsheet.lines if bought.keys() >= set(line)):
        series = [bought[name] for name in line]
        if len({run.stream.zone for run in series}) == 1:
            in_lines |= set(line)
            loads = (load for run in series for load in run.loads)
            yield Run(tuple(r.sides[0] for r in series), tuple(r.stream for r in series), tuple(loads))
    yield from (run for run in single if run.sides[0].stream not in in_lines)
