"""What the commands that take a while share: a time limit, a progress bar and Ctrl-C."""

import argparse
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ..networks.progress import TIME_LIMIT, Listener, Watch


def add_time_limit(group: argparse._ArgumentGroup) -> None:
    about = f"for the search (default: {TIME_LIMIT:g}); Ctrl-C too gives the best network so far"
    group.add_argument("--time-limit", type=float, default=TIME_LIMIT, metavar="SECONDS", help=about)


@contextmanager
def progress_bar(title: str) -> Iterator[Listener | None]:
    """On standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = (
        TextColumn(title),
        BarColumn(),
        TaskProgressColumn(),
        TextColumn("{task.description}", markup=False),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=1)
        yield lambda progress: bar.update(task, completed=progress.share, description=progress.best)


@contextmanager
def watched(title: str, seconds: float) -> Iterator[Watch]:
    """The first Ctrl-C ends the search with its best network, and a second ends the command."""
    cancel, usual = threading.Event(), signal.getsignal(signal.SIGINT)
    is_ours = threading.current_thread() is threading.main_thread() and usual is signal.default_int_handler

    def stop(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, usual)

    if is_ours:
        signal.signal(signal.SIGINT, stop)
    try:
        with progress_bar(title) as listener:
            yield Watch(seconds, listener, cancel)
    finally:
        if is_ours:
            signal.signal(signal.SIGINT, usual)
