"""Each kind of COCO unit, and the traps of docs/reference/coco-files.md."""

import sys
from types import SimpleNamespace

import pytest
from chemsep_cases import column_case, pumparound
from coco_files import CHEMSEP, Flowsheet
from dwsim_files import WATER
from plant_facts import codes, duties, left_out, notice, read

from capepinch.analysis import sources
from capepinch.model.errors import CapePinchError
from capepinch.model.settings.study import Study
from capepinch_adapters import capeopen
from capepinch_adapters.coco.extraction import extract
from capepinch_adapters.curves.flash import SimulatorMissing
from capepinch_adapters.curves.line import line


@pytest.fixture
def sheet():
    return Flowsheet()


@pytest.fixture
def plant(sheet, tmp_path):
    return lambda: read(sheet.save(tmp_path / "plant.fsd"))


def sound_heater(sheet):
    outlet = sheet.stream(80)
    sheet.heater("H", sheet.stream(20), outlet, 120)
    return outlet


def exchanger(sheet, first, second, watts, mode="counter-current"):
    inlets, outlets = {"Inlet2": second[0], "Inlet1": first[0]}, {"Outlet1": first[1], "Outlet2": second[1]}
    sheet.unit(
        "HeatExchanger", "E", inlets, outlets, {"Heat exchange": watts, "Heat transfer": 9e9, "Mode": mode}
    )


def test_the_sign_of_the_duty_tells_heater_from_cooler(sheet, plant):
    sheet.heater("C", sound_heater(sheet), sheet.stream(30), -100)
    assert duties(plant()) == {"H": ("cold", 20, 80, 120), "C": ("hot", 80, 30, 100)}
    assert [(s.role, s.unit_id) for s in plant().streams] == [("heater", "H"), ("cooler", "C")]
    assert plant().notices == ()


def test_the_curve_maker_gets_both_states_in_our_units(sheet):
    sheet.heater("H", sheet.stream(20, p=3), sheet.stream(130, vapour=0.4), 300)
    asked = []
    extract(sheet.root, lambda duty: asked.append(duty) or line(duty))
    inlet, outlet = asked[0].inlet, asked[0].outlet
    assert (inlet.pressure, inlet.vapour_fraction, outlet.vapour_fraction) == pytest.approx((3, 0, 0.4))
    assert (inlet.composition, inlet.package) == ({"Benzene": 0.5, "Toluene": 0.5}, "TEA")


@pytest.mark.parametrize(
    ("order", "watts", "mode"), [(1, 12e4, "counter-current"), (-1, -12e4, "co-current")]
)
def test_the_warmer_inlet_of_an_exchanger_is_its_hot_side(sheet, plant, order, watts, mode):
    sides = [[sheet.stream(200), sheet.stream(140)], [sheet.stream(20), sheet.stream(80)]]
    exchanger(sheet, *sides[::order], watts, mode)
    assert duties(plant()) == {"E hot": ("hot", 200, 140, 120), "E cold": ("cold", 20, 80, 120)}
    assert plant().exchangers[0].cocurrent == (mode == "co-current")


def test_a_flash_with_a_duty_is_a_stream(sheet, plant):
    products = {"Vapor": sheet.stream(40, flow=0.5, vapour=1), "Liquid": sheet.stream(40, flow=0.5)}
    sheet.unit("Flash", "F", {"Inlet": sheet.stream(120, vapour=1)}, products, {"Heat duty": -36e4})
    assert duties(plant()) == {"F": ("hot", 120, 40, 360)}


@pytest.mark.parametrize(("kind", "end"), [("CSTR", 160), ("GibbsReactor", 160), ("PFR", 40)])
def test_an_exothermic_reactor_with_a_cold_feed_is_a_hot_stream(sheet, plant, kind, end):
    sheet.unit(kind, "R", {"Inlet": sheet.stream(40)}, {"Outlet": sheet.stream(160)}, {"Heat duty": -1e6})
    assert duties(plant()) == {"R": ("hot", 160, end, 1000)}


@pytest.mark.parametrize(("mode", "expected"), [("Adiabatic", []), ("Isothermal", ["bad-value"])])
def test_a_reactor_without_a_figure_is_named_unless_adiabatic(sheet, plant, mode, expected):
    parameters = {"Heat duty": "N/A", "Heat duty type": mode}
    sheet.unit("PFR", "R", {"Inlet": sound_heater(sheet)}, {"Outlet": sheet.stream(160)}, parameters)
    assert codes(plant()) == expected


def test_a_pumparound_that_a_cooler_feeds_is_recovery(sheet, plant):
    link = sheet.energy()
    sheet.heater("C", sheet.stream(200), sheet.stream(150), -200, energy=link)
    case = column_case((-500, 0, 0, 200, 0, 600), more=pumparound(1, 4, 200, 95, 99))
    inlets = {"Feed": sheet.stream(90), "Pump around 12 heat duty spec": sheet.energy()}
    inlets["Pump around 1 heat duty spec"] = link
    sheet.unit(CHEMSEP, "T", inlets, {"Top": sheet.stream(80)}, {"sepFile": case})
    assert list(duties(plant())) == ["C", "T condenser", "T reboiler", "T pumparound 1"]
    assert duties(plant())["T pumparound 1"] == ("cold", 95, 99, 200)
    assert [match.name for match in plant().exchangers] == ["C → T pumparound 1"]


@pytest.mark.parametrize(
    ("port", "between", "expected"),
    [
        ("Parameter Heat duty", "InformationCalculator", ["C → H"]),
        ("Parameter Heat duty", "Controller", []),
        ("Parameter Outlet temperature", "InformationCalculator", []),
    ],
)
def test_a_duty_passed_on_by_information_streams_is_recovery(sheet, plant, port, between, expected):
    given, taken = sheet.energy("information"), sheet.energy("information")
    cooled = {"Outlet": sheet.stream(150), port: given}
    sheet.unit("HeaterCooler", "C", {"Inlet": sheet.stream(200)}, cooled, {"Heat duty": -12e4})
    sheet.unit(between, "negate", {"x": given}, {"output": taken})
    feeds = {"Inlet": sheet.stream(20), port: taken}
    sheet.unit("HeaterCooler", "H", feeds, {"Outlet": sheet.stream(80)}, {"Heat duty": 12e4})
    assert [match.name for match in plant().exchangers] == expected


def test_a_reactor_without_flow_misses_nothing(sheet, plant):
    sound_heater(sheet)
    ends = ({port: sheet.stream(20, flow=0)} for port in ("Inlet", "Outlet"))
    sheet.unit("PFR", "R", *ends, {"Heat duty": "N/A"})
    assert codes(plant()) == []


def test_a_heater_that_stands_for_the_other_side_of_a_condenser_is_pointed_out(sheet, plant):
    feed = sheet.stream(70)
    sheet.heater("H", sheet.stream(20), feed, 500)
    sheet.unit(CHEMSEP, "T", {"Feed": feed}, {"Top": sheet.stream(80)}, {"sepFile": column_case()})
    assert notice(plant(), "twin-duties").streams == ("T condenser", "H")


def test_a_heater_used_as_a_valve_and_a_loop_at_zero_flow_have_no_duty(sheet, plant):
    sheet.heater("valve", sound_heater(sheet), sheet.stream(60, p=1), 0)
    sheet.heater("dry", sheet.stream(20, flow=0), sheet.stream(60, flow=0), 1e-9)
    assert (list(duties(plant())), codes(plant())) == (["H"], ["no-duty"] * 2)


def test_cooling_water_is_a_utility(sheet, plant):
    exchanger(sheet, [sheet.stream(t, of=WATER) for t in (25, 35)], [sheet.stream(90), sheet.stream(50)], 8e4)
    assert left_out(plant()) == ["E cold"]


@pytest.mark.parametrize(("unit", "stream"), [(False, True), (True, False)])
def test_old_numbers_of_an_unsolved_unit_or_stream_are_not_used(sheet, plant, unit, stream):
    sheet.heater("C", sound_heater(sheet), sheet.stream(30, solved=stream), -100, solved=unit)
    assert (list(duties(plant())), notice(plant(), "unsolved").unit) == (["H"], "C")


@pytest.mark.parametrize(
    ("outlet", "vapour", "expected"), [(80, 0, []), (60, 0, ["opaque-unit"]), (80, 0.5, ["opaque-unit"])]
)
def test_a_foreign_unit_is_named_if_temperature_or_phase_changes(sheet, plant, outlet, vapour, expected):
    product = sheet.stream(outlet, vapour=vapour)
    sheet.unit("Vendor.Dryer.1", "D", {"Feed": sound_heater(sheet)}, {"Product": product})
    assert codes(plant()) == expected


def test_our_own_cape_open_unit_hides_no_heat(sheet, plant):
    inlets = {"Inlet 1": sound_heater(sheet), "Inlet 2": sheet.stream(5)}
    sheet.unit(
        "capepinch.ReportUnit.1", "R", inlets, {"Outlet 1": sheet.stream(80), "Outlet 2": sheet.stream(5)}
    )
    assert codes(plant()) == []


def test_the_old_binary_format_is_refused_with_the_cure(tmp_path):
    (tmp_path / "old.fsd").write_bytes(b"FSD100\0\1\2")
    with pytest.raises(CapePinchError, match=r"old\.fsd: .*Open it in a current COFE"):
        read(tmp_path / "old.fsd")


def test_without_cofe_a_live_request_reads_the_file(sheet, tmp_path, monkeypatch):
    def missing(*_):
        raise SimulatorMissing("COFE is not installed.")

    stand_in = SimpleNamespace(read=missing)
    monkeypatch.setitem(sys.modules, "capepinch_adapters.capeopen.cofe", stand_in)
    monkeypatch.setattr(capeopen, "cofe", stand_in, raising=False)
    sound_heater(sheet)
    plant = sources.read(sheet.save(tmp_path / "plant.fsd"), Study(curves="linear"), sources.Live())
    assert (list(duties(plant)), codes(plant)) == (["H"], ["simulator-missing"])


def test_the_membrane_plant_of_the_corpus(corpus):
    assert duties(read(corpus / "coco" / "unitops_Flowsheet2.fsd"))["Cooler 3"] == (
        "hot",
        155.871,
        40,
        160.3467,
    )
