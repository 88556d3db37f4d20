"""The ladder of utilities: the one notion of what heat is worth at each temperature."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..model.flowsheet import Flowsheet
from ..model.plant import Exchanger, Plant, Side
from ..model.settings.study import Study
from ..model.steam import Steam
from ..model.stream import HOTTEST, Kind, Stream
from ..model.utility import Utility
from ..targeting.needs import needed_beyond
from ..targeting.process import Process
from ..targeting.steam.raising import stages
from .levels import CHILLED, Level, default_levels, named_level

SIGN = {"hot": 1, "cold": -1}
KINDS: tuple[Kind, ...] = ("hot", "cold")
SLACK = 1e-6
"""K by which a level may miss a temperature, and still reach it."""


class Load(NamedTuple):
    level: Level
    duty: float
    """kW."""


def yearly_cost(loads: Iterable[Load]) -> float:
    return sum((duty * level.price for level, duty in loads), 0.0)


@dataclass(frozen=True, eq=False)
class Ladder:
    """The levels that serve a plant. A study's own utilities replace the defaults of their kind."""

    study: Study
    flowsheet: Flowsheet

    @classmethod
    def of(cls, plant: Plant, study: Study) -> "Ladder":
        return cls(study, plant.flowsheet)

    @cached_property
    def levels(self) -> dict[Kind, list[Level]]:
        """Of each kind, in the order in which they are bought: the cheapest, and of those the mildest."""
        return {
            kind: sorted(self._offered(kind), key=lambda x: (x.backstop, x.price, self.reach(x)))
            for kind in KINDS
        }

    @cached_property
    def steam_levels(self) -> tuple[Steam, ...]:
        """The study's, and then those that the plant raises today."""
        todays = sorted({*self.flowsheet.steam_raised.values()})
        return *self.study.steam, *(Steam(t_sat=t, t_feed=min(t, Steam.t_feed)) for t in todays)

    def reach(self, level: Level) -> float:
        """The shifted temperature up to which it heats; for cooling, minus that down to which it cools."""
        return SIGN[level.kind] * level.utility.t_inlet - level.utility.contribution(self.study.dt_min)

    def level_for(self, stream: Stream) -> Level:
        """The cheapest level that takes a stream all the way to its target; if none does, the furthest."""
        kind: Kind = "hot" if stream.kind == "cold" else "cold"
        needed = SIGN[kind] * stream.t_target + stream.contribution(self.study.dt_min) - SLACK
        levels = self.levels[kind]
        return next((x for x in levels if self.reach(x) >= needed), None) or max(levels, key=self.reach)

    def serve(self, stream: Stream, drawn: Stream | None = None, named: str | None = None) -> list[Load]:
        """What a heater or a cooler buys, from its inlet on, as a plant would run it.

        The surroundings, or cooling water, go as far as they reach, and one level does the rest. `drawn`
        is the utility that a flowsheet shows on its other side, and `named` the one that a table names.
        """
        kind: Kind = "hot" if stream.kind == "cold" else "cold"
        services, levels = self.flowsheet.services, self.levels[kind]
        service = services.get(drawn.name) if drawn and services.get(stream.name) != "evaporator" else None
        if drawn and service == "steam being raised":
            return [Load(self.raising(self.flowsheet.steam_raised[drawn.name]), stream.duty)]
        if service in ("steam", "hot water"):
            needed = self.level_for(stream)
            fired = (
                needed
                if needed.nature == "fired"
                else next((x for x in levels if x.nature == "fired"), needed)
            )
            return [Load(fired, stream.duty)]
        if own := next((level for level in levels if level.name == named), None):
            return [Load(own, stream.duty)]
        first, rest = levels[0], self.level_for(stream)
        if first.nature not in ("surroundings", "cooling water"):
            return [Load(rest, stream.duty)]
        end = SIGN[kind] * (self.reach(first) - stream.contribution(self.study.dt_min) + SLACK)
        mild = max(stream.heat_until(round(end, 5)), self.waived(stream, service))
        return [load for load in (Load(first, mild), Load(rest, stream.duty - mild)) if load.duty > 0]

    def serve_unit(self, unit: Exchanger, streams: Mapping[str, Stream]) -> list[Load]:
        """What a unit of a network buys: nothing, unless it is a heater or a cooler."""
        side = unit.hot or unit.cold
        if side is None or (unit.hot and unit.cold):
            return []
        return self.serve(side.part_of(streams[side.stream]), streams.get(unit.utility or ""), unit.utility)

    def serve_units(self, units: Iterable[Exchanger], streams: Iterable[Stream]) -> list[Load]:
        by_name = {stream.name: stream for stream in streams}
        return [load for unit in units for load in self.serve_unit(unit, by_name)]

    def relief(self, side: Side, unit: Exchanger, streams: Mapping[str, Stream]) -> list[Load]:
        """What a heater or a cooler no longer buys, once something else serves a stretch of its stream."""
        own = unit.hot or unit.cold
        if own is None or own.stream != side.stream:
            return []
        start, end = ((heat - own.start) * own.share for heat in (side.start, side.end))
        return stretch(self.serve_unit(unit, streams), start, end)

    def least_cost_mix(self, process: Process, water: Stream | None = None) -> list[Load]:
        """The loads at the target. Each level takes all that it reaches of what the cheaper ones leave.

        `water` is raised to steam by waste heat. It spares cooling, unless that heat would have been vented.
        """
        totals = process.targets.hot_utility, process.targets.cold_utility
        dt_min, bans, loads = self.study.dt_min, process.bans, []
        for kind, left in zip(KINDS, totals, strict=True):
            levels, noise, streams = self.levels[kind], 1e-9 * left, process.included
            if water and kind == "cold":
                streams, noise = [*streams, water], 1e-7 * max(left, water.duty)
                left = float(needed_beyond(streams, dt_min, bans, kind, [-2 * HOTTEST])[0])
            needy = list(self._without_waived(streams, kind)) if self.flowsheet.services else streams
            beyond = needed_beyond(needy, dt_min, bans, kind, list(map(self.reach, levels)))
            furthest = max(levels, key=self.reach)
            for level, rest in zip(levels, beyond.tolist(), strict=True):
                if (duty := left - (0.0 if level is furthest or rest <= noise else rest)) > noise:
                    loads.append(Load(level, duty))
                    left -= duty
        return loads

    def raising(self, steam: Steam | float) -> Level:
        """Steam that is raised, as a cooling that earns: by its level, or by its boiling point in °C.

        Unless the level has a value of its own, it is worth the dearest fired level that it can replace.
        """
        level = steam if isinstance(steam, Steam) else Steam(t_sat=steam, t_feed=min(steam, Steam.t_feed))
        if level.value is None:
            fired = (x for x in self.levels["hot"] if x.nature == "fired" and not x.backstop)
            worth = max((x.price for x in fired if x.utility.t_inlet <= level.boiling_point + 1), default=0.0)
        else:
            worth = level.value * 3.6 * self.study.costs.hours / sum(stages(level))
        return Level(
            Utility(f"raised steam {level.label}", "cold", level.boiling_point), "steam raised", 0.0 - worth
        )

    def _offered(self, kind: Kind) -> list[Level]:
        costs = self.study.costs
        named = [named_level(utility, costs) for utility in self.study.utilities if utility.kind == kind]
        if not named:
            return default_levels(kind, costs)
        furthest, taken = max(map(self.reach, named)), {level.name for level in named}
        beyond = (x for x in default_levels(kind, costs) if self.reach(x) > furthest and x.name not in taken)
        return [*named, *(level._replace(backstop=True) for level in beyond)]

    def waived(self, stream: Stream, served_by: str | None = None) -> float:
        """The kW, from its inlet on, that the mildest level takes whatever the approach.

        A cycle's evaporator is never fired. Its condenser is never refrigerated, and nor is a cooler
        that is drawn on cooling water, unless it runs colder than any water could make it.
        """
        service = self.flowsheet.services.get(stream.name)
        if service == "evaporator":
            return stream.duty
        return (
            stream.heat_until(CHILLED) if service == "cycle cooler" or served_by == "cooling water" else 0.0
        )

    def _without_waived(self, streams: Sequence[Stream], kind: Kind) -> Iterator[Stream]:
        """For the levels of one kind. An evaporator needs no fuel, but still spares refrigeration."""
        for stream in streams:
            if (waived := 0.0 if stream.kind == kind else self.waived(stream)) < stream.duty:
                yield stream.part(waived, stream.duty) if waived else stream


def stretch(loads: Sequence[Load], start: float, end: float) -> list[Load]:
    """Of loads that follow each other along a stream, the part from `start` to `end` kW."""
    edges = pairwise(accumulate((duty for _, duty in loads), initial=0.0))
    parts = (Load(load.level, min(b, end) - max(a, start)) for load, (a, b) in zip(loads, edges, strict=True))
    return [part for part in parts if part.duty > 0]


def totals(loads: Iterable[Load]) -> dict[Level, float]:
    summed: dict[Level, float] = defaultdict(float)
    for level, duty in loads:
        summed[level] += duty
    return summed
