"""From segments, one to a row, to streams: what signs mean, which rows chain, and unique names."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from capepinch.model.errors import CapePinchError, listing
from capepinch.model.plant import Notice
from capepinch.model.stream import CurveSource, Kind, Stream

from ...problems import Problems, quoted

MEET = 1e-6  # K
HOT = ("hot", "h", "hotstream", "hotstreams", "hotprocess", "processhot", "source", "heatsource")
COLD = ("cold", "c", "coldstream", "coldstreams", "coldprocess", "processcold", "sink", "heatsink")
KINDS: dict[str, Kind] = {
    **dict.fromkeys((*HOT, "cooler", "condenser"), "hot"),
    **dict.fromkeys((*COLD, "heater", "reboiler"), "cold"),
}
OUTLET = re.compile(r"[Oo]utlet(?: \(.*\))?$")
"""How a flowsheet's outlets are named. They are outside the targets by nature, and need no warning."""
OPPOSITE: dict[Kind, Kind] = {"hot": "cold", "cold": "hot"}


class Traits(NamedTuple):
    """What the segments of one stream have in common."""

    zone: str | None = None
    dt_contribution: float | None = None
    htc: float | None = None
    soft: bool = False
    included: bool = True
    unit: str | None = None
    curve_source: CurveSource = "given"


class Segment(NamedTuple):
    place: int
    name: str
    t_supply: float
    t_target: float
    duty: float
    """kW, with the sign that the table gives it."""
    kind: Kind | None
    """None where neither the table nor the temperatures tell."""
    traits: Traits
    mismatch: str | None = None
    """How two figures for its duty disagree."""


def direction(t_supply: float, t_target: float, stated: Kind | None = None) -> Kind | None:
    if t_supply == t_target:
        return stated
    kind: Kind = "hot" if t_supply > t_target else "cold"
    if stated not in (None, kind):
        raise CapePinchError(
            f"it is {stated}, but runs from {t_supply:g} to {t_target:g} °C. Correct one or the other."
        )
    return kind


def unsigned(segments: Sequence[Segment], problems: Problems) -> Iterator[Segment]:
    """Take off the signs, which may mark either the hot or the cold rows, if they do so throughout."""
    negative = _negative_kind(segments)
    for segment in segments:
        kind, below_zero = segment.kind, segment.duty < 0
        if kind is None and negative and segment.duty:
            kind = negative if below_zero else OPPOSITE[negative]
        if segment.duty and below_zero != (negative is not None and kind == negative):
            others = f"the {negative} streams are negative" if negative else "no kind of stream is negative"
            problem = f"its duty is {'negative' if below_zero else 'positive'}, but elsewhere {others}."
            problems.fault(segment.place, segment.name, f"{problem} Check its sign and its temperatures.")
        elif below_zero or kind != segment.kind:
            yield segment._replace(duty=abs(segment.duty), kind=kind)
        else:
            yield segment


def _negative_kind(segments: Sequence[Segment]) -> Kind | None:
    """The convention that the fewest rows break."""
    signs = Counter((segment.kind, segment.duty < 0) for segment in segments if segment.duty)
    breaches: dict[Kind | None, int] = {None: signs["hot", True] + signs["cold", True] + signs[None, True]}
    for kind, other in OPPOSITE.items():
        breaches[kind] = signs[kind, False] + signs[other, True]
    if breaches["hot"] == breaches["cold"] == 0:  # nothing shows which of them the sign marks
        return None
    return min(breaches, key=breaches.__getitem__)


def streams_of(segments: Iterable[Segment], problems: Problems) -> tuple[Stream, ...]:
    """Chain and name the segments, or raise the table's faults."""
    chains = _chains(segments)
    empty = [chain[0] for chain in chains if not any(segment.duty for segment in chain)]
    chains = [chain for chain in chains if any(segment.duty for segment in chain)]
    streams = []
    mismatches: list[tuple[str, Segment]] = []
    for chain, name in zip(chains, _names([chain[0] for chain in chains], problems), strict=True):
        try:
            streams.append(_stream(name, chain))
            mismatches += [(name, segment) for segment in chain if segment.mismatch]
        except CapePinchError as error:
            problems.fault(chain[0].place, chain[0].name, str(error).removeprefix(f"stream {name!r}: "))
    problems.refuse_faults()
    if not streams:
        cure = (
            "If formulas give the duties, open and save the file in a spreadsheet." if empty else "Add some."
        )
        raise CapePinchError(f"there is no stream with a duty. {cure}")
    if empty:
        names = listing(
            quoted(first.name) if first.name else f"{problems.noun} {first.place}" for first in empty
        )
        problems.notices.append(Notice("no-duty-given", f"Left out, since the duty is zero: {names}."))
    if left_out := tuple(stream.name for stream in streams if stream.left_out):
        message = (
            f"Left out, as the table marks them: {listing(map(quoted, left_out))}. --include puts one back."
        )
        problems.notices.append(Notice("not-included", message, streams=left_out))
    if mismatches:
        problems.notices.append(_mismatch_notice(mismatches, problems.noun))
    return tuple(streams)


def _mismatch_notice(mismatches: Sequence[tuple[str, Segment]], noun: str) -> Notice:
    cases = [f"In {noun} {each.place} ({name}) {each.mismatch}." for name, each in mismatches[:10]]
    more = [f"So it is in {len(mismatches) - 10} more."] if mismatches[10:] else []
    message = " ".join(["Two figures for a duty disagree, and the one named first is used.", *cases, *more])
    names = tuple(dict.fromkeys(name for name, _ in mismatches))
    return Notice("duty-mismatch", f"{message} Correct the wrong one.", streams=names, doubt="duty")


def _chains(segments: Iterable[Segment]) -> list[list[Segment]]:
    chains: list[list[Segment]] = []
    kind = None
    for segment in segments:
        if chains and _follows(segment, chains[-1]) and (segment.kind or kind) == (kind or segment.kind):
            chains[-1].append(segment)
            kind = kind or segment.kind
        else:
            chains.append([segment])
            kind = segment.kind
    return chains


def _follows(segment: Segment, chain: list[Segment]) -> bool:
    """A row without a name may continue the stream above it."""
    first = chain[0]
    named_alike = first.name != "" and segment.name in (first.name, "")
    return (
        named_alike and abs(segment.t_supply - chain[-1].t_target) <= MEET and segment.traits == first.traits
    )


def _stream(name: str, chain: list[Segment]) -> Stream:
    curve = [(chain[0].t_supply, 0.0)]
    for segment, heat in zip(chain, accumulate(segment.duty for segment in chain), strict=True):
        curve.append((curve[-1][0] if segment.t_supply == segment.t_target else segment.t_target, heat))
    kind = next((segment.kind for segment in chain if segment.kind), None)
    if kind is None:
        raise CapePinchError(f"it stays at {curve[0][0]:g} °C, so write hot or cold in a column 'kind'.")
    traits = chain[0].traits
    is_outlet = not traits.included and traits.curve_source != "given" and OUTLET.search(name)
    return Stream(name, curve=curve, kind=kind, role="outlet" if is_outlet else None, **traits._asdict())


def _names(firsts: Sequence[Segment], problems: Problems) -> list[str]:
    """Unique names: 'H1 (Mill)' where the zone tells namesakes apart, else 'H1' and 'H1 (2)'."""
    given = Counter(first.name for first in firsts)
    in_zone = Counter((first.name, first.traits.zone) for first in firsts)
    names, used, counts = [], set[str](), Counter[str]()
    for position, first in enumerate(firsts, 1):
        name = stem = first.name or f"stream {position}"
        if first.name and first.traits.zone and in_zone[first.name, first.traits.zone] < given[first.name]:
            name = stem = f"{name} ({first.traits.zone})"
        while name in used or (name != first.name and name in given):
            counts[stem] += 1
            name = f"{stem} ({counts[stem] + 1})"
        used.add(name)
        names.append(name)
    if renamed := tuple(new for new, old in zip(names, firsts, strict=True) if old.name not in ("", new)):
        message = f"Separate streams share a name, so some are now called {listing(map(quoted, renamed), 3)}."
        problems.notices.append(Notice("shared-names", message))
    return names
