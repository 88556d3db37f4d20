"""All that one workbench was given. A request can name a plant only by its key here, never by a path."""

import os
import threading
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from ..analysis.sources import suffixes
from ..model.errors import CapePinchError, listing
from ..model.settings.study import Study
from ..report.sheets import Row
from ..screening.finding import find
from ..screening.run import report_name
from . import work
from .bench import Bench
from .edits import Form
from .jobs import Job
from .saved import Saved

MOST_DROPPED = 20
"""Files that are kept in memory. One more takes the place of the oldest."""


class Offer(NamedTuple):
    path: Path
    study: Study
    about: str = ""


class Desk:
    def __init__(self, study: Study, simulator: Path | None = None) -> None:
        self.study, self.simulator = study, simulator
        self.only: str | None = None
        """The key of the one plant, if a file was given."""
        self.folder: Path | None = None
        self.ranking: Job[list[Row]] | None = None
        self.outside: list[Path] = []
        """Links in the folder that lead out of it."""
        self.examples: dict[str, Offer] = {}
        self.tasks: dict[Bench, work.Task] = {}
        self._offers: dict[str, Offer] = {}
        self._benches: dict[str, Bench] = {}
        self._dropped: list[str] = []
        self._lock = threading.Lock()

    def give_file(self, path: Path) -> None:
        self.only = report_name(str(path))
        self._offers[self.only] = Offer(path, self.study)
        if fault := self.bench(self.only).state.fault:
            raise CapePinchError(fault.reason)

    def give_folder(self, folder: Path) -> None:
        files, home = find([folder]).files, os.path.realpath(folder)
        self.folder = folder
        self.outside = [file for file in files if not Path(os.path.realpath(file)).is_relative_to(home)]
        files = [file for file in files if file not in self.outside]
        self._offers |= {report_name(str(file)): Offer(file, self.study) for file in files}
        with self._lock:
            if self.ranking:
                self.ranking.end()
            self.ranking = work.rank(files, self.study)

    def give_examples(self, examples: Mapping[str, Offer]) -> None:
        self.examples = dict(examples)
        self._offers |= examples

    def drop(self, name: str, content: bytes) -> str:
        """Take a file from the browser, and give its key."""
        saved = Saved(PureWindowsPath(name).name, content)
        if saved.suffix not in suffixes():
            raise CapePinchError(f"{saved.name}: a plant's file ends in {listing(suffixes(), most=30)}.")
        bench, key = Bench(saved, self.study), f"dropped-{os.urandom(4).hex()}"
        with self._lock:
            self._benches[key] = bench
            self._dropped.append(key)
            if len(self._dropped) > MOST_DROPPED:
                self._forget(self._benches.pop(self._dropped.pop(0)))
        return key

    def has(self, key: str) -> bool:
        return key in self._offers or key in self._benches

    def bench(self, key: str) -> Bench:
        """A plant is read when it is first asked for."""
        with self._lock:
            if key not in self._benches:
                path, study, _ = self._offers[key]
                source = Saved(path.name, path.read_bytes()) if key in self.examples else path
                self._benches[key] = Bench(source, study)
            bench = self._benches[key]
        bench.follow(wait=not (bench.state.answer or bench.state.fault))
        return bench

    def start(self, bench: Bench, what: str, form: Form) -> None:
        with self._lock:
            if (task := self.tasks.get(bench)) and task.job.is_under_way:
                raise CapePinchError(f"{task.title} is still under way. Wait for it, or cancel it.")
            if bench.state.answer:
                self.tasks[bench] = work.start(what, bench.state.answer, form, self.simulator)

    def dismiss(self, bench: Bench) -> None:
        with self._lock:
            self._forget(bench)

    def close(self) -> None:
        for bench in list(self.tasks):
            self.dismiss(bench)
        if self.ranking:
            self.ranking.end()

    def _forget(self, bench: Bench) -> None:
        if task := self.tasks.pop(bench, None):
            task.job.end()
