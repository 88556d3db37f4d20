"""The table of material streams that COFE, DWSIM, Aspen Plus or HYSYS exports."""

from capepinch.model.plant import Plant
from capepinch.model.settings.study import Study

from ...settings import reading
from ...sheet import Sheet
from .heat_duties import plant_of
from .material_streams import PROPERTIES, layout_of, read_export


def fits(sheet: Sheet, study: Study) -> bool:
    return layout_of(sheet, reading(PROPERTIES, study)) is not None


def read(sheet: Sheet, study: Study) -> Plant | None:
    in_columns = reading(PROPERTIES, study)
    layout = layout_of(sheet, in_columns)
    return layout and plant_of(read_export(sheet, layout, in_columns, study.table.decimal), study.table.pairs)
