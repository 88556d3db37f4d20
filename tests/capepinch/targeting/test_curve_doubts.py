import random
from dataclasses import replace

import pytest
from random_plants import random_streams

import capepinch as cp
from capepinch.model.settings.study import Study
from capepinch.targeting.curve_doubts import curve_doubts, extremes, steam_range
from capepinch.targeting.process import Process
from capepinch.targeting.steam.raising import raise_steam

STREAMS = [cp.Stream("h", 200, 100, 1000), cp.Stream("c", 120, 180, 900), cp.Stream("tepid", 60, 30, 50)]


def test_a_doubtful_curve_at_the_pinch_is_named_with_its_range():
    (notice,) = curve_doubts(Process(STREAMS, Study(steam=[])), {"h"})
    assert "between 0 kW and 900.0 kW" in notice.message
    assert notice.streams == ("h",)


def test_a_doubtful_curve_far_from_pinch_and_steam_is_left_in_peace():
    assert list(curve_doubts(Process(STREAMS, Study(steam=[cp.Steam(pressure=40)])), {"tepid"})) == []


@pytest.mark.parametrize("seed", range(30))
def test_any_other_shape_stays_within_the_bounds(seed):
    rng, level = random.Random(seed), cp.Steam(pressure=1)
    streams = [*random_streams(seed), cp.Stream("exhaust", 420, 60, 2500)]
    best, worst = extremes(Process(streams, Study()), {"S0", "S1"})
    least, most = steam_range(best, worst, level, 10)
    for n in (0, 1):
        first, last = streams[n].curve[0], streams[n].curve[-1]
        knee = rng.uniform(first[0], last[0]), rng.uniform(0, last[1])
        streams[n] = replace(streams[n], curve=(first, knee, last))
    goal = cp.targets(streams, 10)
    assert best.hot_utility - 1e-6 <= goal.hot_utility <= worst.hot_utility + 1e-6
    assert least - 1e-9 <= raise_steam(goal.grand_composite, level, 10).flow <= most + 1e-9


@pytest.mark.parametrize("seed", range(20))
def test_with_only_cold_streams_no_shape_matters(seed):
    cold = [replace(s, dt_contribution=None) for s in random_streams(seed, 12) if s.kind == "cold"]
    assert list(curve_doubts(Process(cold, Study(steam=[cp.Steam(pressure=4)])), {cold[0].name})) == []


def test_no_steam_is_promised_where_all_hot_streams_are_too_cold_for_it():
    chilled = [cp.Stream("h", 30, -100, 1000), cp.Stream("c", -110, 20, 1000)]
    (notice,) = curve_doubts(Process(chilled, Study(steam=[cp.Steam(pressure=4)])), {"h"})
    assert "heating" in notice.message
    assert "steam" not in notice.message
