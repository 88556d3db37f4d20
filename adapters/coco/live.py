"""Has COFE solve a flowsheet, and falls back on the saved file where there is no COFE."""

from dataclasses import replace
from pathlib import Path

from capepinch.model.plant import Live, Notice, Plant
from capepinch.model.settings.study import Study

from ..capeopen import cofe
from ..curves.flash import SimulatorMissing
from .extraction import read_file


def read(path: Path, study: Study, live: Live) -> Plant:
    try:
        return cofe.read(path, study, live)
    except SimulatorMissing as error:
        plant = read_file(path, study)
        fallback = Notice("simulator-missing", f"The saved file was read instead of running COFE: {error}")
        return replace(plant, notices=(fallback, *plant.notices))
