"""Curves from the constants and packages in a DWSIM file."""

import math
import random
import subprocess
import sys
from xml.etree.ElementTree import SubElement

import pytest
from dwsim_files import WATER, Flowsheet, fill
from known_fluids import temperatures

import capepinch as cp
from capepinch.model.settings.study import Study
from capepinch_adapters.dwsim.compounds import read_compound
from capepinch_adapters.dwsim.packages import read_package

ATMOSPHERE, LN_10, MM_HG = 1.01325, math.log(10), 133.322
CONSTANTS = {  # Tc, Pc, ω, Antoine's constants in mmHg and °C, cp in J/(kmol K) = a + b T
    "Benzene": (562.05, 48.95e5, 0.210, (6.90565, 1211.033, 220.79), (-9000, 306)),
    "Toluene": (591.75, 41.08e5, 0.264, (6.95464, 1344.8, 219.482), (-2500, 356)),
    "Water": (647.1, 220.64e5, 0.344, (8.07131, 1730.63, 233.426), (31500, 7)),
}


def flowsheet(package="Raoult"):
    sheet = Flowsheet()
    sheet.root.find("PropertyPackages/*/Type").text = f"DWSIM.PropertyPackages.{package}PropertyPackage"
    for name, (tc, pc, omega, (a, b, c), (cp_a, cp_b)) in CONSTANTS.items():
        fill(
            compound(sheet, name),
            OriginalDB="ChemSep",
            Critical_Temperature=tc,
            Critical_Pressure=pc,
            Acentric_Factor=omega,
            VaporPressureEquation=10,
            Vapor_Pressure_Constant_A=a * LN_10 + math.log(MM_HG),
            Vapor_Pressure_Constant_B=b * LN_10,
            Vapor_Pressure_Constant_C=c - 273.15,
            IdealgasCpEquation=2,
            Ideal_Gas_Heat_Capacity_Const_A=cp_a,
            Ideal_Gas_Heat_Capacity_Const_B=cp_b,
        )
    return sheet


def compound(sheet, name):
    return sheet.root.find(f"Compounds/Compound[Name='{name}']")


def with_condenser(sheet):
    """Benzene and toluene, half and half: the dew point is 98.8 °C and the bubble point 92.1 °C."""
    sheet.cooler(
        "C-1", sheet.stream(130, p=ATMOSPHERE, vapour=1, h=587), sheet.stream(60, p=ATMOSPHERE, h=100)
    )
    return sheet


def analysed(sheet, folder, **options):
    result = cp.analyze(sheet.save(folder / "plant.dwxmz"), **options).to_dict()
    return result["streams"][0], [warning["code"] for warning in result["warnings"]]


@pytest.mark.parametrize(("package", "within"), [("Raoult", 0.1), ("PengRobinson", 0.7), ("SRK", 0.7)])
def test_a_condenser_breaks_at_the_dew_and_bubble_points_of_the_files_constants(tmp_path, package, within):
    stream, warnings = analysed(with_condenser(flowsheet(package)), tmp_path)
    assert (stream["curve_source"], warnings) == ("estimated", [])
    assert (*stream["curve"][0], *stream["curve"][-1]) == pytest.approx((130, 0, 60, 487))
    for corner in (98.8, 92.1):
        assert corner in [pytest.approx(t, abs=within) for t, _ in stream["curve"]]


def test_a_shortcut_column_gets_its_glide(tmp_path):
    sheet = flowsheet()
    top = sheet.stream(84.4, p=ATMOSPHERE, flow=0.5, of={"Benzene": 0.8, "Toluene": 0.2})
    bottom = sheet.stream(102.1, p=ATMOSPHERE, flow=0.5, of={"Benzene": 0.2, "Toluene": 0.8})
    sheet.shortcut("T-1", sheet.stream(92.1, p=ATMOSPHERE), top, bottom, condenser=500)
    condenser, _ = analysed(sheet, tmp_path)
    assert temperatures(condenser["curve"], [0, 1]) == pytest.approx([88.9, 84.4], abs=0.2)


def test_linear_curves_switch_estimation_off(tmp_path):
    stream, warnings = analysed(with_condenser(flowsheet()), tmp_path, study=Study(curves="linear"))
    assert (stream["curve_source"], len(stream["curve"])) == ("linear", 2)
    assert "straight-line" in warnings


@pytest.mark.parametrize(("cold_side", "matters"), [((70, 110), True), ((200, 240), False)])
def test_the_user_is_told_when_a_doubtful_curve_could_move_the_target(tmp_path, cold_side, matters):
    sheet = with_condenser(flowsheet("PCSAFT"))
    sheet.heater("H-1", *(sheet.stream(t, p=40, flow=5) for t in cold_side))
    _, warnings = analysed(sheet, tmp_path)
    assert "rough-curve" in warnings
    assert ("curves-matter" in warnings) == matters


def test_a_file_without_constants_gets_a_line_and_the_reason(tmp_path):
    stream, warnings = analysed(with_condenser(Flowsheet()), tmp_path)
    assert stream["curve_source"] == "linear"
    assert {"flash-failed", "straight-line"} <= set(warnings)


def test_a_formula_in_the_file_is_never_run(tmp_path):
    sheet, trace = with_condenser(flowsheet()), tmp_path / "ran"
    compound(sheet, "Benzene").find("VaporPressureEquation").text = f"open({str(trace)!r}, 'w') and 1e5"
    stream, _ = analysed(sheet, tmp_path)
    assert not trace.exists()
    assert temperatures(stream["curve"], 0.5) == pytest.approx(95.5, abs=1)  # by corresponding states


def test_files_that_need_no_flash_never_import_thermo(tmp_path):
    plain = flowsheet("PengRobinson")
    plain.heater("gas", plain.stream(200, p=1, vapour=1), plain.stream(400, p=1, vapour=1))
    plain.heater("liquid", plain.stream(20), plain.stream(50))
    feed, steam = (
        plain.stream(30, p=10, h=126.6, of=WATER),
        plain.stream(250, p=10, vapour=1, h=2943, of=WATER),
    )
    plain.heater("boiler", feed, steam)
    files = (
        plain.save(tmp_path / "a.dwxmz"),
        with_condenser(flowsheet("PengRobinson")).save(tmp_path / "b.dwxmz"),
    )
    script = (
        "import sys, capepinch as cp\n"
        "for file in sys.argv[1:]:\n"
        "    streams = cp.analyze(file).to_dict()['streams']\n"
        "    print(*{s['curve_source'] for s in streams}, 'thermo' in sys.modules)"
    )
    printed = subprocess.run(
        [sys.executable, "-c", script, *files], capture_output=True, text=True, check=True
    )
    assert printed.stdout.splitlines() == ["estimated False", "estimated True"]


@pytest.mark.parametrize("seed", range(60))
def test_constants_of_any_size_still_give_a_curve_between_the_stored_ends(tmp_path, seed):
    draw = random.Random(seed)
    sheet = flowsheet(draw.choice(["Raoult", "PengRobinsonLK", "SRK", "NRTL", "UNIFAC", "ChaoSeader"]))
    with_condenser(sheet)
    sheet.heater("gas", sheet.stream(200, vapour=1), sheet.stream(400, vapour=1))
    sheet.heater("liquid", sheet.stream(20), sheet.stream(50))
    benzene = fill(compound(sheet, "Benzene"), IsPF=draw.choice([0, 0, 1]), PF_Watson_K=10)
    for value in draw.sample([each for each in benzene if each.tag != "Name"], 3):
        value.text = draw.choice(["0", "-1", "1e-300", "9e29", "-9e29", "1e308", "NaN", "", "106", "0.5"])
    streams = cp.analyze(sheet.save(tmp_path / "plant.dwxml")).to_dict()["streams"]
    ends = [end for stream in streams for end in (stream["curve"][0][0], stream["curve"][-1][0])]
    assert ends == pytest.approx([130, 60, 200, 400, 20, 50])


def test_nrtl_parameters_are_read_in_calories_for_both_orders():
    element = flowsheet("NRTL").root.find("PropertyPackages/*")
    row = {"Compound1": "a", "Compound2": "b", "A12": "198.721", "A21": "-397.442", "alpha12": "0.2"}
    SubElement(SubElement(element, "InteractionParameters_NRTL"), "InteractionParameter", row)
    package = read_package(element)
    assert package.energies == {
        ("a", "b"): pytest.approx((100, 0, 0)),
        ("b", "a"): pytest.approx((-200, 0, 0)),
    }
    assert package.alphas == {("a", "b"): 0.2}


def test_a_petroleum_fraction_gets_its_heat_capacity_from_the_watson_factor():
    fraction = fill(compound(flowsheet(), "Toluene"), IsPF=1, PF_Watson_K=12.8)
    # A paraffin's factor. Hexane to decane, as gases at 400 K, hold 2.1 kJ/(kg K).
    assert read_compound("cut", fraction).heat_capacity(400) / 92.14 == pytest.approx(2.1, rel=0.05)
