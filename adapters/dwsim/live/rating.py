"""The duties and curves of solved exchangers, by DWSIM's flashes along both their sides.

DWSIM's own figure for the approach rests on eleven points, and can miss a dew point by several kelvin.
"""

from collections.abc import Collection
from xml.etree.ElementTree import Element

from capepinch.model.changes import Rating
from capepinch.model.stream import Curve

from ...curves.flash import FlashError
from ...curves.trace import trace
from ...duty import Duty
from ...flowsheet.equipment import Passage
from .. import balance
from ..document import Document, Unit
from .flashes import CURVE_SECONDS, Ask, DwsimFlash


def ratings(root: Element, ids: Collection[str], ask: Ask) -> dict[str, Rating]:
    """Of counterflow exchangers whose first side is meant to be the hot one."""
    return {unit.id: _rating(unit, ask) for unit in Document(root).units() if unit.id in ids}


def _rating(unit: Unit, ask: Ask) -> Rating:
    hot, cold = zip(unit.inlets, unit.outlets, strict=True)
    # A Recycle renews a torn inlet after the exchanger's last turn, which blurs the balance of that side.
    heats = -balance.gain(Passage(hot[:1], hot[1:])), balance.gain(Passage(cold[:1], cold[1:]))
    duty = min(heats, key=lambda heat: abs(heat - (unit.number("Q") or 0.0)))
    ends = [(inlet.temperature, outlet.temperature) for inlet, outlet in (hot, cold)]
    if not duty > 0 or ends[0][0] <= ends[1][1] or ends[0][1] <= ends[1][0]:  # no flash could acquit it
        hot_line, cold_line = (((inlet, 0.0), (outlet, 1.0)) for inlet, outlet in ends)
        return Rating(duty, (hot_line, cold_line))
    giving = Duty(unit.tag, unit.tag, unit.id, "exchanger_hot", "hot", duty, *hot)
    taking = Duty(unit.tag, unit.tag, unit.id, "exchanger_cold", "cold", duty, *cold)

    def curve(side: Duty) -> Curve:
        return trace(side, DwsimFlash(ask, side, CURVE_SECONDS)).curve

    try:
        return Rating(duty, (curve(giving), curve(taking)))
    except FlashError:
        return Rating(duty, None)
