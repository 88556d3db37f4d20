"""How far a result can be believed: one word for a ranking, and sentences for a report."""

import math
from collections import defaultdict
from collections.abc import Iterator

from ..analysis.findings import Findings
from ..diagnosis.trust import Trust, doubted_duty, verdict
from ..model import stream as stream_model
from ..model.errors import listing
from .figures import percent

CURVES = {"estimated": "estimated", "linear": "taken as straight", "simulator": "the simulator's own"}


def trust(result: Findings) -> Trust:
    return verdict(result.process.included, result.warnings)


def duty_in_doubt(result: Findings) -> float:
    """The kW of the streams whose size or end temperatures a warning doubts."""
    return doubted_duty(result.process.included, result.warnings, ("duty",))


def absurdity(result: Findings) -> str | None:
    """What no real plant has."""
    return next(filter(None, map(stream_model.absurdity, result.process.included)), None)


def alarm(result: Findings) -> str | None:
    """What a reader must know before the first figure, if the plant is stale or absurd.

    So must one whose file states another ΔTmin than the targets have.
    """
    match trust(result):
        case "absurd":
            return f"Don't act on these figures yet. {absurdity(result)}"
        case "stale":
            share = percent(duty_in_doubt(result) / _total_duty(result))
            return f"Don't act on these figures yet: {share} of the heat is in doubt. Read the warnings."
    return next((notice.message for notice in result.warnings if notice.code == "other-dt-min"), None)


def reservations(result: Findings) -> Iterator[str]:
    """Sentences, the gravest first."""
    yield from list(_doubts(result)) or ["No warning casts doubt on the data."]
    yield from _curves(result)
    if left_out := [stream.name for stream in result.streams if stream.left_out]:
        yield f"Left out of the targets: {listing(left_out, 3)}."
    yield "A target is a bound for steady operation: layout, control and fouling will take back some of it."


def _doubts(result: Findings) -> Iterator[str]:
    if reason := absurdity(result):
        yield reason
    if missing := [notice for notice in result.warnings if notice.doubt == "missing"]:
        units = listing(dict.fromkeys(notice.unit for notice in missing if notice.unit), 3)
        yield f"Some heat{f', at {units},' if units else ''} is missing from all these figures."
    sizes = duty_in_doubt(result) / _total_duty(result)
    shares = {"size or temperatures": sizes, "temperature curve": result.doubtful_share - sizes}
    if parts := [
        f"the {what} of {percent(share)} of the heat" for what, share in shares.items() if share > 1e-12
    ]:
        yield f"Warnings cast doubt on {', and on '.join(parts)}."
    elif not missing and any(notice.doubt for notice in result.warnings):
        yield "Warnings cast doubt on some of the data."


def _curves(result: Findings) -> Iterator[str]:
    duties: dict[str, float] = defaultdict(float)
    for stream in (stream for stream in result.streams if stream.included):
        duties[stream.curve_source] += stream.duty
    shares = {words: duties[kind] / _total_duty(result) for kind, words in CURVES.items() if kind in duties}
    if shares and len(duties) == 1:
        yield f"All temperature curves are {listing(shares)}."
    elif shares:
        parts = (f"{words} for {percent(share)}" for words, share in shares.items())
        yield f"By share of the heat, the temperature curves are {listing(parts)}."


def _total_duty(result: Findings) -> float:
    return math.fsum(stream.duty for stream in result.streams if stream.included)
