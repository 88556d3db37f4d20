"""Text with commas, semicolons, tabs, bars or spaces between its cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from capepinch.model.errors import CapePinchError

from ..headings.header_rows import LATEST
from ..sheet import Row, Sheet, check_size, filled, trimmed

HEAD = 1 << 20
"""So many characters are tried with each separator."""


def sheet_of(text: str, is_table: Callable[[Sheet], object]) -> Sheet:
    """The cells of a text, under the first separator with which it `is_table`."""
    if text.lstrip()[:1] == "<":
        raise CapePinchError("this is HTML or XML. Open it in a spreadsheet and save it as .xlsx or .csv.")
    head = text[:HEAD]
    if head.startswith(("sep=", '"sep=')) and (declared := re.match(r'"?sep=([^"\r\n])', head)):
        separators = [declared[1]]  # Excel's own way to say it
    else:
        marks = sorted((mark for mark in "\t;,|" if mark in head), key=head.count, reverse=True)
        separators = [*marks, "  ", " "]
    chosen = next((each for each in separators if is_table(_start(head, each))), separators[0])
    check_size(max(text.count("\n"), text.count("\r")), 0 if chosen.isspace() else text.count(chosen))
    return Sheet(_all_rows(text, chosen), separator=" " if chosen == "  " else chosen)


def _start(head: str, separator: str) -> Sheet:
    rows: list[Row] = []
    with suppress(csv.Error):  # the rows so far may still show the headings
        rows.extend(islice(filter(filled, _rows(head, separator)), LATEST))
    return Sheet(rows, separator=separator)


def _all_rows(text: str, separator: str) -> list[Row]:
    rows: list[Row] = []
    cells, has_quotes = 0, '"' in text
    try:
        for row in _rows(text, separator):
            rows.append(row)
            check_size(0, cells := cells + len(row))
            if has_quotes and any(_swallows_rows(str(cell), separator) for cell in row):
                rows.pop()
                raise csv.Error
    except csv.Error:
        raise CapePinchError(
            f"row {len(rows) + 1} opens a quotation mark that it doesn't close, or has a cell of enormous "
            "length. Remove the mark, or save the table again from a spreadsheet."
        ) from None
    return rows


def _swallows_rows(cell: str, separator: str) -> bool:
    """Whether a cell of several lines is really rows of the table, behind a stray quotation mark."""
    if "\n" not in cell and "\r" not in cell:
        return False
    figure = rf"{re.escape(separator)} *-?\d[\d.]*"
    return any(len(re.findall(figure, line)) >= 3 for line in cell.splitlines())


def _rows(text: str, separator: str) -> Iterator[Row]:
    lines = io.StringIO(text, newline="")
    if separator == "  ":
        return (trimmed(re.split(r"\s{2,}|\t", line.strip())) for line in lines)
    source = (line.strip() for line in lines) if separator == " " else lines
    return map(trimmed, csv.reader(source, delimiter=separator, skipinitialspace=True))
