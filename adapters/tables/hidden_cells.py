"""Where a workbook holds other figures than its user sees: hidden lines, and formulas never calculated."""

from collections.abc import Container, Iterable, Iterator, Mapping

from capepinch.model.errors import CapePinchError, listing
from capepinch.model.plant import Notice

from .problems import quoted
from .sheet import Cell, Sheet, letters

CURE = "To calculate, open and save the file in Excel, or in LibreOffice after Ctrl+Shift+F9."


def formulas(sheet: Sheet, rows: Container[int], columns: Container[int]) -> list[Notice]:
    """Refuse formulas without a result among these cells, and doubt those whose 0 may be none."""
    if missing := _addresses(sheet, sheet.marks.uncalculated, rows, columns):
        raise CapePinchError(f"the file holds no result for the formula in {missing}. {CURE}")
    if zeros := _addresses(sheet, sheet.marks.doubtful_zeros, rows, columns):
        message = f"The formula in {zeros} counts as 0, but may never have been calculated. {CURE}"
        return [Notice("uncalculated", f"Sheet {quoted(sheet.name or '')}: {message}")]
    return []


def hidden(sheet: Sheet, names: Mapping[int, str], *, columns: bool = False) -> Iterator[Notice]:
    """Name what was read from hidden rows, or hidden columns. `names` is keyed by their indices."""
    indices = sheet.marks.hidden_columns if columns else sheet.marks.hidden_rows
    lines = [
        (f"column {letters(index)}" if columns else sheet.line(index + sheet.first_row))
        + (f" ({quoted(name)})" if name else "")
        for index, name in names.items()
        if index in indices
    ]
    if lines:
        message = (
            f"Hidden or filtered out on sheet {quoted(sheet.name or '')}, but read like the others: "
            f"{listing(lines)}. Delete what should not count."
        )
        yield Notice("hidden-rows", message)


def _addresses(sheet: Sheet, cells: Iterable[Cell], rows: Container[int], columns: Container[int]) -> str:
    among = [
        cell[::-1] if sheet.is_turned else cell for cell in cells if cell[0] in rows and cell[1] in columns
    ]
    return listing(f"{letters(column)}{row + 1}" for row, column in sorted(among)) if among else ""
