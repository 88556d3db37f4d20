"""The usual stream table, which gives each stream's supply and target temperature and its duty."""

from capepinch.model.plant import Plant
from capepinch.model.settings.study import Study

from ...headings.column_units import UnitsByMeasure
from ...headings.vocabulary import STREAMS
from ...settings import reading, refuse_settings
from ...sheet import Sheet
from .rows import read_streams, stated_units
from .streams_in_columns import upright


def fits(sheet: Sheet, study: Study) -> bool:
    return upright(sheet, reading(STREAMS, study)) is not None


def read(sheet: Sheet, study: Study) -> Plant | None:
    in_rows = reading(STREAMS, study)
    if not (table := upright(sheet, in_rows)):
        return None
    refuse_settings(study, "a table that gives supply and target temperatures", "pair")
    return read_streams(*table, in_rows, study)


def units_on(sheet: Sheet, study: Study) -> UnitsByMeasure:
    in_rows = reading(STREAMS, study)
    table = upright(sheet, in_rows)
    return stated_units(*table, in_rows) if table else {}
