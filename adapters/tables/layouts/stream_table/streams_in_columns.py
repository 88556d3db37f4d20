"""Turns a table that has one stream to a column, so that it reads like any other."""

from ...headings.header_rows import WIDEST, Header, Reading, find_header, first_rows
from ...headings.units_of_measure import unit_of
from ...headings.vocabulary import squeezed
from ...numbers import is_missing
from ...sheet import Sheet, as_text, filled
from .duties import WAYS


def upright(sheet: Sheet, in_rows: Reading) -> tuple[Sheet, Header] | None:
    """The sheet with one stream to a row, turned if it has one to a column, and its headings."""
    if header := find_header(sheet.rows, in_rows):
        return sheet, header
    corner = Sheet([sheet.rows[index][:WIDEST] for index in first_rows(sheet.rows)]).turned()
    if not (header := find_header(corner.rows, in_rows)):
        return None
    is_export = any(squeezed(column.heading) == "from" for column in header.columns)
    if is_export or not header.fields() & set().union(*WAYS):  # else two streams are called T1 and T2
        return None
    turned = _named(sheet, header).turned()
    if header := find_header(turned.rows, in_rows):
        turned = _with_last_units(turned, header)
        header = find_header(turned.rows, in_rows)
    return (turned, header) if header else None


def _with_last_units(turned: Sheet, header: Header) -> Sheet:
    """The sheet with its units in the headings, where they stood behind the last stream."""
    rows = list(turned.rows)
    while not filled(rows[-1]):
        rows.pop()
    if len(rows) <= header.end or not unit_of(
        as_text(rows[-1][header.position_of("t_supply")])[:100], "temperature"
    ):
        return turned
    rows[header.end - 1] = [
        f"{as_text(label)} [{unit}]"
        if column.meaning and column.meaning.measure and not is_missing(unit)
        else label
        for column, label, unit in zip(header.columns, rows[header.end - 1], rows.pop(), strict=True)
    ]
    return turned._replace(rows=rows)


def _named(sheet: Sheet, header: Header) -> Sheet:
    """The sheet with a label for its top row, where that holds the names beside an empty corner."""
    first = next(column.position for column in header.columns if column.meaning)
    if not first or header.columns[first - 1].heading or header.fields() & {"name", "label", "number"}:
        return sheet
    index, rows = list(first_rows(sheet.rows))[first - 1], list(sheet.rows)
    rows[index] = [*rows[index][: header.start], "name", *rows[index][header.start + 1 :]]
    return sheet._replace(rows=rows)
