"""DWSIM shows a monitor its streams but not its own units, which are therefore read from the saved file.

That is sound only while the file holds what the flowsheet does, so every stream is compared first.
"""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element

from capepinch.model.errors import CapePinchError, listing, located
from capepinch.model.plant import Plant

from ..archive import flowsheet_xml
from ..duty import State
from ..dwsim import SUFFIXES
from ..dwsim.document import ROOT_TAG, Document
from ..dwsim.extraction import extract
from ..dwsim.fluids import estimator
from .extraction import host_curves
from .host import HostError, HostObject, name_of
from .material import Flow, material_of, read_flow

AGREEMENT = 1e-6
SAVE = "Solve and save the flowsheet, then run this again."


def read(context: HostObject, streams: Sequence[HostObject], saved_file: str) -> Plant:
    path = _path(context, saved_file)
    with located(path):
        root = flowsheet_xml(path, ROOT_TAG)
        flows = _flows(streams)
        if changed := _differences(root, flows):
            raise CapePinchError(f"the flowsheet has changed since it was saved ({listing(changed)}). {SAVE}")
        return extract(root, host_curves(flows, otherwise=estimator(root)))


def _path(context: HostObject, saved_file: str) -> Path:
    told = context.invoke("FilePath") if context.knows("FilePath") else None
    path = Path(str(saved_file or told or "").strip('"'))
    if path.suffix.lower() not in SUFFIXES:
        raise CapePinchError(
            "the simulator shows streams but no units. If it is DWSIM, save the flowsheet as .dwxmz or "
            ".dwxml; if this message comes again, enter that file's path under 'Saved flowsheet'."
        )
    return path


def _flows(streams: Sequence[HostObject]) -> dict[str, Flow | None]:
    flows: dict[str, Flow | None] = {}
    for stream in streams:
        if (material := material_of(stream)) is not None:
            name = name_of(stream)
            try:
                flows[name] = read_flow(material, name)
            except HostError:
                flows[name] = None
    return flows


def _differences(root: Element, flows: Mapping[str, Flow | None]) -> list[str]:
    """What differs between the file and the open flowsheet, in words."""
    saved = {
        state.stream_id or "": state
        for unit in Document(root).units()
        if unit.solved
        for state in (*unit.inlets, *unit.outlets)
    }
    changed = [
        state.label or name
        for name, state in saved.items()
        if name not in flows or not _agrees(state, flows[name])
    ]
    known = {each.findtext("Name") for each in root.iterfind("SimulationObjects/*")}
    return changed + ["a new stream"] * any(name not in known for name in flows)


def _agrees(saved: State, flow: Flow | None) -> bool:
    if flow is None:
        return not (saved.mass_flow or 0.0) > 0
    now = flow.state
    pairs = (
        (saved.temperature, now.temperature),
        (saved.pressure, now.pressure),
        (saved.mass_flow, now.mass_flow),
        (saved.molar_flow, now.molar_flow),
    )
    # The vapour fraction stands for the enthalpy, which DWSIM works out anew when asked.
    same_phases = math.isclose(saved.vapour_fraction or 0.0, now.vapour_fraction or 0.0, abs_tol=1e-4)
    return same_phases and all(
        math.isclose(then or 0.0, value or 0.0, rel_tol=AGREEMENT, abs_tol=1e-9) for then, value in pairs
    )
