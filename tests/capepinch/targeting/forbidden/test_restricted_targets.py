"""Targets under forbidden matches, against the paper and against an independent LP."""

import random
from dataclasses import replace
from itertools import permutations, product
from unittest import mock

import numpy as np
import pytest
from pytest import approx
from random_plants import random_streams
from transportation import BRINE, FURNACE, point, random_case, solve
from worked_examples import analyzed

import capepinch as cp
from capepinch.model.plant import Notice, Plant
from capepinch.model.settings.study import Study
from capepinch.targeting.forbidden import cuts, transport, transshipment
from capepinch.targeting.forbidden.bans import bans_of, restricted_targets
from capepinch.targeting.forbidden.penalties import penalties
from capepinch.targeting.needs import cooling_need, heating_need


@pytest.fixture(params=["cuts", "program"])
def engine(request, monkeypatch):
    if request.param == "program":
        monkeypatch.setattr(cuts, "blocks", lambda barred, most: None)


@pytest.mark.parametrize(
    ("pair", "hot", "cold"), [(("h2", "c1"), 259.75, 382.21), (("h4", "c3"), 668.80, 791.26)]
)
def test_4sp1(engine, pair, hot, cold):
    result = analyzed("4sp1", forbidden=[pair]).to_dict()
    assert (result["targets"]["hot_utility_kW"], result["targets"]["cold_utility_kW"]) == approx((hot, cold))
    found = result["restrictions"]
    assert found["unrestricted_hot_utility_kW"] == approx(127.68)
    assert found["unrestricted_cold_utility_kW"] == approx(250.14)
    assert found["penalty_kW"] == approx(hot - 127.68)


@pytest.mark.parametrize("seed", range(25))
def test_targets_equal_an_independent_program(engine, seed):
    streams, forbidden = random_case(seed)
    goal = cp.analyze(streams, forbidden=forbidden, steam=[]).targets
    _, (hot, cold) = solve(streams, forbidden, [FURNACE, BRINE])
    assert (goal.hot_utility, goal.cold_utility) == approx((hot, cold), abs=1e-3)
    given = sum(s.duty for s in streams if s.included and s.kind == "hot")
    assert goal.heat_recovery + goal.cold_utility + goal.vented == approx(given)


@pytest.mark.parametrize("seed", range(12))
def test_the_needs_are_exact_between_stream_temperatures(engine, seed):
    streams, forbidden = random_case(seed)
    bans = bans_of(streams, Study(forbidden=forbidden))
    heating, cooling = heating_need(streams, 10, bans), cooling_need(streams, 10, bans)
    for t in np.random.default_rng(seed).uniform(20, 320, 3):
        _, (_, _, hotter, colder) = solve(
            streams, forbidden, [point("hot", t, 0.1), point("cold", t, 0.1), FURNACE, BRINE]
        )
        assert (heating.above([t])[0], cooling.above([-t])[0]) == approx((hotter, colder), abs=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_steam_equals_an_independent_program(seed):
    streams, forbidden = random_case(seed)
    level = cp.Steam(t_sat=83, t_feed=31, t_final=97, constant=cp.ConstantProperties(4, 2000, 2))
    result = cp.analyze(streams, forbidden=forbidden, steam=[level])
    water = ("cold", [(36, 0), (88, 208), (88, 2208), (102, 2236)], -1e6)
    _, (flow, _, _) = solve(streams, forbidden, [water, FURNACE, BRINE], result.targets.hot_utility + 1e-4)
    assert result.steam[0].flow == approx(flow, abs=1e-5)


@pytest.mark.parametrize("seed", range(30))
def test_a_restriction_never_lowers_a_target(seed):
    streams, forbidden = random_case(seed, count=9)
    goals = [
        cp.analyze(streams, forbidden=forbidden[:n], steam=[]).targets for n in range(len(forbidden) + 1)
    ]
    assert (
        np.diff([(g.hot_utility, g.cold_utility, -g.heat_recovery) for g in goals], axis=0).min(initial=0)
        >= -1e-9
    )


@pytest.mark.parametrize("seed", range(30))
def test_without_restrictions_either_engine_equals_the_cascade(engine, seed):
    streams, _ = random_case(seed, count=12)
    goal = cp.targets(streams)
    assert heating_need(streams, 10).heat[-1] == approx(goal.hot_utility, abs=1e-6)
    assert cooling_need(streams, 10).heat[-1] == approx(goal.cold_utility, abs=1e-6)


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_duties_of_any_size(engine, factor):
    streams = [replace(s, curve=[(t, q * factor) for t, q in s.curve]) for s in analyzed("4sp1").streams]
    assert cp.analyze(streams, forbidden=[("h2", "c1")]).targets.hot_utility / factor == approx(259.75)


def test_isolated_zones_add_up_although_their_blocks_are_too_many():
    zones = {
        f"Z{n}": [replace(s, name=f"{n}.{s.name}", zone=f"Z{n}") for s in pair_of_streams(n)]
        for n in range(11)
    }
    streams = [stream for zone in zones.values() for stream in zone]
    assert cuts.blocks(~np.eye(11, dtype=bool), transport.FEW_BLOCKS) is None
    row = cp.sweep(streams, [10], forbidden=list(permutations(zones, 2)), steam=[]).iloc[0]
    assert row["hot_utility_kW"] == approx(sum(cp.targets(zone).hot_utility for zone in zones.values()))


def pair_of_streams(seed):
    streams = random_streams(seed, 30)
    return [next(s for s in streams if s.kind == kind) for kind in ("hot", "cold")]


def test_penalties_alone_and_if_lifted():
    streams = [cp.Stream("a", 200, 100, 100), cp.Stream("b", 200, 100, 70), cp.Stream("c", 20, 80, 90)]
    found = cp.analyze(streams, forbidden=[("a", "c"), ("b", "c")]).restrictions
    assert found.penalty == approx(90)
    assert [(m.alone, m.if_lifted) for m in found.matches] == [approx((20, 90)), approx((0, 70))]


def test_a_restriction_without_penalty_can_still_cost_steam():
    streams = [cp.Stream("hot", 300, 250, 500), cp.Stream("warm", 120, 90, 500), cp.Stream("c", 20, 60, 400)]
    level = [cp.Steam(10)]
    free, barred = (cp.analyze(streams, steam=level, forbidden=pairs) for pairs in ([], [("warm", "c")]))
    assert barred.restrictions.penalty == 0
    assert barred.steam[0].flow == approx(free.steam[0].flow / 5)


def test_a_side_that_is_left_out_is_said():
    result = analyzed("4sp1", forbidden=[("h2", "c1")], exclude=["c1"])
    assert result.restrictions.penalty == 0
    assert "forbidden-left-out" in [notice.code for notice in result.warnings]


def test_todays_excess_is_judged_against_the_unrestricted_target():
    plant = Plant(analyzed("4sp1").streams, exchangers=())
    result = cp.analyze(plant, study=Study(forbidden=[("h2", "c1")]))
    assert result.diagnosis.excess == approx(762 + 875.52 - 127.68)
    assert "make 132.1 kW of that unavoidable, which leaves 1,378 kW" in " ".join(str(result).split())


def test_the_range_of_a_doubtful_curve_is_the_restricted_one():
    doubt = Notice("straight-line", "A guess.", streams=("c1",), doubt="curve")
    plant = Plant(analyzed("4sp1").streams, notices=(doubt,))
    result = cp.analyze(plant, study=Study(forbidden=[("h2", "c1")], steam=()))
    # At 60 °C, h4 heats c1 with all that it has left, 629.93 kW; at 160 °C, only with 353.13 kW.
    assert "and 536.6 kW" in result.warnings[-1].message
    assert "between 259." in result.warnings[-1].message


def test_too_large_a_problem_is_refused(monkeypatch):
    monkeypatch.setattr(cuts, "blocks", lambda barred, most: None)
    monkeypatch.setattr(transshipment, "MOST_FLOWS", 3)
    with pytest.raises(cp.CapePinchError, match="too entangled"):
        analyzed("4sp1", forbidden=[("h2", "c1")])
    monkeypatch.setattr(transport, "MOST_CELLS", 3)
    with pytest.raises(cp.CapePinchError, match="too many"):
        analyzed("4sp1", forbidden=[("h2", "c1")])


def half_forbidden(seed, count):
    streams = random_streams(seed, count)
    hot, cold = ([s.name for s in streams if s.kind == kind] for kind in ("hot", "cold"))
    pairs = list(product(hot, cold))
    return streams, random.Random(seed).sample(pairs, len(pairs) // 2)


def test_the_saving_of_each_lifted_ban_is_that_of_targeting_without_it():
    savings = []
    for seed in range(25):
        streams, pairs = half_forbidden(seed, 9)
        streams = [replace(s, soft=False) for s in streams]
        if len(pairs) < 2:
            continue
        bans = bans_of(streams, Study(forbidden=pairs))
        heating = restricted_targets(streams, 10, bans).hot_utility
        for ban, penalty in zip(bans, penalties(streams, 10, bans), strict=True):
            without = restricted_targets(streams, 10, [other for other in bans if other != ban])
            assert penalty.if_lifted == approx(heating - without.hot_utility, abs=1e-4)
            savings.append(penalty.if_lifted)
    assert sum(map(bool, savings)) > 20


def test_two_hundred_bans_do_not_take_a_program_each(monkeypatch):
    hot = [cp.Stream(f"h{n}", 300 - 9 * n, 200 - 9 * n, 100) for n in range(20)]
    cold = [cp.Stream(f"c{n}", 190 - 9 * n, 290 - 9 * n, 100) for n in range(20)]
    streams = hot + cold
    pairs = random.Random(1).sample([(h.name, c.name) for h, c in product(hot, cold)], 200)
    monkeypatch.setattr(transshipment, "shortfall", program := mock.Mock(wraps=transshipment.shortfall))
    assert any(p.if_lifted for p in penalties(streams, 10, bans_of(streams, Study(forbidden=pairs))))
    assert not program.called
