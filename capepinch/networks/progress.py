"""How a long search tells where it stands, and learns that it has to stop."""

import threading
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..model.errors import CapePinchError, number
from ..model.plant import Notice

TIME_LIMIT = 45.0  # s
INTERVAL = 0.1  # s
ENDLESS = 1e15  # s


class Progress(NamedTuple):
    """What a search passes to its `progress` function, a few times a second."""

    share: float
    """Of the work, from 0 to 1."""
    best: str
    """The best result so far, in a few words, if there is one to tell."""


Listener = Callable[[Progress], object]


class Watch:
    """The clock of one search. Its effort is counted in steps, so only this can change its answer."""

    def __init__(
        self,
        seconds: float = ENDLESS,
        listener: Listener | None = None,
        cancel: threading.Event | None = None,
    ) -> None:
        if not (listener is None or callable(listener)):
            raise CapePinchError(f"progress takes a function of one argument, not {listener!r}.")
        if not (cancel is None or hasattr(cancel, "is_set")):
            raise CapePinchError(f"cancel takes a threading.Event, not {cancel!r}.")
        self.seconds = number(seconds, "the time limit", least=0)
        self._listener, self._cancel = listener, cancel
        self._start = self._reported = time.monotonic()
        self.timed_out = self.cancelled = False

    def start(self) -> None:
        """The time counts from here, so that reading the source takes none of it."""
        self._start = time.monotonic()
        self.report(0.0, "")

    def is_over(self) -> bool:
        """Ask only while there is work left: a yes marks the search as cut short."""
        if not (self.timed_out or self.cancelled):
            self.cancelled = bool(self._cancel and self._cancel.is_set())
            self.timed_out = not self.cancelled and time.monotonic() - self._start >= self.seconds
        return self.timed_out or self.cancelled

    def report(self, share: float, best: str) -> None:
        """A share of zero is always passed on, and any other if the last is not too recent."""
        if self._listener and (not share or time.monotonic() - self._reported >= INTERVAL):
            self._reported = time.monotonic()
            elapsed = (self._reported - self._start) / self.seconds if self.seconds else 1.0
            self._listener(Progress(share and min(max(share, elapsed), 1.0), best))

    def notices(self) -> Iterator[Notice]:
        rest = "The network is valid, but more time may find a better one, and another run another."
        if self.cancelled:
            yield Notice("cancelled", f"The search was stopped before its end. {rest}")
        if self.timed_out:
            yield Notice("time-limit", f"The search stopped at its time limit of {self.seconds:g} s. {rest}")
