"""The ways along which fluids run through new exchangers, and why a stream may have none."""

from copy import deepcopy
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from capepinch.model import water as if97
from capepinch.model.changes import Feedwater, Section
from capepinch.model.stream import Stream

from ...curves.columns import fit_column
from ...curves.flash import FlashError
from ...curves.line import DOUBTFUL
from ...curves.models.mixture import Mixture
from ...duty import Duty
from ...flowsheet.equipment import KELVIN
from .. import stand_ins
from ..document import MIXTURE, VAPOUR, number
from ..fluids import StoredFluids
from . import elements, trim_units, water
from .sheet import STREAM, Port, Sheet

PASCALS_PER_BAR = 1e5
SPARE_FLOW = 1.02
"""A stand-in carries a little more than its duty needs, or a small error in latent heat would subcool it."""


class Undrawable(Exception):
    """Why a stream can't be led through a new exchanger, as a sentence."""


@dataclass(frozen=True)
class Line:
    """A fluid on its way through new exchangers, from a material stream to a unit or out of the plant."""

    head: str | None
    """The material stream that it starts from; None if a new feed must be drawn."""
    tail: Port | None
    state: Element
    """A stream in the state of the head."""
    anchor: str | None
    """The object beside which it belongs on the drawing; None for a loose stream."""
    start: float = 0.0
    """The kW that its stream has exchanged before the head."""
    mark: str = ""
    pressure_drop: float = 0.0
    """Pa for each kW. Only a stand-in has one: old units keep theirs."""

    def add_stream(self, sheet: Sheet, tag: str, near: tuple[float, float], feeds: Section | None) -> str:
        """A new stream on the line. One that `feeds` an exchanger holds a first guess of its state.

        Any other repeats the head, so that until it is solved, the copy reads as the plant that it was.
        """
        kept = ("PropertyPackage", "ForcePhase", "SpecType")
        values = {name: text for name in kept if (text := self.state.findtext(name)) is not None}
        name = sheet.add(STREAM, tag, near, self.mark, **values)
        stream = sheet.objects[name]
        stream.extend(map(deepcopy, self.state.iterfind("Phases")))
        if feeds:
            self._guess(stream, feeds)
        return name

    def _guess(self, stream: Element, section: Section) -> None:
        mixture, heat = elements.properties_of(stream, MIXTURE), section.start - self.start
        gain = heat if section.stream.kind == "cold" else -heat
        if heat:
            elements.put(mixture, temperature=section.curve[0][0] + KELVIN)
        enthalpy, flow = number(mixture, "enthalpy"), number(mixture, "massflow")
        if enthalpy is not None and flow:
            elements.put(mixture, enthalpy=enthalpy + gain / flow)
            elements.put(stream, SpecType="Pressure_and_Enthalpy")
        elif heat:  # a stand-in, whose enthalpy only DWSIM knows
            elements.put(stream, SpecType="Pressure_and_VaporFraction")
            elements.put(elements.properties_of(stream, VAPOUR), molarfraction=0.5)


def line_of(sheet: Sheet, stream: Stream, duty: Duty | None) -> Line:
    """How a stream of the plant can be piped. Raises `Undrawable`."""
    name = stream.unit_id or ""
    if name not in sheet.objects:
        raise Undrawable(f"{stream.name} is in a sub-flowsheet, whose file is not changed.")
    if sheet.kind(name) == "MaterialStream":  # an outlet
        return Line(_whole(sheet, name), None, sheet.objects[name], name)
    if stream.role == "reactor":
        raise Undrawable("A reactor's heat passes through its wall, and DWSIM has no stream there to pipe.")
    if sheet.kind(name) == "HeatExchanger":
        raise Undrawable(f"{stream.unit} is drawn with its utility. Draw it as a heater or cooler instead.")
    if duty and stream.role in ("condenser", "reboiler"):
        return _continued(sheet, duty) or _stand_in(sheet, stream, duty)
    if not duty or sheet.kind(name) not in trim_units.KINDS:
        raise Undrawable(f"{stream.name} is none of DWSIM's own heaters, coolers or separators.")
    return _piped(sheet, stream, duty)


def feedwater(sheet: Sheet, feed: Feedwater) -> Line:
    level = feed.level
    pressure = level.boiling_pressure
    enthalpy = if97.saturated_enthalpy(pressure, 0)
    if level.t_feed < level.boiling_point:
        enthalpy = if97.enthalpy(pressure, level.t_feed)
    state = _feed(sheet, {water.NAME: 1.0}, water.steam_tables(sheet), level.t_feed, pressure, feed.flow)
    elements.put(state, SpecType="Pressure_and_Enthalpy")
    elements.put(elements.properties_of(state, MIXTURE), enthalpy=enthalpy)
    return Line(None, None, state, None)


def _piped(sheet: Sheet, stream: Stream, duty: Duty) -> Line:
    name = duty.unit_id
    feeds = {
        port: source
        for port, source in sheet.sources(name).items()
        if sheet.kind(source) == "MaterialStream" and _mixture(sheet, source, "massflow")
    }
    if len(feeds) != 1:
        raise Undrawable(f"{duty.unit} has {len(feeds)} feeds. Draw a mixer ahead of it.")
    ((port, head),) = feeds.items()
    if abs(_mixture(sheet, head, "temperature") - KELVIN - stream.t_supply) > DOUBTFUL:
        raise Undrawable(
            f"{duty.unit} exchanges its heat after a let-down. Draw that as a valve ahead of it."
        )
    if reason := trim_units.obstacle(sheet, duty, stream):
        raise Undrawable(reason)
    return Line(_whole(sheet, head), Port(name, port), sheet.objects[head], name)


def _whole(sheet: Sheet, stream: str) -> str:
    if not sheet.has_outlet(stream):
        raise Undrawable(f"The symbol of stream {sheet.tag(stream)} is damaged. Draw it again in DWSIM.")
    return stream


def _stand_in(sheet: Sheet, stream: Stream, duty: Duty) -> Line:
    """The fluid that enters a condenser or reboiler, at the flow that its duty takes."""
    refusal = f"{stream.name} is inside its column, and no loose stream can stand in for it"
    try:
        model, fitted, *_ = fit_column(duty, StoredFluids(sheet.root).fluid(duty))
    except FlashError as error:
        raise Undrawable(f"{refusal}, because {error}.") from None
    assert isinstance(model, Mixture)
    first, last = fitted.inlet, fitted.outlet
    gain = ((last.enthalpy or 0.0) - (first.enthalpy or 0.0)) * (1 if stream.kind == "cold" else -1)
    miss = max(abs(first.temperature - stream.t_supply), abs(last.temperature - stream.t_target))
    if miss > DOUBTFUL:
        raise Undrawable(f"{refusal}: its temperatures would be {miss:.0f} K off.")
    if not (gain > 0 and first.pressure and last.pressure):
        raise Undrawable(f"{refusal}: the flow through it is not known.")
    moles = {compound.name: x for x, compound in model.fluid.parts}
    flow = SPARE_FLOW * stream.duty / gain
    state = _feed(sheet, moles, duty.inlet.package, first.temperature, first.pressure, flow)
    elements.put(state, SpecType="Pressure_and_VaporFraction")
    elements.put(elements.properties_of(state, VAPOUR), molarfraction=float(first.vapour_fraction or 0.0))
    drop = (first.pressure - last.pressure) * PASCALS_PER_BAR / stream.duty
    return Line(None, None, state, None, 0.0, stand_ins.mark(duty.role, duty.unit_id), drop)


def _continued(sheet: Sheet, duty: Duty) -> Line | None:
    """The end of a stand-in that was drawn, and solved, before."""
    mark = stand_ins.mark(duty.role, duty.unit_id)
    earlier = sorted((name for name in sheet.objects if name.endswith(mark)), key=lambda n: (len(n), n))
    if not earlier:
        return None
    first, last = earlier[0], earlier[-1]
    if sheet.targets(last):
        raise Undrawable(f"The stand-in for {duty.name} has been connected to something else.")
    gain = _mixture(sheet, last, "enthalpy") - _mixture(sheet, first, "enthalpy")
    return Line(last, None, sheet.objects[last], None, abs(gain) * _mixture(sheet, first, "massflow"), mark)


def _feed(
    sheet: Sheet, moles: dict[str, float], package: str | None, t: float, pressure: float, flow: float
) -> Element:
    compounds = (compound.findtext("Name", "") for compound in sheet.members("Compounds"))
    values = {"temperature": t + KELVIN, "pressure": pressure * PASCALS_PER_BAR, "massflow": flow}
    state = elements.element("SimulationObject", PropertyPackage=package or "")
    state.append(elements.phases(moles, compounds, **values))
    return state


def _mixture(sheet: Sheet, stream: str, name: str) -> float:
    return number(sheet.objects[stream], f"Phases/Phase[ID='{MIXTURE}']/Properties/{name}") or 0.0
