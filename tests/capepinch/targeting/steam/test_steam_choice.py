"""Steam lines, levels together, the best pressure and shaft power."""

from dataclasses import replace

import numpy as np
import pytest
import seuif97
from pytest import approx
from transportation import BRINE, FURNACE, random_case, solve
from worked_examples import analyzed

import capepinch as cp
from capepinch import Steam, SteamLine, Stream, Turbine
from capepinch.targeting.steam.exergy import exergy
from capepinch.targeting.steam.raising import water_line
from capepinch.targeting.steam.turbine import expand

FLUE_GAS = [Stream("flue gas", 500, 60, cp=10)]


def test_the_formaldehyde_plant():
    found = analyzed("formaldehyde", "formaldehyde").to_dict()["steam_lines"]

    def column(key):
        return [line[key] for line in found["lines"]]

    assert (found["knee_shifted_C"], column("name")) == (145, ["S2", "S1", "S3"])
    assert column("surface_kW_K") == approx([255_500, 328_500, 350_000])
    assert column("limiting_surface_kW_K")[:2] == approx([73_000] * 2)
    assert column("profit_per_year") == approx([12_000, 9_000, 0])
    assert column("greatest_duty_kW") == approx([7615.52] * 3)
    under_curve = 6500 * 220 + 800 * (145 - 400 / (3130 / 135))
    assert column("exact_surface_kW_K")[:2] == approx([under_curve - 7300 * t for t in (110, 100)])


def test_at_the_exact_limit_s2_still_wins():
    lines = analyzed("formaldehyde", "formaldehyde").study.steam_lines
    free = [line if line.today else replace(line, duty=None) for line in lines]
    first, second, _ = analyzed("formaldehyde", steam_lines=free).steam_lines.candidates
    assert (first.line.name, first.profit, second.profit) == ("S2", approx(24620.87), approx(18465.65))


def test_a_real_level_as_a_line():
    level = Steam(10, t_feed=80, t_final=250)
    lines = [SteamLine("real", steam=level, income=1), SteamLine("straight", 80, 250, income=1)]
    choice = cp.analyze(FLUE_GAS, steam_lines=lines).steam_lines
    straight, real = choice.candidates
    assert real.flow == approx(1.42219, abs=1e-5)
    assert straight.duty == approx(4100)
    assert (choice.knee, real.surface) == (None, None)
    assert straight.exact_surface == approx(4100 * (290 - 165))


def test_a_duty_beyond_the_waste_heat_is_said():
    lines = [SteamLine("new", 80, 120, duty=9000, income=1), SteamLine("old", 80, 90, duty=5000, today=True)]
    result = cp.analyze(FLUE_GAS, steam_lines=lines)
    old, new = result.steam_lines.candidates
    assert (new.duty, new.profit, old.duty, old.exact_surface) == (approx(4100), approx(-900), 5000, None)
    assert [notice.code for notice in result.warnings] == ["steam-line-too-large"] * 2


@pytest.mark.parametrize("seed", range(15))
def test_levels_together_equal_an_independent_program(seed):
    streams, forbidden = random_case(seed)
    constant, offers = cp.ConstantProperties(4, 2000, 2), [(61, 1.0), (103, 1.3), (177, 2.0)]
    levels = [Steam(t_sat=t, t_feed=31, constant=constant, value=value) for t, value in offers]
    result = cp.analyze(streams, forbidden=forbidden, steam=levels)
    waters = [
        ("cold", [(36, 0), (t + 5, 4 * (t - 31)), (t + 5, 4 * (t - 31) + 2000)], -value)
        for t, value in offers
    ]
    free = [(*utility[:2], 0) for utility in (FURNACE, BRINE)]
    best, _ = solve(streams, forbidden, [*waters, *free], result.targets.hot_utility + 1e-4)
    assert result.steam_together.worth / (3.6 * 8000) == approx(-best, abs=1e-5)


def test_levels_together_need_no_more_heating_and_beat_each_alone():
    result = analyzed("formaldehyde", "formaldehyde_power")
    mix = result.steam_together
    assert mix.best_alone.value < mix.worth
    assert sum(share.heat for share in mix.shares) < sum(target.heat for target in result.steam)

    def as_stream(share):
        line = water_line(share.level, dt_min=0)
        return Stream("water", curve=np.c_[line.temperatures, (line.heat[-1] - line.heat) * share.flow][::-1])

    assert cp.targets([*result.streams, *map(as_stream, mix.shares)]).hot_utility == approx(0, abs=0.01)


@pytest.mark.parametrize(("turbine", "basis"), [(None, "exergy"), (Turbine(0.8, 1), "shaft power")])
def test_without_values_the_most_work_is_sought(turbine, basis):
    mix = cp.analyze(FLUE_GAS, steam_together=True, turbine=turbine).steam_together
    assert mix.basis == basis
    assert mix.worth > mix.best_alone.worth(basis) > 0


def test_one_cocurrent_level_together_is_that_level_alone():
    result = cp.analyze(FLUE_GAS, steam=[Steam(10, t_final=250, pathway="cocurrent")], steam_together=True)
    assert result.steam_together.shares[0].flow == approx(result.steam[0].flow)


def test_exergy_is_enthalpy_less_ambient_entropy():
    gain = [f(4, 400) - f(4, 80) for f in (seuif97.pt2h, seuif97.pt2s)]
    assert exergy(Steam(40, 80, 400, dt_contribution=7)) == approx(gain[0] - 298.15 * gain[1], rel=1e-4)


def test_a_turbine_by_hand():
    # At 30 bar and 350 °C, h = 3116.1 and s = 6.7449. At 0.75 bar, the liquid has h = 384.4 and
    # s = 1.2130, and boiling adds 2278.0 and 6.2427.
    ideal = 3116.1 - (384.4 + 2278.0 * (6.7449 - 1.2130) / 6.2427)
    found = expand(Steam(30, t_final=350), 2, Turbine(0.8, 0.75))
    assert found.power == approx(2 * 0.8 * ideal, rel=1e-3)
    assert found.dryness == approx((3116.1 - 0.8 * ideal - 384.4) / 2278.0, rel=1e-3)


def test_steam_that_cannot_expand_or_ends_wet_is_said():
    result = cp.analyze(FLUE_GAS, steam=[Steam(0.05), Steam(40)], turbine=Turbine(0.9, 0.1))
    assert result.to_dict()["turbine"]["levels"][0]["shaft_power_kW"] == 0
    assert "not above the exhaust pressure" in str(result)
    assert [notice.code for notice in result.warnings] == ["wet-exhaust"]


@pytest.mark.parametrize("t_final", [None, 270])
def test_no_pressure_beats_the_best(t_final):
    gas, turbine, pattern = [Stream("gas", 300, 60, cp=10)], Turbine(0.75, 0.2), Steam(1, 30, t_final)
    best = cp.analyze(gas, steam=[pattern], steam_curve=True, turbine=turbine).steam_curve.best
    levels = [replace(pattern, pressure=p) for p in np.geomspace(0.3, 50, 100)]
    powers = [each.power for each in cp.analyze(gas, steam=levels, turbine=turbine).turbine.levels]
    assert max(powers) <= best.shaft_power * (1 + 1e-6) <= max(powers) * 1.001


@pytest.mark.parametrize(
    ("t_final", "why"), [(None, "none higher is tried"), (250, "the steam is saturated")]
)
def test_a_best_pressure_at_the_end_of_the_range_is_said(t_final, why):
    assert why in str(cp.analyze(FLUE_GAS, steam=[Steam(1, 30, t_final)], steam_curve=True))


def test_the_best_pressure_boils_just_under_a_condenser():
    streams = [Stream("condenser", 183.2, 183.2, 1000, kind="hot"), Stream("gas", 400, 40, 100)]
    assert cp.analyze(streams, steam_curve=True).steam_curve.best.level.boiling_point == approx(173.2)


def test_heat_too_cool_for_any_steam():
    result = cp.analyze([Stream("warm", 80, 40, 100)], steam_curve=True, steam_together=True)
    assert (result.steam_curve.best, result.steam_together.worth) == (None, 0)
    assert "No such steam can be raised above atmospheric pressure" in str(result)


def test_a_line_that_earns_less_than_todays_shows_its_loss():
    old = SteamLine("old", 80, 110, duty=5000, income=100, cost=10, today=True)
    new = SteamLine("new", 80, 120, duty=7000, income=30, cost=20)
    ranked = analyzed("formaldehyde", steam_lines=[new, old]).steam_lines.candidates
    assert [(each.line.name, each.profit) for each in ranked] == [("old", 0), ("new", 70_000 - 450_000)]


def test_a_result_gives_the_shaft_power_of_each_level():
    gas = [cp.Stream("gas", 500, 100, 4000)]
    result = cp.analyze(gas, turbine=cp.Turbine(0.8, 1))
    written = result.to_dict()["turbine"]["levels"]
    assert [each.power for each in result.shaft_power] == [each["shaft_power_kW"] for each in written]
    assert len(written) == 3 and cp.analyze(gas).shaft_power == ()
