"""Recognises refrigerators, heat pumps and absorption chillers among the closed loops."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from capepinch.model.flowsheet import Service

from .equipment import Transfer
from .wiring import Circuit

LIFT = 1.3
"""The least ratio of pressures between a cycle's two sides; a smaller one is only friction."""


class Cycle(NamedTuple):
    evaporators: list[Transfer]
    """All that takes heat on its low-pressure side."""
    coolers: list[Transfer]
    """Condensers, intercoolers and absorbers."""
    power: float

    @property
    def services(self) -> Iterator[tuple[Transfer, Service]]:
        yield from ((each, "evaporator") for each in self.evaporators)
        yield from ((each, "cycle cooler") for each in self.coolers)


def cycles(circuits: Iterable[Circuit]) -> Iterator[Cycle]:
    """A cycle takes heat where it is cold and at low pressure, and gives it where it is warmer.

    A power cycle does the reverse, and its boiler is real heating. So is an absorption chiller's generator.
    """
    for circuit in circuits:
        coolers = [each for each in circuit.transfers if each.heat < 0]
        if not (circuit.is_loop and coolers) or circuit.work < 0:
            continue
        top = max(each.inlet.pressure or 0.0 for each in coolers)
        warmest = max(each.outlet.temperature for each in coolers)
        heaters = [each for each in circuit.transfers if each.heat > 0]
        low = [each for each in heaters if LIFT * (each.inlet.pressure or top) < top]
        if "compresses" in circuit.functions:
            pressures = [state.pressure or top for state in circuit.states]
            candidates = low if LIFT * min(pressures, default=top) < max(pressures, default=top) else heaters
        else:
            has_generator = any(_boils(each) for each in heaters if each not in low)
            candidates = list(filter(_boils, low)) if has_generator else []
        if evaporators := [each for each in candidates if each.inlet.temperature < warmest]:
            yield Cycle(evaporators, coolers, circuit.work)


def _boils(transfer: Transfer) -> bool:
    return (transfer.outlet.vapour_fraction or 0.0) > (transfer.inlet.vapour_fraction or 0.0)
