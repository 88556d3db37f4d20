"""A result that `analyze --json` wrote, as a source of streams."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, get_args

from capepinch.model.errors import CapePinchError, listing, number
from capepinch.model.plant import Notice, Plant
from capepinch.model.settings.study import Study
from capepinch.model.stream import CurveSource, Role, Stream

from ..problems import Problems, quoted
from ..settings import refuse_settings
from . import saved_settings

FORMAT = 1
CHOICES: Mapping[str, tuple[object, ...]] = {  # the first is the default
    "role": (None, *get_args(Role)),
    "curve_source": get_args(CurveSource),
    "soft": (False, True),
    "included": (True, False),
}


def read(document: Mapping[str, Any], study: Study) -> Plant | None:
    if "format" not in document:
        return None
    refuse_settings(study, "a result", "decimal", "headings", "pair", "period")
    if document["format"] != FORMAT:
        raise CapePinchError(
            f"this result has format {quoted(str(document['format']))}; this release reads {FORMAT}. "
            "Upgrade capepinch."
        )
    if not isinstance(entries := document.get("streams"), list) or not entries:
        raise CapePinchError("this result holds no streams. Write it again with `capepinch analyze --json`.")
    dt_min = number(document.get("dt_min_K"), "dt_min_K", least=0)
    problems, streams, names = Problems("stream"), [], Counter[str]()
    for place, entry in enumerate(entries, 1):
        if isinstance(entry, Mapping) and entry.get("line") is True:
            continue  # only a name for streams in series, each of which has its own entry
        name = str(entry.get("name", "")) if isinstance(entry, Mapping) else ""
        names[name] += 1
        try:
            if not name or names[name] > 1:
                raise CapePinchError("each stream needs a name of its own.")
            streams.append(_stream(name, entry, dt_min))
        except CapePinchError as error:
            problems.fault(place, name, str(error).removeprefix(f"stream {name!r}: "))
    problems.refuse_faults()
    notices = (
        *saved_settings.of_result(document, dt_min, study),
        *_left_out(streams),
        *_earlier_doubts(document.get("warnings"), names),
    )
    return Plant(tuple(streams), notices=notices, origin="capepinch result")


def _stream(name: str, entry: Mapping[str, Any], dt_min: float) -> Stream:
    traits: dict[str, Any] = {key: entry.get(key, allowed[0]) for key, allowed in CHOICES.items()}
    for key, allowed in CHOICES.items():
        if traits[key] not in allowed:
            raise CapePinchError(f"{key} can't be {quoted(str(traits[key]))}.")
    traits |= {key: str(entry[key]) for key in ("zone", "unit", "unit_id") if entry.get(key) is not None}
    # A result lists half of ΔTmin for a stream without a contribution, which must follow a new ΔTmin.
    contribution = entry.get("dt_contribution_K")
    is_own = entry.get("own_dt_contribution", contribution != dt_min / 2)
    stream = Stream(
        name,
        curve=entry.get("curve") or (),
        kind=entry.get("kind"),
        dt_contribution=contribution if is_own else None,
        htc=entry.get("htc_kW_m2K"),
        **traits,
    )
    if abs(number(entry.get("duty_kW", stream.duty), "duty_kW") - stream.duty) > 1e-6 * stream.duty:
        raise CapePinchError(f"its curve ends at {stream.duty:g} kW, not at its duty_kW. Make them agree.")
    return stream


def _left_out(streams: list[Stream]) -> Iterator[Notice]:
    if left_out := tuple(stream.name for stream in streams if stream.left_out):
        message = f"Left out, as in the result: {listing(map(quoted, left_out))}. --include puts one back."
        yield Notice("not-included", message, streams=left_out)


def _earlier_doubts(warnings: object, names: Mapping[str, int]) -> Iterator[Notice]:
    """What was doubtful about the streams then is doubtful still."""
    for warning in warnings if isinstance(warnings, list) else ():
        if isinstance(warning, Mapping) and warning.get("doubt") in ("duty", "curve", "missing"):
            listed = warning.get("streams")
            streams = tuple(s for s in map(str, listed if isinstance(listed, list) else ()) if s in names)
            unit = str(warning["unit"]) if warning.get("unit") else None
            yield Notice("earlier-warning", str(warning.get("message")), unit, streams, warning["doubt"])
