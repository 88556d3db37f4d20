"""What there is to say about a result, section by section, as blocks for the terminal or a page."""

from collections.abc import Callable, Iterator

from ...analysis.findings import Findings
from ..blocks import Block, paragraph
from ..trust import alarm
from .answer import energy, steam, title
from .bill import bill
from .diagnosis import mixers, waste
from .doubts import doubts
from .network import network
from .projects import ideas, projects
from .restrictions import restrictions
from .retrofit import retrofit, retrofit_hint
from .site import site_overview
from .steam_choice import steam_choice
from .streams import stream_list
from .utilities import utilities

Section = Callable[[Findings, bool], Iterator[Block]]
"""Takes the findings and whether to be verbose. It yields nothing if its method has not run."""

SECTIONS: dict[Section, str] = {
    projects: "What to build",
    ideas: "What to build",
    energy: "Energy targets",
    restrictions: "Energy targets",
    bill: "Steam and utilities",
    utilities: "Steam and utilities",
    steam: "Steam and utilities",
    steam_choice: "The choice of steam",
    waste: "Where the heat goes",
    mixers: "Where the heat goes",
    retrofit_hint: "Where the heat goes",
    network: "The design",
    retrofit: "The retrofit",
}
"""In the terminal's order, each with its chapter on the page."""
OF_TODAY = "What to build", "Where the heat goes"
"""The chapters about today's units, which a new design replaces."""


def overview(result: Findings, verbose: bool) -> Iterator[Block]:
    """The answer first, then why, then what to doubt."""
    yield from title(result)
    yield from site_overview(result, result.site, verbose) if result.site else _of_one_plant(result, verbose)
    if verbose:
        yield from stream_list(result)
    yield from doubts(result, verbose)


def _of_one_plant(result: Findings, verbose: bool) -> Iterator[Block]:
    if warning := alarm(result):
        yield paragraph(warning, "yellow")
    for section, chapter in SECTIONS.items():
        if not (result.network and chapter in OF_TODAY):
            yield from section(result, verbose)
