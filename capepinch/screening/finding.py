"""Turns the folders, patterns and files that a user names into a list of files."""

import glob
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..analysis.sources import suffixes
from ..model.errors import CapePinchError, listing
from ..model.settings.arguments import as_path


class Found(NamedTuple):
    files: list[Path]
    passed_over: list[Path]
    """Files in the folders, or matches of the patterns, of a kind that no adapter reads."""


def find(names: Iterable[str | os.PathLike[str]], ignore: Iterable[Path | None] = ()) -> Found:
    """Each file once, in a fixed order. A file that is named is always taken, to get a row with its fault.

    Patterns are expanded here, since the shells of Windows don't. `ignore` is for our own outputs.
    """
    names = list(names)
    if not all(isinstance(name, str | os.PathLike) for name in names):
        raise CapePinchError("screen takes paths. For streams or a DataFrame, use analyze().")
    given = [os.fspath(name) for name in names if as_path(name, "what is screened")]
    readable = suffixes()
    seen = {os.path.realpath(path) for path in ignore if path}
    found = Found([], [])
    for name in given:
        for path in _expanded(name):
            if (real := os.path.realpath(path)) not in seen:
                seen.add(real)
                wanted = path == Path(name) or path.suffix.lower() in readable
                (found.files if wanted else found.passed_over).append(path)
    if not found.files:
        kinds = listing(readable, most=30)
        raise CapePinchError(f"{listing(given) or 'screen'}: no file to screen. Those end in {kinds}.")
    return found


def _expanded(name: str) -> Iterator[Path]:
    is_pattern = any(sign in name for sign in "*?[") and not os.path.lexists(name)
    # A pattern that matches nothing stays as it is, and gets the row of a missing file.
    matches = sorted(glob.glob(name, recursive=True)) if is_pattern else []  # noqa: PTH207 (it may be absolute)
    for match in matches or [name]:
        yield from _below(match) if os.path.isdir(match) else [Path(match)]  # noqa: PTH112 (never raises)


def _below(folder: str) -> Iterator[Path]:
    """Without hidden files, and the lock files of Office."""
    closed: list[OSError] = []
    for parent, folders, files in os.walk(folder, onerror=closed.append):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield from (Path(parent, name) for name in sorted(files) if not name.startswith((".", "~$")))
    if closed:
        raise CapePinchError(
            f"{closed[0].filename}: can't be listed ({closed[0].strerror}). Check its permissions."
        )
