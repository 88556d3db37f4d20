"""The utilities that a plant should buy, as a result. Heat is in kW, temperatures in real °C."""

from dataclasses import dataclass
from typing import NamedTuple

from ...model import water
from ...model.stream import Kind, Stream
from ...model.utility import Utility


class FlowStep(NamedTuple):
    t_from: float
    t_to: float
    cp: float
    """kW/K; infinite where heat is needed at the supply temperature itself."""


@dataclass(frozen=True)
class Load:
    utility: Utility
    duty: float
    price: float
    t_outlet: float
    """At the least single flow."""
    steps: tuple[FlowStep, ...] = ()
    """For a gliding utility in use: flows that shrink on the way, so as to use its whole range."""

    @property
    def cost(self) -> float:
        return self.duty * self.price

    @property
    def cp(self) -> float | None:
        """The least single flow of a gliding utility in use, in kW/K."""
        return self.steps[0].cp if self.steps else None

    @property
    def steam_flow(self) -> float | None:
        """In kg/s, for steam given by its pressure, between saturated vapour and saturated liquid."""
        if (pressure := self.utility.pressure) is None:
            return None
        return self.duty / (water.saturated_enthalpy(pressure, 1) - water.saturated_enthalpy(pressure, 0))

    @property
    def stream(self) -> Stream:
        """The utility as a stream, at the least single flow. It must have a duty."""
        source = self.utility
        return Stream(
            source.name,
            source.t_inlet,
            self.t_outlet,
            self.duty,
            kind=source.kind,
            dt_contribution=source.dt_contribution,
            htc=source.htc,
        )


class Band(NamedTuple):
    """Heating or cooling that is needed evenly between two temperatures of a utility with half of ΔTmin."""

    t_from: float
    """The harder end: the hotter for heating, the colder for cooling."""
    t_to: float
    duty: float


@dataclass(frozen=True)
class Unmet:
    """Heating that no utility is hot enough for, or cooling that none is cold enough for."""

    kind: Kind
    """Of the utility that is lacking."""
    duty: float
    streams: tuple[str, ...]
    nearest: Utility | None
    """The hottest or coldest on offer, if there is any of this kind."""
    t_needed: float
    """The supply temperature at which it would do."""


@dataclass(frozen=True)
class UtilityPlan:
    loads: tuple[Load, ...]
    """In the order of the study, with the unused ones."""
    pinches: tuple[float, ...]
    """The utility pinches, in shifted °C, hottest first."""
    unmet: tuple[Unmet, ...]
    heating_bands: tuple[Band, ...]
    cooling_bands: tuple[Band, ...]

    @property
    def cost(self) -> float:
        """Per year, without what is unmet."""
        return sum(load.cost for load in self.loads)

    @property
    def streams(self) -> tuple[Stream, ...]:
        """The utilities in use. With the process streams, they need no further utility but what is unmet."""
        return tuple(load.stream for load in self.loads if load.duty)
