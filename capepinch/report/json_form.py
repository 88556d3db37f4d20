"""The JSON form of a result. Keys are only ever added; a change of meaning takes a new `format`.

Each section follows from its dataclass, by the marks of `model/quantities.py`.
"""

import json
import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any, get_args, get_type_hints

from ..analysis.findings import Findings
from ..model.quantities import Key, Spread
from ..model.stream import Stream
from ..model.version import __version__
from ..targeting.cascade import Profile

FORMAT = 1
Json = dict[str, Any]
NULL_IF_ABSENT = ("current", "balance", "diagnosis")
"""The other sections are left out where there is none."""


def to_text(result: Findings) -> str:
    return json.dumps(to_dict(result), indent=1, allow_nan=False) + "\n"


def to_dict(result: Findings) -> Json:
    dt_min, sections = result.study.dt_min, _record(result, Findings)
    trains = (train.stream for train in result.retrofit.trains) if result.retrofit else ()
    lines = {line.name: line for line in (*result.portfolio.lines, *trains)}
    kept = {stream.name for stream in result.process.kept}
    return {
        "format": FORMAT,
        "version": __version__,
        "source": result.source,
        "origin": result.plant.origin,
        "dt_min_K": dt_min,
        "streams": [
            *(_stream(stream, dt_min) | {"kept": stream.name in kept} for stream in result.streams),
            *(_stream(line, dt_min) | {"kept": False, "line": True} for line in lines.values()),
        ],
        **{key: section for key, section in sections.items() if section is not None or key in NULL_IF_ABSENT},
    }


def plain(value: Any) -> Any:
    """A value as JSON data. What is not finite becomes null, and a profile points of [°C, kW]."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Profile):
        return [list(point) for point in zip(value.temperatures.tolist(), value.heat.tolist(), strict=True)]
    if is_dataclass(value) or hasattr(value, "_fields"):
        return _record(value, value.__class__)
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, tuple | list) else value


def _record(value: object, cls: type) -> Json:
    record: Json = {}
    for name, mark in _marks(cls).items():
        if isinstance(mark, Key):
            if mark.pattern:
                record[mark.pattern.format(name)] = plain(getattr(value, name))
        elif mark.attributes:
            inner = getattr(value, name)
            record |= {key: inner and plain(getattr(inner, each)) for key, each in mark.attributes.items()}
        else:
            record |= plain(getattr(value, name))
    return record


@cache
def _marks(cls: Any) -> dict[str, Key | Spread]:
    """How to write each field, and then each property that has a mark."""
    hints = get_type_hints(cls, include_extras=True)
    names = [each.name for each in fields(cls)] if is_dataclass(cls) else cls._fields
    marks = {name: _mark(hints[name]) or Key() for name in names}
    for name, member in (item for owner in reversed(cls.__mro__) for item in vars(owner).items()):
        getter = member.fget if isinstance(member, property) else None
        if getter and (mark := _mark(get_type_hints(getter, include_extras=True).get("return"))):
            marks[name] = mark
    return marks


def _mark(hint: Any) -> Key | Spread | None:
    """The type's own mark, or else one inside it: `Kilowatts | None` and `list[Kilowatts]` are in kW too."""
    if marks := getattr(hint, "__metadata__", ()):
        return marks[-1]  # type: ignore[no-any-return]
    return next(filter(None, map(_mark, get_args(hint))), None)


def _stream(stream: Stream, dt_min: float) -> Json:
    return {
        "name": stream.name,
        "unit": stream.unit,
        "unit_id": stream.unit_id,
        "role": stream.role,
        "kind": stream.kind,
        "duty_kW": stream.duty,
        "curve": [list(point) for point in stream.curve],
        "curve_source": stream.curve_source,
        "dt_contribution_K": stream.contribution(dt_min),
        "own_dt_contribution": stream.dt_contribution is not None,
        "htc_kW_m2K": stream.htc,
        "zone": stream.zone,
        "soft": stream.soft,
        "included": stream.included,
    }
