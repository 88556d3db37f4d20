"""The levels of the ladder, as streams that heaters and coolers can meet."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..economics.ladder import SIGN, Ladder, Load
from ..economics.levels import Level
from ..model.plant import Side
from ..model.stream import ABSOLUTE_ZERO, HOTTEST, Kind, Stream
from ..targeting.cascade import NARROWEST, TOLERANCE
from .network import Unit

MARGIN = 20.0
"""K by which heating or cooling that no level reaches is taken to lie beyond every stream."""


class Supply(NamedTuple):
    """A level and its load, in kW. Its stream has that duty, unless the load is zero."""

    stream: Stream
    level: Level
    load: float = 0.0
    assumed: bool = False
    """Whether its temperature is taken to be what its job needs, and is not the level's."""
    only: frozenset[str] | None = None
    """The streams that it may serve, if not all."""
    cheaper: tuple["Supply", ...] = ()
    """What a unit takes instead if it can, the cheapest first."""

    @property
    def span(self) -> float:
        """The K over which it may glide."""
        return 0.0 if self.assumed else abs(self.level.utility.t_limit - self.level.utility.t_inlet)

    def carrying(self, load: float) -> "Supply":
        return self._replace(stream=self.branch(load or 1.0), load=load)

    def branch(self, duty: float, glide: float = 0.0) -> Stream:
        """A flow from its header that gives or takes so many kW, over so many kelvin."""
        inlet = self.stream.t_supply
        return replace(self.stream, curve=((inlet, 0.0), (inlet - SIGN[self.stream.kind] * glide, duty)))

    def reaches(self, served: Stream, dt_min: float) -> bool:
        gap = SIGN[self.stream.kind] * (self.stream.t_supply - served.t_target)
        return gap >= self.stream.contribution(dt_min) + served.contribution(dt_min) - 1e-5

    def unit(self, name: str, side: Side, service: Stream) -> Unit:
        """The heater or the cooler in which `service`, a branch of this supply, meets a side."""
        hot, cold = (None, side) if service.kind == "hot" else (side, None)
        return Unit(
            name, hot, cold, utility=self.level.name, service=service, level=self.level, assumed=self.assumed
        )

    def branch_for(self, served: Stream, dt_min: float) -> Stream:
        """The least flow that serves a stream: it glides as far as its limit and the approach allow."""
        approach = self.stream.contribution(dt_min) + served.contribution(dt_min) - NARROWEST
        glides = (
            (abs(self.stream.t_supply - t) - approach) / way
            for t, heat in served.curve
            if (way := 1 - heat / served.duty) > TOLERANCE
        )
        return self.branch(served.duty, max(min(self.span, *glides), 0.0))


def supply_of(level: Level, taken: Collection[str]) -> Supply:
    """`taken` are the names of the process streams."""
    u = level.utility
    name = unused_name(level.name, taken)
    return Supply(
        Stream(name, u.t_inlet, u.t_inlet, 1.0, kind=u.kind, htc=u.htc, dt_contribution=u.dt_contribution),
        level,
    )


def stretched(
    level: Level, served: Iterable[Stream], dt_min: float, taken: Collection[str], margin: float = 0.0
) -> Supply:
    """A level at whatever temperature it takes to serve some streams, with at least `margin` K to spare."""
    sign, own = SIGN[level.kind], supply_of(level, taken).stream
    t = sign * max(
        sign * s.t_target + max(margin, s.contribution(dt_min) + own.contribution(dt_min)) for s in served
    )
    t = min(max(t, ABSOLUTE_ZERO), HOTTEST)
    name = unused_name(f"{level.name} at {t:.12g} °C", taken)
    return Supply(replace(own, name=name, curve=((t, 0.0), (t, 1.0))), level, assumed=True)


def last_resort(kind: Kind, streams: Sequence[Stream], ladder: Ladder) -> Supply:
    """The furthest level, taken to reach any stream."""
    levels, names = ladder.levels[kind], {stream.name for stream in streams}
    served = [stream for stream in streams if stream.kind != kind] or streams
    supply = stretched(max(levels, key=ladder.reach), served, ladder.study.dt_min, names, MARGIN)
    return supply._replace(cheaper=tuple(supply_of(level, names) for level in levels))


def for_cycles(
    kind: Kind, streams: Sequence[Stream], ladder: Ladder, taken: Collection[str]
) -> Supply | None:
    """The mildest level, for the streams of drawn cycles that the ladder lets it serve at any approach."""
    parts = [s.part(0, heat) for s in streams if s.kind != kind and (heat := ladder.waived(s))]
    usual, dt_min = supply_of(ladder.levels[kind][0], taken), ladder.study.dt_min
    if not (beyond := [part for part in parts if not usual.reaches(part, dt_min)]):
        return None
    only = frozenset(part.name for part in beyond)
    return stretched(usual.level, beyond, dt_min, taken)._replace(only=only, cheaper=(usual,))


def loads_of(units: Iterable[Unit]) -> list[Load]:
    return [Load(unit.level, unit.duty) for unit in units if unit.level]


def unused_name(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "′"
    return name
