"""Stream tables: text, workbooks, DataFrames and JSON. See docs/tables.md.

Every source becomes a `Sheet` of cells. Its `Header` gives each column a meaning and a unit, `Records`
reads the rows as numbers, and the `Segment` of each row is chained into streams.
"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from capepinch.model.errors import CapePinchError
from capepinch.model.plant import STANDARD_INPUT

if TYPE_CHECKING:
    from capepinch.model.plant import Live, Plant
    from capepinch.model.settings.study import Study

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".json")
READS_TABLES = True


def accepts(source: object) -> bool:
    if isinstance(source, Path):
        return source == STANDARD_INPUT or source.is_fifo() or source.as_posix() == "/dev/stdin"
    pandas = sys.modules.get("pandas")  # whoever holds a DataFrame has imported it
    return pandas is not None and isinstance(source, pandas.DataFrame)


def read(source: Any, study: Study, live: Live | None) -> Plant:
    if live:
        raise CapePinchError("--live needs a flowsheet, and this is a table. Leave the option out.")
    from .formats import read_table

    return read_table(source, study)
