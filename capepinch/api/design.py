"""`design`: from a source to a network."""

import os
import threading
from typing import Any

from ..analysis import sources, study_file
from ..analysis.design import Request, with_network
from ..analysis.methods import evaluate
from ..analysis.sources import extract, live_request
from ..analysis.study_file import StudySource
from ..networks.progress import TIME_LIMIT, Listener, Watch
from ..result import Result


def design(
    source: object,
    *,
    study: StudySource = None,
    live: bool = False,
    solve: bool = False,
    simulator: str | os.PathLike[str] | None = None,
    least_cost: bool = False,
    steam_generator: bool = False,
    drop: int = 0,
    time_limit: float = TIME_LIMIT,
    progress: Listener | None = None,
    cancel: threading.Event | None = None,
    **settings: Any,
) -> Result:
    """Analyse a plant, and design a network that meets its targets with as few units as can be found.

    The arguments are those of `analyze`, and:

    Args:
        least_cost: Seek the least total cost a year instead, with ΔTmin only as a floor.
        steam_generator: Also raise the first steam level, at its greatest flow.
        drop: Take the offer that has so many units fewer, for more heating and cooling.
        time_limit: Seconds after which the search settles for the best network so far.
        progress: Called a few times a second with `share`, from 0 to 1, and `best`, a short text.
        cancel: Set it from another thread, or from `progress`, to get the best network so far.
    """
    chosen, watch = study_file.load(study, **settings), Watch(time_limit, progress, cancel)
    request = Request(least_cost, steam_generator, drop)
    request.check(chosen)
    plant = extract(source, chosen, live_request(live, solve, simulator))
    return Result.of(with_network(evaluate(plant, chosen, sources.name_of(source)), request, watch))
