"""Which of an export's material streams belong together, by the study's pairs or by its From and To."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from capepinch.model.errors import CapePinchError, listing, suggestion
from capepinch.model.plant import Notice
from capepinch.model.settings.table import Pair
from capepinch.model.units import power

from ....flowsheet.equipment import Function
from ...problems import quoted
from .material_streams import Export, Material

SAME_FLOW = 2e-3
NOTABLE = 0.02
"""The share of a duty from which rounding, or the gap between an exchanger's sides, is worth a word."""
EXPANSION = 0.7
"""A fluid that loses heat while its pressure falls below this share may have passed a turbine."""


class UnitSide(NamedTuple):
    """One fluid's way through one unit: a heater has one side, an exchanger two."""

    unit: str
    inlets: Sequence[Material]
    outlets: Sequence[Material]
    doubt: str | None = None
    """Why its change of enthalpy may not be heat."""
    is_paired: bool = False
    stated: float | None = None
    """The kW that it takes in, where the study gives its duty."""

    @property
    def materials(self) -> list[Material]:
        return [*self.inlets, *self.outlets]

    @property
    def heat(self) -> float:
        return self.stated or self.gain

    @property
    def pressure_ratio(self) -> float:
        """1 where the export gives no pressures."""
        before, after = (end[0].values.get("pressure") for end in (self.inlets, self.outlets))
        return after / before if before and after else 1.0

    @property
    def is_complete(self) -> bool:
        return bool(self.inlets and self.outlets) and self.keeps("mass_flow")

    @property
    def gain(self) -> float:
        return sum(m.heat or 0 for m in self.outlets) - sum(m.heat or 0 for m in self.inlets)

    @property
    def rounding(self) -> float:
        return sum(m.rounding + 1e-6 * abs(m.heat or 0) for m in self.materials)

    @property
    def has_enthalpies(self) -> bool:
        return all(material.heat is not None for material in self.materials)

    def keeps(self, field: str) -> bool:
        """Whether as much leaves as enters, as far as the export shows."""
        ends = [[m.values.get(field, math.nan) for m in end] for end in (self.inlets, self.outlets)]
        return not abs(sum(ends[0]) - sum(ends[1])) > SAME_FLOW * sum(ends[0])


class Connections:
    """Hands out each end of each stream once: first to the study's pairs, then to the export's own units."""

    def __init__(self, export: Export) -> None:
        self.export = export
        self.without_duty: list[tuple[UnitSide, Function]] = []
        self._used: set[tuple[str, str]] = set()
        self._pairs_at: defaultdict[str, list[UnitSide]] = defaultdict(list)
        self._units = self._unpaired_units()

    def idle(self) -> list[str]:
        """The streams that are in no pair."""
        paired = {name for _, name in self._used}
        return [name for name in self.export.materials if name not in paired]

    def paired(self, pair: Pair) -> UnitSide:
        materials = self.export.materials
        for end, names in (("inlet", pair.inlet), ("outlet", pair.outlet)):
            for name in names:
                if name not in materials:
                    raise CapePinchError(f"there is no stream {quoted(name)}.{suggestion(name, materials)}")
                if (end, name) in self._used:
                    raise CapePinchError(
                        f"{quoted(name)} is the {end} of an earlier pair, and would count twice."
                    )
                self._used.add((end, name))
        inlets, outlets = ([materials[name] for name in names] for names in (pair.inlet, pair.outlet))
        unit = pair.name or inlets[0].destination or f"{inlets[0].name} to {outlets[0].name}"
        side = UnitSide(unit, inlets, outlets, is_paired=True)
        if self.export.is_wired:
            self._check(side)
        if not side.keeps("mass_flow"):
            raise CapePinchError(
                "its inlet and its outlet differ in mass flow. List every stream that enters and leaves."
            )
        if pair.duty is None and not side.has_enthalpies:
            raise CapePinchError(
                "the table gives no enthalpy and flow for its streams. Export them, or give duty_kW."
            )
        if pair.duty is None and side.gain == 0:
            raise CapePinchError("its enthalpy doesn't change. Remove the pair, or export more digits.")
        self._pairs_at[inlets[0].destination].append(side)
        return side

    def found(self, notices: list[Notice]) -> Iterator[UnitSide]:
        """The sides with a duty, through each unit that no pair of the study has taken."""
        for whole in self._unpaired_units().values():
            is_one_vessel = len({material.values.get("temperature") for material in whole.outlets}) == 1
            if not (whole.is_complete and whole.has_enthalpies):
                message = (
                    "The table lacks some of its streams or their enthalpies, so any duty of it is missing."
                )
            elif sides := _two_sides(whole):
                yield from sides
                continue
            elif abs(whole.gain) <= whole.rounding and is_one_vessel:
                self.without_duty.append((whole, "conveys"))  # a valve, a mixer or a splitter
                continue
            elif len(whole.inlets) == 1 and is_one_vessel:
                yield self._beside_pair(whole._replace(doubt=_doubt(whole)))
                continue
            else:
                message = (
                    f"Its duties are missing: the table shows their sum ({power(whole.gain)} taken in), but "
                    "not at which temperatures. Pair its streams in the study. For a column, write the "
                    "streams with `capepinch streams` and add its condenser and reboiler."
                )
            self.without_duty.append((whole, "processes"))
            notices.append(Notice("unit-not-read", message, whole.unit, doubt="missing"))

    def _unpaired_units(self) -> dict[str, UnitSide]:
        ends: defaultdict[str, tuple[list[Material], list[Material]]] = defaultdict(lambda: ([], []))
        for material in self.export.materials.values():
            if material.values.get("mass_flow") != 0 and material.values.get("molar_flow") != 0:
                if ("inlet", material.name) not in self._used:
                    ends[material.destination][0].append(material)
                if ("outlet", material.name) not in self._used:
                    ends[material.source][1].append(material)
        return {unit: UnitSide(unit, *own) for unit, own in ends.items() if unit}

    def _beside_pair(self, rest: UnitSide) -> UnitSide:
        """Where the study has paired and named one side of an exchanger, the other takes that name too."""
        pairs = self._pairs_at[rest.unit]
        is_other_side = len(pairs) == 1 and pairs[0].gain * rest.gain < 0 and not rest.doubt
        return rest._replace(unit=pairs[0].unit) if is_other_side else rest

    def _check(self, side: UnitSide) -> None:
        """A pair may lead through one unit, or bridge streams that the export leaves out."""
        ends = [
            *((m.destination, m.source) for m in side.inlets),
            *((m.source, m.destination) for m in side.outlets),
        ]
        units = {unit for unit, _ in ends}
        if len(units) == 1 and "" not in units:
            return
        is_product_to_feed = all(other and not unit for unit, other in ends)
        if is_product_to_feed or any(self._units[unit].is_complete for unit in units & self._units.keys()):
            facts = [
                *(f"{quoted(m.name)} enters {_called(m.destination)}" for m in side.inlets),
                *(f"{quoted(m.name)} leaves {_called(m.source)}" for m in side.outlets),
            ]
            is_swapped = side.inlets[0].source == side.outlets[0].destination != ""
            cure = "Are inlet and outlet swapped?" if is_swapped else "Pair the streams of one unit."
            raise CapePinchError(f"by the table's From and To, {listing(facts)}. {cure}")


def _called(unit: str) -> str:
    return quoted(unit) if unit else "no unit"


def _two_sides(whole: UnitSide) -> list[UnitSide] | None:
    """The two sides of an exchanger, if flows and heat leave only one way to match inlets with outlets."""
    if not len(whole.inlets) == len(whole.outlets) == 2:
        return None
    ways = []
    for outlets in (whole.outlets, whole.outlets[::-1]):
        sides = [UnitSide(whole.unit, [a], [b]) for a, b in zip(whole.inlets, outlets, strict=True)]
        hot, cold = sorted(sides, key=lambda side: side.gain)
        balanced = hot.gain < 0 < cold.gain and abs(whole.gain) <= NOTABLE * cold.gain + whole.rounding
        if balanced and all(side.keeps("mass_flow") and side.keeps("molar_flow") for side in sides):
            ways.append([hot, cold])
    return ways[0] if len(ways) == 1 else None


def _doubt(side: UnitSide) -> str | None:
    """The export doesn't name a unit's type, so its pressures and flows must tell heat from work."""
    if side.pressure_ratio > 1.001:
        return "its pressure rises, as in a pump or a compressor"
    if side.pressure_ratio < EXPANSION and side.gain < 0:
        return "its pressure falls far, as in a turbine"
    return None if side.keeps("molar_flow") else "its molar flow changes, as in a reactor"
