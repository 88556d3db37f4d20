"""A closed loop of water, steam or oil that carries heat where a direct match isn't sensible.

It takes two exchangers, and so two approaches.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..economics.machine_cost import PUMP
from ..model import water
from ..model.quantities import Celsius
from ..model.stream import Stream
from ..targeting.approach import greatest_duty
from .bisection import greatest
from .exchanger import needs_a_loop
from .project import Item, Project
from .situation import Situation, span
from .stretches import Stretch

STEAM = 100.0, 250.0
"""°C between which the medium may be water that boils and condenses."""
SPARE = 20.0
"""K beyond its least approach, up to which the medium runs above the cold fluid if the source allows."""
LEAST_RANGE = 10.0
"""K between a liquid's supply and its return."""
HEAD, PUMP_EFFICIENCY = 300.0, 0.7
"""kPa, and the share of the pump's power that makes it."""


class Liquid(NamedTuple):
    name: str
    coldest: float
    hottest: float
    heat_capacity: float
    """kJ/(l K)."""


LIQUIDS = Liquid("water", 5, 150, 4.0), Liquid("glycol", -40, 100, 3.4), Liquid("hot oil", 20, 350, 1.9)


class Medium(NamedTuple):
    medium: str
    t_supply: Celsius
    t_return: Celsius


def loop(source: Stretch, sink: Stretch, plant: Situation) -> Iterator[Project]:
    if not needs_a_loop(source, sink):
        return
    approaches = plant.approach_to_medium(source), plant.approach_to_medium(sink)
    if most := greatest_duty(source.stream, sink.stream, sum(approaches)):
        yield from _steam_loop(source, sink, plant, most, *approaches)
        yield from _liquid_loop(source, sink, plant, most, *approaches)


def _steam_loop(
    source: Stretch, sink: Stretch, plant: Situation, most: float, above: float, below: float
) -> Iterator[Project]:
    def window(duty: float) -> tuple[float, float]:
        least, greatest_ = (
            sink.stream.temperature_at(duty) + below,
            source.stream.temperature_at(duty) - above,
        )
        return max(least, STEAM[0]), min(greatest_, STEAM[1])

    if duty := greatest(lambda duty: window(duty)[0] <= window(duty)[1], most):
        low, high = window(duty)
        t, source, sink = low + min((high - low) / 2, SPARE), source.first(duty), sink.first(duty)
        pressure = water.saturation_pressure(t)
        litres = duty / (water.saturated_enthalpy(pressure, 1) - water.saturated_enthalpy(pressure, 0))
        medium = Medium(f"steam at {pressure:.2g} bar", t, t)
        yield _project(source, sink, plant, medium, plant.saturated(t, source.stream), litres)


def _liquid_loop(
    source: Stretch, sink: Stretch, plant: Situation, most: float, above: float, below: float
) -> Iterator[Project]:
    hot, cold = source.stream, sink.stream

    def circuit(duty: float) -> tuple[Liquid, Stream] | None:
        """The liquid as it is heated, if its straight line fits between the two curves."""
        cold_out, both = cold.temperature_at(duty), above + below
        back = cold.t_supply + below + min((hot.temperature_at(duty) - cold.t_supply - both) / 3, SPARE)
        supply = max(cold_out + below + min((hot.t_supply - cold_out - both) / 2, SPARE), back + LEAST_RANGE)
        liquid = next((x for x in LIQUIDS if x.coldest <= back and supply <= x.hottest), None)
        if liquid is None:
            return None
        heated, cooled = Stream("medium", back, supply, duty), Stream("medium", supply, back, duty)
        fits = min(greatest_duty(hot, heated, above), greatest_duty(cooled, cold, below)) >= duty * (1 - 1e-9)
        return (liquid, heated) if fits else None

    if (duty := greatest(lambda duty: bool(circuit(duty)), most)) and (found := circuit(duty)):
        liquid, heated = found
        litres = duty / (liquid.heat_capacity * (heated.t_target - heated.t_supply))
        medium = Medium(liquid.name, heated.t_target, heated.t_supply)
        yield _project(source.first(duty), sink.first(duty), plant, medium, heated, litres)


def _project(
    source: Stretch, sink: Stretch, plant: Situation, medium: Medium, heated: Stream, litres: float
) -> Project:
    """`heated` is the medium on its way past the source, and `litres` its flow in a second."""
    hot, cold = source.stream, sink.stream
    cooled = replace(heated, kind="hot", curve=((medium.t_supply, 0.0), (medium.t_return, heated.duty)))
    equipment = (
        plant.exchanger(f"exchanger on {hot.name}", hot, heated),
        plant.exchanger(f"exchanger on {cold.name}", cooled, cold),
        Item.priced("pump", litres, "l/s", PUMP),
    )
    text = (
        f"Carry heat from {hot.name} ({span(hot)}) to {cold.name} ({span(cold)}) in a closed loop of "
        f"{medium.medium}, which takes it up {span(heated)}."
    )
    name, power = f"Loop from {hot.name} to {cold.name}", litres / 1000 * HEAD / PUMP_EFFICIENCY
    return plant.project("loop", name, text, source, sink, equipment, power=power, details=medium)
