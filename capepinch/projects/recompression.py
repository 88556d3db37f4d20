"""A column's overhead vapour, compressed, condenses in a reboiler. That spares one approach in the lift."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ..economics.machine_cost import COMPRESSORS
from ..model.units import power
from ..targeting.approach import greatest_duty
from .bisection import greatest
from .lift import Lift, across_the_pinch, lift_for
from .project import Item, Project
from .situation import Situation, span
from .stretches import Stretch

SHARE_OF_CARNOT = 0.6
"""With an isentropic efficiency of 0.75, and the vapour that flashes when the condensate is let down."""
GREATEST_LIFT = 60.0
"""K, which is a pressure ratio of about six for a vapour at atmospheric pressure."""
BELOW_CRITICAL = 15.0
"""K. Closer to its critical point, a vapour has too little latent heat."""
COLDEST = -105.0
"""°C, the suction of an ethylene compressor."""
MOSTLY = 0.7
"""If this share of the duty crosses the pinch, the machine is built for all of it."""
WIDEST = 15.0
"""K. Vapour that condenses only after it has cooled further holds too much gas."""


def recompression(source: Stretch, sink: Stretch, plant: Situation) -> Iterator[Project]:
    hot, cold = source.stream, sink.stream
    if (hot.role, cold.role) != ("condenser", "reboiler"):
        return
    vapour, approach = plant.ladder.flowsheet.vapours.get(hot.name), plant.approach(source, sink)
    hottest = vapour.critical_temperature - BELOW_CRITICAL if vapour else math.inf

    def lift(duty: float) -> Lift:
        return lift_for(hot, cold, duty, 0.0, approach, SHARE_OF_CARNOT)

    def is_possible(duty: float) -> bool:
        at = lift(duty)
        is_real = at.kelvin <= GREATEST_LIFT and at.t_condensing <= hottest and at.t_evaporating >= COLDEST
        return is_real and hot.t_supply - at.t_evaporating <= WIDEST and at.taken(duty) <= hot.duty

    most = greatest(is_possible, cold.duty)
    if most <= 1.1 * greatest_duty(hot, cold, approach):
        return
    # The vapour is the working fluid, so both its states are shifted as a hot stream.
    shift, curve = hot.contribution(plant.study.dt_min), plant.process.unrestricted.grand_composite
    useful = min(across_the_pinch(curve, lift(most), shift, -shift))
    whole = _project(source, sink, plant, lift(most), most)
    if useful >= MOSTLY * most:
        yield whole
        return
    yield replace(
        whole, why_not="It doesn't lift its heat across the pinch, so exchangers should come first."
    )
    if useful > 1e-3 * most:
        yield _project(source, sink, plant, lift(useful), useful)


def _project(source: Stretch, sink: Stretch, plant: Situation, at: Lift, duty: float) -> Project:
    hot, cold = source.stream, sink.stream
    source, sink, work = source.first(at.taken(duty)), sink.first(duty), duty / at.cop
    equipment = (
        Item.priced("compressor", work, "kW", *COMPRESSORS),
        plant.exchanger("reboiler", plant.saturated(at.t_condensing, sink.stream), sink.stream),
    )
    text = (
        f"Compress the vapour of {hot.name} ({span(source.stream)}) with {power(work)} of power, so that it "
        f"condenses at {at.t_condensing:z.0f} °C and drives {cold.name} ({span(sink.stream)})."
    )
    name = f"Vapour recompression from {hot.name} to {cold.name}"
    return plant.project("recompression", name, text, source, sink, equipment, power=work, details=at)
