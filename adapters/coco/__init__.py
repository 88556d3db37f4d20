"""COCO (COFE) flowsheets: saved files, and through the CAPE-OPEN adapter the running simulator."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from capepinch.model.plant import Live, Plant
    from capepinch.model.settings.study import Study

SUFFIXES = (".fsd",)


def accepts(source: object) -> bool:
    return False


def read(source: Path, study: Study, live: Live | None) -> Plant:
    from .extraction import read_file

    if live is None:
        return read_file(source, study)
    from capepinch.model.plant import Notice

    from ..capeopen import cofe
    from ..curves.flash import SimulatorMissing

    try:
        return cofe.read(source, study, live)
    except SimulatorMissing as error:
        plant = read_file(source, study)
        fallback = Notice("simulator-missing", f"The saved file was read instead of running COFE: {error}")
        return replace(plant, notices=(fallback, *plant.notices))
