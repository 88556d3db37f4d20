"""HTML in which all text is escaped, unless it was built here."""

import html
from collections.abc import Iterable
from typing import TypeAlias

from ..characters import printable

VOID = frozenset({"br", "input", "link", "meta", "wbr"})


class Html(str):
    """Finished markup. Never make one from a user's text."""


Content: TypeAlias = "str | Iterable[Content] | None"


def tag(name: str, /, *content: Content, **attributes: object) -> Html:
    """An element. `class_` stands for `class` and `data_value` for `data-value`; None leaves one out.

    >>> tag("td", "<script>", tag("b", "&"), class_='a"b', id=None)
    '<td class="a&quot;b">&lt;script&gt;<b>&amp;</b></td>'
    """
    pairs = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_escaped(str(value))}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Html(f"<{name}{pairs}>" + ("" if name in VOID else f"{joined(content)}</{name}>"))


def joined(content: Content) -> Html:
    if isinstance(content, str):
        return content if isinstance(content, Html) else Html(_escaped(content))
    return Html("".join(map(joined, content or ())))


def lines(text: str, between: str = "<br>") -> Html:
    """Text of ours whose newlines are meant."""
    return Html(between.join(map(_escaped, text.split("\n"))))


def _escaped(text: str) -> str:
    return html.escape(printable(text))
