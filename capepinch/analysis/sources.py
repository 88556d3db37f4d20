"""Finds the adapter for a source, through the entry-point group `capepinch.adapters`."""

from __future__ import annotations

import os
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from importlib.metadata import EntryPoints, entry_points
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

from ..files import unreadable
from ..model.changes import Editor
from ..model.errors import CapePinchError, listing, located
from ..model.plant import STANDARD_INPUT, Live, Notice, Plant
from ..model.selection import select
from ..model.settings.arguments import as_path, switch
from ..model.settings.declaration import entries
from ..model.settings.study import Study
from ..model.stream import Stream


@runtime_checkable
class Adapter(Protocol):
    """A module that reads one family of sources. Keep it quick to import: any source may load it."""

    SUFFIXES: tuple[str, ...]
    """Lower-case endings of its files, with the dot."""

    def accepts(self, source: object) -> bool:
        """Whether it reads this object, or this `Path`, whose ending no adapter claims."""

    def read(self, source: Any, study: Study, live: Live | None) -> Plant:
        """Read a `Path` or an accepted object. The caller puts the source's name in front of refusals."""


@cache
def installed(group: str) -> EntryPoints:
    return entry_points(group=group)


def adapters() -> Iterator[Adapter]:
    """The installed adapters, each imported when its turn comes. A broken one doesn't stop the others."""
    for point in installed("capepinch.adapters"):
        try:
            adapter = point.load()
            if not isinstance(adapter, Adapter):
                raise TypeError("it lacks SUFFIXES, accepts or read")
        except Exception as error:
            warnings.warn(f"The adapter {point.name!r} can't be loaded: {error}", stacklevel=2)
        else:
            yield adapter


def suffixes() -> list[str]:
    """The file endings that can be read."""
    return [suffix for adapter in adapters() for suffix in adapter.SUFFIXES]


def name_of(source: object) -> str:
    """What results and messages call a source."""
    if isinstance(source, Plant):
        return source.name
    if isinstance(source, str | os.PathLike):
        return "standard input" if as_path(source, "the source") == STANDARD_INPUT else os.fspath(source)
    return "streams" if _is_list(source) else type(source).__name__


def live_request(live: bool, solve: bool, simulator: str | os.PathLike[str] | None) -> Live | None:
    live, solve = switch(live, "live"), switch(solve, "solve")
    if live:
        return Live(solve, None if simulator is None else as_path(simulator, "simulator"))
    if solve or simulator is not None:
        raise CapePinchError(
            "`solve` and `simulator` apply only to a live analysis. Add `live`, or omit them."
        )
    return None


def extract(source: object, study: Study, live: Live | None = None) -> Plant:
    """Read a source, and mark the streams that the study targets."""
    with located(name_of(source)):
        return select(read(source, study, live), study)


def read(source: object, study: Study, live: Live | None = None) -> Plant:
    """The plant in a file, a table, a flowsheet object or a list of streams, before any selection."""
    with located(name_of(source)):
        if isinstance(source, Plant):
            return source
        if _is_list(source):
            if live or study.table.given():
                raise CapePinchError("`live` and `table` don't apply to a list of streams. Omit them.")
            return Plant(_streams(entries(source)))
        if isinstance(source, str | os.PathLike):
            source = as_path(source, "the source")
        adapter = _adapter_for(source)
        plant = adapter.read(source, study, live)
    if (unused := study.table.given()) and not getattr(adapter, "READS_TABLES", False):
        # No refusal, since one study serves all the files of a screening.
        message = f"This is no table, so the settings for one are not used: {listing(unused)}."
        return replace(plant, notices=(*plant.notices, Notice("table-settings-unused", message)))
    return plant


def editing(path: Path) -> Callable[[Path, Study, Live | None], Editor] | None:
    """The `edit` of the file's adapter, which only one that can change its files has."""
    return getattr(_adapter_for(path), "edit", None)


def editable(suffix: str) -> bool:
    """Whether projects can be drawn into the files with this ending."""
    return any(suffix in adapter.SUFFIXES and hasattr(adapter, "edit") for adapter in adapters())


def is_table(path: Path) -> bool:
    with located(path):
        return bool(getattr(_adapter_for(path), "READS_TABLES", False))


def _is_list(source: object) -> bool:
    """An array or a column of a frame is one too."""
    return isinstance(source, list | tuple | Iterator) or getattr(source, "ndim", 0) == 1


def _streams(items: tuple[Any, ...]) -> tuple[Stream, ...]:
    if not all(isinstance(item, Stream) for item in items):
        raise CapePinchError("a list must hold only Stream objects. For several files, use screen().")
    if twice := [repr(name) for name, count in Counter(s.name for s in items).items() if count > 1]:
        raise CapePinchError(f"several streams are called {listing(twice)}. Give each its own name.")
    return items


def _adapter_for(source: object) -> Adapter:
    if isinstance(source, Path) and source != STANDARD_INPUT:
        try:
            source.stat()
            if source.is_dir():
                raise IsADirectoryError
        except OSError as error:
            raise unreadable(source, error) from None
        for adapter in adapters():
            if source.suffix.lower() in adapter.SUFFIXES:
                return adapter
    for adapter in adapters():
        if adapter.accepts(source):
            return adapter
    if isinstance(source, Path):
        raise CapePinchError(
            f"not a kind of file that can be read. Those are {listing(suffixes(), most=30)}."
        )
    raise CapePinchError(
        "can't be analysed. Give a path, a DataFrame, a list of Stream or a DWSIM flowsheet."
    )
