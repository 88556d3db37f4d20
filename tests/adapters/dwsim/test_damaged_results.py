"""Results that DWSIM left half computed, from which the duties can still be had."""

import math

import pytest
from chemsep_cases import column_case
from plant_facts import codes, duties


def test_an_enthalpy_that_was_never_computed_is_not_believed(sheet, plant):
    sheet.heater("H", sheet.stream(20), sheet.stream(80, h=0), DeltaQ=120)
    products = [sheet.stream(80, flow=0.5, h=0, vapour=1), sheet.stream(80, flow=0.5, h=0)]
    sheet.vessel("V", [sheet.stream(80)], products, DeltaQ=0, OverrideT=True, FlashTemperature=353.15)
    assert duties(plant()) == {"H": ("cold", 20, 80, 120)}
    assert {"stale-balance", "bad-value"} <= set(codes(plant()))


def test_a_column_with_such_a_product_keeps_its_record_and_says_so(sheet, plant):
    sheet.shortcut("T", sheet.stream(90, flow=2), sheet.stream(80), sheet.stream(105, h=0), 500, 510)
    assert (len(duties(plant())), codes(plant())[-1:]) == (2, ["no-enthalpy"])


def test_an_ideal_gas_at_25_degrees_has_a_true_zero(sheet, plant):
    sheet.heater("H", sheet.stream(25, vapour=1, h=0), sheet.stream(85, vapour=1, h=120))
    assert (duties(plant()), codes(plant())) == ({"H": ("cold", 25, 85, 120)}, [])


@pytest.mark.parametrize("flow", [0.0, math.nan])
def test_chemsep_products_without_flow(flow, sheet, plant):
    products = [sheet.stream(80, flow=flow), sheet.stream(105, flow=flow)]
    sheet.chemsep("T", [sheet.stream(90, flow=2)], products, column_case())
    assert duties(plant()) == {"T condenser": ("hot", 85, 80, 500), "T reboiler": ("cold", 100, 105, 600)}
    assert codes(plant()) == ["chemsep-no-products"]


@pytest.mark.parametrize(
    ("entering", "leaving"),
    [([], [500, -600]), ([], [-600, 500]), ([600], [500]), ([], [600, 500]), ([], [-500, 600])],
)
def test_chemsep_duties_on_energy_streams_in_any_convention(entering, leaving, sheet, plant):
    products = [sheet.stream(105, h=300), sheet.stream(80), *map(sheet.energy, leaving)]
    feeds = [sheet.stream(90, flow=2), *map(sheet.energy, entering)]
    sheet.chemsep("T", feeds, products, column_case(converged=False))
    assert duties(plant()) == {"T condenser": ("hot", 80, 80, 500), "T reboiler": ("cold", 105, 105, 600)}
    assert "chemsep-energy-streams" in codes(plant())
