"""`apply` on a real DWSIM. These run where DWSIM_HOME names its folder."""

import os
from importlib.resources import files
from pathlib import Path

import pytest
from edited_files import check

import capepinch as cp
from capepinch.projects.situation import Situation

pytestmark = [
    pytest.mark.skipif(not os.environ.get("DWSIM_HOME"), reason="needs a real DWSIM, named by DWSIM_HOME"),
    pytest.mark.xdist_group("dwsim"),
]
TOLUENE = Path(str(files("capepinch_flowsheets") / "toluene.dwxmz"))
NO_EXCHANGER = {"forbidden": [("Effluent cooler", "Furnace")], "costs": {"payback_limit": 50}}


def test_the_toluene_plant_saves_what_was_predicted_and_its_copy_reads_so(tmp_path):
    applied = cp.apply(TOLUENE, copy := tmp_path / "better.dwxmz", live=True)
    assert applied.status == "confirmed" and "confirms" in check(TOLUENE, copy, solved=True).note
    saved = sum(project.predicted for project in applied.projects)
    before, after = cp.analyze(TOLUENE), cp.analyze(copy)
    assert after.current.hot_utility == pytest.approx(before.current.hot_utility - saved, rel=0.005)
    assert after.targets.hot_utility == pytest.approx(before.targets.hot_utility, rel=0.03)


def test_an_unsolved_copy_with_a_boiler_solves_and_raises_its_steam(tmp_path):
    settings = {"steam": cp.Steam(10), **NO_EXCHANGER}
    boiler = next(n for n, p in enumerate(cp.analyze(TOLUENE, **settings).projects, 1) if p.kind == "steam")
    (project,) = cp.apply(TOLUENE, copy := tmp_path / "boiler.dwxmz", projects=boiler, **settings).projects
    solved = cp.analyze(copy, live=True, solve=True)
    assert not [warning for warning in solved.warnings if warning.code.startswith("simulator")]
    assert solved.bill.today.steam_raised == pytest.approx(project.predicted, rel=0.005)


def test_an_exchanger_that_was_sized_too_close_is_found_out(tmp_path, monkeypatch):
    monkeypatch.setattr(Situation, "approach", lambda *sides: 2.0)
    applied = cp.apply(TOLUENE, tmp_path / "copy.dwxmz", projects=1, live=True, costs={"payback_limit": 50})
    assert applied.status == "disagrees" and applied.projects[0].simulated_approach < 8


def test_a_solved_copy_takes_further_projects_on_the_same_stand_in(tmp_path):
    first, second = tmp_path / "first.dwxmz", tmp_path / "second.dwxmz"
    cp.apply(TOLUENE, first, projects=[1, 2], live=True)
    assert cp.apply(first, second, live=True).status == "confirmed"
    way = check(first, second, solved=True).way("T3 condenser stand-in")
    assert [tag for tag in way if not tag.endswith(("stand-in", "out"))][:2] == ["HX-2", "HX-1 (2)"]
    at_once = sum(project.duty for project in cp.analyze(TOLUENE).projects)
    before, after = (cp.analyze(path).current.hot_utility for path in (TOLUENE, second))
    assert before - after == pytest.approx(at_once, rel=0.01)
