"""The grid of cells that every kind of table is first turned into."""

import unicodedata
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from capepinch.model.errors import CapePinchError

LARGEST_FILE = 100 << 20  # bytes
MOST_ROWS = 1 << 20  # as in Excel
MOST_CELLS = 20_000_000

INVISIBLE = " \t\r\n\xa0\u2007\u202f\u3000\u200b\u200e\u200f\u2060\ufeff"
FORMULA_STARTS = tuple("=+-@'\t\r")

Row = Sequence[object]
"""Cells: text without padding ('' if empty), numbers, and whatever else a spreadsheet holds."""
Cell = tuple[int, int]
"""The indices of a row and a column."""


class Marks(NamedTuple):
    """What a workbook tells about its cells besides their values, by index."""

    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    uncalculated: frozenset[Cell] = frozenset()
    """Formulas that were saved without a result."""
    doubtful_zeros: frozenset[Cell] = frozenset()
    """Formulas whose saved 0 may stand for no result."""
    strays: frozenset[Cell] = frozenset()
    """Cells far from all others, which were taken out."""


class Sheet(NamedTuple):
    """Rows of cells. They need not be of one length."""

    rows: Sequence[Row]
    name: str | None = None
    separator: str | None = None
    """What stood between the cells, if this was text."""
    first_row: int = 1
    """The number by which the user knows `rows[0]`."""
    marks: Marks = Marks()
    is_turned: bool = False
    """Whether `rows` are what the user sees as columns."""

    @property
    def along(self) -> str:
        """The user's word for one of `rows`."""
        return "column" if self.is_turned else "row"

    @property
    def across(self) -> str:
        return "row" if self.is_turned else "column"

    def line(self, place: int) -> str:
        return f"{self.along} {place}"

    def turned(self) -> "Sheet":
        check_size(0, len(self.rows) * max(map(len, self.rows), default=0))
        rows, columns, *cells = self.marks
        marks = Marks(columns, rows, *(frozenset((x, y) for y, x in each) for each in cells))
        return self._replace(
            rows=list(zip_longest(*self.rows, fillvalue="")), first_row=1, marks=marks, is_turned=True
        )

    def text(self, cell: object) -> str:
        """A cell as a name, less the apostrophe that keeps a CSV's text from being run as a formula."""
        text = as_text(cell)
        if not text.isascii():  # so that the same name, typed in a study, matches
            text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
        guarded = self.separator and text.startswith("'") and text.startswith(FORMULA_STARTS, 1)
        return text[1:] if guarded else text


def as_text(cell: object) -> str:
    """A cell as a spreadsheet shows it: the stream 7 is not called 7.0."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)


def letters(index: int) -> str:
    """A column as a spreadsheet calls it."""
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def cell_at(row: Row, index: int) -> object:
    return row[index] if index < len(row) else ""


def filled(row: Row) -> list[object]:
    return [cell for cell in row if cell != ""]


def trimmed(row: Row) -> list[object]:
    return [cell.strip(INVISIBLE) if isinstance(cell, str) else cell for cell in row]


def check_size(rows: int, cells: int) -> None:
    if rows > MOST_ROWS or cells > MOST_CELLS:
        raise CapePinchError(
            f"larger than the limit of {MOST_ROWS:,} rows and {MOST_CELLS:,} cells. "
            "Copy the streams alone to a new file."
        )
