"""A waste-heat boiler on a cooler, a condenser, a reactor or an outlet."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, NamedTuple

from ..economics.ladder import Load
from ..economics.machine_cost import BOILER
from ..model.quantities import MassFlow, Spread
from ..model.steam import Steam
from ..model.stream import Stream
from ..model.units import figure
from ..targeting.cascade import segments, surplus
from ..targeting.steam.raising import raise_steam, water_line
from .project import Item, Project
from .situation import CLOSEST, Situation, span
from .stretches import CRUMB, Stretch

THINNED = 8
"""Every so many points of the water's line are enough for the area."""


class Boiler(NamedTuple):
    level: Annotated[Steam, Spread(level="label", pressure_bar="boiling_pressure")]
    flow: MassFlow


def steam(source: Stretch, plant: Situation) -> Iterator[Project]:
    """At each of the study's levels that has a value, and at those that the plant raises today."""
    hot, dt_min = source.stream, plant.study.dt_min
    for level in plant.ladder.steam_levels:
        approach = max(hot.contribution(dt_min) + level.contribution(dt_min), CLOSEST) + plant.margin(source)
        if hot.t_supply < level.t_outlet + approach or not (raised := plant.ladder.raising(level)).price:
            continue
        shifted = replace(hot, included=True, dt_contribution=approach)
        target = raise_steam(surplus(segments([shifted], 0.0)), replace(level, dt_contribution=0.0), 0.0)
        if target.heat > CRUMB * hot.duty:
            yield _project(
                source.first(target.heat), plant, Boiler(level, target.flow), Load(raised, target.heat)
            )


def _project(source: Stretch, plant: Situation, boiler: Boiler, raised: Load) -> Project:
    hot, (level, flow) = source.stream, boiler
    line = water_line(replace(level, dt_contribution=0.0), 0.0)
    points = list(zip(line.temperatures.tolist(), (flow * (line.heat[-1] - line.heat)).tolist(), strict=True))
    corners = (level.t_feed, level.boiling_point, level.t_outlet)
    curve = [
        p for n, p in enumerate(points[::-1]) if not n % THINNED or any(abs(p[0] - t) < 1e-6 for t in corners)
    ]
    water = Stream(f"steam {level.label}", curve=curve, kind="cold", htc=plant.study.costs.htc_latent)
    equipment = (
        plant.exchanger("boiler surface", hot, water),
        Item.priced("drum, feed pumps and controls", flow * 3600, "kg/h", BOILER),
    )
    text = (
        f"Raise {figure(flow * 3.6, 3)} t/h of steam ({level.label}) in a waste-heat boiler on {hot.name} "
        f"({span(hot)}). It earns only if the site can use the steam."
    )
    name = f"Waste-heat boiler on {hot.name}"
    return plant.project(
        "steam", name, text, source, None, equipment, fluids=(hot, water), added=[raised], details=boiler
    )
