"""The grand composite curve, with the steam and the utilities under it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle
from typing import cast

import numpy as np

from ...analysis.findings import Findings
from ...model.steam import Steam
from ...model.units import power, power_unit
from ...projects.lift import Lift
from ...targeting.cascade import Array, Profile, segments, surplus
from ...targeting.steam.raising import water_line
from ...targeting.utilities.plan import UtilityPlan
from ..figures import headline_duty, tonnes_an_hour
from ..palette import COLD, HOT, INK, MUTED, PAPER, STEAM
from .chart import DASHES, Axis, Chart, Pen, Point, Series, padded, shortened
from .composite import points
from .hovering import stream_names

CAPTION = (
    "The heat that passes down each temperature once all recovery is made. Its upper end shows how hot the "
    "heating must be, and its lower end how hot the waste heat is. Hot streams are shifted down and cold "
    "ones up by their share of ΔTmin, so that lines may touch."
)
RESTRICTED = "Forbidden matches hold it off the axis, and leave only the waste heat under the dashed line."
ALONE = "Each steam level is drawn alone, in place of as much cooling: it grows until it touches the curve."
LIFTED = "A heat pump takes the lower edge of its box from the process, and delivers the upper."
COLOURS = {"hot": HOT, "cold": COLD}


def grand_composite(result: Findings) -> Chart:
    scale = scale_of(result)
    steam = list(_steam(result, scale))
    plan = result.utilities
    bought = _utilities(result, plan, scale) if plan else _single_levels(result, scale)
    lifts = list(_lifts(result, scale))
    remarks = {
        "It leaves out the streams that are kept.": result.process.kept,
        RESTRICTED: result.restrictions,
        ALONE: steam,
        LIFTED: lifts,
    }
    caption = " ".join([CAPTION, *(text for text, applies in remarks.items() if applies)])
    return under_the_curve(result, "Grand composite curve", caption, [*bought, *steam, *lifts])


def scale_of(result: Findings) -> float:
    return max(float(result.targets.grand_composite.heat.max()), headline_duty(result))


def under_the_curve(result: Findings, title: str, caption: str, drawn: Iterable[Series]) -> Chart:
    """The curve, with its pinches, and whatever else is to be seen against it."""
    curve, scale = result.targets.grand_composite, scale_of(result)
    unit, size = power_unit(scale)
    series = [Series("Process", points(curve, size), Pen(INK))]
    if result.restrictions:
        series.append(Series("Waste heat", points(result.process.waste_heat, size), Pen(MUTED, "dash", 1.5)))
    series += drawn
    if len(curve.heat) > 1:
        included = result.process.free.included
        series.append(stream_names("Process", curve, included, result.study.dt_min, scale, shifted=True))
    series.append(_marks("Pinch", result.targets.pinches, curve, size, "circle"))
    axes = (
        Axis(f"Net heat flow, {unit}", padded([0, float(curve.heat.max()) / size], 0.015)),
        Axis("Shifted temperature, °C"),
    )
    return Chart(title, caption, *axes, series, height=500)


def _steam(result: Findings, scale: float) -> Iterator[Series]:
    _, size = power_unit(scale)
    available = result.process.available_heat
    limits, words = [], []
    for target, dash in zip((target for target in result.steam if target.flow), cycle(DASHES)):
        t = target.limit_temperature
        each = per_kilogram(target.level, result.study.dt_min, through=np.array([t]))
        line = Profile(each.temperatures, each.heat * target.flow)
        name = f"Steam {shortened(target.level.label, 24)}: {tonnes_an_hour(target.flow)}"
        yield Series(name, points(line, size), Pen(STEAM, dash, 2))
        sides = (line.above(t), available.above(t)), (line.below(t), available.below(t))
        _, touch = min((float(has - takes), float(takes)) for takes, has in sides if takes > 0)
        limits.append((touch / size, t))
        words.append(f"{name}\nlimited at {t:.1f} °C shifted")
    if limits:
        yield Series("Limit of the steam", limits, Pen(STEAM, None, 1, "diamond", 11), words)


def _lifts(result: Findings, scale: float) -> Iterator[Series]:
    """The heat pumps and recompressions among the projects; if there are none, the best idea of one."""
    half, (_, size) = result.study.dt_min / 2, power_unit(scale)
    built = [project for project in result.projects if isinstance(project.details, Lift)]
    for project, dash in zip(built or [x for x in result.ideas if x.kind == "heat_pump"][:1], cycle(DASHES)):
        lift = cast(Lift, project.details)
        is_closed = project.kind == "heat_pump"
        top, bottom = lift.t_condensing - half, lift.t_evaporating + (half if is_closed else -half)
        corners = [
            (0, bottom),
            (lift.taken(project.duty) / size, bottom),
            (project.duty / size, top),
            (0, top),
        ]
        what = ("Heat pump" if is_closed else "Recompression") + " (idea)" * (not built)
        name = f"{what}: {power(project.duty, scale)}"
        yield Series(name, corners, Pen(MUTED, dash, 2), [f"{project.name}\nCOP {lift.cop:.1f}"] * 4)


def per_kilogram(level: Steam, dt_min: float, through: Array | None = None) -> Profile:
    """The kJ that a kilogram of a level draws from above each shifted temperature."""
    line = water_line(level, dt_min, through)
    if level.pathway == "cocurrent":  # all its heat must come from above its outlet
        return Profile(line.temperatures[[0, 0]], line.heat[[0, -1]])
    return line


def _single_levels(result: Findings, scale: float) -> Iterator[Series]:
    """Heating and cooling, each at the mildest one temperature that would do."""
    curve, (_, size) = result.targets.grand_composite, power_unit(scale)
    cooling = "Cooling and vents" if result.targets.vented else "Cooling"
    for name, way, colour in (("Heating", 1, HOT), (cooling, -1, COLD)):
        t, heat = curve.temperatures[::way], curve.heat[::way]
        if duty := float(heat[0]):
            # Under restrictions the curve doesn't tell which of its pockets close, so only its ends are safe.
            short = 0 if result.restrictions else int(np.argmax(heat < duty * (1 - 1e-9)))
            level = float(np.interp(duty, heat[[short, short - 1]], t[[short, short - 1]]) if short else t[0])
            real = level + way * result.study.dt_min / 2
            label, line = f"{name}: {power(duty, scale)}", [(0, level), (duty / size, level)]
            story = f"{label}\nwould do at {real:.1f} °C or {'hotter' if way > 0 else 'colder'}"
            yield Series(label, line, Pen(colour, width=4), [story] * 2)


def _utilities(result: Findings, plan: UtilityPlan, scale: float) -> Iterator[Series]:
    """The utilities of each kind form a composite curve of their own; each is drawn on its part of it."""
    dt_min, (_, size) = result.study.dt_min, power_unit(scale)
    for kind, colour in COLOURS.items():
        if not (streams := [stream for stream in plan.streams if stream.kind == kind]):
            continue
        given = surplus(segments(streams, dt_min))
        stacked = Profile(given.temperatures, given.heat[-1] - given.heat if kind == "hot" else -given.heat)
        for stream, dash in zip(streams, cycle(DASHES)):
            piece = segments([stream], dt_min)
            line = _part(stacked, float(piece.high[0]), float(piece.low[0]), size)
            name = f"{shortened(stream.name, 24)}: {power(stream.duty, scale)}"
            story = f"{name}\n{stream.t_supply:.1f} → {stream.t_target:.1f} °C"
            yield Series(name, line, Pen(colour, dash, 4), [story] * len(line))
    for unmet in plan.unmet:
        end = float(result.targets.grand_composite.heat[0 if unmet.kind == "hot" else -1])
        end -= result.targets.vented * (unmet.kind == "cold")
        t = unmet.t_needed + dt_min / 2 * (-1 if unmet.kind == "hot" else 1)
        name = f"Unmet {'heating' if unmet.kind == 'hot' else 'cooling'}: {power(unmet.duty, scale)}"
        line = [((end - unmet.duty) / size, t), (end / size, t)]
        yield Series(name, line, Pen(COLOURS[unmet.kind], "dot", 1.5, "x"))
    yield _marks("Utility pinch", plan.pinches, result.targets.grand_composite, size, "square")


def _part(curve: Profile, high: float, low: float, size: float) -> list[Point]:
    if high == low:
        return [(float(curve.above(high)) / size, high), (float(curve.below(low)) / size, low)]
    inner = [(heat, t) for heat, t in points(curve, size) if low < t < high]
    return [(float(curve.below(high)) / size, high), *inner, (float(curve.above(low)) / size, low)]


def _marks(name: str, pinches: Sequence[float], curve: Profile, size: float, symbol: str) -> Series:
    places = [(min(float(curve.above(t)), float(curve.below(t))) / size, t) for t in pinches]
    hover = [f"{name}\n{t:.1f} °C shifted" for t in pinches]
    return Series(name, places, Pen(INK, None, 2, symbol, fill=PAPER), hover)
