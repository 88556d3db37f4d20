"""One plant on the workbench: its study, its last good answer, and the watch on its file."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from ..analysis.findings import Findings
from ..model.errors import CapePinchError, listing
from ..model.plant import Plant
from ..model.settings.study import Study
from ..report.charts.chart import Chart
from ..report.charts.sweep import sweep_charts
from .saved import Saved
from .uses import without_strangers

SETTLING = 0.2  # s that a file must rest before it is read


@dataclass(frozen=True, eq=False)
class Answer:
    saved: Saved
    study: Study
    findings: Findings

    @classmethod
    def of(cls, saved: Saved, study: Study) -> "Answer":
        return cls(saved, study, saved.findings(study))

    def is_like(self, other: "Answer") -> bool:
        return self.saved is other.saved and self.study == other.study


class Fault(NamedTuple):
    """Why the latest save is not shown."""

    reason: str
    saved: Saved | None = None
    """The save, if it could be read. Other settings may let it through."""
    remedy: str = ""
    """The words on a button that shows it all the same."""


@dataclass(frozen=True, eq=False)
class Swept:
    """The charts against ΔTmin. They take longer than all the rest, so they follow it."""

    answer: Answer | None
    charts: dict[str, Chart]


@dataclass(frozen=True, eq=False)
class State:
    """All that a page shows. It is replaced whole, so it can be read without a lock."""

    answer: Answer | None = None
    start: Answer | None = None
    """The same save, under the study that it was opened with."""
    previous: Answer | None = None
    """The save before, under the same study."""
    fault: Fault | None = None


class Bench:
    def __init__(self, source: Path | Saved, study: Study) -> None:
        """A path is followed, and an example or a dropped file is not."""
        self.name = source.name if isinstance(source, Saved) else str(source)
        self.path = source if isinstance(source, Path) else None
        self.opening_study = study
        self.state, self.swept = State(), Swept(None, {})
        self._changing, self._following, self._sweeping = (threading.Lock() for _ in range(3))
        self._stamp: object = "unread"
        if isinstance(source, Saved):
            self._show(Answer.of(source, study))

    @property
    def is_reading(self) -> bool:
        return self._following.locked()

    def change(self, edit: Callable[[Answer], Study]) -> None:
        """A change that is refused leaves everything as it was."""
        with self._changing:
            if (old := self.state.answer) and (study := edit(old)) != old.study:
                self.state = replace(self.state, answer=Answer.of(old.saved, study), previous=None)
                if self.state.fault and self.state.fault.saved:
                    self._offer(self.state.fault.saved)

    def sweep(self) -> None:
        """One at a time, or those of a large plant would pile up. The page asks until it has its own."""
        answer = self.state.answer
        if answer and self.swept.answer is not answer and self._sweeping.acquire(blocking=False):
            swept = Swept(answer, {})
            try:
                swept.charts.update(sweep_charts(answer.findings))
            finally:
                self.swept = swept
                self._sweeping.release()

    def follow(self, *, wait: bool = False) -> None:
        """Read the file if it has been saved since the last look."""
        if self.path and _stamp(self.path) != self._stamp and self._following.acquire(blocking=wait):
            if wait:
                self._catch_up(self.path)
            else:
                threading.Thread(target=self._catch_up, args=[self.path], daemon=True).start()

    def insist(self) -> None:
        """Show the save that was held back, without the settings that name what it no longer has."""
        with self._changing:
            if (fault := self.state.fault) and fault.saved:
                study, _ = without_strangers(self._study, fault.saved.plant(self._study))
                self._show(Answer.of(fault.saved, study))

    @property
    def _study(self) -> Study:
        return self.state.answer.study if self.state.answer else self.opening_study

    def _catch_up(self, path: Path) -> None:
        try:
            self._stamp = _stamp(path)
            while self.state.answer:
                time.sleep(SETTLING)
                before, self._stamp = self._stamp, _stamp(path)
                if before == self._stamp:
                    break
            self._take(Saved.at(path))
        except CapePinchError as error:
            self._hold(Fault(str(error)))
            if isinstance(error.__context__, PermissionError):  # Windows, while the simulator holds it
                self._stamp = "unread"
        except Exception as error:  # a fault of ours, or of an adapter, must not leave old figures unmarked
            self._hold(Fault(f"{self.name}: can't be analysed ({type(error).__name__}: {error})."))
        finally:
            self._following.release()

    def _take(self, saved: Saved) -> None:
        if (old := self.state.answer) and old.saved.content == saved.content:
            self._hold(None)
            return
        saved.plant(self._study)  # the long part, during which the controls still work
        with self._changing:
            self._offer(saved)

    def _offer(self, saved: Saved) -> None:
        """Show a save, or else say why not."""
        try:
            if not (fault := self._objection(saved)):
                self._show(Answer.of(saved, self._study))
                return
        except CapePinchError as error:
            fault = Fault(str(error), saved)
        self.state = replace(self.state, fault=fault)

    def _objection(self, saved: Saved) -> Fault | None:
        plant, old = saved.plant(self._study), self.state.answer
        if old and (units := _unsolved(plant) - _unsolved(old.findings.plant)):
            reason = f"It was saved with {listing(sorted(units))} unsolved. Solve it, and save it again."
            return Fault(reason, saved, "Show it all the same")
        if strangers := without_strangers(self._study, plant)[1]:
            reason = f"{self.name}: the settings name {listing(map(repr, strangers))}, which it doesn't have."
            return Fault(reason, saved, "Drop those settings, and show it")
        return None

    def _hold(self, fault: Fault | None) -> None:
        with self._changing:
            self.state = replace(self.state, fault=fault)

    def _show(self, answer: Answer) -> None:
        start = answer if answer.study == self.opening_study else None
        with suppress(CapePinchError):  # that study may name what is gone
            start = start or Answer.of(answer.saved, self.opening_study)
        self.state = State(answer, start, previous=self.state.answer)


def _stamp(path: Path) -> object:
    try:
        found = path.stat()
    except OSError:
        return None
    return found.st_mtime_ns, found.st_ctime_ns, found.st_size, found.st_ino


def _unsolved(plant: Plant) -> set[str]:
    return {notice.unit or "a unit" for notice in plant.notices if notice.code == "unsolved"}
