"""Runs each task in a worker process that can be killed, so that a hang or a crash costs one row.

`supervise` is what an executor runs, on this machine or on a cluster. Workers are kept between
tasks, since their imports take longer than most files do.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import IO, cast

from ..scratch import scratch_folder
from .rows import failure
from .worker import Outcome, Task

COMMAND = [sys.executable, "-P", "-c", "from capepinch.screening.worker import serve; serve()"]
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
LOST = (EOFError, OSError, ValueError, pickle.UnpicklingError)
"""What the pipes raise once the worker is gone."""
TASKS_IN_A_LIFE = 150
"""A worker's heap fragments, so that its memory creeps up. A new one starts clean."""


class Worker:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | ONE_THREAD | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._answers = cast(IO[bytes], self._process.stdout)
        self._ready = self._overdue = False
        self._tasks = 0

    @property
    def fit(self) -> bool:
        return self._process.poll() is None and self._tasks < TASKS_IN_A_LIFE

    def run(self, task: Task, file: Path) -> Outcome:
        self._tasks += 1
        alarm = threading.Timer(task.timeout, self._give_up)
        try:
            if not self._ready:  # its imports don't count against the file
                self._ready = pickle.load(self._answers) is None
            alarm.start()
            pickle.dump((task, file), self._requests)
            self._requests.flush()
            return cast(Outcome, pickle.load(self._answers))
        except LOST:
            self.close()
            if self._overdue:
                return Outcome(failure("timeout", f"not done after {task.timeout:g} s. Raise the timeout."))
            status = self._process.returncode
            return Outcome(failure("crashed", f"its process died with status {status}. Try it alone."))
        finally:
            alarm.cancel()

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        self._answers.close()
        with suppress(OSError):  # closing flushes, into a pipe that is broken
            self._requests.close()

    def _give_up(self) -> None:
        self._overdue = True
        self.kill()


class Crew:
    """The workers of this process: as many as there have been tasks at once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()

    def run(self, task: Task, file: Path) -> Outcome:
        worker = self._hire()
        try:
            return worker.run(task, file)
        finally:
            with self._lock:
                self._busy.remove(worker)
                self._idle.append(worker)

    def dismiss(self) -> None:
        """End all workers. A task that is under way then returns at once."""
        with self._lock:
            for worker in self._busy:
                worker.kill()
            while self._idle:
                self._idle.pop().close()

    def _hire(self) -> Worker:
        with self._lock:
            while self._idle and not self._idle[-1].fit:
                self._idle.pop().close()
            worker = self._idle.pop() if self._idle else Worker()
            self._busy.add(worker)
            return worker


_crews: dict[int, Crew] = {}


def supervise(task: Task, content: bytes) -> Outcome:
    """Run a task on a copy of its file, with the crew of this process: a fork must not use its parent's."""
    with scratch_folder() as folder:
        copy = folder / f"plant{Path(task.source).suffix}"
        copy.write_bytes(content)
        return _crews.setdefault(os.getpid(), Crew()).run(task, copy)


@atexit.register
def dismiss() -> None:
    if crew := _crews.get(os.getpid()):
        crew.dismiss()
