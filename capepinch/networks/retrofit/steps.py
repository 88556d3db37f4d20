"""What a retrofit finds: a whole network for each number of new exchangers."""

from dataclasses import dataclass
from typing import Annotated, Literal, NamedTuple

from ...model.plant import Notice
from ...model.quantities import Celsius, Key, Kilowatts, PerYear, SquareMetres, Unwritten, Written, Years
from ..network import Audit, Datasheet, Layout
from .trains import Train

Change = Literal["new", "re-piped", "more area", "duty", "none"]


@dataclass(frozen=True)
class Revamp(Datasheet):
    """A unit in a step. Its `area` is what it then has, and its `cost` what is spent on it."""

    existing: str | None
    """Its name today; None if it is new."""
    change: Change
    added_area: SquareMetres
    duty_today: Kilowatts
    surplus_area: SquareMetres
    """What it has and doesn't need, so that some flow has to bypass it."""


@dataclass(frozen=True)
class Step(Layout):
    """Each step starts from today's network, and not from the step before."""

    new_units: int
    """Exchangers between two streams that are new or re-piped."""
    revamps: Annotated[tuple[Revamp, ...], Key("exchangers")]
    """One for each exchanger."""
    idle: tuple[str, ...]
    """Today's units that are no longer used."""
    saving: PerYear
    co2_saved: Annotated[float, Key("co2_saved_t_per_year")]
    changes: tuple[str, ...]
    """What to do, in sentences."""
    audit: Audit

    @property
    def new_utility_units(self) -> Written[int]:
        return sum(not (r.hot and r.cold) for r in self.revamps if r.change == "new")

    @property
    def cost(self) -> Written[float]:
        return sum((revamp.cost for revamp in self.revamps), 0.0)

    @property
    def payback(self) -> Years:
        return self.cost / self.saving if self.saving else 0.0


class Bottleneck(NamedTuple):
    """An exchanger that is at its least approach, and the temperatures at which it is."""

    name: str
    hot: Celsius
    cold: Celsius


class NetworkPinch(NamedTuple):
    """As far as today's matches could go with any amount of area (Asante and Zhu)."""

    hot_utility: Kilowatts
    cold_utility: Kilowatts
    exchangers: tuple[Bottleneck, ...]
    """Empty if no approach is what stops them."""


@dataclass(frozen=True)
class Retrofit:
    steps: tuple[Step, ...]
    """The first has no new exchanger. Each further one has more, and earns more."""
    most_new: Annotated[int, Key("most_new_units")]
    network_pinch: NetworkPinch | None
    """None without an exchanger that could change."""
    trains: Annotated[tuple[Train, ...], Key("joined_streams")]
    currency: str
    timed_out: Annotated[bool, Key("time_limit_reached")]
    notices: Unwritten[tuple[Notice, ...]]
