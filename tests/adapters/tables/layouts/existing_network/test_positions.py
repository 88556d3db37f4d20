import random
from itertools import pairwise

import pytest
from read_tables import FOUR, HEADINGS, as_text, codes

import capepinch as cp

TABLE = as_text([HEADINGS, *FOUR])
BOILING = as_text(
    [HEADINGS, ("H", 400, 200, 2000), ("B", 20, 100, 80), ("B", 100, 100, 900), ("B", 100, 120, 20)]
)


def unit(name, hot, cold, duty, **rest):
    return {"name": name, "hot": hot, "cold": cold, "duty": duty, **rest}


def spans(plant, kind):
    sides = [getattr(each, kind) for each in plant.exchangers]
    return [side and (pytest.approx(side.start), pytest.approx(side.end)) for side in sides]


def test_a_study_gives_todays_utilities(write):
    study = """
        [[table.exchanger]]
        name = "E1"
        hot = "H2"
        cold = "C1"
        duty_kW = 20000
        [[table.exchanger]]
        name = "furnace"
        cold = "C2"
        duty_kW = 27000
        utility = "gas"
    """
    today = cp.analyze(write(TABLE), study=write(study, "study.toml")).current
    assert (today.hot_utility, today.cold_utility, today.heat_recovery) == pytest.approx(
        (39000, 41500, 20000)
    )


def test_a_second_sheet_gives_them_too(read):
    rows = [
        ("Today's network",),
        ("Exchanger", "Hot stream", "Cold stream", "Duty", "Hot in", "T cold out", "Hot share", "Area"),
        ("", "", "", "MW", "°F", "°C", "%", "m²"),
        ("E1", "H1", "C1", 7.5, 392, 100, 50, 120),
        ("CW", "H2", "-", -6),
        ("Total", "", "", 13.5),
    ]
    plant = read({"Sheet1": [HEADINGS, *FOUR], "Existing exchangers": rows})
    assert spans(plant, "hot") == [(7500, 22500), (24000, 30000)]
    assert spans(plant, "cold") == [(8500, 16000), None]
    assert codes(plant) == []


def test_a_sheet_that_lists_no_matches_is_named(read):
    plant = read({"Streams": [HEADINGS, *FOUR], "Exchangers": [("Tag", "Area"), ("E1", 3)]})
    assert (plant.exchangers, codes(plant)) == (None, ["exchangers-not-read"])


def test_without_temperatures_the_list_gives_the_order_and_utilities_come_last(read):
    units = [unit("steam", None, "C1", 2000), unit("E1", "H2", "C1", 10000), unit("E2", "H1", "C1", 5000)]
    plant = read(TABLE, exchangers=units)
    assert spans(plant, "cold") == [(30000, 32000), (0, 10000), (10000, 15000)]
    assert codes(plant) == ["assumed-order"]


def test_a_unit_without_temperatures_takes_the_first_gap_that_holds_it(read):
    units = [
        unit("a", "H1", "C1", 4000, cold_in=30, hot_in=250),
        unit("b", "H2", "C1", 3000),
        unit("c", "H2", "C1", 2000),
    ]
    assert spans(read(TABLE, exchangers=units), "cold") == [(2000, 6000), (6000, 9000), (0, 2000)]


def test_units_share_a_latent_step(read):
    units = [
        unit("b", "H", "B", 400, cold_in=100, cold_out=100),
        unit("a", "H", "B", 280, cold_in=20, cold_out=100),
        unit("c", "H", "B", 320, cold_in=100, cold_out=120),
    ]
    assert spans(read(BOILING, exchangers=units), "cold") == [(280, 680), (0, 280), (680, 1000)]


def test_branches_may_leave_at_different_temperatures_and_mix(write, read):
    units = [
        unit("a", "H1", "C1", 8000, cold_share=0.5),
        unit("b", "H2", "C1", 4000, cold_share=0.5),
        unit("c", "H1", "C1", 6000),
    ]
    assert spans(read(TABLE, exchangers=units), "cold") == [(0, 16000), (0, 8000), (12000, 18000)]
    today = cp.analyze(write(TABLE), table={"exchangers": units}).current
    assert today.hot_utility == pytest.approx(32000 + 27000 - 18000)


@pytest.mark.parametrize("seed", range(40))
def test_rounded_temperatures_in_any_order_give_the_true_places(seed, read):
    rng = random.Random(seed)
    cuts = [0, *sorted(rng.sample(range(501, 31000, 777), 5)), 31500]
    true = rng.sample(list(pairwise(cuts)), 6)
    keys = rng.choice([("hot_in",), ("hot_out",), ("hot_in", "hot_out")])
    units = []
    for number, (start, end) in enumerate(true):
        ends = {"hot_in": round(250 - start / 150), "hot_out": round(250 - end / 150)}
        units.append(unit(number, "H1", None, end - start, **{key: ends[key] for key in keys}))
    assert spans(read(TABLE, exchangers=units), "hot") == true


@pytest.mark.parametrize(
    ("units", "words"),
    [
        ([unit("E", "H11", "C1", 1)], "no stream 'H11'. Did you mean 'H1'?"),
        ([unit("E", "C1", "H1", 1)], "swapped"),
        ([unit("E", "H1", "C2", 30000)], "more than the 27.00 MW of 'C2'"),
        ([unit("E", "H1", None, 20000), unit("F", "H1", None, 20000)], "E and F add up to 40.00 MW"),
        ([unit("E", "H1", None, 100, hot_in=260)], "never at 260 °C"),
        ([unit("E", "H1", None, 9000, hot_in=50)], "from 50 to 40 °C, 'H1' exchanges 1,500 kW"),
        ([unit("E", "H1", None, 6000, hot_in=250, hot_out=150)], "give hot_share = 0.4"),
        (
            [unit("E", "H1", None, 6000, hot_in=200), unit("F", "H1", None, 6000, hot_in=190)],
            "no room on 'H1' beside E",
        ),
        ([unit("E", "H2", "C2", 20000)], "'H2' at 120.0 °C would heat 'C2' at 140.0 °C"),
        ([unit("E", "H2", "C1", 25000, cocurrent=True)], "'H2' at 100.0 °C would heat 'C1' at 145.0 °C"),
        ([unit("E", "H1", None, 1), unit("E", "H2", None, 1)], "another unit has this name"),
        ([unit("E", "x", None, 1), unit("F", "y", None, 1)], "2 exchangers can't be used"),
    ],
)
def test_refusals(units, words, refusal):
    assert words in refusal(TABLE, exchangers=units)


def test_a_sheet_and_a_study_cannot_both_give_them(refusal):
    book = {
        "Streams": [HEADINGS, *FOUR],
        "Exchangers": [("name", "hot", "cold", "duty_kW"), ("E", "H1", "", 1)],
    }
    assert "Keep one" in refusal(book, exchangers=[unit("F", "H1", None, 1)])
