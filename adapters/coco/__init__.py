"""COCO (COFE) flowsheets: saved files, and through the CAPE-OPEN adapter the running simulator."""

from pathlib import Path

from capepinch.model.plant import Live, Plant
from capepinch.model.settings.study import Study

SUFFIXES = (".fsd",)


def accepts(source: object) -> bool:
    """COFE's file under another ending."""
    if not isinstance(source, Path):
        return False
    from ..archive import opens_with
    from .document import ROOT_TAG

    return opens_with(source, ROOT_TAG)


def read(source: Path, study: Study, live: Live | None) -> Plant:
    from .extraction import read_file

    if live is None:
        return read_file(source, study)
    from .live import read as read_live

    return read_live(source, study, live)
