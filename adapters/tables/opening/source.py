"""Tells a table's format from its content, whatever its ending, and hands it to the right reader."""

import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from capepinch.files import read_bytes
from capepinch.model.encodings import decode, is_guess
from capepinch.model.errors import CapePinchError, listing, located
from capepinch.model.plant import STANDARD_INPUT, Notice, Plant
from capepinch.model.settings.study import Study

from ..layouts.detection import is_table, read_json, read_sheet
from ..layouts.existing_network.positions import network_of
from ..problems import Problems, quoted
from ..settings import refuse_settings
from ..sheet import LARGEST_FILE
from . import text_file

WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
WORKBOOK_PARTS = (b"[Content_Types].xml", b"content.xml", b"styles.xml", b"meta.xml", b"settings.xml")


def read_table(source: Any, study: Study) -> Plant:
    plant = _from_bytes(_content(source), study) if isinstance(source, Path) else _from_frame(source, study)
    if not study.table.exchangers:
        return plant
    if plant.exchangers is not None:
        raise CapePinchError(
            "it gives today's exchangers, and so does the study's [[table.exchanger]]. Keep one."
        )
    problems = Problems("exchanger")
    with located("in the study"):
        network = network_of(dict(enumerate(study.table.exchangers, 1)), plant, problems)
    notices = [notice for notice in plant.notices if notice.code != "exchangers-not-read"]
    return replace(plant, exchangers=network, notices=(*notices, *problems.notices))


def _content(path: Path) -> bytes:
    if path != STANDARD_INPUT:
        return read_bytes(path, LARGEST_FILE)
    if sys.stdin is None:
        content = b""
    elif hasattr(sys.stdin, "buffer"):
        content = sys.stdin.buffer.read(LARGEST_FILE + 1)
    else:
        content = sys.stdin.read(LARGEST_FILE + 1).encode()
    if len(content) > LARGEST_FILE:
        raise CapePinchError(f"larger than the limit of {LARGEST_FILE >> 20} MB. Is it the right input?")
    if not content:
        raise CapePinchError("it is empty. Pipe a table in, or name a file.")
    return content


def _from_frame(frame: Any, study: Study) -> Plant:
    from . import dataframe

    refuse_settings(study, "a DataFrame", "sheet", "encoding", "period")
    return read_sheet(dataframe.sheet_of(frame), study)


def _from_bytes(content: bytes, study: Study) -> Plant:
    if _is_flowsheet(content):
        raise CapePinchError(
            "this is a flowsheet, which can't come through a pipe or under a table's ending. "
            "Name its file, ending in .dwxmz, .dwxml or .fsd."
        )
    if content.startswith(WORKBOOK_STARTS):
        from .workbook_sheets import read_workbook

        refuse_settings(study, "a workbook", "encoding", "period")
        return read_workbook(content, study)
    refuse_settings(study, "a text file", "sheet")
    text = decode(content, study.table.encoding)
    if text.lstrip().startswith("{") or "".join(text[:100].split()).startswith(("[{", "[]", "[[")):
        plant = read_json(_parsed_json(text), study)
    else:
        refuse_settings(study, "a text table", "period")
        plant = read_sheet(text_file.sheet_of(text, lambda sheet: is_table(sheet, study)), study)
    names = [
        name for stream in plant.streams for name in (stream.name, stream.zone or "") if not name.isascii()
    ]
    if names and not study.table.encoding and is_guess(content):
        message = (
            "The file doesn't say its encoding, so it is read as Western Windows text. If "
            f"{listing(map(quoted, dict.fromkeys(names)), 2)} came out wrong, give --encoding."
        )
        return replace(plant, notices=(*plant.notices, Notice("assumed-encoding", message)))
    return plant


def _is_flowsheet(content: bytes) -> bool:
    if content.startswith(b"PK\x03\x04"):  # DWSIM zips one XML file, and at times a database beside it
        member = content[30 : 30 + int.from_bytes(content[26:28], "little")]
        return member.endswith((b".xml", b".db")) and b"/" not in member and member not in WORKBOOK_PARTS
    is_coco = content.startswith((b"FSD100", bytes(2048) + b"PK"))
    return is_coco or b"<DWSIM_Simulation_Data" in content[:1000].replace(b"\0", b"")


def _parsed_json(text: str) -> object:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        reason = str(error)
    except (ValueError, RecursionError):
        reason = "too deeply nested, or a number too long"
    raise CapePinchError(f"not valid JSON ({reason}). Correct it, or write it again.")
