"""The targets over a range of ΔTmin."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from ..economics.ladder import Ladder, totals
from ..model.errors import CapePinchError, listing, plain
from ..model.plant import Notice, Plant
from ..model.settings.study import Study
from ..model.stream import HOTTEST
from ..networks.balance import balance
from ..networks.progress import Listener, Watch
from ..networks.sizing import finite
from ..networks.supertarget import supertarget
from ..targeting.process import Process

DEFAULT_RANGE = tuple(range(1, 51))
MOST_POINTS = 100_000
STEPS, REACH = 25, 50.0
"""Of the sweep that a report shows. It reaches so many K, or twice the study's ΔTmin if that is more."""
Row = dict[str, Any]


@dataclass(frozen=True)
class Sweep:
    rows: list[Row]
    """One for each ΔTmin."""
    steam_columns: list[tuple[str, str, str]]
    """For each level, the names of its flow, its heat, and its heat over the hot utility."""
    notices: tuple[Notice, ...]
    uniform: bool = False
    """Whether ΔTmin took the place of the streams' own contributions, since it would have moved nothing."""

    @property
    def cheapest(self) -> Row | None:
        """Of the rows whose need the utilities meet. Of equal costs, that of the widest approach."""
        priced = [
            row for row in self.rows if row["total_cost_per_year"] is not None and not row.get("unmet_kW")
        ]
        return min(
            priced, key=lambda r: (float(f"{r['total_cost_per_year']:.9g}"), -r["dt_min_K"]), default=None
        )


def check_study(study: Study) -> None:
    """Refuse the settings that a sweep has no column for."""
    if unswept := [name for name in study.further_methods if name != "utilities"]:
        implied = " Giving steam levels a value asks for steam_together." * (
            "steam_together" in unswept and not study.steam_together
        )
        raise CapePinchError(f"a sweep can't follow {listing(unswept)}. Omit that, or use analyze.{implied}")


def sweep_over(
    plant: Plant, study: Study, dt_min: Iterable[float], progress: Listener | None = None
) -> Sweep:
    listed = isinstance(dt_min, Iterable) and not isinstance(
        plain(dt_min), str | bytes | Mapping | int | float
    )
    values = list(islice(dt_min, MOST_POINTS + 1)) if listed else []
    if not 0 < len(values) <= MOST_POINTS:
        raise CapePinchError(f"a sweep takes a list of 1 to {MOST_POINTS:,} ΔTmin, such as [5, 10, 20].")
    study = replace(study, utilities=study.utilities or plant.utilities)
    rows, watch = list[Row](), Watch(listener=progress)
    watch.start()
    for value in values:
        rows.append(_row(plant, replace(study, dt_min=value)))
        watch.report(len(rows) / len(values), f"ΔTmin {rows[-1]['dt_min_K']:g} K")
    return Sweep(rows, _steam_columns(study), tuple(_notices(plant, rows)))


def sweep_around(plant: Plant, study: Study) -> Sweep:
    """The sweep that a report shows."""
    if uniform := all(stream.dt_contribution is not None for stream in plant.streams if stream.included):
        plant = replace(plant, streams=tuple(replace(s, dt_contribution=None) for s in plant.streams))
    step = min(max(REACH, 2 * study.dt_min), HOTTEST) / STEPS
    values = {study.dt_min, *(step * n for n in range(1, STEPS + 1))}
    return replace(sweep_over(plant, study, sorted(values)), uniform=uniform)


def _notices(plant: Plant, rows: Sequence[Row]) -> list[Notice]:
    notices = [*plant.notices, *_fixed_contributions(plant)]
    if short := [row["dt_min_K"] for row in rows if row.get("unmet_kW")]:
        message = (
            f"At {len(short)} of the {len(rows)} ΔTmin, from {min(short):g} K on, the utilities can't do all "
            "the heating and cooling. The rest, unmet_kW, is costed at the default levels, and none "
            "of these counts as the cheapest. Add a hotter or a colder utility."
        )
        notices.append(Notice("sweep-unmet", message))
    return notices


def _fixed_contributions(plant: Plant) -> Iterator[Notice]:
    included = [stream for stream in plant.streams if stream.included]
    if fixed := tuple(stream.name for stream in included if stream.dt_contribution is not None):
        message = (
            f"{len(fixed)} of {len(included)} streams have their own ΔT contribution, which ΔTmin doesn't "
            "change. Empty that column to let it."
        )
        yield Notice("own-contributions", message, streams=fixed)


def _steam_columns(study: Study) -> list[tuple[str, str, str]]:
    uses = Counter(level.label for level in study.steam)
    labels = [s.label if uses[s.label] == 1 else f"{s.label} #{n}" for n, s in enumerate(study.steam, 1)]
    return [(f"steam_kg_s ({x})", f"steam_heat_kW ({x})", f"steam_to_hot_utility ({x})") for x in labels]


def _row(plant: Plant, study: Study) -> Row:
    process = Process(plant.streams, study)
    goal, steam = process.targets, process.steam
    row: Row = {
        "dt_min_K": study.dt_min,
        "hot_utility_kW": goal.hot_utility,
        "cold_utility_kW": goal.cold_utility,
        "heat_recovery_kW": goal.heat_recovery,
        "pinch_shifted_C": goal.pinches[0] if goal.pinches else None,
    }
    for columns, target in zip(_steam_columns(study), steam, strict=True):
        ratio = target.heat / goal.hot_utility if goal.hot_utility else None
        row.update(zip(columns, (target.flow, target.heat, ratio), strict=True))
    balanced = balance(process, Ladder.of(plant, study), process.included)
    if study.utilities:
        loads = {level.utility: duty for level, duty in totals(balanced.mix).items()}
        row |= {f"utility_kW ({each.name})": loads.get(each, 0.0) for each in study.utilities}
        row["unmet_kW"] = sum((duty for level, duty in balanced.mix if level.backstop), 0.0)
    ahead = supertarget(balanced, study)
    return row | {
        "area_target_m2": finite(ahead.area),
        "unit_target": ahead.units,
        "capital_cost_per_year": finite(ahead.annual_capital),
        "energy_cost_per_year": ahead.energy,
        "total_cost_per_year": finite(ahead.total),
    }
