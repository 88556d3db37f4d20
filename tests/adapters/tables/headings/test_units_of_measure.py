import pytest

from capepinch_adapters.tables.headings.units_of_measure import EXAMPLES, unit_of


@pytest.mark.parametrize(
    ("spellings", "measure", "size"),  # the factors of NIST SP 811, appendix B
    [
        ("MMBtu/hr; 10⁶ Btu/h; x10^6 BTU/h; 1e6 Btu/h", "heat flow", 293.0711),
        ("Gcal/h; MMkcal/hr; Gcal h-1", "heat flow", 1163),
        ("cal/sec", "heat flow", 4.1868e-3),
        ("kW/K; kW/°C; kW_K; kW per degC; kW·K⁻¹; kW/oC; kJ/s/delta_degC; kW/Â°C", "heat capacity flow", 1),
        ("Btu/(h ft² °F); Btu/hr-sqft-R", "film coefficient", 5.678263e-3),
        ("W/m2K; W m-2 K-1; W/m^2/degC; W/(m²·℃)", "film coefficient", 1e-3),
        ("Btu/lb", "specific enthalpy", 2.326),
        ("Btu/lb-F; kcal/kg°C; cal/gm-K", "specific heat", 4.1868),
        ("lb/h", "mass flow", 1.259979e-4),
        ("t/h; tph; tonne/hr; 1000 kg/h", "mass flow", 1 / 3.6),
        ("°F; deg F; degrees Fahrenheit", "temperature difference", 5 / 9),
    ],
)
def test_sizes(spellings, measure, size):
    for spelling in spellings.split("; "):
        assert unit_of(spelling, measure).factor == pytest.approx(size, rel=1e-6), spelling


@pytest.mark.parametrize(
    "spelling", ["", "kWh", "MBtu/h", "GJ/a", "kW x 1000", "10 kW", "kW/K", "µW", "кВт", "kW2"]
)
def test_what_is_no_heat_flow(spelling):
    assert unit_of(spelling, "heat flow") is None


@pytest.mark.parametrize("measure", sorted(EXAMPLES.keys() - {"fraction"}))
def test_the_examples_in_messages_are_understood_and_ours_is_first(measure):
    ours, *others = (unit_of(example, measure) for example in EXAMPLES[measure])
    assert ours == (1, 0) and all(others)
