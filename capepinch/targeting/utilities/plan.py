"""The utilities that a plant should buy, as a result. Heat is in kW, temperatures in real °C."""

from dataclasses import dataclass
from typing import Annotated, NamedTuple

from ...model import water
from ...model.plant import Notice
from ...model.quantities import (
    Celsius,
    Kelvin,
    Key,
    Kilowatts,
    PerKilowattYear,
    PerYear,
    ShiftedCelsius,
    Spread,
    Unwritten,
    Written,
)
from ...model.stream import Kind, Stream
from ...model.utility import Utility


class FlowStep(NamedTuple):
    name: str
    """Of the utility."""
    t_from: Celsius
    t_to: Celsius
    cp: Annotated[float, Key("cp_kW_K")]
    """kW/K; infinite where heat is needed at the supply temperature itself."""


@dataclass(frozen=True)
class Load:
    utility: Annotated[
        Utility,
        Spread(name="name", kind="kind", t_supply_C="t_inlet", t_target_C="t_limit", pressure_bar="pressure"),
    ]
    duty: Kilowatts
    price: PerKilowattYear
    dt_contribution: Kelvin
    t_outlet: Celsius
    """At the least single flow."""
    steps: Unwritten[tuple[FlowStep, ...]] = ()
    """For a gliding utility in use: flows that shrink on the way, so as to use its whole range."""

    @property
    def cost(self) -> PerYear:
        return self.duty * self.price

    @property
    def cp(self) -> Annotated[float | None, Key("least_cp_kW_K")]:
        """The least single flow of a gliding utility in use, in kW/K."""
        return self.steps[0].cp if self.steps else None

    @property
    def steam_flow(self) -> Annotated[float | None, Key("flow_kg_s")]:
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

    t_from: Celsius
    """The harder end: the hotter for heating, the colder for cooling."""
    t_to: Celsius
    duty: Kilowatts


@dataclass(frozen=True)
class Unmet:
    """Heating that no utility is hot enough for, or cooling that none is cold enough for."""

    kind: Kind
    """Of the utility that is lacking."""
    duty: Kilowatts
    streams: tuple[str, ...]
    nearest: Annotated[Utility | None, Spread(nearest_utility="name")]
    """The hottest or coldest on offer, if there is any of this kind."""
    t_needed: Celsius
    """The supply temperature at which it would do."""


@dataclass(frozen=True)
class UtilityPlan:
    loads: tuple[Load, ...]
    """In the order of the study, with the unused ones."""
    pinches: tuple[ShiftedCelsius, ...]
    """The utility pinches, in shifted °C, hottest first."""
    unmet: tuple[Unmet, ...]
    heating_bands: tuple[Band, ...]
    cooling_bands: tuple[Band, ...]
    currency: str
    notices: Unwritten[tuple[Notice, ...]]

    @property
    def cost(self) -> PerYear:
        """Per year, without what is unmet."""
        return sum(load.cost for load in self.loads)

    @property
    def unmet_duty(self) -> Annotated[float, Key("unmet_kW")]:
        return sum((unmet.duty for unmet in self.unmet), 0.0)

    @property
    def stepped_flows(self) -> Written[list[FlowStep]]:
        return [step for load in self.loads for step in load.steps]

    @property
    def streams(self) -> tuple[Stream, ...]:
        """The utilities in use. With the process streams, they need no further utility but what is unmet."""
        return tuple(load.stream for load in self.loads if load.duty)
