"""Tells cooling water, live steam and steam that is raised from process streams."""

import re
from collections.abc import Iterable, Sequence

from capepinch.model.flowsheet import Service

from ..duty import State
from .equipment import Equipment, Transfer
from .wiring import Circuit, energy_links

WATER = {"water", "water_bd", "agua", "h2o", "7732-18-5"}
"""DWSIM's own databank keeps its names in Portuguese."""
PURE = 0.999
COOLING_WATER = (40.0, 60.0)
"""°C. The warmest supply and return that pass for cooling water without being called so."""
UTILITY_LABEL = re.compile(
    r"utili[td]|cool(ing|ant)|chill|steam|(res|en)friami?ento|refroidissement|kühlwasser|heizdampf"
    r"|(?<![a-z])(c\.?w[sr]?|bfw|[lmh]ps)(?![a-z])",
    re.IGNORECASE,
)
LINKED = 0.9
"""The share of a heater's or cooler's heat that energy streams must carry to make it an exchanger's side."""


def utilities(plant: Sequence[Equipment], circuits: Iterable[Circuit]) -> dict[Transfer, Service]:
    """What each utility that is drawn as a process stream is.

    It is pure water that only exchanges heat with the process: neither fed to it nor drawn from it.
    """
    opposite = _opposite_sides(plant)
    services: dict[Transfer, Service] = {}
    for circuit in circuits:
        if not circuit.functions <= {"conveys", "processes"} or not all(map(is_water, circuit.states)):
            continue
        sides = [side for side in circuit.transfers if side in opposite]
        named = any(UTILITY_LABEL.search(state.label or "") for state in circuit.states)
        kinds = {_service(side, opposite[side], named=named) for side in sides}
        if "steam being raised" in kinds:  # with its economiser, its superheater and any drum
            kinds = {"steam being raised"}
        elif "processes" in circuit.functions:
            continue
        one_way = len({side.heat > 0 for side in sides}) == 1
        # A loop's own cooler or heater is the cooling tower or the boiler, and goes with it.
        if one_way and None not in kinds and (len(sides) == len(circuit.transfers) or circuit.is_loop):
            services |= {each: max(filter(None, kinds)) for each in circuit.transfers}
    # Where water meets water and both pass for utilities, neither serves a process.
    return {key: kind for key, kind in services.items() if opposite.get(key) not in services}


def is_water(state: State) -> bool:
    return sum(x for name, x in state.composition.items() if name.casefold() in WATER) >= PURE


def _opposite_sides(plant: Sequence[Equipment]) -> dict[Transfer, Transfer]:
    """What each side faces, in an exchanger or through energy streams."""
    exchangers = ([t for t in unit.transfers if t.role.startswith("exchanger")] for unit in plant)
    opposite = {side: other for sides in exchangers for side in sides for other in sides if other is not side}
    for link in energy_links(plant):
        hot, cold = [t for t in link if t.heat < 0], [t for t in link if t.heat > 0]
        for these, those in ((hot, cold), (cold, hot)):
            if those and sum(abs(t.heat) for t in those) >= LINKED * sum(abs(t.heat) for t in these):
                opposite |= {side: those[0] for side in these if side.role in ("heater", "cooler")}
    return opposite


def _service(side: Transfer, other: Transfer, *, named: bool) -> Service | None:
    before, after = side.inlet.vapour_fraction or 0.0, side.outlet.vapour_fraction or 0.0
    if side.heat < 0:
        return "steam" if before > 0.5 and (after < before or named) else "hot water" if named else None
    if after > before:
        return "steam being raised" if named or not is_water(other.inlet) else None
    supply, back = COOLING_WATER
    lukewarm = side.inlet.temperature <= supply and side.outlet.temperature <= back
    return "cooling water" if not before and (named or (lukewarm and not is_water(other.inlet))) else None
