"""Reactors. Their duty includes the heat of reaction, so the balance needs heats of formation."""

import math
import re
from dataclasses import replace

from capepinch.model.plant import Notice
from capepinch.model.units import power

from ..flowsheet import transfers
from ..flowsheet.equipment import NO_VALUE, Equipment
from . import balance
from .document import Document, Unit

CLASSIC = ("Reactor_Conversion", "Reactor_Equilibrium", "Reactor_Gibbs", "Reactor_CSTR", "Reactor_PFR")
AGREEMENT = 0.05
"""Wider than for a heater: DWSIM takes heats of reaction from each reaction's own data."""
OTHER_ZERO = re.compile(
    r"cape-?open|coolprop|electrolyte|ex(tended )?uniquac|reaktoro|sour|steam|seawater", re.I
)
"""Property models whose enthalpy is not counted from the ideal gas at 25 °C, as heats of formation are."""


def reactor(unit: Unit, document: Document) -> Equipment:
    recorded, gained = unit.number("DeltaQ"), balance.reacting_gain(unit.passage, document)
    # Bioreactors keep their mode under another name, and leave the usual one at its default.
    if (unit.text("ThermalMode") or unit.text("ReactorOperationMode")) == "Adiabatic":
        return _adiabatic(unit, recorded or 0.0, gained)
    heat, doubts = _settle(recorded, gained, unit, document)
    if math.isnan(heat):
        return Equipment(unit.id, unit.tag, notices=(NO_VALUE,))
    residual = balance.residual(heat if recorded is None else recorded, gained)
    plain = Equipment(unit.id, unit.tag, residual=residual, throughput=abs(heat))
    if not balance.exceeds(heat, balance.ROUNDING, unit.passage):
        return replace(plain, notices=tuple(replace(each, doubt="missing") for each in doubts))
    transfer = transfers.reactor(heat, unit.passage, plug_flow=unit.kind == "Reactor_PFR")
    transfer = replace(transfer, energy_stream=next(iter(unit.energy_streams), None))
    return replace(plain, transfers=(transfer.noting(*doubts),))


def _adiabatic(unit: Unit, recorded: float, gained: float) -> Equipment:
    plain = Equipment(unit.id, unit.tag, residual=balance.residual(0.0, gained))
    if not balance.exceeds(recorded, balance.NOTICEABLE, unit.passage):
        return plain
    message = (
        f"It is adiabatic, yet records {power(abs(recorded))}, which is not used. "
        "Solve it in steady state, or change its mode if it does exchange heat."
    )
    return replace(plain, notices=(Notice("adiabatic-duty", message, doubt="missing"),))


def _settle(
    recorded: float | None, gained: float, unit: Unit, document: Document
) -> tuple[float, tuple[Notice, ...]]:
    """The heat into the reactor. Where record and balance differ, the balance counts if it is complete.

    Some versions of DWSIM record only the sensible heat, or a multiple of the heat of reaction.
    """
    is_complete = math.isfinite(gained) and _is_complete(unit, document)
    if recorded is None:
        return gained if is_complete else math.nan, ()
    gap = recorded - gained
    if balance.agree(recorded, gained, AGREEMENT) or not balance.exceeds(
        gap, balance.NOTICEABLE, unit.passage
    ):
        return recorded, ()
    message = (
        f"It records {balance.spoken(recorded)}, but its streams and heats of formation show "
        f"{balance.spoken(gained)}; the {'second' if is_complete else 'first'} is used. "
        "Check the heats of reaction and of formation, and solve again."
    )
    return gained if is_complete else recorded, (Notice("reactor-balance", message, doubt="duty"),)


def _is_complete(unit: Unit, document: Document) -> bool:
    """Whether the balance is free of what would spoil it: lost mass, or enthalpies from another zero."""
    models = balance.stream_models(unit.passage, document)
    has_one_zero = len(models) == 1 and not OTHER_ZERO.search(models[0])
    return unit.kind in CLASSIC and has_one_zero and balance.conserves_mass(unit.passage)
