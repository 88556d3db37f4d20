"""Where new objects go on the drawing."""

import math
from collections.abc import Iterable, Iterator
from itertools import count
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ..document import number

MARGIN = 120
"""Between the drawing and a text block: room for the labels, which stick out of the objects."""
LETTER, LINE, GAP = 7, 16, 6
"""The width of a letter in a label, the height of a label, and the least distance between two objects."""
STEP = 15
FARTHEST = 1e6
"""A coordinate or a size beyond this is taken for damage."""


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def overlaps(self, other: "Box") -> bool:
        across = self.x < other.x + other.width + GAP and other.x < self.x + self.width + GAP
        return across and self.y < other.y + other.height + GAP and other.y < self.y + self.height + GAP

    def labelled(self, tag: str) -> "Box":
        """With the tag that DWSIM writes below an object."""
        extra = max(LETTER * len(tag) - self.width, 0)
        return Box(self.x - extra / 2, self.y, self.width + extra, self.height + LINE)


def box_of(graphic: Element) -> Box:
    lengths = (number(graphic, name) or 0.0 for name in ("X", "Y", "Width", "Height"))
    return Box(*(length if abs(length) < FARTHEST else 0.0 for length in lengths))


def beside(graphics: Iterable[Element]) -> tuple[int, int]:
    """To the right of everything that is drawn, level with its top."""
    boxes = [box_of(graphic) for graphic in graphics]
    right = max((box.x + box.width for box in boxes), default=0)
    return math.ceil(right) + MARGIN, math.floor(min((box.y for box in boxes), default=0))


def beneath(graphics: Iterable[Element], pitch: int) -> Iterator[tuple[float, float]]:
    """Places in a row below everything that is drawn, from its left edge on."""
    boxes = [box_of(graphic) for graphic in graphics]
    left, bottom = min(box.x for box in boxes), max(box.y + box.height for box in boxes)
    return ((x, bottom + 1.5 * MARGIN) for x in count(left + MARGIN, pitch))


class Space:
    """What is still free on a drawing."""

    def __init__(self, graphics: Iterable[Element]) -> None:
        self._taken = [box_of(graphic).labelled(graphic.findtext("Tag", "")) for graphic in graphics]

    def take(self, x: float, y: float, size: int, tag: str) -> Box:
        """The free square nearest to a point, with room for its tag."""
        boxes = (Box(round(x + dx), round(y + dy), size, size) for dx, dy in _offsets())
        box = next(box for box in boxes if not any(map(box.labelled(tag).overlaps, self._taken)))
        self._taken.append(box.labelled(tag))
        return box


def _offsets() -> Iterator[tuple[float, float]]:
    """Points on rings around the origin, which grow ever faster so that a huge picture is soon left."""
    yield 0, 0
    for ring in count(1):
        radius = STEP * ring * 1.03**ring
        for turn in range(24):
            yield radius * math.sin(turn * math.tau / 24), radius * math.cos(turn * math.tau / 24)
