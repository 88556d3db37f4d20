"""`sweep`: the targets over a range of ΔTmin, as a table."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..analysis import sources, study_file
from ..analysis.sources import extract, live_request
from ..analysis.study_file import StudySource
from ..analysis.sweep import DEFAULT_RANGE, check_study, sweep_over
from ..model.errors import located
from ..networks.progress import Listener

if TYPE_CHECKING:
    import pandas as pd


def sweep(
    source: object,
    dt_min: Iterable[float] = DEFAULT_RANGE,
    *,
    study: StudySource = None,
    live: bool = False,
    solve: bool = False,
    simulator: str | os.PathLike[str] | None = None,
    progress: Listener | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """Utilities, pinch, steam and cost, one row for each ΔTmin. The other arguments are those of `analyze`.

    The source is read once. What to doubt about it is in the frame's `attrs["warnings"]`, and the ΔTmin
    of least total cost in `attrs["cheapest_dt_min_K"]`. `progress` is called as in `design`.
    """
    import pandas as pd

    chosen = study_file.load(study, **settings)
    check_study(chosen)
    plant = extract(source, chosen, live_request(live, solve, simulator))
    with located(sources.name_of(source)):
        found = sweep_over(plant, chosen, dt_min, progress)
    frame, best = pd.DataFrame(found.rows, dtype=float), found.cheapest
    frame.attrs["cheapest_dt_min_K"] = best and best["dt_min_K"]
    frame.attrs["warnings"] = list(found.notices)
    return frame
