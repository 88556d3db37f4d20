"""Tells what a sheet holds: streams in rows or in columns, or a simulator's material streams."""

from capepinch.model.errors import CapePinchError, listing, suggestion
from capepinch.model.plant import Plant
from capepinch.model.settings.study import Study

from ..compound_units import unit_of
from .duties import WAYS
from .findings import quoted
from .gauges import Spellings
from .header import WIDEST, Header, Reading, find_header, first_rows, folded
from .headings import STREAMS, Vocabulary, squeezed
from .numerals import is_missing, looks_numeric
from .sheet import Sheet, as_text, filled
from .stream_rows import read_streams, stated_units

EXPECTED = (
    "A stream table needs headings for the supply and the target temperature, and for the duty or CP: "
    "name, t_supply_C, t_target_C, duty_kW. Rename yours, or explain them under [table.headings] in a study."
)


def reading(vocabulary: Vocabulary, study: Study) -> Reading:
    return Reading(vocabulary, {folded(own): ours for own, ours in dict(study.table.headings).items()})


def refuse_settings(study: Study, source: str, *keys: str) -> None:
    if given := [key for key in study.table.given() if key in keys]:
        flags = [f"--{key}" for key in given if key in ("sheet", "encoding", "decimal")]
        where = f" ({listing(flags)})" if flags else ""
        raise CapePinchError(
            f"the [table] setting {listing(given)}{where} doesn't apply to {source}. Leave it out."
        )


def is_table(sheet: Sheet, study: Study) -> bool:
    if _stream_table(sheet, reading(STREAMS, study)):
        return True
    from .exports import PROPERTIES, layout_of

    return layout_of(sheet, reading(PROPERTIES, study)) is not None


def read_sheet(sheet: Sheet, study: Study) -> Plant:
    if sheet.name is None:  # a workbook's headings may be meant for another sheet
        check_renamed([sheet], study)
    in_rows = reading(STREAMS, study)
    if table := _stream_table(sheet, in_rows):
        refuse_settings(study, "a table that gives supply and target temperatures", "pair")
        return read_streams(*table, in_rows, study)
    from .exports import PROPERTIES, layout_of, read_export
    from .pairing import plant_of

    in_columns = reading(PROPERTIES, study)
    if layout := layout_of(sheet, in_columns):
        return plant_of(read_export(sheet, layout, in_columns, study.table.decimal), study.table.pairs)
    raise CapePinchError(f"no stream table was found. {EXPECTED}{_likely_headings(sheet)}")


def units_on(sheet: Sheet, study: Study) -> Spellings:
    in_rows = reading(STREAMS, study)
    table = _stream_table(sheet, in_rows)
    return stated_units(*table, in_rows) if table else {}


def _stream_table(sheet: Sheet, in_rows: Reading) -> tuple[Sheet, Header] | None:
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


def check_renamed(sheets: list[Sheet], study: Study) -> None:
    """Refuse an entry of [table.headings] that matches nothing, since it is likely mistyped."""
    if not study.table.headings:
        return
    words = {folded(as_text(c)) for s in sheets for i in first_rows(s.rows) for c in filled(s.rows[i])[:1000]}
    for own in dict(study.table.headings):
        if folded(own) not in words:
            hint = suggestion(own, (word for word in words if not looks_numeric(word)))
            raise CapePinchError(f"it has no heading {quoted(own)}, which [table.headings] names.{hint}")


def _likely_headings(sheet: Sheet) -> str:
    for index in first_rows(sheet.rows):
        cells = filled(sheet.rows[index])
        if sum(not looks_numeric(cell) for cell in cells) >= 3:
            return f" Row {index + sheet.first_row} reads {listing((quoted(as_text(c)) for c in cells), 8)}."
    return ""
