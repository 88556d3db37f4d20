"""Stream tables: text, workbooks, DataFrames and JSON. See docs/reference/tables.md.

`opening` turns every source into a `Sheet` of cells, `headings` gives each column a meaning and a unit,
`records` reads the rows as numbers, and one of the `layouts` makes streams of them.
"""

import sys
from pathlib import Path
from typing import Any

from capepinch.model.errors import CapePinchError
from capepinch.model.plant import STANDARD_INPUT, Live, Plant
from capepinch.model.settings.study import Study

from .opening.source import read_table

SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".json")
READS_TABLES = True


def accepts(source: object) -> bool:
    if isinstance(source, Path):
        return source == STANDARD_INPUT or source.is_fifo() or source.as_posix() == "/dev/stdin"
    pandas = sys.modules.get("pandas")  # whoever holds a DataFrame has imported it
    return pandas is not None and isinstance(source, pandas.DataFrame)


def read(source: Any, study: Study, live: Live | None) -> Plant:
    if live:
        raise CapePinchError("--live needs a flowsheet, and this is a table. Leave the option out.")
    return read_table(source, study)
