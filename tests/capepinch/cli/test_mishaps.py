"""Commands whose reader leaves, whose disk fills, whose outputs collide, or that are killed."""

import json
import os
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

import capepinch as cp
from capepinch.cli import main

pytestmark = pytest.mark.skipif(
    sys.platform != "linux", reason="needs a POSIX shell, its limits and /dev/full"
)
COMMAND = [sys.executable, "-m", "capepinch"]
HEADINGS = "name,t_supply_C,t_target_C,duty_kW\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    Path("a.csv").write_text(HEADINGS + "h,200,100,1000\nc,20,90,700\n")
    Path("today.toml").write_text('[[table.exchanger]]\nname = "E"\nhot = "h"\ncold = "c"\nduty_kW = 100\n')


def shell(line, before=""):
    whole = f"{before} {shlex.join(COMMAND)} {line}"
    return subprocess.run(whole, shell=True, capture_output=True, text=True, check=False)


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_reader_that_has_left_costs_neither_the_files_nor_the_status(unbuffered, monkeypatch):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    reader, writer = os.pipe()
    os.close(reader)
    line = "screen a.csv --study today.toml --fail-above 1 --json - -o r.csv"
    done = subprocess.run([*COMMAND, *line.split()], stdout=writer, stderr=writer, check=False)
    os.close(writer)
    assert done.returncode == 3
    assert "a.csv,ok" in Path("r.csv").read_text()


@pytest.mark.parametrize("closing", [">&-", ">&- 2>&- <&-"])
def test_a_closed_output_is_no_fault(closing):
    done = shell(f"analyze a.csv --json r.json {closing}")
    assert done.returncode == 0, done.stderr
    assert json.loads(Path("r.json").read_text())["targets"]["cold_utility_kW"] == 300


def test_messages_do_not_stray_into_the_data_where_standard_error_is_closed():
    assert json.loads(shell("analyze a.csv --json - --report r.xlsx 2>&-").stdout)["dt_min_K"] == 10


def test_a_full_standard_output_is_named_after_the_files_are_written():
    done = shell("analyze a.csv --json - --report r.json >/dev/full")
    assert done.returncode == 1
    assert "standard output: can't be written (No space left on device). Free some space" in done.stderr
    assert Path("r.json").exists()


@pytest.mark.parametrize(
    "line",
    [
        "screen a.csv --json x.jsonl --checkpoint x.jsonl",
        "screen a.csv --json x.jsonl -o ./cache/../x.jsonl",
        "screen a.csv -o x.csv --checkpoint link",
        "screen a.csv -o x.html --json x_reports",
        "analyze a.csv --json link --report x.json",
    ],
)
def test_no_output_lands_on_another(line, capsys):
    Path("cache").mkdir()
    Path("link").symlink_to("x.csv" if "screen" in line else "x.json")
    with pytest.raises(SystemExit, match="2"):
        main(line.split())
    assert "the same file" in capsys.readouterr().err
    assert not list(Path().glob("x*"))


def test_no_output_lands_on_the_file_that_takes_what_is_printed():
    assert "the same file" in shell("screen a.csv --json - -o r.csv >r.csv").stderr


def test_a_checkpoint_is_never_a_plant_that_was_named():
    Path("empty.csv").touch()
    with pytest.raises(cp.CapePinchError, match="is an input"):
        cp.screen(["a.csv", "empty.csv"], checkpoint="empty.csv")
    assert not Path("empty.csv").read_bytes()


@pytest.mark.parametrize(
    ("line", "place"), [("analyze a.csv --json r.json", "r.json"), ("screen a.csv --checkpoint c", "c")]
)
def test_a_disk_without_room_is_named_with_its_cure(line, place):
    done = shell(line, before="ulimit -f 0;")
    assert done.returncode == 1
    assert done.stderr.startswith(f"capepinch: {place}: can't be written (File too large). Free some space")


def test_text_that_no_cell_can_hold_is_cut_with_a_word():
    Path("long.csv").write_text(HEADINGS + "🔥" * 20_000 + ",200,100,1000\n", encoding="utf-8")
    assert "20,000 characters" in shell("streams long.csv -o s.xlsx").stderr
    name = CalamineWorkbook.from_path("s.xlsx").get_sheet_by_index(0).to_python()[1][0]
    assert name.endswith("[cut from 20,000 characters]")
    assert len(name.encode("utf-16-le")) // 2 <= 32_767


@pytest.mark.parametrize("how", ["SIGTERM", "SIGKILL"])
def test_the_scratch_folder_of_a_killed_run_goes_and_that_of_a_living_one_stays(how, tmp_path, monkeypatch):
    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    use = "from capepinch.scratch import *\nwith scratch_folder() as f: print(f, flush=True); input()"
    command = [sys.executable, "-c", use]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as first:
        scratch = Path(first.stdout.readline().strip())
        subprocess.run(command, input=b"\n", capture_output=True, check=True)
        assert scratch.parent == temporary
        assert scratch.is_dir()
        first.send_signal(getattr(signal, how))
        assert first.wait() == -getattr(signal, how)
    if how == "SIGKILL":  # which nothing can catch, so the next run clears up
        subprocess.run(command, input=b"\n", capture_output=True, check=True)
    assert not list(temporary.iterdir())
