"""Adds, removes and rewrites elements in a saved flowsheet, and leaves every other byte as it is.

Parsing and writing the XML again would not: it changes line ends, quotes and empty tags.
"""

import codecs
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from xml.etree.ElementTree import Element, tostring

from capepinch.model.errors import CapePinchError

from ...archive import COPY_AGAIN, DAMAGED, LARGEST, PREAMBLE, ZIP_ENTRY

MARKUP = re.compile(
    r"""<!--.*?-->|<!\[CDATA\[.*?]]>|<\?.*?\?>|<(/?)[^\s/>](?:[^>"']++|"[^"]*+"|'[^']*+')*+>""", re.DOTALL
)
OPENED, ADDED = "<!--capepinch opened this-->", "<!--capepinch added this-->"
"""Left in a list that was an empty tag, or missing, so that it can be made so again."""
WIDE = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    b"<\0": "utf-16-le",
    b"\0<": "utf-16-be",
}


@dataclass(frozen=True)
class _Span:
    """Where an element lies in the text: `start` <tag> `inner_start` ... `inner_end` </tag> `end`."""

    start: int
    inner_start: int
    inner_end: int
    end: int


def spliced(
    content: bytes,
    root: Element,
    drop: Iterable[Element] = (),
    add: Iterable[Element] = (),
    rewrite: Iterable[Element] = (),
) -> bytes:
    """The file that `root` was parsed from, with other members in the lists below the root.

    An element to add goes to the end of the list that is named after it: a ScriptItem to ScriptItems.
    One to rewrite has been changed since it was parsed, and keeps its place.
    """
    changes = {member: _written(member) for member in rewrite} | dict.fromkeys(drop, "")

    def edit(xml: bytes) -> bytes:
        # Latin-1 passes any bytes through, and what we add is ASCII.
        encoding = next((name for mark, name in WIDE.items() if xml.startswith(mark)), "latin-1")
        return _edited(xml.decode(encoding), root, changes, list(add)).encode(encoding)

    return _repacked(content, edit) if ZIP_ENTRY in content[:PREAMBLE] else edit(content)


def _written(member: Element) -> str:
    alone = copy(member)
    alone.tail = None
    written: bytes = tostring(alone, encoding="us-ascii")
    return written.decode()


def _edited(text: str, root: Element, changes: dict[Element, str], add: list[Element]) -> str:
    outline = [*(element for group in root for element in (*group, group)), root]
    spans = dict(zip(outline, _spans(text), strict=True))
    new = {f"{element.tag}s": "" for element in add}
    for element in add:
        new[f"{element.tag}s"] += _written(element)
    pieces, done = [], 0
    for group in root:
        changed = {spans[member]: changes[member] for member in group if member in changes}
        if changed or group.tag in new:
            span = spans[group]
            pieces += [text[done : span.start], _list(text, group.tag, span, changed, new.pop(group.tag, ""))]
            done = span.end
    end = spans[root].inner_end
    missing = [f"<{tag}>{ADDED}{members}</{tag}>" for tag, members in new.items()]
    return "".join([*pieces, text[done:end], *missing, text[end:]])


def _list(text: str, tag: str, span: _Span, changed: dict[_Span, str], new: str) -> str:
    opening, closing = text[span.start : span.inner_start], text[span.inner_end : span.end]
    if not closing:
        return f"{opening[:-2]}>{OPENED}{new}</{tag}>"
    starts = [span.inner_start, *(member.end for member in changed)]
    ends = [*(member.start for member in changed), span.inner_end]
    pieces = zip(starts, ends, [*changed.values(), new], strict=True)
    inner = "".join(text[start:end] + after for start, end, after in pieces)
    return {OPENED: f"{opening[:-1]}/>", ADDED: ""}.get(inner, opening + inner + closing)


def _spans(text: str) -> Iterator[_Span]:
    """The root, its children and its grandchildren in well-formed XML, in the order in which they end."""
    open_tags: list[re.Match[str]] = []
    for tag in MARKUP.finditer(text):
        if tag[1] == "/":
            opening = open_tags.pop()
            if len(open_tags) < 3:
                yield _Span(*opening.span(), *tag.span())
        elif tag[1] == "" and not tag[0].endswith("/>"):
            open_tags.append(tag)
        elif tag[1] == "" and len(open_tags) < 3:
            yield _Span(tag.start(), tag.end(), tag.end(), tag.end())


def _repacked(content: bytes, edit: Callable[[bytes], bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        if sum(member.file_size for member in old.infolist()) > 4 * LARGEST:
            raise CapePinchError(
                f"it unpacks past the limit of {4 * LARGEST >> 20} MB. Delete some of its attached files."
            )
        new.comment = old.comment
        for member in old.infolist():
            data = _unpacked(old, member)
            is_flowsheet = member.filename.lower().endswith((".xml", ".dwxml"))
            new.writestr(
                copy(member), edit(data) if is_flowsheet and "__MACOSX/" not in member.filename else data
            )
    return packed.getvalue()


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    try:
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError
        with archive.open(member) as file:
            return file.read(member.file_size)
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError):
        raise CapePinchError(f"{DAMAGED}: {member.filename!r} can't be unpacked. {COPY_AGAIN}") from None
