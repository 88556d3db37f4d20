import random
import re
from dataclasses import replace

import numpy as np
import pytest
import seuif97
from random_plants import brute_cascade, heat_above, random_streams

import capepinch as cp
from capepinch.targeting.steam.raising import raise_steam

FLUE_GAS = [cp.Stream("flue gas", 500, 60, cp=10)]
PINCHED_AT_155 = [cp.Stream("h", 160, 40, 1200), cp.Stream("c", 150, 200, 500)]


def raised(streams, level):
    return raise_steam(cp.targets(streams, 10).grand_composite, level, 10)


def water_curve(level):
    """A kilogram of water, straight from the tables, in shifted °C."""
    p, boils = level.boiling_pressure / 10, level.boiling_point
    curve = [(t, seuif97.pt2h(p, t)) for t in np.linspace(level.t_feed, boils, 60)[:-1]]
    curve += [(boils, seuif97.px2h(p, 0)), (boils, seuif97.px2h(p, 1))]
    curve += [(t, seuif97.pt2h(p, t)) for t in np.linspace(boils, level.t_outlet, 60)[1:]]
    return [(float(t) + 5, h - curve[0][1]) for t, h in curve]


def random_level(seed):
    rng = random.Random(seed)
    t_sat = rng.uniform(60, 220)
    return cp.Steam(t_sat=t_sat, t_feed=rng.uniform(10, 55), t_final=t_sat + rng.uniform(1, 80))


def test_flue_gas_is_limited_where_boiling_starts():
    target = raised(FLUE_GAS, cp.Steam(pressure=10, t_feed=80, t_final=250))
    assert target.flow == pytest.approx(1.42219, abs=5e-6)
    assert "boiling starts, 179.9" in target.limit
    assert target.boiling + target.superheat == pytest.approx(10 * (500 - 10 - 179.8856), rel=1e-6)


def test_constant_properties_give_table_3_of_the_paper():
    level = cp.Steam(t_sat=100, t_feed=30, t_final=120, constant=cp.ConstantProperties())
    target = raised([cp.Stream("hot", 200, 110, 2469.355), cp.Stream("warm", 110, 100, 5000)], level)
    assert target.flow == pytest.approx(1.06984, abs=5e-6)
    assert (target.heat, target.superheat) == pytest.approx((2782.39, 53.865), abs=5e-3)


def test_a_pocket_below_the_feed_temperature_limits_the_steam():
    streams = [cp.Stream("hot", 300, 200, 1000), cp.Stream("chilled", 0, 10, 900)]
    target = raised(streams, cp.Steam(pressure=1))
    assert target.heat == pytest.approx(100)
    assert "all waste heat" in target.limit


def test_cocurrent_flow_takes_only_what_is_hotter_than_its_outlet():
    level = cp.Steam(pressure=10, t_feed=80, t_final=250, pathway="cocurrent")
    assert raised(FLUE_GAS, level).heat == pytest.approx(10 * (500 - 260))


def test_the_pressure_that_is_advised_works_and_is_nearly_the_highest():
    target = raised(PINCHED_AT_155, cp.Steam(pressure=10))
    pressure = float(re.search(r"up to ([\d.]+) bar", target.limit)[1])
    assert target.flow == 0
    assert raised(PINCHED_AT_155, cp.Steam(pressure)).flow > 0
    assert raised(PINCHED_AT_155, cp.Steam(pressure * 1.01)).flow == 0


def test_too_much_superheat_names_the_final_temperature_that_works():
    target = raised(PINCHED_AT_155, cp.Steam(pressure=2, t_final=200))
    assert (target.flow, "final temperature up to 149.9 °C" in target.limit) == (0, True)


@pytest.mark.parametrize(
    ("streams", "words"),
    [
        ([cp.Stream("c", 20, 90, 5)], "rejects no heat"),
        ([cp.Stream("h", 35, 5, 5)], "too cold to warm the feedwater"),
    ],
)
def test_hopeless_cases_say_so(streams, words):
    assert words in raised(streams, cp.Steam(pressure=1)).limit


@pytest.mark.parametrize("pressure", [0.05, 1, 100, 170, 220])
def test_every_pressure_takes_its_enthalpy_from_the_tables(pressure):
    target = raised(FLUE_GAS, cp.Steam(pressure, t_final=400))
    wanted = seuif97.pt2h(pressure / 10, 400) - seuif97.pt2h(pressure / 10, 30)
    assert target.heat / target.flow == pytest.approx(wanted)


@pytest.mark.parametrize("seed", range(30))
def test_the_flow_equals_brute_force(seed):
    streams = [*random_streams(seed), cp.Stream("exhaust", 420, 60, 2500)]
    level = random_level(seed)
    water = water_curve(level)
    cascade = brute_cascade(streams, 10, extra=[t for t, _ in water])
    wanted = min(heat / need for t, heat in cascade if (need := heat_above(water, t)) > 1e-3)
    assert raised(streams, level).flow == pytest.approx(wanted, rel=1e-4, abs=1e-6)


@pytest.mark.parametrize("seed", range(30))
def test_the_steam_costs_no_heating_but_a_little_more_would(seed):
    streams = [*random_streams(seed), cp.Stream("exhaust", 420, 60, 2500)]
    level = random_level(seed)
    flow, heating = raised(streams, level).flow, cp.targets(streams).hot_utility

    def heating_with(kilograms):
        curve = [(t - 5, h * kilograms) for t, h in water_curve(level)]
        return cp.targets([*streams, cp.Stream("water", curve=curve)]).hot_utility

    assert heating_with(flow * 1.01 + 1e-3) > heating + 1e-4
    assert flow == 0 or heating_with(flow * 0.9999) == pytest.approx(heating)
    assert raised(streams, replace(level, pathway="cocurrent")).flow <= flow * (1 + 1e-12)
