"""`compare`: cases side by side."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, cast

from ..analysis import study_file
from ..analysis.compare import analysed
from ..analysis.study_file import StudySource
from ..files import refuse_overwrite, write_atomically
from ..model.errors import CapePinchError
from ..model.settings.arguments import as_path
from ..model.stream import Stream
from ..report import terminal
from ..report.comparison.tables import comparison
from ..screening.rows import COLUMNS, case_rows

if TYPE_CHECKING:
    import pandas as pd


def compare(
    sources: object,
    *,
    study: StudySource | Iterable[StudySource] = None,
    report: str | os.PathLike[str] | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """Analyse several cases, and give a row for each, with the columns of `screen` and its name in `case`.

    Args:
        sources: A list of sources, or one source for all the studies.
        study: The path of a study file; or a list of them, one for each case, in which None is no study.
        report: The path of an .html page to write, with the curves laid over each other.
        **settings: Any setting of a study, for all the cases.

    What changed from the first case to each other one is in the frame's `attrs["changes"]`, as text.
    """
    import pandas as pd

    is_list = isinstance(sources, Iterable) and not isinstance(sources, str | bytes | Mapping | pd.DataFrame)
    listed = list(cast(Iterable[object], sources)) if is_list else [sources]
    listed = [listed] if any(isinstance(each, Stream) for each in listed) else listed
    files: list[Any] = list(study) if isinstance(study, list | tuple) else [study]
    studies = [(study_name(each), study_file.load(each, **settings)) for each in files]
    if (page_path := None if report is None else as_path(report, "report")) is not None:
        if page_path.suffix.lower() not in (".html", ".htm"):
            raise CapePinchError(f"{page_path}: a comparison's report is an .html file. Change the ending.")
        refuse_overwrite(
            page_path, [each for each in (*listed, *files) if isinstance(each, str | os.PathLike)]
        )
    cases = analysed(listed, studies)
    if page_path:
        from ..report.comparison.page import page

        write_atomically(page_path, page(cases).encode())
    frame = pd.DataFrame(case_rows(cases)).astype(COLUMNS | {"case": "string"})
    terminal.write(comparison(cases, verbose=True), text := io.StringIO(), width=100)
    frame.attrs["changes"] = text.getvalue()
    return frame


def study_name(study: object) -> str:
    return os.fspath(study) if isinstance(study, str | os.PathLike) else "no study"
