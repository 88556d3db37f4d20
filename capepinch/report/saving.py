"""Writes a result in the form that the file's ending asks for."""

import os
from pathlib import Path

from ..analysis.findings import Findings
from ..files import refuse_overwrite, write_atomically
from ..model.errors import CapePinchError
from ..model.settings.arguments import as_path
from .json_form import to_text

SUFFIXES = (".html", ".htm", ".xlsx", ".json")


def save(result: Findings, path: str | os.PathLike[str]) -> None:
    target = as_path(path, "the report's name")
    refuse_overwrite(target, [result.source])
    write_atomically(target, content(result, target))


def content(result: Findings, path: Path) -> bytes:
    """What a file of this name would hold."""
    match path.suffix.lower():
        case ".html" | ".htm":
            from .html import page

            return page(result).encode()
        case ".xlsx":
            from .workbook import workbook

            return workbook(result)
        case ".json":
            return to_text(result).encode()
    raise CapePinchError(f"{path}: a report is an .html, .xlsx or .json file. Change the ending.")
