"""A plant's page: the report, what has changed, and the work under way."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import PurePath

from ...analysis.compare import compare
from ...analysis.findings import Findings
from ...model.units import power
from ...report import html
from ...report.charts import drawings
from ...report.comparison.tables import changes, side_by_side
from ...report.figures import about, significant
from ...report.html.elements import blocks
from ...report.html.markup import Html, joined, lines, tag
from ...report.inputs import command, quoted
from ...report.sections import applied
from .. import downloads
from ..bench import Answer, Bench, State, Swept
from ..desk import Desk
from ..edits import key
from ..work import Copy, Task
from .controls import controls, group
from .document import Region, View, button, form, progress, region

KEPT = 8
"""Of each costly region: a page asks for its own again and again, to learn whether they have changed."""


def view(desk: Desk, bench: Bench, base: str) -> View:
    is_reading, state, swept, task = bench.is_reading, bench.state, bench.swept, desk.tasks.get(bench)
    busy = is_reading or bool(task and task.job.is_under_way)
    answer, name = state.answer, PurePath(bench.name).name
    done = task if task and task.result_for(answer) else None
    unswept = bool(answer and swept.answer is not answer)
    regions = (
        settings := _settings(answer),
        files := region("files", _files(shown(answer, done), base) if answer else None),
        status := region("status", _status(bench, state, is_reading), role="status"),
        work := region(
            "work", form("fault", _fault(state)), form("job", _task(task, answer, base) if task else None)
        ),
        news := _news(state),
        made := region("made", _copy(task, answer, base) if task else None),
        report := _report(answer, done, swept, unswept, bool(state.fault)),
    )
    back = None if desk.only else tag("a", "All plants", href="/")
    header = tag("header", tag("p", "Workbench", back, class_="kind"), tag("h1", name))
    aside = tag("aside", header, settings.html, files.html, aria_label="Settings")
    top = tag("div", status.html, work.html, id="top")
    skip = tag("a", "Skip to the report", href="#main", class_="skip")
    main = tag("main", news.html, made.html, report.html, id="main", tabindex=-1)
    return View(name, base, tag("div", skip, top, aside, main, id="bench"), regions, busy, unswept)


def shown(answer: Answer, task: Task | None) -> Findings:
    """With the network that was found for it, if there is one."""
    made = task.result_for(answer) if task else None
    return made if isinstance(made, Findings) else answer.findings


@lru_cache(KEPT)
def _settings(answer: Answer | None) -> Region:
    return region("settings", controls(answer) if answer else None)


@lru_cache(KEPT)
def _report(answer: Answer | None, done: Task | None, swept: Swept, unswept: bool, old: bool) -> Region:
    if answer is None:
        return region("report")
    found = shown(answer, done)
    lead, body = html.chapters(found, dict(drawings(found, sweep=False)) | swept.charts)
    return region("report", tag("div", lead, id="lead"), body, class_="unswept " * unswept + "old" * old)


def _status(bench: Bench, state: State, is_reading: bool) -> Iterator[Html]:
    """The main figures, which stay in sight wherever the page is scrolled to."""
    if not (answer := state.answer):
        return
    other = state.previous or state.start
    before = dict(_headlines(other.findings)) if other else {}
    for label, text in _headlines(answer.findings):
        was = tag("small", f"was {before[label]}") if before.get(label, text) != text else None
        yield tag("div", tag("small", label, class_="label"), " ", tag("b", text), " ", was)
    when = f"{answer.saved.time:%d %b, %H:%M:%S}" if answer.saved.time else ""
    if is_reading:
        said = "Reading the new save…"
    elif state.fault:
        said = f"Old: saved {when}" if when else "Old"
    else:
        said = f"Follows the file, saved {when}" if bench.path else "A copy, which follows no file"
    link = tag("a", "What changed", href="#news") if state.previous else None
    yield tag("small", said, " ", link, id="following")


def _headlines(found: Findings) -> Iterator[tuple[str, str]]:
    yield "Least heating", power(significant(found.targets.hot_utility, found))
    yield "Least cooling", power(significant(found.targets.cold_utility, found))
    if found.current:
        yield (
            "Projects save a year, about",
            f"{about(sum(p.saving for p in found.projects))} {found.bill.currency}",
        )


def _fault(state: State) -> Html | None:
    if not (fault := state.fault):
        return None
    lead = (
        "These figures are old: the latest save can't be used. "
        if state.answer
        else "There is no answer yet. "
    )
    remedy = button(fault.remedy, "insist") if fault.remedy else None
    return tag(
        "div", tag("span", tag("b", lead), lines(fault.reason)), remedy, class_="row old", role="alert"
    )


@lru_cache(KEPT)
def _news(state: State) -> Region:
    if not (answer := state.answer):
        return region("news")
    if state.previous:
        before, names = state.previous, ("the save before", "this save")
        title, identity = "What changed with this save", f"saved-{key(answer.saved.time)}"
    elif state.start and state.start.study != answer.study:
        before, names = state.start, ("the start", "now")
        title, identity = "What your settings have changed", "what-if"
    else:
        return region("news")
    cases = compare([(names[0], before.findings), (names[1], answer.findings)])
    told = tag(
        "div",
        tag("div", blocks(side_by_side(cases))),
        tag("div", blocks(changes(cases[0], cases[1]))),
        class_="pair",
    )
    is_open = "" if state.previous else None
    return region("news", tag("details", tag("summary", title), told, id=identity, open=is_open))


def _task(task: Task, answer: Answer | None, base: str) -> Html:
    job, close = task.job, button("Close" if task.job.result is None else "Discard", "dismiss")
    if job.is_under_way:
        return progress(task.title, job)
    if job.result is None:
        said = "was cancelled." if job.status == "cancelled" else "could not be made. "
        why = lines(job.reason) if job.status == "failed" else None
        return tag(
            "div", tag("span", tag("b", f"{task.title} {said}"), why), close, class_="row", role="alert"
        )
    if task.result_for(answer):
        place = "#made" if isinstance(job.result, Copy) else f"#{html.anchor(task.title)}"
        stopped = any(notice.code == "cancelled" for notice in shown(task.answer, task).warnings)
        state = "was stopped early, with the best so far" if stopped else "is ready"
        told = tag("b", f"{task.title} {state}. "), tag("a", "Show it", href=place, id="show")
        return tag("div", tag("span", told), close, class_="row", role="status")
    same_save = answer is not None and answer.saved is task.answer.saved
    whose = tag("b", f"{task.title} is for {'other settings' if same_save else 'an earlier save'}. ")
    name = "copy" if isinstance(job.result, Copy) else "earlier-report.html"
    link = tag("a", "Download it", href=f"{base}/files/{name}", download="")
    back = button("Go back to them", "return") if same_save else None
    return tag("div", tag("span", whose, link), back, close, class_="row")


def _copy(task: Task, answer: Answer | None, base: str) -> Html | None:
    if not isinstance(copy := task.result_for(answer), Copy):
        return None
    saved = task.answer.saved
    name = downloads.file_name(saved.name, f"copy{saved.suffix}")
    words = f"capepinch apply {quoted(saved.name)} -o {quoted(name, 'COPY')} --study study.toml{copy.flags}"
    link = tag("p", tag("a", f"Download {name}", href=f"{base}/files/copy", download=""), class_="strong")
    told = blocks(list(applied.overview(copy.application))[1:])
    return tag("section", tag("h2", task.title), link, told, tag("pre", words))


def _files(found: Findings, base: str) -> Html:
    links = (
        tag("li", tag("a", title, href=f"{base}/files/{name}", download=""))
        for name, title in downloads.TITLES.items()
    )
    again = (
        tag("p", "With that study, this gives the same answer:", class_="note"),
        tag("pre", command(found)),
    )
    only = "This page takes only a study, which ends in .toml. For another plant, run `capepinch open` again."
    chooser = tag("input", type="file", id="file", accept=".toml", data_upload="study", data_only=only)
    load = form("load", tag("label", "Load a study", for_="file"), chooser)
    reset = form("reset", button("Undo all changes", "reset"))
    return joined([group("Files", tag("ul", links), again, load), reset])
