"""A closed cycle that takes heat from below the pinch and delivers it above."""

from collections.abc import Iterator

from ..economics.machine_cost import COMPRESSORS
from ..model.units import power
from ..targeting.approach import greatest_duty
from .bisection import greatest
from .lift import LEAST_LIFT, Lift, across_the_pinch, lift_for
from .project import Item, Project
from .situation import Situation, span
from .stretches import Stretch

SHARE_OF_CARNOT = 0.5
GREATEST_LIFT = 80.0
COLDEST, HOTTEST = -50.0, 160.0
"""°C between which industrial machines evaporate and condense."""
SHARES = 1.0, 0.5
"""Of the greatest duty. A smaller pump has the smaller lift, and may be worth more."""


def heat_pump(source: Stretch, sink: Stretch, plant: Situation) -> Iterator[Project]:
    hot, cold = source.stream, sink.stream
    above, below = plant.approach_to_medium(source), plant.approach_to_medium(sink)
    if hot.t_target - above >= cold.t_target + below or not any(
        x.level.nature == "fired" for x in sink.loads
    ):
        return

    def lift(duty: float) -> Lift:
        return lift_for(hot, cold, duty, above, below, SHARE_OF_CARNOT)

    def is_possible(duty: float) -> bool:
        at = lift(duty)
        is_real = at.kelvin <= GREATEST_LIFT and at.t_evaporating >= COLDEST and at.t_condensing <= HOTTEST
        return is_real and at.cop > 1 and at.taken(duty) <= hot.duty

    most = greatest(is_possible, cold.duty)
    if most <= 1.1 * greatest_duty(hot, cold, plant.approach(source, sink)):
        return
    curve, half = plant.process.unrestricted.grand_composite, plant.study.dt_min / 2
    glides = hot.t_supply - hot.t_target + cold.t_target - cold.t_supply > LEAST_LIFT
    for share in SHARES if glides else SHARES[:1]:
        needed, spare = across_the_pinch(curve, lift(share * most), half, half)
        is_on_curve = source.members[0].included
        if (duty := min(share * most, needed, spare if is_on_curve else most)) > 1e-3 * most:
            yield _project(source.first(lift(duty).taken(duty)), sink.first(duty), plant, lift(duty))


def _project(source: Stretch, sink: Stretch, plant: Situation, lift: Lift) -> Project:
    hot, cold, work = source.stream, sink.stream, sink.duty / lift.cop
    equipment = (
        Item.priced("compressor", work, "kW", *COMPRESSORS),
        plant.exchanger("evaporator", hot, plant.saturated(lift.t_evaporating, hot)),
        plant.exchanger("condenser", plant.saturated(lift.t_condensing, cold), cold),
    )
    text = (
        f"Lift heat from {hot.name} ({span(hot)}) to {cold.name} ({span(cold)}) with a heat pump that "
        f"evaporates at {lift.t_evaporating:z.0f} °C, condenses at {lift.t_condensing:z.0f} °C and takes "
        f"{power(work)} of power."
    )
    name = f"Heat pump from {hot.name} to {cold.name}"
    return plant.project("heat_pump", name, text, source, sink, equipment, power=work, details=lift)
