"""The new report for a flowsheet that DWSIM has just solved."""

from capepinch import analyze
from capepinch.model.errors import CapePinchError

from ...archive import parse
from ..document import ROOT_TAG
from ..live.flashes import Ask, plant_of
from .inputs import stored_inputs
from .parts import parts_in
from .report import Report, report_of


def refreshed(xml: bytes, ask: Ask) -> Report:
    """Flashes get half of the unit's time limit, so that slow ones cost accuracy and not the answer."""
    root = parse(xml, ROOT_TAG)
    unit = parts_in(root).unit
    if unit is None:
        raise CapePinchError("the flowsheet has no report unit. Run capepinch attach.")
    inputs = stored_inputs(unit, strict=True)
    study = inputs.study()
    return report_of(analyze(plant_of(root, study, ask, inputs.time_limit / 2), study=study))
