"""The tables here are stand-ins, typed after each simulator's layout."""

import pytest
from read_tables import about, as_text, codes, lines, message

import capepinch as cp

PAIRS = """
    [[table.pair]]
    name = "E-1"
    inlet = "1"
    outlet = 2
"""
COFE = """
    Stream\t1\t2\t3\tUnit
    Pressure\t2\t1.9\t1\tatm
    Temperature\t20\t80\t55\t°C
    Flow rate\t172.8\t172.8\t10\tton / day
    Mole frac Water\t1\t1\t1\t
"""
DWSIM = """
    Master Property Table
    Object\t1\t2\t3\t
    Temperature\t293,15\t353,15\t328\tK
    Pressure\t101325\t101325\t101325\tPa
    Mass Flow\t2\t2\t1\tkg/s
    Molar Flow\t111\t111\t55,5\tmol/s
    Specific Enthalpy (Mixture)\t-2460,25\t-2209,25\t-2300\tkJ/kg
    Molar Fraction (Vapor)\t0\t0\t0\t
"""
HYSYS = """
    \t1\t2\t3
    Vapour Fraction\t0.0000\t0.0000\t<empty>
    Temperature [C]\t20.00\t80.00\t<empty>
    Pressure [kPa]\t200.0\t190.0\t<empty>
    Molar Flow [kgmole/h]\t400.0\t400.0\t<empty>
    Heat Flow [kJ/h]\t-1.1400000e+008\t-1.1219280e+008\t<empty>
"""
ASPEN = [
    ("Material",),
    ("Stream Name", "Units", "FEED", "S1", "S2", "S3", "S4", "OIL", "OIL2", "TOP", "BOT"),
    ("Description",),
    ("From", "", "", "P1", "HX", "HEAT", "V1", "", "HX", "COL", "COL"),
    ("To", "", "P1", "HX", "HEAT", "V1", "COL", "HX", "", "", ""),
    ("MIXED Substream",),
    ("Temperature", "F", 68, 69.8, 140, 302, 284, 392, 212, 176, 320),
    ("Pressure", "psia", 15, 90, 85, 80, 30, 50, 45, 25, 28),
    ("Molar Vapor Fraction", "", 0, 0, 0, 0.4, 0.45, 0, 0, 0, 0),
    ("Mass Flows", "kg/hr", 1000, 1000, 1000, 1000, 1000, 700, 700, 400, 600),
    ("WATER", "kg/hr", 1000, 1000, 1000, 1000, 1000, 0, 0, 400, 600),
    ("Enthalpy Flow", "kW", -900, -898, -848, -548, -548, -100, -150, -300, -400),
    ("Vapor Phase",),
    ("Temperature", "F", "", "", "", 1, 1),
    ("Molar Flows", "kmol/hr", 1, 2, 3, 4, 5, 6, 7, 8, 9),
]


@pytest.mark.parametrize(("table", "more"), [(COFE, "duty_kW = 502"), (DWSIM, ""), (HYSYS, "")])
def test_the_study_pairs_the_streams(table, more, read):
    plant = read(table, PAIRS + more)
    assert lines(plant) == about([("E-1", 20, 80, 502)])
    assert (plant.streams[0].kind, plant.streams[0].curve_source, plant.exchangers) == (
        "cold",
        "linear",
        None,
    )
    assert codes(plant) == ["unpaired-streams"]


@pytest.mark.parametrize("table", [COFE, DWSIM, HYSYS])
def test_the_error_shows_a_study_that_works(table, read, refusal):
    example = refusal(table).split("\n\n")[1]
    assert lines(read(table, example))[0][1:3] == pytest.approx((20, 80))


@pytest.mark.parametrize("workbook", [False, True])
def test_aspen_plus_pairs_its_own_streams(workbook, read, write):
    source = write({"Material": ASPEN} if workbook else as_text(ASPEN))
    plant = read(source)
    assert lines(plant) == about(
        [("P1", 20, 21, 2), ("HX hot", 200, 100, 50), ("HX cold", 21, 60, 50), ("HEAT", 60, 150, 300)]
    )
    assert [s.name for s in plant.streams if not s.included] == ["P1"]
    named = {(notice.code, notice.unit) for notice in plant.notices}
    assert named >= {("maybe-not-heat", "P1"), ("straight-line", "HEAT"), ("unit-not-read", "COL")}
    today = cp.analyze(source).current
    assert (today.hot_utility, today.cold_utility, today.heat_recovery) == pytest.approx((300, 0, 50))


def test_a_pair_overrides_the_wiring(read):
    plant = read(as_text(ASPEN), pairs=[{"inlet": "FEED", "outlet": "S1"}])
    assert [(s.name, s.included) for s in plant.streams if s.unit == "P1"] == [("P1", True)]


def test_two_pairs_of_one_name_are_an_exchanger(read):
    table = "Name,a,b,c,d\nTemperature (C),20,60,150,90\nHeat Flow (kW),0,50,80,30"
    pairs = [{"name": "E", "inlet": "a", "outlet": "b"}, {"name": "E", "inlet": "c", "outlet": "d"}]
    (unit,) = read(table, pairs=pairs).exchangers
    assert (unit.name, unit.hot.stream, unit.cold.stream, unit.duty) == ("E", "E hot", "E cold", 50)


def test_too_few_digits_are_pointed_out(read):
    table = HYSYS.replace("1.1400000e", "1.140e").replace("1.1219280e", "1.122e")
    assert "500.0 kW open by 27.8" in message(read(table, PAIRS), "rounded-duty")


def test_translated_labels_are_explained_in_the_study(read):
    table = DWSIM.replace("Temperature", "Temperatura da corrente").replace("Object", "Objeto")
    headings = {"Temperatura da corrente": "Temperature", "Objeto": "Stream"}
    assert lines(read(table, PAIRS, headings=headings)) == about([("E-1", 20, 80, 502)])


@pytest.mark.parametrize(
    ("table", "study", "words"),
    [
        (COFE, PAIRS, "give duty_kW"),
        (DWSIM, PAIRS.replace("= 2", "= 3"), "differ in mass flow"),
        (DWSIM, PAIRS.replace("= 2", "= 22"), "no stream '22'. Did you mean '2'?"),
        (DWSIM, PAIRS * 2, "would count twice"),
        (DWSIM, PAIRS + 'kind = "hot"', "swapped"),
        (DWSIM.replace("\tK\n", "\n"), PAIRS, "unit is missing or unknown in row 3"),
        (DWSIM.replace("kJ/kg", "erg/g"), PAIRS, "unit is missing or unknown in row 7"),
        (DWSIM.replace("-2300", "oops"), PAIRS, "row 7, stream '3'"),
        (DWSIM + DWSIM, PAIRS, "second block"),
        (HYSYS, PAIRS.replace("= 2", "= 3") + "duty_kW = 1", "temperature of '3' is missing"),
    ],
    ids=range(10),
)
def test_refusals(table, study, words, refusal):
    assert words in refusal(table, study)


CHAIN = """
    Stream Name,Units,S1,S2,S3
    From,,,H1,C1
    To,,H1,C1,
    Temperature,C,20,120,40
    Mass Enthalpy,kJ/kg,0,400,80
    Mass Flows,kg/s,1,1,1
"""


@pytest.mark.parametrize(
    ("inlet", "outlet", "words"),
    [
        ("S2", "S1", "'S2' enters 'C1' and 'S1' leaves no unit. Are inlet and outlet swapped?"),
        ("S3", "S2", "swapped"),
        ("S1", "S3", "'S1' enters 'H1' and 'S3' leaves 'C1'. Pair the streams of one unit."),
        ("S3", "S1", "'S3' enters no unit"),
    ],
)
def test_a_pair_may_not_contradict_the_wiring(inlet, outlet, words, refusal):
    assert words in refusal(CHAIN, pairs=[{"inlet": inlet, "outlet": outlet}])


def test_a_pair_may_bridge_streams_that_the_export_lacks(read):
    table = "Name,S1,S3\nFrom,,V1\nTo,H1,\nTemperature (C),20,40\nHeat Flow (kW),0,80"
    plant = read(table, pairs=[{"inlet": "S1", "outlet": "S3"}])
    assert (lines(plant), codes(plant)) == ([("H1", 20, 40, 80)], [])


def test_an_exchanger_stays_one_when_the_study_names_one_side(read):
    (unit,) = read(as_text(ASPEN), pairs=[{"name": "X", "inlet": "OIL", "outlet": "OIL2"}]).exchangers
    assert (unit.hot.stream, unit.cold.stream, unit.duty) == ("X hot", "X cold", 50)


@pytest.mark.parametrize(("unit", "kmol_h"), [("MMSCFD", 49.80), ("Nm³/h", 0.044615), ("scfm", 0.07172)])
def test_standard_volumes_are_molar_flows(unit, kmol_h, read):
    table = f"Name,1,2\nTemperature [C],20,80\nMolar Flow [{unit}],1,1\nMolar Enthalpy [kJ/kgmole],0,3600"
    assert lines(read(table, PAIRS)) == about([("E-1", 20, 80, kmol_h)], rel=2e-4)


def test_tons_beside_us_units_in_an_export(read):
    table = "Name,1,2\nTemperature [F],68,176\nMass Flow [ton/h],1,1\nMass Enthalpy [Btu/lb],0,100"
    assert "metric tonnes" in message(read(table, PAIRS), "assumed-units")
