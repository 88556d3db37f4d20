"""Rows as CSV or as a plain worksheet, with the user's text kept as text."""

import csv
import io
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..files import write_atomically
from ..model.errors import CapePinchError
from .characters import storable

Row = dict[str, Any]
"""Column name to text, number or None."""

FORMULA_STARTS = ("=", "+", "-", "@", "'", "\t", "\r")
"""Text that starts so gets an apostrophe in a CSV file, which our reader takes off again."""


def csv_text(rows: Sequence[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, rows[0]))
    writer.writerows(map(_cell, row.values()) for row in rows)
    return storable(text.getvalue())


def xlsx_bytes(rows: Sequence[Row], sheet_name: str) -> bytes:
    from .worksheet import Sheet, new_book

    content = io.BytesIO()
    with new_book(content, sheet_name) as book:
        Sheet(book, sheet_name).listing(rows)
    return content.getvalue()


def json_lines(rows: Sequence[Row]) -> str:
    return "".join(json.dumps(row, allow_nan=False) + "\n" for row in rows)


def save_rows(rows: Sequence[Row], path: Path, sheet_name: str) -> None:
    match path.suffix.lower():
        case ".csv":
            text = csv_text(rows)
            # Excel takes a file without a byte-order mark for the local code page.
            write_atomically(path, text.encode("ascii" if text.isascii() else "utf-8-sig"))
        case ".xlsx":
            write_atomically(path, xlsx_bytes(rows, sheet_name))
        case _:
            raise CapePinchError(f"{path}: a table is written as .csv or .xlsx. Change the ending.")


def _cell(value: object) -> object:
    if isinstance(value, str) and value.startswith(FORMULA_STARTS):
        return f"'{value}"
    # Fifteen digits drop the noise of arithmetic, and are all that a spreadsheet keeps.
    return f"{value:.15g}" if isinstance(value, float) else value
