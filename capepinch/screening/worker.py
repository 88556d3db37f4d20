"""The process that analyses files, one after another, for as long as its standard input is open."""

import faulthandler
import os
import pickle
import signal
import sys
from pathlib import Path
from typing import NamedTuple

from ..analysis.methods import evaluate
from ..analysis.sources import extract, read
from ..model.errors import CapePinchError
from ..model.plant import Plant
from ..model.settings.study import Study
from ..report.sheets import Row
from .rows import failure, summary


class Task(NamedTuple):
    source: str
    """The file's name, as the user knows it."""
    study: Study
    timeout: float
    plotly: str | None
    """The name of the plotly.js that lies beside the reports; None if no report is wanted."""
    read_only: bool = False
    """Whether only the plant is wanted, as it is read."""


class Outcome(NamedTuple):
    row: Row
    report: str | None = None
    plant: Plant | None = None


def analyse(task: Task, file: Path) -> Outcome:
    """Analyse the task's file, or a copy of it, and speak of it by its real name."""
    try:
        if task.read_only:
            return Outcome({"status": "ok"}, plant=read(file, task.study))
        result = evaluate(extract(file, task.study), task.study, task.source)
        if task.plotly is None:
            return Outcome(summary(result))
        from ..report.html import page

        return Outcome(summary(result), page(result, task.plotly))
    except CapePinchError as error:
        reason = str(error).replace(str(file), task.source).removeprefix(task.source).lstrip(":, ")
        return Outcome(failure("refused", reason))
    except Exception as error:  # a fault of ours, or of an adapter, costs this row alone
        return Outcome(failure("crashed", f"{type(error).__name__}: {error}"))


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then ends us
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # so that no stray print can garble an answer
    answer: Outcome | None = None  # the first one tells that we are ready
    while True:
        pickle.dump(answer, answers)
        answers.flush()
        try:
            task, file = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        # The parent ends us at the time limit. This is for when the parent has itself been killed.
        faulthandler.dump_traceback_later(2 * task.timeout + 5, exit=True)
        answer = analyse(task, file)
        faulthandler.cancel_dump_traceback_later()
