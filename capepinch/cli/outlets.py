"""Standard output and standard error, made so that losing them never stops a command's other work."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO

from ..files import unwritable


class Outlet(io.FileIO):
    """Keeps its first failure to itself, and from then on drops what it is given."""

    failure: OSError | None = None

    def write(self, data: Any) -> int:
        if self.failure is None:
            try:
                return super().write(data)
            except OSError as error:
                self.failure = error
        return len(data)


@contextmanager
def forgiving(name: str) -> Iterator[None]:
    """Stand in for `sys.stdout` or `sys.stderr`. Lost data is refused at the end, unless nobody wanted it."""
    stream: TextIO | None = getattr(sys, name)
    outlet = None
    with ExitStack() as stack:
        if stream is None:  # closed before we started
            stream = stack.enter_context(open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123
        elif stream is getattr(sys, f"__{name}__") and not stream.isatty():
            stream.flush()
            outlet = Outlet(stream.fileno(), "w", closefd=False)
            text = io.TextIOWrapper(io.BufferedWriter(outlet), stream.encoding, line_buffering=True)
            stream = stack.enter_context(text)
        with redirect_stdout(stream) if name == "stdout" else redirect_stderr(stream):
            yield
    if name == "stdout" and outlet and outlet.failure and not _reader_has_left(outlet.failure):
        raise unwritable("standard output", outlet.failure)


def _reader_has_left(error: OSError) -> bool:
    """As `head` does once it has seen enough. Windows calls a closed pipe an invalid argument."""
    return isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL)
