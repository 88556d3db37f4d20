"""One column's pressure is raised or lowered, so that a condenser drives another column's reboiler.

By Clausius and Clapeyron, 1/T₂ = 1/T₁ − (R/λ)·ln(p₂/p₁) at both ends of the column. Its duties are kept. This
only screens: volatility, reflux and latent heat all change with the pressure.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..economics.ladder import stretch
from ..model.flowsheet import Vapour
from ..model.quantities import Bar
from ..model.stream import ABSOLUTE_ZERO, Stream
from ..targeting.approach import course, greatest_duty
from .exchanger import is_one_column
from .project import Project
from .situation import Situation, span
from .stretches import Stretch

GAS_CONSTANT = 8.314e-3  # kJ/(mol K)
TROUTON = 0.088
"""kJ/(mol K): the latent heat over the boiling point, for a column whose compounds are not known."""
RATIOS = 1 / 3, 5.0
"""Of the new pressure to the old. Lower, the vapour floods the column; higher, its shell won't do."""
PRESSURES = 0.1, 30.0
"""bar."""
HOTTEST_REBOILER = 240.0
"""°C, to which steam can heat."""
NEAR_CRITICAL = 0.9
"""Of the critical temperature in kelvin, beyond which the latent heat is far from constant."""
SHARES = 1.0, 0.5
"""Of the greatest duty. The last of a wide-boiling vapour can take too much pressure."""


class Repressuring(NamedTuple):
    column: str
    pressure_ratio: float
    old_pressure: Bar | None
    new_pressure: Bar | None


def at_pressure(t: float, ratio: float, latent_heat: float) -> float:
    """The °C at which a fluid boils at `ratio` times its pressure. The latent heat is in kJ/mol.

    >>> round(at_pressure(99.97, 2 / 1.013, 40.65), 1)
    120.4
    """
    return 1 / (1 / (t - ABSOLUTE_ZERO) - GAS_CONSTANT / latent_heat * math.log(ratio)) + ABSOLUTE_ZERO


def column_pressure(source: Stretch, sink: Stretch, plant: Situation) -> Iterator[Project]:
    hot, cold = source.stream, sink.stream
    if (hot.role, cold.role) != ("condenser", "reboiler") or is_one_column(hot, cold):
        return
    most, approach = min(hot.duty, cold.duty), plant.approach(source, sink)
    direct = greatest_duty(hot, cold, approach)
    for moved in (source, sink):
        if other_end := _other_end(moved, plant):
            duties = (share * most for share in SHARES if share * most > 1.1 * direct)
            tried = (_moved(source, sink, moved, other_end, duty, plant) for duty in duties)
            if project := next(filter(None, tried), None):
                yield project


def _other_end(end: Stretch, plant: Situation) -> Stretch | None:
    """A column can move only while utilities serve all of both its ends."""
    name = end.stream.name
    column = next((column for column in plant.ladder.flowsheet.columns if name in column), ())
    duties = {stream.name: stream.duty for stream in plant.plant.streams if stream.name in column}
    ends = [r.whole for r in plant.runs if math.isclose(duties.get(r.stream.name, 0.0), r.stream.duty)]
    return next(each for each in ends if each != end) if len(ends) == 2 and end in ends else None


def _moved(
    source: Stretch, sink: Stretch, moved: Stretch, other_end: Stretch, duty: float, plant: Situation
) -> Project | None:
    raises, approach = moved is source, plant.approach(source, sink)
    top = (moved if raises else other_end).stream
    vapour = plant.ladder.flowsheet.vapours.get(top.name)
    latent = vapour.latent_heat if vapour else TROUTON * (top.t_target - ABSOLUTE_ZERO)
    ratio = _ratio(source.first(duty).stream, sink.first(duty).stream, approach, latent, raises=raises)
    if ratio is None:
        return None
    ratio = _rounded(ratio * vapour.pressure, raises) / vapour.pressure if vapour else _rounded(ratio, raises)
    if not RATIOS[0] <= ratio <= RATIOS[1] or GAS_CONSTANT / latent * math.log(ratio) > 5e-4:
        return None
    near, far = (
        replace(each.stream, curve=tuple((at_pressure(t, ratio, latent), q) for t, q in each.stream.curve))
        for each in (moved, other_end)
    )
    if not _is_sensible(ratio, vapour, *((near, far) if raises else (far, near))):
        return None
    hot, cold = (near, sink.stream) if raises else (source.stream, near)
    if not (duty := greatest_duty(hot, cold, approach)):
        return None
    source, sink, hot, cold = source.first(duty), sink.first(duty), hot.part(0, duty), cold.part(0, duty)

    ladder, column = plant.ladder, near.unit or near.name
    level = ladder.level_for(far).utility
    # The other end works against another utility, or a smaller difference, so it is priced as new.
    t_utility = min(level.t_inlet, far.t_target + 100) if raises else level.t_inlet
    utility = plant.saturated((max if raises else min)(t_utility, far.t_target + (1 if raises else -1)), far)
    equipment = (
        plant.exchanger("condenser-reboiler", hot, cold),
        plant.exchanger(f"new {far.name}", *((utility, far) if raises else (far, utility))),
    )
    pressures = (vapour.pressure, vapour.pressure * ratio) if vapour else (None, None)
    to = f"from {pressures[0]:.3g} to {pressures[1]:.3g} bar" if vapour else f"to {ratio:.3g} times today's"
    verb = "Raise" if raises else "Lower"
    text = (
        f"{verb} the pressure of {column} {to}, so that {hot.name} ({span(hot)}) drives {cold.name} "
        f"({span(cold)}). The separation, and the column's shell and trays, must be checked at that pressure."
    )
    return plant.project(
        "column_pressure",
        f"{verb} the pressure of {column}, for {hot.name} to drive {cold.name}",
        text,
        source,
        sink,
        equipment,
        fluids=(hot, cold),
        also_claims=(moved, other_end),
        relieved=[*(sink if raises else source).loads, *moved.loads, *other_end.loads],
        added=[*stretch(ladder.serve(near), duty, near.duty), *ladder.serve(far)],
        details=Repressuring(column, ratio, *pressures),
    )


def _ratio(hot: Stream, cold: Stream, approach: float, latent_heat: float, *, raises: bool) -> float | None:
    """Of the pressures, to open the approach all along an exchanger; None if it is far out of reach."""
    along = course(hot.curve, cold.curve)
    t_hot, t_cold = along.hot - ABSOLUTE_ZERO, along.cold - ABSOLUTE_ZERO
    if t_hot.min() <= approach or t_cold.min() <= 0:
        return None
    gap = 1 / t_hot - 1 / (t_cold + approach) if raises else 1 / (t_hot - approach) - 1 / t_cold
    exponent = float(gap.max()) * latent_heat / GAS_CONSTANT
    return math.exp(exponent if raises else -exponent) if 0 < exponent < 3 else None


def _rounded(value: float, up: bool) -> float:
    """To two digits, on the side that works."""
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return (math.floor(value / step) + 1 if up else math.ceil(value / step) - 1) * step


def _is_sensible(ratio: float, vapour: Vapour | None, condenser: Stream, reboiler: Stream) -> bool:
    if ratio < 1:
        return not vapour or vapour.pressure * ratio >= PRESSURES[0]
    if reboiler.t_target > HOTTEST_REBOILER:
        return False
    return not vapour or (
        vapour.pressure * ratio <= PRESSURES[1]
        and condenser.t_supply - ABSOLUTE_ZERO
        <= NEAR_CRITICAL * (vapour.critical_temperature - ABSOLUTE_ZERO)
    )
