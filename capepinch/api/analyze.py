"""`analyze`: from a source to a result."""

import os
from typing import Any

from ..analysis import sources, study_file
from ..analysis.methods import evaluate
from ..analysis.sources import extract, live_request
from ..analysis.study_file import StudySource
from ..result import Result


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
    return Result.of(evaluate(plant, chosen, sources.name_of(source)))
