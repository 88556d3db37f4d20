"""Captions, foot rows, streams in columns, and the ways in which a table arrives."""

import io
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from read_tables import FOUR, HEADINGS, about, as_text, codes, lines, message

TOP = "Name,Ts (C),Tt (C),Q (kW)\n"
TURNED = list(zip(HEADINGS, *FOUR, strict=True))


@pytest.mark.parametrize("name", ["Net", "Balance", "Net heat", "Heat balance", "Qhmin", "Min. hot utility"])
def test_a_foot_row_is_named_and_passed_over(name, read):
    plant = read(f"{TOP}H,200,100,1000\n{name},,,300")
    assert lines(plant) == [("H", 200, 100, 1000)]
    assert f"row 3 ('{name} 300')" in message(plant, "skipped-rows")


def test_a_stream_is_no_foot_row(read, refusal):
    assert lines(read(f"{TOP}Net,200,100,1000")) == [("Net", 200, 100, 1000)]
    assert "row 3 (Net gas)" in refusal(f"{TOP}H,200,100,1000\nNet gas,,,300")


@pytest.mark.parametrize("cp", ["#DIV/0!", "#¡DIV/0!", "inf", "∞"])
def test_a_latent_row_needs_no_cp(cp, read, refusal):
    top = "Name,Type,Ts (C),Tt (C),CP (kW/K),Q (kW)\n"
    assert lines(read(f"{top}R,cold,160,160,{cp},300")) == [("R", 160, 160, 300)]
    assert "under 'CP (kW/K)'" in refusal(f"{top}R,cold,160,161,{cp},300")
    assert "its duty is missing" in refusal(f"{top}R,cold,160,160,{cp},")


@pytest.mark.parametrize(
    "text",
    [
        f"{TOP}Hot streams\nH,200,100,9\nA,120,120,3\nCold streams\nB,130,130,3",
        f"{TOP}Streams to be cooled:\n\nH,200,100,9\nA,120,120,3\n\nCOLD\nB,130,130,3",
        f"Hot streams\n{TOP}H,200,100,9\nA,120,120,3\n\nCold streams (kW)\n{TOP}B,130,130,3",
        "Name,Ts,Tt,Q,Note\nHot streams,,,,checked\nH,200,100,9\nA,120,120,3\nCold streams\nB,130,130,3",
        "Hot stream,Ts,Tt,Q\nH,200,100,9\nA,120,120,3\nCold stream,Ts,Tt,Q\nB,130,130,3",
    ],
    ids=range(5),
)
def test_a_caption_tells_the_kind_of_a_latent_row(text, read):
    assert [stream.kind for stream in read(text).streams] == ["hot", "hot", "cold"]


@pytest.mark.parametrize("rows", ["B,130,130,3\nC,50,90,3", "\nB,130,130,3", "The others\nB,130,130,3"])
def test_a_caption_reaches_no_further_than_its_block(rows, refusal):
    assert "(B): it stays at 130 °C" in refusal(f"{TOP}Hot streams\nH,200,100,9\n{rows}")


def test_a_global_contribution_is_half_of_dt_min(read):
    plant = read(
        "Name,Inlet T [C],Outlet T [C],MCp [kJ/C-h],DT Cont. [C]\nH,90,50,3600,Global\nC,20,30,3600,4"
    )
    assert [(s.duty, s.dt_contribution) for s in plant.streams] == [(40, None), (10, 4)]


@pytest.mark.parametrize(
    "source",
    [
        as_text(TURNED),
        as_text(TURNED, ";"),
        {"a": [["Plant data"], [], *(("", *row) for row in TURNED)]},
        as_text([("", *TURNED[0][1:]), *TURNED[1:]]),
        as_text(
            (label, unit, *row[1:])
            for label, unit, row in zip(
                ("Stream", "Ts", "Tt", "Q"), ("Unit", "°C", "°C", "kW"), TURNED, strict=True
            )
        ),
        as_text(
            (label, *row[1:], unit)
            for label, unit, row in zip(
                ("Stream", "Ts", "Tt", "Q"), ("Unit", "°C", "°C", "kW"), TURNED, strict=True
            )
        ),
        pd.DataFrame(FOUR, columns=HEADINGS).set_index("name").T,
    ],
    ids=["commas", "semicolons", "workbook", "empty corner", "units first", "units last", "DataFrame"],
)
def test_streams_in_columns(source, read):
    plant = read(source)
    assert (lines(plant), codes(plant)) == (about(FOUR), [])


def test_a_fault_among_streams_in_columns_names_the_column(refusal):
    assert "column 3 (H2): its duty is missing" in refusal(as_text(TURNED).replace("30000", ""))
    assert "simulator" not in refusal(as_text(TURNED[:3]).replace("t_target_C", "Tt (C)"))


def test_remarks_beside_streams_in_columns(read):
    plant = read(as_text((*row, note) for row, note in zip(TURNED, ("Remarks", "ok", "ok", ""), strict=True)))
    assert (lines(plant), codes(plant)) == (FOUR, ["skipped-rows"])


def zipped(name):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(name, "<a/>")
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        zipped("f36d.xml"),
        b"<?xml version='1.0'?><DWSIM_Simulation_Data/>",
        bytes(2048) + zipped("Flowsheet.xml"),
    ],
    ids=["dwxmz", "dwxml", "fsd"],
)
def test_a_flowsheet_must_be_named_as_a_file(content, refusal, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert "standard input: this is a flowsheet" in refusal(Path("-"))
