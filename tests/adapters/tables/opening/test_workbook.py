import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from read_tables import FOUR, HEADINGS, about, as_text, codes, lines, message

TABLE = [HEADINGS, *FOUR]
OTHER = [HEADINGS, ("x", 90, 50, 1)]


def test_xls(read):
    assert lines(read(Path(__file__).with_name("four_streams.xls"))) == FOUR


def test_ods(tmp_path, read):
    def cell(value):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in TABLE)
    with zipfile.ZipFile(path := tmp_path / "streams.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        table = f'<table:table table:name="a">{rows}</table:table>'
        archive.writestr("content.xml", f"<office:document-content>{table}</office:document-content>")
    assert lines(read(path)) == FOUR


def test_the_content_decides_and_not_the_ending(write, read):
    assert lines(read(write(as_text(TABLE, "\t"), "text.xls"))) == FOUR
    assert lines(read(write({"a": TABLE}, "book.csv"))) == FOUR


def test_the_sheet_with_streams_is_found(read):
    plant = read({"Cover": [["Study"]], "Empty": [], "Plant": [[], [], *(("", *row) for row in TABLE)]})
    assert (lines(plant), codes(plant)) == (FOUR, [])
    assert "'Plant'" in plant.origin


def test_a_sheet_called_streams_wins_and_the_others_are_named(read):
    plant = read({"Old": OTHER, "Stream data": TABLE})
    assert lines(plant) == FOUR
    assert "'Old'" in message(plant, "other-sheets")


def test_two_likely_sheets_need_a_choice(read, refusal):
    book = {"Summer": OTHER, "Winter": TABLE}
    assert "'Summer' and 'Winter' may each hold the streams. Choose one with --sheet" in refusal(book)
    assert lines(read(book, sheet="WINTER")) == lines(read(book, sheet=2)) == FOUR
    assert "Did you mean 'Winter'?" in refusal(book, sheet="Wintr")


def test_hidden_sheets_merged_cells_and_numbers_as_names(tmp_path, read):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet, hidden = book.add_worksheet(), book.add_worksheet()
        hidden.hide()
        for index, row in enumerate([("zone", *HEADINGS), ("", 1, 90, 50, 1), ("", 2, 20, 30, 1)]):
            sheet.write_row(index, 0, row)
            hidden.write_row(index, 0, row)
        sheet.merge_range("A2:A3", "Mill")
    assert [(s.name, s.zone) for s in read(path).streams] == [("1", "Mill"), ("2", "Mill")]


def test_an_error_in_an_optional_cell_is_not_taken_for_a_blank(tmp_path, refusal):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        book.add_worksheet("Cover")
        sheet = book.add_worksheet("Data")
        sheet.write_row("B3", (*HEADINGS, "dt_contribution_K"))
        sheet.write_row("B4", FOUR[0])
        sheet.write_formula("F4", "=1/0", None, "#DIV/0!")
    assert "sheet 'Data': row 4 (H1): under 'dt_contribution_K', '#DIV/0!' is not" in refusal(path)


def test_formulas_without_saved_results(refusal):
    assert "open and save the file" in refusal({"a": [HEADINGS, ("H", 90, 50, "=2*20")]})


def test_damaged_and_oversized_workbooks(write, refusal, monkeypatch):
    content = write({"a": TABLE}).read_bytes()
    assert "damaged or cut short" in refusal(content[:2000])
    assert "damaged or cut short" in refusal(b"\xd0\xcf\x11\xe0" + bytes(600))
    monkeypatch.setattr("capepinch_adapters.tables.opening.workbook.LARGEST_UNPACKED", 1000)
    assert "unpacks to more" in refusal(content)


FRAME = pd.DataFrame(FOUR, columns=HEADINGS)


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME.convert_dtypes().assign(htc_kW_m2K=pd.NA, zone=None, soft=np.False_),
        FRAME.astype({"duty_kW": np.float32, "name": "category"}).assign(dt_contribution_K=np.nan),
        FRAME.astype(str),
        FRAME.set_index("name"),
        FRAME.set_index("name").rename_axis(None),
        FRAME.set_axis([7, 3, 3, 1]),
        FRAME.set_axis(
            pd.MultiIndex.from_arrays([["name", "Ts", "Tt", "Q"], ["", "°C", "°C", "kW"]]), axis=1
        ),
        pd.DataFrame([["Title", None, None, None], *TABLE]),
    ],
)
def test_dataframes(frame, read):
    plant = read(frame)
    assert (lines(plant), codes(plant)) == (about(FOUR), [])


def test_a_dataframe_counts_rows_from_zero(refusal):
    assert refusal(FRAME.assign(duty_kW=[np.nan, 1, 1, 1])).startswith(
        "DataFrame: row 0 (H1): its duty is missing"
    )
    assert "no stream table" in refusal(pd.DataFrame())
