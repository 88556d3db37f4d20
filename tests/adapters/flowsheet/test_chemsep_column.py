import pytest
from chemsep_cases import column_case, pumparound

from capepinch_adapters.duty import State
from capepinch_adapters.flowsheet import chemsep_column
from capepinch_adapters.flowsheet.equipment import Passage

PASSAGE = Passage((State(90, mass_flow=1, molar_flow=0.02),), (State(60, mass_flow=1),))


def read(text):
    return chemsep_column.read(text, PASSAGE, {"71-43-2": "Benzene"})


def summary(text):
    return {
        each.part or each.role: (
            round(each.heat, 6),
            round(each.inlet.temperature),
            round(each.outlet.temperature),
        )
        for each in read(text).transfers
    }


@pytest.mark.parametrize("version", [6, 8])
def test_the_ends_run_from_the_next_stage_to_their_own(version):
    assert summary(column_case(version=version)) == {"condenser": (-500, 85, 80), "reboiler": (600, 100, 105)}


def test_each_end_has_the_composition_of_what_enters_it_under_the_hosts_names():
    top, bottom = read(column_case((-500, 0, 0, 0, 0, 0, 0, 600))).transfers
    assert top.inlet.composition == pytest.approx({"Benzene": 0.9, "toluol": 0.1})
    assert bottom.inlet.composition == pytest.approx({"Benzene": 0.3, "toluol": 0.7})
    assert (top.outlet.vapour_fraction, bottom.outlet.vapour_fraction, top.inlet.pressure) == (0, 0.5, 1.2)


def test_a_partial_condenser_leaves_vapour():
    top, _ = read(column_case(condenser="Partial (Vapour product)")).transfers
    assert top.outlet.vapour_fraction == pytest.approx(0.25)


def test_an_absorber_has_no_duties_and_no_notices():
    assert read(column_case((0, 0, 0), condenser="None", reboiler="None", enthalpy="None"))[:2] == ((), ())


def test_leak_pumparound_and_side_cooler_are_told_apart():
    text = column_case(
        (-500, 10, 10 - 70, 10 + 200, 10, 600), leak=40, side_heaters=1, more=pumparound(1, 4, 200, 95, 99)
    )
    assert summary(text) == {
        "condenser": (-500, 85, 80),
        "reboiler": (600, 100, 105),
        "pumparound 1": (200, 95, 99),
        "stage 3": (-70, 90, 90),
    }
    assert read(text).heat == pytest.approx(270)
    assert [(notice.code, "40.00 kW" in notice.message) for notice in read(text).notices] == [
        ("ambient-heat", True)
    ]


def test_the_balance_is_over_chemseps_own_streams():
    reading = read(column_case(feed=0.02))
    assert (reading.residual, reading.notices) == (pytest.approx(600 - 500 - 90), ())


def test_results_for_another_feed_are_stale():
    assert [(notice.code, notice.doubt) for notice in read(column_case(feed=0.03)).notices] == [
        ("stale-balance", "duty")
    ]


def test_a_flash_runs_between_the_hosts_streams():
    text = "[Operation]\n1 Operation Flash\n[Results]\n 1 Converged\n[Flash Heat Duty]\n\n -6.0E+04\n"
    assert summary(text) == {"flash": (-60, 90, 60)}


@pytest.mark.parametrize(
    "text",
    [
        "",
        column_case(converged=False),
        column_case().replace("1 Converged", "0 Converged"),
        column_case().replace("353.15", "NaN"),
        column_case().replace("[Profiles]", "[Other]"),
        column_case().replace("Temperature  Pressure", "Pressure  Temperature"),
    ],
    ids=["no case", "no results", "not converged", "NaN", "no profile", "other columns"],
)
def test_without_sound_results_the_duties_are_missing(text):
    assert [(notice.code, notice.doubt) for notice in read(text).notices] == [
        ("chemsep-no-results", "missing")
    ]


def test_fortran_drops_the_e_of_a_long_exponent():
    top, _ = read(column_case().replace(" 2 0.05 0.1 ", " 2 0.05 1.5-120 ")).transfers
    assert top.inlet.composition["toluol"] == 1.5e-120
