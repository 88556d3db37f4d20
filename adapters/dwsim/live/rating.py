"""The duty and the least approach of solved exchangers, by DWSIM's flashes along both their sides.

DWSIM's own figure for the approach rests on eleven points, and can miss a dew point by several kelvin.
"""

from collections.abc import Collection
from typing import NamedTuple
from xml.etree.ElementTree import Element

from capepinch.model.stream import Curve
from capepinch.targeting.approach import course

from ...curves.flash import FlashError
from ...curves.trace import trace
from ...duty import Duty, State
from ...flowsheet.equipment import Passage
from .. import balance
from ..document import Document, Unit
from .flashes import CURVE_SECONDS, Ask, DwsimFlash


class Rating(NamedTuple):
    duty: float
    """kW, by the enthalpy of its streams."""
    least_approach: float | None
    """K; None if the flashes failed."""


def ratings(root: Element, ids: Collection[str], ask: Ask) -> dict[str, Rating]:
    """Of counterflow exchangers whose first side is meant to be the hot one."""
    return {unit.id: _rating(unit, ask) for unit in Document(root).units() if unit.id in ids}


def _rating(unit: Unit, ask: Ask) -> Rating:
    hot, cold = zip(unit.inlets, unit.outlets, strict=True)
    duty = -balance.gain(Passage(hot[:1], hot[1:]))
    at_ends = min(hot[0].temperature - cold[1].temperature, hot[1].temperature - cold[0].temperature)
    if not duty > 0 or at_ends <= 0:
        return Rating(duty, at_ends)

    def curve(ends: tuple[State, State]) -> Curve:
        if ends is hot:
            side = Duty(unit.tag, unit.tag, unit.id, "exchanger_hot", "hot", duty, *ends)
        else:
            side = Duty(unit.tag, unit.tag, unit.id, "exchanger_cold", "cold", duty, *ends)
        return trace(side, DwsimFlash(ask, side, CURVE_SECONDS)).curve

    try:
        return Rating(duty, course(curve(hot), curve(cold)).least_approach)
    except FlashError:
        return Rating(duty, None)
