"""Tells from its flows and parameters what a unit does with heat, since CAPE-OPEN gives units no type.

The names of parameters are those of COCO's own units. Any other unit is judged by its enthalpy balance,
and whatever is inferred or left out gets a notice.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from capepinch.model.plant import Notice
from capepinch.model.units import power

from ..flowsheet import transfers
from ..flowsheet.equipment import Equipment, Passage, Transfer
from . import columns
from .material import Flow
from .units import HostUnit

HEAT_DUTY = "(heat )?duty"
WORK = r".*\b(energy demand|energy generation|efficiency|power|work)\b.*"
SAME_FLOW = 1e-3
"""The share of the total by which a compound's flow may change without a reaction, as in a torn recycle."""
LOOSEST, LIGHT = 0.03, 5.0
"""Behind a loose recycle, flows may differ by this share; in moles, by this many times the gap in mass."""
AGREEMENT = 0.01
"""The share by which a stated duty may differ from the change in enthalpy."""
CURE = "Add heaters and coolers for its heat, or route its streams through the report unit."

Pair = tuple[str, Flow, Flow]


def equipment(unit: HostUnit) -> Equipment:
    passage = Passage(*(tuple(flow.state for flow in side.values()) for side in (unit.inlets, unit.outlets)))
    plain = Equipment(unit.name, unit.name, passages=(passage,))
    if not unit.inlets and not unit.outlets:
        return replace(plain, joins=tuple(link.stream for link in unit.energy.values()))
    if not unit.inlets or not unit.outlets:
        return plain  # a source or a sink
    reacts = not same_flows(unit.inlets.values(), unit.outlets.values(), unit.mass_gap)
    if columns.is_column(unit):
        return columns.column(unit, plain, reacts=reacts)
    if reacts or unit.parameters.named("enthalpy type"):
        return _linked(unit, _reactor(unit, plain))
    if len(pairs := _pairs(unit)) > 1:
        return _exchanger(unit, plain, pairs)
    return _linked(unit, _single_passage(unit, plain))


def same_flows(these: Iterable[Flow], those: Iterable[Flow], mass_gap: float = 0.0) -> bool:
    """Whether every compound flows at the same rate.

    Reactions and separations keep the mass. So the kg/s by which a unit's balance is open show how far
    its recycle is from converging, and excuse a change of that size.
    """
    change: Counter[str] = Counter()
    total = mass = 0.0
    for flow in these:
        change.update(flow.compound_flows())
        total, mass = total + flow.molar_flow, mass + flow.mass_flow
    for flow in those:
        change.subtract(flow.compound_flows())
    share = min(SAME_FLOW + LIGHT * mass_gap / mass, LOOSEST)
    return all(abs(difference) <= share * total for difference in change.values())


def heat_taken(inlet: Flow, outlet: Flow) -> float:
    """kW. By the inlet's flow alone, so that a recycle's last error doesn't multiply the enthalpy's zero."""
    return outlet.enthalpy_flow * inlet.mass_flow / outlet.mass_flow - inlet.enthalpy_flow


def _reactor(unit: HostUnit, plain: Equipment) -> Equipment:
    heat = unit.parameters.kilowatts(HEAT_DUTY)
    if heat is None:
        message = f"Its composition changes, but it states no heat duty, so it is taken as adiabatic. {CURE}"
        return replace(plain, notices=(Notice("unread-duty", message, doubt="missing"),))
    tube = bool(unit.parameters.named("(reactor )?length"))
    return replace(
        plain, transfers=(transfers.reactor(heat, plain.passages[0], plug_flow=tube),) if heat else ()
    )


def _pairs(unit: HostUnit) -> list[Pair]:
    """Inlets with the outlets that carry the same flows; none unless all pair up.

    Where several outlets would fit, the ports' names decide (Inlet1 with Outlet1), and then their order.
    """
    free, pairs = dict(unit.outlets), []
    for port, inlet in unit.inlets.items():
        fitting = [name for name, outlet in free.items() if same_flows([inlet], [outlet], unit.mass_gap)]
        if not fitting:
            return []
        name = next((name for name in fitting if _side(name) == _side(port)), fitting[0])
        pairs.append((port, inlet, free.pop(name)))
    return [] if free else pairs


def _side(port: str) -> str:
    return re.sub(r"inlet|outlet|feed|product|(in|out)\b|[\W_]", "", port.casefold())


def _exchanger(unit: HostUnit, plain: Equipment, pairs: list[Pair]) -> Equipment:
    heats = [heat_taken(inlet, outlet) for _, inlet, outlet in pairs]
    handled, residual = sum(map(abs, heats)) / 2, -sum(heats)
    passages = tuple(Passage((inlet.state,), (outlet.state,)) for _, inlet, outlet in pairs)
    plain = replace(plain, passages=passages, function="conveys")
    if handled <= unit.noise and not unit.parameters.kilowatts("heat exchange"):
        return plain
    sides = []
    for (port, inlet, outlet), heat in zip(pairs, heats, strict=True):
        side = Transfer("exchanger_cold" if heat > 0 else "exchanger_hot", heat, inlet.state, outlet.state)
        if len(pairs) > 2 or heats[0] * heats[1] >= 0:  # no single match: the sides share their heat
            side = replace(side, role="heater" if heat > 0 else "cooler", part=port, energy_stream=unit.name)
        sides += [side] if heat else []
    message = (
        f"Its hot and cold sides differ by {power(abs(residual))}; each is taken from its own streams. "
        "Unless that is a heat loss, solve the flowsheet again."
    )
    unbalanced = abs(residual) > max(AGREEMENT * handled, unit.noise)
    return replace(
        plain,
        transfers=tuple(sides),
        notices=(Notice("stale-balance", message, doubt="duty"),) if unbalanced else (),
        cocurrent=str(unit.parameters.value("mode")).casefold().replace("-", "") == "cocurrent",
        residual=residual,
        throughput=handled,
    )


def _single_passage(unit: HostUnit, plain: Equipment) -> Equipment:
    inlets, outlets = list(unit.inlets.values()), list(unit.outlets.values())
    in_line = len(inlets) == len(outlets) == 1
    rise = heat_taken(inlets[0], outlets[0]) if in_line else unit.enthalpy_rise
    if all(_same_composition(outlet, outlets[0]) for outlet in outlets):
        plain = replace(plain, function="conveys")
    if (stated := unit.parameters.kilowatts(HEAT_DUTY)) is not None:
        return _stated(unit, plain, stated, rise)
    ratio = (outlets[0].state.pressure or 1.0) / (inlets[0].state.pressure or 1.0)
    if in_line and (ratio > 1.01 or (abs(ratio - 1) > 1e-6 and unit.parameters.named(WORK))):
        if not inlets[0].state.vapour_fraction:
            return replace(plain, work=max(rise, 0.0))  # a pump
        return replace(plain, function="compresses" if ratio > 1 else "expands", work=rise)
    if abs(rise) <= unit.noise:
        return plain
    change = f"Its streams {'take' if rise > 0 else 'give'} {power(abs(rise))}, but it states no heat duty"
    if not in_line or (rise < 0 and ratio < 0.75):
        reason = "which may be work" if in_line else "and its temperatures aren't known"
        message = f"{change}, {reason}, so that is left out. {CURE}"
        return replace(plain, notices=(Notice("unread-duty", message, doubt="missing"),))
    message = f"{change}. That is taken for heat; exclude the unit if it is work or a loss."
    return replace(
        plain, transfers=(_heating(rise, plain).noting(Notice("inferred-duty", message, doubt="duty")),)
    )


def _stated(unit: HostUnit, plain: Equipment, stated: float, rise: float) -> Equipment:
    """The streams give the sign, since some units state the duty of a cooler as positive."""
    heat = math.copysign(stated, rise) if abs(rise) > unit.noise else stated
    plain = replace(plain, residual=heat - rise, throughput=abs(heat))
    if abs(heat - rise) <= max(AGREEMENT * abs(heat), unit.noise):
        return replace(plain, transfers=(_heating(heat, plain),) if heat else ())
    message = (
        f"It states a duty of {power(abs(stated))}, but its streams change by {power(abs(rise))}, which is "
        "what is used. Solve the flowsheet again."
    )
    found = (_heating(rise, plain),) if abs(rise) > unit.noise else ()
    notice = Notice("stale-balance", message, doubt="duty" if found else "missing")
    return replace(plain, transfers=found, notices=(notice,))


def _heating(heat: float, plain: Equipment) -> Transfer:
    passage = plain.passages[0]
    if len(passage.inlets) == len(passage.outlets) == 1:
        return Transfer("heater" if heat > 0 else "cooler", heat, passage.inlets[0], passage.outlets[0])
    return transfers.separator(heat, passage)


def _same_composition(one: Flow, other: Flow) -> bool:
    these, those = one.state.composition, other.state.composition
    return all(abs(these.get(name, 0.0) - those.get(name, 0.0)) <= 1e-6 for name in {*these, *those})


def _linked(unit: HostUnit, found: Equipment) -> Equipment:
    """With the energy stream that carries the unit's duty, which may serve another unit."""
    if len(unit.energy) != 1 or len(found.transfers) != 1:
        return found
    (link,) = unit.energy.values()
    return replace(found, transfers=(replace(found.transfers[0], energy_stream=link.stream),))
