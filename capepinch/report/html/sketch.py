"""A project as a small drawing: the hot fluid above, the cold one below, and what is new between them."""

from collections.abc import Iterator

from ..blocks import Sketch
from ..charts.chart import shortened
from ..palette import COLD, HOT, INK, PAPER
from .markup import Html, tag

WIDTH, HEIGHT, MIDDLE = 300, 124, 130
TOP, BOTTOM = 26, 98


def sketch(drawing: Sketch) -> Html:
    story = f"From {drawing.hot[0]} to {drawing.cold[0]}: {drawing.between}".replace("\n", ", ")
    words = drawing.between.split("\n")
    first = (TOP + BOTTOM) // 2 + 11 - 7 * len(words)
    return tag(
        "svg",
        _fluid(drawing.hot, TOP, HOT),
        _fluid(drawing.cold, BOTTOM, COLD),
        _link(drawing.symbol),
        (tag("circle", cx=MIDDLE, cy=y, r=8, fill=PAPER, stroke=INK) for y in (TOP, BOTTOM)),
        (tag("text", line, x=MIDDLE + 20, y=first + 14 * n, fill=INK) for n, line in enumerate(words)),
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        role="img",
        aria_label=story,
    )


def _fluid(fluid: tuple[str, str, str], y: int, colour: str) -> Iterator[Html]:
    """The hot one flows to the right, and the cold one against it."""
    name, inlet, outlet = fluid
    is_hot = y == TOP
    left, right = (inlet, outlet) if is_hot else (outlet, inlet)
    tip, back = (WIDTH - 2, -9) if is_hot else (2, 9)
    yield tag(
        "path", d=f"M2 {y}H{WIDTH - 2}M{tip + back} {y - 4}L{tip} {y}l{back} 4", stroke=colour, fill="none"
    )
    yield tag("text", shortened(name, 44), x=2, y=y - 13 if is_hot else y + 22, fill=colour)
    inside = y + 16 if is_hot else y - 8
    yield tag("text", left, x=2, y=inside, fill=colour)
    yield tag("text", right, x=WIDTH - 2, y=inside, fill=colour, text_anchor="end")


def _link(symbol: str) -> Iterator[Html]:
    centre = (TOP + BOTTOM) // 2
    if symbol == "loop":
        yield tag(
            "rect",
            x=MIDDLE - 12,
            y=TOP + 4,
            width=24,
            height=BOTTOM - TOP - 8,
            rx=12,
            fill="none",
            stroke=INK,
        )
        return
    yield tag("path", d=f"M{MIDDLE} {TOP}V{BOTTOM}", stroke=INK)
    if symbol == "compressor":
        yield tag("path", d=f"M{MIDDLE - 13} {centre - 10}h26l-7 20h-12z", fill=PAPER, stroke=INK)
