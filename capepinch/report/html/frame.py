"""What every page of ours shares: the document around its content, the style, and plotly.js."""

import hashlib
import json
from functools import cache
from importlib.resources import files
from pathlib import Path
from urllib.parse import quote

import plotly

from ...files import write_atomically
from ...model.version import __version__
from .markup import Content, Html, tag

POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data: blob:; "
    "script-src 'unsafe-inline' 'self' file:"
)
"""The browser itself then refuses to load anything from elsewhere."""


def document(
    kind: str, title: str, lead: Content, body: Content, *, scripts: Content = None, wide: bool = False
) -> str:
    """A whole page: `kind` in small letters above the `title`, and `lead` below it."""
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("meta", http_equiv="Content-Security-Policy", content=POLICY),
        tag("meta", name="generator", content=f"capepinch {__version__}"),
        tag("link", rel="icon", href="data:,"),
        tag("title", f"{title}: {kind.lower()}"),
        style("content.css", "page.css"),
    )
    page = tag(
        "body",
        tag("header", tag("p", kind, class_="kind"), tag("h1", title), lead),
        tag("main", body),
        tag("footer", f"Made with capepinch {__version__}"),
        script("sorting.js"),
        scripts,
        class_="capepinch wide" if wide else "capepinch",
    )
    return f"<!DOCTYPE html>\n{tag('html', head, page, lang='en')}\n"


def style(*names: str) -> Html:
    return tag("style", map(_asset, names))


def script(name: str) -> Html:
    return tag("script", _asset(name))


def data(value: object) -> Html:
    r"""JSON for a script to read. It holds no `<`, so no text can end the element.

    >>> print(data(["</script>"]))
    <script type="application/json">["\u003c/script>"]</script>
    """
    text = json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    return tag("script", Html(text), type="application/json")


def plotly_script(beside: str | None) -> Html:
    """plotly.js itself, or a reference to the copy at a path relative to the page."""
    return tag("script", src=quote(beside)) if beside else tag("script", _plotly())


def share_plotly(folder: Path) -> str:
    """Put one copy of plotly.js into a folder, for all the pages in it, and give the file's name.

    The name tells the content, so that pages from before an upgrade keep their own.
    """
    content = _plotly().encode()
    path = folder / f"plotly-{hashlib.sha256(content).hexdigest()[:8]}.min.js"
    if not path.is_file() or path.stat().st_size != len(content):
        write_atomically(path, content)
    return path.name


@cache
def _asset(name: str) -> Html:
    return Html(files(__package__).joinpath(name).read_text(encoding="utf-8"))


@cache
def _plotly() -> Html:
    return Html(files(plotly).joinpath("package_data/plotly.min.js").read_text(encoding="utf-8"))
