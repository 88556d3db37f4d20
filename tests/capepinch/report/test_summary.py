from dataclasses import replace

import pytest
from reported_plants import FOUR, existing

import capepinch as cp
from capepinch.model.plant import Exchanger, Notice, Plant, Side
from capepinch.model.settings.costs import Costs
from capepinch.report.sections.bill import prices
from capepinch.report.summary import topics
from capepinch.report.trust import alarm, trust


def told(source, **settings):
    return {each.title: " ".join(each.sentences) for each in topics(cp.analyze(source, **settings))}


def test_today_target_and_saving_are_those_of_the_hand_calculation():
    text = told(
        existing(), steam=[], costs=Costs(currency="EUR", heating_price=100, cooling_price=10, co2_factor=0.2)
    )
    assert "takes 44.00 MW of heating and 46.50 MW of cooling" in text["Today"]
    assert "7.500 MW of heating and 10.00 MW of cooling" in text["Target"]
    # 36,500 kW × 110 EUR = 4,015,000 EUR; 36,500 kW × 8,000 h × 0.2 kg = 58,400 t
    assert "36.50 MW less heating (83 %)" in text["Saving"]
    assert "about 4,020,000 EUR and 58,400 t of CO₂" in text["Saving"]
    assert "145 °C" in text["The pinch"]


def test_the_three_worst_units_are_ranked():
    (culprits,) = (each for each in topics(cp.analyze(existing())) if each.ranked)
    assert culprits.sentences == (
        "E-1, for 15.00 MW: heat across the pinch.",
        "H2 cooler, for 12.50 MW: cooling above the pinch.",  # 250 kW/K from 200 to 150 °C
        "C1 heater, for 9.000 MW: heating below the pinch.",  # 200 kW/K from 95 to 140 °C
    )


def test_a_table_claims_no_saving_but_tells_what_the_target_costs():
    text = told(FOUR, steam=[], costs=Costs(heating_price=100, cooling_price=10))
    assert "not known" in text["Today"] and "What to build" not in text
    assert "cost about 850,000 USD a year" in text["Saving"]  # 7,500 × 100 + 10,000 × 10
    assert "Look first at" not in text


def test_a_plant_that_beats_its_target_is_promised_nothing():
    streams = cp.Stream("H", 100, 50, cp=10), cp.Stream("C", 48, 98, cp=10)
    text = told(Plant(streams, (Exchanger("E", Side("H", 0, 500), Side("C", 0, 500)),)))
    assert text["Saving"].startswith("None in heating: the plant already buys 80.00 kW less")
    assert "Look first at" not in text


def test_hot_streams_alone_give_steam_and_no_recovery():
    text = told([cp.Stream("gas", 500, 200, cp=10)], steam=[cp.Steam(pressure=10, t_feed=80)])
    assert "only hot streams" in text["Target"]
    assert "10 bar: 4.42 t/h" in text["Steam"]  # 3,000 kW over (2,777 − 336) kJ/kg
    assert "The pinch" not in text and "would earn" in text["Saving"]


def test_steam_levels_are_alternatives():
    levels = [cp.Steam(pressure=pressure) for pressure in (2, 3, 40)]
    assert "at 2 bar, or else" in (text := told(FOUR, steam=levels)["Steam"])
    assert "40 bar" not in text


def test_refrigeration_is_not_passed_off_as_cooling_water():
    assert "50.00 kW is refrigeration" in told(Plant((cp.Stream("chiller", 20, -30, cp=1),), ()))["Today"]
    assert "refrigeration" not in told(existing())["Today"]


def test_default_prices_say_so_in_any_currency():
    assert "defaults" in prices(Costs(currency="EUR"))
    assert "defaults" not in prices(Costs(heating_price=150))


@pytest.mark.parametrize(
    ("doubt", "streams", "verdict", "words"),
    [
        (None, ("H1",), "sound", "No warning casts doubt"),
        ("curve", ("H1",), "doubtful", "the temperature curve of 26 %"),  # 31,500 of 120,500 kW
        ("duty", ("H1",), "stale", "the size or temperatures of 26 %"),
        ("duty", (), "sound", "doubt on some of the data"),
        ("missing", (), "doubtful", "at R-1, is missing"),
    ],
)
def test_each_kind_of_doubt_reaches_the_summary(doubt, streams, verdict, words):
    plant = existing(notices=(Notice("code", "Look.", "R-1", streams, doubt),))
    assert words in told(plant)["How far to trust it"]
    assert trust(result := cp.analyze(plant)) == verdict
    assert bool(alarm(result)) == (verdict == "stale")


def test_an_absurd_plant_is_not_called_free_of_doubt():
    streams = [*FOUR, cp.Stream("sun", 300, 200, duty=9e7)]
    assert "sun carries 90.00 GW" in alarm(cp.analyze(streams))
    assert "No warning" not in told(streams)["How far to trust it"]


def test_estimated_curves_and_streams_left_out_are_named():
    text = told([replace(FOUR[0], curve_source="estimated"), *FOUR[1:]], exclude=["H2"])[
        "How far to trust it"
    ]
    assert "estimated for 35 %" in text  # 31,500 of 90,500 kW
    assert "Left out of the targets: H2." in text
