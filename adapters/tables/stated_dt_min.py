"""A ΔTmin that a file states, above, beside or below its table."""

import math
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from capepinch.model.plant import Notice
from capepinch.model.settings.study import Study

from .headings.header_rows import LATEST, WIDEST, first_rows
from .headings.units_of_measure import unit_of
from .numbers import looks_numeric
from .problems import quoted
from .sheet import Cell, Sheet, as_text, cell_at, filled

HINTS = ("min", "hrat", "emat", "mita", "appr", "dt", "δt", "∆t", "delta", "pinch")
"""Every spelling holds one of these, which spares most cells the patterns."""
DIFFERENCE = r"(?:(?:delta|[dδ∆△?]|î”)_?t(?:emp)?|t(?:emp(?:erature)?)?_?diff(?:erence)?|driving_?force)"
APPROACH = r"(?:temp(?:erature)?_?)?approach(?:_?(?:temp(?:erature)?|(?:delta|[dδ∆])?_?t))?(?:_?difference)?"
LEAST = r"(?:min(?:imum|imal)?|least)"
LABEL = (
    rf"(?:{DIFFERENCE}|t|{APPROACH})_?{LEAST}|{LEAST}_?(?:allow(?:ed|able)_?)?(?:{APPROACH}|{DIFFERENCE})"
    rf"|hrat|emat|mita|{APPROACH}|(?:global|pinch)_?{DIFFERENCE}|^(?:delta|[dδ∆△])_?t(?=[ (\[]*(?:[=:]|$))"
).replace("_?", r"[\W_]{0,2}")
DEGREES = r"(?:deg(?:rees?)?\W?|[°º]|[^\0-\x7f]{1,2})? ?(?:[ckf]|celsius|kelvin|fahrenheit)(?![a-z])"
STATEMENT = (
    rf"(?i)(?<![a-z])(?:{LABEL})(?:[\W_]+(?:{LABEL}|of|is|value|used|target|in|{DEGREES}))*"
    rf"(?:[ _=:,;)\]]*(?P<value>\d+(?:[.,]\d+)?)(?: ?{DEGREES})?|[\W_]*$)"
)
VALUE = rf"(?i)[=: ]*(\d+(?:[.,]\d+)?) ?(?:{DEGREES})?"


class Statement(NamedTuple):
    label: str
    value: float
    """K."""
    cells: list[Cell]
    """The label's first. Those after it are its value and unit."""
    is_all: bool
    """Whether its cells say nothing else."""


def without_dt_min(sheet: Sheet, study: Study) -> tuple[Sheet, list[Notice]]:
    """The sheet without the cells that state a ΔTmin, and a notice of each that is not the one in use."""
    if not (statements := list(_statements(sheet))):
        return sheet, []
    rows, notices = list(sheet.rows), {}
    for label, value, cells, is_all in statements:
        for index, position in cells if is_all else ():
            rows[index] = [*rows[index][:position], "", *rows[index][position + 1 :]]
        is_emat = "emat" in label.lower() and study.emat is not None
        if not math.isclose(value, study.emat or 0 if is_emat else study.dt_min, abs_tol=0.01):
            where = f" of sheet {quoted(sheet.name)}" if sheet.name else ""
            message = (
                f"Row {cells[0][0] + sheet.first_row}{where} ({quoted(label)}) gives ΔTmin as {value:.4g}, "
                f"but {study.dt_min:g} K is used. For the file's own targets, give --dt-min {value:.4g}."
            )
            notices[value] = Notice("other-dt-min", message)
    return sheet._replace(rows=rows), list(notices.values())


def _statements(sheet: Sheet) -> Iterator[Statement]:
    last = (index for index in reversed(range(len(sheet.rows))) if filled(sheet.rows[index]))
    for index in sorted({*chain(first_rows(sheet.rows), islice(last, LATEST))}):
        for position, cell in enumerate(sheet.rows[index][:WIDEST]):
            text = cell[:300].lower() if isinstance(cell, str) else ""
            if any(hint in text for hint in HINTS) and (found := re.search(STATEMENT, str(cell)[:300])):
                yield from _statement(sheet, (index, position), found)


def _statement(sheet: Sheet, at: Cell, found: re.Match[str]) -> Iterator[Statement]:
    def text(cell: Cell) -> str:
        return as_text(cell_at(sheet.rows[cell[0]], cell[1]))[:300] if cell[0] < len(sheet.rows) else ""

    index, position = at
    if found["value"]:
        row, above = sheet.rows[index], sheet.rows[max(index - LATEST, 0) : index]
        is_apart = len(filled(row)) == 1 or not any(filled(each[position : position + 1]) for each in above)
        if sum(map(looks_numeric, row[position:])) < 2 or is_apart:  # else it is the name of a stream
            is_all = is_apart and (len(found.string) - len(found[0]) < 4 or any(map(looks_numeric, row)))
            yield Statement(found[0], _kelvin(found["value"], found[0]), [at], is_all)
        return
    right = [(index, i) for i in range(position + 1, position + 6) if text((index, i))]
    below = [(i, position) for i in range(index + 1, index + LATEST) if text((i, position))]
    for line in (right, below):
        # The value, perhaps with signs and units around it, or repeated for each stream.
        values = {cell: value[1] for cell in line if (value := re.fullmatch(VALUE, text(cell)))}
        words = [cell for cell in line if cell not in values]
        others = [cell for cell in words if not re.fullmatch(rf"(?i)[=:(\[ ]*(?:{DEGREES})?\W*", text(cell))]
        end = min(others, default=(math.inf, 0))
        own = [cell for cell in line if cell < end]
        numbers = {values[cell] for cell in own if cell in values}
        if len(numbers) == 1 and not (others and looks_numeric(text(others[0]))):
            kelvin = _kelvin(numbers.pop(), " ".join([found[0], *map(text, own)]))
            yield Statement(found.string, kelvin, [at, *own], is_all=True)
            return


def _kelvin(digits: str, words: str) -> float:
    units = (
        unit_of(each, "temperature difference") for each in re.findall(f"(?i)(?<![a-z]){DEGREES}", words)
    )
    return float(digits.replace(",", ".")) * next((unit.factor for unit in units if unit), 1.0)
