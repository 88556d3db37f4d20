"""COCO (COFE) flowsheets: saved files, and through the CAPE-OPEN adapter the running simulator."""

from pathlib import Path

from capepinch.model.plant import Live, Plant
from capepinch.model.settings.study import Study

SUFFIXES = (".fsd",)


def accepts(source: object) -> bool:
    return False


def read(source: Path, study: Study, live: Live | None) -> Plant:
    from .extraction import read_file

    if live is None:
        return read_file(source, study)
    from .live import read as read_live

    return read_live(source, study, live)
