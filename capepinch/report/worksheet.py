"""A worksheet that is filled from the top down, and on which text stays text."""

import io
import math
import warnings
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import xlsxwriter

from ..model.errors import CapePinchError
from ..model.version import __version__
from .characters import storable
from .palette import COLD, INK, MUTED, WASH

MOST_ROWS = 1_048_576
LONGEST = 32_767
"""The text that a cell holds, in UTF-16 units."""
WIDEST = 70
"""Characters in a column; longer text wraps."""
LINE = 15
"""The height of a line of text, in points."""
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": INK},
    "heading": {"bold": True, "font_size": 12, "font_color": COLD},
    "column": {"bold": True, "bg_color": WASH, "bottom": 1, "bottom_color": MUTED},
    "note": {"font_color": MUTED},
    "text": {"valign": "top", "text_wrap": True},
    "topic": {"valign": "top", "bold": True},
    "number": {"valign": "top"},
}


def new_book(content: io.BytesIO, title: str) -> Any:
    """A workbook that writes itself into `content` at the end of a `with` block."""
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    book.set_properties({"title": title, "comments": f"Made with capepinch {__version__}"})
    return book


class Sheet:
    def __init__(self, book: Any, name: str) -> None:
        self.name, self.cells, self.line = name, book.add_worksheet(name), 0
        self.style = cache(lambda style, **more: book.add_format(STYLES[style] | more))
        self._widths: dict[int, int] = {}
        self.cells.hide_gridlines(2)
        self.cells.set_landscape()
        self.cells.fit_to_pages(1, 0)

    def say(self, text: str, style: str = "note", left: int = 0) -> None:
        """One line, which may run over the columns."""
        self._write(self.line, left, text, self.style(style))
        self.line += 1

    def explain(self, topic: str, text: str, columns: int, characters: int) -> None:
        """A topic, and its text wrapped over so many columns. Merged cells don't find their own height."""
        self._write(self.line, 0, topic, self.style("topic"))
        self.cells.merge_range(self.line, 1, self.line, columns, "", self.style("text"))
        self._write(self.line, 1, text, self.style("text"))
        self.cells.set_row(
            self.line, LINE * sum(math.ceil(len(line) / characters) for line in text.split("\n")) + 6
        )
        self.line += 1

    def table(self, rows: Sequence[Mapping[str, Any]], left: int = 0, *, mixed: bool = False) -> None:
        """Rows under their column names. Decimals line up, unless the sizes are `mixed`."""
        if self.line + len(rows) >= MOST_ROWS:
            raise CapePinchError(
                f"{len(rows):,} rows are too many for a worksheet. Write .csv or .json instead."
            )
        for column, name in enumerate(dict.fromkeys(name for row in rows for name in row), left):
            values: list[Any] = [row.get(name) for row in rows]
            sizes = [abs(value) for value in values if _is_number(value)]
            # Text that follows a column of numbers would touch it.
            place = {"align": "right"} if sizes else {"align": "left", "indent": int(column > left)}
            self._text(self.line, column, name, self.style("column", **place))
            for line, value in enumerate(values, self.line + 1):
                if _is_number(value):
                    self._number(line, column, value, abs(value) if mixed else max(sizes))
                elif value is not None:
                    text = ("yes" if value else "no") if isinstance(value, bool) else str(value)
                    self._text(line, column, text, self.style("text", **place))
        self.line += len(rows) + 2

    def listing(self, rows: Sequence[Mapping[str, Any]]) -> None:
        """A table that has the sheet to itself: its headings stay in view, and filter it."""
        self.table(rows, mixed=True)
        self.cells.freeze_panes(1, 1)
        self.cells.repeat_rows(0)
        self.cells.autofilter(0, 0, len(rows), len(rows[0]) - 1)

    def _text(self, line: int, column: int, text: str, style: object) -> None:
        self._write(line, column, text, style)
        self._widen(column, len(text))

    def _write(self, line: int, column: int, text: str, style: object) -> None:
        """Never as a formula, a link or a number, whatever it looks like."""
        self.cells.write_string(line, column, _fitted(storable(text)), style)

    def _number(self, line: int, column: int, value: float, size: float) -> None:
        decimals = (
            0 if isinstance(value, int) or not size else min(max(3 - math.floor(math.log10(size)), 0), 6)
        )
        shown = "#,##0." + "0" * decimals if decimals else "#,##0"
        self.cells.write_number(line, column, value, self.style("number", num_format=shown))
        self._widen(column, len(f"{value:,.{decimals}f}"))

    def _widen(self, column: int, characters: int) -> None:
        if (width := min(characters + 5, WIDEST)) > self._widths.get(column, 0):
            self._widths[column] = width
            self.cells.set_column(column, column, width)


def _fitted(text: str) -> str:
    if len(units := text.encode("utf-16-le")) <= 2 * LONGEST:
        return text
    warnings.warn(
        f"The text that starts {text[:20]!r} has {len(text):,} characters, too many for a worksheet's cell, "
        "and is cut there. A .csv or .json file keeps all of it.",
        stacklevel=1,
    )
    mark = f"… [cut from {len(text):,} characters]"
    return units[: 2 * (LONGEST - len(mark))].decode("utf-16-le", errors="ignore") + mark


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)
