"""What-ifs: units that are kept, wildcards, overrides, and cases side by side."""

import json
from dataclasses import replace

import pytest
from project_plants import analysed, unit
from random_plants import random_streams
from reported_plants import FOUR, existing

import capepinch as cp
from capepinch.analysis.sources import read
from capepinch.cli import main
from capepinch.model.plant import Plant
from capepinch.model.settings.study import Study
from capepinch.report.inputs import study_text

OUTLET = cp.Stream("effluent outlet", 100, 40, 600, role="outlet", soft=True, included=False)


@pytest.fixture(scope="module")
def toluene(tmp_path_factory):
    return read(cp.example("toluene", tmp_path_factory.mktemp("toluene"))[0], Study(curves="linear"))


def test_a_kept_heater_counts_today_and_in_the_target():
    # Without C2, the other three need no heating: 61,500 kW are given, and C1 takes 32,000.
    result = cp.analyze(Plant(FOUR, ()), keep="C2")
    assert (result.targets.hot_utility, result.targets.cold_utility) == pytest.approx((27_000, 29_500))
    assert result.current.hot_utility == 59_000
    assert sum(booking.heat for booking in result.diagnosis.bookings) == pytest.approx(32_000)
    assert result.projects and all("C2" not in each.streams for each in (*result.projects, *result.ideas))
    assert cp.sweep(FOUR, dt_min=[10], keep="C2")["hot_utility_kW"].tolist() == pytest.approx([27_000])


def test_a_kept_cooler_raises_no_steam():
    streams = unit("C", "cooler", 600, 300, 9000), unit("D", "cooler", 60, 40, 100)
    result = analysed(*streams, keep="C")
    assert not result.projects and not any(level.flow for level in result.steam)
    assert result.bill.target.cost == pytest.approx(result.bill.today.cost)


@pytest.mark.parametrize("seed", range(12))
def test_to_keep_is_to_exclude_and_add_the_utility(seed):
    streams = random_streams(seed)
    kept, gone = (cp.analyze(Plant(tuple(streams), ()), **{how: ["S1", "S2"]}) for how in ("keep", "exclude"))
    alone = cp.analyze(Plant(tuple(streams[1:3]), ()))
    assert kept.targets.hot_utility == pytest.approx(gone.targets.hot_utility + alone.current.hot_utility)
    assert kept.targets.cold_utility == pytest.approx(gone.targets.cold_utility + alone.current.cold_utility)
    assert kept.bill.target.cost == pytest.approx(gone.bill.target.cost + alone.bill.today.cost)
    assert [level.flow for level in kept.steam] == pytest.approx([level.flow for level in gone.steam])


def test_a_design_leaves_a_kept_stream_on_its_utility():
    network = cp.design(FOUR, keep="C2").to_dict()["network"]
    assert network["hot_utility_kW"] == pytest.approx(27_000)
    assert {unit["hot"] for unit in network["exchangers"] if unit["cold"] == "C2"} == {None}


def test_a_pattern_keeps_every_reboiler_and_a_kept_exchanger_is_set_aside(toluene):
    base, result = cp.analyze(toluene), cp.analyze(toluene, keep=["T? reboiler", "Feed-effluent cold"])
    assert [s["name"] for s in result.to_dict()["streams"] if s["kept"]] == [
        f"T{n} reboiler" for n in (1, 2, 3)
    ]
    assert result.current.hot_utility == pytest.approx(base.current.hot_utility)
    assert [s.name for s in result.streams if s.left_out] == ["Feed-effluent hot", "Feed-effluent cold"]
    assert set(result.charts()) >= {"composite", "grand_composite"}


@pytest.mark.parametrize(
    ("source", "settings", "words"),
    [
        (FOUR, {"keep": "*"}, "every stream"),
        (FOUR, {"keep": "X*"}, "no stream or unit is called"),
        (FOUR, {"keep": "C1", "exclude": "C1"}, "both kept and excluded"),
        (existing(), {"keep": "C1"}, "passes both an exchanger"),
        (FOUR, {"overrides": [cp.Override("H1", t_target=30)]}, "is no outlet"),
        ([*FOUR, OUTLET], {"overrides": [cp.Override("eff*", t_target=120)]}, "must be below"),
    ],
)
def test_what_cannot_be_meant_is_refused(source, settings, words):
    with pytest.raises(cp.CapePinchError, match=words):
        cp.analyze(source, **settings)


def test_an_exact_name_wins_over_a_pattern():
    streams = [*FOUR, cp.Stream("H*", 90, 50, 10), cp.Stream("E[1]", 90, 50, 10)]

    def left_out(**settings):
        return [stream.name for stream in cp.analyze(streams, **settings).streams if not stream.included]

    assert left_out(exclude="H*") == ["H*"]
    assert left_out(exclude=["h?", "E[?]"], include="H2") == ["H1", "H*", "E[1]"]
    assert [s.name for s in cp.analyze(FOUR, soft="?1").streams if s.soft] == ["H1"]
    assert cp.analyze(FOUR, forbidden=[("H?", "*")]).targets.heat_recovery == pytest.approx(0, abs=1e-6)


def test_overrides_change_the_streams_are_listed_and_survive_in_a_study(tmp_path):
    overrides = [
        cp.Override("H1", dt_contribution=10, zone="north"),
        cp.Override("H?", dt_contribution=15, htc=2),
        cp.Override("effluent outlet", t_target=25),
    ]
    result = cp.analyze([*FOUR, OUTLET], overrides=overrides)
    first, second, *_, outlet = result.streams
    assert (first.dt_contribution, first.htc, first.zone, second.dt_contribution) == (10, 2, "north", 15)
    assert outlet.curve[-1] == (25, 750)
    assert [notice.code for notice in result.warnings] == ["overridden"] * 3
    (tmp_path / "study.toml").write_text(study_text(result.study), encoding="utf-8")
    assert cp.analyze([*FOUR, OUTLET], study=tmp_path / "study.toml").streams == result.streams


def test_a_saved_result_tells_that_its_streams_were_kept(tmp_path):
    cp.analyze(FOUR, keep="C2").save(tmp_path / "result.json")
    assert any("keep" in notice.message for notice in cp.analyze(tmp_path / "result.json").warnings)


def test_versions_of_a_plant_are_compared_stream_by_stream():
    old = unit("C", "cooler", 130, 50, 800), unit("H", "heater", 60, 140, 800), unit("X", "heater", 20, 30, 5)
    new = replace(old[0], name="Cooler"), unit("H", "heater", 60, 100, 400)
    frame = cp.compare([Plant(old, (), name="old"), Plant(new, (), name="new")])
    assert frame["case"].tolist() == ["old", "new"]
    assert frame["current_hot_utility_kW"].tolist() == [805, 400]
    text = " ".join(frame.attrs["changes"].split())
    assert "Heating today 805.0 kW 400.0 kW -405.0 kW" in text
    assert "C, now Cooler" in text and "20.0 → 30.0 °C none" in text


def test_one_source_under_several_studies(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    cp.streams(FOUR).to_csv("plant.csv", index=False)
    for dt_min in (10, 20):
        (tmp_path / f"{dt_min}.toml").write_text(f"dt_min_K = {dt_min}")
    studies = ["--study", "10.toml", "--study", "20.toml"]
    assert main(["compare", "plant.csv", *studies, "--json", "cases.jsonl", "--report", "cases.html"]) == 0
    assert "dt_min_K = 20" in capsys.readouterr().out
    rows = map(json.loads, (tmp_path / "cases.jsonl").read_text().splitlines())
    assert [(row["case"], row["hot_utility_kW"]) for row in rows] == [("10.toml", 7500), ("20.toml", 11500)]
    assert 'id="grand_composite"' in (tmp_path / "cases.html").read_text(encoding="utf-8")
    assert main(["compare", "plant.csv"]) == 1
    assert main(["compare", "plant.csv", "plant.csv", "-o", "plant.csv"]) == 1


def test_a_retrofit_leaves_a_kept_heater_its_duty(toluene):
    # More area in the feed-effluent exchanger would take 600 kW off the furnace behind it.
    result = cp.retrofit(toluene, keep="Furnace", new_units=0)
    furnace = next(stream for stream in result.streams if stream.name == "Furnace")
    for step in result.to_dict()["retrofit"]["steps"]:
        (heater,) = (each for each in step["exchangers"] if each["existing"] == "Furnace")
        assert heater["duty_kW"] == pytest.approx(furnace.duty)


def test_a_sweep_prices_a_kept_heater_on_one_level():
    streams = cp.Stream("C", 20, 200, 900), cp.Stream("H", 60, 40, 100)
    (cost,) = cp.sweep(streams, dt_min=[10], keep="C")["energy_cost_per_year"]
    assert cost == pytest.approx(900 * 200 / 0.78 + 100 * 12.8)


def test_a_sweep_uses_the_utilities_of_the_table():
    plant = Plant(
        FOUR, utilities=(cp.Utility("oil", "hot", 300, price=50), cp.Utility("air", "cold", 10, price=2))
    )
    assert cp.sweep(plant, dt_min=[10])["energy_cost_per_year"][0] == pytest.approx(7500 * 50 + 10_000 * 2)


def test_an_outlet_comes_back_from_the_written_table_without_a_warning():
    outlet = replace(OUTLET, curve_source="estimated")
    again = cp.analyze(cp.streams([*FOUR, outlet]))
    assert not again.warnings and again.targets.hot_utility == pytest.approx(7500)
    assert [stream.name for stream in again.streams if stream.role == "outlet"] == [outlet.name]


def test_a_comparison_calls_a_kept_exchanger_kept(toluene):
    changes = cp.compare([toluene], study=[Study(), Study(keep=("Feed-effluent",))]).attrs["changes"]
    assert changes.count("kept") >= 2 and "left out" not in changes
