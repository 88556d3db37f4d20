"""The streams that a design serves, with the utilities that close their balance at the target."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..economics.levels import named_level
from ..model.settings.study import Study
from ..model.stream import ABSOLUTE_ZERO, HOTTEST, Kind, Stream
from ..model.utility import Utility
from ..targeting.cascade import NARROWEST, TOLERANCE, Targets, targets
from ..targeting.forbidden.bans import restricted_targets
from ..targeting.forbidden.transport import Ban
from ..targeting.utilities.loads import least_cost

MARGIN = 20.0
"""K by which a utility that the study doesn't name is taken to lie beyond every stream that it may serve."""


class Supply(NamedTuple):
    """A utility and its load, in kW. Its stream has that duty, unless the load is zero."""

    stream: Stream
    load: float
    price: float
    utility: Utility | None
    """None for the heating or the cooling that is left open."""

    def branch(self, duty: float, glide: float = 0.0) -> Stream:
        """A flow from its header that gives or takes so many kW, over so many kelvin."""
        inlet = self.stream.t_supply
        outlet = inlet - glide if self.stream.kind == "hot" else inlet + glide
        return replace(self.stream, curve=((inlet, 0.0), (outlet, duty)))

    def branch_for(self, served: Stream, dt_min: float) -> Stream:
        """The least flow that serves a stream: it glides as far as its limit and the approach allow."""
        approach = self.stream.contribution(dt_min) + served.contribution(dt_min) - NARROWEST
        glides = (
            (abs(self.stream.t_supply - t) - approach) / way
            for t, heat in served.curve
            if (way := 1 - heat / served.duty) > TOLERANCE
        )
        span = abs(self.utility.t_limit - self.utility.t_inlet) if self.utility else 0.0
        return self.branch(served.duty, max(min(span, *glides), 0.0))


class Balanced(NamedTuple):
    streams: tuple[Stream, ...]
    """None is soft: of those, only the part that is used."""
    supplies: tuple[Supply, ...]
    """The open heating, the open cooling, and then the named utilities in use."""

    @property
    def members(self) -> list[Stream]:
        """The streams and then the supplies, as every heater and cooler finds them: fresh from the header."""
        return [*self.streams, *(supply.branch(supply.stream.duty) for supply in self.supplies)]

    def loaded(self) -> list[Stream]:
        return [*self.streams, *(supply.stream for supply in self.supplies if supply.load)]

    def load(self, kind: Kind) -> float:
        return sum(supply.load for supply in self.supplies if supply.stream.kind == kind)

    @property
    def energy_cost(self) -> float:
        return sum(supply.load * supply.price for supply in self.supplies)


def balance(
    streams: Sequence[Stream], study: Study, bans: Sequence[Ban], goal: Targets | None = None
) -> Balanced:
    """For included streams. Pass their `goal`, if it is known already."""
    names = {stream.name for stream in streams}
    named: list[Supply] = []
    if study.utilities:
        plan = least_cost(streams, study.dt_min, study.utilities, study.costs, bans)
        unmet = {each.kind: each.duty for each in plan.unmet}
        for load in sorted((load for load in plan.loads if load.duty), key=lambda load: load.utility.name):
            stream = replace(load.stream, name=unused_name(load.utility.name, names))
            named.append(Supply(stream, load.duty, load.price, load.utility))
            names.add(stream.name)
    else:
        goal = goal or _targets(streams, study.dt_min, bans)
        unmet = {"hot": goal.hot_utility, "cold": goal.cold_utility}
    kinds: tuple[Kind, ...] = ("hot", "cold")
    supplies = (*(_open(kind, unmet.get(kind, 0.0), streams, study, names) for kind in kinds), *named)
    return Balanced(tuple(_vented(streams, supplies, study.dt_min, bans)), supplies)


def unused_name(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "′"
    return name


def _targets(streams: Sequence[Stream], dt_min: float, bans: Sequence[Ban]) -> Targets:
    return restricted_targets(streams, dt_min, bans) if bans else targets(streams, dt_min)


def _open(kind: Kind, load: float, streams: Sequence[Stream], study: Study, taken: Collection[str]) -> Supply:
    """A utility at one temperature that can serve any stream."""
    sign, dt_min = (1 if kind == "hot" else -1), study.dt_min
    served = [stream for stream in streams if stream.kind != kind] or streams
    t = sign * max(sign * s.t_target + max(MARGIN, 2 * s.contribution(dt_min)) for s in served)
    t = min(max(t, ABSOLUTE_ZERO), HOTTEST)
    name = unused_name("heating" if kind == "hot" else "cooling", taken)
    price = named_level(Utility(name, kind, t), study.costs).price
    return Supply(Stream(name, t, t, load or 1.0, kind=kind, dt_contribution=0), load, price, None)


def _vented(
    streams: Sequence[Stream], supplies: Sequence[Supply], dt_min: float, bans: Sequence[Ban]
) -> Iterator[Stream]:
    """Each soft stream, the coolest first, gives only what would be lacking without it, from its hot end."""
    hard = [stream for stream in streams if not stream.soft]
    yield from hard
    soft = sorted((stream for stream in streams if stream.soft), key=lambda stream: -stream.t_supply)
    hard += [supply.stream for supply in supplies if supply.load]
    rounding = TOLERANCE * sum(stream.duty for stream in streams)
    while soft and hard:
        stream = soft.pop()
        used = min(_targets([*hard, *soft], dt_min, bans).hot_utility, stream.duty)
        if used > rounding:
            hard.append(replace(stream, curve=stream.between(0, used), soft=False))
            yield hard[-1]
