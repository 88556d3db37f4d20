"""A heat duty as any simulator describes it: two end states and the heat between them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from capepinch.model.flowsheet import Vapour
from capepinch.model.plant import Notice
from capepinch.model.stream import Curve, CurveSource, Kind, Role


@dataclass(frozen=True)
class State:
    """The process fluid at one end of a duty. What the source doesn't hold is None."""

    temperature: float
    """°C."""
    pressure: float | None = None
    """bar absolute."""
    vapour_fraction: float | None = None
    """Molar."""
    enthalpy: float | None = None
    """kJ/kg, from the property package's own zero."""
    mass_flow: float | None = None
    """kg/s."""
    composition: Mapping[str, float] = field(default_factory=dict)
    """Mole fraction by the source's name of each compound."""
    stream_id: str | None = None
    """The simulator's material stream that holds this state, or at least this composition."""
    package: str | None = None
    """The simulator's id of the property package."""
    molar_flow: float | None = None
    """kmol/s."""
    label: str | None = None
    """What the user calls that material stream."""
    heat_capacity: float | None = None
    """kJ/(kg K), without any latent heat."""


@dataclass(frozen=True)
class Duty:
    """Heat given or taken by one fluid in one unit."""

    name: str
    """Unique in the plant; it becomes the stream's name."""
    unit: str
    unit_id: str
    role: Role
    kind: Kind
    heat: float
    """kW, above zero."""
    inlet: State
    outlet: State
    inlet_known: bool = True
    """False at the ends of a shortcut column, where `inlet` only repeats the product."""


class Shape(NamedTuple):
    """A duty's curve, where it comes from, and what to doubt about it."""

    curve: Curve
    source: CurveSource
    notices: tuple[Notice, ...] = ()
    vapour: Vapour | None = None
    """For a condenser whose compounds are known."""


CurveMaker = Callable[[Duty], Shape]
"""The one thing in which offline and live extraction differ. It never raises: it falls back."""
