"""The duty of a row, from whichever columns give it, checked against the others."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from capepinch.model.errors import CapePinchError
from capepinch.model.stream import Kind
from capepinch.model.units import power

AGREEMENT = 0.01
WAYS = (
    {"duty"},
    {"cp"},
    {"heat_supply", "heat_target"},
    {"mass_flow", "h_supply", "h_target"},
    {"mass_flow", "h_change"},
    {"mass_flow", "specific_heat"},
    {"molar_flow", "molar_heat"},
    {"mass_flow", "latent_heat"},
)
"""The sets of columns that give a duty."""


class RowDuty(NamedTuple):
    heat: float
    """kW, with the table's own sign."""
    basis: str
    kind: Kind | None = None
    """Where two enthalpies show it."""
    mismatch: str | None = None
    """How another figure of the row disagrees."""


def duty_of(values: Mapping[str, float]) -> RowDuty:
    if values.get("mass_flow", 0) < 0 or values.get("molar_flow", 0) < 0:
        raise CapePinchError("its flow is negative. The temperatures tell whether it is hot or cold.")
    span = abs(values["t_target"] - values["t_supply"])
    if span and values.get("latent_heat") and "duty" not in values:
        raise CapePinchError("it has latent heat and changes temperature. Give the phase change its own row.")
    duties = list(_duties(values, span))
    if len(duties) == 1:
        return duties[0]
    if not duties and not span and values.keys() & {"cp", "specific_heat"}:
        raise CapePinchError("it stays at one temperature, so it needs a duty; a CP gives none.")
    if not duties:
        raise CapePinchError("its duty is missing. Give a duty, a CP, or a mass flow with cp or enthalpies.")
    return _checked(duties)


def _checked(duties: list[RowDuty]) -> RowDuty:
    """The first figure, unless it is zero: a formula leaves that where it doesn't apply."""
    used = next((duty for duty in duties if duty.heat), duties[0])
    size, mismatch = abs(used.heat), None
    for other in duties:
        if (other.heat or other is duties[0]) and abs(abs(other.heat) - size) > AGREEMENT * size:
            mismatch = f"{used.basis} is {power(size)}, but {other.basis} is {power(abs(other.heat))}"
    return used._replace(kind=next((duty.kind for duty in duties if duty.kind), None), mismatch=mismatch)


def _duties(values: Mapping[str, float], span: float) -> Iterator[RowDuty]:
    flow = values.get("mass_flow")
    if "duty" in values:
        yield RowDuty(values["duty"], "the duty")
    if "heat_supply" in values and "heat_target" in values:
        yield _from_enthalpies(values["heat_target"] - values["heat_supply"])
    if flow is not None and "h_supply" in values and "h_target" in values:
        yield _from_enthalpies(flow * (values["h_target"] - values["h_supply"]))
    if flow is not None and "h_change" in values:
        yield RowDuty(flow * values["h_change"], "flow × Δh")
    if span and "cp" in values:
        yield RowDuty(values["cp"] * span, "CP × ΔT")
    for amount, heat in (("mass_flow", "specific_heat"), ("molar_flow", "molar_heat")):
        if span and amount in values and heat in values:
            yield RowDuty(values[amount] * values[heat] * span, "flow × cp × ΔT")
    if not span and flow is not None and "latent_heat" in values:
        yield RowDuty(flow * values["latent_heat"], "flow × latent heat")


def _from_enthalpies(gain: float) -> RowDuty:
    return RowDuty(abs(gain), "the change in enthalpy", "cold" if gain > 0 else "hot" if gain else None)
