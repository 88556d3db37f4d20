"""`screen`: many plants, ranked."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..analysis import study_file
from ..analysis.study_file import StudySource
from ..model.settings.arguments import as_path
from ..model.settings.declaration import entries
from ..screening.finding import find
from ..screening.places import check_checkpoint
from ..screening.rows import COLUMNS, Order
from ..screening.run import TIMEOUT, Screening

if TYPE_CHECKING:
    from concurrent.futures import Executor

    import pandas as pd


def screen(
    paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    executor: Executor | None = None,
    *,
    study: StudySource = None,
    jobs: int | None = None,
    timeout: float = TIMEOUT,
    checkpoint: str | os.PathLike[str] | None = None,
    rank_by: Order = "value",
    **settings: Any,
) -> pd.DataFrame:
    """Analyse every file, and rank them by the net value of their projects.

    Args:
        paths: Files, folders and glob patterns.
        executor: Any `concurrent.futures` executor, or a dask client. Its workers get each file's
            content, so they need no shared disk. Without one, this machine does the work.
        study: The path of a study file, for all the plants.
        jobs: How many files to work on at once. The default suits the cores, or the cluster.
        timeout: The seconds that one file may take.
        checkpoint: A file that keeps finished rows, so that another call does only what is new or changed.
        rank_by: "saving" ranks by the credible saving of heat instead.
        **settings: Any setting of a study, as for `analyze`.

    A file that is refused, hangs or kills its process costs one row, whose `status` and `reason` tell why.
    """
    import pandas as pd

    journal = None if checkpoint is None else as_path(checkpoint, "the checkpoint")
    named, chosen = entries(paths), study_file.load(study, **settings)
    if journal:
        check_checkpoint(journal, [*named, study])
    files = find(named, ignore=[journal]).files
    screening = Screening(chosen, timeout, jobs, journal, rank_by=rank_by)
    for remark in screening.remarks():
        warnings.warn(remark, stacklevel=2)
    return pd.DataFrame(screening.run(files, executor)).astype(COLUMNS)
