"""The shipped examples, analysed where they lie."""

from pathlib import Path

import capepinch as cp
import capepinch_flowsheets

FOLDER = Path(capepinch_flowsheets.__file__).parent


def analyzed(table, study=None, **settings):
    return cp.analyze(FOLDER / f"{table}.csv", study=study and FOLDER / f"{study}.toml", **settings)
