"""The streams of a source, as a table."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any

from ..analysis import study_file
from ..analysis.sources import extract, live_request
from ..analysis.study_file import StudySource
from ..model.errors import listing
from ..model.plant import Notice
from ..report.stream_table import stream_rows

if TYPE_CHECKING:
    import os

    import pandas as pd

READING = ("exclude", "include", "soft", "zone", "curves", "table")
"""The settings that decide the streams."""


def streams(
    source: object,
    *,
    study: StudySource = None,
    live: bool = False,
    solve: bool = False,
    simulator: str | os.PathLike[str] | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """The stream table of a source, to edit and analyse again. The arguments are those of `analyze`.

    What to doubt about it is in the frame's `attrs["warnings"]`.
    """
    import pandas as pd

    plant = extract(source, study_file.load(study, **settings), live_request(live, solve, simulator))
    frame = pd.DataFrame(stream_rows(plant.streams))
    frame.attrs["warnings"] = list(plant.notices)
    if unused := [name for name, value in settings.items() if value is not None and name not in READING]:
        message = f"A stream table holds no targets, so {listing(unused)} can't change it. Use analyze."
        frame.attrs["warnings"].append(Notice("settings-unused", message))
        warnings.warn(message, stacklevel=2)
    return frame
