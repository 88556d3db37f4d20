"""Tells which layout a sheet or a JSON document has, and reads it.

A layout is a module with `read(content, study)`, which returns None for content of another layout. One for
sheets also has `fits(sheet, study)`, the same test without the reading. As with adapters and commands, each
is imported when its turn comes, so that a plain table doesn't pay for the others.
"""

from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from types import ModuleType

from capepinch.model.errors import CapePinchError, listing
from capepinch.model.plant import Plant
from capepinch.model.settings.study import Study

from ..headings.header_rows import first_rows
from ..numbers import looks_numeric
from ..problems import quoted
from ..settings import check_renamed
from ..sheet import Sheet, as_text, filled
from ..stated_dt_min import without_dt_min

OF_SHEETS = ("stream_table", "exchanger_list", "simulator_export", "benchmark_text")
OF_JSON = ("saved_result", "openpinch_json")
EXPECTED = (
    "A stream table needs headings for the supply and the target temperature, and for the duty or CP: "
    "name, t_supply_C, t_target_C, duty_kW. Rename yours, or explain them under [table.headings] in a study."
)


def is_table(sheet: Sheet, study: Study) -> bool:
    return any(layout.fits(sheet, study) for layout in _layouts(OF_SHEETS))


def read_sheet(sheet: Sheet, study: Study) -> Plant:
    if sheet.name is None:  # a workbook's headings may be meant for another sheet
        check_renamed([sheet], study)
    sheet, other_dt_min = without_dt_min(sheet, study)
    if plant := _read(sheet, OF_SHEETS, study):
        return replace(plant, notices=(*other_dt_min, *plant.notices))
    raise CapePinchError(f"no stream table was found. {EXPECTED}{_likely_headings(sheet)}")


def read_json(document: object, study: Study) -> Plant:
    if isinstance(document, dict) and (plant := _read(document, OF_JSON, study)):
        return plant
    raise CapePinchError(
        "this JSON is neither a capepinch result nor an OpenPinch problem. Save the streams as .csv or .xlsx."
    )


def _layouts(names: tuple[str, ...]) -> Iterator[ModuleType]:
    return (import_module(f".{name}", __package__) for name in names)


def _read(content: object, names: tuple[str, ...], study: Study) -> Plant | None:
    return next(filter(None, (layout.read(content, study) for layout in _layouts(names))), None)


def _likely_headings(sheet: Sheet) -> str:
    for index in first_rows(sheet.rows):
        cells = filled(sheet.rows[index])
        if sum(not looks_numeric(cell) for cell in cells) >= 3:
            return f" Row {index + sheet.first_row} reads {listing((quoted(as_text(c)) for c in cells), 8)}."
    return ""
