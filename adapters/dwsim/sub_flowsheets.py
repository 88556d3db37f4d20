"""Flowsheets that a flowsheet embeds. Their objects join the parent's, and are read like any others."""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PureWindowsPath
from xml.etree.ElementTree import Element, SubElement

from capepinch.model.errors import CapePinchError
from capepinch.model.plant import Notice

from .. import archive
from ..duty import State
from ..flowsheet.equipment import Equipment, Passage
from .document import ROOT_TAG, Document, Unit
from .embedded_files import embedded_files

SECTIONS = ("SimulationObjects", "GraphicObjects", "PropertyPackages", "Compounds")
DEEPEST, MOST = 5, 100
SAME_FLOW, SAME_TEMPERATURE = 0.01, 0.5
OUTCOME = "capepinch-sub-flowsheet"
"""The element in which we note, in memory only, what became of a unit's flowsheet."""
WHY_MISSING = {
    "": "are in a file of its own and are missing. Embed that file in DWSIM, or analyse it too.",
    "embedded": "are missing: they are read only when `analyze` opens the saved file without --live.",
    "unreadable": "are missing, since its embedded file can't be read. Embed it again, and save.",
    "stale": "are missing, since its embedded copy was solved for other streams. Tick 'Update process data "
    "when saving' on the unit, solve, and save again.",
}


def join_embedded(root: Element, content: bytes, depth: int = 0, budget: list[int] | None = None) -> None:
    """Add to `root` the objects of the sub-flowsheets in its file, where they were solved for its streams."""
    if not any(each.findtext("FileIsEmbedded") == "true" for each in root.iterfind("SimulationObjects/*")):
        return
    document, files = Document(root), embedded_files(archive.database(content))
    budget = budget or [MOST]
    for unit in [unit for unit in document.units() if unit.kind == "Flowsheet" and _is_embedded(unit)]:
        outcome = SubElement(unit.data, OUTCOME)
        outcome.text, budget[0] = "unreadable", budget[0] - 1
        if depth >= DEEPEST or budget[0] < 0:
            raise CapePinchError(
                f"it embeds more than the limit of {MOST} sub-flowsheets, {DEEPEST} deep. Analyse them apart."
            )
        inner_file, inner = files.get(PureWindowsPath(unit.text("EmbeddedFileName")).name.lower(), b""), None
        with suppress(CapePinchError):
            inner = archive.parse(inner_file, ROOT_TAG)
        if inner is not None:
            is_current = all(_agree(*ends) for ends in _boundary(unit, Document(inner), ""))
            outcome.text = "joined" if is_current else "stale"
            if is_current:
                join_embedded(inner, inner_file, depth + 1, budget)
                _join(root, inner, unit)


def sub_flowsheet(unit: Unit, document: Document) -> Equipment:
    """Once its objects have joined, it only leads streams in and out."""
    outcome = unit.text(OUTCOME) or "embedded" * _is_embedded(unit)
    if outcome in WHY_MISSING:
        notice = Notice(
            "sub-flowsheet", f"The duties of this sub-flowsheet {WHY_MISSING[outcome]}", doubt="missing"
        )
        return Equipment(unit.id, unit.tag, notices=(notice,))
    ways = (Passage((a,), (b,)) for a, b in _boundary(unit, document, f"{unit.id}/") if a and b)
    return Equipment(unit.id, unit.tag, passages=tuple(ways), function="conveys")


def _is_embedded(unit: Unit) -> bool:
    return unit.text("FileIsEmbedded") == "true"


def _boundary(unit: Unit, inner: Document, prefix: str) -> Iterator[tuple[State | None, State | None]]:
    """Each stream on the unit with its counterpart inside, in the direction of the flow."""
    for ports, outer in (("InputConnections", unit.inlets), ("OutputConnections", unit.outlets)):
        names = [prefix + port.text for port in unit.data.iterfind(f"{ports}/*") if port.text]
        inside = [inner.state(name) if inner.has_stream(name) else None for name in names]
        for position, state in enumerate(outer):
            own = inside[position] if position < len(inside) else None
            yield (state, own) if ports == "InputConnections" else (own, state)


def _agree(one: State | None, other: State | None) -> bool:
    if one is None or other is None:
        return False
    flows = one.mass_flow or 0.0, other.mass_flow or 0.0
    is_level = not any(flows) or abs(one.temperature - other.temperature) <= SAME_TEMPERATURE
    return is_level and math.isclose(*flows, rel_tol=SAME_FLOW, abs_tol=1e-9)


def _join(root: Element, inner: Element, unit: Unit) -> None:
    """Ids and tags get the unit's in front, since two units may embed one file."""
    paths = ("SimulationObjects/*/Name", "SimulationObjects/*/Nome", "PropertyPackages/*/ID")
    ids = {
        each.text: f"{unit.id}/{each.text}" for path in paths for each in inner.iterfind(path) if each.text
    }
    for tag in inner.iterfind("GraphicObjects/*/Tag"):
        tag.text = f"{unit.tag}/{tag.text or ''}"
    for name in SECTIONS:
        for element in inner.iterfind(f"{name}//*") if name != "Compounds" else ():
            element.text = ids.get(element.text or "", element.text)
            element.attrib = {key: ids.get(value, value) for key, value in element.attrib.items()}
        section = root.find(name)
        section = SubElement(root, name) if section is None else section
        at = 0 if name == "Compounds" else len(section)  # of two compounds alike, the later counts
        section[at:at] = inner.findall(f"{name}/*")
