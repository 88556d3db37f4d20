"""Each kind of project against a calculation by hand."""

import math

import pytest
from project_plants import (
    INSTALLED,
    POWER,
    STEAM_4,
    STEAM_10,
    STEAM_40,
    WATER,
    analysed,
    column,
    of_kind,
    unit,
)

import capepinch as cp
from capepinch.model.flowsheet import Vapour
from capepinch.projects.lift import Lift, across_the_pinch


def u_tube(area):
    return 3.2 * INSTALLED * (28_000 + 54 * area**1.2)


def test_an_exchanger():
    result = analysed(unit("C", "cooler", 130, 50, 800), unit("H", "heater", 60, 140, 800))
    (project,) = result.projects
    # 10 kW/K on both sides, 10 K apart: 600 kW, on 600 / (0.25 × 10) m².
    assert (project.kind, project.duty, project.area) == ("exchanger", pytest.approx(600), pytest.approx(240))
    assert (project.cost, project.saving) == pytest.approx((u_tube(240), 600 * (STEAM_10 + WATER)))
    assert project.net_value == pytest.approx(project.saving - 0.162745 * project.cost, rel=1e-5)


def test_a_large_exchanger_has_shells_and_a_small_one_is_a_double_pipe():
    def item(duty):
        result = analysed(unit("C", "cooler", 130, 50, duty), unit("H", "heater", 30, 110, duty))
        return of_kind("exchanger", result)[0].equipment[0]

    large, small = item(12_500), item(10)
    assert (large.size, large.items, large.cost) == pytest.approx((2500, 3, 3 * u_tube(2500 / 3)))
    assert "10 to 1,000 m²" in large.cost_basis
    assert small.cost == pytest.approx(3.2 * INSTALLED * (1900 + 2500 * 2))


def test_scarce_cold_is_spent_where_it_saves_refrigeration():
    result = analysed(unit("C", "cooler", 90, -10, 2000), unit("H", "heater", -40, 0, 400))
    (project,) = result.projects
    assert (project.hot.t_supply, project.hot.t_target) == pytest.approx((30, 10), abs=1e-4)
    assert (project.refrigeration_saved, project.fired_saved) == pytest.approx((400, 0))


def test_a_reactor_heats_a_reboiler_only_through_a_loop():
    result = analysed(unit("R", "reactor", 150, 150, 3000), unit("T reboiler", "reboiler", 110, 110, 2000))
    (project,) = result.projects
    assert (project.kind, project.details.t_supply) == ("loop", 130)
    # 20 K at each end, with U = 0.4 at the reactor and 1.0 at the reboiler; 0.92 l/s of condensate.
    assert [item.size for item in project.equipment] == pytest.approx([250, 100, 2000 / 2173.7], rel=1e-3)
    assert project.saving == pytest.approx(2000 * (STEAM_4 + WATER) - project.power * POWER)
    assert not of_kind("exchanger", result)


def test_a_loop_needs_two_approaches():
    def loops(t):
        return of_kind("loop", analysed(unit("R", "reactor", t, t, 3000), unit("H", "heater", 30, 70, 2000)))

    assert loops(80)[0].duty == pytest.approx(1500, rel=1e-3)  # to 60 °C
    assert not loops(49)


def test_a_scorching_gas_drives_a_reboiler_through_a_loop():
    result = analysed(
        unit("C", "cooler", 600, 400, 2000), unit("T reboiler", "reboiler", 150, 150, 2000), steam=[]
    )
    assert [project.kind for project in result.projects] == ["loop"]


def test_a_boiler_raises_the_level_that_is_worth_most():
    (project,) = analysed(unit("C", "cooler", 600, 300, 9000)).projects
    # IF97: 2,800.9 kJ/kg saturated at 40 bar, 129.4 kJ/kg for the feed.
    assert (project.details.level.label, project.details.flow) == (
        "40 bar",
        pytest.approx(9000 / 2671.5, rel=1e-4),
    )
    assert (project.steam_raised, project.saving) == pytest.approx((9000, 9000 * (STEAM_40 + WATER)))
    # A cooler gas boils water at 4 bar with its heat above 153.6 °C: 2,133.3 kJ/kg.
    (project,) = analysed(unit("C", "cooler", 220, 40, 18_000)).projects
    assert (project.details.level.label, project.details.flow) == (
        "4 bar",
        pytest.approx(6639 / 2133.3, rel=1e-3),
    )


def test_recompression():
    (project,) = analysed(*column("T", 80, 100, 10_000)).projects
    work = 10_000 * 30 / (0.6 * 383.15)
    assert (project.kind, project.power, project.source.duty) == (
        "recompression",
        pytest.approx(work),
        pytest.approx(10_000 - work),
    )
    assert project.saving == pytest.approx(10_000 * STEAM_4 + (10_000 - work) * WATER - work * POWER)
    assert project.equipment[0].cost == pytest.approx(2.5 * INSTALLED * (260_000 + 2700 * work**0.75))


@pytest.mark.parametrize(
    ("fluid", "top", "bottom"),
    [("propylene", 25, 38), ("benzene", 80, 110), ("methanol", 65, 100), ("water", 100, 115)],
)
def test_recompression_takes_the_power_of_a_real_cycle(fluid, top, bottom):
    """Peng-Robinson, with an isentropic efficiency of 0.75. We may err by a quarter, on the safe side."""
    from thermo import PRMIX, CEOSGas, CEOSLiquid, ChemicalConstantsPackage, FlashPureVLS

    constants, properties = ChemicalConstantsPackage.from_IDs([fluid])
    model = {"eos_kwargs": {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}}
    model["HeatCapacityGases"] = properties.HeatCapacityGases
    flash = FlashPureVLS(
        constants, properties, CEOSGas(PRMIX, **model), [CEOSLiquid(PRMIX, **model)], []
    ).flash
    suction, condensate = flash(T=top + 273.15, VF=1), flash(T=bottom + 283.15, VF=0)
    work = (flash(P=condensate.P, S=suction.S()).H() - suction.H()) / 0.75
    real = work / (suction.H() + work - condensate.H())
    (project,) = of_kind("recompression", analysed(*column("T", top, bottom, 10_000)))
    assert 1 <= project.power / project.duty / real <= 1.3


def test_no_vapour_is_compressed_to_its_critical_point():
    assert not of_kind("recompression", analysed(*column("T", 60, 75, 10_000), vapour=Vapour(25, 10, 92)))


def test_the_heat_pump_of_the_lecture():
    table = [("A", 20, 130, 165), ("B", 80, 140, 240), ("C", 160, 60, 250), ("D", 150, 50, 200)]
    curve, lift = cp.targets([cp.Stream(*row) for row in table]).grand_composite, Lift(75, 110, 0.5)
    delivered = min(across_the_pinch(curve, lift, 5, 5))
    assert (delivered, lift.taken(delivered)) == pytest.approx((18.353, 15), abs=1e-3)
    assert min(across_the_pinch(curve, Lift(100, 135, 0.5), 5, 5)) == 0  # wholly above the pinch


def test_a_heat_pump_is_priced_and_drawn():
    result = analysed(
        unit("C", "cooler", 60, 60, 20_000), unit("H", "heater", 70, 70, 10_000), costs={"power_price": 40}
    )
    (project,) = result.projects
    assert (project.kind, project.details[:2]) == ("heat_pump", (50, 80))
    assert project.power == pytest.approx(10_000 * 30 / (0.5 * 353.15))
    assert any(str(trace.name).startswith("Heat pump") for trace in result.charts()["grand_composite"].data)


@pytest.mark.parametrize(("source", "sink"), [(40, 105), (140, 155)])
def test_no_heat_pump_beyond_real_machines(source, sink):
    assert not of_kind(
        "heat_pump", analysed(unit("C", "cooler", source, source, 9e3), unit("H", "heater", sink, sink, 9e3))
    )


def test_a_column_is_raised_in_pressure():
    result = analysed(*column("A", 99.97, 130, 5000), *column("B", 40, 110, 5000))
    (project,) = result.projects
    assert (project.kind, project.streams) == ("column_pressure", ("A condenser", "B reboiler"))
    assert (project.details.new_pressure, project.hot.t_supply) == pytest.approx((2, 120.4), abs=0.05)
    # A's reboiler rises to 154 °C, and so moves from steam at 4 bar to steam at 10.
    assert project.saving == pytest.approx(5000 * (STEAM_4 + WATER - (STEAM_10 - STEAM_4)))
    assert "separation" in project.description and project.fired_saved == pytest.approx(5000)


def test_a_column_is_lowered_where_the_other_is_too_hot_to_raise():
    (project,) = analysed(
        *column("A", 99.97, 235, 5000), *column("B", 60, 100, 5000), costs={"power_price": 400}
    ).projects
    needed = 1.013 * math.exp(40.65 / 8.314e-3 * (1 / 373.15 - 1 / 363.12))
    assert project.details.column == "B" and needed - 0.011 < project.details.new_pressure <= needed


def test_without_compounds_only_the_ratio_of_pressures_is_given():
    (project,) = analysed(*column("A", 99.97, 130, 5000), *column("B", 40, 110, 5000), vapour=None).projects
    assert project.details.new_pressure is None and "times today's" in project.description
