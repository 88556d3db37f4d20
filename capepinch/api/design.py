"""`design`: from a source to a network."""

import os
from typing import Any

from ..analysis import sources, study_file
from ..analysis.design import TIME_LIMIT, check_request, with_network
from ..analysis.methods import evaluate
from ..analysis.sources import extract, live_request
from ..analysis.study_file import StudySource
from ..result import Result


def design(
    source: object,
    *,
    study: StudySource = None,
    live: bool = False,
    solve: bool = False,
    simulator: str | os.PathLike[str] | None = None,
    steam_generator: bool = False,
    drop: int = 0,
    time_limit: float = TIME_LIMIT,
    **settings: Any,
) -> Result:
    """Analyse a plant, and design a network that meets its targets with as few units as can be found.

    The arguments are those of `analyze`, and:

    Args:
        steam_generator: Also raise the first steam level, at its greatest flow.
        drop: Take the offer that has so many units fewer, for more heating and cooling.
        time_limit: Seconds after which the search settles for the best network so far.
    """
    chosen = study_file.load(study, **settings)
    check_request(chosen, steam_generator, drop, time_limit)
    plant = extract(source, chosen, live_request(live, solve, simulator))
    return Result.of(
        with_network(evaluate(plant, chosen, sources.name_of(source)), steam_generator, drop, time_limit)
    )
