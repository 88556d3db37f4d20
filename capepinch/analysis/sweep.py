"""The targets over a range of ΔTmin."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, Any

from ..model.errors import CapePinchError, listing, located
from ..model.plant import Notice, Plant
from ..model.settings.study import Study
from ..networks.balance import balance
from ..networks.sizing import finite
from ..networks.supertarget import supertarget
from ..report.sheets import Row
from ..targeting.forbidden.penalties import bans_of
from . import sources, study_file
from .methods import aim, extract, live_request
from .study_file import StudySource

if TYPE_CHECKING:
    import os

    import pandas as pd

DEFAULT_RANGE = tuple(range(1, 51))
MOST_POINTS = 100_000


def sweep(
    source: object,
    dt_min: Iterable[float] = DEFAULT_RANGE,
    *,
    study: StudySource = None,
    live: bool = False,
    solve: bool = False,
    simulator: str | os.PathLike[str] | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """Utilities, pinch, steam and cost, one row for each ΔTmin. The other arguments are those of `analyze`.

    The source is read once. What to doubt about it is in the frame's `attrs["warnings"]`, and the ΔTmin
    of least total cost in `attrs["cheapest_dt_min_K"]`.
    """
    import pandas as pd

    chosen = study_file.load(study, **settings)
    check_study(chosen)
    plant = extract(source, chosen, live_request(live, solve, simulator))
    with located(sources.name_of(source)):
        rows = sweep_rows(plant, chosen, dt_min)
    frame, best = pd.DataFrame(rows, dtype=float), cheapest(rows)
    frame.attrs["cheapest_dt_min_K"] = best and best["dt_min_K"]
    frame.attrs["warnings"] = sweep_notices(plant, rows)
    return frame


def check_study(study: Study) -> None:
    """Refuse the settings that a sweep has no column for."""
    if unswept := [name for name in study.further_methods if name != "utilities"]:
        implied = " Giving steam levels a value asks for steam_together." * (
            "steam_together" in unswept and not study.steam_together
        )
        raise CapePinchError(f"a sweep can't follow {listing(unswept)}. Omit that, or use analyze.{implied}")


def sweep_rows(plant: Plant, study: Study, dt_min: Iterable[float]) -> list[Row]:
    listed = isinstance(dt_min, Iterable) and not isinstance(dt_min, str)
    values = list(islice(dt_min, MOST_POINTS + 1)) if listed else []
    if not 0 < len(values) <= MOST_POINTS:
        raise CapePinchError(f"a sweep takes a list of 1 to {MOST_POINTS:,} ΔTmin, such as [5, 10, 20].")
    return [_row(plant, replace(study, dt_min=value)) for value in values]


def cheapest(rows: Sequence[Row]) -> Row | None:
    """The row of least total cost; of equal ones, that of the widest approach. None if no area is finite."""
    priced = [row for row in rows if row["total_cost_per_year"] is not None]
    return min(priced, key=lambda r: (float(f"{r['total_cost_per_year']:.9g}"), -r["dt_min_K"]), default=None)


def sweep_notices(plant: Plant, rows: Sequence[Row]) -> list[Notice]:
    notices = [*plant.notices, *fixed_contributions(plant)]
    if short := [row["dt_min_K"] for row in rows if row.get("unmet_kW")]:
        message = (
            f"At {len(short)} of the {len(rows)} ΔTmin, from {min(short):g} K on, the utilities can't do all "
            "the heating and cooling. The rest, unmet_kW, is costed at the study's general prices. "
            "Add a hotter or a colder utility."
        )
        notices.append(Notice("sweep-unmet", message))
    return notices


def fixed_contributions(plant: Plant) -> Iterator[Notice]:
    included = [stream for stream in plant.streams if stream.included]
    if fixed := tuple(stream.name for stream in included if stream.dt_contribution is not None):
        message = (
            f"{len(fixed)} of {len(included)} streams have their own ΔT contribution, which ΔTmin doesn't "
            "change. Empty that column to let it."
        )
        yield Notice("own-contributions", message, streams=fixed)


def steam_columns(study: Study) -> list[tuple[str, str, str]]:
    """For each level, the names of its flow, its heat, and its heat over the hot utility."""
    uses = Counter(level.label for level in study.steam)
    labels = [s.label if uses[s.label] == 1 else f"{s.label} #{n}" for n, s in enumerate(study.steam, 1)]
    return [(f"steam_kg_s ({x})", f"steam_heat_kW ({x})", f"steam_to_hot_utility ({x})") for x in labels]


def _row(plant: Plant, study: Study) -> Row:
    goal, steam = aim(plant.streams, study)
    row: Row = {
        "dt_min_K": study.dt_min,
        "hot_utility_kW": goal.hot_utility,
        "cold_utility_kW": goal.cold_utility,
        "heat_recovery_kW": goal.heat_recovery,
        "pinch_shifted_C": goal.pinches[0] if goal.pinches else None,
    }
    for columns, target in zip(steam_columns(study), steam, strict=True):
        ratio = target.heat / goal.hot_utility if goal.hot_utility else None
        row.update(zip(columns, (target.flow, target.heat, ratio), strict=True))
    included = [stream for stream in plant.streams if stream.included]
    balanced = balance(included, study, bans_of(plant.streams, study), goal)
    if study.utilities:
        loads = {supply.utility: supply.load for supply in balanced.supplies}
        row |= {f"utility_kW ({each.name})": loads.get(each, 0.0) for each in study.utilities}
        row["unmet_kW"] = sum(supply.load for supply in balanced.supplies if not supply.utility)
    ahead = supertarget(balanced, study)
    return row | {
        "area_target_m2": finite(ahead.area),
        "unit_target": ahead.units,
        "capital_cost_per_year": finite(ahead.annual_capital),
        "energy_cost_per_year": ahead.energy,
        "total_cost_per_year": finite(ahead.total),
    }
