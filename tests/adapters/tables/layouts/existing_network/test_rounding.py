"""Valid networks, typed as data sheets give them: in whole degrees and tens of kW."""

import random

import pytest
from read_tables import HEADINGS, as_text, codes, message

import capepinch as cp


def typed_network(rng):
    """Streams that are built from their units, so that the network is valid; and its true heating."""
    cp_of = {name: rng.uniform(8, 40) for name in ("H1", "H2", "H3", "C1", "C2", "C3")}
    supply = {name: rng.uniform(260, 400) if name[0] == "H" else rng.uniform(20, 100) for name in cp_of}
    now, units = dict(supply), []

    def add(hot, cold):
        ends = {"hot": hot, "cold": cold}
        duty = max(rng.uniform(3, 25) * min(cp_of[name] for name in ends.values() if name), 100)
        unit = {"name": f"U{len(units)}", "duty": round(duty, -1), **ends}
        for side, name in ends.items():
            if name:
                unit[f"{side}_in"] = round(now[name])
                now[name] += duty / cp_of[name] * (-1 if side == "hot" else 1)
                unit[f"{side}_out"] = round(now[name])
        units.append(unit)
        return duty

    for number in (1, 2, 3, *rng.choices((1, 2, 3), k=2)):
        add(f"H{number}", f"C{rng.randint(1, 3)}" if len(units) > 2 else f"C{number}")
    heating = sum(add(None, name) for name in ("C1", "C2", "C3") if rng.random() < 0.7)
    for name in rng.sample(("H1", "H2", "H3"), 2):
        add(name, None)
    rng.shuffle(units)
    rows = [(name, round(supply[name]), round(now[name]), round(cp_of[name], 1)) for name in cp_of]
    return as_text([("name", "Ts (°C)", "Tt (°C)", "CP (kW/K)"), *rows]), units, heating, cp_of


def test_no_valid_network_is_refused(read):
    for seed in range(400):
        table, units, heating, cp_of = typed_network(random.Random(seed))
        plant = read(table, exchangers=units)
        bought = sum(s.duty for s in plant.streams if s.kind == "cold")
        bought -= sum(unit.duty for unit in plant.exchangers if unit.hot and unit.cold)
        assert bought == pytest.approx(heating, abs=sum(cp_of.values()) + 40), seed


def test_a_cooler_gives_way_first_and_that_is_said(read):
    table = as_text([HEADINGS, ("H", 200, 100, 1990), ("C", 20, 100, 1600)])
    units = [{"name": "E", "hot": "H", "cold": "C", "duty": 1210}, {"name": "K", "hot": "H", "duty": 800}]
    plant = read(table, exchangers=units)
    assert [unit.duty for unit in plant.exchangers] == pytest.approx([1210, 780])
    assert "'H' by 20" in message(plant, "reconciled")


@pytest.mark.parametrize(
    ("vapour", "inlet", "outlet"),
    [
        ([("V", "hot", 96, 95, 2400)], 96, 95),
        ([("V", "hot", 97, 95, 2400)], 97, 95),
        ([("V", "hot", 95.1, 95, 2400)], 95, 95),
        ([("V", "hot", 125, 95.3, 140), ("V", "hot", 95.3, 95.3, 2000), ("V", "hot", 95.3, 40, 260)], 95, 95),
        (
            [("V", "hot", 125, 94.6, 140), ("V", "hot", 94.6, 94.6, 2000), ("V", "hot", 94.6, 40, 260)],
            125,
            95,
        ),
    ],
)
@pytest.mark.parametrize("parts", [1, 2])
def test_exchangers_take_parts_of_a_condensing_stream(vapour, inlet, outlet, parts, read):
    rows = [
        ("name", "kind", *HEADINGS[1:]),
        *vapour,
        ("C0", "cold", 20, 80, 900),
        ("C1", "cold", 20, 80, 900),
    ]
    units = [
        {
            "name": n,
            "hot": "V",
            "cold": f"C{n}",
            "duty": 800,
            "hot_in": outlet if n else inlet,
            "hot_out": outlet,
        }
        for n in range(parts)
    ]
    today = cp.analyze(read(as_text(rows), exchangers=units)).current
    assert (today.hot_utility, today.cold_utility) == pytest.approx((1800 - 800 * parts, 2400 - 800 * parts))


def test_a_cross_inside_earns_a_warning(read):
    rows = [HEADINGS, ("H", 130, 60, 1000), ("B", 20, 100, 80), ("B", 100, 100, 900), ("B", 100, 120, 20)]
    plant = read(as_text(rows), exchangers=[{"name": "E", "hot": "H", "cold": "B", "duty": 1000}])
    assert codes(plant) == []
    (warning,) = (each for each in cp.analyze(plant).warnings if each.code == "internal-cross")
    assert "cross by 34.4 K" in warning.message
