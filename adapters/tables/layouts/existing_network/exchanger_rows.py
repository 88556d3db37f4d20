"""A sheet with one of today's exchangers, heaters or coolers to a row."""

from typing import Any

from capepinch.model.errors import CapePinchError
from capepinch.model.settings.table import ExistingExchanger

from ...headings.column_units import Block, UnitsByMeasure
from ...headings.header_rows import Header
from ...hidden_cells import hidden
from ...notes_and_totals import TOTAL, says
from ...numbers import is_missing, looks_numeric
from ...problems import Problems
from ...records import Records
from ...sheet import Row, Sheet, filled


def read_exchangers(
    sheet: Sheet, header: Header, nearby: UnitsByMeasure, decimal: str | None, problems: Problems
) -> dict[int, ExistingExchanger]:
    """The units by the number of their row. `nearby` has the units of measure of the streams."""
    block = Block.of(header, len(sheet.rows))
    records = Records(sheet, block, nearby, decimal)
    problems.notices += records.formulas("hot", "cold")
    units = {}
    for index in block.body:
        row, place = sheet.rows[index], index + sheet.first_row
        name = records.text(row, "name")
        is_note = len(filled(row)) < 2 and not any(map(looks_numeric, row))
        is_total = not records.text(row, "hot", "cold") and (not name or says(TOTAL, name))
        if not (is_note or is_total):
            try:
                units[place] = _unit(records, row, name or f"row {place}")
            except CapePinchError as error:
                problems.fault(place, name, error)
    problems.notices += records.notices()
    problems.notices += hidden(sheet, {place - sheet.first_row: unit.name for place, unit in units.items()})
    return units


def _unit(records: Records, row: Row, name: str) -> ExistingExchanger:
    values: dict[str, Any] = records.numbers(row)
    if "duty" not in values:
        raise CapePinchError("its duty is missing.")
    values["duty"] = abs(values["duty"])  # simulators write a cooler's duty as negative
    for field in ("hot", "cold", "utility"):
        text = records.text(row, field)
        values[field] = None if is_missing(text) and not text.isalpha() else text
    return ExistingExchanger(name=name, cocurrent=records.flag(row, "cocurrent", False), **values)
