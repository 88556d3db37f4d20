"""`capepinch apply`, as a user runs it."""

import json
import shlex
from pathlib import Path

import coco_files
import dwsim_files
import dwsim_stand_in as stand_in
import pytest

from capepinch.cli import main
from capepinch_adapters.dwsim.editing.editor import Editor

QUICK = "--curves linear --steam p=100"


@pytest.fixture(autouse=True)
def plant(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sheet = dwsim_files.Flowsheet()
    sheet.cooler("C", sheet.stream(200, flow=10), sheet.stream(20, flow=10))
    sheet.heater("H", sheet.stream(-10, flow=10), sheet.stream(15, flow=10))
    return sheet.draw().save(Path("plant.dwxmz"))


@pytest.fixture
def run(capsys):
    def run(line):
        try:
            status = main(["apply", *shlex.split(line)])
        except SystemExit as usage:
            status = usage.code
        out, err = capsys.readouterr()
        return status, " ".join(out.split()), " ".join(err.split())

    return run


def test_without_a_simulator_it_says_that_the_copy_is_not_yet_solved(run):
    status, out, err = run(f"plant.dwxmz -o better.dwxmz --project 1 --json result.json {QUICK}")
    assert (status, err) == (0, "Wrote better.dwxmz Wrote result.json")
    assert "not yet solved" in out and "HX-1 C to H 500.0" in out
    result = json.loads(Path("result.json").read_text())
    assert result["status"] == "not yet solved"
    assert [(p["predicted_kW"], p["simulated_kW"]) for p in result["projects"]] == [(500, None)]


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("plant.dwxmz -o ./plant.dwxmz", 1, "plant.dwxmz"),
        ("plant.dwxmz -o better.dwxml", 1, "must end in .dwxmz"),
        ("plant.dwxmz -o better.dwxmz --project 7", 1, "there is no project 7"),
        ("plant.dwxmz -o better.dwxmz --project 0", 2, "--project"),
        ("plant.dwxmz -o better.dwxmz --simulator here", 2, "goes with --live"),
        ("plant.dwxmz -o better.dwxmz --live --simulator here", 1, "no DWSIM.Automation.dll in here"),
        ("plant.dwxmz -o better.dwxmz --json absent/result.json", 1, "absent"),
        ("plant.dwxmz", 2, "--output"),
    ],
)
def test_a_refusal_writes_nothing(run, plant, line, status, said):
    before = plant.read_bytes()
    found, out, err = run(f"{line} {QUICK}")
    assert (found, out) == (status, "") and said in err
    assert list(Path().iterdir()) == [plant] and plant.read_bytes() == before


def test_a_coco_file_gets_the_changes_to_make_by_hand(run):
    sheet = coco_files.Flowsheet()
    sheet.heater("C", sheet.stream(200, flow=10), sheet.stream(20, flow=10), -3600)
    sheet.heater("H", sheet.stream(-10, flow=10), sheet.stream(15, flow=10), 500)
    sheet.save(Path("plant.fsd"))
    status, _, err = run(f"plant.fsd -o better.fsd {QUICK}")
    assert status == 1 and not Path("better.fsd").exists()
    assert "only DWSIM files can be changed" in err and "1. Heat H (from -10 to 15 °C) with C" in err


def test_a_plant_that_does_not_solve_unchanged_is_named_as_the_cause(run, tmp_path):
    home = stand_in.install(tmp_path)
    path = stand_in.plant(tmp_path, fault="unsolvable")
    status, _, err = run(f"{path.name} -o better.dwxml --live --simulator '{home}'")
    assert status == 1 and not Path("better.dwxml").exists()
    assert "the plant itself is the cause" in err and "the recycle diverged" in err


def test_a_copy_that_fails_is_written_and_the_status_is_1(run, monkeypatch):
    """No simulator is asked: the editor works from the saved file, and is told that its solve failed."""
    opened = Editor.__init__
    monkeypatch.setattr(Editor, "__init__", lambda self, path, study, live: opened(self, path, study, None))
    monkeypatch.setattr(Editor, "solve", lambda self: "HX-1: it diverged")
    status, out, _ = run(f"plant.dwxmz -o better.dwxmz --live {QUICK}")
    assert status == 1 and Path("better.dwxmz").exists()
    assert "solves the untouched plant, but not the copy: HX-1: it diverged." in out
