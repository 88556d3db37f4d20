"""Designs, against hand calculation and against a check of the JSON that shares nothing with the product."""

import json
import random
from dataclasses import replace

import numpy as np
import pytest
from random_plants import brute_cascade, random_streams
from worked_examples import FOLDER

import capepinch as cp
from capepinch.networks.fewest_units import synthesis

FOUR = FOLDER / "four_streams.csv"
SPLIT = [cp.Stream("H", 200, 100, 1000), cp.Stream("C1", 90, 190, 600), cp.Stream("C2", 90, 190, 400)]


def units_of(source, **settings):
    return cp.design(source, **settings).to_dict()["network"]["exchangers"]


def matches(units):
    return sorted((u["hot"] or "", u["cold"] or "", round(u["duty_kW"], 3)) for u in units)


def assert_buildable(result):
    """Each stream's duty is met, and each exchanger keeps its approach at 101 points along it."""
    data = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    streams, units = {s.name: s for s in result.network.streams}, data["network"]["exchangers"]
    tiny = 1e-6 * sum(s.duty for s in streams.values())
    for name, stream in streams.items():
        served = sum(u["duty_kW"] for u in units if u[stream.kind] == name)
        assert served <= stream.duty + tiny
        assert stream.soft or served >= stream.duty - tiny
    way = np.linspace(1e-6, 1 - 1e-6, 101)
    for u in (u for u in units if u["hot"] and u["cold"]):
        along = {}
        for kind in ("hot", "cold"):
            t, heat = np.array(streams[u[kind]].curve).T
            along[kind] = np.interp(u[f"{kind}_start_kW"] + way * u["duty_kW"] / u[f"{kind}_share"], heat, t)
        needed = sum(streams[u[kind]].contribution(result.study.dt_min) for kind in along)
        assert (along["hot"] - along["cold"][::-1]).min() >= needed - 1e-3


def test_the_four_stream_problem_takes_seven_units():
    result = cp.design(FOUR)
    network = result.network
    assert (len(network.exchangers), network.target.units) == (7, 7)
    assert (network.hot_utility, network.cold_utility) == pytest.approx((7500, 10_000))
    assert "7 units, on the unit target" in str(result)
    assert "It passed the audit" in " ".join(str(result).split())
    assert_buildable(result)


def test_a_hot_stream_is_split_sixty_to_forty():
    units = units_of(SPLIT)
    assert matches(units) == [("H", "C1", 600), ("H", "C2", 400)]
    assert sorted(u["hot_share"] for u in units) == pytest.approx([0.4, 0.6])
    assert [(u["hot_in_C"], u["hot_out_C"]) for u in units] == [pytest.approx((200, 100))] * 2


def test_a_dew_point_limits_a_match_whose_ends_look_fine():
    # With all 1000 kW the ends would be 60 and 80 K apart. But only 200 kW lie above the dew point, which
    # must take the water from 110 to 140 °C: that needs 300 kW.
    vapour = cp.Stream("vapour", curve=[(200, 0), (120, 200), (120, 1000)])
    units = units_of([vapour, cp.Stream("water", 40, 140, 1000)])
    assert matches(units) == [("", "water", 100), ("vapour", "", 100), ("vapour", "water", 900)]
    assert units[0]["least_approach_K"] == pytest.approx(10)


def test_a_condenser_heats_reboilers_exactly_dt_min_below_it_without_a_split():
    reboilers = [cp.Stream(f"R{duty}", 90, 90, duty, kind="cold") for duty in (300, 700)]
    network = cp.design([cp.Stream("top", 100, 100, 1000, kind="hot"), *reboilers]).network
    assert (len(network.exchangers), network.hot_utility, network.split_streams) == (2, 0, [])


@pytest.mark.parametrize(("pair", "heating"), [(("h2", "c1"), 259.75), (("h4", "c3"), 668.80)])
def test_a_forbidden_match_is_avoided_at_the_published_heating(pair, heating):
    result = cp.design(FOLDER / "4sp1.csv", forbidden=[pair])
    assert pair not in [match[:2] for match in matches(result.to_dict()["network"]["exchangers"])]
    assert result.network.hot_utility == pytest.approx(heating, abs=0.01)
    assert len(result.network.exchangers) <= 6


def test_several_utilities_carry_the_published_loads():
    units = units_of(FOLDER / "4sp1_levels.csv", study=FOLDER / "4sp1_levels.toml")
    coolers = [u for u in units if not u["cold"]]
    loads = [sum(u["duty_kW"] for u in coolers if u["utility_in_C"] == t) for t in (150, 130, 38)]
    assert loads == pytest.approx([321.63, 65.16, 622.31], abs=0.01)


def test_each_cooler_takes_water_from_the_header_and_warms_it_as_far_as_it_may():
    water = cp.Utility("water", "cold", 20, 45)
    units = units_of([cp.Stream("hot", 150, 60, 900), cp.Stream("warm", 48, 32, 100)], utilities=[water])
    ends = {u["hot"]: (u["utility_in_C"], u["utility_out_C"]) for u in units}
    assert ends == {"hot": (20, 45), "warm": pytest.approx((20, 38))}


def test_the_generator_shows_what_preheats_boils_and_superheats():
    level = cp.Steam(pressure=10, t_feed=80, t_final=250)
    result = cp.design(FOLDER / "flue_gas.csv", steam=[level], steam_generator=True)
    generator, (steam,) = result.network.generator, result.steam
    taken = {unit.cold.stream: unit.duty for unit in result.network.exchangers if unit.cold}
    stages = [taken[generator.stages[stage].name] for stage in ("preheat", "boiling", "superheat")]
    assert generator.flow == pytest.approx(1.42219, abs=1e-5)
    assert stages[1] == pytest.approx(1.42219 * 2014.4, rel=1e-4)  # the latent heat at 10 bar
    assert sum(stages) == pytest.approx(steam.heat)
    assert (result.network.hot_utility, result.network.cold_utility) == pytest.approx((0, 4400 - steam.heat))
    assert "Superheat" in str(result)


def test_a_soft_stream_gets_no_cooler():
    units = units_of([cp.Stream("flue", 400, 60, 3400, soft=True), cp.Stream("feed", 20, 120, 500)])
    assert matches(units) == [("flue", "feed", 500)]


def test_an_offer_costs_what_it_states():
    full = cp.design(FOUR, dt_min=5).network
    assert full.offers
    offer = full.offers[0]
    result = cp.design(FOUR, dt_min=5, drop=offer.dropped)
    assert len(result.network.exchangers) == len(full.exchangers) - offer.dropped
    assert result.network.hot_utility == pytest.approx(full.hot_utility + offer.penalty)
    assert result.network.cold_utility == pytest.approx(full.cold_utility + offer.penalty)
    assert result.network.audit.across_pinch == pytest.approx(offer.penalty)
    assert_buildable(result)


def test_the_order_of_the_streams_changes_nothing():
    streams = random_streams(3, 3)
    streams.append(replace(streams[0], name="twin"))
    assert units_of(streams) == units_of(streams[::-1])


def test_a_search_without_time_still_gives_a_network_and_says_so():
    result = cp.design(random_streams(1, 12), time_limit=0)
    assert [notice.code for notice in result.warnings] == ["time-limit"]
    assert_buildable(result)


def test_a_crowded_plant_keeps_its_slack_for_later_matches():
    rng = random.Random(1)
    ends = (rng.sample(range(20, 400), 2) for _ in range(50))
    streams = [cp.Stream(f"S{n}", *each, rng.uniform(10, 5000)) for n, each in enumerate(ends)]
    network = cp.design(streams, time_limit=0).network
    assert len(network.exchangers) <= 1.5 * network.target.units


def test_a_trace_stream_is_named_and_left_to_a_utility():
    result = cp.design([*SPLIT, cp.Stream("trace", 20, 30, 1e-6)])
    assert [(n.code, n.streams) for n in result.warnings] == [("too-small-to-match", ("trace",))]
    assert result.network.hot_utility == pytest.approx(1e-6)


@pytest.mark.parametrize("seed", range(30))
def test_random_plants_meet_the_target_of_a_brute_cascade(seed):
    streams, dt_min = random_streams(seed, 2 + seed % 6), (0, 10, 20)[seed % 3]
    result = cp.design(streams, dt_min=dt_min, time_limit=60 if len(streams) < 4 else 0)
    assert result.network.hot_utility == pytest.approx(brute_cascade(streams, dt_min)[0][1], abs=1e-3)
    assert_buildable(result)


@pytest.mark.parametrize("seed", range(25))
def test_random_plants_with_restrictions_and_utilities(seed):
    rng, streams = random.Random(seed), random_streams(seed, 7)
    pairs = [(h.name, c.name) for h in streams for c in streams if (h.kind, c.kind) == ("hot", "cold")]
    forbidden = rng.sample(pairs, min(len(pairs), 1 + seed % 6))
    utilities = [cp.Utility("oil", "hot", 280, 180, 90), cp.Utility("water", "cold", 25, 60, 5)][: seed % 3]
    result = cp.design(streams, forbidden=forbidden, utilities=utilities, time_limit=0)
    made = {match[:2] for match in matches(result.to_dict()["network"]["exchangers"])}
    assert made.isdisjoint(forbidden)
    assert result.network.hot_utility == pytest.approx(result.targets.hot_utility, abs=1e-3)
    assert len(result.network.exchangers) <= 3 * result.network.target.units
    assert_buildable(result)


def test_a_network_that_fails_its_audit_is_never_shown(monkeypatch):
    draw = synthesis.draw
    monkeypatch.setattr(synthesis, "draw", lambda *args: replace(draw(*args), exchangers=()))
    with pytest.raises(cp.CapePinchError, match="failed its audit"):
        cp.design(SPLIT)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"emat": 5}, "can't follow emat"),
        ({"forbidden": [("H", "C1")], "dual_streams": True}, "can't follow dual_streams"),
        ({"steam_generator": True, "steam_together": True}, "can't follow steam_together"),
        ({"steam_generator": True, "steam": []}, "needs a steam level"),
        ({"steam_generator": True}, "no steam can be raised"),
        ({"steam_generator": True, "steam": [cp.Steam(pressure=2, pathway="cocurrent")]}, "co-current"),
        ({"drop": 1}, "no offer to drop 1"),
        ({"drop": 0.5}, "must be whole"),
        ({"time_limit": -1}, "time limit is -1"),
    ],
)
def test_what_a_design_cannot_follow_is_refused_by_name(settings, words):
    with pytest.raises(cp.CapePinchError, match=words):
        cp.design(SPLIT, **settings)


def test_too_many_streams_are_refused():
    with pytest.raises(cp.CapePinchError, match="501 streams"):
        cp.design([cp.Stream(f"S{n}", 200, 100, 1) for n in range(501)])


@pytest.mark.parametrize("name", ["Linhoff_and_Ahmad", "Sorsak_and_Kravanja"])
def test_published_problems_need_no_more_than_the_unit_target(corpus, name):
    result = cp.design(corpus / "tables" / f"{name}.csv", time_limit=600)
    assert len(result.network.exchangers) <= result.network.target.units
    assert_buildable(result)
