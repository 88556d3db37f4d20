"""A column's duties, from what it shows through CAPE-OPEN: ChemSep's profiles, parameters or energy ports."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from capepinch.model.plant import Notice
from capepinch.model.units import power

from ..duty import State
from ..flowsheet import transfers
from ..flowsheet.equipment import KELVIN, Equipment, Transfer
from ..flowsheet.transfers import Stage
from .column_curves import splits
from .material import PASCAL_PER_BAR
from .units import HostUnit

End = Literal["condenser", "reboiler"]
CURE = "In ChemSep, expose the condenser and reboiler duties as parameters; or analyse the saved file."


def is_column(unit: HostUnit) -> bool:
    ports = " ".join([*unit.outlets, *unit.energy]).casefold()
    signs = "(condenser|reboiler) (heat )?duty|duties profile|vapour flow profile"
    return bool(unit.parameters.named(signs)) or any(
        w in ports for w in ("topproduct", "condenser", "reboiler")
    )


def column(unit: HostUnit, plain: Equipment, *, reacts: bool) -> Equipment:
    stages, duties = _stages(unit), [watts / 1000 for watts in _profile(unit, "duties")]
    if len(duties) != len(stages):
        duties = []
    leak = _leak(duties)
    duties_of_stages = [0.0 if duty == leak else duty for duty in duties]
    found = [*_ends(unit, stages, duties_of_stages), *_sides(stages, duties_of_stages)]
    leaked = leak * duties.count(leak)
    handled, notices = sum(abs(each.heat) for each in found), []
    residual = sum(each.heat for each in found) + leaked - unit.enthalpy_rise
    if leaked:
        message = (
            f"{power(abs(leaked))} leaks along the column. No exchanger can serve that, "
            "so it is not a stream."
        )
        notices.append(Notice("ambient-heat", message))
    if reacts and not duties and len(found) < 2:
        message = f"It reacts, so its balance can't tell whether it has duties that it doesn't show. {CURE}"
        notices.append(Notice("unread-duty", message, doubt="missing"))
    elif not reacts and abs(residual) > max(unit.noise, 0.01 * handled):
        message = f"The duties that it shows leave {power(abs(residual))} of its balance unexplained. {CURE}"
        notices.append(Notice("unread-duty", message, doubt="missing"))
    checked = tuple(transfers.checked_column_end(each, plain.passages[0].inlets) for each in found)
    balance = None if reacts else residual
    return replace(plain, transfers=checked, notices=tuple(notices), residual=balance, throughput=handled)


def _profile(unit: HostUnit, quantity: str) -> list[float]:
    values = unit.parameters.value(f"{quantity} profile")
    if not isinstance(values, tuple) or not all(
        isinstance(v, int | float) and math.isfinite(v) for v in values
    ):
        return []
    leads_with_count = values and values[0] == len(values) - 1
    return list(values[1:] if leads_with_count else values)


def _stages(unit: HostUnit) -> list[Stage]:
    temperatures = _profile(unit, "temperature")
    others = [_profile(unit, quantity) for quantity in ("pressure", "vapour flow", "liquid flow")]
    others = [each if len(each) == len(temperatures) else [0.0] * len(temperatures) for each in others]
    rows = zip(temperatures, *others, strict=True) if len(temperatures) > 1 else ()
    return [Stage(t - KELVIN, p / PASCAL_PER_BAR or None, vapour, liquid) for t, p, vapour, liquid in rows]


def _leak(duties: Sequence[float]) -> float:
    """ChemSep spreads a heat leak evenly over stages: the duty of one of them."""
    for duty, count in Counter(duty for duty in duties[1:-1] if duty).most_common(1):
        return duty if count >= 3 else 0.0
    return 0.0


def _ends(unit: HostUnit, stages: Sequence[Stage], duties: Sequence[float]) -> Iterator[Transfer]:
    ends: dict[End, int] = {"condenser": 0, "reboiler": -1}
    for end, position in ends.items():
        link = next((link for port, link in unit.energy.items() if end in port.casefold()), None)
        stated = unit.parameters.kilowatts(f"{end} (heat )?duty") or (link and link.heat)
        # Signs differ from unit to unit, and between a parameter and its energy stream.
        heat = duties[position] if duties else abs(stated or 0.0) * (-1 if end == "condenser" else 1)
        if heat:
            yield replace(_end(unit, end, heat, stages), energy_stream=link.stream if link else None)


def _end(unit: HostUnit, end: End, heat: float, stages: Sequence[Stage]) -> Transfer:
    product = _product(unit, end)
    total = (
        end == "condenser" and not product.vapour_fraction and not (stages and stages[0].vapour_flow > 1e-9)
    )
    # All that enters a total condenser has the product's composition, and the rest can be made up from it.
    stream = product.stream_id if total or splits(end, "cold" if heat > 0 else "hot", product) else None
    if not stages:
        state = replace(product, stream_id=stream)
        return Transfer(end, heat, state, state, inlet_known=False)
    if end == "reboiler":
        found = transfers.reboiler(heat, stages, package=None)
    else:
        found = transfers.condenser(heat, stages, total=total, package=None)
    pressure = found.outlet.pressure or product.pressure
    return replace(found, outlet=replace(found.outlet, stream_id=stream, pressure=pressure))


def _product(unit: HostUnit, end: End) -> State:
    word, extreme = ("top", min) if end == "condenser" else ("bottom", max)
    named = [flow.state for port, flow in unit.outlets.items() if word in port.casefold()]
    return extreme(
        named or [flow.state for flow in unit.outlets.values()], key=lambda state: state.temperature
    )


def _sides(stages: Sequence[Stage], duties: Sequence[float]) -> Iterator[Transfer]:
    message = (
        "This duty is placed at its stage's temperature. If it is a pumparound, it spans a range that "
        "CAPE-OPEN doesn't show; analyse the saved file to get it."
    )
    for number, heat in enumerate(duties[1:-1], 2):
        if heat:
            side = transfers.side_duty(heat, number, stages[number - 1])
            yield side.noting(Notice("inferred-duty", message, doubt="duty"))
