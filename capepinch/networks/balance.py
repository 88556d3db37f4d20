"""The streams that a design serves, with the levels of the ladder that close their balance at the target."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..economics.bill import kept_loads
from ..economics.ladder import KINDS, Ladder, Load, totals
from ..model.errors import CapePinchError
from ..model.flowsheet import Flowsheet
from ..model.stream import Kind, Stream
from ..targeting.cascade import TOLERANCE, Targets, targets
from ..targeting.forbidden.bans import restricted_targets
from ..targeting.forbidden.transport import Ban
from ..targeting.process import Process
from ..targeting.utilities.loads import least_cost
from .supplies import Supply, for_cycles, last_resort, supply_of

MOST_STREAMS = 500
MOST_POINTS = 1_000_000
"""Streams times the points of all curves."""


class Balanced(NamedTuple):
    streams: tuple[Stream, ...]
    """None is soft: of those, only the part that is used."""
    supplies: tuple[Supply, ...]
    """The last resort for heating, that for cooling, and then the levels in use."""
    mix: list[Load]
    """The ladder's own loads at the target."""

    @property
    def members(self) -> list[Stream]:
        """The streams and then the supplies, as every heater and cooler finds them: fresh from the header."""
        return [*self.streams, *(supply.branch(supply.stream.duty) for supply in self.supplies)]

    def loaded(self) -> list[Stream]:
        return [*self.streams, *(supply.stream for supply in self.supplies if supply.load)]

    def load(self, kind: Kind) -> float:
        return sum(supply.load for supply in self.supplies if supply.stream.kind == kind)


def balance(
    process: Process, ladder: Ladder, streams: Sequence[Stream], *, furnace: bool = False
) -> Balanced:
    """`streams` are the included ones, in the order in which they are wanted.

    With `furnace`, that may do the heating although steam could.
    """
    mix, names = ladder.least_cost_mix(process), {stream.name for stream in streams}
    resorts, used = [last_resort(kind, streams, ladder) for kind in KINDS], list[Supply]()
    for n, kind in enumerate(KINDS):
        supplies = [supply_of(level, names).carrying(duty) for level, duty in mix if level.kind == kind]
        for supply in _one_fired(_with_cycles(kind, supplies, process, ladder), streams, ladder, furnace):
            served = (stream for stream in streams if stream.kind != kind and not stream.soft)
            if supply.level == resorts[n].level and not all(
                supply.reaches(s, ladder.study.dt_min) for s in served
            ):
                resorts[n] = resorts[n].carrying(supply.load)
            else:
                used.append(supply)
    loaded = (*resorts, *sorted(_gliding(used, process), key=lambda supply: supply.stream.name))
    if process.kept:  # priced as in the bill: each on its one level
        mix = [*ladder.least_cost_mix(process.free), *kept_loads(process, ladder, None)]
    return Balanced(tuple(_vented(streams, loaded, ladder.study.dt_min, process.bans)), loaded, mix)


def _with_cycles(kind: Kind, supplies: list[Supply], process: Process, ladder: Ladder) -> list[Supply]:
    """What the mildest level carries only for a drawn cycle's sake goes to a supply of its own."""
    if not (
        cycles := for_cycles(kind, process.included, ladder, {stream.name for stream in process.streams})
    ):
        return supplies
    usual = totals(Ladder(ladder.study, Flowsheet()).least_cost_mix(process))[cycles.level]
    others = [supply for supply in supplies if supply.level != cycles.level]
    mild = [supply for supply in supplies if supply.level == cycles.level]
    if not mild or mild[0].load - usual <= TOLERANCE * mild[0].load:
        return supplies
    return [*others, cycles.carrying(mild[0].load - usual), *([mild[0].carrying(usual)] if usual else [])]


def _one_fired(
    supplies: list[Supply], streams: Sequence[Stream], ladder: Ladder, furnace: bool
) -> list[Supply]:
    """The default levels that burn fuel differ little in price, but each would add a pinch, and so units.

    So the first that reaches every stream stands for them all, and each heater then takes the cheapest that
    reaches. The last, a furnace, is brought in only if the target needs it or it is asked for.
    """
    own, names = ladder.study.utilities, {stream.name for stream in streams}
    levels = [x for x in ladder.levels["hot"] if x.nature == "fired" and x.utility not in own]
    if not (fired := [supply for supply in supplies if supply.level in levels and not supply.assumed]):
        return supplies
    offered = [supply_of(level, names) for level in levels]
    cold = [stream for stream in streams if stream.kind == "cold"]
    usable = offered if furnace else offered[:-1]
    enough = [s for s in usable if all(s.reaches(stream, ladder.study.dt_min) for stream in cold)]
    hottest = max([*fired, *(enough[:1] or usable[-1:])], key=lambda supply: ladder.reach(supply.level))
    one = hottest.carrying(sum(supply.load for supply in fired))._replace(cheaper=tuple(offered))
    return [*(supply for supply in supplies if supply not in fired), one]


def _gliding(supplies: Sequence[Supply], process: Process) -> Iterator[Supply]:
    """The study's own utilities glide as far as their least flow takes them."""
    study, glides = process.study, {}
    if any(supply.span and supply.level.utility in study.utilities for supply in supplies):
        plan = least_cost(process.streams, study.dt_min, study.utilities, study.costs, process.bans)
        glides = {load.utility: abs(load.t_outlet - load.utility.t_inlet) for load in plan.loads}
    for supply in supplies:
        glide = min(glides.get(supply.level.utility, 0.0), supply.span)
        yield supply._replace(stream=supply.branch(supply.load, glide))


def refuse_too_many(streams: Sequence[Stream]) -> None:
    points = sum(len(stream.curve) for stream in streams)
    if len(streams) > MOST_STREAMS or len(streams) * points > MOST_POINTS:
        raise CapePinchError(
            f"{len(streams):,} streams with {points:,} points are too many to design at once: the limits are "
            f"{MOST_STREAMS:,} streams, and {MOST_POINTS:,} for streams times points. "
            "Design one zone at a time."
        )


def in_own_order(streams: Sequence[Stream]) -> list[Stream]:
    """An order that follows from the streams alone, so that a design doesn't depend on the source's."""
    return sorted(streams, key=lambda s: (s.kind, s.curve, s.contribution(-1), s.soft, s.name))


def _targets(streams: Sequence[Stream], dt_min: float, bans: Sequence[Ban]) -> Targets:
    return restricted_targets(streams, dt_min, bans) if bans else targets(streams, dt_min)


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
