"""`retrofit`: from a plant with its exchangers to what they can become."""

import os
import threading
from typing import Any

from ..analysis import sources, study_file
from ..analysis.methods import evaluate
from ..analysis.retrofit import NEW_UNITS, checked, with_retrofit
from ..analysis.sources import extract, live_request
from ..analysis.study_file import StudySource
from ..networks.progress import TIME_LIMIT, Listener, Watch
from ..result import Result


def retrofit(
    source: object,
    *,
    study: StudySource = None,
    live: bool = False,
    solve: bool = False,
    simulator: str | os.PathLike[str] | None = None,
    new_units: int = NEW_UNITS,
    time_limit: float = TIME_LIMIT,
    progress: Listener | None = None,
    cancel: threading.Event | None = None,
    **settings: Any,
) -> Result:
    """Analyse a plant, and find the best that its network can become with 0, 1, 2, … new exchangers.

    The arguments are those of `analyze`, `time_limit`, `progress` and `cancel` as for `design`, and:

    Args:
        new_units: The most exchangers between two streams that may be new or re-piped.
    """
    chosen, watch = study_file.load(study, **settings), Watch(time_limit, progress, cancel)
    most = checked(chosen, new_units)
    plant = extract(source, chosen, live_request(live, solve, simulator))
    return Result.of(with_retrofit(evaluate(plant, chosen, sources.name_of(source)), most, watch))
