"""The sections of a plant's page, in their order. Their tables and wording are the terminal's."""

from base64 import b64encode
from collections.abc import Iterator, Mapping

from ...analysis.findings import Findings
from ...model.version import __version__
from ..blocks import heading
from ..charts.chart import Chart
from ..inputs import command, study_text
from ..sections import SECTIONS
from ..sections import site as of_site
from ..sheets import csv_text
from ..stream_table import stream_rows
from . import elements
from .answer import answer, site_answer
from .doubts import warnings
from .elements import blocks
from .markup import Content, Html, joined, lines, tag
from .streams import streams


def contents(result: Findings, drawings: Mapping[str, Chart]) -> dict[str, Html]:
    """The content under each title. A chapter with nothing to say is left out."""

    def charts(*names: str) -> list[Html]:
        return [elements.chart(name, drawings[name]) for name in names if name in drawings]

    def told(chapter: str, *, verbose: bool = True) -> Html:
        said = (
            block
            for section, home in SECTIONS.items()
            if home == chapter
            for block in section(result, verbose)
        )
        return blocks(block for block in said if block != heading(chapter))

    parts: dict[str, Content]
    if site := result.site:
        parts = {
            "In short": [site_answer(site, result.bill.currency), blocks(of_site.targets(result, site))],
            "The mains": [
                charts("site_flows"),
                blocks(of_site.mains(site, verbose=True)),
                charts("site_profiles"),
            ],
            "The plants": blocks(of_site.plants(site, verbose=True)),
        }
    else:
        parts = {
            "In short": answer(result),
            "What to build": None if result.network else told("What to build"),
            "Energy targets": [told("Energy targets"), charts("composite")],
            "Steam and utilities": [charts("grand_composite"), told("Steam and utilities")],
            "The choice of steam": [
                told("The choice of steam", verbose=False),
                charts("steam_lines", "steam_together", "steam_flow", "steam_work"),
            ],
            "The choice of ΔTmin": charts("sweep", "sweep_steam", "sweep_cost"),
            "Where the heat goes": told("Where the heat goes"),
            "The plant today" if result.current else "Driving forces": charts(
                "driving_force", "existing_grid"
            ),
            "The design": [charts("designed_grid"), told("The design"), charts("designed_driving_force")],
            "The retrofit": [
                charts("retrofit"),
                told("The retrofit"),
                charts(*(name for name in drawings if name.startswith("retrofit_grid"))),
            ],
        }
    parts |= {
        "What to doubt": warnings(result),
        "Streams": streams(result),
        "Inputs": _inputs(result),
    }
    return {title: text for title, content in parts.items() if (text := joined(content))}


def _inputs(result: Findings) -> Iterator[Html]:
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
