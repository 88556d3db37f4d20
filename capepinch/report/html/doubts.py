"""The warnings, for a reader who cares for the unit before the code."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ...analysis.findings import Findings
from ..sections.doubts import URGENCY, doubts
from .elements import blocks, untitled
from .markup import Html, tag


def warnings(result: Findings) -> Iterator[Html]:
    """The gravest first. What is said of several units is said once."""
    units: dict[tuple[str, str, bool], dict[str, None]] = defaultdict(dict)
    for notice in sorted(result.warnings, key=lambda notice: (URGENCY[notice.doubt], notice.code)):
        units[notice.code, notice.message, bool(notice.doubt)][notice.unit or ""] = None
    for (code, message, doubted), names in units.items():
        subject = ", ".join(filter(None, names))
        words = tag("b", f"{subject}: ") if subject else None, message, " ", tag("small", f"[{code}]")
        yield tag("p", words, class_="caution" if doubted else "remark")
    yield blocks(untitled(doubts(replace(result, warnings=()), verbose=True)))  # the energy balance
