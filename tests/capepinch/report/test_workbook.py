import csv
import io
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from python_calamine import CalamineWorkbook
from random_plants import random_streams
from reported_plants import FOUR, HOSTILE, existing, hostile

import capepinch as cp
from capepinch.report import worksheet
from capepinch.report.sheets import csv_text, save_rows
from capepinch.report.stream_table import stream_rows

AWKWARD = (
    *HOSTILE,
    "<r><t>rich</t></r>",
    "{=A1}",
    "http://plant.example/E-1",
    "+1",
    "@x",
    "'a",
    "007",
    "_x000D_",
)


def sheets(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def elements(path, folder):
    """The names of all XML elements in some parts of a workbook; parsing shows that they are well formed."""
    with zipfile.ZipFile(path) as book:
        parts = [
            book.read(name) for name in book.namelist() if name.startswith(folder) and name.endswith(".xml")
        ]
    return [each for part in parts for each in ElementTree.fromstring(part).iter()]


def named(found, name):
    return [each for each in found if each.tag.endswith("}" + name)]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plant.xlsx"


def test_the_figures_are_numbers(path):
    cp.analyze(existing(), steam=[], costs={"heating_price": 200, "cooling_price": 20}).save(path)
    book = sheets(path)
    summary = {row[0]: row[1:4] for row in book["Summary"]}
    assert summary["Heating, kW"] == pytest.approx([44000, 7500, 36500])
    assert summary["Utilities, USD a year"] == pytest.approx([9_730_000, 1_700_000, 8_030_000])
    assert list(book)[:2] == ["Summary", "Projects"] and "exchanger" in book["Projects"][2]
    assert ["E-1", "across", 15000] in [row[:3] for row in book["Diagnosis"]]
    assert pytest.approx([20, 11500, 14000]) in [row[:3] for row in book["Sweep"][2:]]


def test_the_charts_are_native_and_drawn_from_cells(path):
    cp.analyze(existing()).save(path)
    found = elements(path, "xl/charts")
    assert len(named(found, "scatterChart")) == 5
    assert all(each.text.startswith("'Chart data'!") for each in named(found, "f"))
    first_values = named(named(found, "yVal")[0].iter(), "v")
    assert [float(each.text) for each in first_values] == [250, 200, 80, 40]


def test_a_design_lists_its_units(path):
    (result := cp.design(FOUR)).save(path)
    assert {unit.name for unit in result.network.exchangers} <= {row[0] for row in sheets(path)["Network"]}


@pytest.mark.parametrize("seed", range(4))
def test_the_stream_sheet_gives_the_same_targets_again(seed, path):
    (first := cp.analyze(random_streams(seed), dt_min=15, exclude=["S3"])).save(path)
    again = cp.analyze(path, dt_min=15)
    assert [s.name for s in again.streams] == [s.name for s in first.streams]
    for name in ("hot_utility", "cold_utility", "pinches"):
        assert getattr(again.targets, name) == pytest.approx(getattr(first.targets, name))
    assert {notice.code for notice in again.warnings} <= {"not-included"}


def test_no_text_of_the_users_becomes_a_formula_or_a_link(path):
    hostile().save(path)
    found = elements(path, "xl/worksheets")
    assert not named(found, "f") + named(found, "hyperlink")
    assert all(each.text.startswith("'Chart data'!") for each in named(elements(path, "xl/charts"), "f"))
    assert tuple(stream.name for stream in cp.analyze(path).streams) == HOSTILE


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_our_tables_read_back_with_their_names_whole(suffix, path):
    streams = [replace(FOUR[n % 4], name=name) for n, name in enumerate(AWKWARD)]
    save_rows(stream_rows(streams), path := path.with_suffix(suffix), "Streams")
    assert tuple(stream.name for stream in cp.analyze(path).streams) == AWKWARD


def test_csv_disarms_formulas_but_not_negative_numbers():
    text = csv_text([{"=name": start + "1+1", "t": -5.0} for start in "=+-@\t\r"])
    head, *rows = csv.reader(io.StringIO(text, newline=""))
    assert head == ["'=name", "t"]
    assert {(name[0], t) for name, t in rows} == {("'", "-5")}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_file_name_that_is_no_unicode_is_still_written(suffix, path):
    save_rows([{"source": "caf\udce9.csv"}], path := path.with_suffix(suffix), "Ranking")
    assert r"caf\udce9.csv" in (path.read_text() if suffix == ".csv" else sheets(path)["Ranking"][1])


def test_rows_that_a_sheet_would_drop_are_refused(path, monkeypatch):
    monkeypatch.setattr(worksheet, "MOST_ROWS", 4)
    with pytest.raises(cp.CapePinchError, match="too many for a worksheet"):
        save_rows(stream_rows(FOUR), path, "Streams")
    assert not path.exists()
