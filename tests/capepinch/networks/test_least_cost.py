"""The least-cost design, against hand calculation and published optima."""

import math
import threading

import numpy as np
import pytest
from random_plants import random_streams

import capepinch as cp
from capepinch.networks import least_cost
from capepinch.networks.annealing import search

pytestmark = [pytest.mark.usefixtures("brief_search"), pytest.mark.xdist_group("annealing")]

YEE_GROSSMANN = [
    cp.Stream("H1", 376.85, 96.85, cp=10, htc=1),
    cp.Stream("H2", 316.85, 96.85, cp=20, htc=1),
    cp.Stream("C1", 136.85, 376.85, cp=15, htc=1),
    cp.Stream("C2", 76.85, 226.85, cp=13, htc=1),
]
STEAM, WATER = (
    cp.Utility("steam", "hot", 406.85, price=80, htc=5),
    cp.Utility("water", "cold", 26.85, 46.85, price=15, htc=1),
)


def cheapest(streams, fixed=5500, per_area=150, exponent=1, utilities=(STEAM, WATER), **settings):
    law = {"exchanger_fixed": fixed, "exchanger_per_area": per_area, "exchanger_exponent": exponent}
    costs = law | {"interest": 0, "life": 1}
    return cp.design(streams, least_cost=True, costs=costs, utilities=utilities, **{"dt_min": 1} | settings)


def units_of(result):
    return result.to_dict()["network"]["exchangers"]


def log_mean(a, b):
    return a if math.isclose(a, b) else (a - b) / math.log(a / b)


def test_it_beats_the_published_cost_of_yee_and_grossmann(monkeypatch):
    monkeypatch.setattr(least_cost, "MOVES_PER_PAIR", 25_000)
    network = cheapest(YEE_GROSSMANN).to_dict()["network"]
    total = 0.0
    for u in network["exchangers"]:
        hot, cold = (
            (u[f"{side}_in_C"], u[f"{side}_out_C"]) if u[side] else (u["utility_in_C"], u["utility_out_C"])
            for side in ("hot", "cold")
        )
        area = u["duty_kW"] * (2 if u["hot"] else 1.2) / log_mean(hot[0] - cold[1], hot[1] - cold[0])
        total += 5500 + 150 * area + u["duty_kW"] * {"steam": 80, "water": 15, None: 0}[u["utility"]]
    assert network["total_cost_per_year"] == pytest.approx(total)
    assert total < 154_896  # the best point of MINLPLib's heatexch_gen1


def test_one_match_gets_the_duty_that_a_scan_finds_cheapest():
    streams = [cp.Stream("H", 200, 60, cp=10, htc=1), cp.Stream("C", 60, 200, cp=10, htc=1)]

    def cost(q):
        match = 2 * q / (140 - q / 10)
        heater = 1.2 * (1400 - q) / log_mean(206.85, 346.85 - q / 10)
        cooler = 2 * (1400 - q) / log_mean(153.15 - q / 10, 33.15)
        return 300 + 150 * (match + heater + cooler) + 95 * (1400 - q)

    duty = min(np.arange(1, 1390, 0.1), key=cost)
    network = cheapest(streams, fixed=100).network
    assert network.exchangers[0].duty == pytest.approx(duty, abs=0.5)
    assert network.estimate.total == pytest.approx(cost(duty), rel=1e-6)


def test_the_floor_holds_at_a_dew_point_inside_an_exchanger():
    vapour = cp.Stream("H", curve=[(200, 0), (100, 100), (100, 1100)])
    result = cheapest([vapour, cp.Stream("C", 60, 170, cp=10)], fixed=0, per_area=1e-3, dt_min=10)
    # Below 90 °C the cold stream takes 300 kW, and above that only the 100 kW of superheat.
    assert result.network.hot_utility == pytest.approx(700, abs=0.01)


def test_a_utility_runs_over_its_whole_range_and_the_cheapest_that_reaches_is_taken():
    oil, flame = cp.Utility("oil", "hot", 300, 200, price=10), cp.Utility("flame", "hot", 900, price=100)
    streams = [cp.Stream("low", 100, 250, 1000), cp.Stream("high", 210, 250, 1000)]
    units = units_of(cheapest(streams, utilities=[oil, flame, WATER]))
    assert {u["cold"]: (u["utility"], u["utility_out_C"]) for u in units} == {
        "low": ("oil", 200),
        "high": ("flame", 900),
    }


def test_heat_that_no_utility_reaches_is_named():
    result = cheapest([cp.Stream("C", 300, 500, cp=10)], fixed=500, per_area=0)
    assert "no-utility" in [notice.code for notice in result.warnings]
    assert {u["utility"]: round(u["duty_kW"]) for u in units_of(result)} == {"steam": 1058, "furnace": 942}


def test_no_match_is_forbidden_and_a_soft_stream_gets_no_cooler():
    streams = [*YEE_GROSSMANN, cp.Stream("flue", 300, 50, cp=30, soft=True)]
    units = units_of(cheapest(streams, forbidden=[("H1", "C1")]))
    assert not [u for u in units if (u["hot"], u["cold"]) in (("H1", "C1"), ("flue", None))]


@pytest.mark.parametrize("seed", range(6))
def test_random_plants_with_latent_heat_pass_the_audit_and_never_beat_the_target(seed):
    result = cp.design(random_streams(seed, 6), least_cost=True)
    assert result.network.audit.passed
    assert result.network.hot_utility >= result.targets.hot_utility * (1 - 1e-7)


def test_neither_the_order_of_the_streams_nor_the_cores_change_the_network(monkeypatch):
    first = units_of(cheapest(YEE_GROSSMANN))
    monkeypatch.setattr(search, "_cores", lambda: 5)
    assert units_of(cheapest(YEE_GROSSMANN[::-1])) == first


def test_a_cancelled_search_gives_its_best_network_so_far(monkeypatch):
    monkeypatch.setattr(least_cost, "MOVES_PER_PAIR", 10**6)
    cancel, seen = threading.Event(), []

    def listen(progress):
        seen.append(progress)
        if progress.best:
            cancel.set()

    result = cheapest(YEE_GROSSMANN, progress=listen, cancel=cancel)
    assert [notice.code for notice in result.warnings] == ["cancelled"]
    assert seen[0].share < seen[-1].share < 1
    assert result.network.estimate.total <= float(seen[-1].best.split()[0].replace(",", ""))


def test_a_search_without_time_gives_a_network_and_says_so():
    result = cheapest(YEE_GROSSMANN, time_limit=0)
    assert result.network.audit.passed and result.to_dict()["network"]["time_limit_reached"]


@pytest.mark.parametrize(
    ("options", "message"),
    [({"drop": 1}, "no offers"), ({"progress": 3}, "a function"), ({"cancel": True}, "threading.Event")],
)
def test_what_it_cannot_follow_is_refused(options, message):
    with pytest.raises(cp.CapePinchError, match=message):
        cheapest(YEE_GROSSMANN, **options)


def test_cooling_that_would_take_less_than_absolute_zero_is_refused_by_name():
    with pytest.raises(cp.CapePinchError, match=r"cooling helium .* Lower ΔTmin"):
        cp.design([cp.Stream("helium", -200, -269, 10)], least_cost=True)
