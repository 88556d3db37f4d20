"""From a simulator's units to a Plant, with the curves that its own flashes give."""

from collections.abc import Iterable, Mapping

from capepinch.model.plant import Notice, Plant

from ..curves.fallback import first_of
from ..curves.line import line
from ..curves.trace import trace
from ..duty import CurveMaker, Duty, Shape
from ..flowsheet.assembly import assemble
from ..flowsheet.equipment import Equipment
from . import recognition
from .column_curves import from_product, splits
from .host import HostError, HostObject, name_of
from .material import Flow, HostFlash
from .units import UnitReader


def read_units(units: Iterable[HostObject], origin: str, *, linear: bool = False) -> Plant:
    reader = UnitReader()
    equipment = [_equipment(reader, unit, number) for number, unit in enumerate(units, 1)]
    return assemble(equipment, line if linear else host_curves(reader.flows), origin)


def host_curves(flows: Mapping[str, Flow | None], otherwise: CurveMaker = line) -> CurveMaker:
    """Traces each duty on a copy of the stream that holds its fluid, or in a column its product."""

    def curve(duty: Duty) -> Shape:
        flow = flows.get(duty.inlet.stream_id or duty.outlet.stream_id or "")
        if flow is None:
            return otherwise(duty)
        if splits(duty.role, duty.kind, flow.state):
            return first_of(duty, lambda duty: from_product(duty, flow), otherwise)
        return first_of(duty, lambda duty: trace(duty, HostFlash(flow)), otherwise)

    return curve


def _equipment(reader: UnitReader, unit: HostObject, number: int) -> Equipment:
    name = f"unit {number}"
    try:
        name = name_of(unit) or name
        return recognition.equipment(reader.read(unit, name))
    except HostError as error:
        message = f"It can't be read ({str(error).rstrip('.')}), so any duty is missing. Solve the flowsheet."
        return Equipment(name, name, notices=(Notice("unsolved", message, doubt="missing"),))
