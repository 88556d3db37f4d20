"""Areas, targets and costs, against hand calculation."""

import math

import pytest
from worked_examples import FOLDER

import capepinch as cp
from capepinch.cli import main
from capepinch.economics.exchanger_cost import exchanger_cost
from capepinch.model.flowsheet import Flowsheet
from capepinch.model.plant import Plant
from capepinch.model.settings.costs import Costs
from capepinch.networks.sizing import rate
from capepinch.networks.supertarget import area_target, unit_target

PAIR = [cp.Stream("H", 200, 100, cp=10), cp.Stream("C", 100, 200, cp=10)]
COSTS = Costs(htc=1)
UTILITIES = [cp.Utility("steam", "hot", 220, price=200), cp.Utility("water", "cold", 80, price=20)]


@pytest.mark.parametrize(("outlet", "mean"), [(140, 10), (140 - 1e-9, 10), (110, 30 / math.log(4))])
def test_area_follows_the_log_mean_also_at_equal_ends(outlet, mean):
    hot, cold = cp.Stream("H", 150, 50, 100, htc=0.25), cp.Stream("C", 40, outlet, 100)
    assert rate(hot, cold, COSTS).area == pytest.approx(100 * (4 + 1) / mean)


def test_area_is_summed_over_the_zones_of_a_condenser():
    vapour = cp.Stream("H", curve=[(200, 0), (120, 200), (120, 1000)])
    zones = 200 * math.log(120 / 50) / 70 + 800 * math.log(90 / 50) / 40
    assert rate(vapour, cp.Stream("C", 30, 80, 1000), COSTS).area == pytest.approx(2 * zones)


def test_the_area_target_weighs_each_stream_by_its_film():
    hot = [cp.Stream("H1", 150, 50, 60, htc=0.1), cp.Stream("H2", 150, 50, 40, htc=2)]
    assert area_target([*hot, cp.Stream("C", 30, 130, 100)], COSTS) == pytest.approx((600 + 20 + 100) / 20)


def test_latent_heat_that_cancels_is_a_region_of_the_unit_target():
    steps = [cp.Stream("top", 100, 100, 50, kind="hot"), cp.Stream("bottom", 90, 90, 50, kind="cold")]
    assert unit_target([*steps, cp.Stream("H", 300, 250, 10), cp.Stream("C", 200, 240, 10)], 10) == 2


def test_a_design_is_costed_from_the_prices_of_the_study():
    costs = Costs(htc=1, exchanger_fixed=1000, exchanger_per_area=10, interest=0, life=5)
    result = cp.design(PAIR, costs=costs, utilities=UTILITIES)
    # 900 kW at 10 K; a heater from 220 °C on 190→200; a cooler from 80 °C on 110→100.
    network, area = result.network, 2 * (900 / 10 + 2 * 100 * math.log(30 / 20) / 10)
    assert (network.estimate.area, network.target.area) == pytest.approx((area, area))
    assert network.estimate.total == pytest.approx((3 * 1000 + 10 * area) / 5 + 100 * 200 + 100 * 20)
    assert (result.bill.design.cost, result.bill.design.fired) == pytest.approx((22_000, 100))


@pytest.mark.parametrize("least_cost", [False, True])
def test_a_design_leaves_no_cooling_to_a_refrigerant_that_water_can_do(least_cost, brief_search):
    # Either hot stream could heat the feed, but only the cold one is dear to cool.
    streams = [
        cp.Stream("warm", 90, 50, 1000),
        cp.Stream("chill", 0, -30, 1000),
        cp.Stream("C", -80, -50, 1000),
    ]
    result = cp.design(streams, least_cost=least_cost)
    assert result.bill.design.refrigeration == 0
    assert result.bill.design.cost == pytest.approx(1000 * 0.02 * 80 * 8)


def test_an_evaporator_spares_refrigeration_at_the_target_and_in_a_design():
    streams = cp.Stream("gas", 60, -20, cp=10), cp.Stream("evaporator", -30, -30, 500, kind="cold")
    bill = cp.design(Plant(streams, flowsheet=Flowsheet(services={"evaporator": "evaporator"}))).bill
    assert (bill.target.refrigeration, bill.design.refrigeration) == (0, 0)


def test_an_approach_of_zero_has_no_area_and_no_cost():
    network = cp.design(PAIR, dt_min=0).to_dict()["network"]
    assert (network["area_m2"], network["total_cost_per_year"]) == (None, None)


@pytest.mark.parametrize("area", [10, 100, 300, 1000])
def test_the_default_exchanger_follows_its_source(area):
    installed = (28_000 + 54 * area**1.2) * 3.2 * 800 / 550.8
    assert exchanger_cost(area, Costs()) == pytest.approx(installed, rel=0.17)


@pytest.mark.parametrize("bad", [{"htc": 0}, {"life": 0}, {"heating_price": -1}, {"currency": 5}])
def test_costs_that_make_no_sense_are_refused(bad):
    with pytest.raises(cp.CapePinchError):
        Costs(**bad)


def test_a_sweep_finds_the_least_total_cost():
    def by_hand(dt):
        area = 2 * (10 * (100 - dt) / dt + 2 * 10 * math.log((20 + dt) / 20))
        return (3 * 120_000 + 1000 * area) / 10 + 10 * dt * 220

    values = range(1, 21)
    frame = cp.sweep(PAIR, values, costs=Costs(htc=1, interest=0, exchanger_exponent=1), utilities=UTILITIES)
    assert list(frame["total_cost_per_year"]) == pytest.approx([by_hand(dt) for dt in values])
    assert frame.attrs["cheapest_dt_min_K"] == min(values, key=by_hand) == 9


def test_a_sweep_shows_each_utility_and_what_none_can_do():
    utilities = [cp.Utility("steam", "hot", 215, price=50), cp.Utility("water", "cold", 20, price=5)]
    frame = cp.sweep(PAIR, [10, 20], utilities=utilities, costs={"htc": 0.01})
    assert list(frame["utility_kW (steam)"]) == pytest.approx([100, 150])
    assert list(frame["unmet_kW"]) == pytest.approx([0, 50])
    steam_40_bar = 25 * 8 / 0.78
    assert list(frame["energy_cost_per_year"]) == pytest.approx(
        [5500, 150 * 50 + 50 * steam_40_bar + 200 * 5]
    )
    assert [notice.code for notice in frame.attrs["warnings"]] == ["sweep-unmet"]
    assert frame["total_cost_per_year"].idxmin() == frame.index[1]
    assert frame.attrs["cheapest_dt_min_K"] == 10


def test_a_sweep_tells_its_progress():
    seen = []
    cp.sweep(PAIR, [10, 20], progress=seen.append)
    assert seen[0].share == 0


def test_a_sweep_names_the_streams_that_it_cannot_move():
    frame = cp.sweep([PAIR[0], cp.Stream("C", 100, 200, cp=10, dt_contribution=3)], [10])
    assert [(n.code, n.streams) for n in frame.attrs["warnings"]] == [("own-contributions", ("C",))]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"emat": 5}, "can't follow emat"),
        ({"steam_curve": True}, "can't follow steam_curve"),
        ({"steam": [cp.Steam(pressure=4, value=10)]}, "Giving steam levels a value"),
        ({"dt_min": 10}, "takes a list"),
        ({"dt_min": range(10**12)}, "takes a list"),
    ],
)
def test_what_a_sweep_cannot_follow_is_refused_by_name(settings, words):
    with pytest.raises(cp.CapePinchError, match=words):
        cp.sweep(PAIR, **settings)


def test_the_commands_tell_the_cheapest_dt_min_and_refuse_alike(capsys):
    table = str(FOLDER / "four_streams.csv")
    assert main(["sweep", table, "--dt-min", "2:20:2"]) == 0
    cheapest = cp.sweep(table, range(2, 21, 2)).attrs["cheapest_dt_min_K"]
    assert f"least at ΔTmin {cheapest:g} K" in capsys.readouterr().err
    assert main(["design", table, "--emat", "5"]) == 1
    assert "can't follow emat" in capsys.readouterr().err
