"""The command line, as a user runs it."""

import csv
import io
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from random_plants import random_streams

import capepinch as cp
from capepinch.api.examples import catalogue
from capepinch.cli import main
from capepinch.report.sheets import save_rows
from capepinch.report.stream_table import stream_rows


@pytest.fixture(autouse=True)
def lecture(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return cp.example("lecture")[0]


@pytest.fixture
def run(capsys):
    def run(line):
        try:
            status = main(shlex.split(line))
        except SystemExit as usage:
            status = usage.code
        return status, *capsys.readouterr()

    return run


def in_a_process(*words, stdin=b"", **environment):
    command = [sys.executable, "-m", "capepinch", *words]
    return subprocess.run(
        command, input=stdin, capture_output=True, env=os.environ | environment, check=False
    )


def test_the_answer_comes_first(run):
    status, out, err = run("analyze lecture.csv")
    assert (status, err) == (0, "")
    assert out.index("20.00 kW") < out.index("Pinch at 85.0 °C") < out.index("Steam")


def test_json_alone_goes_to_standard_output(run):
    _, out, _ = run("analyze lecture.csv --dt-min 0 --steam p=0.3,feed=68F --json -")
    result = json.loads(out)
    assert (result["format"], result["dt_min_K"], result["current"]) == (1, 0, None)
    assert result["steam"][0]["t_feed_C"] == pytest.approx(20)


def test_flags_override_the_study(run):
    Path("s.toml").write_text("dt_min_K = 30\nexclude = ['A']\n[[steam]]\npressure_bar = 2")
    result = json.loads(run("analyze lecture.csv --study s.toml --dt-min 5 --steam p=150psig --json -")[1])
    assert (result["dt_min_K"], result["streams"][0]["included"]) == (5, False)
    assert [level["pressure_bar"] for level in result["steam"]] == pytest.approx([11.3554], abs=1e-4)


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("analyze absent.csv", 1, "absent.csv: no such file"),
        ("analyze .", 1, "folder"),
        ("analyze lecture.csv --dt-min -3", 1, "at least 0"),
        ("analyze lecture.csv --dt-min nan", 1, "finite"),
        ("analyze lecture.csv --steam p=300", 1, "critical"),
        ("analyze lecture.csv --steam p=1,feed=150", 1, "boiling point"),
        ("analyze lecture.csv --exclude Z", 1, "lecture.csv: exclude: no stream"),
        ("analyze lecture.csv --study absent.toml", 1, "absent.toml: no such file"),
        ("analyze lecture.csv --json nowhere/a.json", 1, "can't be written"),
        ("streams lecture.csv -o ./lecture.csv", 1, "would be overwritten"),
        ("example lectur", 1, "Did you mean 'lecture'"),
        ("analyze lecture.csv --steam p=10,fed=3", 2, "Did you mean 'feed'"),
        ("analyze lecture.csv --steam p=10furlongs", 2, "unknown unit"),
        ("analyze lecture.csv --json lecture.csv", 2, "no name for JSON"),
        ("analyze lecture.csv --report a.pdf", 2, "must end in"),
        ("analyze lecture.csv --solve", 2, "--live"),
        ("sweep lecture.csv --dt-min 1:50:0", 2, "1:50:0.2"),
        ("sweep lecture.csv --dt-min 1:50:1e-9", 2, "100,000"),
        ("", 2, "COMMAND"),
    ],
)
def test_bad_input_gets_one_message_and_harms_nothing(run, lecture, line, status, words):
    before = lecture.read_bytes()
    got, out, err = run(line)
    assert (got, out) == (status, "")
    assert words in err
    assert lecture.read_bytes() == before


def test_a_sweep_includes_both_ends(run):
    rows = list(csv.DictReader(io.StringIO(run("sweep lecture.csv --dt-min 1:50:0.2")[1])))
    assert (len(rows), rows[45]["dt_min_K"], rows[-1]["dt_min_K"]) == (246, "10", "50")
    assert float(rows[45]["hot_utility_kW"]) == pytest.approx(20)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("seed", range(5))
def test_written_streams_give_the_same_targets(run, seed, suffix):
    streams = [
        *random_streams(seed),
        cp.Stream("=SUM(A1)", 400, 30, 500, soft=True, zone="north"),
        cp.Stream("'Kühlwasser", 20, 30, 900, included=False),
    ]
    save_rows(stream_rows(streams), Path("first.csv"), "Streams")
    assert run(f"streams first.csv -o again{suffix}")[0] == 0
    again, wanted = cp.analyze(f"again{suffix}"), cp.targets(streams)
    assert [stream.name for stream in again.streams] == [stream.name for stream in streams]
    assert again.targets.hot_utility == pytest.approx(wanted.hot_utility)
    assert again.targets.cold_utility == pytest.approx(wanted.cold_utility)
    assert "\n'=SUM(A1)" in Path("first.csv").read_text(encoding="utf-8")


def test_the_stream_frame_can_be_edited_and_analysed():
    frame = cp.streams("lecture.csv")
    frame.loc[frame["name"] == "B", "duty_kW"] += 10
    assert cp.analyze(frame).targets.hot_utility == pytest.approx(30)


@pytest.mark.parametrize("name", catalogue())
def test_every_example_runs_as_it_says(run, name):
    assert name in run("example")[1]
    status, _, err = run(f"example {name}")
    assert status == 0
    assert run(err.split("Now try: capepinch ")[1])[0] == 0


def test_an_example_never_replaces_a_users_file(run, lecture):
    lecture.write_text("mine")
    assert run("example lecture")[0] == 1
    assert lecture.read_text() == "mine"


@pytest.mark.parametrize("encoding", ["cp437", "cp1252", "ascii"])
def test_the_view_survives_a_legacy_code_page_a_pipe_and_80_columns(encoding):
    table = (
        "name,t_supply_C,t_target_C,duty_kW\n[red]冷却\x1b[2J" + "r" * 90 + ",300,40,28e6\nc,20,90,0.002\n"
    )
    done = in_a_process("analyze", "-", "-v", stdin=table.encode(), PYTHONIOENCODING=encoding, COLUMNS="80")
    out = done.stdout.decode(encoding)
    assert (done.returncode, done.stderr) == (0, b"")
    assert all(words in out for words in ("28.00 GW", "2.000 W", "dTmin", "[red]"))
    assert "\x1b" not in out
    assert max(map(len, out.splitlines())) <= 80


def test_a_reader_that_leaves_early_causes_no_traceback():
    command = [sys.executable, "-m", "capepinch", "sweep", "lecture.csv", "--dt-min", "1:50:0.1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.close()
        assert b"Traceback" not in child.stderr.read()


def test_a_difference_may_carry_its_unit(run):
    assert json.loads(run("analyze lecture.csv --dt-min 18F --json -")[1])["dt_min_K"] == pytest.approx(10)


@pytest.mark.parametrize("flags", ["--json a.json --json b.json", "--json a.json --report a.json"])
def test_no_output_is_dropped_for_another(run, flags):
    assert run(f"analyze lecture.csv {flags}")[0] == 2


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and /dev/stdin")
def test_redirections_end_in_a_message(lecture):
    before, command = lecture.read_bytes(), f"{shlex.quote(sys.executable)} -m capepinch"
    for line, words in [
        ("analyze lecture.csv >/dev/full", b"No space left"),
        ("streams - -o lecture.csv <lecture.csv", b"would be overwritten"),
    ]:
        done = subprocess.run(f"{command} {line}", shell=True, capture_output=True, check=False)
        assert (done.returncode, done.stderr.count(b"\n")) == (1, 1)
        assert words in done.stderr
    assert lecture.read_bytes() == before


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/stdin")
def test_a_pipe_may_be_named_as_a_file(lecture):
    done = in_a_process("analyze", "/dev/stdin", "--json", "-", stdin=lecture.read_bytes())
    assert json.loads(done.stdout)["targets"]["hot_utility_kW"] == 20
