"""Heaters, coolers, exchangers and separators: the units whose heat their streams' enthalpy confirms."""

import math
from dataclasses import replace

from capepinch.model.plant import Notice
from capepinch.model.stream import Role
from capepinch.model.units import power

from ..flowsheet import transfers
from ..flowsheet.equipment import KELVIN, NO_DUTY, NO_VALUE, Equipment, Passage, Transfer
from . import balance
from .document import Document, Unit

UNCHANGED = 0.5
"""K, for a heater whose outlet only repeats its inlet."""

UNSET_AREA = 1.0
"""m². DWSIM gives it to every new exchanger, and makes U fit."""


def heater(unit: Unit, document: Document) -> Equipment:
    """A heater, a cooler or an air cooler, whichever way its heat really goes."""
    recorded = _heater_record(unit)
    heat, doubts = balance.settle(recorded, unit.passage, unit.package, document)
    plain = Equipment(
        unit.id,
        unit.tag,
        joins=(unit.id, *unit.energy_streams),  # its own id is for a specification block that copies its duty
        residual=balance.residual(heat if recorded is None else recorded, balance.gain(unit.passage)),
        throughput=abs(heat),
    )
    if not _is_duty(heat, recorded, unit.passage):
        return _idle(plain, heat, recorded, unit.passage)
    is_heater = heat > 0 if unit.kind == "CapeOpenUO" else unit.kind == "Heater"
    role: Role = "heater" if is_heater else "cooler"
    transfer = Transfer(role, heat, unit.inlets[0], unit.outlets[0], energy_stream=unit.id)
    if switch := _package_switch(unit, heat, document):
        return replace(plain, transfers=(replace(transfer, included=False, notices=(switch,)),))
    if (heat > 0) != (role == "heater"):
        message = (
            f"It counts by what it does, not by its name: this {role} {'heats' if heat > 0 else 'cools'} its "
            f"stream, by {power(abs(heat))}."
        )
        doubts = (*doubts, Notice("reversed-unit", message))
    return replace(plain, transfers=(transfer.noting(*doubts),))


def _heater_record(unit: Unit) -> float | None:
    duty, efficiency = unit.number("DeltaQ"), unit.number("Eficiencia")
    if duty is None or unit.kind not in ("Heater", "Cooler"):
        return None
    gives = unit.kind == "Cooler" and unit.text("CalcMode") != "EnergyStream"
    return (-duty if gives else duty) * (100 if efficiency is None else efficiency) / 100


def _package_switch(unit: Unit, heat: float, document: Document) -> Notice | None:
    """A unit across which nothing changes but the property package, and so the zero of enthalpy."""
    inlet, outlet = unit.inlets[0], unit.outlets[0]
    packages = [each for each in (inlet.package, unit.package, outlet.package) if each]
    change = abs(outlet.temperature - inlet.temperature)
    same_pressure = balance.agree(inlet.pressure or 0.0, outlet.pressure or 0.0, within=0.05)
    if len(set(packages)) < 2 or change > UNCHANGED or not same_pressure:
        return None
    # A pure fluid really boils at one temperature. A mixture only seems to, when its model changes.
    boiled = abs((outlet.vapour_fraction or 0.0) - (inlet.vapour_fraction or 0.0))
    if boiled > 0.05 and (change > 0.01 or max(inlet.composition.values(), default=1.0) > 0.99):
        return None
    models = document.models(packages)
    message = (
        f"It only switches the property package ({' to '.join(models)}), so its {power(abs(heat))} is an "
        f'artefact and is left out. If the duty is real, add --include "{unit.tag}".'
    )
    return Notice("package-switch", message)


def exchanger(unit: Unit, document: Document) -> Equipment:
    """Both sides of an exchanger. Its ports don't tell which is the hot one, nor does the sign of Q."""
    sides = [Passage((i,), (o,)) for i, o in zip(unit.inlets, unit.outlets, strict=True)]
    taken = [balance.heat_taken(side) for side in sides]
    duty, loss = abs(unit.number("Q") or 0.0), abs(unit.number("HeatLoss") or 0.0)
    hot = _hot_side(sides, taken, duty)
    found, notices = [], []
    for index, side in enumerate(sides):
        sign = -1 if index == hot else 1
        # Which side bears the heat loss depends on the calculation mode.
        records = (sign * duty, sign * duty - loss)
        recorded = min(records, key=lambda record: abs(record - taken[index])) if duty else None
        heat, doubts = balance.settle(recorded, side, unit.package, document)
        if recorded and heat * sign < 0:
            heat, doubts = recorded, (_same_way(recorded),)
        if _is_duty(heat, recorded, side) and heat * sign > 0:
            role: Role = "exchanger_hot" if index == hot else "exchanger_cold"
            found.append(Transfer(role, heat, side.inlets[0], side.outlets[0], notices=doubts))
    if len(found) == 1:
        message = "Only one side gives or takes heat, which then counts as bought. Check the other's flow."
        notices.append(Notice("one-sided", message, doubt="duty"))
    equipment = Equipment(
        unit.id,
        unit.tag,
        tuple(sorted(found, key=lambda side: side.heat)),
        tuple(notices),
        cocurrent=unit.text("FlowDir") == "CoCurrent",
        area=area if 0 < (area := unit.number("Area") or 0.0) != UNSET_AREA else None,
        residual=balance.residual(-loss, balance.gain(unit.passage)),
        throughput=duty,
    )
    return equipment if found else _idle(equipment, sum(taken), duty, unit.passage)


def _hot_side(sides: list[Passage], taken: list[float], duty: float) -> int:
    """A side whose balance confirms the duty decides; else the balances do, or last the temperatures."""
    confirmed = [index for index, heat in enumerate(taken) if heat and balance.agree(abs(heat), duty)]
    if len(confirmed) == 1:
        return confirmed[0] if taken[confirmed[0]] < 0 else 1 - confirmed[0]
    if taken[0] * taken[1] < 0:
        return int(taken[1] < 0)
    return int(sides[1].inlets[0].temperature > sides[0].inlets[0].temperature)


def _same_way(recorded: float) -> Notice:
    message = (
        f"By their enthalpy both sides {'give' if recorded > 0 else 'take'} heat; the recorded "
        f"{power(abs(recorded))} is used. Solve the flowsheet again and save it."
    )
    return Notice("stale-balance", message, doubt="duty")


def separator(unit: Unit, document: Document) -> Equipment:
    """A separator, which hides a heater or cooler if it is held at a temperature or is given heat."""
    recorded, gained = unit.number("DeltaQ") or 0.0, balance.gain(unit.passage)
    if not balance.exceeds(recorded, balance.ROUNDING, unit.passage):
        is_heated = _is_heated(unit, gained, document)
        if is_heated and math.isnan(gained):
            return Equipment(unit.id, unit.tag, notices=(NO_VALUE,))
        if not (is_heated and balance.exceeds(gained, balance.NOTICEABLE, unit.passage)):
            return Equipment(unit.id, unit.tag, residual=balance.residual(0.0, gained))
        recorded = gained
    heat, doubts = balance.settle(recorded, unit.passage, unit.package, document)
    plain = Equipment(unit.id, unit.tag, residual=balance.residual(recorded, gained), throughput=abs(heat))
    if not _is_duty(heat, recorded, unit.passage):
        return _idle(plain, heat, recorded, unit.passage)
    transfer = transfers.separator(heat, unit.passage, _held_at(unit))
    transfer = replace(transfer, energy_stream=next(iter(unit.energy_streams), None))
    return replace(plain, transfers=(transfer.noting(*doubts),))


def _is_heated(unit: Unit, gained: float, document: Document) -> bool:
    """Whether a separator that records no duty may have one: COCO's, or in version 10's heating modes."""
    if unit.kind == "CapeOpenUO":
        return True
    supplies = (abs(document.energy_flow(name) or 0.0) for name in unit.energy_streams)
    is_set = unit.text("CalculationMode").startswith("Heating") or unit.text("OverrideT") == "true"
    return is_set or any(balance.agree(supply, abs(gained)) for supply in supplies)


def _held_at(unit: Unit) -> float | None:
    """The temperature that was set. Products that are flashed again by another model scatter around it."""
    setting = (unit.number("FlashTemperature") or 0.0) - KELVIN
    products = [state.temperature for state in unit.outlets if state.mass_flow]
    is_held = unit.text("OverrideT") == "true" and products and min(products) < setting < max(products)
    return setting if is_held else None


def _is_duty(heat: float, recorded: float | None, passage: Passage) -> bool:
    return balance.exceeds(heat, balance.ROUNDING if recorded else balance.NOTICEABLE, passage)


def _idle(equipment: Equipment, heat: float, recorded: float | None, passage: Passage) -> Equipment:
    """A unit that yields no stream, and why."""
    if recorded and balance.exceeds(recorded, balance.NOTICEABLE, passage):
        fact = "its streams show no heat" if balance.flow(passage.inlets) else "nothing flows through it"
        message = (
            f"It records {power(abs(recorded))}, which is not used, as {fact}. Solve the flowsheet again."
        )
        return replace(equipment, notices=(Notice("stale-balance", message, doubt="missing"),))
    if math.isnan(heat):
        return replace(equipment, notices=(NO_VALUE,), residual=None, throughput=0.0)
    return replace(equipment, notices=(NO_DUTY,))
