"""Puts the report unit into a saved flowsheet, and takes it out again, without a simulator."""

from dataclasses import replace
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

from capepinch import analyze
from capepinch.files import read_bytes, write_atomically
from capepinch.model.errors import CapePinchError, located

from ...archive import LARGEST, parse
from ..document import ROOT_TAG
from ..editing.splicing import spliced
from ..extraction import extract
from ..fluids import estimator
from .inputs import Inputs, refuse_later_layout, stored_inputs
from .parts import Parts, new_parts, parts_in
from .report import Report, report_of


def attach(source: Path, output: Path, **changes: Any) -> Report:
    """Write a copy with the unit and its current answer. `changes` are fields of `Inputs`; others stay."""
    with located(source):
        content, root, old = _opened(source, output)
        inputs = replace(Inputs() if old.unit is None else stored_inputs(old.unit, strict=False), **changes)
        plant = replace(extract(root, estimator(root)), name=str(source))
        report = report_of(analyze(plant, study=inputs.study()))
        attached = spliced(content, root, old.elements, new_parts(root, old, inputs, report))
    write_atomically(output, attached)
    return report


def detach(source: Path, output: Path) -> None:
    with located(source):
        content, root, old = _opened(source, output)
        if not old.elements:
            raise CapePinchError("it has no report unit, so there is nothing to detach.")
        detached = spliced(content, root, old.elements, [])
    write_atomically(output, detached)


def _opened(source: Path, output: Path) -> tuple[bytes, Element, Parts]:
    content = read_bytes(source, LARGEST)
    root = parse(content, ROOT_TAG)
    if output.suffix.lower() != source.suffix.lower():
        raise CapePinchError(f"the copy must end in {source.suffix} too, or DWSIM can't open it. Rename it.")
    parts = parts_in(root)
    if parts.unit is not None:
        refuse_later_layout(parts.unit)
    connectors = [] if parts.symbol is None else parts.symbol.iter("Connector")
    if any(connector.get("IsAttached", "").lower() == "true" for connector in connectors):
        raise CapePinchError("a stream is connected to its report unit. Disconnect it in DWSIM.")
    return content, root, parts
