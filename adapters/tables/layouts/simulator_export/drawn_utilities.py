"""Cooling water and steam among an export's streams, told by the same rule as in a flowsheet."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ....duty import State
from ....flowsheet import equipment
from ....flowsheet.drawn_utilities import PURE, UTILITY_LABEL, utilities
from ....flowsheet.equipment import Equipment, Function, Transfer
from ....flowsheet.wiring import circuits
from .connections import UnitSide
from .material_streams import Material

WATER = {"water": 1.0}
MOLAR_MASS, SPECIFIC_HEAT = 18.015, 4.18  # kg/kmol, kJ/(kg K)
LATENT_HEAT = (1400.0, 3200.0)
"""kJ/kg. From boiling at 85 bar to raising superheated steam from cold water. Few other fluids get there."""


class DrawnUtility(NamedTuple):
    what: str
    """'cooling water', 'steam'."""
    is_shown: bool
    """Whether the export shows that it is water, which passes only through exchangers."""


def drawn_utilities(
    duties: Sequence[UnitSide], others: Sequence[tuple[UnitSide, Function]]
) -> dict[int, DrawnUtility]:
    """The utilities, by their index in `duties`. `others` are the ways through the units without a duty."""
    shown = [_transfer(side, sides, _is_water) for side, sides in _with_sides(duties)]
    plant = [*_equipment(duties, shown), *(_unit(p, function) for p, function in others)]
    found = circuits(plant)
    certain = utilities(plant, found)
    foreign = {m.name for p in (*duties, *(p for p, _ in others)) for m in p.materials if _is_foreign(m)}
    in_process = {t for c in found if foreign & {*c.inlets, *c.outlets} for t in c.transfers}

    guessed = [_transfer(side, sides, _may_be_water) for side, sides in _with_sides(duties)]
    likely: dict[Transfer, str] = {}
    for unit in _equipment(duties, guessed):
        likely |= utilities([unit], circuits([unit]))
    result = {}
    for index, (side, own, guess) in enumerate(zip(duties, shown, guessed, strict=True)):
        if own in certain and not side.doubt:
            result[index] = DrawnUtility(certain[own], is_shown=True)
        elif guess in likely and own not in in_process:
            result[index] = DrawnUtility(likely[guess], is_shown=False)
        elif (
            side.is_paired
            and own.role in ("heater", "cooler")
            and _is_named(side)
            and guess.inlet.composition
        ):
            result[index] = DrawnUtility(
                "a utility", is_shown=False
            )  # the study may have named its other side apart
    return result


def _with_sides(duties: Sequence[UnitSide]) -> Iterator[tuple[UnitSide, int]]:
    counts = Counter(side.unit for side in duties)
    return ((side, counts[side.unit]) for side in duties)


def _equipment(duties: Sequence[UnitSide], transfers: Sequence[Transfer]) -> list[Equipment]:
    units: dict[str, Equipment] = {}
    for side, transfer in zip(duties, transfers, strict=True):
        if side.doubt:
            is_pump = side.pressure_ratio > 1 and not transfer.inlet.vapour_fraction
            units[side.unit] = _unit(side, "conveys" if is_pump else "processes")
            continue
        unit = units.get(side.unit) or Equipment(side.unit, side.unit)
        own = equipment.Passage(
            (transfer.inlet, *(_state(m, transfer.inlet.composition) for m in side.inlets[1:])),
            (transfer.outlet, *(_state(m, transfer.outlet.composition) for m in side.outlets[1:])),
        )
        units[side.unit] = replace(
            unit, transfers=(*unit.transfers, transfer), passages=(*unit.passages, own), function="conveys"
        )
    return list(units.values())


def _unit(side: UnitSide, function: Function) -> Equipment:
    ends = (
        tuple(_state(m, WATER if _is_pure(m) else {}) for m in end) for end in (side.inlets, side.outlets)
    )
    return Equipment(side.unit, side.unit, passages=(equipment.Passage(*ends),), function=function)


def _transfer(side: UnitSide, sides: int, is_water: Callable[[UnitSide], bool]) -> Transfer:
    composition = WATER if is_water(side) else {}
    inlet, outlet = (_state(end[0], composition) for end in (side.inlets, side.outlets))
    heat = side.heat
    if inlet.vapour_fraction is None and _has_latent_heat(side):
        inlet, outlet = replace(inlet, vapour_fraction=heat < 0), replace(outlet, vapour_fraction=heat > 0)
    if sides > 1:
        return Transfer("exchanger_cold" if heat > 0 else "exchanger_hot", heat, inlet, outlet)
    return Transfer("heater" if heat > 0 else "cooler", heat, inlet, outlet)


def _state(material: Material, composition: Mapping[str, float]) -> State:
    return State(
        material.values.get("temperature", math.nan),
        vapour_fraction=material.values.get("vapour_fraction"),
        mass_flow=material.values.get("mass_flow", 1.0),  # only that it flows matters
        composition=composition,
        stream_id=material.name,
        label=material.name,
    )


def _is_pure(material: Material) -> bool:
    return (material.water or 0) >= PURE


def _is_foreign(material: Material) -> bool:
    return material.water is not None and material.water < PURE


def _is_water(side: UnitSide) -> bool:
    return all(map(_is_pure, side.materials))


def _is_named(side: UnitSide) -> bool:
    return any(UTILITY_LABEL.search(material.name) for material in side.materials)


def _may_be_water(side: UnitSide) -> bool:
    """Where the export lists no water, its names, its molar mass or its heat per kilogram may tell."""
    if any(material.water is not None for material in side.materials):
        return _is_water(side)
    inlet, outlet = side.inlets[0].values, side.outlets[0].values
    if inlet.get("mass_flow") and inlet.get("molar_flow"):
        return math.isclose(inlet["mass_flow"] / inlet["molar_flow"], MOLAR_MASS, rel_tol=0.005)
    rise = outlet["temperature"] - inlet["temperature"]
    is_sensible = math.isclose(_heat_per_kg(side), SPECIFIC_HEAT * rise, rel_tol=0.03)
    return _is_named(side) or is_sensible or _has_latent_heat(side)


def _has_latent_heat(side: UnitSide) -> bool:
    return LATENT_HEAT[0] < abs(_heat_per_kg(side)) < LATENT_HEAT[1]


def _heat_per_kg(side: UnitSide) -> float:
    """If it is water. Not a number, without a flow."""
    flows = (m.values.get("mass_flow", MOLAR_MASS * m.values.get("molar_flow", 0)) for m in side.inlets)
    return side.heat / (sum(flows) or math.nan)
