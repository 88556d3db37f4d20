"""Cycles, cold boxes, live steam, outlets and heaters in series, on small flowsheets of our own."""

import pytest
from dwsim_files import WATER, Flowsheet

import capepinch as cp


@pytest.fixture
def sheet():
    return Flowsheet()


@pytest.fixture
def analysed(sheet, tmp_path):
    return lambda **settings: cp.analyze(sheet.save(tmp_path / "plant.dwxmz"), curves="linear", **settings)


def codes(result):
    return {notice.code for notice in result.warnings}


def test_a_heat_pump_buys_power_and_no_fuel_and_is_not_told_to_feed_itself(sheet, analysed):
    wet, dry = sheet.stream(12, vapour=0.3, p=3), sheet.stream(12, vapour=1, p=3)
    compressed, liquid = sheet.stream(70, vapour=1, p=15), sheet.stream(25, p=15)
    sheet.heater("evaporator", wet, dry)
    sheet.unit("Compressor", "K", [dry], [compressed], DeltaQ=116)
    sheet.cooler("condenser", compressed, liquid)
    sheet.unit("Valve", "V", [liquid], [wet])
    result = analysed()
    assert (result.bill.today.fired, result.bill.today.refrigeration, result.bill.today.power) == (0, 0, 116)
    assert not result.projects and not result.ideas and not result.diagnosis.proposals


def test_a_power_cycles_boiler_is_real_heating(sheet, analysed):
    liquid, pumped = sheet.stream(30, p=2), sheet.stream(30, p=20)
    vapour, spent = sheet.stream(150, vapour=1, p=20), sheet.stream(80, vapour=1, p=2)
    sheet.unit("Pump", "P", [liquid], [pumped], DeltaQ=0)
    sheet.heater("boiler", pumped, vapour)
    sheet.unit("Expander", "T", [vapour], [spent], DeltaQ=140)
    sheet.cooler("condenser", spent, liquid)
    result = analysed()
    assert result.bill.today.fired == pytest.approx(vapour.enthalpy_flow - pumped.enthalpy_flow)
    assert "closed-loop" in codes(result) and "cycle" not in codes(result)


@pytest.mark.parametrize(("flow", "is_box"), [(1.0, True), (1.3, False)])
def test_cold_duties_that_add_up_are_one_exchanger_until_the_user_says_no(sheet, analysed, flow, is_box):
    sheet.heater("H", sheet.stream(-120, flow=2), sheet.stream(-20, flow=2))
    sheet.cooler("C1", sheet.stream(10), sheet.stream(-100))
    sheet.cooler("C2", sheet.stream(0, flow=flow), sheet.stream(-90, flow=flow))
    result = analysed()
    assert ("cold-box" in codes(result), result.current.hot_utility < 1e-6) == (is_box, is_box)
    assert analysed(include="C1").current.hot_utility == pytest.approx(400)


def test_live_steam_in_a_linked_cooler_is_bought_heating(sheet, analysed):
    steam, condensate = sheet.stream(150, vapour=1, of=WATER, h=2700), sheet.stream(150, of=WATER, h=2580)
    link = sheet.energy(120)
    sheet.cooler("steam side", steam, condensate, energy=link)
    sheet.heater("H", sheet.stream(20), sheet.stream(80), energy=link)
    result = analysed()
    assert (result.bill.today.fired, result.targets.hot_utility) == pytest.approx((120, 120))


def test_a_product_that_a_heater_has_made_hot_is_no_outlet(sheet, analysed):
    warm = sheet.stream(90, flow=20)
    sheet.heater("H", sheet.stream(20, flow=20), warm)
    sheet.unit("Valve", "V", [warm], [sheet.stream(90, flow=20)])
    assert [stream.name for stream in analysed().streams] == ["H"]


def test_an_effluent_is_listed_outside_the_targets_and_offered(sheet, analysed):
    sheet.heater("H", sheet.stream(20, flow=20), sheet.stream(60, flow=20))
    sheet.unit("Valve", "V", [sheet.stream(110, flow=20)], [sheet.stream(110, flow=20, tag="effluent")])
    result = analysed()
    assert [(s.name, s.included) for s in result.streams if s.role == "outlet"] == [
        ("effluent outlet", False)
    ]
    assert result.targets.hot_utility == pytest.approx(1600)
    assert [project.streams for project in result.projects] == [("effluent outlet", "H")]
    assert not analysed(exclude="effluent outlet").projects
    assert analysed(include="effluent outlet").targets.hot_utility == 0


def test_heaters_in_series_are_one_stream_for_a_match(sheet, analysed, tmp_path):
    cold, warm, hot = (sheet.stream(t, flow=10) for t in (20, 60, 100))
    sheet.heater("H1", cold, warm)
    sheet.heater("H2", warm, hot)
    sheet.cooler("C", sheet.stream(130, flow=10), sheet.stream(40, flow=10))
    result = analysed()
    (project,) = result.projects
    assert (project.streams, project.duty) == (("C", "H1 + H2"), pytest.approx(1600))
    assert [(side.stream, side.duty) for side in project.sink.sides] == [("H1", 800), ("H2", 800)]
    assert "H1 + H2" in {stream["name"] for stream in result.to_dict()["streams"]}
    result.save(tmp_path / "result.json")
    assert cp.analyze(tmp_path / "result.json").streams == result.streams
