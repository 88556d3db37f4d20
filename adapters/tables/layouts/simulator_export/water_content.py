"""The rows of an export that tell how much of each stream is water."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from capepinch.model.units import Unit

from ...headings.units_of_measure import unit_of
from ...headings.vocabulary import squeezed
from ...sheet import Row

WATER = "water|h2o|agua|wasser|eau"
BASIS = (
    "(?:master)?(?:comp(?:onent|ound)?)?(?:mol|mole|molar|mass)"
    "(?P<of>frac(?:tion)?|flow(?:rate)?)s?(?:mixture|overall)?"
)


class WaterRow(NamedTuple):
    row: Row
    unit: Unit
    whole: str | None
    """The field of which it is a part; None for a fraction."""

    def share(self, value: float, values: Mapping[str, float]) -> float | None:
        whole = values.get(self.whole) if self.whole else 1.0
        return self.unit.convert(value) / whole if whole else None


def water_rows(rows: Iterable[tuple[Row, str, str]]) -> list[WaterRow]:
    """From rows with their labels and units: 'Mole frac Water', or 'WATER' somewhere below 'Mass Flows'."""
    found, basis, basis_unit = [], None, ""
    for row, label, unit in rows:
        if in_label := re.fullmatch(r"(.*)[(\[]([^()\[\]]*[/%][^()\[\]]*)[)\]]", label[:100]):
            label, unit = in_label.groups()
        word = squeezed(label[:100])
        if heading := re.fullmatch(BASIS, word):
            basis, basis_unit = heading["of"], unit
            continue
        if own := re.fullmatch(f"{BASIS}(?:of)?(?:{WATER})", word) or re.fullmatch(
            f"(?:{WATER}){BASIS}", word
        ):
            part = _part(own["of"], unit)
        else:
            part = _part(basis, unit or basis_unit) if basis and re.fullmatch(WATER, word) else None
        if part:
            found.append(WaterRow(row, *part))
    return found


def _part(basis: str, spelling: str) -> tuple[Unit, str | None] | None:
    for measure in ("mass flow", "molar flow"):
        if unit := unit_of(spelling, measure):
            return unit, measure.replace(" ", "_")
    return (Unit(0.01 if "%" in spelling else 1), None) if basis.startswith("frac") else None
