"""Finds streams by what a user calls them: a stream's name, its unit's tag or id, or a pattern."""

import fnmatch
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from ..errors import CapePinchError, suggestion
from ..stream import Stream


class Names:
    """In a pattern, `*` stands for any text and `?` for one character. A label that names something is none.

    >>> names = Names([Stream(name, 90, 40, 1) for name in ("E-1", "E-2", "E-?")])
    >>> sorted(names.find(["e-*"], "keep")), names.find(["E-?"], "keep")
    (['E-1', 'E-2', 'E-?'], {'E-?'})
    """

    def __init__(self, streams: Sequence[Stream], *, zones: bool = False) -> None:
        self._streams: dict[str, set[str]] = defaultdict(set)
        self._readable: set[str] = set()  # no pattern is meant to match an id by chance
        for stream in streams:
            labels = [x.strip() for x in (stream.name, stream.unit, stream.zone if zones else None) if x]
            self._readable.update(labels)
            for label in (*labels, *filter(None, [stream.unit_id])):
                self._streams[label.strip()].add(stream.name)

    def find(self, labels: Iterable[str], setting: str) -> set[str]:
        """The names of the streams meant. Letter case counts only where it tells two labels apart."""
        found: set[str] = set()
        for label in map(str.strip, labels):
            spellings = self._spellings(label)
            if len(spellings) > 1 or not (meant := spellings or self._matching(label)):
                advice = suggestion(label, self._streams) or " `capepinch streams` lists them."
                raise CapePinchError(f"{setting}: no stream or unit is called {label!r}.{advice}")
            found.update(*(self._streams[each] for each in meant))
        return found

    def exactly(self, labels: Iterable[str]) -> set[str]:
        """Those that are named outright, and not by a pattern."""
        spellings = (each for label in labels for each in self._spellings(label.strip()))
        return {name for each in spellings for name in self._streams[each]}

    def _spellings(self, label: str) -> list[str]:
        if label in self._streams:
            return [label]
        return [known for known in self._streams if known.casefold() == label.casefold()]

    def _matching(self, pattern: str) -> list[str]:
        if "*" not in pattern and "?" not in pattern:
            return []
        rule = re.compile(fnmatch.translate(pattern.casefold().replace("[", "[[]")))  # tags hold brackets
        return [known for known in self._readable if rule.match(known.casefold())]
