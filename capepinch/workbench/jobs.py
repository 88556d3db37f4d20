"""Long work in a process of its own, which neither slows the page nor can refuse to stop."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Generic, Literal, TypeVar, cast

from ..model.errors import CapePinchError
from ..networks.progress import Listener, Progress
from ..scratch import scratch_folder
from ..screening.supervisor import LOST

COMMAND = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
GRACE = 5.0  # s in which a search that is cancelled may hand in its best so far

T = TypeVar("T")
Work = Callable[[Listener, threading.Event], T]
"""Takes a function to tell its progress to, and the event that cancels it. It must be picklable."""


class Job(Generic[T]):
    def __init__(self, work: Work[T], *, grace: float = GRACE) -> None:
        self.status: Literal["running", "stopping", "done", "cancelled", "failed"] = "running"
        self.progress, self.reason = Progress(0.0, ""), ""
        self.result: T | None = None
        self._grace, self._start = grace, time.monotonic()
        self._cancelled, self._over = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._run, args=[work], daemon=True)
        self._thread.start()

    @property
    def is_under_way(self) -> bool:
        return self.status in ("running", "stopping")

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._start

    def cancel(self) -> None:
        self._cancelled.set()

    def end(self) -> None:
        """Stop at once, and wait until nothing of it is left."""
        self._grace = 0
        self.cancel()
        self._thread.join()

    def _run(self, work: Work[T]) -> None:
        try:
            with scratch_folder() as folder:  # so that a job that is killed leaves no files
                environment = os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(folder))
                environment["PYTHONPATH"] = os.pathsep.join(filter(None, sys.path))
                self.result = self._outcome(work, environment)
            self.status = "done"
        except CapePinchError as error:
            self.status, self.reason = "failed", str(error)
        except LOST:
            self.reason = "Its process ended without an answer. The same command in a terminal may tell why."
            self.status = "cancelled" if self._cancelled.is_set() else "failed"

    def _outcome(self, work: Work[T], environment: dict[str, str]) -> T:
        pipe = subprocess.PIPE
        child = subprocess.Popen(COMMAND, stdin=pipe, stdout=pipe, env=environment, start_new_session=True)
        orders, answers = cast(IO[bytes], child.stdin), cast(IO[bytes], child.stdout)
        overseer = threading.Thread(target=self._oversee, args=[child.pid, work, orders], daemon=True)
        overseer.start()
        try:
            while isinstance(message := pickle.load(answers), Progress):
                self.progress = message
        finally:
            self._over.set()
            overseer.join()
            child.wait()
            answers.close()
        if isinstance(message, CapePinchError):
            raise message
        return cast(T, message)

    def _oversee(self, process: int, work: Work[T], orders: IO[bytes]) -> None:
        with suppress(OSError), orders:
            try:
                pickle.dump(work, orders)
                orders.flush()
                while not (self._over.wait(0.05) or self._cancelled.is_set()):
                    pass
                if not self._over.is_set():
                    self.status, deadline = "stopping", time.monotonic()
                    orders.write(b"!")
                    orders.flush()
                    while not self._over.wait(0.05) and time.monotonic() < deadline + self._grace:
                        pass
            finally:
                _kill_with_children(process)


def _kill_with_children(process: int) -> None:
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process)], capture_output=True, check=False)
    else:
        os.killpg(process, signal.SIGKILL)


def serve() -> None:
    """The job's side. One more byte on standard input cancels it, and the end of that input ends it."""
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # on Windows, a read that waits there would stall imports
    os.dup2(2, 1)  # so that no stray print can garble an answer
    work, cancel = pickle.load(orders), threading.Event()

    def tell(message: object) -> None:
        answers.write(pickle.dumps(message))
        answers.flush()

    def listen() -> None:
        while orders.read(1):
            cancel.set()
        _kill_with_children(os.getpid())

    threading.Thread(target=listen).start()
    try:
        tell(work(tell, cancel))
    except CapePinchError as error:
        tell(error)
    except Exception as error:  # a fault of ours costs this job alone
        tell(CapePinchError(f"It failed ({type(error).__name__}: {error})."))
