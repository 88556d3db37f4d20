"""Curves from the CAS numbers and packages in a COCO file."""

import math
from xml.etree.ElementTree import SubElement

import pytest
from coco_files import Flowsheet
from dwsim_files import fill
from known_fluids import temperatures

import capepinch as cp
from capepinch.model.settings.study import Study

ATMOSPHERE = 1.01325


def with_package(sheet, **settings):
    """Lists are written as COFE writes those of text."""
    values = SubElement(SubElement(sheet.root, "propertyPackage", name="TEA"), "properties")
    for name, setting in settings.items():
        value = SubElement(values, "value", name=name)
        if isinstance(setting, list):
            for word in setting:
                fill(value, el=word)
        else:
            value.text = setting
    return sheet


def condensed(sheet, folder, of=None, **options):
    hot, cold = sheet.stream(130, p=ATMOSPHERE, vapour=1, of=of), sheet.stream(60, p=ATMOSPHERE, of=of)
    sheet.heater("C-1", hot, cold, -470 if of else -487)
    result = cp.analyze(sheet.save(folder / "plant.fsd"), **options).to_dict()
    return result["streams"][0], [warning["message"] for warning in result["warnings"]]


def test_compounds_are_found_by_their_cas_numbers(tmp_path):
    stream, warnings = condensed(with_package(Flowsheet(), modelSet="Ideal"), tmp_path)
    assert (stream["curve_source"], warnings) == ("estimated", [])
    for dew_or_bubble_point in (98.8, 92.1):
        assert dew_or_bubble_point in [pytest.approx(t, abs=0.15) for t, _ in stream["curve"]]


def test_a_package_that_is_not_legible_gets_a_named_stand_in(tmp_path):
    stream, warnings = condensed(with_package(Flowsheet()), tmp_path)
    assert temperatures(stream["curve"], 0.5) == pytest.approx(95.5, abs=1)
    assert any("stands in for the file's package TEA" in warning for warning in warnings)


def tea_benzene(equation):
    """With a vapour pressure that no library has: it boils at 90 °C."""
    constants = f"{math.log(101325) + 3700 / 363.15};3700;0"
    return with_package(
        Flowsheet(),
        modelSet="Ideal",
        compoundNames=["Benzene"],
        molecularWeight="78.11",
        criticalTemperature="562.05",
        criticalPressure="4895000",
        acentricFactor="0.21",
        **{
            "compoundVaporPressure[Benzene]Equation": equation,
            "compoundVaporPressure[Benzene]Coefficients": constants,
        },
    )


def test_the_constants_that_tea_stores_come_before_the_library(tmp_path):
    stream, _ = condensed(tea_benzene("exp(A-B/(T+C))"), tmp_path, of={"Benzene": 1})
    assert temperatures(stream["curve"], [0.3, 0.7]) == pytest.approx([90, 90], abs=0.01)


def test_an_unknown_formula_is_never_run_and_gives_way_to_the_library(tmp_path):
    trace = tmp_path / "ran"
    stream, _ = condensed(tea_benzene(f"open({str(trace)!r}, 'w')"), tmp_path, of={"Benzene": 1})
    assert not trace.exists()
    assert temperatures(stream["curve"], 0.5) == pytest.approx(80.1, abs=0.1)


def test_a_compound_without_a_cas_number_gives_a_line_and_the_reason(tmp_path):
    sheet = Flowsheet()
    sheet.root.find("compound[@name='Toluene']/CAS").text = ""
    stream, warnings = condensed(sheet, tmp_path)
    assert stream["curve_source"] == "linear"
    assert any("no constants are known of Toluene" in warning for warning in warnings)


def test_linear_curves_switch_estimation_off(tmp_path):
    stream, _ = condensed(Flowsheet(), tmp_path, study=Study(curves="linear"))
    assert (stream["curve_source"], len(stream["curve"])) == ("linear", 2)
