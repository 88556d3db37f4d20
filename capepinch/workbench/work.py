"""What the page can start: a design, a retrofit, a copy with the projects drawn in, and a ranking."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ..analysis.apply import Application
from ..analysis.design import Request, with_network
from ..analysis.findings import Findings
from ..analysis.retrofit import checked, with_retrofit
from ..api.apply import apply
from ..model.errors import CapePinchError
from ..model.settings.study import Study
from ..networks.progress import TIME_LIMIT, Listener, Progress, Watch
from ..report.sheets import Row
from ..screening.run import Screening
from .bench import Answer
from .edits import OUTDATED, Form, ticks
from .jobs import Job
from .saved import Saved


class Copy(NamedTuple):
    application: Application
    content: bytes
    flags: str
    """What the command needs, to write the same."""


@dataclass(frozen=True, eq=False)
class Task:
    """A job on one plant, and the answer that it started from."""

    title: str
    answer: Answer
    job: Job[Findings] | Job[Copy]

    def result_for(self, answer: Answer | None) -> Findings | Copy | None:
        """None while it runs, and once the file or the study has changed."""
        return self.job.result if answer and answer.is_like(self.answer) else None


def start(what: str, answer: Answer, form: Form, simulator: Path | None) -> Task:
    saved, study = answer.saved, answer.study
    if what in ("design", "least-cost"):
        (request := Request(least_cost=what == "least-cost")).check(study)
        return Task("The design", answer, Job(partial(_design, saved, study, request)))
    if what == "retrofit":
        typed = form.get("new_units", "").strip()
        most = checked(study, float(typed) if typed.isdecimal() else typed)
        return Task("The retrofit", answer, Job(partial(_retrofit, saved, study, most)))
    numbers = _ticked(answer.findings, form)
    live = what == "apply-in-simulator"
    work = partial(_apply, saved, study, numbers, live, simulator if live else None)
    return Task("The copy", answer, Job(work, grace=0))


def rank(files: Sequence[Path], study: Study) -> Job[list[Row]]:
    return Job(partial(_rank, files, study), grace=0)


def _ticked(found: Findings, form: Form) -> list[int]:
    numbers = {name: number for number, name in enumerate(ticks(found.projects), 1)}
    if not (ticked := [name for name in form if name.startswith("project")]):
        raise CapePinchError("Tick at least one project.")
    if set(ticked) - set(numbers):
        raise CapePinchError(OUTDATED)
    return sorted(numbers[name] for name in ticked)


def _design(saved: Saved, study: Study, request: Request, tell: Listener, stop: threading.Event) -> Findings:
    return with_network(saved.findings(study), request, Watch(TIME_LIMIT, tell, stop))


def _retrofit(saved: Saved, study: Study, most: int, tell: Listener, stop: threading.Event) -> Findings:
    return with_retrofit(saved.findings(study), most, Watch(TIME_LIMIT, tell, stop))


def _apply(
    saved: Saved,
    study: Study,
    numbers: list[int],
    live: bool,
    simulator: Path | None,
    tell: Listener,
    stop: threading.Event,
) -> Copy:
    tell(Progress(0.0, "the simulator solves the plant, and then the copy" if live else "drawing"))
    with saved.copy() as path:
        copy = path.with_stem("copy")
        done = apply(path, copy, projects=numbers, study=study, live=live, simulator=simulator)
        flags = "".join(f" --project {number}" for number in numbers) + " --live" * live
        return Copy(replace(done, source=saved.name), copy.read_bytes(), flags)


def _rank(files: Sequence[Path], study: Study, tell: Listener, stop: threading.Event) -> list[Row]:
    counter = count(1)

    def advance(_: bool) -> None:
        done = next(counter)
        tell(Progress(done / len(files), f"{done} of {len(files)} files"))

    return Screening(study).run(files, on_row=advance)
