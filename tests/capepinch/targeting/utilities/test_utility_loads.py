"""Utilities at least cost, against the paper, the corpus and an independent LP."""

import json
import random

import numpy as np
import pytest
from pytest import approx
from random_plants import random_streams
from transportation import point, random_case, solve
from worked_examples import analyzed

import capepinch as cp
from capepinch import Stream, Utility
from capepinch.targeting.linear_program import entries, minimize

PAIR = [Stream("hot", 120, 20, 1000), Stream("cold", 60, 170, 880)]
BRINE = Utility("brine", "cold", 0, price=1)


def duties(streams, *utilities, **settings):
    return [load.duty for load in cp.analyze(streams, utilities=utilities, **settings).utilities.loads]


def test_three_levels_of_cooling():
    found = analyzed("4sp1_levels", "4sp1_levels").to_dict()["utilities"]
    assert [load["duty_kW"] for load in found["loads"]] == approx([127.68, 321.63, 65.16, 622.31])
    assert found["cost_per_year"] == approx(783.54, abs=0.005)
    assert found["pinches_shifted_C"] == approx([155, 121])  # below the paper's intervals 2 and 4
    assert found["heating_bands"] == [approx({"t_from_C": 270, "t_to_C": 249, "duty_kW": 127.68})]


def test_a_gliding_utility():
    found = analyzed("4sp1_glide", "4sp1_glide").to_dict()["utilities"]
    (oil,) = found["loads"]
    assert (oil["duty_kW"], oil["least_cp_kW_K"]) == approx((453.54, 10.08))
    assert oil["t_outlet_C"] == approx(225.0, abs=0.01)
    steps = [(step["t_from_C"], step["t_to_C"], step["cp_kW_K"]) for step in found["stepped_flows"]]
    assert steps == [approx((270, 249, 10.08)), approx((249, 140, (453.54 - 211.68) / 109))]


def test_stepped_cooling_water_is_bled_off_on_the_way():
    streams = [Stream("a", 70, 60, cp=10), Stream("b", 67, 57, cp=20)]
    (water,) = cp.analyze(streams, dt_min=20, utilities=[Utility("cw", "cold", 37, 50)]).utilities.loads
    assert [step[1:] for step in water.steps] == [approx((37, 47, 27)), approx((47, 50, 10))]
    assert water.t_outlet == approx(37 + 300 / 27)


def test_a_glide_that_meets_a_latent_step_at_its_supply_is_said():
    result = cp.analyze(
        [Stream("boiler", 140, 140, 50, kind="cold")], utilities=[Utility("oil", "hot", 150, 100)]
    )
    assert [notice.code for notice in result.warnings] == ["utility-flow-unbounded"]
    (oil,) = json.loads(json.dumps(result.to_dict(), allow_nan=False))["utilities"]["loads"]
    assert (oil["duty_kW"], oil["least_cp_kW_K"], oil["t_outlet_C"]) == (50, None, 150)
    assert "unbounded" in str(result)


def test_steam_that_is_too_cool():
    result = cp.analyze(PAIR, utilities=[Utility("steam", "hot", 150, price=2), BRINE])
    (unmet,) = result.to_dict()["utilities"]["unmet"]
    assert (unmet["duty_kW"], unmet["t_needed_C"], unmet["streams"]) == (approx(240), approx(180), ["cold"])
    assert result.utilities.cost == approx(2 * 240 + 600)
    (warning,) = result.warnings
    assert (warning.code, warning.doubt) == ("utility-unmet", None)
    assert "UNMET" in str(result)


def test_the_advised_pressure_works():
    (warning,) = cp.analyze(PAIR, utilities=[Utility("steam", "hot", pressure=4), BRINE]).warnings
    assert "180.0 °C (steam of 10.03 bar)" in warning.message
    plan = cp.analyze(PAIR, utilities=[Utility("steam", "hot", pressure=10.03), BRINE]).utilities
    assert not plan.unmet
    assert plan.loads[0].steam_flow == approx(480 / 2014, rel=1e-3)


def test_the_temperature_that_would_do_lies_below_a_pocket():
    streams = [Stream("hot", 300, 280, 100), Stream("cold", 100, 200, cp=4)]
    (unmet,) = cp.analyze(streams, utilities=[Utility("steam", "hot", 150)]).utilities.unmet
    assert (unmet.duty, unmet.t_needed) == approx((140, 185))


def test_a_kind_that_is_not_given_is_unmet():
    (unmet,) = cp.analyze(PAIR, utilities=[BRINE]).utilities.unmet
    assert (unmet.kind, unmet.duty, unmet.nearest) == ("hot", approx(480), None)


def test_22sp_ph(corpus):
    result = cp.analyze(corpus / "utilities/22sp_ph.csv", study=corpus / "utilities/22sp_ph.toml")
    (unmet,) = result.utilities.unmet
    assert (unmet.duty, unmet.t_needed, unmet.streams) == (approx(1161.6), approx(-2), ("HS9",))


def test_published_costs(corpus):
    expected = json.loads((corpus / "expected.json").read_text())
    costs = {corpus / name: want["cost_per_year"] for name, want in expected.items() if "utilities/" in name}
    found = {
        path: cp.analyze(path, study=path.with_suffix(".toml"), steam=[]).utilities.cost for path in costs
    }
    assert costs
    assert found == approx(costs, rel=2e-4)


def test_a_latent_step_is_served_at_exactly_the_approach():
    reboiler = [Stream("reboiler", 129.9, 129.9, 50, kind="cold")]
    dear = Utility("HP", "hot", 250, price=9)
    assert duties(reboiler, Utility("LP", "hot", 139.9, price=1), dear) == [50, 0]
    assert duties(reboiler, Utility("LP", "hot", 139.89, price=1), dear) == [0, 50]
    assert duties(reboiler, Utility("LP", "hot", 135, price=1, dt_contribution=0), dear) == [50, 0]


@pytest.mark.parametrize("price", [0, 7])
def test_at_equal_prices_the_milder_then_the_first_is_used(price):
    offers = [Utility(name, "hot", t, price=price) for name, t in (("a", 300), ("b", 150), ("c", 150))]
    assert duties(PAIR, *offers) == approx([240, 240, 0])


def test_prices_and_duties_far_apart():
    streams = [Stream("tiny", 200, 210, 0.01), Stream("huge", 20, 100, 1e6)]
    offers = [("a", 300, 1e12), ("b", 150, 1.00001e-5), ("c", 160, 1e-5)]
    assert duties(streams, *(Utility(n, "hot", t, price=p) for n, t, p in offers)) == approx([0.01, 0, 1e6])


def test_soft_heat_is_used_but_needs_no_cooling():
    assert duties(PAIR, Utility("HP", "hot", 250), BRINE, soft=["hot"]) == approx([480, 0])


def random_utilities(seed):
    rng = random.Random(seed)
    spots = [("hot", 400), ("cold", -20), *((k, rng.randrange(40, 320, 5)) for k in ("hot", "cold") * 2)]
    return [
        Utility(
            f"U{n}",
            kind,
            t,
            t + rng.choice([0, 30, 200]) * (-1 if kind == "hot" else 1),
            rng.uniform(1, 9) + 5 * (n < 2),
            dt_contribution=rng.choice([None, 0, 10]),
        )
        for n, (kind, t) in enumerate(spots)
    ]


@pytest.mark.parametrize("seed", range(30))
def test_least_cost_equals_an_independent_program_and_the_flows_do_the_job(seed):
    (streams, forbidden), offers = random_case(seed), random_utilities(seed)
    result = cp.analyze(streams, forbidden=forbidden, utilities=offers, steam=[])
    levels = [u.t_supply + u.contribution(10) * (-1 if u.kind == "hot" else 1) for u in offers]
    cost, _ = solve(
        streams, forbidden, [point(u.kind, t, u.price) for u, t in zip(offers, levels, strict=True)]
    )
    assert result.utilities.cost == approx(cost, abs=0.01)
    balanced = cp.analyze([*streams, *result.utilities.streams], forbidden=forbidden, steam=[]).targets
    assert (balanced.hot_utility, balanced.cold_utility) == approx((0, 0), abs=1e-4)
    for load in result.utilities.loads:
        assert (
            abs(load.t_outlet - load.utility.t_supply)
            <= abs(load.utility.t_target - load.utility.t_supply) + 1e-9
        )


@pytest.mark.parametrize("seed", range(30))
def test_utility_pinches_are_those_of_the_balanced_cascade(seed):
    streams = random_streams(seed)
    plan = cp.analyze(streams, utilities=random_utilities(seed), steam=[]).utilities
    balanced = cp.targets([*streams, *plan.streams]).grand_composite
    assert np.minimum(balanced.above(plan.pinches), balanced.below(plan.pinches)) == approx(0, abs=1e-3)
    for kind in ("hot", "cold"):
        used = [load for load in plan.loads if load.duty and load.utility.kind == kind]
        assert len(plan.pinches) >= len(used) - 1


def test_a_failed_solve_is_an_error():
    with pytest.raises(cp.CapePinchError, match="no answer for a test: infeasible"):
        minimize(np.ones(1), entries(np.ones((1, 1))), [-2], [-1], "a test")
