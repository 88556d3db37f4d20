"""The hot and the cold composite curve."""

from collections.abc import Iterator

from ...analysis.findings import Findings
from ...model.units import power, power_unit
from ...targeting.cascade import Profile
from ..figures import headline_duty
from ..palette import COLD, COLD_TINT, HOT, HOT_TINT
from .chart import GUIDE, Axis, Chart, Pen, Point, Series, area, padded, strokes
from .hovering import stream_names

CAPTION = (
    "All hot streams as one curve, and all cold streams as another. Where they overlap, the plant can heat "
    "itself; the shaded ends are the least cooling and heating that it must buy."
)
ONE_KIND = "All streams as one curve. They are of one kind, so none can heat another."


def composite(result: Findings) -> Chart:
    dt_min = result.study.dt_min
    hot, cold, _ = result.curves
    width = float(max([*hot.heat, *cold.heat]))
    unit, size = power_unit(width)
    span = padded([*hot.temperatures.tolist(), *cold.temperatures.tolist()])
    series = list(_utilities(result, width, span))
    for kind, curve, colour in (("hot", hot, HOT), ("cold", cold, COLD)):
        if streams := [s for s in result.streams if s.included and s.kind == kind]:
            name = f"{kind.capitalize()} streams"
            series.append(Series(name, points(curve, size), Pen(colour)))
            series.append(stream_names(name, curve, streams, dt_min, width, shifted=False))
    caption = CAPTION if len(hot.heat) and len(cold.heat) else ONE_KIND
    if result.restrictions and (penalty := result.restrictions.penalty):
        caption += f" Forbidden matches hold the curves {power(penalty, width)} further apart."
    elif result.process.kept:
        caption += " The streams that are kept on their utilities hold the curves apart."
    else:
        pinches = ([(heat / size, t) for t in span] for heat in _pinch_places(result))
        series.append(Series("Pinch", strokes(pinches), GUIDE))
    x = Axis(f"Heat flow, {unit}", padded([0, width / size], 0.01))
    return Chart("Composite curves", caption, x, Axis("Temperature, °C", span), series)


def points(curve: Profile, size: float) -> list[Point]:
    """Heat, in units of `size` kW, against temperature."""
    return list(zip((curve.heat / size).tolist(), curve.temperatures.tolist(), strict=True))


def _utilities(result: Findings, width: float, span: tuple[float, float]) -> Iterator[Series]:
    goal, (_, size) = result.targets, power_unit(width)
    ends = (
        ("Cooling and vents" if goal.vented else "Cooling", 0.0, goal.cold_utility + goal.vented, COLD_TINT),
        ("Heating", width - goal.hot_utility, goal.hot_utility, HOT_TINT),
    )
    for name, start, duty, tint in ends:
        if duty:
            left, right = start / size, (start + duty) / size
            corners = [(left, span[0]), (right, span[0]), (right, span[1]), (left, span[1])]
            yield area(f"{name}: {power(duty, headline_duty(result))}", corners, tint)


def _pinch_places(result: Findings) -> list[float]:
    """The heat flows at which the shifted curves touch."""
    curves = result.shifted_composites
    return [max(float(c.below(t)) for c in curves if len(c.heat)) for t in result.targets.pinches]
