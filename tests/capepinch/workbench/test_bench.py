"""Following a file, the switches as a study, and long work."""

import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest
from dwsim_files import Flowsheet
from workbenches import plant, until

import capepinch as cp
from capepinch.analysis import sources
from capepinch.model.settings.study import Study
from capepinch.workbench import bench as benches
from capepinch.workbench import work
from capepinch.workbench.bench import Bench
from capepinch.workbench.edits import EDITS, key, ticks
from capepinch.workbench.jobs import Job
from capepinch.workbench.uses import uses


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(benches, "SETTLING", 0)


def opened(path, **settings):
    bench = Bench(path, Study(curves="linear", **settings))
    bench.follow(wait=True)
    return bench


def edit(bench, action, **form):
    bench.change(lambda now: EDITS[action](now, form))
    return bench.state.answer


def switch(bench, name, use):
    return edit(bench, "stream", stream=key(name), use=use)


def test_a_flowsheet_is_read_once_for_each_save(tmp_path, monkeypatch):
    reads, read = [], sources.read
    monkeypatch.setattr(sources, "read", lambda *given: reads.append(given) or read(*given))
    bench = opened(path := plant(tmp_path / "plant.dwxmz"))
    assert edit(bench, "dt-min", dt_min="36F").findings.targets.hot_utility == pytest.approx(1150)
    switch(bench, "Feed", "leave out")
    path.write_bytes(path.read_bytes())
    bench.follow(wait=True)
    assert (len(reads), bench.state.previous) == (1, None)


def test_a_table_that_is_gone_still_answers_and_is_marked(tmp_path):
    (path := tmp_path / "t.csv").write_text(
        "name,t_supply_C,t_target_C,duty_kW\nH,200,50,300\nC,40,210,340\n"
    )
    bench = opened(path)
    path.unlink()
    bench.follow(wait=True)
    assert edit(bench, "dt-min", dt_min="20").findings.targets.hot_utility == pytest.approx(60)
    assert "no such file" in bench.state.fault.reason


def test_a_save_without_a_unit_that_the_study_names_waits_for_the_user(tmp_path):
    bench = opened(path := plant(tmp_path / "plant.dwxmz"))
    before = switch(bench, "Reboiler", "keep")
    plant(path, reboiler="R-2")
    bench.follow(wait=True)
    assert (bench.state.answer, "'Reboiler'" in bench.state.fault.reason) == (before, True)
    after = switch(bench, "Reboiler", "use")
    assert ("R-2" in uses(after.findings), bench.state.fault) == (True, None)
    switch(bench, "R-2", "leave out")
    plant(path)
    bench.follow(wait=True)
    bench.insist()
    assert (bench.state.answer.study, bench.state.fault) == (bench.opening_study, None)


def test_one_stream_is_taken_out_of_a_pattern(tmp_path):
    bench = opened(plant(tmp_path / "plant.dwxmz"), keep=["?e*"], exclude=["Prod*"])
    now = {"Effluent": "use", "Product": "leave out", "Feed": "keep", "Reboiler": "keep"}
    assert uses(bench.state.answer.findings) == now
    for name, use in [("Feed", "use"), ("Product", "keep"), ("Reboiler", "leave out"), ("Product", "use")]:
        now[name] = use
        assert uses(switch(bench, name, use).findings) == now
    assert bench.state.answer.study == Study(curves="linear", exclude=["Reboiler"])


def test_the_sides_of_an_exchanger_are_kept_together_and_twins_apart(tmp_path):
    sheet = Flowsheet()
    sheet.exchanger("E", (sheet.stream(200), sheet.stream(150)), (sheet.stream(20), sheet.stream(70)))
    sheet.cooler("C", sheet.stream(150), sheet.stream(40))
    sheet.cooler("C", sheet.stream(120), sheet.stream(60))
    bench = opened(sheet.save(tmp_path / "plant.dwxmz"))
    hot, cold, *others = uses(bench.state.answer.findings)
    assert list(uses(switch(bench, hot, "keep").findings).values()) == ["keep"] * 2 + ["use"] * 3
    assert switch(bench, cold, "use").study == bench.opening_study
    for other in others:  # two coolers of one tag, and an outlet
        left = uses(switch(bench, other, "leave out").findings)
        assert [name for name, use in left.items() if use != "use"] == [other]
        switch(bench, other, "use")


def test_a_utility_s_price_is_a_control(tmp_path):
    offered = cp.Utility("oil", "hot", 300, price=100), cp.Utility("water", "cold", 10, price=0)
    bench = opened(plant(tmp_path / "plant.dwxmz"), utilities=offered)
    found = edit(bench, "prices", **{f"price{key('oil')}": "80"}).findings
    assert found.study.utilities == (replace(offered[0], price=80), offered[1])
    assert found.bill.target.cost == pytest.approx(80 * 750)


@pytest.mark.parametrize(
    ("action", "form", "said"),
    [
        ("dt-min", {"dt_min": "12,5"}, "decimal point"),
        ("dt-min", {"dt_min": ""}, "needs a number"),
        ("dt-min", {"dt_min": "nan"}, "finite"),
        ("prices", {"hours": "9000"}, "at most 8784"),
        ("steam", {"pressure1": "300"}, "level 2: steam: water doesn't boil"),
        ("stream", {"stream": "gone", "use": "keep"}, "no longer"),
        ("forbid", {"match": "gone"}, "no longer"),
    ],
)
def test_a_refused_change_changes_nothing(tmp_path, action, form, said):
    bench = opened(plant(tmp_path / "plant.dwxmz"))
    before = bench.state
    with pytest.raises(cp.CapePinchError, match=said):
        edit(bench, action, **form)
    assert bench.state is before


def test_only_the_button_that_says_so_asks_for_the_simulator(tmp_path):
    answer = opened(plant(tmp_path / "plant.dwxmz")).state.answer
    form = {ticks(answer.findings.projects)[0]: "on", "live": "on"}
    (empty := tmp_path / "no-simulator").mkdir()
    plain, live = (work.start(what, answer, form, empty).job for what in ("apply", "apply-in-simulator"))
    until(lambda: not (plain.is_under_way or live.is_under_way))
    assert (plain.result.application.status, plain.result.flags) == ("not yet solved", " --project 1")
    assert (live.status, str(empty) in live.reason) == ("failed", True)


STUBBORN = """
import subprocess, sys, time
from capepinch.networks.progress import Progress

def work(tell, cancel):
    tell(Progress(0.5, str(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(200)"]).pid)))
    time.sleep(200)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it looks the processes up in /proc")
def test_a_job_that_ignores_its_cancel_is_ended_with_what_it_started(tmp_path, monkeypatch):
    (tmp_path / "stubborn.py").write_text(STUBBORN)
    monkeypatch.syspath_prepend(tmp_path)
    job = Job(__import__("stubborn").work, grace=0.1)
    command = Path("/proc", until(lambda: job.progress.best), "cmdline")

    def lives():
        with suppress(OSError):
            return b"sleep" in command.read_bytes()

    until(lives)
    job.cancel()
    until(lambda: job.status == "cancelled")
    until(lambda: not lives())
