"""A project: what is built, what it costs and what it saves."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal, NamedTuple

from ..economics.equipment_cost import CostLaw
from ..model.quantities import Kelvin, Key, Kilowatts, PerYear, Spread, Unwritten, Written, Years
from ..model.stream import Stream
from .stretches import Stretch

ProjectKind = Literal["exchanger", "loop", "steam", "recompression", "heat_pump", "column_pressure"]


class Item(NamedTuple):
    """A piece of equipment, installed."""

    what: str
    size: float
    size_unit: str
    items: int
    """The shells, or machines, among which the size is shared."""
    cost: float
    cost_basis: str
    """The cost law, with its source and its range."""

    @classmethod
    def priced(cls, what: str, size: float, unit: str, *laws: CostLaw) -> "Item":
        """By the cheapest of the laws."""
        law = min(laws, key=lambda law: law.cost(size))
        return cls(what, size, unit, law.items(size), law.cost(size), law.name)


@dataclass(frozen=True, eq=False)
class Project:
    name: str
    kind: ProjectKind
    description: str
    """Whole sentences that say what to build, in the plant's own tags."""
    source: Unwritten[Stretch]
    sink: Unwritten[Stretch | None]
    """None where steam is raised."""
    hot: Annotated[Stream, Spread(hot_in_C="t_supply", hot_out_C="t_target")]
    cold: Annotated[Stream, Spread(cold_in_C="t_supply", cold_out_C="t_target")]
    """The two fluids as they pass the new equipment. In a boiler, the cold one is the water."""
    claims: Unwritten[tuple[Stretch, ...]]
    """What no other project can have as well."""
    fired_saved: Kilowatts
    refrigeration_saved: Kilowatts
    steam_raised: Kilowatts
    power: Kilowatts
    """Of its own compressor or pump."""
    saving: PerYear
    co2_saved: Annotated[float, Key("co2_saved_t_per_year")]
    net_value: PerYear
    """The saving, less the yearly payment for the investment."""
    margin: Kelvin
    """Kept beyond the least approach, because a curve is in doubt."""
    equipment: tuple[Item, ...]
    details: tuple[object, ...] | None
    """Its kind's own figures, as a named tuple."""
    why_not: str | None = None
    """What makes it a mere idea."""
    turn: Unwritten[int] = 0
    """Its place in the order in which the projects were given their heat."""

    @property
    def streams(self) -> Written[tuple[str, ...]]:
        return tuple(each.stream.name for each in (self.source, self.sink) if each)

    @property
    def duty(self) -> Kilowatts:
        """The heat delivered."""
        return self.cold.duty

    @property
    def cost(self) -> Written[float]:
        return sum(item.cost for item in self.equipment)

    @property
    def payback(self) -> Years:
        return self.cost / self.saving if self.saving > 0 else math.inf

    @property
    def area(self) -> float:
        """Of all its exchangers, in m²."""
        return sum(item.size for item in self.equipment if item.size_unit == "m²")

    def __repr__(self) -> str:
        return f"<{self.name}: {self.duty:.4g} kW, payback {self.payback:.1f} years>"
