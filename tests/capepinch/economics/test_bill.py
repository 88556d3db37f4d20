"""The ladder and the bill, against figures worked by hand: fuel 200 and power 640 a kW and year."""

import pytest
from random_plants import random_streams

import capepinch as cp
from capepinch.economics.refrigeration import shaft_power
from capepinch.model.flowsheet import Flowsheet
from capepinch.model.plant import Exchanger, Plant, Side


def billed(*streams, matches=(), flowsheet=None, **settings):
    return cp.analyze(Plant(streams, matches, flowsheet=flowsheet or Flowsheet()), **settings)


def loads(result, when="today"):
    return pytest.approx({x.name: getattr(x, when) for x in result.bill.levels if getattr(x, when)})


@pytest.mark.parametrize(("t", "rule_of_thumb"), [(-7, 0.26), (-18, 0.37), (-40, 0.66), (-62, 1.10)])
def test_refrigeration_takes_the_power_of_the_rules_of_thumb(t, rule_of_thumb):
    assert shaft_power(t, ambient=15) == pytest.approx(rule_of_thumb, abs=0.01)


def test_a_cooler_takes_water_as_far_as_it_reaches_and_one_refrigerant_for_the_rest():
    result = billed(cp.Stream("gas", 80, -30, cp=10))
    assert loads(result) == {"cooling water": 500, "refrigerant -40 °C": 600}
    power = 600 * 78 / (0.51 * 233.15)
    assert result.bill.today.power == pytest.approx(power)
    assert result.bill.today.cost == pytest.approx(640 * (power + 0.02 * (1100 + power)))
    # The target may stage its levels: chilled water to 15 °C, then each refrigerant to 10 K above itself.
    staged = {
        "chilled water": 150,
        "refrigerant -5 °C": 100,
        "refrigerant -20 °C": 150,
        "refrigerant -40 °C": 200,
    }
    assert loads(result, "target") == {"cooling water": 500, **staged}


def test_a_heater_burns_nothing_where_the_surroundings_reach():
    result = billed(cp.Stream("LNG", -95, 105, cp=1))
    assert loads(result) == {"surroundings": 100, "steam 4 bar": 100}
    assert result.bill.today.cost == pytest.approx(100 * 200 / 0.85)
    assert result.bill.today.co2 == pytest.approx(100 * 0.24 * 8)
    assert billed(cp.Stream("LNG", -95, 105, cp=1), costs={"ambient": 35}).bill.today.fired == pytest.approx(
        80
    )


def test_a_studys_utilities_replace_the_defaults_of_their_kind_only():
    oil = cp.Utility("oil", "hot", 300, price=80)
    result = billed(cp.Stream("c", 100, 200, 100), cp.Stream("h", 90, 40, 50), utilities=[oil])
    assert loads(result) == {"oil": 100, "cooling water": 50}
    assert result.bill.today.cost == pytest.approx(100 * 80 + 50 * 12.8)


def test_flat_prices_hold_at_any_temperature_and_refrigeration_is_then_named():
    costs = {"heating_price": 100, "cooling_price": 10}
    result = billed(cp.Stream("c", 400, 500, 100), cp.Stream("h", 10, -40, 50), costs=costs)
    assert result.bill.today.cost == pytest.approx(100 * 100 + 50 * 10)
    assert [notice.code for notice in result.warnings] == ["refrigeration"]


def test_steam_is_worth_the_level_that_it_replaces_less_what_is_raised_today():
    gas, water = cp.Stream("gas", 600, 300, 3000), cp.Stream("water", 30, 144, 1000, included=False)
    drawn = Flowsheet(services={"water": "steam being raised"}, steam_raised={"water": 143.6})
    boiler = Exchanger("WHB", Side("gas", 0, 1000), Side("water", 0, 1000))
    bill = billed(gas, water, matches=(boiler,), flowsheet=drawn).bill
    assert (bill.today.steam_raised, bill.steam.name) == (1000, "40 bar")
    assert bill.steam.net_value == pytest.approx(3000 * 200 / 0.78 - 1000 * 200 / 0.85)


def test_heat_too_cool_for_steam_is_offered_as_hot_water():
    result = billed(cp.Stream("h", 110, 40, cp=10))
    assert "could make 500.0 kW of hot water at 80 °C" in " ".join(str(result).split())


def test_a_target_that_costs_more_than_today_is_no_bargain():
    streams = cp.Stream("h", 0, -50, cp=10), cp.Stream("c", -52, -2, cp=10)
    result = billed(*streams, matches=(Exchanger("E", Side("h", 0, 500), Side("c", 0, 500)),))
    assert (result.bill.today.cost, result.bill.target.refrigeration) == (0, pytest.approx(80))
    assert [notice.code for notice in result.warnings] == ["no-bargain"]


@pytest.mark.parametrize("costs", [{"fuel_price": -1}, {"power_price": "dear"}, {"ambient": 288}])
def test_bad_prices_are_refused_by_name(costs):
    with pytest.raises(cp.CapePinchError, match=next(iter(costs))[:4]):
        billed(cp.Stream("h", 110, 40, cp=10), costs=costs)


@pytest.mark.parametrize("seed", range(25))
def test_the_levels_add_up_and_without_matches_the_target_is_never_dearer(seed):
    streams = [
        cp.Stream(s.name, curve=[(t - 120, q) for t, q in s.curve], kind=s.kind) for s in random_streams(seed)
    ]
    result, dear = billed(*streams), billed(*streams, costs={"fuel_price": 900})
    for kind in ("hot", "cold"):
        today, target = zip(*((x.today, x.target) for x in result.bill.levels if x.kind == kind), strict=True)
        assert sum(today) == pytest.approx(getattr(result.current, f"{kind}_utility"))
        assert sum(target) == pytest.approx(getattr(result.targets, f"{kind}_utility"), abs=1e-6)
    assert result.bill.target.cost <= result.bill.today.cost + 1e-6
    assert dear.targets == result.targets


@pytest.mark.parametrize("pathway", ["countercurrent", "cocurrent"])
@pytest.mark.parametrize("forbidden", [[], [("gas", "*")]])
def test_steam_from_vented_heat_spares_no_cooling(pathway, forbidden):
    streams = (
        cp.Stream("flue", 400, 120, 2800, soft=True),
        cp.Stream("gas", 30, -30, 600),
        cp.Stream("feed", 40, 100, 300),
    )
    steam = [cp.Steam(pressure=10, pathway=pathway)]
    with_steam, without = (cp.analyze(streams, steam=x, forbidden=forbidden).bill for x in (steam, []))
    assert with_steam.target.steam_raised > 2000
    assert with_steam.target.refrigeration == pytest.approx(600)
    assert with_steam.target.cost == pytest.approx(without.target.cost - with_steam.steam.value)


def test_steam_spares_the_cooling_at_its_own_temperatures():
    # The feedwater takes all of the condensate's heat, which air is too warm to take.
    streams = cp.Stream("vapour", 200, 200, 5000, kind="hot"), cp.Stream("condensate", 60, 50, 100)
    coolers = [cp.Utility("air", "cold", 60, price=1), cp.Utility("water", "cold", 20, price=10)]
    result = cp.analyze(streams, utilities=coolers, steam=[cp.Steam(pressure=4, t_feed=10)])
    assert loads(result, "target") == {"raised steam 4 bar": 5100}
