"""The checkpoint: finished rows, one JSON line each, so that an interrupted run goes on where it stopped."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..files import unwritable
from ..model.errors import CapePinchError
from ..report.sheets import Row

HEADER = b'{"capepinch_checkpoint": 1}\n'


class Journal:
    """Rows by a key that stands for the file's content and every option. Without a file it keeps nothing."""

    def __init__(self, file: BinaryIO | None = None) -> None:
        self._file = file
        self._rows: dict[str, Row] = {}
        for line in file or ():
            with suppress(ValueError, TypeError):  # a kill can cut the last line short
                key, row = json.loads(line)
                self._rows[key] = row

    def get(self, key: str) -> Row | None:
        return self._rows.get(key)

    def add(self, key: str, row: Row) -> None:
        if self._file:
            _append(self._file, b"\n" + json.dumps([key, row]).encode())


@contextmanager
def opened(path: Path | None) -> Iterator[Journal]:
    if path is None:
        yield Journal()
        return
    try:
        file = path.open("a+b")
    except OSError as error:
        raise unwritable(path, error) from None
    with file:
        file.seek(0)
        if not HEADER.startswith(header := file.read(len(HEADER))):
            raise CapePinchError(f"{path}: this is no checkpoint, and would be spoilt. Choose another name.")
        _append(file, HEADER[len(header) :])  # all that a new file, or one on a disk that filled, lacks
        yield Journal(file)


def _append(file: BinaryIO, content: bytes) -> None:
    try:
        file.write(content)
        file.flush()
    except OSError as error:
        with suppress(OSError):  # closing tries the same write again
            file.close()
        raise unwritable(file.name, error) from None
