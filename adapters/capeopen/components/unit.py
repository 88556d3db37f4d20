"""The report unit: a unit operation that passes its streams on unchanged, and reports on them."""

from collections.abc import Iterator
from dataclasses import replace

from capepinch.model.errors import CapePinchError
from capepinch.model.plant import Notice, Plant

from .. import registration
from ..interfaces import ICapeUnit
from ..monitoring import monitoring_of
from .monitor import NO_MONITORING
from .objects import Code, Collection, Refusal
from .parameters import COUNT, Integer, Option
from .reporter import NOT_CALCULATED, Reporter
from .routes import NO_PARTNER, NotYet, Port, Route, loose_ends, read_routes, unclear_targets

ROUTED, WHOLE = "Routed streams", "Whole flowsheet"
MOST_STREAMS = 100


class Unit(Reporter):
    interfaces = (ICapeUnit, *Reporter.interfaces)
    listing = registration.UNIT

    def __init__(self) -> None:
        super().__init__()
        self.scope = Option(
            "scope", "Scope", "The whole flowsheet needs a host that shows it", (ROUTED, WHOLE)
        )
        self.count = Integer("streams", "Number of streams", "Pairs of ports", COUNT, 4, (1, MOST_STREAMS))
        self.add(self.scope, self.count)
        self.routes: list[Route] = []
        self._ports: list[Port] = []
        self._port_collection = Collection("ports", self._ports)
        self.count.changed = self._resize
        self._resize()

    def _resize(self) -> None:
        """The routes' parameters come last, because DWSIM knows parameters by their position."""
        for route in self.routes[self.count.value :]:
            if route.inlet.stream or route.outlet.stream:
                message = f"{route.inlet.name} or {route.outlet.name} has a stream. Disconnect it first."
                raise Refusal(Code.ECapeInvalidArgument, message)
        while len(self.routes) > self.count.value:
            del self.routes[-1], self._ports[-2:], self.parameters[-2:]
        while len(self.routes) < self.count.value:
            self.routes.append(route := Route(len(self.routes) + 1))
            route.inlet.changed = route.outlet.changed = self.invalidate
            self._ports += route.inlet, route.outlet
            self.add(route.target, route.partner)
        for route in self.routes:
            route.partner.choices = (
                NO_PARTNER,
                *(other.inlet.name for other in self.routes if other is not route),
            )
            if route.partner.value not in route.partner.choices:
                route.partner.value = NO_PARTNER
        self.inputs_changed()

    def problems(self) -> Iterator[str]:
        yield from super().problems()
        yield from loose_ends(self.routes)
        if self.scope.value == ROUTED:
            yield from unclear_targets(self.routes)
        elif monitoring_of(self.context) is None:
            yield f"{NO_MONITORING} Set 'Scope' to {ROUTED!r}, and route streams through this unit."

    def read_plant(self) -> Plant:
        monitoring = monitoring_of(self.context) if self.scope.value == WHOLE else None
        if monitoring is None:
            return read_routes(self.routes)
        later = "Route the last product through this unit, so that it comes last, or edit it after solving."
        try:
            plant = monitoring.read(self.inputs.saved_file.value)
        except CapePinchError as error:
            raise NotYet(f"{error} {later}") from None
        if waiting := [notice.unit for notice in plant.notices if notice.code == "unsolved"]:
            raise NotYet(f"{waiting[0]} is not solved yet. {later}")
        if monitoring.is_solved():
            return plant
        message = (
            f"The simulator was still solving, so units that come after this one may have changed. {later}"
        )
        names = tuple(stream.name for stream in plant.streams)
        return replace(plant, notices=(Notice("still-solving", message, None, names, "duty"), *plant.notices))

    def get_ports(self) -> Collection[Port]:
        return self._port_collection

    def Calculate(self) -> None:
        self.publish({}, NOT_CALCULATED)
        self.require_valid()
        for route in self.routes:
            route.pass_on()
        try:
            self.run()
        except NotYet:
            self.tell(f"{self.name}: {self.report}")
        if self.result and (doubts := sum(notice.doubt is not None for notice in self.result.warnings)):
            self.tell(f"{self.name}: see the report for {doubts} warning{'s' * (doubts > 1)}.")

    def Terminate(self) -> None:
        for port in self._ports:
            port.Disconnect()
        super().Terminate()
