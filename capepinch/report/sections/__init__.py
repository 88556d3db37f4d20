"""What there is to say about a result, section by section, as blocks for the terminal or a page."""

from collections.abc import Iterator

from ...result import Result
from ..blocks import Block, paragraph
from ..trust import alarm
from .answer import energy, steam, title
from .diagnosis import new_matches, waste
from .doubts import doubts
from .streams import stream_list


def overview(result: Result, verbose: bool) -> Iterator[Block]:
    """The answer first, then why, then what to doubt."""
    yield from title(result)
    if warning := alarm(result):
        yield paragraph(warning, "yellow")
    yield from energy(result)
    if result.restrictions or result.emat:
        from .restrictions import restrictions

        yield from restrictions(result, verbose)
    if result.utilities:
        from .utilities import utilities

        yield from utilities(result.utilities, result.study, verbose)
    yield from steam(result)
    if result.study.further_methods:
        from .steam_choice import steam_choice

        yield from steam_choice(result, verbose)
    if result.network is None:
        yield from waste(result, verbose)
        yield from new_matches(result)
    else:
        from .network import network

        yield from network(result, verbose)
    if verbose:
        yield from stream_list(result)
    yield from doubts(result, verbose)
