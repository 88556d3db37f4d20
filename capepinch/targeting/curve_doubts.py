"""How far the targets could move if the doubtful curves have another shape between their ends."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

from ..model.errors import listing
from ..model.plant import Notice
from ..model.steam import Steam
from ..model.stream import Stream
from ..model.units import figure, power
from .cascade import Targets, targets
from .steam.raising import raise_steam, stages

Targeting = Callable[[Sequence[Stream], float], Targets]

MATTERS = 0.01
"""A figure that can move by less than this share of itself is left in peace."""
TRIFLE = 1e-4
"""So is one that can move by less than this share of all the duty."""


def curve_doubts(
    streams: Sequence[Stream],
    doubtful: Collection[str],
    dt_min: float,
    levels: Sequence[Steam],
    target: Targeting = targets,
) -> Iterator[Notice]:
    """Bound the hot utility and the steam over all curves with the same ends, and tell if that matters."""
    suspects = [s for s in streams if s.included and s.name in doubtful and s.t_supply != s.t_target]
    if not suspects:
        return
    best, worst = extremes(streams, doubtful, dt_min, target)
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


def extremes(
    streams: Sequence[Stream], doubtful: Collection[str], dt_min: float, target: Targeting = targets
) -> tuple[Targets, Targets]:
    """At best a doubtful stream exchanges all its heat at its supply temperature; at worst, at its target."""

    def step(stream: Stream, end: int) -> Stream:
        t = stream.curve[end][0]
        return replace(stream, curve=((t, 0.0), (t, stream.duty)))

    best, worst = ([step(s, end) if s.name in doubtful else s for s in streams] for end in (0, -1))
    return target(best, dt_min), target(worst, dt_min)


def steam_range(best: Targets, worst: Targets, level: Steam, dt_min: float) -> tuple[float, float]:
    """The waste heat at T is the surplus above T plus the hot utility; each is bounded by the two cases."""
    slack = max(worst.hot_utility - best.hot_utility, 0.0)  # rounding can take it below zero
    scarce = replace(worst.grand_composite, heat=(worst.grand_composite.heat - slack).clip(min=0))
    ample = replace(best.grand_composite, heat=best.grand_composite.heat + slack)
    return raise_steam(scarce, level, dt_min).flow, raise_steam(ample, level, dt_min).flow


def _from_all_heat(hot: Sequence[Stream], doubtful: Collection[str], level: Steam, dt_min: float) -> float:
    """The steam if the hot streams had nothing else to heat: a second bound, for plants that run cold."""
    return raise_steam(extremes(hot, doubtful, dt_min)[0].grand_composite, level, dt_min).flow
