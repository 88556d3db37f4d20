"""Dual streams, against Jeżowski and Friedler's example 3 and against targeting by hand."""

from dataclasses import replace

import pytest
from pytest import approx
from transportation import BRINE, FURNACE, random_case, solve
from worked_examples import analyzed

import capepinch as cp
from capepinch.targeting.approach import course
from capepinch.targeting.forbidden import dual_streams


def options(streams, forbidden):
    return cp.analyze(streams, forbidden=forbidden, dual_streams=True, steam=[]).restrictions.dual_streams


def test_both_forms_of_the_paper():
    c3, h4 = analyzed("4sp1", "4sp1_forbidden").to_dict()["restrictions"]["dual_streams"]
    assert (c3["carrier"], c3["partner"], h4["carrier"], h4["partner"]) == ("c3", "c1", "h4", "c1")
    assert (c3["greatest_load_kW"], c3["load_kW"], c3["hot_utility_kW"]) == approx((279.68, 132.07, 127.68))
    assert c3["t_turn_C"] == approx(94.3, abs=0.05)
    assert (h4["greatest_load_kW"], h4["hot_utility_kW"]) == approx((518.16, 127.68))


def test_preheating_c1_recovers_as_much_as_the_dual_stream_h2():
    first, second = options(analyzed("4sp1").streams, [("h4", "c3")])
    assert {(o.carrier, o.form) for o in (first, second)} == {("c1", "preheated"), ("h2", "preheated")}
    # Either carrier reaches 239 °C and heats c3 to 229 °C, where h4 itself would reach 239 °C.
    assert (first.hot_utility, second.hot_utility) == approx((127.68 + 60.8,) * 2)


def heating_with(streams, forbidden, option, load):
    by_name = {stream.name: stream for stream in streams}
    carrier, partner = by_name[option.carrier], by_name[option.partner]
    turn = option.t_start + (option.t_turn - option.t_start) * load / option.load
    changed = [s for s in streams if s is not partner]
    changed.append(replace(carrier, curve=[(turn, 0), (option.t_start, load)], kind=partner.kind))
    if load < partner.duty:
        changed.append(replace(partner, curve=partner.between(load, partner.duty)))
    return solve(changed, forbidden, [FURNACE, BRINE])[1][0]


@pytest.mark.parametrize("seed", [4, 5, 10, 12, 19])  # cases with a penalty and a way around it
def test_each_option_is_feasible_confirmed_and_least(seed):
    streams, forbidden = random_case(seed)
    by_name, found = {stream.name: stream for stream in streams}, options(streams, forbidden)
    assert found
    for option in found[:3]:
        partner, carrier = by_name[option.partner], by_name[option.carrier]
        sides = [((option.t_start, 0), (option.t_turn, option.load)), partner.between(0, option.load)]
        least = course(*(sides if partner.kind == "cold" else sides[::-1])).least_approach
        assert least >= partner.contribution(10) + carrier.contribution(10) - 1e-6
        assert heating_with(streams, forbidden, option, option.load) == approx(option.hot_utility, abs=2e-3)
        assert heating_with(streams, forbidden, option, 0.98 * option.load) > option.hot_utility + 2e-3
        assert heating_with(streams, forbidden, option, option.greatest_load) > option.hot_utility - 2e-3


def test_a_carrier_of_a_forbidden_zone_stays_forbidden():
    zones = {"h2": "A", "c3": "A", "c1": "B", "h4": "C"}
    streams = [replace(s, zone=zones[s.name]) for s in analyzed("4sp1").streams]
    assert [option.carrier for option in options(streams, [("A", "B")])] == ["h4"]


def test_candidates_left_untried_are_counted(monkeypatch):
    monkeypatch.setattr(dual_streams, "MOST_TRIED", 1)
    monkeypatch.setattr(dual_streams, "SHOWN", 0)
    assert [notice.code for notice in analyzed("4sp1", "4sp1_forbidden").warnings] == ["dual-streams-untried"]
