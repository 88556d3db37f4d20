"""Reads a flowsheet with DWSIM's own flashes: a file that DWSIM loads, or an object that is open in it."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from capepinch.model.errors import CapePinchError
from capepinch.model.plant import Live, Notice, Plant
from capepinch.model.settings.study import Study

from ...archive import flowsheet_xml, parse
from ...curves.flash import SimulatorMissing
from ..document import ROOT_TAG
from ..extraction import read_file
from . import engine, inside, install, worker
from .flashes import plant_of


def read(source: Any, study: Study, live: Live | None) -> Plant:
    request = live or Live()
    if isinstance(source, Path):
        return _read_path(source, study, request)
    return _read_object(source, study, request)


def _read_object(flowsheet: Any, study: Study, request: Live) -> Plant:
    if request.home:
        raise CapePinchError("`simulator` doesn't apply to a flowsheet that is open already. Omit it.")
    if request.solve:
        engine.solve(engine.automation(), flowsheet)
    elif failure := inside.solve_failure(flowsheet):
        raise CapePinchError(f"its last solve failed: {failure}. Mend it and solve again.")
    root = parse(inside.snapshot(flowsheet).encode(), ROOT_TAG)
    return plant_of(root, study, inside.Flasher(flowsheet).flash)


def _read_path(path: Path, study: Study, request: Live) -> Plant:
    flowsheet_xml(path, ROOT_TAG)  # DWSIM is given only what is whole, and within our limits
    try:
        return worker.read(install.find(request.home), path, study, solve=request.solve)
    except SimulatorMissing as error:
        notice = Notice("simulator-missing", _instead(error, request))
    except worker.SimulatorFailed as error:
        notice = Notice("simulator-failed", _instead(error, request))
    plant = read_file(path, study)
    return replace(plant, notices=(notice, *plant.notices))


def _instead(error: Exception, request: Live) -> str:
    unsolved = ", and not solved again" if request.solve else ""
    return f"The saved file was read without DWSIM{unsolved}: {str(error).rstrip('.')}."
