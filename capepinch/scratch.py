"""Temporary folders that a killed run doesn't leave behind."""

import os
import shutil
import signal
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from .files import NO_ROOM, cure
from .model.errors import CapePinchError

if sys.platform != "win32":
    import fcntl

PREFIX = "capepinch-scratch-"
OWNED = ".owned"
"""A file in the folder, which its owner holds for as long as it lives."""


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A folder that goes at the end, also on SIGTERM. After a harder kill, the next run removes it."""
    with ExitStack() as stack:
        try:
            _sweep()
            made = tempfile.TemporaryDirectory(prefix=PREFIX, ignore_cleanup_errors=True)
            folder = Path(stack.enter_context(made))
            stack.enter_context(_removed_on_termination(folder))
            stack.enter_context(_owned(folder))
        except OSError as error:
            raise _no_room(error) from None
        try:
            yield folder
        except OSError as error:
            if error.errno not in NO_ROOM:
                raise
            raise _no_room(error) from None


def _no_room(error: OSError) -> CapePinchError:
    return CapePinchError(f"the temporary folder (TMPDIR) can't be written ({error.strerror}). {cure(error)}")


@contextmanager
def _owned(folder: Path) -> Iterator[None]:
    if sys.platform == "win32":  # where an open file can't be removed
        with (folder / OWNED).open("wb"):
            yield
    else:
        with (draft := folder / f"{OWNED}.new").open("wb") as mark:
            with suppress(OSError):  # on a disk without locks, the folder is never swept
                fcntl.flock(mark, fcntl.LOCK_EX)
                draft.rename(folder / OWNED)
            yield


def _sweep() -> None:
    for mark in (folder / OWNED for folder in Path(tempfile.gettempdir()).glob(f"{PREFIX}*")):
        with suppress(OSError):  # its owner lives, or is another user
            if sys.platform == "win32":
                mark.unlink()
            else:
                with os.fdopen(os.open(mark, os.O_WRONLY | os.O_NONBLOCK | os.O_NOFOLLOW), "wb") as held:
                    fcntl.flock(held, fcntl.LOCK_EX | fcntl.LOCK_NB)
            shutil.rmtree(mark.parent)


@contextmanager
def _removed_on_termination(folder: Path) -> Iterator[None]:
    before = signal.getsignal(signal.SIGTERM)
    if threading.current_thread() is not threading.main_thread() or before != signal.SIG_DFL:
        yield  # the signal is not ours to handle
        return

    def end(*_: object) -> None:
        shutil.rmtree(folder, ignore_errors=True)
        signal.signal(signal.SIGTERM, before)
        signal.raise_signal(signal.SIGTERM)

    signal.signal(signal.SIGTERM, end)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
