"""The new report for a flowsheet that DWSIM has just solved."""

import time

from capepinch import analyze
from capepinch.model.errors import CapePinchError

from ...archive import parse
from ...curves.memory import CurveMemory
from ..document import ROOT_TAG
from ..live.flashes import Ask, plant_of
from .inputs import stored_inputs
from .parts import parts_in
from .report import Report, report_of


class Refresher:
    def __init__(self, ask: Ask) -> None:
        self._ask, self._memory = ask, CurveMemory()

    def report(self, xml: bytes) -> Report:
        """Flashes get half of the unit's time limit, so that slow ones cost accuracy and not the answer."""
        root = parse(xml, ROOT_TAG)
        unit = parts_in(root).unit
        if unit is None:
            raise CapePinchError("the flowsheet has no report unit. Run capepinch attach.")
        inputs = stored_inputs(unit, strict=True)
        study = inputs.study()
        self._memory.keep_for(xml.rpartition(b"<PropertyPackages")[2])  # a snapshot ends with its models
        plant = plant_of(root, study, self._ask, inputs.time_limit / 2, self._memory)
        return report_of(analyze(plant, study=study), f"the solve of {time.strftime('%Y-%m-%d %H:%M:%S')}")
