import shlex
from dataclasses import replace
from pathlib import Path

import pytest
from reported_plants import FOUR, hostile

import capepinch as cp
import capepinch_flowsheets
from capepinch.analysis import study_file
from capepinch.cli import main
from capepinch.report.inputs import command, study_text

SHIPPED = Path(capepinch_flowsheets.__file__).parent
STUDIES = sorted(path.name for path in SHIPPED.glob("*.toml") if path.stem != "catalogue")


def read_back(study, folder):
    (folder / "study.toml").write_text(study_text(study), encoding="utf-8")
    return study_file.load(folder / "study.toml")


@pytest.mark.parametrize("name", STUDIES)
def test_a_study_reads_back_as_it_was(name, tmp_path):
    study = study_file.load(SHIPPED / name)
    assert read_back(study, tmp_path) == study


def test_any_text_survives_in_a_study(tmp_path):
    study = replace(hostile().study, exclude=('a"b\\c', "x\ny\x1b\x7f", "熱😀"))
    assert read_back(study, tmp_path) == study


def test_the_command_gives_the_same_figures(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("my plant (2).csv").write_bytes((SHIPPED / "four_streams.csv").read_bytes())
    result = cp.design("my plant (2).csv", dt_min=12.5, steam=[cp.Steam(pressure=2)], drop=1)
    read_back(result.study, tmp_path)
    assert main(shlex.split(command(result))[1:]) == 0
    assert capsys.readouterr().out.split() == str(result).split()


@pytest.mark.parametrize("name", ['a"; echo x; ".csv', "$(x).csv", "`x`.csv", "%PATH%.csv", "--json.csv"])
def test_a_name_that_a_shell_would_act_on_is_kept_out_of_the_command(name):
    assert command(replace(cp.analyze(FOUR), source=name)) == "capepinch analyze SOURCE --study study.toml"
