"""OpenPinch's sheet of streams, whose conventions its JSON shares."""

from collections.abc import Sequence

from capepinch.model.errors import listing
from capepinch.model.plant import Notice

from ...headings.header_rows import Header
from ...headings.vocabulary import squeezed
from ...problems import Problems, quoted
from .segments import Segment


def is_its_layout(header: Header) -> bool:
    """Whether a table is OpenPinch's sheet 'Stream Data', or a copy of it."""
    fields = [column.meaning.field for column in header.columns[:6] if column.meaning]
    if fields != ["zone", "name", "t_supply", "t_target", "duty", "dt_contribution"]:
        return False
    words = (squeezed(column.heading) for column in header.columns[2:6])
    return all(map(str.startswith, words, ("ts", "tt", "dh", "dtcont")))


def by_its_conventions(segments: Sequence[Segment], problems: Problems) -> list[Segment]:
    """There, a missing ΔT contribution is zero, and at constant temperature a positive duty is cold."""
    if blank := [quoted(s.name) for s in segments if s.traits.dt_contribution is None]:
        message = (
            f"As in OpenPinch, these have a ΔT contribution of 0 K, since none is given: {listing(blank)}."
        )
        problems.notices.append(Notice("openpinch-convention", message))
    if level := [quoted(s.name) for s in segments if s.kind is None and s.duty]:
        message = (
            "As in OpenPinch, a stream at one temperature is cold if its duty is positive, and hot if it is "
            f"negative. Check {listing(level)}."
        )
        problems.notices.append(Notice("openpinch-convention", message))
    return [
        s._replace(
            duty=abs(s.duty),
            kind=s.kind or ("hot" if s.duty < 0 else "cold"),
            traits=s.traits._replace(dt_contribution=s.traits.dt_contribution or 0.0),
        )
        for s in segments
    ]
