"""Cases side by side: versions of a flowsheet, or one flowsheet under several studies."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import fields, is_dataclass
from pathlib import PurePath
from typing import Any, Literal, NamedTuple

from ..model.errors import CapePinchError, located
from ..model.plant import Live, Plant
from ..model.selection import select
from ..model.settings.declaration import key_of
from ..model.settings.study import Study
from ..model.stream import Stream
from .findings import Findings
from .methods import evaluate
from .sources import name_of, read

MOST_CASES = 20
SAME_DUTY, SAME_TEMPERATURE = 1e-3, 0.1
"""The share of a duty, and the K, by which a stream may differ unchanged: a solver's noise."""

Use = Literal["targeted", "kept", "left out", "outlet"]


class StreamChange(NamedTuple):
    """One side is None for a stream that is new, or gone."""

    before: Stream | None
    after: Stream | None
    use_before: Use | None
    use_after: Use | None


class Case(NamedTuple):
    name: str
    findings: Findings
    streams: tuple[StreamChange, ...]
    """Against the first case, as are the settings."""
    settings: tuple[str, ...]
    """The study keys that differ."""


def compare(cases: Sequence[tuple[str, Findings]]) -> list[Case]:
    base = cases[0][1]
    return [
        Case(
            name, found, tuple(_stream_changes(base, found)), tuple(_other_settings(base.study, found.study))
        )
        for name, found in cases
    ]


def analysed(
    sources: Sequence[object], studies: Sequence[tuple[str, Study]], live: Live | None = None
) -> list[Case]:
    """One source goes with every study, and one study with every source; otherwise they go in pairs."""
    count = max(len(sources), len(studies))
    if not 2 <= count <= MOST_CASES or not {len(sources), len(studies)} <= {1, count}:
        raise CapePinchError(
            f"a comparison takes 2 to {MOST_CASES} cases: several sources, one source with several studies, "
            f"or as many of each. Given are {len(sources)} and {len(studies)}."
        )
    flowsheets: dict[object, Plant] = {}
    found, labels = [], []
    for n in range(count):
        source, (label, study) = sources[n % len(sources)], studies[n % len(studies)]
        # A flowsheet's curves are estimated once. The reading of a table hangs on more of the study.
        key = n % len(sources), study.curves, study.table
        plant = flowsheets.get(key) or read(source, study, live)
        flowsheets |= {key: plant} if plant.balances else {}
        with located(name_of(source)):
            found.append(evaluate(select(plant, study), study, name_of(source)))
        labels.append([name_of(source)] * (len(sources) > 1) + [label] * (len(studies) > 1))
    return compare(list(zip(_names(labels), found, strict=True)))


def _names(labels: Sequence[Sequence[str]]) -> list[str]:
    """Without folders, unless only those tell two cases apart."""
    short = [", ".join(PurePath(part).name for part in parts) for parts in labels]
    names = short if len(set(short)) == len(short) else [", ".join(parts) for parts in labels]
    uses = Counter(names)
    return [name if uses[name] == 1 else f"{name} ({n})" for n, name in enumerate(names, 1)]


def _stream_changes(old: Findings, new: Findings) -> Iterator[StreamChange]:
    """A stream is followed by its name or else, if its unit was renamed, by that unit's id."""
    left = {stream.name: stream for stream in old.streams}
    present = {stream.name for stream in new.streams}
    renamed = {(s.unit_id, s.role): s.name for s in old.streams if s.unit_id and s.name not in present}
    for stream in new.streams:
        before = left.pop(stream.name, None) or left.pop(
            renamed.get((stream.unit_id or "", stream.role), ""), None
        )
        uses = _use(before, old) if before else None, _use(stream, new)
        if before is None or uses[0] != uses[1] or not _is_same(before, stream):
            yield StreamChange(before, stream, *uses)
    yield from (StreamChange(stream, None, _use(stream, old), None) for stream in left.values())


def _use(stream: Stream, found: Findings) -> Use:
    if any(notice.code == "kept" and stream.name in notice.streams for notice in found.plant.notices):
        return "kept"
    return "targeted" if stream.included else "left out" if stream.left_out else "outlet"


def _is_same(old: Stream, new: Stream) -> bool:
    shares = (0, 0.25, 0.5, 0.75, 1)
    drift = max(abs(old.temperature_at(x * old.duty) - new.temperature_at(x * new.duty)) for x in shares)
    traits = [
        (each.name, each.kind, each.dt_contribution, each.htc, each.zone, each.soft) for each in (old, new)
    ]
    return (
        traits[0] == traits[1]
        and drift <= SAME_TEMPERATURE
        and math.isclose(old.duty, new.duty, rel_tol=SAME_DUTY)
    )


def _other_settings(old: Any, new: Any) -> Iterator[str]:
    for each in fields(old):
        before, after = getattr(old, each.name), getattr(new, each.name)
        if is_dataclass(each.default):
            yield from _other_settings(before, after)
        elif before != after:
            yield f"{key_of(each)} = {after:g}" if isinstance(after, float) else key_of(each)
