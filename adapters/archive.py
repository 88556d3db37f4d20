"""The XML of a flowsheet file, zipped or plain, read within limits and without running anything."""

import io
import re
import zipfile
import zlib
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
    """Whether a file of unknown ending is plain XML with this root."""
    try:
        if not path.is_file():  # a pipe can be read only once
            return False
        with path.open("rb") as file:
            return f"<{root_tag}".encode() in file.read(PREAMBLE).replace(b"\0", b"")
    except OSError:
        return False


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


def _unzipped(content: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            member = _flowsheet_member(archive)
            with archive.open(member) as file:
                return file.read(member.file_size)
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OSError, RuntimeError):
        raise CapePinchError(f"{DAMAGED}: its zip can't be unpacked. {COPY_AGAIN}") from None


def _flowsheet_member(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    members = [
        member
        for member in archive.infolist()
        if member.filename.lower().endswith((".xml", ".dwxml")) and "__MACOSX/" not in member.filename
    ]
    if len(members) != 1:
        found = listing(repr(member.filename) for member in members) or "none"
        raise CapePinchError(
            f"a flowsheet's zip holds one XML file, but this holds {found}. Save it again from the simulator."
        )
    member = members[0]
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
    return member
