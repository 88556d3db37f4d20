"""How far a plant's data can be believed, in one word."""

import math
from collections.abc import Collection, Sequence
from typing import Literal

from ..model.plant import Notice
from ..model.stream import Stream, absurdity

Trust = Literal["sound", "doubtful", "stale", "absurd"]
DOUBTFUL = 0.1
"""The share of the duty in doubt from which a plant as a whole is called stale, or doubtful."""


def verdict(included: Sequence[Stream], notices: Sequence[Notice]) -> Trust:
    if any(map(absurdity, included)):
        return "absurd"
    notable = DOUBTFUL * math.fsum(stream.duty for stream in included)
    if doubted_duty(included, notices, ("duty",)) >= notable:
        return "stale"
    incomplete = any(notice.doubt == "missing" for notice in notices)
    return "doubtful" if incomplete or doubted_duty(included, notices) >= notable else "sound"


def doubted_duty(
    included: Sequence[Stream],
    notices: Sequence[Notice],
    doubts: Collection[str] = ("duty", "curve", "missing"),
) -> float:
    """The kW of the streams that a notice doubts in one of these ways."""
    doubted = {name for notice in notices if notice.doubt in doubts for name in notice.streams}
    return math.fsum(stream.duty for stream in included if stream.name in doubted)
