"""The report unit's pairs of ports, and the streams to be targeted that they describe."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from capepinch.model.errors import CapePinchError, located
from capepinch.model.plant import Notice, Plant

from ...curves.flash import FlashError
from ...duty import State
from ...flowsheet.assembly import assemble
from ...flowsheet.equipment import Equipment, Transfer
from ..extraction import host_curves
from ..host import HostError, HostObject, name_of
from ..interfaces import Direction, ICapeUnitPort, PortType
from ..material import DwsimMaterial, Flow, HostFlash, Material, material_of, read_flow
from ..recognition import heat_taken, same_flows
from .objects import CapeObject, Code, Refusal
from .parameters import TEMPERATURE, Option, Real
from .settings import HOTTEST, celsius

NO_PARTNER = "None"
STALE = 1.0
"""K by which a flash may miss an inlet's temperature before its enthalpy is doubted."""


class NotYet(CapePinchError):
    """The streams give no answer now, but may when the flowsheet has converged. The host must go on."""


class Port(CapeObject):
    interfaces = (ICapeUnitPort, *CapeObject.interfaces)

    def __init__(self, direction: Direction, number: int) -> None:
        super().__init__(f"{direction.name.capitalize()} {number}", "The material leaves as it entered")
        self.direction = direction
        self.stream: HostObject | None = None
        self.material: Material | None = None
        self.changed: Callable[[], None] = lambda: None

    def label(self) -> str:
        """What the user calls the stream, or else the port's name."""
        if isinstance(self.material, DwsimMaterial):
            return self.material.tag() or self.name
        return (self.stream and name_of(self.stream)) or self.name

    def get_portType(self) -> int:
        return PortType.MATERIAL

    def get_direction(self) -> int:
        return self.direction

    def get_connectedObject(self) -> HostObject | None:
        return self.stream

    def Connect(self, stream: HostObject | None) -> None:
        if stream is None or (material := material_of(stream)) is None:
            raise Refusal(Code.ECapeInvalidArgument, f"{self.name} takes a material stream.")
        self.stream, self.material = stream, material
        self.changed()

    def Disconnect(self) -> None:
        self.stream = self.material = None
        self.changed()


class Route:
    """One stream through the unit, and the state to which it is to be heated or cooled."""

    def __init__(self, number: int) -> None:
        self.inlet, self.outlet = Port(Direction.INLET, number), Port(Direction.OUTLET, number)
        self.target = Real(
            f"t_target_{number}_K",
            f"Target temperature {number}",
            f"To which the stream at {self.inlet.name} is to be brought, at its own pressure",
            TEMPERATURE,
            bounds=(0, HOTTEST),
        )
        self.partner = Option(
            f"partner_{number}",
            f"Partner {number}",
            f"In place of a target: the inlet that has the stream of {self.inlet.name} in its final state",
            (NO_PARTNER,),
        )

    def pass_on(self) -> None:
        if self.inlet.material and self.outlet.material:
            with located(self.outlet.name):
                self.outlet.material.take(self.inlet.material)

    def flow(self) -> Flow | None:
        with located(self.inlet.name):
            return read_flow(self.inlet.material, self.inlet.name) if self.inlet.material else None


def loose_ends(routes: Sequence[Route]) -> Iterator[str]:
    for route in routes:
        for this, other in ((route.inlet, route.outlet), (route.outlet, route.inlet)):
            if this.stream and not other.stream:
                yield f"{this.name} has a stream, but {other.name} has none. Connect it too."


def unclear_targets(routes: Sequence[Route]) -> Iterator[str]:
    used = {route.inlet.name: route for route in routes if route.inlet.stream}
    if not used:
        yield "No stream passes through. Connect each stream to an inlet, and the same number's outlet."
    partners = {route.partner.value for route in used.values()}
    for inlet, route in used.items():
        partner, target = route.partner, route.target
        if partner.value == NO_PARTNER:
            if not target.given and inlet not in partners:
                yield f"{inlet} has no target. Set {target.name!r} or {partner.name!r}."
        elif target.given:
            yield f"{inlet} has two targets. Empty {target.name!r}, or set {partner.name!r} to {NO_PARTNER}."
        elif partner.value not in used:
            yield f"{partner.name!r} is {partner.value}, which has no stream. Connect one, or choose another."
        elif used[partner.value].partner.value == inlet and inlet < partner.value:
            yield f"{inlet} and {partner.value} name each other. Give only the earlier state a partner."


def read_routes(routes: Sequence[Route]) -> Plant:
    flows = {route.inlet.name: route.flow() for route in routes}
    aimed = [r for r in routes if r.inlet.stream and (r.target.given or r.partner.value != NO_PARTNER)]
    equipment = [_equipment(route, flows) for route in aimed]
    if not any(unit.transfers for unit in equipment):
        raise NotYet("no stream has heat to give or take. Check their flows and their targets.")
    plant = assemble(equipment, host_curves(flows), "streams through the report unit")
    return replace(plant, exchangers=None)  # how these streams are served today is not known


def _equipment(route: Route, flows: dict[str, Flow | None]) -> Equipment:
    plain = Equipment(route.inlet.name, route.inlet.label())
    if (flow := flows[route.inlet.name]) is None:
        return replace(plain, notices=(Notice("idle-stream", "Nothing flows, so it has no duty."),))
    if route.target.given:
        outlet, heat = _at_target(route, flow)
        plain = replace(plain, notices=tuple(_stale_enthalpy(flow)))
    elif (partner := flows[route.partner.value]) and same_flows([flow], [partner]):
        outlet, heat = partner.state, heat_taken(flow, partner)
    else:
        raise NotYet(
            f"{route.inlet.name} and its partner, {route.partner.value}, carry different flows. If that "
            "stays so when the flowsheet is solved, choose the stream's other end, or a target temperature."
        )
    if abs(heat) <= 1e-6 * flow.mass_flow:
        return replace(plain, notices=(Notice("idle-stream", "It is at its target, so it has no duty."),))
    return replace(plain, transfers=(Transfer("heater" if heat > 0 else "cooler", heat, flow.state, outlet),))


def _stale_enthalpy(flow: Flow) -> Iterator[Notice]:
    """DWSIM's enthalpy is a stored one, whereas that of the target comes from a new flash."""
    inlet = flow.state
    if isinstance(flow.material, DwsimMaterial):
        with suppress(FlashError):  # the curve will then say that flashes fail
            flashed = HostFlash(flow).temperature(inlet.pressure or 0.0, inlet.enthalpy or 0.0)
            if (miss := abs(flashed - inlet.temperature)) > STALE:
                message = (
                    f"A flash at its enthalpy misses its temperature by {miss:.1f} K, so its duty is in "
                    "doubt. Solve the flowsheet again, or give the stream a partner."
                )
                yield Notice("stale-balance", message, doubt="duty")


def _at_target(route: Route, flow: Flow) -> tuple[State, float]:
    inlet, target = flow.state, celsius(route.target.value)
    if abs(target - inlet.temperature) < 1e-6:
        return inlet, 0.0
    try:
        outlet = HostFlash(flow).state_at(inlet, target)
    except FlashError as error:
        raise HostError(
            f"{route.inlet.name} can't be brought to {target:g} °C, because {error}. "
            f"Check {route.target.name!r}, or give the stream a partner."
        ) from None
    return outlet, flow.mass_flow * (outlet.enthalpy or 0.0) - flow.enthalpy_flow
