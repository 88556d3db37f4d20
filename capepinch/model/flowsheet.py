"""What a flowsheet tells beyond its streams: its machines, its cycles, its columns and its piping."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Service = Literal["evaporator", "cycle cooler", "steam", "hot water", "cooling water", "steam being raised"]
"""What a stream does, if it is no plain process stream. The first two belong to a refrigeration cycle."""


class Column(NamedTuple):
    """A distillation column, by the names of its two end streams."""

    condenser: str
    reboiler: str


class Vapour(NamedTuple):
    """What condenses in a column's condenser."""

    pressure: float
    """bar absolute."""
    latent_heat: float
    """kJ/mol, the mean of its compounds' by mole fraction."""
    critical_temperature: float
    """°C, the same mean."""


class Mixing(NamedTuple):
    """A mixer whose feeds differ in temperature. Each feed is its °C and its kW/K."""

    unit: str
    t_mixed: float
    feeds: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Flowsheet:
    """Streams are given by name. For a table, all of this is empty."""

    power: float = 0.0
    """kW that compressors and pumps take."""
    power_made: float = 0.0
    """kW that expanders give."""
    services: Mapping[str, Service] = field(default_factory=dict)
    steam_raised: Mapping[str, float] = field(default_factory=dict)
    """The boiling point in °C of each stream of water that is raised to steam."""
    lines: tuple[tuple[str, ...], ...] = ()
    """Heaters, or coolers, that one fluid passes in series, in that order."""
    trains: tuple[tuple[str, ...], ...] = ()
    """The same at one pressure, with the sides of exchangers too."""
    columns: tuple[Column, ...] = ()
    vapours: Mapping[str, Vapour] = field(default_factory=dict)
    """By condenser, where the source holds its compounds' constants."""
    mixers: tuple[Mixing, ...] = ()
