"""The first page without a file: the ranking of a folder, or the examples and a place to drop one."""

from collections.abc import Iterator
from functools import lru_cache

from ...analysis.sources import suffixes
from ...model.errors import listing
from ...model.settings.study import Study
from ...report.html.elements import Cell, table
from ...report.html.markup import Html, joined, tag
from ...report.sheets import Row
from ...screening import ranking
from ..desk import Desk
from ..jobs import Job
from .document import Region, View, button, form, progress, region


def view(desk: Desk) -> View:
    if job := desk.ranking:
        title, busy = str(desk.folder), job.is_under_way
        regions = [
            region("work", form("job", _ranking_work(desk, job))),
            _ranking(job, job.status, desk.study),
        ]
    else:
        title, busy, regions = "Open a plant", False, [region("offers", _offers(desk))]
    header = tag("header", tag("p", "Workbench", class_="kind"), tag("h1", title))
    body = tag("main", header, (each.html for each in regions), class_="wide" if job else "narrow")
    return View(title, "", joined(body), regions, busy)


def _ranking_work(desk: Desk, job: Job[list[Row]]) -> Iterator[Html]:
    if job.is_under_way:
        yield progress("Ranking", job)
    else:
        said = {"done": "Click a plant to open it.", "cancelled": "The ranking was cancelled."}
        yield tag(
            "div", tag("span", said.get(job.status, job.reason)), button("Rank again", "rank"), class_="row"
        )
    if desk.outside:
        names = listing(path.name for path in desk.outside)
        yield tag("p", f"Passed over, as links that lead out of this folder: {names}.", class_="caution")


@lru_cache(maxsize=1)
def _ranking(job: Job[list[Row]], status: str, study: Study) -> Region:
    if not job.result:
        return region("report")
    return region("report", ranking.facts(study), ranking.sections(job.result, study, "plants", "value"))


def _offers(desk: Desk) -> Iterator[Html]:
    chooser = tag("input", type="file", id="file", accept=",".join(suffixes()), data_upload="drop")
    yield form(
        "drop",
        tag("label", "Drop a flowsheet or a stream table here, or choose one", for_="file", class_="strong"),
        chooser,
        tag(
            "p",
            "A browser hands over only a copy. To have the page follow your saves, run "
            "`capepinch open plant.dwxmz`.",
            class_="note",
        ),
    )
    rows = (
        (Cell(tag("a", name, href=f"/plants/{name}")), each.about) for name, each in desk.examples.items()
    )
    hint = tag("p", "`capepinch example NAME` copies one into your own folder.", class_="note")
    yield tag("section", tag("h2", "Examples"), table(["", ""], rows), hint)
