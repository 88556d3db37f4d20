"""DWSIM flowsheets: saved files, and through `live` the running simulator."""

from pathlib import Path
from typing import Any

from capepinch.model.changes import Editor
from capepinch.model.plant import Live, Plant
from capepinch.model.settings.study import Study

SUFFIXES = (".dwxmz", ".dwxml")


def accepts(source: object) -> bool:
    """A flowsheet object of a running DWSIM, or DWSIM's file under another ending."""
    if isinstance(source, Path):
        from ..archive import opens_with
        from .document import ROOT_TAG

        return opens_with(source, ROOT_TAG)
    return hasattr(source, "SimulationObjects") and hasattr(source, "PropertyPackages")


def read(source: Any, study: Study, live: Live | None) -> Plant:
    if live is None and isinstance(source, Path):
        from .extraction import read_file

        return read_file(source, study)
    from .live import read as read_live

    return read_live(source, study, live)


def edit(path: Path, study: Study, live: Live | None) -> Editor:
    from .editing import editor

    return editor.Editor(path, study, live)
