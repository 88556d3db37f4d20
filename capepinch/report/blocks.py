"""What a view is made of, before it is set for the terminal or for a page. All text is plain text."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple


class Heading(NamedTuple):
    title: str
    aside: str


class Paragraph(NamedTuple):
    text: str
    style: str
    """Empty, or `bold`, `dim` for a note, `yellow` for a caution."""


class Table(NamedTuple):
    headings: tuple[str, ...]
    """One that starts with `>` stands over numbers, which are set to the right. A newline breaks it."""
    rows: tuple[tuple[str, ...], ...]


class Sketch(NamedTuple):
    """Two fluids and what stands between them. Each fluid is its name, its inlet and its outlet."""

    hot: tuple[str, str, str]
    cold: tuple[str, str, str]
    between: str
    symbol: Literal["exchanger", "loop", "compressor"]


class Step(NamedTuple):
    """An item of a numbered list of things to build."""

    number: str
    title: str
    text: str
    figures: str
    details: str
    """Shown only where there is room."""
    sketch: Sketch | None


Block = Heading | Paragraph | Table | Step


def heading(title: str, aside: str = "") -> Heading:
    return Heading(title, aside)


def paragraph(text: str, style: str = "") -> Paragraph:
    return Paragraph(text, style)


def note(text: str) -> Paragraph:
    return Paragraph(text, "dim")


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    return Table(tuple(headings), tuple(map(tuple, rows)))
