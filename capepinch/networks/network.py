"""A designed network: its units, what they cost, and what its audit found."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Literal, NamedTuple

from ..economics.levels import Level
from ..model.plant import Exchanger, Notice, Side
from ..model.quantities import (
    Celsius,
    Kelvin,
    Key,
    Kilowatts,
    MassFlow,
    Spread,
    SquareMetres,
    Unwritten,
    Written,
)
from ..model.stream import Stream
from .sizing import Estimate, Rating

Place = tuple[float | None, float | None, float | None, float | None, float | None]


@dataclass(frozen=True)
class Unit(Exchanger):
    """An exchanger of a design."""

    service: Stream | None = None
    """The utility that passes through a heater or a cooler, on a branch of its own."""
    level: Level | None = None
    """What that utility is on the ladder."""
    assumed: bool = False
    """Whether the utility's temperature is only taken to be what the job needs."""

    def flows(self, streams: Mapping[str, Stream]) -> tuple[Stream, Stream]:
        """What passes through its hot and its cold side, be it process or utility."""
        hot, cold = (
            side.part_of(streams[side.stream]) if side else self.service for side in (self.hot, self.cold)
        )
        assert hot and cold
        return hot, cold


class Mixer(NamedTuple):
    """Branches of one split that join at unequal temperatures. Branches that end alike need no mixer."""

    branches: tuple[Side, ...]
    """The last unit on each."""
    inlet: float
    """The kW along the stream's curve at which it is split."""

    @property
    def stream(self) -> str:
        return self.branches[0].stream

    @property
    def outlet(self) -> float:
        """The kW along the stream's curve at which the mixed flow goes on."""
        return sum(side.share * side.end for side in self.branches) / sum(s.share for s in self.branches)


class Mixing(NamedTuple):
    """A mixer, as a result tells it."""

    stream: str
    split_at: Kilowatts
    mixed_at: Kilowatts
    mixed: Celsius
    share: float


@dataclass(frozen=True)
class Layout:
    """Which units there are, and where they sit."""

    streams: Unwritten[tuple[Stream, ...]]
    """The included streams, and those of the steam generator."""
    exchangers: Unwritten[tuple[Unit, ...]]
    mixers: Unwritten[tuple[Mixer, ...]]

    @property
    def hot_utility(self) -> Kilowatts:
        return sum((unit.duty for unit in self.exchangers if not unit.hot), 0.0)

    @property
    def cold_utility(self) -> Kilowatts:
        return sum((unit.duty for unit in self.exchangers if not unit.cold), 0.0)

    @property
    def mixings(self) -> Annotated[list[Mixing], Key("mixers")]:
        streams = {stream.name: stream for stream in self.streams}
        return [
            Mixing(
                m.stream,
                m.inlet,
                m.outlet,
                streams[m.stream].temperature_at(m.outlet),
                sum(s.share for s in m.branches),
            )
            for m in self.mixers
        ]

    @property
    def matched_pairs(self) -> Written[int]:
        """Pairs that share at least one unit, with each utility counted as a stream."""
        return len({(u.hot and u.hot.stream, u.cold and u.cold.stream, u.utility) for u in self.exchangers})

    @property
    def split_streams(self) -> list[str]:
        sides = (side for unit in self.exchangers for side in (unit.hot, unit.cold) if side)
        return sorted({side.stream for side in sides if side.share < 1})


@dataclass(frozen=True)
class Datasheet:
    """A unit with its temperatures and its size. A heater has no hot side, and a cooler no cold side."""

    name: str
    hot: str | None
    cold: str | None
    utility: str | None
    duty: Kilowatts
    hot_in: Celsius | None
    hot_out: Celsius | None
    hot_share: float | None
    hot_start: Kilowatts | None
    hot_end: Kilowatts | None
    cold_in: Celsius | None
    cold_out: Celsius | None
    cold_share: float | None
    cold_start: Kilowatts | None
    cold_end: Kilowatts | None
    utility_in: Celsius | None
    utility_out: Celsius | None
    least_approach: Kelvin | None
    area: SquareMetres
    cost: float

    @staticmethod
    def of(unit: Unit, rating: Rating) -> "Datasheet":
        def place(side: Side | None, ends: tuple[float, float]) -> Place:
            return (*ends, side.share, side.start, side.end) if side else (None, None, None, None, None)

        named = None if unit.assumed else unit.service
        return Datasheet(
            unit.name,
            unit.hot.stream if unit.hot else None,
            unit.cold.stream if unit.cold else None,
            unit.utility,
            unit.duty,
            *place(unit.hot, rating.hot),
            *place(unit.cold, rating.cold),
            named.t_supply if named else None,
            named.t_target if named else None,
            rating.least_approach if named or not unit.service else None,
            rating.area,
            rating.cost,
        )


class Audit(NamedTuple):
    faults: Unwritten[tuple[str, ...]]
    across_pinch: Kilowatts
    """Passed across the pinch, heated below it or cooled above it."""

    @property
    def passed(self) -> Written[bool]:
        return not self.faults


class Offer(NamedTuple):
    """A design with fewer units, for more heating and as much more cooling."""

    dropped: Annotated[int, Key("drop")]
    penalty: Kilowatts
    estimate: Annotated[Estimate, Spread()]


class Generator(NamedTuple):
    level: Annotated[str, Key("name")]
    flow: MassFlow
    stages: Unwritten[dict[str, Stream]]
    """The water in preheat, boiling and superheat, where there is any."""

    @property
    def stream_names(self) -> Annotated[dict[str, str | None], Spread()]:
        names = {stage: stream.name for stage, stream in self.stages.items()}
        return {f"{stage}_stream": names.get(stage) for stage in ("preheat", "boiling", "superheat")}


@dataclass(frozen=True)
class Network(Layout):
    objective: Literal["fewest_units", "least_cost"]
    ratings: Unwritten[tuple[Rating, ...]]
    """One for each exchanger."""
    estimate: Annotated[Estimate, Spread()]
    target: Annotated[Estimate | None, Spread(unit_target="units", area_target_m2="area")]
    """None for the least cost, which follows no one ΔTmin."""
    currency: str
    audit: Audit
    timed_out: Annotated[bool, Key("time_limit_reached")]
    notices: Unwritten[tuple[Notice, ...]]
    generator: Annotated[Generator | None, Key("steam_generator")] = None
    offers: tuple[Offer, ...] = ()
    taken: Unwritten[Offer | None] = None
    """The offer that this network is, if any."""

    @property
    def penalty(self) -> Kilowatts:
        return self.taken.penalty if self.taken else 0.0

    @property
    def datasheets(self) -> Annotated[list[Datasheet], Key("exchangers")]:
        return [Datasheet.of(*each) for each in zip(self.exchangers, self.ratings, strict=True)]
