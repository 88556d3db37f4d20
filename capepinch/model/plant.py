"""What an adapter reads from a source: streams, existing exchangers, and what to doubt."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from .flowsheet import Flowsheet
from .quantities import Kilowatts
from .stream import Curve, Stream
from .utility import Utility

STANDARD_INPUT = Path("-")


@dataclass(frozen=True)
class Live:
    """A request to ask the running simulator. It can run a flowsheet's scripts, so no file can make it."""

    solve: bool = False
    home: Path | None = None
    """The simulator's install folder, if the user named one."""


@dataclass(frozen=True)
class Notice:
    """Something that the user should know. The docs list every code with its cure."""

    code: str
    message: str
    """Whole sentences that don't repeat the unit's tag, which is shown in front."""
    unit: str | None = None
    streams: tuple[str, ...] = ()
    """Names of the streams that it concerns."""
    doubt: Literal["duty", "curve", "missing"] | None = None
    """What may be wrong: those streams' duty or end temperatures, only the shape of their curves,
    or heat that could not be read at all. None for a plain remark."""


@dataclass(frozen=True)
class Side:
    """Where an exchanger sits on a stream: from `start` to `end` kW along the stream's curve.

    On a branch of a split stream, `share` is the part of the flow that passes through.
    """

    stream: str
    start: float
    end: float
    share: float = 1.0

    @property
    def duty(self) -> float:
        return self.share * (self.end - self.start)

    def curve(self, stream: Stream) -> Curve:
        """Temperature against heat through the exchanger, from inlet to outlet."""
        return tuple((t, q * self.share) for t, q in stream.between(self.start, self.end))

    def part_of(self, stream: Stream) -> Stream:
        """What passes through the exchanger, as a stream of its own."""
        return replace(stream, curve=self.curve(stream))


@dataclass(frozen=True)
class Exchanger:
    """A unit of an existing or a designed network. A heater has no hot side, a cooler no cold side."""

    name: str
    hot: Side | None
    cold: Side | None
    cocurrent: bool = False
    utility: str | None = None
    """The name of what serves a heater or a cooler, where that is known."""
    area: float | None = None
    """m², where the source states it."""

    @property
    def duty(self) -> float:
        """In kW. A flowsheet's two sides may differ, by heat loss or a stale result; the less counts."""
        return min(side.duty for side in (self.hot, self.cold) if side)


@dataclass(frozen=True)
class ColdBox:
    """Heaters and coolers that are taken for one exchanger, though not all of them are drawn as linked."""

    streams: frozenset[str]
    drawn: tuple[Exchanger, ...]
    """The matches that the links alone would give."""


@dataclass(frozen=True)
class Balance:
    """The energy balance of one unit: enthalpy in, plus heat and work, less enthalpy out."""

    unit: str
    unit_id: str
    residual: Kilowatts
    """Zero where the unit is consistent."""
    throughput: Kilowatts
    """The heat and work that the unit handles, to judge the residual by."""


@dataclass(frozen=True)
class PlantBalance:
    residual: Kilowatts
    units: tuple[Balance, ...]


@dataclass(frozen=True)
class Plant:
    """All that was read from one source."""

    streams: tuple[Stream, ...]
    """With unique names. A utility drawn as a process stream is here too, but not `included`."""
    exchangers: tuple[Exchanger, ...] | None = None
    """Today's matches between streams. Whatever they leave of a stream is bought as utility, so
    heaters and coolers need no entry. None where the source doesn't tell, as in a plain table."""
    notices: tuple[Notice, ...] = ()
    balances: tuple[Balance, ...] = ()
    origin: str | None = None
    """The kind of source, in a few words: 'DWSIM 8.8.2 flowsheet'."""
    name: str = "the flowsheet"
    """What results call a plant that is analysed as it is, without a file."""
    flowsheet: Flowsheet = field(default_factory=Flowsheet)
    cold_boxes: tuple[ColdBox, ...] = ()
    utilities: tuple[Utility, ...] = ()
    """Those that the source lists. They serve where the study gives none."""

    @property
    def balance(self) -> PlantBalance | None:
        return PlantBalance(sum(b.residual for b in self.balances), self.balances) if self.balances else None
