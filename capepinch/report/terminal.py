"""Draws blocks in a terminal. All text goes in as text: none is read as markup."""

import io
import re
import textwrap
from collections.abc import Iterable
from typing import TextIO

import rich.table
from rich.console import Console, RenderableType
from rich.text import Text

from ..analysis.findings import Findings
from .blocks import Block, Heading, Paragraph, Step, Table
from .characters import printable
from .sections import overview

WIDEST = 110
"""Longer lines are hard to read, however wide the window."""
INDENT = (0, 0, 0, 2)
BEFORE_UNIT = re.compile(r"(?<=\d) (?=°C|%|(?:[kMG]?W|K|bar|kg/s)\b)")


def text(result: Findings, width: int = 80, *, verbose: bool = False) -> str:
    """The terminal's view of a result, as plain text."""
    output = io.StringIO()
    write(overview(result, verbose), output, width)
    return output.getvalue()


def write(blocks: Iterable[Block], output: TextIO, width: int | None = None) -> None:
    console = Console(file=output, width=width, highlight=False, emoji=False, markup=False)
    console.width = min(console.width, width or WIDEST)
    for drawing in (_drawn(block, console.width) for block in blocks):
        if console.is_terminal:
            console.print(drawing)
        else:  # a file or a pipe gets no padding at the ends of its lines
            for line in console.render_lines(drawing, pad=False):
                output.write("".join(part.text for part in line).rstrip() + "\n")


def _drawn(block: Block, width: int) -> RenderableType:
    match block:
        case Heading(title, aside):
            return Text.assemble("\n", (printable(title), "bold"), " ", (printable(aside), "dim"))
        case Paragraph(text, "bold"):
            return Text(printable(text), style="bold")
        case Paragraph(text, style):
            return Text(_wrapped(printable(text), width), style=style)
        case Step(number, _, text, figures, details, _):
            first, rest = f"  {number} ", " " * (len(number) + 3)
            told = Text(_wrapped(printable(text), width, first, rest))
            for line in filter(None, (figures, details)):
                told.append("\n" + _wrapped(printable(line), width, rest, rest), "dim")
            return told
        case Table():
            return _grid(block)


def _wrapped(text: str, width: int, first: str = "  ", rest: str = "  ") -> str:
    """Lines that keep each number with its unit. A warning hangs from its code."""
    hanging = "    " if text.startswith("[") and first == rest == "  " else rest
    tied = BEFORE_UNIT.sub("\0", text)
    lines = textwrap.fill(
        tied, width, initial_indent=first, subsequent_indent=hanging, break_on_hyphens=False
    )
    return lines.replace("\0", " ")


def _grid(block: Table) -> RenderableType:
    """Text wraps in a narrow window; nothing is cut off."""
    grid = rich.table.Table(box=None, padding=INDENT, header_style="dim", show_header=any(block.headings))
    for title in block.headings:
        numeric = title.startswith(">")
        grid.add_column(
            Text("\n".join(map(printable, title.removeprefix(">").split("\n")))),
            justify="right" if numeric else "left",
            overflow="fold",
        )
    for row in block.rows:
        grid.add_row(*(Text(printable(cell)) for cell in row))
    return grid
