"""The document around every page of the workbench, and the parts that all of them use."""

import hashlib
import re
from collections.abc import Collection, Sequence
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from ...model.version import __version__
from ...report import html as report
from ...report.html.markup import Content, Html, tag
from ..jobs import Job

ASSETS = {
    "content.css": (report.__name__, "content.css"),
    "page.css": (report.__name__, "page.css"),
    "workbench.css": (__package__, "workbench.css"),
    "plotly.js": ("plotly", "package_data/plotly.min.js"),
    "sorting.js": (report.__name__, "sorting.js"),
    "charts.js": (report.__name__, "charts.js"),
    "morph.js": (__package__, "morph.js"),
    "workbench.js": (__package__, "workbench.js"),
}
"""In the order in which a page loads them. No other file is served."""


class Region(NamedTuple):
    """An element with an id. The page names the ones that it has by their digests."""

    html: Html
    digest: str


class View(NamedTuple):
    title: str
    base: str
    """The address that its actions are under."""
    body: Html
    regions: Sequence[Region]
    busy: bool
    """Whether it will change soon, with no doing of the user's."""
    unswept: bool = False

    def update(self, seen: Collection[str]) -> dict[str, Any]:
        fresh = [region.html for region in self.regions if region.digest not in seen]
        return {"regions": fresh, "busy": self.busy, "unswept": self.unswept}


def region(name: str, *content: Content, element: str = "div", **attributes: object) -> Region:
    inner = tag("div", content)
    digest = hashlib.sha256(f"{name}{attributes}{inner}".encode()).hexdigest()[:12]
    return Region(tag(element, inner, id=name, data_digest=digest, **attributes), digest)


def document(view: View) -> str:
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("link", rel="icon", href="data:,"),
        tag("title", f"{view.title}: capepinch"),
        (
            tag("link", rel="stylesheet", href=f"/static/{name}")
            if name.endswith(".css")
            else tag("script", src=f"/static/{name}", defer="")
            for name in ASSETS
            if view.base or name != "plotly.js"  # only a plant has charts
        ),
    )
    lost = "The workbench has stopped or failed, so this page is not up to date. Run `capepinch open` again."
    body = tag(
        "body",
        tag("noscript", tag("p", "The controls and the charts need JavaScript.", class_="alarm")),
        tag("p", lost, id="lost", class_="alarm", role="alert", hidden=""),
        view.body,
        tag("footer", f"capepinch {__version__}. It runs on this computer, and writes none of your files."),
        class_="capepinch workbench",
        data_base=view.base,
    )
    return f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"


@cache
def asset(name: str) -> bytes:
    package, path = ASSETS[name]
    return files(package).joinpath(path).read_bytes()


def form(name: str, *content: Content, action: str | None = None, **attributes: object) -> Html:
    """With an `action`, it is sent whenever it changes. Its last line is for a refusal."""
    refusal = tag("p", class_="refusal", role="alert")
    return tag("form", content, refusal, id=name, data_action=action, autocomplete="off", **attributes)


def button(text: str, action: str, *, name: str | None = None, value: object = None, **more: object) -> Html:
    """It sends its form to the action. Its id lets it keep the focus while the page changes around it."""
    identity = re.sub(
        r"\W", "-", "-".join(str(part) for part in ("do", action, name, value) if part is not None)
    )
    return tag("button", text, type="button", id=identity, data_action=action, name=name, value=value, **more)


def progress(title: str, job: Job[Any]) -> Html:
    share, best = job.progress
    doing = "stopping" if job.status == "stopping" else best or "getting ready"
    bar = tag("progress", value=f"{share:.2f}" if share else None, aria_label=title)
    told = tag("span", tag("b", f"{title}: "), f"{doing} ({job.seconds:.0f} s)")
    return tag("div", told, bar, button("Cancel", "cancel"), class_="row")
