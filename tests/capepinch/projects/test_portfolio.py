import json
import random
from dataclasses import replace
from itertools import permutations, product

import pytest
from project_plants import analysed, column, of_kind, unit
from random_plants import random_streams

import capepinch as cp
from capepinch.model.plant import Exchanger, Notice, Plant
from capepinch.projects.portfolio import reworked
from capepinch.projects.situation import Situation
from capepinch.screening.rows import ranked, summary

PAIR = unit("C", "cooler", 130, 50, 800), unit("H", "heater", 60, 140, 800)
MIXED = (
    *column("A", 100, 130, 5000),
    *column("B", 60, 110, 5000),
    unit("R", "reactor", 200, 200, 4000),
    unit("H", "heater", 30, 90, 2000),
)


def test_what_does_not_pay_is_an_idea_until_the_limit_is_raised():
    small = [replace(stream, curve=[(t, q / 8) for t, q in stream.curve]) for stream in PAIR]
    result = analysed(*small)
    assert not result.projects and "and the limit is 5" in result.ideas[0].why_not
    assert "No project pays back within 5 years" in str(result)
    assert analysed(*small, costs={"payback_limit": 10}).projects


def test_what_rests_on_a_doubted_duty_is_an_idea():
    result = analysed(*PAIR, notices=(Notice("stale-balance", "Stale.", "C", ("C",), "duty"),))
    assert not result.projects and "stale-balance" in result.ideas[0].why_not


def test_a_doubtful_curve_earns_a_margin_and_says_so():
    (project,) = analysed(*PAIR, notices=(Notice("rough-curve", "Rough.", "C", ("C",), "curve"),)).projects
    assert project.duty == pytest.approx(480) and "12 K beyond ΔTmin" in project.description


def test_a_column_never_heats_itself_directly():
    assert not of_kind("exchanger", analysed(*column("T", 120, 60, 5000)))


def test_a_cheap_exchanger_is_not_given_up_for_two_compressors():
    result = analysed(*column("HP", 137, 142, 5000), *column("LP", 55, 59, 4700))
    assert (result.projects[0].kind, result.projects[0].streams) == (
        "exchanger",
        ("HP condenser", "LP reboiler"),
    )


def test_forbidden_matches_and_zones_hold_for_every_kind():
    free = analysed(*MIXED)
    assert len({project.kind for project in (*free.projects, *free.ideas)}) >= 4
    zoned = [replace(stream, zone=stream.kind) for stream in MIXED]
    for result in (analysed(*zoned, forbidden=[("hot", "cold")]), analysed(*zoned, zone="hot")):
        assert {project.kind for project in (*result.projects, *result.ideas)} == {"steam"}


def test_a_subset_is_worked_out_again():
    result = analysed(
        unit("C1", "cooler", 80, 79, 900),
        unit("C2", "cooler", 125, 124, 900),
        unit("H", "heater", 20, 110, 1800),
    )
    first, second = sorted(result.projects, key=lambda project: project.turn)
    assert (first.cold.t_supply, second.cold.t_supply) == pytest.approx((20, 65))
    situation = Situation(result.plant, result.process, result.current, result.bill.ladder)
    assert reworked([second], situation)[0].cold.t_supply == 20


@pytest.mark.parametrize("seed", range(6))
def test_the_plan_is_nearly_the_best_of_all_orders_of_matches(seed):
    rng = random.Random(seed)
    hot = [
        unit(f"C{n}", "cooler", t := rng.uniform(80, 140), t - rng.uniform(5, 45), rng.uniform(2e3, 9e3))
        for n in (0, 1)
    ]
    cold = [
        unit(f"H{n}", "heater", t := rng.uniform(20, 70), t + rng.uniform(5, 60), rng.uniform(2e3, 9e3))
        for n in (0, 1)
    ]

    def recovered(order):
        left, total = {stream.name: stream for stream in (*hot, *cold)}, 0.0
        for pair in (pair for pair in order if left.keys() >= set(pair)):
            total += (duty := cp.targets([left[name] for name in pair]).heat_recovery)
            for stream in [left.pop(name) for name in pair]:
                left |= {stream.name: stream.part(duty, stream.duty)} if stream.duty - duty > 1e-6 else {}
        return total

    best = max(map(recovered, permutations(product(("C0", "C1"), ("H0", "H1")))))
    result = analysed(*hot, *cold, costs={"heating_price": 500, "power_price": 1e4, "cooling_price": 0})
    assert 0.97 * best <= sum(project.duty for project in result.projects) <= best + 1e-6


@pytest.mark.parametrize("seed", range(30))
def test_projects_claim_nothing_twice_and_built_exchangers_save_what_they_promise(seed):
    rng, roles = (
        random.Random(seed),
        {"hot": ["cooler", "condenser", "reactor"], "cold": ["heater", "reboiler"]},
    )
    streams = tuple(
        replace(
            s,
            curve=[(t * 0.7 - 40, 10 * q) for t, q in s.curve],
            role=rng.choice(roles[s.kind]),
            unit_id=s.name,
        )
        for s in random_streams(seed)
    )
    result = cp.analyze(Plant(streams, ()))
    json.dumps(result.to_dict(), allow_nan=False)
    sides = sorted((x.stream, x.start, x.end) for p in result.projects for c in p.claims for x in c.sides)
    assert all(a[0] != b[0] or a[2] <= b[1] + 1e-6 for a, b in zip(sides, sides[1:], strict=False))  # noqa: RUF007
    assert all(0 < project.payback <= 5 for project in result.projects) and len(result.ideas) <= 6

    direct = [project for project in result.projects if project.kind == "exchanger"]
    built = tuple(Exchanger(p.name, p.source.sides[0], p.sink.sides[0]) for p in direct)
    after = cp.analyze(Plant(streams, built))
    assert result.bill.today.fired - after.bill.today.fired == pytest.approx(
        sum(p.fired_saved for p in direct), abs=1e-3
    )
    assert result.bill.today.cost - after.bill.today.cost >= sum(p.saving for p in direct) - 1
    assert all(force.least_approach >= 1 - 1e-6 for force in after.diagnosis.driving_forces)


def test_screening_ranks_by_the_projects_unless_asked_for_the_saving_of_heat():
    plants = {"exchanger": PAIR, "boiler": [unit("C", "cooler", 600, 300, 9000)]}
    rows = [summary(analysed(*streams)) | {"source": name} for name, streams in plants.items()]
    assert [row["source"] for row in ranked(rows)] == ["boiler", "exchanger"]
    assert [row["source"] for row in ranked(rows, "saving")] == ["exchanger", "boiler"]


def test_an_idea_says_which_of_its_streams_a_project_has_taken():
    hot, other = unit("C", "cooler", 300, 200, 900), unit("D", "cooler", 160, 100, 900)
    result = analysed(hot, other, unit("H", "heater", 40, 80, 900), steam=[])
    assert [idea.why_not for idea in result.ideas] == ["Its cold stream is heated already by project 1."]
