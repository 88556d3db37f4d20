"""What a plant pays for heat and power, today and at its target."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np

from ..model.plant import Exchanger, Notice
from ..model.quantities import Celsius, Key, Kilowatts, MassFlow, PerKilowattYear, PerYear, Unwritten
from ..model.stream import Kind, Stream
from ..model.units import power
from ..targeting.cascade import Profile, snapped
from ..targeting.process import Process
from ..targeting.steam.raising import SteamTarget, greatest_flow, need_of, raise_steam
from .ladder import KINDS, Ladder, Load, totals, yearly_cost
from .levels import Level, Nature

HOT_WATER = 80.0, 50.0
"""°C. The supply and the return of a heating network that takes heat too cool for steam."""


class Account(NamedTuple):
    """One year's figures. Steam that is raised counts against the cost and the CO₂."""

    cost: PerYear
    co2: Annotated[float, Key("co2_t_per_year")]
    fired: Kilowatts
    """Heating that takes fuel or steam."""
    refrigeration: Kilowatts
    """Cooling that cooling water can't do, and no drawn cycle does."""
    power: Kilowatts
    """Of the drawn compressors and pumps, and of that refrigeration."""
    power_made: Kilowatts
    """By the drawn expanders. It is set against the drawn machines' power, and no surplus is sold."""
    steam_raised: Kilowatts


class Rung(NamedTuple):
    """A level of the ladder, with its loads."""

    name: str
    kind: Kind
    nature: Nature
    t_supply: Celsius
    price: PerKilowattYear
    today: Kilowatts | None
    target: Kilowatts


class SteamWorth(NamedTuple):
    """The level that is worth most, raised alone at the target."""

    name: str
    flow: MassFlow
    heat: Kilowatts
    value: PerYear
    net_value: PerYear
    """Less the value of the steam that is raised today, but for that of kept units, which goes on."""


@dataclass(frozen=True)
class Bill:
    currency: str
    levels: tuple[Rung, ...]
    today: Account | None
    target: Account
    design: Account | None
    steam: SteamWorth | None
    hot_water: Kilowatts
    """The waste heat at the target that could make hot water instead."""
    ladder: Unwritten[Ladder]
    notices: Unwritten[tuple[Notice, ...]]


def bill(process: Process, ladder: Ladder, units: Sequence[Exchanger] | None) -> Bill:
    """`units` are today's, heaters and coolers too; None where the source doesn't tell."""
    today = ladder.serve_units(units, process.streams) if units else []
    steam, kept = _best_steam(process, ladder), kept_loads(process, ladder, units)
    target = [*ladder.least_cost_mix(process.free, _water(steam, process) if steam else None), *kept]
    worth = None
    if steam:
        target.append(raised := Load(ladder.raising(steam.level), steam.heat))
        todays, then = (
            -yearly_cost(x for x in xs if x.level.nature == "steam raised") for xs in (today, target)
        )
        worth = SteamWorth(steam.level.label, steam.flow, steam.heat, -yearly_cost([raised]), then - todays)
    before, after = None if units is None else account(today, ladder), account(target, ladder)
    return Bill(
        currency=process.study.costs.currency,
        levels=tuple(_rungs(ladder, None if units is None else totals(today), totals(target))),
        today=before,
        target=after,
        design=None,
        steam=worth,
        hot_water=_hot_water(process),
        ladder=ladder,
        notices=tuple(_notices(ladder, before, after, today)),
    )


def account(loads: Sequence[Load], ladder: Ladder) -> Account:
    """The year of a plant that buys these loads, and runs its drawn machines."""
    costs, drawn = ladder.study.costs, ladder.flowsheet
    fired, chilled, raised = (
        sum((duty for level, duty in loads if level.nature == nature), 0.0)
        for nature in ("fired", "refrigeration", "steam raised")
    )
    chillers, bought = (
        sum(duty * level.power for level, duty in loads),
        max(drawn.power - drawn.power_made, 0.0),
    )
    kilograms = (fired - raised) * costs.co2_factor + (bought + chillers) * costs.power_co2_factor
    return Account(
        cost=yearly_cost(loads) + bought * costs.per_year(costs.power_price),
        co2=kilograms * costs.hours / 1000,
        fired=fired,
        refrigeration=chilled,
        power=drawn.power + chillers,
        power_made=drawn.power_made,
        steam_raised=raised,
    )


def kept_loads(process: Process, ladder: Ladder, units: Sequence[Exchanger] | None) -> list[Load]:
    """What the kept streams buy, just as today."""
    if units is None or not process.kept:
        return [load for stream in process.kept if not stream.soft for load in ladder.serve(stream)]
    names = {stream.name for stream in process.kept}
    own = (unit for unit in units if (side := unit.hot or unit.cold) and side.stream in names)
    return ladder.serve_units(own, process.streams)


def _best_steam(process: Process, ladder: Ladder) -> SteamTarget | None:
    """Of the study's levels and those that the plant raises today."""
    todays = ladder.steam_levels[len(process.steam) :]
    targets = [
        *process.steam,
        *(raise_steam(process.available_heat, x, process.study.dt_min) for x in todays),
    ]
    values = [-target.heat and -target.heat * ladder.raising(target.level).price for target in targets]
    return targets[values.index(max(values))] if any(values) else None


def _water(steam: SteamTarget, process: Process) -> Stream:
    """The water that becomes this steam, as a cold stream whose temperatures are shifted already."""
    line = need_of(steam.level, process.study.dt_min, process.available_heat)
    heat = np.maximum.accumulate(steam.flow * (line.heat[-1] - line.heat[::-1]))
    curve = zip(line.temperatures[::-1].tolist(), heat.tolist(), strict=True)
    return Stream(f"water for steam {steam.level.label}", curve=curve, kind="cold", dt_contribution=0.0)


def _hot_water(process: Process) -> float:
    line = Profile(snapped(np.array(HOT_WATER) + process.study.dt_min / 2), np.array([0.0, 1.0]))
    return greatest_flow(process.available_heat, line)[0]


def _rungs(ladder: Ladder, today: dict[Level, float] | None, target: dict[Level, float]) -> Iterator[Rung]:
    """Hottest first. Default refrigerants colder than the plant needs are not listed, nor idle backstops."""
    used = {level: None for loads in (today or {}, target) for level, duty in loads.items() if duty}
    coldest = min([-20.0, *(level.utility.t_inlet for level in used)])
    for kind in KINDS:
        own = ladder.study.utilities
        offered = (
            x
            for x in ladder.levels[kind]
            if not x.backstop and (x.utility.t_inlet >= coldest or x.utility in own)
        )
        listed = dict.fromkeys([*offered, *(level for level in used if level.kind == kind)])
        for x in sorted(listed, key=lambda level: -level.utility.t_inlet):
            now = None if today is None else today.get(x, 0.0)
            yield Rung(x.name, kind, x.nature, x.utility.t_inlet, x.price, now, target.get(x, 0.0))


def _notices(
    ladder: Ladder, today: Account | None, target: Account, loads: Sequence[Load]
) -> Iterator[Notice]:
    if today is None:
        return
    cooling = sum(duty for level, duty in loads if level.kind == "cold")
    if ladder.study.costs.cooling_price is not None and today.refrigeration > 0.01 * cooling:
        message = (
            f"{power(today.refrigeration)} of today's cooling needs refrigeration, but the study gives all "
            "cooling one price. Remove cooling_per_kW_year to price it by its temperature."
        )
        yield Notice("refrigeration", message)
    if target.cost - today.cost > 1e-3 * sum(abs(duty * level.price) for level, duty in loads) + 1e-9:
        worse = {
            "refrigeration": target.refrigeration - today.refrigeration,
            "fired heating": target.fired - today.fired,
        }
        what, more = max(worse.items(), key=lambda item: item[1])
        why = f"takes {power(more)} more {what}" if more > 0 else "needs dearer levels, or raises less steam"
        message = (
            f"The target is no bargain: it costs more than today, since it {why}. Today's exchangers work "
            "closer than ΔTmin, or are forbidden. Lower --dt-min to compare like with like."
        )
        yield Notice("no-bargain", message)
