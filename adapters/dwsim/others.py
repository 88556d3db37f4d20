"""Units that yield no stream. They take part in the energy balance, and heat that they hide is named."""

import math
from dataclasses import replace

from capepinch.model.plant import Notice
from capepinch.model.units import power

from ..flowsheet.equipment import Equipment
from . import balance
from .document import Document, Unit

WORK = {"Pump": 1, "Compressor": 1, "Expander": -1}
"""The sign that turns each machine's `DeltaQ` into work on the fluid."""
LEVEL = 1.0
"""K. Where all of a unit's streams are this close, it hides no exchanger."""
VENTED, DISSOLUTION = 0.01, 2.0
"""The most that a vent takes, as a share of the feed, and the kJ/kg (about 1 K) that this may explain."""


def adiabatic(unit: Unit, document: Document) -> Equipment:
    """A mixer, splitter, valve or the like, or a machine, whose only energy is its work."""
    work = WORK.get(unit.kind, 0) * (unit.number("DeltaQ") or 0.0)
    residual = balance.residual(work, balance.gain(unit.passage))
    return Equipment(unit.id, unit.tag, residual=residual, throughput=abs(work), work=work)


def pipe(unit: Unit, document: Document) -> Equipment:
    heat = balance.gain(unit.passage)
    if not balance.exceeds(heat, balance.NOTICEABLE, unit.passage):
        return adiabatic(unit, document)
    message = (
        f"Its fluid {'gains' if heat > 0 else 'loses'} {power(abs(heat))} to the surroundings or by height, "
        "which is not a stream. If it stands for an exchanger, draw that as a heater or cooler."
    )
    return _accounted(unit, heat, Notice("ambient-heat", message))


def component_separator(unit: Unit, document: Document) -> Equipment:
    heat = balance.gain(unit.passage)
    if not balance.exceeds(heat, balance.NOTICEABLE, unit.passage):
        return adiabatic(unit, document)
    if unit.outlets and _only_vents(unit, heat):
        return _accounted(unit, heat)
    message = (
        f"This ideal separator closes its balance with {balance.spoken(heat)}, which is not used. "
        "The duties of the real separation are missing; model it as a column to include them."
    )
    return _accounted(unit, heat, Notice("ideal-separator", message, doubt="missing"))


def _only_vents(unit: Unit, heat: float) -> bool:
    """Whether it lets a trace of gas out of a liquid. A drum does that, without any heating or cooling."""
    *drawn, main = sorted(unit.outlets, key=lambda state: state.mass_flow or 0.0)
    return (
        0 < balance.flow(drawn) < VENTED * balance.flow(unit.inlets)
        and all(state.vapour_fraction == 1 for state in drawn)
        and main.vapour_fraction == 0
        and not balance.exceeds(heat, DISSOLUTION, unit.passage)
    )


def electrolyser(unit: Unit, document: Document) -> Equipment:
    """DWSIM puts its waste heat into its products, where a cooler downstream takes it up."""
    return Equipment(unit.id, unit.tag)


def opaque(unit: Unit, document: Document) -> Equipment:
    """A script, a spreadsheet or a foreign unit. Its balance mixes heat, work, reaction and error."""
    plain = Equipment(unit.id, unit.tag)
    entering = [state.temperature for state in unit.inlets if state.mass_flow]
    if not entering:
        return plain
    is_physical = balance.conserves_mass(unit.passage) and not balance.reactants(unit.passage)
    heat = balance.gain(unit.passage) if is_physical else math.nan
    if math.isnan(heat):
        change = ""
    elif balance.exceeds(heat, balance.NOTICEABLE, unit.passage):
        change = f" (its streams show {balance.spoken(heat)})"
        plain = replace(plain, throughput=abs(heat))
    elif max(entering) - min(entering) > LEVEL and len(unit.outlets) > 1:
        change = " (it may be an exchanger)"
    else:
        return plain
    message = (
        f"This kind of unit stores no duty, so any heat in it is missing{change}. "
        "Draw its heating or cooling as heaters and coolers."
    )
    return replace(plain, notices=(Notice("opaque-unit", message, doubt="missing"),))


def _accounted(unit: Unit, heat: float, *notices: Notice) -> Equipment:
    recorded = -(unit.number("EnergyImb") or 0.0) or unit.number("DeltaQ") or 0.0
    residual = balance.residual(recorded, heat)
    return Equipment(unit.id, unit.tag, notices=notices, residual=residual, throughput=abs(recorded))
