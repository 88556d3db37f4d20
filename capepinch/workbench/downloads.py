"""The files that a page offers. They go to the browser: the workbench writes none of the user's files."""

from pathlib import Path

from ..analysis.findings import Findings
from ..report import saving
from ..report.inputs import study_text
from ..report.sheets import csv_text, xlsx_bytes
from ..report.stream_table import stream_rows

TITLES = {
    "study.toml": "The study",
    "report.html": "The report as a page",
    "report.xlsx": "The report as a workbook",
    "result.json": "The result as JSON",
    "streams.csv": "The stream table as CSV",
    "streams.xlsx": "The stream table as a workbook",
}


def content(found: Findings, name: str) -> bytes:
    match name:
        case "study.toml":
            return study_text(found.study).encode()
        case "streams.csv":
            return csv_text(stream_rows(found.streams)).encode("utf-8-sig")
        case "streams.xlsx":
            return xlsx_bytes(stream_rows(found.streams), "Streams")
    return saving.content(found, Path(name))


def file_name(source: str, name: str) -> str:
    """After the plant, and never its own name. The study is called as the command calls it.

    >>> file_name("plants/plant.csv", "streams.csv"), file_name("plant.csv", "study.toml")
    ('plant-streams.csv', 'study.toml')
    """
    return name if name == "study.toml" else f"{Path(source).stem}-{name}"
