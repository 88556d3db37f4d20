"""The live adapter and the report unit on a real DWSIM. They run where DWSIM_HOME names its folder."""

import math
import os
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import dwsim_driver as dwsim
import dwsim_host
import pytest

import capepinch as cp
from capepinch_adapters.dwsim.live import install
from capepinch_adapters.dwsim.report_unit.attaching import attach, detach

pytestmark = [
    pytest.mark.skipif(not os.environ.get("DWSIM_HOME"), reason="needs a real DWSIM, named by DWSIM_HOME"),
    pytest.mark.xdist_group("dwsim"),
]
FLOWSHEETS = Path(str(files("capepinch_flowsheets")))
TOLUENE = FLOWSHEETS / "toluene.dwxmz"
PAPERS_STEAM = cp.Steam(t_sat=100, t_feed=30, t_final=120)
WITH_CAPEPINCH = {"CAPEPINCH_PYTHON": sys.executable}


@pytest.fixture(scope="module")
def run():
    with dwsim.driver(install.find()) as run:
        yield run


def duties(result):
    return {stream["name"]: stream["duty_kW"] for stream in result["streams"] if stream["role"] != "outlet"}


def test_flashed_curves_give_the_targets_of_the_saved_file_and_leave_no_litter(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    live, saved = (cp.analyze(TOLUENE, steam=PAPERS_STEAM, live=live) for live in (True, False))
    assert {stream.curve_source for stream in live.streams} == {"simulator"}
    assert duties(live.to_dict()) == duties(saved.to_dict())
    assert live.targets.hot_utility == pytest.approx(saved.targets.hot_utility, rel=0.01)
    assert live.steam[0].flow == pytest.approx(saved.steam[0].flow, rel=0.01)
    assert live.plant.flowsheet.vapours == saved.plant.flowsheet.vapours != {}
    assert not list(tmp_path.iterdir())


def test_an_open_flowsheet_has_the_duties_of_its_file_and_is_left_as_it_was(run):
    run(dwsim.load, TOLUENE)
    before = run(dwsim.state)
    result = run(dwsim.analyze)
    assert run(dwsim.state) == before
    assert {stream["curve_source"] for stream in result["streams"]} == {"simulator"}
    assert duties(result) == pytest.approx(duties(cp.analyze(TOLUENE, curves="linear").to_dict()))


@pytest.mark.parametrize("read", [dwsim_host.as_monitor, dwsim_host.as_units])
def test_the_cape_open_reader_finds_every_duty_in_dwsims_own_streams(run, read):
    run(dwsim.load, TOLUENE)
    result, saved = run(read, TOLUENE), cp.analyze(TOLUENE).to_dict()
    assert duties(result) == pytest.approx(duties(saved), rel=1e-3)
    assert result["targets"]["hot_utility_kW"] == pytest.approx(saved["targets"]["hot_utility_kW"], rel=0.02)
    # The third column has one pressure throughout, so its product alone tells what enters its reboiler.
    ours, stage = (
        s["curve"][0][0] for r in (result, saved) for s in r["streams"] if s["name"] == "T3 reboiler"
    )
    assert ours == pytest.approx(stage, abs=0.3)


def test_an_analysis_between_solves_changes_no_later_result(run, tmp_path):
    detach(TOLUENE, tmp_path / "bare.dwxmz")
    results = []
    for analysed in (False, True):
        run(dwsim.load, tmp_path / "bare.dwxmz")
        run(dwsim.solve)
        if analysed:
            run(dwsim.analyze)
        run(dwsim.assign, "Furnace", "OutletTemperature", 700.0)
        run(dwsim.solve)
        results.append(duties(run(dwsim.analyze, curves="linear")))
    assert results[1] == pytest.approx(results[0], rel=1e-9)


def test_a_changed_temperature_shows_a_new_steam_target_that_survives_saving(run, tmp_path):
    run(dwsim.load, TOLUENE)
    stored = run(dwsim.shown).outputs
    assert run(dwsim.solve, **WITH_CAPEPINCH).outputs == pytest.approx(stored, rel=0.01)

    run(dwsim.assign, "Effluent cooler", "OutletTemperature", 273.15 + 70)
    shown = run(dwsim.solve, **WITH_CAPEPINCH)
    assert shown.solved and shown.outputs["up_to_date"] == 1
    assert shown.outputs["steam_flow_kg_s"] != pytest.approx(stored["steam_flow_kg_s"], rel=0.02)
    assert f"{shown.outputs['steam_flow_kg_s']:.4g}" in shown.text and "flashed by DWSIM" in shown.text

    saved = tmp_path / "saved.dwxmz"
    run(dwsim.save, saved)
    offline = cp.analyze(saved, steam=PAPERS_STEAM).steam[0].flow
    assert shown.outputs["steam_flow_kg_s"] == pytest.approx(offline, rel=0.01)
    run(dwsim.load, saved)
    assert run(dwsim.shown).outputs == pytest.approx(shown.outputs)
    detach(saved, saved)
    run(dwsim.load, saved)
    assert run(dwsim.shown) is None


def test_the_inputs_are_read_and_tags_stay_text(run):
    run(dwsim.load, TOLUENE)
    odd = "Öfen №1 100% \\n <b>"
    for tag, new in (("Furnace", odd), ("Reactor", "len"), ("Separator", "Flowsheet"), ("Vent", "Exception")):
        run(dwsim.rename, tag, new)
    run(dwsim.set_input, "exclude", odd)
    run(dwsim.set_input, "dt_min_K", 25.0)
    shown = run(dwsim.solve, **WITH_CAPEPINCH)
    expected = cp.analyze(TOLUENE, dt_min=25, steam=PAPERS_STEAM, exclude=["Furnace"])
    assert shown.outputs["steam_flow_kg_s"] == pytest.approx(expected.steam[0].flow, rel=0.01)
    assert f"Left out: {odd}" in shown.text and "°C" in shown.text


def test_a_failed_solve_marks_the_figures(run):
    run(dwsim.load, TOLUENE)
    run(dwsim.assign, "Furnace", "DeltaP", 1e8)
    shown = run(dwsim.solve, **WITH_CAPEPINCH)
    assert not shown.solved and shown.text.startswith("OUT OF DATE: the last solve failed: Furnace")
    assert shown.outputs["up_to_date"] == 0 and math.isnan(shown.outputs["steam_flow_kg_s"])
    with pytest.raises(cp.CapePinchError, match="last solve failed: Furnace"):
        run(dwsim.analyze)


def test_a_solver_that_throws_leaves_the_figures_marked(run):
    run(dwsim.load, TOLUENE)
    run(dwsim.mistype_energy_ports)
    shown = run(dwsim.solve, **WITH_CAPEPINCH)
    assert shown.text.startswith("OUT OF DATE: a solve has started") and shown.outputs["up_to_date"] == 0


def test_a_loop_without_a_recycle_runs_no_script_and_the_figures_say_what_they_belong_to(run):
    run(dwsim.load, TOLUENE)
    run(dwsim.remove_tears)
    assert "For the results at attaching; all duties: 2,81" in run(dwsim.solve, **WITH_CAPEPINCH).text


def test_without_capepinch_the_plant_solves_and_what_is_saved_can_be_attached_again(run, tmp_path):
    run(dwsim.load, TOLUENE)
    shown = run(dwsim.solve, CAPEPINCH_PYTHON=str(tmp_path / "gone"), PATH=str(tmp_path))
    assert shown.solved and shown.text.startswith("OUT OF DATE: no Python with capepinch")
    run(dwsim.save, tmp_path / "stale.dwxmz")
    run(dwsim.load, tmp_path / "stale.dwxmz")
    assert math.isnan(run(dwsim.shown).outputs["steam_flow_kg_s"])
    assert attach(tmp_path / "stale.dwxmz", tmp_path / "stale.dwxmz").outputs["up_to_date"] == 1


def test_the_script_builds_the_plant_that_is_shipped(tmp_path):
    built = tmp_path / "built.dwxmz"
    subprocess.run([sys.executable, FLOWSHEETS / "build_toluene.py", built], check=True, cwd=tmp_path)
    ours, shipped = (duties(cp.analyze(path, curves="linear").to_dict()) for path in (built, TOLUENE))
    assert ours == pytest.approx(shipped, rel=0.01)
