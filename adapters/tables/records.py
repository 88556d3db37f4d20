"""Reads the rows under a header as values by field, in our own units."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable

from capepinch.model.errors import CapePinchError, listing, suggestion
from capepinch.model.plant import Notice

from .headings.column_units import Block, ColumnUnits, NumberColumn, UnitsByMeasure
from .headings.header_rows import Column
from .headings.units_of_measure import doubtful_ton, unit_of
from .headings.vocabulary import WRITTEN, Meaning, squeezed
from .hidden_cells import formulas
from .notes_and_totals import TOTAL, says
from .numbers import Notation, is_missing
from .problems import quoted
from .sheet import Row, Sheet, as_text, cell_at, filled

YES = {"yes", "y", "true", "t", "1", "x", "on", "✓", "✔", "ja", "oui", "si", "sí", "wahr", "vrai"}
NO = {"no", "n", "false", "f", "0", "off", "nein", "non", "falsch", "faux"}
CAPACITIES = ("cp", "specific_heat", "molar_heat")
SPOKEN = {"t_supply": "supply temperature", "t_target": "target temperature", "cp": "CP"}
STUDY_WIDE = ("global", "default")
"""Words for a ΔT contribution that is half of ΔTmin, as in Aspen Energy Analyzer."""


class Records:
    """The columns of one table. It notes the units that it had to assume as it reads."""

    def __init__(self, sheet: Sheet, block: Block, nearby: UnitsByMeasure, decimal: str | None) -> None:
        self.sheet, self.header, self._body = sheet, block.header, block.body
        units = ColumnUnits(sheet, block)
        self.number_columns = units.beside(nearby)
        columns = [c for c in units.columns if c.position not in units.unit_columns.values()]
        self.unknown = [column for column in columns if column.meaning is None]
        self._texts: defaultdict[str, list[int]] = defaultdict(list)
        for position, _, known in columns:
            if known and not known.measure:
                self._texts[known.field].append(position)
        self._guessed = [(c.heading, c.meaning) for c in columns if c.meaning and c.meaning.is_guess]
        self._assumed: dict[str, str] = {}
        self._spellings = {column.spelling for column in self.number_columns}
        self._notation = Notation(decimal, sheet.separator, self._number_cells)
        self._width = max(len(row) for row in sheet.rows[self.header.start : self.header.end])

    def formulas(self, *fields: str) -> list[Notice]:
        """Check the formulas that count: in the rows that are no totals and have one of these fields."""
        cells = self.sheet.marks.uncalculated | self.sheet.marks.doubtful_zeros
        if not cells:
            return []
        known = {c.position: c.meaning.field for c in self.header.columns if c.meaning}
        keys = [position for position, field in known.items() if field in fields]
        rows = {index for index, key in cells if index >= len(self.sheet.rows) and key in keys}  # seem empty
        for index in {index for index, _ in cells if index in self._body}:
            row = self.sheet.rows[index]
            is_entry = any((index, key) in cells or not is_missing(cell_at(row, key)) for key in keys)
            if is_entry and not any(says(TOTAL, cell) for cell in row[: max(keys)]):
                rows.add(index)
        return formulas(self.sheet, rows, {position for position, field in known.items() if field != "note"})

    def text(self, row: Row, *fields: str) -> str:
        """The first text that the row has in one of these fields."""
        for field in fields:
            for position in self._texts.get(field, ()):
                if position < len(row) and row[position] != "":
                    return self.sheet.text(row[position])
        return ""

    def claim(self, column: Column, field: str) -> None:
        """Read an unknown column as text of this field, since its cells show what it is."""
        self.unknown.remove(column)
        self._texts[field].append(column.position)

    def figure(self, text: str) -> float | None:
        """The number in a text that has no unit of ours, such as a price."""
        try:
            return self._notation.read(text)[0]
        except CapePinchError:
            return None

    def flag(self, row: Row, field: str, default: bool) -> bool:
        word = self.text(row, field).lower()
        if word in YES or word in NO:
            return word in YES
        if is_missing(word):
            return default
        raise CapePinchError(f"{field} must be yes or no, not {quoted(word)}.")

    def numbers(self, row: Row, only: Container[str] | None = None) -> dict[str, float]:
        """The row's numbers by field. Every bad cell is named in one refusal."""
        self._check_width(row)
        values: dict[str, float] = {}
        problems: list[tuple[NumberColumn, CapePinchError]] = []
        for column in self.number_columns:
            if is_missing(cell := cell_at(row, column.position)) or (only and column.field not in only):
                continue
            try:
                value = self._converted(cell, column, row)
                first = values.setdefault(column.field, value)
                if not math.isclose(
                    value, first, rel_tol=0.01, abs_tol=0.6 * (column.measure == "temperature")
                ):
                    raise CapePinchError("another column gives a different value. Remove the wrong one.")
            except CapePinchError as error:
                if not (column.field == "dt_contribution" and as_text(cell).lower() in STUDY_WIDE):
                    problems.append((column, error))
        if problems and values.get("t_supply", math.nan) == values.get("t_target"):
            # At one temperature no heat capacity is used, and =Q/ΔT shows #DIV/0! there.
            problems = [(column, error) for column, error in problems if column.field not in CAPACITIES]
        if problems:
            raise CapePinchError(
                " ".join(f"under {quoted(each.heading)}, {error}" for each, error in problems)
            )
        return values

    def notices(self) -> list[Notice]:
        notices = []
        if self._guessed:
            taken = listing(f"{quoted(heading)} for {_spoken(known)}" for heading, known in self._guessed)
            message = f"Taken: {taken}. If that is wrong, correct the heading."
            notices.append(Notice("assumed-headings", message))
        if self._assumed:
            units = listing(f"{quoted(heading)} in {unit}" for heading, unit in self._assumed.items())
            message = f"No unit is given, so read: {units}. If that is wrong, add the unit to the heading."
            notices.append(Notice("assumed-units", message))
        notices += tons_notices(self._spellings)
        if unread := self._unread():
            names = listing(
                [quoted(c.heading) if c.heading else f"{self.sheet.across} {c.position + 1}" for c in unread],
                20,
            )
            hint = next(
                filter(None, (suggestion(c.heading, WRITTEN) for c in unread if len(c.heading) > 8)), ""
            )
            message = f"Not understood, and so not used: {names}.{hint} Rename any that should count."
            notices.append(Notice("unknown-columns", message))
        return notices

    def _unread(self) -> list[Column]:
        """Unknown columns that hold something, but for one that merely counts the rows."""
        rows = self.sheet.rows[self._body.start : self._body.stop]
        unread = []
        for column in self.unknown:
            cells = filled([cell_at(row, column.position) for row in rows])
            first_and_nameless = column.position == 0 and not squeezed(column.heading)
            if cells and not first_and_nameless:
                unread.append(column)
        return unread

    def _converted(self, cell: object, column: NumberColumn, row: Row) -> float:
        value, spelling = self._notation.read(cell)
        if column.unit_column is not None:
            spelling = _unit_in_row(as_text(cell_at(row, column.unit_column))[:100], spelling, column)
        unit = unit_of(spelling, column.measure) if spelling else column.unit
        if unit is None and spelling:
            raise CapePinchError(
                f"{quoted(as_text(cell))} is not a number, or not in a unit of {column.measure}."
            )
        if unit is None:
            raise CapePinchError(
                "there is no unit, and beside °F none can be assumed. Add it to the heading."
            )
        if spelling:
            self._spellings.add(spelling)
        elif column.is_assumed:
            self._assumed[column.heading] = column.spelling
        return unit.convert(value)

    def _check_width(self, row: Row) -> None:
        separator = self.sheet.separator
        if separator and len(row) > self._width and filled(row[self._width :]):
            raise CapePinchError(
                f"it has more cells than there are headings. Quote any cell that holds {separator!r}."
            )
        if separator == " " and len(row) < self._width:
            raise CapePinchError("it has fewer cells than there are headings. Write - in an empty one.")

    def _number_cells(self) -> Iterable[object]:
        return (
            cell_at(self.sheet.rows[i], column.position) for i in self._body for column in self.number_columns
        )


def _spoken(known: Meaning) -> str:
    words = SPOKEN.get(known.field, known.field.replace("_", " "))
    return f"the {words} in {known.spelling}" if known.spelling else f"the {words}"


def _unit_in_row(word: str, in_cell: str, column: NumberColumn) -> str:
    """The unit in a row's column of units, which must agree with any in the cell or the heading."""
    other = in_cell or column.spelling
    if is_missing(word) and other:
        return other
    if is_missing(word):
        raise CapePinchError("the number has no unit. Fill in the column of units.")
    if not (unit := unit_of(word, column.measure)):
        raise CapePinchError(f"{quoted(word)} is no known unit of {column.measure}.")
    if other and unit_of(other, column.measure) != unit:
        raise CapePinchError(f"the unit is both {quoted(other)} and {quoted(word)}. Remove the wrong one.")
    return word


def tons_notices(spellings: Iterable[str]) -> list[Notice]:
    if not (ton := doubtful_ton(sorted(spellings))):
        return []
    message = (
        f"{quoted(ton)} is read in metric tonnes, though it stands beside US units. If short tons are meant, "
        "write 'short ton': the duties are then 9 % less. Else write 'tonne'."
    )
    return [Notice("assumed-units", message)]
