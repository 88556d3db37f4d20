"""Hidden lines, and formulas that were never calculated."""

import zipfile

import pytest
import xlsxwriter
from read_tables import FOUR, HEADINGS, codes, lines, message

EXPORT = [("Name", "a", "b"), ("Temperature (C)", 20, 60), ("Heat Flow (kW)", 0, 50)]
PAIR = [{"name": "E", "inlet": "a", "outlet": "b"}]


def edited(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(old, new))
    return path


@pytest.fixture
def book(tmp_path):
    def book(rows, change):
        with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as workbook:
            sheet = workbook.add_worksheet("a")
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
            change(sheet)
        return path

    return book


@pytest.mark.parametrize(
    ("sheets", "cells"),
    [
        ({"a": [HEADINGS, ("H", 200, "=B2-100", 9), FOUR[2]]}, "C2"),
        ({"a": [HEADINGS, FOUR[0], ("=X1", "=X2", "=X3", "=X4")]}, "A3, B3, C3 and D3"),
        ({"a": list(zip(HEADINGS, FOUR[0], ("H", 200, "=C2-100", 9), strict=True))}, "C3"),
        ({"a": [*EXPORT[:2], ("Heat Flow (kW)", "=5*2", 50)]}, "B3"),
        (
            {
                "Streams": [HEADINGS, *FOUR],
                "Exchangers": [("hot", "cold", "duty", "cold in"), ("H1", "C1", 9, "=9")],
            },
            "D2",
        ),
    ],
    ids=["cell", "row", "columns", "export", "exchanger"],
)
@pytest.mark.parametrize("saved", [b"<v>0</v>", b"<v></v>", b"<v/>", b""])
def test_a_formula_without_a_result_is_refused(sheets, cells, saved, write, refusal):
    assert f"no result for the formula in {cells}." in refusal(
        edited(write(sheets), b"</f><v>0</v>", b"</f>" + saved)
    )


def test_formulas_that_are_not_used_do_no_harm(read):
    rows = [(*HEADINGS, "note"), *((*row, "=1+1") for row in FOUR), ("Total", "", "", "=SUM(D2:D5)")]
    plant = read({"a": rows})
    assert (lines(plant), codes(plant)) == (FOUR, [])


def test_a_calculated_zero_counts_and_is_doubted_only_with_reason(book, read):
    rows, request = [HEADINGS, ("H", 100, "=B2-100", 9)], b' fullCalcOnLoad="1"'
    alone = read(edited(book(rows, lambda sheet: None), request, b""))
    assert "formula in C2 counts as 0" in message(alone, "uncalculated")
    path = book(rows, lambda sheet: sheet.write_formula("D2", "=3*3", None, 9))
    assert codes(read(path)) == ["uncalculated"]
    plant = read(edited(path, request, b""))
    assert (lines(plant), codes(plant)) == ([("H", 100, 0, 9)], [])


def test_hidden_streams_are_read_and_named(book, read):
    plant = read(book([HEADINGS, *FOUR], lambda sheet: sheet.set_row(2, options={"hidden": True})))
    assert lines(plant) == FOUR
    assert "others: row 3 ('H2')." in message(plant, "hidden-rows")

    def hide(sheet):
        sheet.set_column("C:C", options={"hidden": True})

    assert "column 3 ('H2')" in message(read(book(zip(HEADINGS, *FOUR, strict=True), hide)), "hidden-rows")
    assert "column C ('b')" in message(read(book(EXPORT, hide), pairs=PAIR), "hidden-rows")


def test_hidden_rows_in_ods(tmp_path, read):
    def row(values, traits=""):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return f"<table:table-row{traits}>{''.join(map(cell.format, values))}</table:table-row>"

    rows = row(HEADINGS) + row([""], ' table:number-rows-repeated="2"') + row(FOUR[0])
    rows += row(FOUR[1], ' table:visibility="filter"')
    with zipfile.ZipFile(path := tmp_path / "streams.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        table = f'<table:table table:name="a">{rows}</table:table>'
        archive.writestr("content.xml", f"<office:document-content>{table}</office:document-content>")
    assert "others: row 5 ('H2')." in message(read(path), "hidden-rows")
