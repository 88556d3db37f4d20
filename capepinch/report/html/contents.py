"""The sections of a plant's page, in their order. Their tables and wording are the terminal's."""

from base64 import b64encode
from collections.abc import Iterator, Mapping

from ...model.version import __version__
from ...result import Result
from ..charts.chart import Chart
from ..inputs import command, study_text
from ..sections.answer import energy, steam
from ..sections.diagnosis import new_matches, waste
from ..sections.network import network
from ..sections.restrictions import restrictions
from ..sections.steam_choice import steam_choice
from ..sections.utilities import utilities
from ..sheets import csv_text
from ..stream_table import stream_rows
from . import elements
from .answer import answer
from .doubts import warnings
from .elements import blocks, untitled
from .markup import Content, Html, joined, lines, tag
from .streams import streams


def contents(result: Result, drawings: Mapping[str, Chart]) -> dict[str, Html]:
    """The content under each title. A section with nothing to say is left out."""

    def charts(*names: str) -> list[Html]:
        return [elements.chart(name, drawings[name]) for name in names if name in drawings]

    bought = utilities(result.utilities, result.study, verbose=True) if result.utilities else ()
    parts: dict[str, Content] = {
        "In short": answer(result),
        "Energy targets": [
            blocks(untitled(energy(result))),
            charts("composite"),
            blocks(restrictions(result, verbose=True)),
        ],
        "Where to save": blocks([*waste(result, verbose=True), *new_matches(result)]),
        "Steam and utilities": [charts("grand_composite"), blocks([*bought, *steam(result)])],
        "The choice of steam": [
            blocks(steam_choice(result, verbose=False)),
            charts("steam_lines", "steam_together", "steam_flow", "steam_work"),
        ],
        "The choice of ΔTmin": charts("sweep", "sweep_steam", "sweep_cost"),
        "The plant today" if result.current else "Driving forces": charts("driving_force", "existing_grid"),
        "The design": [
            charts("designed_grid"),
            blocks(network(result, verbose=True)),
            charts("designed_driving_force"),
        ],
        "What to doubt": warnings(result),
        "Streams": streams(result),
        "Inputs": _inputs(result),
    }
    return {title: text for title, content in parts.items() if (text := joined(content))}


def _inputs(result: Result) -> Iterator[Html]:
    study, table = study_text(result.study), "\ufeff" + csv_text(stream_rows(result.streams))
    files = _download("study.toml", study), " and ", _download("streams.csv", table)
    yield tag("p", f"With capepinch {__version__}, this command gives these figures again:")
    yield tag("pre", command(result))
    yield tag("p", "Its study.toml holds these settings:")
    yield tag("pre", lines(study, "\n"), class_="study")
    yield tag("p", "You can save ", files, " from this page.", class_="screen")


def _download(name: str, text: str) -> Html:
    content = b64encode(text.encode(errors="replace")).decode()
    return tag("a", name, download=name, href=f"data:application/octet-stream;base64,{content}")
