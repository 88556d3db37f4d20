"""A progress bar that counts files."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress


@contextmanager
def counted(what: str, total: int) -> Iterator[Callable[[], None]]:
    """Gives the function to call after each file. Nothing shows unless standard error is a terminal."""
    columns = *Progress.get_default_columns()[:2], MofNCompleteColumn(), Progress.get_default_columns()[-1]
    with Progress(
        *columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()
    ) as bar:
        task = bar.add_task(what, total=total)
        yield lambda: bar.advance(task)
