"""Retrofits, against hand calculation and against optima that a mixed-integer program has proven."""

import io
import json
import math
import threading
import zipfile
from dataclasses import replace

import pytest
from dwsim_files import Flowsheet
from random_plants import random_streams

import capepinch as cp
from capepinch.cli import main
from capepinch.model.plant import Exchanger, Plant, Side

pytestmark = [pytest.mark.usefixtures("brief_search"), pytest.mark.xdist_group("annealing")]

UTILITIES = [cp.Utility("fuel", "hot", 600, price=200), cp.Utility("water", "cold", 0, price=20)]
CHEAP = {"exchanger_fixed": 1, "exchanger_per_area": 0.001, "exchanger_exponent": 1, "htc": 1}
PAIR = (cp.Stream("H", 200, 100, cp=10), cp.Stream("C", 100, 200, cp=10))
HALF = Exchanger("E", Side("H", 0, 500), Side("C", 0, 500))
"""50 K at both ends, and so 20 m²."""


def revamp(streams, *exchangers, **settings):
    chosen = {"utilities": UTILITIES, "costs": CHEAP, "steam": [], "new_units": 2} | settings
    return cp.retrofit(Plant(tuple(streams), exchangers), **chosen)


def steps_of(result):
    return json.loads(json.dumps(result.to_dict(), allow_nan=False))["retrofit"]["steps"]


def units_of(step):
    return {unit["name"]: unit for unit in step["exchangers"]}


def test_more_area_takes_an_exchanger_to_the_network_pinch():
    result = revamp(PAIR, HALF)
    (step,) = steps_of(result)
    assert (step["new_units"], step["hot_utility_kW"]) == (0, pytest.approx(100))
    unit = units_of(step)["E"]
    assert (unit["existing"], unit["added_area_m2"]) == ("E", pytest.approx(2 * 900 / 10 - 20, rel=1e-4))
    assert (step["cost"], step["saving_per_year"]) == pytest.approx((1.16, 400 * 220), rel=1e-4)
    assert step["payback_years"] == pytest.approx(step["cost"] / step["saving_per_year"])
    assert step["changes"][0] == "Add 160 m² to the 20.0 m² of E, which rises from 500.0 kW to 900.0 kW."
    assert [each.name for each in result.retrofit.network_pinch.exchangers] == ["E"]


def test_area_is_bought_as_far_as_its_last_square_metre_pays_back():
    # A = 2q / (100 − q/10), so dA/dq = 200 / ΔT², and that times 10,000 is 5 years of 220.
    (step,) = steps_of(revamp(PAIR, HALF, costs=CHEAP | {"exchanger_per_area": 10_000}))
    assert step["hot_utility_kW"] == pytest.approx(10 * math.sqrt(200 * 10_000 / 1100), rel=0.002)


def test_what_does_not_pay_back_is_not_proposed():
    result = revamp(PAIR, HALF, costs=CHEAP | {"exchanger_fixed": 1e6})
    assert [(s["cost"], s["saving_per_year"], s["changes"]) for s in steps_of(result)] == [(0, 0, [])]
    assert "No change was found that pays back within 5 years" in " ".join(str(result).split())


def test_a_bridge_is_found_whose_first_match_saves_nothing_alone():
    # Only H1 is hot enough for the heater on C2, but it is spent on C1, which H2 could heat.
    streams = [
        *(cp.Stream("H1", 300, 250, 1000), cp.Stream("H2", 120, 80, 1000)),
        *(cp.Stream("C1", 20, 60, 1000), cp.Stream("C2", 180, 220, 1000)),
    ]
    result = revamp(streams, Exchanger("E", Side("H1", 0, 1000), Side("C1", 0, 1000)))
    assert [(s["new_units"], round(s["hot_utility_kW"])) for s in steps_of(result)] == [(0, 1000), (2, 0)]
    assert result.retrofit.network_pinch.exchangers == ()


def test_an_idle_exchanger_is_re_piped_where_that_is_cheaper_than_a_new_one():
    streams = [
        *(cp.Stream("H1", 300, 250, 1000), cp.Stream("H2", 220, 180, 1000)),
        *(cp.Stream("C1", 20, 60, 1000), cp.Stream("C2", 225, 265, 1000)),
    ]
    old = Exchanger("E", Side("H1", 0, 1000), Side("C1", 0, 1000))
    costs = CHEAP | {"exchanger_fixed": 1000, "exchanger_per_area": 1000}
    step = steps_of(revamp(streams, old, costs=costs))[-1]
    assert (step["new_units"], units_of(step)["E"]["change"]) == (2, "re-piped")
    assert any(change.startswith("Re-pipe E") for change in step["changes"])


@pytest.mark.parametrize("name", ["four_streams", "jones"])
def test_the_proven_least_heating_is_reached(corpus, name):
    table = corpus / "retrofits" / f"{name}.csv"
    proven = json.loads(table.with_name("expected.json").read_text())[table.name]["hot_utility_kW"]
    steps = steps_of(cp.retrofit(table, study=table.with_suffix(".toml"), new_units=3))
    for count, heating in enumerate(proven):
        assert min(s["hot_utility_kW"] for s in steps if s["new_units"] <= count) <= heating + 1


def test_an_exchanger_closer_than_dt_min_may_stay_so_but_come_no_closer():
    close = Exchanger("E", Side("H", 0, 950), Side("C", 0, 950))
    assert [s["hot_utility_kW"] for s in steps_of(revamp(PAIR, close))] == [pytest.approx(50, abs=1e-3)]


def test_a_cocurrent_exchanger_stays_as_it_is_and_that_is_said():
    result = revamp(PAIR, Exchanger("E", Side("H", 0, 300), Side("C", 0, 300), cocurrent=True))
    assert {units_of(step)["E"]["duty_kW"] for step in steps_of(result)} == {300}
    assert "leaves E as it is, since it is cocurrent" in " ".join(n.message for n in result.warnings)


def test_a_stream_whose_splits_lie_inside_each_other_still_gives_its_heat():
    cold = [cp.Stream(name, 20, 60, duty) for name, duty in (("A", 500), ("B", 250), ("C", 125), ("D", 125))]
    sides = Side("H", 0, 1000, 0.5), Side("H", 0, 500, 0.5), *[Side("H", 500, 1000, 0.25)] * 2
    old = (
        Exchanger(f"E{s.name}", side, Side(s.name, 0, s.duty)) for s, side in zip(cold, sides, strict=True)
    )
    result = revamp([cp.Stream("H", 300, 100, 2000), *cold, cp.Stream("feed", 20, 60, 1000)], *old)
    assert "can't follow the splits of H" in " ".join(n.message for n in result.warnings)
    assert [(s["new_units"], round(s["hot_utility_kW"])) for s in steps_of(result)] == [(0, 1000), (1, 0)]


def test_no_new_match_is_forbidden_or_takes_a_reactor():
    assert steps_of(revamp(PAIR))[-1]["new_units"] == 1
    assert len(steps_of(revamp(PAIR, forbidden=[("H", "C")]))) == 1
    assert len(steps_of(revamp([replace(PAIR[0], role="reactor"), PAIR[1]]))) == 1


def test_a_refrigerant_that_the_plant_does_not_buy_is_no_saving():
    (step,) = steps_of(revamp([cp.Stream("H", 0, -100, 5000)], utilities=[]))
    assert step["changes"] == []


@pytest.mark.parametrize(("area", "installed"), [(40, 40), (1, None)])
def test_on_a_flowsheet_an_exchanger_takes_duty_from_the_heater_behind_it(tmp_path, area, installed):
    sheet = Flowsheet()
    hot, cold = ([sheet.stream(t) for t in ts] for ts in ((200, 150, 100), (100, 150, 200)))
    sheet.exchanger("E", hot[:2], cold[:2], Area=area)
    sheet.cooler("K", *hot[1:])
    sheet.heater("F", *cold[1:])
    sheet.save(path := tmp_path / "plant.dwxml")
    result = cp.retrofit(path, curves="linear", costs=CHEAP, new_units=1)
    (step,) = steps_of(result)
    unit, today = units_of(step)["E"], installed or 2 * 100 / 50  # DWSIM's 1 m² is a placeholder
    assert (unit["hot"], unit["cold"], unit["duty_kW"]) == ("E hot + K", "E cold + F", pytest.approx(180))
    assert (unit["area_m2"], unit["added_area_m2"]) == pytest.approx((9 * today, 8 * today), rel=1e-4)


@pytest.mark.parametrize("seed", [1, 3, 15])
def test_a_random_plant_with_splits_starts_from_its_own_bill_and_ends_no_better_than_the_target(seed):
    streams = [replace(s, dt_contribution=None) for s in random_streams(seed, 6)]
    built = cp.design(streams, dt_min=40).network.exchangers
    result = revamp(streams, *(Exchanger(u.name, u.hot, u.cold) for u in built if u.hot and u.cold))
    assert not [notice for notice in result.warnings if notice.code == "retrofit-fixed"]
    for step in steps_of(result):
        saved = result.current.hot_utility - step["hot_utility_kW"]
        assert step["audit"]["passed"] and step["saving_per_year"] == pytest.approx(220 * saved, abs=0.1)
        assert step["hot_utility_kW"] >= result.targets.hot_utility - 1e-3


def test_a_cancelled_retrofit_still_gives_an_audited_answer():
    cancel = threading.Event()
    result = revamp(PAIR, HALF, progress=lambda _: cancel.set(), cancel=cancel)
    assert "cancelled" in [notice.code for notice in result.warnings]
    assert steps_of(result)[0]["audit"]["passed"]


def test_a_table_without_exchangers_is_told_how_to_list_them():
    with pytest.raises(cp.CapePinchError, match=r"\[\[table.exchanger\]\]"):
        cp.retrofit(PAIR)


def test_the_charts_mark_the_changes_and_the_reports_hold_the_steps(tmp_path):
    result = revamp(PAIR, HALF)
    assert "More area" in [trace.name for trace in result.charts()["retrofit_grid_0"].data]
    for name in ("plant.html", "plant.xlsx"):
        result.save(tmp_path / name)
    page = (tmp_path / "plant.html").read_text(encoding="utf-8")
    assert "Saving against investment" in page and "capepinch retrofit" in page
    with zipfile.ZipFile(io.BytesIO((tmp_path / "plant.xlsx").read_bytes())) as book:
        assert b"Retrofit" in book.read("xl/workbook.xml")


def test_analyze_points_to_the_command_that_then_tells_what_to_change(tmp_path, capsys):
    table, study = tmp_path / "plant.csv", tmp_path / "study.toml"
    table.write_text("name,t_supply_C,t_target_C,duty_kW\nH,200,100,10000\nC,100,200,10000\n")
    study.write_text('[[table.exchanger]]\nname = "E"\nhot = "H"\ncold = "C"\nduty_kW = 5000\n')
    for command, words in (("analyze", "`capepinch retrofit`"), ("retrofit", "With no new exchanger")):
        assert main([command, str(table), "--study", str(study)]) == 0
        assert words in " ".join(capsys.readouterr().out.split())
