"""From a source to a network that meets its targets."""

import os
from dataclasses import replace
from typing import Any

from ..model.errors import CapePinchError, listing, located, number
from ..model.settings.study import Study
from ..result import Result
from . import sources, study_file
from .methods import evaluate, extract, live_request
from .study_file import StudySource

TIME_LIMIT = 45.0  # s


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
    return with_network(evaluate(plant, chosen, sources.name_of(source)), steam_generator, drop, time_limit)


def check_request(study: Study, steam_generator: bool, drop: int, time_limit: float) -> None:
    """Refuse, before any work is done, what a network can't follow."""
    unfollowed = {
        "emat": "its units keep ΔTmin, so lower that instead",
        "dual_streams": "it heats no hot stream and cools no cold one, so change those streams yourself",
    }
    if steam_generator:
        unfollowed["steam_together"] = "its steam generator raises the first level alone"
    if reasons := [f"{name} ({why})" for name, why in unfollowed.items() if name in study.further_methods]:
        raise CapePinchError(f"a design can't follow {listing(reasons)}. Omit that, or use analyze.")
    if not isinstance(steam_generator, bool):
        raise CapePinchError(f"steam_generator is true or false, not {steam_generator!r}.")
    if steam_generator and not study.steam:
        raise CapePinchError("a steam generator needs a steam level. Give one.")
    if number(drop, "the number of units to drop", least=0) % 1:
        raise CapePinchError(f"the number of units to drop must be whole, not {drop}.")
    number(time_limit, "the time limit", least=0)


def with_network(result: Result, steam_generator: bool, drop: int, time_limit: float) -> Result:
    from ..networks import steam_generator as generator
    from ..networks.fewest_units import synthesis

    streams, study, boiler = result.streams, result.study, None
    with located(result.source):
        if steam_generator:
            waste = result.restrictions.waste_heat if result.restrictions else result.targets.grand_composite
            boiler = generator.steam_generator(
                result.steam[0], waste, study.dt_min, {s.name for s in streams}
            )
        network, notices = synthesis.synthesize(streams, study, result.targets, boiler, drop, time_limit)
    return replace(result, network=network, warnings=(*result.warnings, *notices))
