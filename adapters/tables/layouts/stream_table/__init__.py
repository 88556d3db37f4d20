"""The usual stream table, which gives each stream's supply and target temperature and its duty."""

from capepinch.model.errors import CapePinchError
from capepinch.model.plant import Notice, Plant
from capepinch.model.settings.study import Study
from capepinch.model.utility import Utility

from ...headings.column_units import Block, UnitsByMeasure
from ...headings.header_rows import find_header
from ...headings.vocabulary import STREAMS
from ...problems import Problems
from ...records import Records
from ...settings import reading, refuse_settings
from ...sheet import Sheet
from ...utilities import utilities_of
from .blocks import is_exchanger_list
from .openpinch_sheet import is_its_layout
from .rows import Table
from .streams import read_streams, stated_units
from .streams_in_columns import upright


def fits(sheet: Sheet, study: Study) -> bool:
    table = upright(sheet, reading(STREAMS, study))
    return table is not None and not is_exchanger_list(*table)


def read(sheet: Sheet, study: Study) -> Plant | None:
    in_rows = reading(STREAMS, study)
    if not (table := upright(sheet, in_rows)) or is_exchanger_list(*table):
        return None
    refuse_settings(study, "a table that gives supply and target temperatures", "pair")
    return read_streams(*table, in_rows, study)


def units_on(sheet: Sheet, study: Study) -> UnitsByMeasure:
    in_rows = reading(STREAMS, study)
    table = upright(sheet, in_rows)
    return stated_units(*table, in_rows) if table and not is_exchanger_list(*table) else {}


def utilities_on(sheet: Sheet, streams: Sheet, study: Study) -> tuple[tuple[Utility, ...], list[Notice]]:
    """Those of a sheet of utilities. OpenPinch's own follow other rules, and are not read."""
    in_rows = reading(STREAMS, study)
    header, table = find_header(sheet.rows, in_rows), upright(streams, in_rows)
    if not header or (table and is_its_layout(table[1])):
        return (), []
    block = Block.of(header, len(sheet.rows))
    try:
        records = Records(sheet, block, units_on(streams, study), study.table.decimal)
        listed = Table(records, block.body, Problems(), study, of_utilities=True)
    except CapePinchError:
        return (), []
    listed.segments()
    return utilities_of(listed.utilities.listed, study)
