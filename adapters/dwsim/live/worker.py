"""Runs DWSIM on a file in a process of its own.

There it can't print into our output, hold on to a .NET runtime, crash us, or leave a hung flash behind.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from capepinch.model.changes import Rating
from capepinch.model.errors import CapePinchError
from capepinch.model.plant import Plant
from capepinch.model.settings.study import Study
from capepinch.scratch import scratch_folder

from ...archive import flowsheet_xml, parse
from ...curves.flash import SimulatorMissing
from ..document import ROOT_TAG
from . import engine, inside
from .flashes import plant_of
from .rating import ratings

LOAD_SECONDS, SOLVE_SECONDS, FLASH_SECONDS = 300.0, 1800.0, 600.0
"""For a whole flowsheet."""

Answer = TypeVar("Answer")


class SimulatorFailed(CapePinchError):
    """DWSIM is there, but couldn't open the file, or crashed."""


class Solution(NamedTuple):
    """A flowsheet as DWSIM has solved it."""

    plant: Plant
    xml: bytes
    texts: dict[str, str]
    """What its text blocks say, by their ids."""
    exchangers: dict[str, Rating]
    """Those that were asked for, by their ids."""


def read(home: Path, path: Path, study: Study, *, solve: bool) -> Plant:
    return _beside_dwsim(home, path, solve, partial(_plant, None if solve else path.absolute(), study))


def solve(home: Path, path: Path, study: Study, exchangers: Collection[str] = ()) -> Solution:
    return _beside_dwsim(home, path, True, partial(_solution, study, exchangers))


def _plant(saved: Path | None, study: Study, flowsheet: Any) -> Plant:
    # The saved results are taken from the file, which also holds those of units that can't load here.
    root = flowsheet_xml(saved, ROOT_TAG) if saved else parse(inside.snapshot(flowsheet).encode(), ROOT_TAG)
    return plant_of(root, study, inside.Flasher(flowsheet).flash, FLASH_SECONDS)


def _solution(study: Study, exchangers: Collection[str], flowsheet: Any) -> Solution:
    xml, ask = inside.snapshot(flowsheet).encode(), inside.Flasher(flowsheet).flash
    root = parse(xml, ROOT_TAG)
    graphics = {pair.Key: inside.concrete(pair.Value) for pair in flowsheet.GraphicObjects}
    texts = {name: text for name, graphic in graphics.items() if (text := getattr(graphic, "Text", None))}
    return Solution(plant_of(root, study, ask, FLASH_SECONDS), xml, texts, ratings(root, exchangers, ask))


def _beside_dwsim(home: Path, path: Path, solve: bool, job: Callable[[Any], Answer]) -> Answer:
    """What a job makes of the flowsheet once DWSIM has loaded it."""
    with scratch_folder() as folder:
        question, answer = Path(folder, "question"), Path(folder, "answer")
        question.write_bytes(pickle.dumps((job, home, path.absolute(), solve)))
        command = [sys.executable, "-P", "-c", f"from {__name__} import main; main()", str(folder)]
        # The temporary files that DWSIM and .NET leave behind go with ours.
        environment = os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(folder))
        # DWSIM looks for libraries in the working folder, which must not be that of a stranger's files.
        child = subprocess.run(
            command, cwd=home, env=environment, stdin=subprocess.DEVNULL, capture_output=True, check=False
        )
        if not answer.exists():
            raise _crash(child)
        outcome: Answer | CapePinchError = pickle.loads(answer.read_bytes())
    if isinstance(outcome, CapePinchError):
        raise outcome
    return outcome


def _crash(child: subprocess.CompletedProcess[bytes]) -> CapePinchError:
    if b"Could not load runtime critical type Python.Runtime" in child.stdout + child.stderr:
        return SimulatorMissing("mono lacks the netstandard library. Install all of mono (mono-complete)")
    said = child.stderr.decode(errors="replace").strip().splitlines()
    last_words = f" ({said[-1].strip()[:200]})" if said else ""
    return SimulatorFailed(f"DWSIM crashed with exit status {child.returncode}{last_words}")


def main() -> None:
    question, answer = Path(sys.argv[1], "question"), Path(sys.argv[1], "answer")

    def finish(outcome: object) -> None:
        answer.write_bytes(pickle.dumps(outcome))
        os._exit(0)  # a regular exit would wait for DWSIM's threads

    job, *request = pickle.loads(question.read_bytes())
    try:
        finish(job(_opened(finish, *request)))
    except CapePinchError as error:
        finish(error)


def _opened(give_up: Callable[[CapePinchError], None], home: Path, path: Path, solve: bool) -> Any:
    def limited(job: Callable[[], Any], seconds: float, error: CapePinchError) -> Any:
        timer = threading.Timer(seconds, give_up, [error])
        timer.daemon = True
        timer.start()
        try:
            return job()
        finally:
            timer.cancel()

    too_slow = SimulatorFailed(f"DWSIM didn't open it within {LOAD_SECONDS:g} s")
    automation = limited(lambda: engine.start(home), LOAD_SECONDS, too_slow)
    flowsheet = limited(lambda: _loaded(automation, path), LOAD_SECONDS, too_slow)
    if solve:
        reason = f"it took more than {SOLVE_SECONDS:g} s"
        endless = engine.SolveFailed(
            f"DWSIM didn't solve it within {SOLVE_SECONDS:g} s. Solve and save it there.", reason
        )
        limited(lambda: engine.solve(automation, flowsheet), SOLVE_SECONDS, endless)
    return flowsheet


def _loaded(automation: Any, path: Path) -> Any:
    try:
        return automation.LoadFlowsheet2(str(path))
    except Exception as error:
        cause = error.GetBaseException() if hasattr(error, "GetBaseException") else error
        raise SimulatorFailed(f"DWSIM can't open it ({inside.first_line(cause).rstrip('.')})") from None
