"""One test for each row of the table of traps in docs/reference/dwsim-files.md, in its order."""

import math
from xml.etree.ElementTree import SubElement

import pytest
from chemsep_cases import column_case
from dwsim_files import WATER, Flowsheet, fill
from plant_facts import codes, duties, left_out, notice, read

import capepinch as cp


@pytest.fixture
def today(sheet, tmp_path):
    def heating_and_cooling(**options):
        result = cp.analyze(sheet.save(tmp_path / "plant.dwxmz"), curves="linear", **options).to_dict()
        return pytest.approx((result["current"]["hot_utility_kW"], result["current"]["cold_utility_kW"]))

    return heating_and_cooling


def sound_heater(sheet):
    """A heater of 120 kW, beside which a bad unit must not sink the file. Returns its outlet."""
    outlet = sheet.stream(80)
    sheet.heater("H", sheet.stream(20), outlet)
    return outlet


def test_a_stale_record_gives_way_to_the_streams(sheet, plant):
    sheet.heater("H", sheet.stream(20), sheet.stream(80), DeltaQ=45)
    assert duties(plant()) == {"H": ("cold", 20, 80, 120)}
    stale = notice(plant(), "stale-balance")
    assert (stale.unit, stale.streams, stale.doubt) == ("H", ("H",), "duty")
    assert "45.00 kW" in stale.message and "120.0 kW" in stale.message
    assert plant().balances[0].residual == pytest.approx(45 - 120)


def test_across_two_property_models_the_record_counts(sheet, plant):
    sheet.cooler("C", sheet.stream(80), sheet.stream(20, h=900, package="NRTL"), DeltaQ=120)
    assert duties(plant()) == {"C": ("hot", 80, 20, 120)}
    assert codes(plant()) == ["mixed-packages"]


def test_a_unit_with_a_model_of_its_own_is_told_so_and_not_to_solve_again(sheet, plant):
    sheet.cooler("C", sheet.stream(80), sheet.stream(20), DeltaQ=150, PropertyPackage="NRTL")
    assert duties(plant()) == {"C": ("hot", 80, 20, 120)}
    assert "Peng-Robinson (PR) and NRTL" in notice(plant(), "mixed-packages").message


def test_two_packages_of_one_model_are_no_mixture(sheet, plant):
    sheet.cooler("C", sheet.stream(80), sheet.stream(20, package="PR2"))
    assert codes(plant()) == []


def test_a_heater_that_only_switches_the_package_is_left_out(sheet, plant, today):
    sheet.heater(
        "switch", sound_heater(sheet), sheet.stream(80, h=190, package="NRTL"), PropertyPackage="NRTL"
    )
    assert codes(plant()) == ["package-switch"]
    assert left_out(plant()) == ["switch"]
    assert today() == (120, 0)
    assert today(include=["switch"]) == (150, 0)


def test_boiling_a_pure_fluid_is_no_switch_of_package(sheet, plant):
    sheet.heater("H", sheet.stream(120, of=WATER), sheet.stream(120, of=WATER, vapour=1, package="NRTL"))
    assert left_out(plant()) == []


def test_unequal_flows_dont_bring_in_the_zero_of_enthalpy(sheet, plant):
    sheet.heater("H", sheet.stream(20, h=-2000), sheet.stream(80, h=-1880, flow=0.9), DeltaQ=120)
    assert duties(plant()) == {"H": ("cold", 20, 80, 120)}
    assert codes(plant()) == ["unequal-flows"]


@pytest.mark.parametrize("status", ["NotCalculated", "ErrorCalculating"])
def test_an_unsolved_unit_is_named_and_not_used(sheet, plant, status):
    sheet.cooler("C", sound_heater(sheet), sheet.stream(30), status=status)
    assert list(duties(plant())) == ["H"]
    assert (notice(plant(), "unsolved").unit, notice(plant(), "unsolved").doubt) == ("C", "missing")


def test_a_dynamic_run_puts_every_duty_in_doubt(sheet, plant):
    tank = sheet.unit("Tank", "T", [sound_heater(sheet)], [sheet.stream(80)])
    fill(SubElement(tank, "AccumulationStream"), Name="hold-up")
    assert (notice(plant(), "dynamic-run").streams, notice(plant(), "dynamic-run").doubt) == (("H",), "duty")


def test_a_heater_that_cools_is_a_hot_stream(sheet, plant):
    sheet.heater("H", sheet.stream(80), sheet.stream(20))
    assert duties(plant()) == {"H": ("hot", 80, 20, 120)}
    assert notice(plant(), "reversed-unit").doubt is None


def test_a_cooler_that_heats_is_a_cold_stream(sheet, plant):
    sheet.cooler("C", sheet.stream(20), sheet.stream(80))
    assert duties(plant()) == {"C": ("cold", 20, 80, 120)}
    assert codes(plant()) == ["reversed-unit"]


def test_boiling_as_the_pressure_falls_is_a_cold_step_at_the_warmer_end(sheet, plant):
    sheet.heater("H", sheet.stream(50, p=3), sheet.stream(45, p=2, vapour=1))
    assert duties(plant()) == {"H": ("cold", 50, 50, 390)}
    assert notice(plant(), "against-heat").doubt == "curve"


def test_a_balance_that_fails_against_record_and_temperature_gives_way(sheet, plant):
    sheet.cooler("C", sheet.stream(25), sheet.stream(-40, h=86), DeltaQ=130)
    assert duties(plant()) == {"C": ("hot", 25, -40, 130)}
    assert codes(plant()) == ["stale-balance"]


def test_a_temperature_against_both_record_and_balance_puts_the_duty_in_doubt(sheet, plant):
    sheet.cooler("C", sheet.stream(25), sheet.stream(900, h=-50))
    assert duties(plant()) == {"C": ("hot", 25, 25, 100)}
    assert notice(plant(), "against-heat").doubt == "duty"


def test_a_duty_at_one_temperature_is_a_true_step(sheet, plant):
    sheet.heater("H", sheet.stream(-30, vapour=0.25), sheet.stream(-30, vapour=1))
    assert duties(plant()) == {"H": ("cold", -30, -30, 300)}
    assert plant().notices == ()


def test_a_cooler_without_duty_is_named(sheet, plant):
    sheet.cooler("C", sound_heater(sheet), sheet.stream(80), DeltaQ=None)
    assert list(duties(plant())) == ["H"]
    assert (notice(plant(), "no-duty").unit, notice(plant(), "no-duty").doubt) == ("C", None)


def test_a_stream_without_flow_needs_no_enthalpy(sheet, plant):
    sheet.vessel("V", [sheet.stream(80)], [sheet.stream(math.nan, flow=0, h=math.nan), sheet.stream(30)])
    assert duties(plant()) == {"V": ("hot", 80, 30, 100)}
    assert codes(plant()) == []


def test_a_duty_recorded_without_flow_is_named_with_its_size(sheet, plant):
    sound_heater(sheet)
    sheet.cooler("C", sheet.stream(80, flow=0), sheet.stream(30, flow=0), DeltaQ=75)
    assert list(duties(plant())) == ["H"]
    assert "75.00 kW" in notice(plant(), "stale-balance").message


@pytest.mark.parametrize("flow", [-1.0, math.inf, math.nan])
def test_an_impossible_flow_costs_only_its_unit(sheet, plant, flow):
    sound_heater(sheet)
    sheet.cooler("C", sheet.stream(80, flow=flow, tag="S-7"), sheet.stream(30, flow=flow), DeltaQ=100)
    assert list(duties(plant())) == ["H"]
    assert "S-7" in notice(plant(), "bad-value").message


def test_cooling_water_counts_today_and_can_be_put_back(sheet, plant, today):
    water = [sheet.stream(t, flow=5, of=WATER) for t in (25, 37)]
    sheet.exchanger("E", water, [sheet.stream(110), sheet.stream(50)])
    assert left_out(plant()) == ["E cold"]
    assert '--include "E cold"' in notice(plant(), "drawn-utility").message
    assert today() == (0, 120)
    assert today(include=["E cold"]) == (0, 0)


def test_water_is_known_under_the_portuguese_name_of_dwsims_own_databank(sheet, plant):
    water = [sheet.stream(t, flow=5, of=WATER) for t in (25, 37)]
    sheet.exchanger("E", water, [sheet.stream(110), sheet.stream(50)])
    for name in sheet.root.iterfind(".//Compound/Name"):
        name.text = name.text.replace("Water", "Agua")
    assert left_out(plant()) == ["E cold"]


def test_steam_counts_as_heating_today(sheet, plant, today):
    steam = [sheet.stream(150, flow=0.3, vapour=vapour, of=WATER) for vapour in (1, 0)]
    sheet.exchanger("E", steam, [sheet.stream(20), sheet.stream(80)])
    assert left_out(plant()) == ["E hot"]
    assert today() == (120, 0)


def test_water_that_goes_on_into_the_process_is_no_utility(sheet, plant):
    water = [sheet.stream(t, flow=5, of=WATER) for t in (25, 37)]
    sheet.exchanger("E", water, [sheet.stream(110), sheet.stream(50)])
    sheet.unit("Mixer", "M", [water[1], sheet.stream(37)], [sheet.stream(37, flow=6)])
    assert left_out(plant()) == []


@pytest.mark.parametrize(
    ("tag", "expected"), [(None, []), ("CWS", ["E cold"]), ("Agua de enfriamiento", ["E cold"])]
)
def test_water_against_water_is_a_utility_only_by_its_name(sheet, plant, tag, expected):
    cold = [sheet.stream(25, flow=5, of=WATER, tag=tag), sheet.stream(37, flow=5, of=WATER)]
    sheet.exchanger("E", cold, [sheet.stream(t, of=WATER) for t in (110, 50)])
    assert left_out(plant()) == expected


def test_a_refrigerators_evaporator_is_its_product(sheet, plant, today):
    wet, dry = sheet.stream(-30, vapour=0.3), sheet.stream(-30, vapour=1)
    compressed, liquid = sheet.stream(70, vapour=1), sheet.stream(30)
    sheet.heater("evaporator", wet, dry)
    sheet.unit("Compressor", "K", [dry], [compressed], DeltaQ=200)
    sheet.cooler("condenser", compressed, liquid)
    sheet.unit("Valve", "V", [liquid], [wet])
    assert codes(plant()) == ["cycle"]
    assert "200.0 kW of power" in notice(plant(), "cycle").message
    assert left_out(plant()) == ["evaporator"]
    taken, given = dry.enthalpy_flow - wet.enthalpy_flow, compressed.enthalpy_flow - liquid.enthalpy_flow
    assert (today(), today(include="evaporator")) == ((0, given), (taken, given))
    assert [balance.residual for balance in plant().balances] == pytest.approx([0] * 4)


@pytest.mark.parametrize("through", [None, "EnergyRecycle", "Spec"])
def test_a_cooler_joined_to_a_heater_is_recovery(sheet, plant, today, through):
    given = sheet.energy(120)
    taken = sheet.energy(120) if through else given
    cooler = sheet.cooler("C", sheet.stream(150), sheet.stream(90), energy=given)
    heater = sheet.heater("H", sheet.stream(20), sheet.stream(80), energy=taken)
    if through == "EnergyRecycle":
        sheet.unit(through, "R", [given], [taken])
    elif through == "Spec":
        spec = sheet.unit(through, "S")
        SubElement(spec, "SourceObjectData", ID=cooler.findtext("Name"), Property="PROP_CL_3")
        SubElement(spec, "TargetObjectData", ID=heater.findtext("Name"), Property="PROP_HT_3")
    assert [(match.name, match.duty) for match in plant().exchangers] == [("C → H", pytest.approx(120))]
    assert codes(plant()) == []
    assert today() == (0, 0)


def test_crossed_end_temperatures_are_kept_and_doubted(sheet, plant):
    sheet.exchanger("E", [sheet.stream(100), sheet.stream(40)], [sheet.stream(50), sheet.stream(110)])
    crossed = notice(plant(), "crossed-ends")
    assert (crossed.unit, crossed.streams, crossed.doubt) == ("E", ("E hot", "E cold"), "duty")
    assert len(plant().exchangers) == 1


def test_column_ends_that_run_backwards_follow_their_heat(sheet, plant):
    feed, top, bottom = sheet.stream(90, flow=2), sheet.stream(80), sheet.stream(100)
    sheet.column("T", feed, top, bottom, [80, 85, 95, 100], condenser=-300)
    assert duties(plant()) == {"T condenser": ("cold", 80, 80, 300), "T reboiler": ("hot", 100, 100, 300)}
    assert codes(plant()) == ["reversed-column-end"] * 2


@pytest.mark.parametrize(("feed", "expected"), [(40, ["frigid-condenser"]), (-170, [])])
def test_a_total_condenser_far_below_its_feed_is_doubted(sheet, plant, feed, expected):
    sheet.shortcut(
        "T", sheet.stream(feed, flow=2), sheet.stream(-190), sheet.stream(feed + 20), condenser=900
    )
    assert duties(plant())["T condenser"] == ("hot", -190, -190, 900)
    assert codes(plant()) == expected


def test_an_adiabatic_reactors_duty_is_named_and_not_used(sheet, plant):
    feed = sound_heater(sheet)
    sheet.unit("Reactor_CSTR", "R", [feed], [sheet.stream(80)], ReactorOperationMode="Adiabatic", DeltaQ=1383)
    assert list(duties(plant())) == ["H"]
    assert "1,383 kW" in notice(plant(), "adiabatic-duty").message


def test_duplicate_tags_give_unique_names(sheet, plant):
    states = [sheet.stream(t) for t in (200, 150, 100, 50)]
    for tag, inlet, outlet in zip(["C", "C (2)", "C "], states, states[1:], strict=False):
        sheet.cooler(tag, inlet, outlet)
    assert [stream.name for stream in plant().streams] == ["C", "C (2)", "C (2) (2)"]
    assert [stream.unit for stream in plant().streams] == ["C", "C (2)", "C"]
    assert codes(plant()) == ["duplicate-tag"]


@pytest.fixture
def twins(sheet, tmp_path):
    states = [sheet.stream(t) for t in (200, 150, 50)]
    sheet.cooler("C", *states[:2])
    sheet.cooler("C", *states[1:])
    return sheet.save(tmp_path / "twins.dwxml")


def test_twins_keep_their_names_when_saving_reorders_them(sheet, twins, tmp_path):
    sheet.objects[:] = reversed(sheet.objects)
    for path in (twins, sheet.save(tmp_path / "reordered.dwxml")):
        assert {s.name: s.duty for s in read(path).streams if s.included} == {"C": 100, "C (2)": 200}


@pytest.mark.parametrize(("label", "warned"), [("C (2)", True), ("c", True), ("Cooler-4", False)])
def test_a_study_that_names_a_twin_is_warned_unless_it_gives_the_id(twins, label, warned):
    warnings = cp.analyze(twins, curves="linear", soft=label).warnings
    said = [warning.message for warning in warnings if warning.code == "twin-named"]
    assert ["C (2) is Cooler-4 (200" in message for message in said] == [True] * warned


@pytest.mark.parametrize("flow", [1e-8, 2e5])
def test_a_duty_counts_at_any_scale(sheet, plant, flow):
    sheet.heater("H", sheet.stream(20, flow=flow), sheet.stream(80, flow=flow))
    assert plant().streams[0].duty == pytest.approx(120 * flow)
    assert codes(plant()) == []


def test_independent_cases_in_one_file_are_pointed_out(sheet, plant):
    sound_heater(sheet)
    sheet.heater("other", sheet.stream(20), sheet.stream(90))
    assert "H and other" in notice(plant(), "separate-parts").message


def test_chemsep_without_an_enthalpy_model_is_doubted(sheet, plant):
    products = [sheet.stream(80), sheet.stream(105)]
    sheet.chemsep("T", [sheet.stream(90, flow=2)], products, column_case(enthalpy="None"))
    assert notice(plant(), "chemsep-placeholder").streams == ("T condenser", "T reboiler")


def test_chemsep_without_results_is_named(sheet, plant):
    sheet.chemsep("T", [sound_heater(sheet)], [sheet.stream(80)], column_case(converged=False))
    assert notice(plant(), "chemsep-no-results").doubt == "missing"


def test_stored_solutions_are_not_read(sheet, plant):
    sound_heater(sheet)
    earlier = Flowsheet()
    earlier.cooler("old", earlier.stream(80), earlier.stream(20))
    SubElement(sheet.root, "StoredSolutions").extend(earlier.root)
    assert list(duties(plant())) == ["H"]
