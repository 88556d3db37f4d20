import os
import sys
import zipfile
from importlib.resources import files
from pathlib import Path
from xml.etree import ElementTree

import dwsim_stand_in as stand_in
import pytest

import capepinch as cp
from capepinch.cli import main
from capepinch_adapters.archive import flowsheet_xml
from capepinch_adapters.curves.line import line
from capepinch_adapters.dwsim.document import ROOT_TAG
from capepinch_adapters.dwsim.report_unit import attaching
from capepinch_adapters.dwsim.report_unit.inputs import Inputs, stored_inputs
from capepinch_adapters.dwsim.report_unit.parts import parts_in, script_text, start_script_text

TOLUENE = Path(str(files("capepinch_flowsheets") / "toluene.dwxmz"))


@pytest.fixture
def plant(tmp_path):
    return stand_in.plant(tmp_path)


def capepinch(*words):
    return main([str(word) for word in words])


def content(path):
    if not zipfile.is_zipfile(path):
        return path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        return [(member.filename, member.date_time, archive.read(member)) for member in archive.infolist()]


def parts(path):
    return parts_in(flowsheet_xml(path, ROOT_TAG))


def outputs(path):
    return {item.get("Key"): float(item.get("Value")) for item in parts(path).unit.find("OutputVariables")}


def edit(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new))


def assert_round_trip(path, folder):
    once, twice = folder / f"once{path.suffix}", folder / f"twice{path.suffix}"
    attaching.attach(path, once)
    attaching.attach(once, twice)
    assert content(twice) == content(once) != content(path)
    analyses = [cp.analyze(each, curves="linear").to_dict() | {"source": ""} for each in (path, once)]
    assert analyses[0] == analyses[1]
    attaching.detach(twice, twice)
    assert content(twice) == content(path)


def test_the_copy_holds_the_current_answer_and_the_original_stays(plant, tmp_path, capsys):
    before, copy = plant.read_bytes(), tmp_path / "copy.dwxml"
    assert capepinch("attach", plant, "-o", copy, "--dt-min", 20, "--steam", "p=10,feed=80,final=250") == 0
    result = cp.analyze(plant, dt_min=20, steam=cp.Steam(10, 80, 250))
    assert outputs(copy)["steam_flow_kg_s"] == result.steam[0].flow > 0
    assert outputs(copy)["cold_utility_kW"] == pytest.approx(5180)
    assert parts(copy).block.findtext("Text") == capsys.readouterr().out.strip()
    assert plant.read_bytes() == before


def test_the_report_lies_beside_the_drawing_and_stays_where_it_is_moved(plant):
    attaching.attach(plant, plant)
    assert min(float(part.findtext("X")) for part in (parts(plant).symbol, parts(plant).block)) > 520
    edit(plant, b"<X>640</X>", b"<X>-75.5</X>")
    attaching.attach(plant, plant)
    assert parts(plant).block.findtext("X") == "-75.5"


def test_attaching_again_changes_only_what_is_given(plant):
    capepinch("attach", plant, "-o", plant, "--steam", "p=10,feed=80", "--exclude", "Boiler")
    capepinch("attach", plant, "-o", plant, "--dt-min", 5)
    expected = Inputs(dt_min=5, pressure=10, t_feed=80, exclude=("Boiler",), python=sys.executable)
    assert stored_inputs(parts(plant).unit, strict=True) == expected
    capepinch("attach", plant, "-o", plant, "--exclude", "", "--portable")
    assert stored_inputs(parts(plant).unit, strict=True) == Inputs(dt_min=5, pressure=10, t_feed=80)


@pytest.mark.parametrize(
    "scripts",
    [
        "<ScriptItems />",
        "<ScriptItems/>",
        "<ScriptItems></ScriptItems>",
        "",
        "<!-- <ScriptItems> --><ScriptItems a='>'>\r\n<ScriptItem><ScriptText><![CDATA[</ScriptItems> ü]]>"
        "</ScriptText></ScriptItem>\r\n</ScriptItems >",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_detaching_gives_back_every_byte(plant, tmp_path, scripts, encoding):
    plant.write_bytes(plant.read_text("utf-8-sig").replace("<ScriptItems />", scripts).encode(encoding))
    assert_round_trip(plant, tmp_path)


def test_attached_files_of_a_zip_stay(plant, tmp_path):
    zipped = tmp_path / "plant.dwxmz"
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("files.db", bytes(range(256)))
        archive.write(plant, "1f3a.xml")
    assert_round_trip(zipped, tmp_path)


def test_the_parts_are_found_after_dwsim_has_saved_them_its_way(plant):
    attaching.attach(plant, plant)
    edit(plant, b"<ID>capepinch-report</ID>", b"<ID>5c1e</ID>")
    tree = ElementTree.parse(plant)
    ElementTree.indent(tree)
    tree.write(plant)
    attaching.attach(plant, plant)
    assert len(parts(plant).elements) == 5
    attaching.detach(plant, plant)
    assert b"capepinch" not in plant.read_bytes()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["detach"], "no report unit"),
        (["attach", "--exclude", "Boyler"], "Boiler"),
        (["attach", "--dt-min", "-1"], "at least 0"),
        (["attach", "--steam", "p=300"], "critical"),
    ],
)
def test_a_refusal_writes_nothing(plant, capsys, words, message):
    before = plant.read_bytes()
    assert capepinch(*words, plant, "-o", plant) == 1
    assert message in capsys.readouterr().err
    assert plant.read_bytes() == before


@pytest.mark.parametrize("words", [["--steam", "p=4", "--steam", "p=10"], ["--steam", "p=4,cocurrent"]])
def test_steam_that_the_unit_cannot_hold_is_wrong_usage(plant, words):
    with pytest.raises(SystemExit, match="2"):
        capepinch("attach", plant, "-o", plant, *words)


def test_the_copy_must_be_of_the_same_kind(plant, tmp_path):
    with pytest.raises(cp.CapePinchError, match=r"must end in \.dwxml"):
        attaching.attach(plant, tmp_path / "copy.dwxmz")


@pytest.mark.parametrize("command", [attaching.attach, attaching.detach])
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'Key="layout" Value="1"', b'Key="layout" Value="2"', "Upgrade capepinch"),
        (b'IsAttached="false"', b'IsAttached="true"', "Disconnect it"),
    ],
)
def test_a_unit_that_would_be_damaged_is_left_alone(plant, command, old, new, message):
    attaching.attach(plant, plant)
    edit(plant, old, new)
    with pytest.raises(cp.CapePinchError, match=message):
        command(plant, plant)


def test_the_toluene_plant_ships_with_the_current_answer_and_script_and_no_path():
    inputs = stored_inputs(parts(TOLUENE).unit, strict=True)
    result = cp.analyze(TOLUENE, steam=inputs.study().steam)
    assert outputs(TOLUENE)["steam_flow_kg_s"] == pytest.approx(result.steam[0].flow, rel=0.01)
    assert [each.findtext("ScriptText") for each in parts(TOLUENE).scripts] == [
        script_text(),
        start_script_text(),
    ]
    ((_, _, xml),) = content(TOLUENE)
    assert not inputs.python
    assert not [mark for mark in (b"/tmp/", b"/home/", b"/root/", b":\\") if mark in xml]


def test_the_corpus_makes_the_round_trip(corpus, tmp_path, monkeypatch):
    """Every 70th file, or with WHOLE_CORPUS set all of them."""
    monkeypatch.setattr(attaching, "estimator", lambda root: line)
    paths = sorted((corpus / "dwsim").iterdir())[:: 1 if os.environ.get("WHOLE_CORPUS") else 70]
    done = 0
    for path in paths:
        try:
            cp.analyze(path, curves="linear")
        except cp.CapePinchError:
            continue
        assert_round_trip(path, tmp_path)
        done += 1
    print(f"{done} of {len(paths)} files have duties")
    assert done >= len(paths) / 2
