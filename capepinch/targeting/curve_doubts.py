"""How far the targets could move if the doubtful curves have another shape between their ends."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from ..model.errors import listing
from ..model.plant import Notice, Plant
from ..model.settings.study import Study
from ..model.steam import Steam
from ..model.stream import Stream
from ..model.units import figure, power
from .cascade import Targets
from .process import Process
from .steam.raising import raise_steam, stages

MATTERS = 0.01
"""A figure that can move by less than this share of itself is left in peace."""
TRIFLE = 1e-4
"""So is one that can move by less than this share of all the duty."""
MARGIN, GREATEST_MARGIN = 0.15, 20.0
"""A new exchanger keeps this share of a doubtful curve's span beyond the least approach, up to so many K."""


def doubtful_curves(plant: Plant) -> set[str]:
    return {stream for notice in plant.notices if notice.doubt == "curve" for stream in notice.streams}


def margins(plant: Plant) -> dict[str, float]:
    """In whole K, for each stream whose curve is in doubt between ends that are known."""
    doubtful = doubtful_curves(plant)
    spans = {s.name: abs(s.t_target - s.t_supply) for s in plant.streams if s.name in doubtful}
    return {
        name: min(round(MARGIN * span), GREATEST_MARGIN)
        for name, span in spans.items()
        if MARGIN * span > 0.5
    }


def curve_doubts(process: Process, doubtful: Collection[str]) -> Iterator[Notice]:
    """Bound the hot utility and the steam over all curves with the same ends, and tell if that matters."""
    streams, dt_min, levels = process.streams, process.study.dt_min, process.study.steam
    suspects = [s for s in streams if s.included and s.name in doubtful and s.t_supply != s.t_target]
    if not suspects:
        return
    best, worst = extremes(process, doubtful)
    trifle = TRIFLE * sum(stream.duty for stream in streams if stream.included)
    hot = [stream for stream in streams if stream.included and stream.kind == "hot"]
    ranges = []
    if worst.hot_utility - best.hot_utility > max(MATTERS * worst.hot_utility, trifle):
        span = f"{power(best.hot_utility, worst.hot_utility)} and {power(worst.hot_utility)}"
        ranges.append(f"the pinch could move, with the least heating between {span}")
    for level in levels if hot else ():
        least, most = steam_range(best, worst, level, dt_min)
        most = min(most, _from_all_heat(hot, doubtful, level, dt_min))
        if most - least > max(MATTERS * most, trifle / sum(stages(level))):
            ranges.append(
                f"steam at {level.label} lies between {figure(least, 3)} and {figure(most, 3)} kg/s"
            )
    if ranges:
        largest = [stream.name for stream in sorted(suspects, key=lambda stream: -stream.duty)]
        message = f"The curve of {listing(largest, most=3)} is in doubt, and it matters: {'; '.join(ranges)}."
        yield Notice("curves-matter", message, streams=tuple(largest), doubt="curve")


def extremes(process: Process, doubtful: Collection[str]) -> tuple[Targets, Targets]:
    """At best a doubtful stream exchanges all its heat at its supply temperature; at worst, at its target."""

    def step(stream: Stream, end: int) -> Stream:
        t = stream.curve[end][0]
        return replace(stream, curve=((t, 0.0), (t, stream.duty)))

    def case(end: int) -> Targets:
        changed = replace(
            process, streams=[step(s, end) if s.name in doubtful else s for s in process.streams]
        )
        return replace(changed.targets, grand_composite=changed.available_heat)

    return case(0), case(-1)


def steam_range(best: Targets, worst: Targets, level: Steam, dt_min: float) -> tuple[float, float]:
    """The waste heat at T is the surplus above T plus the hot utility; each is bounded by the two cases."""
    slack = max(worst.hot_utility - best.hot_utility, 0.0)  # rounding can take it below zero
    scarce = replace(worst.grand_composite, heat=(worst.grand_composite.heat - slack).clip(min=0))
    ample = replace(best.grand_composite, heat=best.grand_composite.heat + slack)
    return raise_steam(scarce, level, dt_min).flow, raise_steam(ample, level, dt_min).flow


def _from_all_heat(hot: Sequence[Stream], doubtful: Collection[str], level: Steam, dt_min: float) -> float:
    """The steam if the hot streams had nothing else to heat: a second bound, for plants that run cold."""
    return raise_steam(
        extremes(Process(hot, Study(dt_min=dt_min)), doubtful)[0].grand_composite, level, dt_min
    ).flow
