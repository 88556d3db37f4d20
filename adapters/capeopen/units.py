"""Reads a simulator's unit operations through their ports and parameters, and changes nothing."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from capepinch.model.errors import located

from .host import HostError, HostObject, items, name_of, require
from .interfaces import (
    Direction,
    ICapeCollection,
    ICapeParameter,
    ICapeUnit,
    ICapeUnitPort,
    ICapeUtilities,
    PortType,
)
from .material import Flow, material_of, read_flow


class Parameters:
    """A collection of parameters, by names in lower case. Values are fetched only when asked for."""

    def __init__(self, collection: HostObject | None) -> None:
        self._parameters = {" ".join(name_of(each).casefold().split()): each for each in items(collection)}

    def named(self, pattern: str) -> list[str]:
        return [name for name in self._parameters if re.fullmatch(pattern, name)]

    def value(self, pattern: str) -> object:
        """The value of the first parameter whose whole name matches; None if there is none to be had."""
        try:
            for name in self.named(pattern):
                return require(self._parameters[name], ICapeParameter).get_value()
        except HostError:
            pass  # some units refuse to give a result that they haven't calculated
        return None

    def kilowatts(self, pattern: str) -> float | None:
        watts = self.value(pattern)
        return watts / 1000 if isinstance(watts, int | float) and math.isfinite(watts) else None


@dataclass(frozen=True)
class EnergyLink:
    stream: str
    heat: float | None
    """kW into the unit."""


@dataclass(frozen=True)
class HostUnit:
    """A unit with those of its ports through which something flows, by their names."""

    name: str
    parameters: Parameters
    inlets: Mapping[str, Flow]
    outlets: Mapping[str, Flow]
    energy: Mapping[str, EnergyLink] = field(default_factory=dict)

    @property
    def enthalpy_rise(self) -> float:
        """kW. With a reaction it means nothing, as enthalpies need not hold the heat of formation."""
        leaving, entering = (
            sum(f.enthalpy_flow for f in side.values()) for side in (self.outlets, self.inlets)
        )
        return leaving - entering

    @property
    def mass_gap(self) -> float:
        """kg/s between all that enters and all that leaves."""
        entering, leaving = (sum(f.mass_flow for f in side.values()) for side in (self.inlets, self.outlets))
        return abs(leaving - entering)

    @property
    def noise(self) -> float:
        """kW that the tolerances of flashes and recycles can explain: about 0.05 K on all of the flow."""
        entering = sum(flow.mass_flow for flow in self.inlets.values())
        largest = max((abs(f.state.enthalpy or 0.0) for f in self.inlets.values()), default=0.0)
        return 0.1 * entering + min(self.mass_gap, 1e-3 * entering) * largest


class UnitReader:
    def __init__(self) -> None:
        self.flows: dict[str, Flow | None] = {}
        """Every material stream read so far, by name; None where nothing flows."""

    def read(self, unit: HostObject, name: str) -> HostUnit:
        """Raises `HostError`."""
        sides: tuple[dict[str, Flow], dict[str, Flow]] = ({}, {})
        energy = {}
        for port in items(require(unit, ICapeUnit).get_ports()):
            methods = require(port, ICapeUnitPort)
            if (stream := _connected(methods)) is None:
                continue
            kind, leaves = methods.get_portType(), methods.get_direction() == Direction.OUTLET
            if kind == PortType.ENERGY:
                energy[name_of(port)] = _energy_link(stream, leaves)
            elif kind != PortType.INFORMATION and (flow := self._flow(stream, kind)):
                sides[leaves][name_of(port)] = flow
        return HostUnit(name, _parameters(unit), *sides, energy)

    def _flow(self, stream: HostObject, kind: int) -> Flow | None:
        name = name_of(stream) or f"unnamed stream {len(self.flows) + 1}"
        if name not in self.flows:
            with located(f"stream {name!r}"):
                material = material_of(stream)
                if material is None and kind == PortType.MATERIAL:
                    raise HostError("it speaks neither Thermo 1.0 nor 1.1.")
                self.flows[name] = read_flow(material, name) if material else None
        return self.flows[name]


def _connected(port: Any) -> HostObject | None:
    try:
        stream: HostObject | None = port.get_connectedObject()
    except HostError:
        return None  # the standard leaves open whether a free port gives nothing or an error
    return stream


def _parameters(unit: HostObject) -> Parameters:
    utilities = unit.query(ICapeUtilities)
    try:
        return Parameters(utilities and utilities.get_parameters())
    except HostError:
        return Parameters(None)  # a unit without parameters may answer "not implemented"


def _energy_link(stream: HostObject, leaves: bool) -> EnergyLink:
    work = Parameters(stream).kilowatts("work") if stream.query(ICapeCollection) else None
    return EnergyLink(name_of(stream), -work if leaves and work else work)
