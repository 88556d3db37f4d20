import textwrap

import pytest
import xlsxwriter

from capepinch import CapePinchError
from capepinch.analysis import sources
from capepinch.analysis.study_file import load


@pytest.fixture
def write(tmp_path):
    """A file from text, from bytes, or from rows by the name of their sheet."""

    def write(content, name=None):
        path = tmp_path / (name or ("streams.xlsx" if isinstance(content, dict) else "streams.csv"))
        if isinstance(content, dict):
            with xlsxwriter.Workbook(path) as book:
                for title, rows in content.items():
                    sheet = book.add_worksheet(title)
                    for index, row in enumerate(rows):
                        sheet.write_row(index, 0, row)
        else:
            path.write_bytes(
                content if isinstance(content, bytes) else textwrap.dedent(content).lstrip("\n").encode()
            )
        return path

    return write


@pytest.fixture
def read(write):
    """The plant in some content, or in any other source. `study` is TOML; keywords are those of [table]."""

    def read(content, study=None, **table):
        source = write(content) if isinstance(content, str | bytes | dict) else content
        return sources.read(source, load(study and write(study, "study.toml"), table=table))

    return read


@pytest.fixture
def refusal(read):
    def refusal(content, study=None, **table):
        with pytest.raises(CapePinchError) as caught:
            read(content, study, **table)
        return str(caught.value)

    return refusal
