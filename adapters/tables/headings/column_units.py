"""The columns of numbers under a header, each with its unit: given, taken from nearby, or assumed."""

import re
from collections.abc import Mapping, Sequence
from itertools import takewhile
from typing import NamedTuple

from capepinch.model.errors import CapePinchError, listing
from capepinch.model.units import Unit

from ..numbers import is_missing
from ..problems import quoted
from ..sheet import Row, Sheet, as_text, cell_at
from .header_rows import LATEST, Column, Header
from .units_of_measure import EXAMPLES, unit_of
from .vocabulary import WRITTEN, Meaning, squeezed

VITAL = {"temperature", "temperature difference", "heat flow", "heat capacity flow"}
"""Measures whose column can't be passed over when its unit is unknown."""

UnitsByMeasure = Mapping[str, str]
"""A unit as written, by its measure."""


class NumberColumn(NamedTuple):
    """A column of numbers."""

    position: int
    heading: str
    field: str
    measure: str
    unit: Unit | None
    """None where there is none, and none can be assumed."""
    spelling: str
    is_assumed: bool
    unit_column: int | None
    """Where each row gives a unit of its own."""


class Block(NamedTuple):
    """One table on a sheet, with the indices of the rows above and below its header."""

    title: range
    header: Header
    body: range

    @classmethod
    def of(cls, header: Header, end: int, top: int = 0) -> "Block":
        return cls(range(max(header.start - 10, top), header.start), header, range(header.end, end))


class ColumnUnits:
    """What the headings, the title and any columns of units say about one table's numbers."""

    def __init__(self, sheet: Sheet, block: Block) -> None:
        self.columns = _settled(block.header.columns, sheet)
        rows = [sheet.rows[index] for index in block.body[:LATEST]]
        self.unit_columns = _unit_columns(self.columns, rows)
        """The position of a column of units, by that of the numbers that it serves."""
        title = [sheet.rows[index] for index in block.title]
        if sheet.is_turned:  # its title stands above the first heading
            title.append([column.heading for column in takewhile(lambda c: not c.meaning, self.columns)])
        self.stated = _in_title(title)
        for position, _, known in self.columns:
            if known and known.measure and known.unit:
                self.stated[known.measure] = known.spelling
            elif known and known.measure and position in self.unit_columns:
                spellings = _words(rows, self.unit_columns[position])
                if len({unit_of(spelling, known.measure) for spelling in spellings}) == 1:
                    self.stated[known.measure] = spellings[0]

    def beside(self, nearby: UnitsByMeasure) -> list[NumberColumn]:
        """The columns of numbers, where the tables around have the units `nearby`."""
        numbers = []
        for position, heading, known in self.columns:
            if not (known and known.measure):
                continue
            unit, spelling, unit_column = known.unit, known.spelling, self.unit_columns.get(position)
            if known.measure == "fraction":
                unit = unit or Unit(1)
            elif not unit and unit_column is None:
                spelling = _assumed(known.measure, {**nearby, **self.stated}) or ""
                unit = unit_of(spelling, known.measure)
            is_assumed = bool(spelling) and not known.unit
            numbers.append(
                NumberColumn(
                    position, heading, known.field, known.measure, unit, spelling, is_assumed, unit_column
                )
            )
        return numbers


def _settled(columns: Sequence[Column], sheet: Sheet) -> list[Column]:
    """The columns, with the meanings that only their neighbours decide."""
    columns = without_needless_guesses(columns)
    fields = [column.meaning.field for column in columns if column.meaning]
    supplies = [c.meaning.unit for c in columns if c.meaning and c.meaning.field == "t_supply"]
    if len(set(supplies)) < len(supplies):
        cure = "Keep one, or give each table its own names and duties."
        if sheet.is_turned:
            cure = "Put all the streams side by side."
        raise CapePinchError(f"two {sheet.across}s hold the supply temperature. {cure}")
    settled = []
    for position, heading, known in columns:
        if known and known.has_unknown_unit:
            if known.measure in VITAL:
                raise CapePinchError(
                    f"the heading {quoted(heading)} has an unknown unit, {quoted(known.spelling)}. "
                    f"Use a unit of {known.measure}, such as {listing(EXAMPLES[known.measure], 9)}."
                )
            known = None
        elif known and known.field == "utility" and "t_supply" in fields and "name" in fields:
            known = None  # it may say which rows are utilities, or which utility serves them
        elif known and known.field == "cp" and not known.unit and _is_specific(heading, fields):
            known = Meaning("specific_heat", "specific heat")
        settled.append(Column(position, heading, known))
    return settled


def without_needless_guesses(columns: Sequence[Column]) -> list[Column]:
    """A guess counts only for what no other heading gives: beside 'Duty', 'Design duty' is another figure."""
    sure = {column.meaning.field for column in columns if column.meaning and not column.meaning.is_guess}
    if sure & {"duty", "cp"}:
        sure |= {"duty", "cp"}
    return [
        c._replace(meaning=None) if c.meaning and c.meaning.is_guess and c.meaning.field in sure else c
        for c in columns
    ]


def _is_specific(heading: str, fields: list[str]) -> bool:
    """Beside a mass flow, a bare cp is per kilogram, unless the table has both cp and CP."""
    if (
        "mass_flow" not in fields
        or "specific_heat" in fields
        or squeezed(heading) not in ("cp", "heatcapacity")
    ):
        return False
    return fields.count("cp") == 1 or heading != "CP"


def _unit_columns(columns: Sequence[Column], rows: Sequence[Row]) -> dict[int, int]:
    """'Unit' heads tags as often as it heads kW and MW, so the cells decide."""
    numbers = [(c.position, c.meaning) for c in columns if c.meaning and c.heading not in WRITTEN]
    found: dict[int, int] = {}
    for position, heading, _ in columns:
        if heading and not squeezed(heading).endswith(("unit", "units", "uom")):
            continue
        words = _words(rows, position) if numbers else []
        if not heading and all(len(word) == 1 for word in words):
            continue  # C may stand for cold
        nearest = sorted(numbers, key=lambda each: (each[0] > position, abs(each[0] - position)))
        if measure := next((known.measure for _, known in nearest if _are_units(words, known)), None):
            served = (at for at, known in numbers if known.measure == measure)
            found |= {at: position for at in served if found.get(at, -1) < at}
    return found


def _words(rows: Sequence[Row], position: int) -> list[str]:
    return [as_text(cell)[:100] for row in rows if not is_missing(cell := cell_at(row, position))]


def _are_units(words: Sequence[str], known: Meaning) -> bool:
    """Single letters may well be tags, so they count only if all are units and the heading has none."""
    units = [word for word in words if known.measure and unit_of(word, known.measure)]
    if any(len(word) > 1 for word in units):
        return 2 * len(units) >= len(words)
    return bool(units) and len(units) == len(words) and not known.unit


def _in_title(rows: Sequence[Row]) -> dict[str, str]:
    """The units that a title gives: 'Streams (MW)', 'in °F'."""
    title = " ; ".join(as_text(cell)[:200] for row in rows for cell in row[:20])
    spellings = re.findall(r"(?:\bin |[(\[])((?:deg\w* )?[^\s,;)\]]{2,20})", title) if rows else []
    return {measure: s for s in reversed(spellings) for measure in EXAMPLES if unit_of(s, measure)}


def _assumed(measure: str, stated: UnitsByMeasure) -> str | None:
    """The unit of a like column or the title, else ours, but not beside °F."""
    if measure in stated:
        return stated[measure]
    if measure == "temperature":
        return "°C"
    degree = stated.get("temperature", "°C")
    metric = (unit_of(degree, "temperature difference") or Unit(1)).factor == 1
    if measure == "temperature difference":
        return "K" if metric else degree
    if measure == "heat capacity flow" and "heat flow" in stated:
        return f"{stated['heat flow']} per {'K' if metric else degree}"
    if measure == "heat flow" and (
        rate := unit_of(stated.get("heat capacity flow", ""), "heat capacity flow")
    ):
        return {1e-3: "W", 1: "kW", 1e3: "MW"}.get(rate.factor, "kW") if metric else None
    return EXAMPLES[measure][0] if metric else None
