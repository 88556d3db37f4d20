"""Finds the streams, and today's exchangers, among the sheets of a workbook."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from capepinch.model.errors import CapePinchError, listing, located
from capepinch.model.plant import Notice, Plant
from capepinch.model.settings.study import Study

from ..headings.column_units import UnitsByMeasure
from ..headings.header_rows import find_header
from ..headings.vocabulary import EXCHANGERS, squeezed
from ..layouts import exchanger_list, stream_table
from ..layouts.detection import EXPECTED, is_table, read_sheet
from ..layouts.existing_network.exchanger_rows import read_exchangers
from ..layouts.existing_network.positions import network_of
from ..layouts.saved_settings import of_report
from ..problems import Problems, quoted
from ..settings import check_renamed, reading
from ..sheet import Sheet, letters
from ..stated_dt_min import without_dt_min
from ..utilities import not_read
from .workbook import Workbook

STREAM_SHEET = "(?:process)?streams?(?:data|table|list)?"
EXCHANGER_SHEET = (
    "(?:existing|current)?(?:(?:heat)?exchangers?|hxs?)(?:data|table|list)?|existing(?:network|hen)"
)
UTILITY_SHEET = "utilit(?:y|ies)(?:data|table|list|costs?|prices?)?"


def read_workbook(content: bytes, study: Study) -> Plant:
    book = Workbook(content)
    sheet, others = (
        (book.sheet(book.name_for(study.table.sheet)), []) if study.table.sheet else _choice(book, study)
    )
    networks = [book.sheet(name) for name in _called(EXCHANGER_SHEET, book) if name != sheet.name]
    check_renamed([sheet, *networks], study)
    with located(f"sheet {quoted(sheet.name or '')}"):
        plant = read_sheet(sheet, study)
    is_report = {"Summary", "Streams", "Targets", "Inputs"} <= set(book.names)
    notices = []
    if far := [f"{letters(column)}{row + 1}" for row, column in sorted(sheet.marks.strays)]:
        message = f"Far from the table on sheet {quoted(sheet.name or '')}, and not read: {listing(far)}."
        notices.append(Notice("skipped-rows", message))
    if others and not is_report:
        message = f"The streams on {listing(others)} are not read. To read them instead, use --sheet."
        notices.append(Notice("other-sheets", message))
    for name in _called(UTILITY_SHEET, book) * (not is_report):
        plant = plant if name == sheet.name else _with_utilities(plant, book.sheet(name), sheet, study)
    if is_report:
        notices += of_report(book.sheet("Inputs"), book.sheet("Targets"), study)
    else:
        notices += _dt_min_elsewhere(book, sheet, study)
    plant = replace(plant, notices=(*plant.notices, *notices))
    for network in networks:
        with located(f"sheet {quoted(network.name or '')}"):
            plant = _with_network(plant, network, stream_table.units_on(sheet, study), study)
    return plant


def _called(pattern: str, book: Workbook) -> list[str]:
    return [name for name in book.visible if re.fullmatch(pattern, squeezed(name))]


def _choice(book: Workbook, study: Study) -> tuple[Sheet, list[str]]:
    """The one visible sheet with streams, or the one so named among several; and the names of the others."""
    named, aside = _called(STREAM_SHEET, book), _called(f"{EXCHANGER_SHEET}|{UTILITY_SHEET}", book)
    if len(book.visible) == 1 or (len(named) == 1 and len(book.visible) == len(aside) + 1):
        return book.sheet((named or book.visible)[0]), []
    tables = {}
    for name in (name for name in book.visible if name not in aside):
        try:
            if is_table(sheet := book.sheet(name), study):
                tables[name] = sheet
        except CapePinchError:
            if name in named or not named:  # else a vast sheet of logged data needn't stop us
                raise
    if not tables:  # a list of exchangers may be all there is
        lists = map(book.sheet, _called(EXCHANGER_SHEET, book))
        tables = {sheet.name or "": sheet for sheet in lists if is_table(sheet, study)}
    elif others := {name: sheet for name, sheet in tables.items() if not exchanger_list.fits(sheet, study)}:
        tables = others
    chosen = [name for name in named if name in tables] or list(tables)
    if len(chosen) > 1:
        raise CapePinchError(
            f"the sheets {listing(map(quoted, chosen), 20)} may each hold the streams. Choose one with "
            "--sheet, or put tables that belong together on one sheet."
        )
    if not chosen:
        raise CapePinchError(
            f"no stream table was found on {listing(map(quoted, book.visible), 20)}. {EXPECTED}"
        )
    return tables[chosen[0]], [quoted(name) for name in tables if name != chosen[0]]


def _dt_min_elsewhere(book: Workbook, read: Sheet, study: Study) -> Iterator[Notice]:
    """On a sheet of settings, or any other that holds no streams of its own."""
    for name in book.visible:
        with suppress(CapePinchError):
            if name != read.name and book.is_small(name) and not is_table(sheet := book.sheet(name), study):
                yield from without_dt_min(sheet, study)[1]


def _with_utilities(plant: Plant, sheet: Sheet, streams: Sheet, study: Study) -> Plant:
    utilities, notices = stream_table.utilities_on(sheet, streams, study)
    if plant.utilities or not utilities:
        utilities, notices = plant.utilities, [not_read([f"sheet {quoted(sheet.name or '')}"])]
    return replace(plant, utilities=utilities, notices=(*plant.notices, *notices))


def _with_network(plant: Plant, sheet: Sheet, nearby: UnitsByMeasure, study: Study) -> Plant:
    problems = Problems()
    header = find_header(sheet.rows, reading(EXCHANGERS, study))
    units = read_exchangers(sheet, header, nearby, study.table.decimal, problems) if header else {}
    if not units:
        problems.refuse_faults()
        message = (
            f"Sheet {quoted(sheet.name or '')} is not used: it needs rows under name, hot, cold and duty_kW."
        )
        return replace(plant, notices=(*plant.notices, Notice("exchangers-not-read", message)))
    if plant.exchangers is not None:
        raise CapePinchError("today's exchangers are given twice. Rename this sheet if it is not meant.")
    network = network_of(units, plant, problems)
    return replace(plant, exchangers=network, notices=(*plant.notices, *problems.notices))
