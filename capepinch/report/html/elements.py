"""The parts of a page: the blocks of a view, tables, headline figures and charts."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..blocks import Block, Heading, Paragraph, Step
from ..charts.chart import Chart
from ..charts.plotly_form import plotly_form
from .frame import data
from .markup import Content, Html, joined, lines, tag
from .sketch import sketch

CLASSES = {"dim": "note", "yellow": "caution", "bold": "strong"}
PROSE = 30
"""A cell with more characters may wrap."""


class Cell(NamedTuple):
    content: Content
    value: float | None = None
    """What to sort by, in place of the text."""


def blocks(view: Iterable[Block]) -> Html:
    return joined(map(_block, view))


def untitled(view: Iterable[Block]) -> Iterator[Block]:
    """For a section whose own title says the same."""
    return (block for block in view if not isinstance(block, Heading))


def table(headings: Sequence[str], rows: Iterable[Sequence[str | Cell]], *, sortable: bool = False) -> Html:
    """A heading that starts with `>` stands over numbers. In a sortable table, empty cells go last."""
    classes = ["number" if title.startswith(">") else None for title in headings]
    titles = [lines(title.removeprefix(">")) for title in headings]
    head = tag(
        "tr", (tag("th", title, class_=c, scope="col") for title, c in zip(titles, classes, strict=True))
    )

    def cell(item: str | Cell, class_: str | None) -> Html:
        content, value = item if isinstance(item, Cell) else Cell(item)
        prose = isinstance(item, str) and len(item) > PROSE
        return tag("td", content, class_=class_ or ("prose" if prose else None), data_value=value)

    body = (tag("tr", map(cell, row, classes)) for row in rows)
    parts = tag("thead", head) if any(titles) else None, tag("tbody", body)
    return tag("div", tag("table", parts, class_="sortable" if sortable else None), class_="scrolling")


def tile(label: str, value: str, unit: str = "", aside: str = "") -> Html:
    """A headline figure. Put a row of them in a `div` of class `tiles`."""
    return tag("div", tag("span", label), tag("strong", value, " ", tag("small", unit)), tag("span", aside))


def chart(name: str, drawing: Chart) -> Html:
    """Drawn by charts.js."""
    size = f"min-width: {drawing.least_width}px; height: {drawing.height}px"
    plot = tag("div", class_="plot", style=size, role="img", aria_label=drawing.title)
    return tag(
        "figure",
        tag("figcaption", tag("h3", drawing.title), tag("p", drawing.caption, class_="note")),
        tag("div", plot, class_="scrolling", style=f"--wanted: {drawing.least_width}px"),
        data(plotly_form(drawing)),
        id=name,
    )


def _block(block: Block) -> Html:
    if isinstance(block, Heading):
        return tag("h3", block.title, " ", tag("small", block.aside))
    if isinstance(block, Paragraph):
        return tag("p", block.text, class_=CLASSES.get(block.style))
    if isinstance(block, Step):
        title = tag("h4", f"{block.number} {block.title}") if block.sketch else None
        told = tag("p", block.text), tag("p", block.figures, class_="strong" if block.sketch else "note")
        details = (
            tag("p", block.details[:1].upper(), block.details[1:], ".", class_="note")
            if block.details
            else None
        )
        return tag(
            "div", tag("div", title, told, details), block.sketch and sketch(block.sketch), class_="step"
        )
    return table(block.headings, block.rows)
