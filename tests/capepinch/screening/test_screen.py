import csv
import json
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest import mock

import pytest

import capepinch as cp
from capepinch.screening import supervisor
from capepinch.screening.finding import find

COMMAND = [sys.executable, "-m", "capepinch", "screen"]


def screen(*words):
    return subprocess.run(
        [*COMMAND, *words], capture_output=True, encoding="utf-8", errors="replace", check=False
    )


def rows_of(done):
    assert "Traceback" not in done.stderr
    return {Path(row["source"]).stem: row for row in map(json.loads, done.stdout.splitlines())}


def wait_for(path):
    for _ in range(1200):
        if path.exists() and path.read_text():
            return path.read_text()
        time.sleep(0.05)
    raise TimeoutError(path)


def test_folders_patterns_and_files_give_each_file_once(plants):
    for name in ("notes.md", "~$lock.xlsx", "odd[1].csv"):
        (plants / name).write_text("x")
    found = find(["plants/**/*.csv", "plants", "plants/odd[1].csv", "absent*.csv"])
    assert [path.name for path in found.files] == ["a.csv", "b.csv", "odd[1].csv", "absent*.csv"]
    assert [path.name for path in found.passed_over] == ["notes.md"]


def test_the_frame_holds_the_figures_of_analyze_whatever_the_executor(plants):
    frame = cp.screen(plants, dt_min=20, jobs=1)
    row, wanted = (
        frame.set_index("source").loc[str(plants / "a.csv")],
        cp.analyze(plants / "a.csv", dt_min=20),
    )
    assert (row["status"], row["hot_utility_kW"]) == ("ok", wanted.targets.hot_utility)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        assert cp.screen([plants], executor, dt_min=20).equals(frame)


def test_a_worker_is_replaced_after_its_share_of_files(plants, monkeypatch):
    monkeypatch.setattr(supervisor, "TASKS_IN_A_LIFE", 2)
    for n in range(5):
        (plants / f"copy{n}.csv").write_bytes((plants / "a.csv").read_bytes())
    hired = mock.Mock(wraps=supervisor.Worker)
    monkeypatch.setattr(supervisor, "Worker", hired)
    assert list(cp.screen(plants / "copy*.csv", jobs=1)["status"]) == ["ok"] * 5
    assert hired.call_count == 3


def test_a_bad_file_costs_one_row_with_the_reason(plants):
    files = {"die": "die", "raise": "raise", "hang": f"wait\n{plants / 'never'}\n1", "fine": "ok\n5"}
    for name, text in files.items():
        (plants / f"{name}.act").write_text(text)
    (plants / "torn.dwxmz").write_bytes(b"PK\x03\x04 and no more")
    done = screen("plants", "gone.csv", "--json", "-", "--timeout", "4")
    rows = rows_of(done)
    assert done.returncode == 0
    assert {name: row["status"] for name, row in rows.items()} == {
        **dict.fromkeys(["a", "b", "fine"], "ok"),
        "die": "crashed",
        "raise": "crashed",
        "hang": "timeout",
        "torn": "refused",
        "gone": "refused",
    }
    assert "status 9" in rows["die"]["reason"]
    assert "capepinch-" not in rows["torn"]["reason"]
    assert len({tuple(row) for row in rows.values()}) == 1


def test_stale_and_absurd_plants_do_not_top_the_list(plants):
    for name, text in {
        "small": "ok\n10",
        "large": "ok\n500",
        "stale": "stale\n9e4",
        "absurd": "ok\n3e7",
    }.items():
        (plants / f"{name}.act").write_text(text)
    done = screen("plants/*.act", "--json", "-", "--fail-above", "400")
    rows = rows_of(done)
    assert list(rows) == ["large", "small", "stale", "absurd"]
    assert (rows["stale"]["saving_kW"], rows["stale"]["credible_saving_kW"]) == pytest.approx((9e4, 4.5e4))
    assert done.returncode == 3
    assert screen("plants/small.act", "--fail-above", "400").returncode == 0


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_an_interrupted_run_leaves_no_litter_goes_on_and_notices_a_changed_file(plants, how, monkeypatch):
    (temporary := plants.parent / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    gate = plants.parent / "gate"
    for name in ("b1", "b2", "b3"):
        (plants / f"{name}.act").write_text("ok\n5")
    (plants / "c.act").write_text(f"wait\n{gate}\n1")
    words = ["plants", "--jobs", "1", "--json", "-"]
    with subprocess.Popen(
        [*COMMAND, *words],
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits SIG_IGN
    ) as first:
        wait_for(gate.with_suffix(".begun"))
        time.sleep(0.3)
        os.killpg(first.pid, getattr(signal, how))
        assert b"Traceback" not in first.stderr.read()
    assert not list(temporary.iterdir())
    gate.touch()
    (plants / "b1.act").write_text("ok\n7")
    done = screen(*words)
    assert "6 ok; 3 from the checkpoint" in done.stderr
    assert rows_of(done)["b1"]["saving_kW"] == pytest.approx(7)


def test_a_checkpoint_notices_changed_options_and_spares_other_files(plants):
    words = ["plants", "--checkpoint", "done.jsonl"]
    assert "from the checkpoint" not in screen(*words).stderr
    assert "2 from the checkpoint" in screen(*words).stderr
    assert "from the checkpoint" not in screen(*words, "--dt-min", "20").stderr
    Path("mine.txt").write_text("mine")
    with pytest.raises(cp.CapePinchError, match="no checkpoint"):
        cp.screen(plants, checkpoint="mine.txt")
    assert Path("mine.txt").read_text() == "mine"


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_ranking_among_the_plants_is_not_taken_for_one_nor_one_for_it(plants, suffix):
    for _ in range(2):
        assert "2 files: 2 ok" in screen("plants", "-o", f"plants/ranking{suffix}").stderr
    assert "would be overwritten" in screen("plants", "-o", "plants/a.csv").stderr


def test_the_page_leads_to_each_report_and_tags_stay_text(plants):
    (plants / "<b>.act" if sys.platform != "win32" else plants / "b.act").write_text("ok\n500")
    assert screen("plants", "-o", "my ranking.html", "--steam", "p=100").returncode == 0
    page = Path("my ranking.html").read_text(encoding="utf-8")
    links = re.findall(r'href="my%20ranking_reports/([^"]+)"', page)
    assert sorted(links) == sorted(path.name for path in Path("my ranking_reports").glob("*.html"))
    assert (len(links), "=c&lt;script&gt;" in page, "<b>" in page) == (3, True, False)
    assert next(csv.DictReader(screen("plants").stdout.splitlines()))["best_match_cold"] == "'=c<script>"


@pytest.fixture
def start_dask(tmp_path):
    """Starts a scheduler and so many workers on loopback, and gives its address and the processes."""
    pytest.importorskip("distributed", reason="the extra [cluster] is not installed")
    (elsewhere := tmp_path / "elsewhere").mkdir()  # the workers can't find the relative paths from here
    cluster = []

    def launch(program, *words):
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", "--scheduler-file", "at.json"]
        loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        cluster.append(
            subprocess.Popen([*command, *loopback, *words], cwd=elsewhere, stderr=subprocess.DEVNULL)
        )

    def start(workers):
        launch("scheduler", "--port", "0")
        for _ in range(workers):
            launch("worker", "--nthreads", "1", "--no-nanny")
        return json.loads(wait_for(elsewhere / "at.json"))["address"], cluster

    yield start
    for process in cluster:
        process.kill()
        process.wait()


@pytest.mark.parametrize("lost", ["scheduler", "last worker"])
def test_a_lost_cluster_is_named_and_the_finished_rows_are_kept(plants, tmp_path, start_dask, lost):
    gate = tmp_path / "gate"
    (plants / "z.act").write_text(f"wait\n{gate}\n1")
    address, (scheduler, worker) = start_dask(workers=1)
    impatient = "from capepinch import cli; from capepinch.screening import cluster; cluster.PATIENCE = 1"
    words = ["plants", "--jobs", "1"]
    command = [
        sys.executable,
        "-c",
        f"{impatient}; exit(cli.main())",
        "screen",
        *words,
        "--scheduler",
        address,
    ]
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as run:
        try:
            wait_for(gate.with_suffix(".begun"))
            (scheduler if lost == "scheduler" else worker).kill()
            said = run.communicate(timeout=30)[1]
        finally:
            run.kill()
            gate.touch()
    assert (run.returncode, said.count("\n")) == (1, 1), said
    assert f"lost its {lost}" in said
    assert "3 ok; 1 from the checkpoint" in screen(*words).stderr


def test_dask_gives_the_same_rows_without_a_shared_folder_though_a_worker_is_killed(
    plants, tmp_path, start_dask
):
    gate = tmp_path / "gate"
    (plants / "c.act").write_text(f"wait\n{gate}\n1")
    address, cluster = start_dask(workers=2)
    command = [*COMMAND, "plants", "--scheduler", address, "--json", "-"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as run:
        busy = int(wait_for(gate.with_suffix(".begun")))
        next(worker for worker in cluster if worker.pid == busy).kill()
        gate.touch()
        on_dask = run.stdout.read()
    assert on_dask.count('"status": "ok"') == 3
    assert on_dask == screen("plants", "--json", "-").stdout
