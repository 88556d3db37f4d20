"""What an adapter is asked to draw into a copy of a flowsheet, and what its simulator makes of the copy."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from .plant import Plant
from .steam import Steam
from .stream import Curve, Stream


class Section(NamedTuple):
    """The part of a stream that passes one new exchanger: from `start` to `end` kW along its curve."""

    stream: Stream
    start: float
    end: float

    @property
    def duty(self) -> float:
        return self.end - self.start

    @property
    def curve(self) -> Curve:
        return self.stream.between(self.start, self.end)


class Feedwater(NamedTuple):
    level: Steam
    flow: float
    """kg/s."""


class NewExchanger(NamedTuple):
    """A counterflow exchanger just upstream of the units that serve its two streams today."""

    tag: str
    hot: Section
    cold: Section
    area: float
    """m²."""
    water: Feedwater | None = None
    """In a waste-heat boiler, what the cold stream is. It is new to the plant."""


class Drawing(NamedTuple):
    tags: tuple[str, ...]
    """What the exchangers came to be called, in their order."""
    stand_ins: frozenset[str]
    """The streams that could not be piped, and for which a loose stream of the same fluid was drawn."""
    remarks: tuple[str, ...]
    """A sentence for each other change."""


class Drift(NamedTuple):
    """How far a product of the plant has moved."""

    product: str
    size: float


class Rating(NamedTuple):
    """A new exchanger as the simulator solved it."""

    duty: float
    """kW, by the enthalpy of its streams."""
    curves: tuple[Curve, Curve] | None
    """Of its hot and its cold side; None where the simulator's flashes failed."""


class Trial(NamedTuple):
    """The copy as the simulator solved it, beside the untouched plant."""

    relief: Mapping[str, float]
    """For each piped stream, by how many kW the duty of its old unit has fallen."""
    exchangers: tuple[Rating, ...]
    steam: Mapping[str, float]
    """For each stream of feedwater, the kg/s that leave as vapour."""
    temperature_drift: Drift | None
    """The greatest, in K; None in a plant without products."""
    flow_drift: Drift | None
    """The greatest in the flows of a product's compounds, as a share of the product."""


class Editor(Protocol):
    """One flowsheet file, open for changes. An adapter that has one offers `edit(path, study, live)`.

    With `live`, the simulator has solved the untouched file, and `plant` holds those results.
    """

    plant: Plant

    def obstacle(self, exchanger: NewExchanger) -> str | None:
        """Why it can't be drawn, as a sentence."""

    def draw(self, exchangers: Sequence[NewExchanger]) -> Drawing:
        """Add them all. On each stream, their sections follow one another without a gap."""

    def solve(self) -> Trial | str:
        """Have the simulator solve what was drawn. Gives the reason if it can't."""

    def content(self, note: Sequence[str]) -> bytes:
        """The copy, with these paragraphs written on its drawing."""
