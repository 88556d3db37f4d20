"""`site`: several plants that share steam mains."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ..analysis import study_file
from ..analysis.study_file import StudySource
from ..model.errors import CapePinchError
from ..model.stream import Stream
from ..result import Result
from ..screening.finding import find
from ..screening.gathering import analysed_site
from ..screening.run import TIMEOUT, Screening


def site(
    sources: object,
    *,
    study: StudySource = None,
    jobs: int | None = None,
    timeout: float = TIMEOUT,
    **settings: Any,
) -> Result:
    """Find the least heating of plants that pass heat to each other only through steam and hot-water mains.

    Args:
        sources: A list of sources, each one plant; paths may be folders and patterns. A dict gives each
            source a name. One source alone must have zones, which are then the plants.
        study: The path of a study file, for the whole site.
        jobs: How many files to read at once. The default suits the cores.
        timeout: The seconds that reading one file may take.
        **settings: Any setting of a study, as for `analyze`; `mains` is a list of `Main`.

    A plant that can't be read is left out and named, in a warning and in `site.left_out` of the JSON.
    """
    screening = Screening(study_file.load(study, **settings), timeout, jobs)
    if isinstance(sources, Mapping):
        names = [name.strip() for name in sources if isinstance(name, str) and name.strip()]
        if not names or len({name.casefold() for name in names}) != len(sources):
            raise CapePinchError("a dict of plants takes a different name, in quotes, for each.")
        listed = [Path(each) if isinstance(each, str | os.PathLike) else each for each in sources.values()]
        return Result.of(analysed_site(listed, screening, names=names))
    return Result.of(analysed_site(_listed(sources), screening))


def _listed(sources: object) -> list[object]:
    given = list(sources) if isinstance(sources, list | tuple | Iterator) else [sources]
    if not given:
        raise CapePinchError("a site needs plants. Give several sources, or a table with zones.")
    if all(isinstance(each, Stream) for each in given):
        return [given]
    paths = [each for each in given if isinstance(each, str | os.PathLike)]
    return [
        *(find(paths).files if paths else ()),
        *(x for x in given if not isinstance(x, str | os.PathLike)),
    ]
