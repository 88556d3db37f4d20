"""Cooling water and steam in exports. The tables are stand-ins, typed after each simulator's layout."""

import pytest
from read_tables import as_text, codes, message

import capepinch as cp

# name, from, to, °C, bar, vapour fraction, kJ/kg, kg/s, share of water
COOLED = [("P1", "", "E1", 150, 5, 0, 600, 1, 0), ("P2", "E1", "", 40, 5, 0, 182, 1, 0)]
COOLANT = [("W1", "", "E1", 25, 3, 0, 104.5, 10, 1), ("W2", "E1", "", 35, 3, 0, 146.3, 10, 1)]
HEATED = [("F1", "", "E2", 20, 1, 0, 0, 1, 0), ("F2", "E2", "", 100, 1, 0, 213.3, 1, 0)]
STEAM = [("V1", "", "E2", 143.6, 4, 1, 2738, 0.1, 1), ("V2", "E2", "", 143.6, 4, 0, 605, 0.1, 1)]
PLANT = [*COOLED, *COOLANT, *HEATED, *STEAM]
LABELS = ("Stream Name", "From", "To", "Temperature [C]", "Pressure [bar]", "Vapor Fraction")
LABELS += ("Mass Enthalpy [kJ/kg]", "Mass Flow [kg/s]")


def export(streams, water="Mole Frac Water", scale=lambda flow: 1, without=()):
    rows = [(label, *cells) for label, cells in zip(LABELS, zip(*streams, strict=True), strict=False)]
    rows += [(water, *(stream[8] * scale(stream[7]) for stream in streams))] if water else []
    return as_text((row for row in rows if row[0] not in without), "\t")


def left_out(plant):
    return [stream.name for stream in plant.streams if not stream.included]


def suspects(plant):
    return [name for notice in plant.notices if notice.code == "maybe-utility" for name in notice.streams]


@pytest.mark.parametrize(
    "table",
    [
        export(PLANT),
        export(PLANT, without=["Vapor Fraction"]),
        export(PLANT, "Master Comp Mole Frac (H2O)"),
        export(PLANT, "Molar Fraction (Mixture) / Water"),
        export(PLANT, "Mass Fractions\nWATER"),
        export(PLANT, "Water mass fraction [%]", lambda flow: 100),
        export(PLANT, "WATER", lambda flow: flow),
        export(PLANT, "Comp Mass Flow (H2O) [kg/h]", lambda flow: 3600 * flow),
    ],
    ids=range(8),
)
def test_pure_water_counts_today_but_is_not_targeted(table, write):
    result = cp.analyze(write(table))
    assert left_out(result) == ["E1 cold", "E2 hot"]
    assert (result.current.hot_utility, result.current.cold_utility) == pytest.approx((213.3, 418))
    assert (result.targets.hot_utility, result.targets.cold_utility) == pytest.approx((0, 418 - 213.3))
    assert [notice.code for notice in result.warnings] == ["drawn-utility"] * 2


def test_include_puts_the_water_back(write):
    result = cp.analyze(write(export(COOLED + COOLANT)), include="E1 cold")
    assert (left_out(result), result.current.heat_recovery) == ([], pytest.approx(418))


def test_water_may_pass_a_pump_and_a_valve(read):
    water = [
        ("W0", "", "PUMP", 25, 1, 0, 104.2, 10, 1),
        ("W1", "PUMP", "E1", 25, 3, 0, 104.5, 10, 1),
        ("W2", "E1", "VALVE", 35, 3, 0, 146.3, 10, 1),
        ("W3", "VALVE", "", 35, 1, 0, 146.3, 10, 1),
    ]
    plant = read(export(COOLED + water))
    assert left_out(plant) == ["E1 cold", "PUMP"]
    assert "taken for cooling water" in message(plant, "drawn-utility")


def test_water_that_feeds_the_process_is_no_utility(read):
    water = [
        COOLANT[0],
        ("W2", "E1", "MIX", 35, 3, 0, 146.3, 10, 1),
        ("ACID", "", "MIX", 35, 3, 0, 146.3, 10, 0),
        ("BROTH", "MIX", "", 35, 3, 0, 146.3, 20, 0.5),
    ]
    plant = read(export(COOLED + water))
    assert (left_out(plant), codes(plant)) == ([], [])


def test_a_solution_is_no_utility(read):
    plant = read(export(COOLED + [(*stream[:8], 0.9) for stream in COOLANT]))
    assert (left_out(plant), codes(plant)) == ([], [])


def test_without_a_composition_it_is_only_suspected(read):
    plant = read(export(PLANT, water=None))
    assert (left_out(plant), suspects(plant)) == ([], ["E1 cold", "E2 hot"])


def test_a_fluid_unlike_water_is_suspected_only_by_its_name(read):
    oil = [("O1", "", "E1", 25, 3, 0, 0, 20, 0), ("O2", "E1", "", 35, 3, 0, 20.9, 20, 0)]
    table = export(COOLED + oil, water=None)
    assert suspects(read(table)) == []
    assert suspects(read(table.replace("O1", "Coolant"))) == ["E1 cold"]


def test_water_in_the_studys_pairs(read):
    table = export(COOLED + COOLANT, without=["From", "To"]).replace("W1", "CWS")
    pairs = [{"name": "E", "inlet": "P1", "outlet": "P2"}, {"name": "E", "inlet": "CWS", "outlet": "W2"}]
    assert left_out(read(table, pairs=pairs)) == ["E cold"]
    pairs[1]["name"] = "water side"
    assert suspects(read(table, pairs=pairs)) == ["water side"]
