"""The XML of a flowsheet file, zipped or plain, read within limits and without running anything."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, fromstring

from capepinch.files import read_bytes
from capepinch.model.encodings import decode, is_guess
from capepinch.model.errors import CapePinchError, listing

LARGEST = 128 << 20
"""Bytes of a file, and of its XML once unpacked: eight times the largest public flowsheet."""
MOST_TAGS = 6_000_000
"""Bounds the memory of the tree, and its nesting, which nothing here follows by recursion."""

ZIP_ENTRY = b"PK\x03\x04"
XML = ".xml", ".dwxml"
PREAMBLE = 4096
"""How far into a file its zip may start. COFE writes 2048 zero bytes first."""
DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["'](?!utf)([\w.-]+)""", re.IGNORECASE)
DOCTYPE = re.compile(r"(?>\s+|<\?.*?\?>|<!--.*?-->)*+<!DOCTYPE", re.DOTALL | re.IGNORECASE)
DAMAGED = "the file is damaged or cut short"
COPY_AGAIN = "Copy it again, or save it again from the simulator."


def flowsheet_xml(path: Path, root_tag: str) -> Element:
    """The root element of a saved flowsheet. The content decides if it is a zip, not the ending."""
    return parse(read_bytes(path, LARGEST), root_tag)


def parse(content: bytes, root_tag: str) -> Element:
    """The root element, which must be `root_tag`, of plain or zipped XML."""
    text = _text(_unzipped(content) if ZIP_ENTRY in content[:PREAMBLE] else content)
    if DOCTYPE.match(text):
        raise CapePinchError(
            "the XML has a DTD, which no simulator writes and which is not safe to read. "
            "Save the flowsheet again from the simulator."
        )
    if text.count("<") > MOST_TAGS:
        raise CapePinchError(f"the XML has more than the limit of {MOST_TAGS:,} tags. Is it the right file?")
    try:
        root = fromstring(text)
    except ParseError as error:
        raise CapePinchError(f"{DAMAGED} ({error}). {COPY_AGAIN}") from None
    if root.tag != root_tag:
        raise CapePinchError(
            f"not a flowsheet of this simulator: its XML starts with <{root.tag[:60]}>, not <{root_tag}>. "
            "Check the file and its ending."
        )
    return root


def opens_with(path: Path, root_tag: str) -> bool:
    """Whether a file of unknown ending is XML with this root, plain or zipped."""
    try:
        if not path.is_file():  # a pipe can be read only once
            return False
        with path.open("rb") as file:
            start = file.read(PREAMBLE)
        if ZIP_ENTRY in start:
            start = _unzipped(read_bytes(path, LARGEST), most=PREAMBLE)
    except (OSError, CapePinchError):
        return False
    return f"<{root_tag}".encode() in start.replace(b"\0", b"")


def database(content: bytes) -> bytes:
    """The database that DWSIM zips beside the XML, with the files that a flowsheet embeds. Empty if none."""
    if ZIP_ENTRY not in content[:PREAMBLE]:
        return b""
    with _opened(content) as archive:
        members = _members(archive, ".db")
        return _read(archive, members[0]) if members else b""


def _text(content: bytes) -> str:
    # An editor that saves in another encoding leaves the declaration as it was, so the bytes come first.
    declared = DECLARED_ENCODING.match(content)
    try:
        text = decode(content, declared[1].decode() if declared and is_guess(content) else None).lstrip()
    except CapePinchError:
        text = ""
    if not text.startswith("<"):
        raise CapePinchError(f"neither XML nor a zip, so not a saved flowsheet. {COPY_AGAIN}")
    return text


@contextmanager
def _opened(content: bytes) -> Iterator[zipfile.ZipFile]:
    """The flowsheet's own zip, which may have been zipped once more to be sent."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        if len(inner := _members(archive, ".dwxmz", ".fsd")) == 1 and not _members(archive, *XML):
            archive = zipfile.ZipFile(io.BytesIO(_read(archive, inner[0])))
        yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OSError, RuntimeError):
        raise CapePinchError(f"{DAMAGED}: its zip can't be unpacked. {COPY_AGAIN}") from None


def _unzipped(content: bytes, most: int = LARGEST) -> bytes:
    with _opened(content) as archive:
        if len(members := _members(archive, *XML)) == 1:
            return _read(archive, members[0], most)
    found = listing(repr(member.filename) for member in members) or "none"
    raise CapePinchError(
        f"a flowsheet's zip holds one XML file, but this holds {found}. Save it again from the simulator."
    )


def _members(archive: zipfile.ZipFile, *suffixes: str) -> list[zipfile.ZipInfo]:
    return [
        member
        for member in archive.infolist()
        if member.filename.lower().endswith(suffixes) and "__MACOSX/" not in member.filename
    ]


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo, most: int = LARGEST) -> bytes:
    if member.flag_bits & 1:
        raise CapePinchError("the file is protected by a password. Save a copy without the password.")
    if member.file_size > LARGEST:
        raise CapePinchError(
            f"it unpacks to {member.file_size >> 20:,} MB, past the limit of {LARGEST >> 20} MB. "
            "Delete its stored solutions, or split the flowsheet."
        )
    # Only for these two does zipfile unpack no more than it is asked for, whatever size the zip claims.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise CapePinchError("its zip is packed in a way that no simulator uses. Save it again from there.")
    with archive.open(member) as file:
        return file.read(min(member.file_size, most))
