"""Hands the files out, a few at a time, and gathers their rows."""

import hashlib
import os
import re
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple, get_args

from ..files import read_bytes, write_atomically
from ..model.errors import CapePinchError, listing, number
from ..model.plant import Plant
from ..model.settings.arguments import whole, word
from ..model.settings.study import Study
from ..model.version import __version__
from ..report.sheets import Row
from . import cluster, journal, supervisor
from .rows import COLUMNS, Order, failure, ranked
from .worker import Outcome, Task

TIMEOUT = 300.0  # s
LARGEST = 512 << 20  # bytes; each reader has its own, lower limit

Submit = Callable[[Task, bytes], "Future[Outcome]"]


class _Workforce(NamedTuple):
    submit: Submit
    width: int
    """How many tasks to have under way: enough to keep all workers busy."""
    check: Callable[[], None] = lambda: None
    """Raises once the work can't go on."""


class _Job(NamedTuple):
    path: Path
    key: str


@dataclass(frozen=True)
class Screening:
    study: Study
    timeout: float = TIMEOUT
    jobs: int | None = None
    checkpoint: Path | None = None
    reports: Path | None = None
    """An existing folder for each plant's report, if they are wanted."""
    rank_by: Order = "value"

    def __post_init__(self) -> None:
        word(self.rank_by, "rank_by", *get_args(Order))
        object.__setattr__(self, "timeout", number(self.timeout, "the timeout", 0.001, 1e6))
        if self.jobs is not None:
            object.__setattr__(self, "jobs", whole(self.jobs, "jobs", 1, 1e6))

    def remarks(self) -> Iterator[str]:
        if self.study.further_methods:
            yield f"The ranking doesn't show {listing(self.study.further_methods)}; each plant's report does."

    def run(
        self, files: Sequence[Path], executor: Any = None, on_row: Callable[[bool], object] = bool
    ) -> list[Row]:
        """The ranked rows. `on_row` is told of each, and whether it came from the checkpoint."""
        rows = []
        with journal.opened(self.checkpoint) as done, _workforce(executor, self.jobs) as workforce:
            for path, outcome, resumed in self._outcomes(files, done, workforce):
                rows.append(outcome.row | {"source": str(path)})
                on_row(resumed)
        return ranked(rows, self.rank_by)

    def read(self, files: Sequence[Path], on_row: Callable[[bool], object] = bool) -> dict[Path, Plant | str]:
        """Each file's plant, before the study's selection, or else the reason why there is none."""
        found: dict[Path, Plant | str] = {}
        with _workforce(None, self.jobs) as workforce:
            for path, outcome, _ in self._outcomes(files, journal.Journal(), workforce, read_only=True):
                found[path] = outcome.plant or outcome.row["reason"]
                on_row(False)
        return found

    def _outcomes(
        self, files: Sequence[Path], done: journal.Journal, workforce: _Workforce, *, read_only: bool = False
    ) -> Iterator[tuple[Path, Outcome, bool]]:
        pending: dict[Future[Outcome], _Job] = {}

        def until_only(left: int) -> Iterator[tuple[Path, Outcome, bool]]:
            while len(pending) > left:
                # With a timeout, since Ctrl-C can't interrupt an endless wait on Windows.
                finished = wait(pending, timeout=0.5, return_when=FIRST_COMPLETED).done
                # A future that dask has cancelled never wakes `wait`.
                for future in finished or [future for future in pending if future.cancelled()]:
                    job = pending.pop(future)
                    yield job.path, self._keep(job, _outcome(future), done), False
                workforce.check()

        try:
            for path in files:
                try:
                    content = _content(path)
                except CapePinchError as error:
                    yield path, Outcome(failure("refused", str(error).removeprefix(f"{path}: "))), False
                    continue
                job = _Job(path, self._key(path, content))
                if (row := done.get(job.key)) and self._has_report(path, row):
                    yield path, Outcome(row), True
                    continue
                task = Task(str(path), self.study, self.timeout, self._plotly, read_only)
                pending[workforce.submit(task, content)] = job
                yield from until_only(workforce.width - 1)
            yield from until_only(0)
        finally:
            for future in pending:
                future.cancel()

    def _keep(self, job: _Job, outcome: Outcome, done: journal.Journal) -> Outcome:
        if self.reports and outcome.report:
            write_atomically(self.reports / report_name(str(job.path)), outcome.report.encode())
        if outcome.row["status"] != "crashed":  # that may have been the machine's doing, so try again
            done.add(job.key, outcome.row)
        return outcome

    def _has_report(self, path: Path, row: Row) -> bool:
        return not self.reports or row["status"] != "ok" or (self.reports / report_name(str(path))).is_file()

    def _key(self, path: Path, content: bytes) -> str:
        options = __version__, len(COLUMNS), str(path), self.study, self.timeout, str(self.reports)
        return hashlib.sha256(ascii(options).encode() + content).hexdigest()

    @cached_property
    def _plotly(self) -> str | None:
        if self.reports is None:
            return None
        from ..report.html.frame import share_plotly

        return share_plotly(self.reports)


def report_name(source: str) -> str:
    """A file name that is safe anywhere, and differs for files of one name in different folders."""
    stem = re.sub(r"[^\w-]+", "_", Path(source).stem, flags=re.ASCII)[:60]
    return f"{stem}-{hashlib.sha256(ascii(source).encode()).hexdigest()[:8]}.html"


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _workforce(executor: Any, jobs: int | None) -> Iterator[_Workforce]:
    if executor is None:
        crew, size = supervisor.Crew(), int(jobs or cores())
        with ThreadPoolExecutor(size) as threads:
            try:
                yield _Workforce(
                    lambda task, _: threads.submit(crew.run, task, Path(task.source).absolute()), size + 1
                )
            finally:
                threads.shutdown(wait=False, cancel_futures=True)
                crew.dismiss()
        return
    size, check = 4 * cores(), lambda: None
    if hasattr(executor, "get_executor"):  # a dask client
        watch = cluster.Watch(executor)
        size, check, executor = max(2 * watch.threads(), size), watch.check, executor.get_executor(pure=False)
    if not isinstance(executor, Executor):
        raise CapePinchError("executor takes a concurrent.futures executor, or a dask client.")
    yield _Workforce(partial(_submitted, executor), int(jobs or size), check)


def _submitted(executor: Executor, task: Task, content: bytes) -> "Future[Outcome]":
    try:
        return executor.submit(supervisor.supervise, task, content)
    except Exception as error:  # each kind of executor has its own way of being broken
        raise CapePinchError(f"the executor takes no more work ({error}). Start it again.") from None


def _outcome(future: "Future[Outcome]") -> Outcome:
    try:
        return future.result()
    except CapePinchError as error:  # the worker has no room for the file
        return Outcome(failure("crashed", str(error)))
    except Exception as error:
        return Outcome(failure("crashed", f"the executor lost it ({type(error).__name__}: {error})"))


def _content(path: Path) -> bytes:
    if os.path.exists(path) and not os.path.isfile(path):  # noqa: PTH110, PTH113 (these never raise)
        raise CapePinchError("not a regular file.")  # reading a pipe could wait for ever
    return read_bytes(path, LARGEST)
