"""An old heater, cooler or drum behind a new exchanger, where it must hold its outlet as it is today.

One that is set by its duty or by a change of temperature would save nothing, and upset the products.
"""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from capepinch.model.stream import Stream

from ...duty import Duty
from ...flowsheet.equipment import KELVIN
from ..document import number
from .elements import put
from .sheet import Sheet

KINDS = ("Heater", "Cooler", "Vessel")
HOLDING_MODES = ("OutletTemperature", "OutletVaporFraction")
HARMLESS_PROPERTIES = {"PROP_HT_0", "PROP_CL_0", "PROP_HT_2", "PROP_CL_2"}
"""DWSIM's names for the pressure drop and the outlet temperature of a heater and of a cooler."""
LAST_PART, FLAT = 0.02, 0.02
"""If this share of a duty moves the outlet by less than this many K, its temperature doesn't fix it."""


def obstacle(sheet: Sheet, duty: Duty, stream: Stream) -> str | None:
    if tied := next(_ties(sheet, duty.unit_id), None):
        return f"The duty of {duty.unit} is tied to {sheet.tag(tied)}, which would change with it."
    if sheet.kind(duty.unit_id) != "Vessel" or _holds(sheet, duty.unit_id):
        return None
    is_served = "EnergyStream" in map(sheet.kind, _feeds(sheet, duty.unit_id))
    keeps_pressure = sheet.objects[duty.unit_id].findtext("CalculationMode") != "HeatingCoolingIsothermic"
    if _is_wet_and_flat(duty, stream) or not (is_served and keeps_pressure):
        return f"{duty.unit} is set by its duty, and can't be held at a temperature instead."
    return None


def hold_outlet(sheet: Sheet, duty: Duty, stream: Stream) -> Iterator[str]:
    """Change the unit's mode if need be, and say so."""
    if _holds(sheet, duty.unit_id):
        return
    unit, outlet = sheet.changing(sheet.objects[duty.unit_id]), duty.outlet
    kind, held = sheet.kind(duty.unit_id), f"{outlet.temperature:.1f} °C"
    if kind == "Cooler" and unit.findtext("CalcMode") == "EnergyStream":
        put(unit, DeltaQ=-(number(unit, "DeltaQ") or 0.0))  # only that mode counts its duty as heat put in
    if kind == "Vessel":
        if not _obeys_overrides(unit):
            put(unit, CalculationMode="Legacy", OverrideP="false")
        put(unit, OverrideT="true", FlashTemperature=outlet.temperature + KELVIN)
    elif _is_wet_and_flat(duty, stream):
        put(unit, CalcMode="OutletVaporFraction", OutletVaporFraction=outlet.vapour_fraction)
        held = f"a vapour fraction of {outlet.vapour_fraction:.4g}"
    else:
        put(unit, CalcMode="OutletTemperature", OutletTemperature=outlet.temperature + KELVIN)
    yield f"{duty.unit} now holds its outlet at {held}, so that its duty can fall."


def _holds(sheet: Sheet, name: str) -> bool:
    unit = sheet.objects[name]
    overridden = unit.findtext("OverrideT", "").lower() == "true" and _obeys_overrides(unit)
    return overridden or unit.findtext("CalcMode") in HOLDING_MODES


def _obeys_overrides(drum: Element) -> bool:
    """Later versions of DWSIM give a drum other modes, in which its set temperature and pressure are idle."""
    return drum.findtext("CalculationMode", "Legacy") == "Legacy"


def _is_wet_and_flat(duty: Duty, stream: Stream) -> bool:
    glide = abs(stream.t_target - stream.temperature_at((1 - LAST_PART) * stream.duty))
    is_pure = max(duty.outlet.composition.values(), default=0.0) > 0.99
    return 0 < (duty.outlet.vapour_fraction or 0.0) < 1 and (is_pure or glide < FLAT)


def _feeds(sheet: Sheet, name: str) -> list[str]:
    return list(sheet.sources(name).values())


def _ties(sheet: Sheet, name: str) -> Iterator[str]:
    """Whatever sets or uses the unit's duty: the far ends of its energy streams, and logical blocks."""
    energy = [
        each for each in _feeds(sheet, name) + sheet.targets(name) if sheet.kind(each) == "EnergyStream"
    ]
    for stream in energy:
        yield from (end for end in _feeds(sheet, stream) + sheet.targets(stream) if end != name)
    for block, data in sheet.objects.items():
        for link in data:
            is_linked = "ObjectData" in link.tag and link.get("ID") in (name, *energy)
            if is_linked and not (link.get("Property") in HARMLESS_PROPERTIES and _holds(sheet, name)):
                yield block
