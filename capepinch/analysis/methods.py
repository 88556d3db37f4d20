"""From a source to a result: the one way through that every command takes."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..diagnosis.review import review
from ..model.errors import CapePinchError, located
from ..model.plant import Live, Notice, Plant
from ..model.selection import select
from ..model.settings.study import Study
from ..model.stream import Stream
from ..result import Result
from ..targeting.cascade import Profile, Targets, targets
from ..targeting.curve_doubts import curve_doubts
from ..targeting.steam.raising import SteamTarget, raise_steam
from . import sources, study_file
from .study_file import StudySource


def analyze(
    source: object,
    *,
    study: StudySource = None,
    live: bool = False,
    solve: bool = False,
    simulator: str | os.PathLike[str] | None = None,
    **settings: Any,
) -> Result:
    """Find the least heating and cooling of a plant, and the steam that its waste heat could raise.

    Args:
        source: The path of a flowsheet or a table, a DataFrame, a list of `Stream`, or an open
            DWSIM flowsheet.
        study: The path of a study file.
        live: Take the curves from the simulator. Loading a flowsheet there runs its scripts.
        solve: With `live`, solve the flowsheet first.
        simulator: With `live`, the simulator's install folder.
        **settings: Any setting of a study, in place of the file's: `dt_min`, `steam`, `exclude`, ...

    Raises:
        CapePinchError: For input that can't be analysed, with the file, the place and the cure.
    """
    chosen = study_file.load(study, **settings)
    plant = extract(source, chosen, live_request(live, solve, simulator))
    return evaluate(plant, chosen, sources.name_of(source))


def live_request(live: bool, solve: bool, simulator: str | os.PathLike[str] | None) -> Live | None:
    if live:
        return Live(solve, None if simulator is None else Path(simulator))
    if solve or simulator is not None:
        raise CapePinchError(
            "`solve` and `simulator` apply only to a live analysis. Add `live`, or omit them."
        )
    return None


def extract(source: object, study: Study, live: Live | None = None) -> Plant:
    """Read a source, and mark the streams that the study targets."""
    with located(sources.name_of(source)):
        return select(sources.read(source, study, live), study)


def evaluate(plant: Plant, study: Study, name: str) -> Result:
    """Apply to an extracted plant every method that the study asks for."""
    with located(name):
        goal, steam = aim(plant.streams, study)
        unrestricted = targets(plant.streams, study.dt_min) if study.forbidden else goal
        today, diagnosis, remarks = review(plant, study, unrestricted)
        notices = (*plant.notices, *remarks, *_curve_doubts(plant, study))
        result = Result(name, plant, study, goal, steam, notices, current=today, diagnosis=diagnosis)
        if study.forbidden or study.further_methods:
            from ..methods import extended

            return extended(result)
    return result


def aim(streams: Sequence[Stream], study: Study) -> tuple[Targets, tuple[SteamTarget, ...]]:
    """The energy targets, and each steam level raised alone, both under the forbidden matches."""
    if study.forbidden:
        goal, waste = _restricted(streams, study)
    else:
        goal = targets(streams, study.dt_min)
        waste = goal.grand_composite
    return goal, tuple(raise_steam(waste, level, study.dt_min) for level in study.steam)


def _restricted(streams: Sequence[Stream], study: Study) -> tuple[Targets, Profile]:
    """The targets under the forbidden matches, and the waste heat that is then left for steam."""
    from ..targeting.forbidden.penalties import bans_of, restricted_targets
    from ..targeting.needs import waste_heat

    bans = bans_of(streams, study)
    return restricted_targets(streams, study.dt_min, bans), waste_heat(streams, study.dt_min, bans)


def _curve_doubts(plant: Plant, study: Study) -> tuple[Notice, ...]:
    doubtful = {name for notice in plant.notices if notice.doubt == "curve" for name in notice.streams}
    if not study.forbidden:
        return tuple(curve_doubts(plant.streams, doubtful, study.dt_min, study.steam))

    def restricted(streams: Sequence[Stream], _: float) -> Targets:
        goal, waste = _restricted(streams, study)
        return replace(goal, grand_composite=waste)

    return tuple(curve_doubts(plant.streams, doubtful, study.dt_min, study.steam, restricted))
