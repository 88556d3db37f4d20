import pytest
from read_tables import FOUR, HEADINGS, about, as_text, codes, lines, message


@pytest.mark.parametrize(
    "ends",
    [
        "Ts,Tt",
        "TS,TT",
        "Tin,Tout",
        "T in,T out",
        "T_in,T_out",
        "T(in),T(out)",
        "Ti,To",
        "T1,T2",
        "Supply,Target",
        "Supply temperature,Target temperature",
        "SUPPLY TEMP.,TARGET TEMP.",
        "Inlet T,Outlet T",
        "Tsupply,Ttarget",
        "Supply temperature Ts,Target temperature Tt",
        "Supply temperature (Ts),Target temperature (Tt)",
        "Initial temperature,Final temperature",
        "T start,T end",
        "Source temp,Target temp",
        "temp_in,temp_out",
    ],
)
def test_names_of_the_temperatures(ends, read):
    for unit in ("", " (°C)", " [degC]", "_C", " / ºC", " in °C"):
        plant = read(as_text([("Stream", *(end + unit for end in ends.split(",")), "Q (kW)"), *FOUR]))
        assert (lines(plant), codes(plant)) == (FOUR, [] if unit else ["assumed-units"]), unit


@pytest.mark.parametrize(
    ("headings", "cells", "duty"),
    [
        ("Q", "600", 600),
        ("ΔH (kW)", "600", 600),
        ("?H (kW)", "600", 600),
        ("Delta H [W]", "600", 0.6),
        ("Duty [MW]", "0.6", 600),
        ("Heat load Q (kJ/h)", "7200", 2),
        ("Heat duty (kcal/hr)", "3600", 4.1868),
        ("Load Gcal/h", "1", 1163),
        ("Q (Btu/h)", "3412.141633", 1),
        ("Q (MMBtu/h)", "1", 293.07107),
        ("Q (10^6 Btu/h)", "1", 293.07107),
        ("H (kW)", "600", 600),
        ("Q (kW)", "0.6 MW", 600),
        ("CP", "6", 600),
        ("mCp (kW/°C)", "6", 600),
        ("FCp [MW/K]", "6", 6e5),
        ("m·cp (kW K-1)", "6", 600),
        ("Heat capacity flow rate (kJ/C-h)", "3600", 100),
        ("CP (Btu/h°F)", "1895.634", 100),
        ("Mass flow (kg/h),cp (kJ/kg K)", "7200,4.2", 840),
        ("Flow (t/h),Specific heat (kcal/kg°C)", "3.6,1", 418.68),
        ("m,cp", "2,4.2", 840),
        ("m,cp,CP", "2,4.2,8.4", 840),
        ("F (kmol/h),Cp (J/mol/K)", "3600,30", 3000),
        ("Mass flow (kg/s),h in (kJ/kg),h out (kJ/kg)", "2,100,-50", 300),
        ("enthalpy_in_kW,enthalpy_out_kW,flow_kmol_h", "13.6,-12.8,1.86", 26.4),
        ("m (kg/s),Δh (kJ/kg)", "2,150", 300),
    ],
)
def test_ways_to_give_a_duty(headings, cells, duty, read):
    plant = read(f"name,Ts (C),Tt (C),{headings}\nH,150,50,{cells}")
    assert lines(plant) == about([("H", 150, 50, duty)], 1e-6)
    assert set(codes(plant)) <= {"assumed-units"}


@pytest.mark.parametrize(
    "head",
    [
        "Stream,Ts (°F),Tt (K),Q (MW),ΔTcont (°F)",
        "Stream,Ts,Tt,Q,ΔTcont\n,°F,K,MW,°F",
        "Stream,Ts,Tt,Q,ΔTcont\n\n[-],[°F],(K),[MW],deg F",
        "Stream,Ts (°F),Tt (K),Q (MW),ΔTcont (°F)\nUnits,°F,K,MW,°F",
        "Stream,Supply,Target,Heat,ΔT cont\n,temperature,temperature,load,\n,(°F),(K),(MW),(°F)",
        "Stream,Supply temperature,Target temperature,Duty,ΔTcont\nname,Ts,Tt,Q,\n,°F,K,10^3 kW,°F",
        "Stream,Supply T (F),Target T (K),Q in MW,DTcont (F)",
        'Stream,"Ts\n°F","Tt\nK","Q\nMW","ΔTcont\n°F"',
        "Plant A\nby J. Doe, 2024\n\nStream,Ts (°F),Tt (K),Q (MW),ΔTcont (°F)",
    ],
)
def test_units_in_the_heading_or_below_it(head, read):
    plant = read(f"{head}\nH,212,323.15,2,9\n")
    assert (lines(plant), codes(plant)) == (about([("H", 100, 50, 2000)]), [])
    assert plant.streams[0].dt_contribution == pytest.approx(5)


def test_a_unit_in_a_group_title_above(read):
    plant = read("Stream,Temperature (°F),,Duty (MW)\n,Supply,Target,\nH,212,122,2")
    assert (lines(plant), codes(plant)) == (about([("H", 100, 50, 2000)]), [])


def test_assumed_units_are_stated(read):
    plant = read("name,Ts (K),Tt,Q\nH,400,300,5")
    assert lines(plant) == about([("H", 126.85, 26.85, 5)])
    assert "'Tt' in K and 'Q' in kW" in message(plant, "assumed-units")


def test_units_in_a_title_are_taken_and_stated(read):
    plant = read("20 MW unit: temperatures in °F and duties in MMBtu/h\nname,Ts,Tt,Q\nH,212,122,1")
    assert lines(plant) == about([("H", 100, 50, 293.07107)], 1e-6)
    assert "'Q' in MMBtu/h" in message(plant, "assumed-units")


def test_cp_follows_the_unit_of_the_duty(read):
    plant = read("name,Ts,Tt,CP,Q (MW)\nH,250,40,0.15,31.5\nC,20,180,0.2,")
    assert lines(plant) == about([("H", 250, 40, 31500), ("C", 20, 180, 32000)])


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("name,Ts (°F),Tt (°F),CP\nH,212,122,1", "beside °F none can be assumed"),
        ("name,Ts,Tt,Q (MBtu/h)\nH,90,50,1", "unknown unit, 'MBtu/h'"),
        ("name,Ts,Tt,Q (MWh/a)\nH,90,50,1", "unknown unit"),
        ("name,Ts,Tt,Q (万kcal/h)\nH,90,50,1", "unknown unit"),
        ("name,Ts,Tt,Q\n,°C,°C,hp\nH,90,50,1", "unknown unit, 'hp'"),
        ("name,Ts,Tt,Q (kW)\n,°C,°C,MW\nH,90,50,1", "unknown unit"),
        ("name,Ts,Tt,Flow (m3/h),cp\nH,90,50,1,4.2", "Flow (m3/h)"),
        ("name,Ts,Tt,Q in (kW),Q out (kW)\nH,90,50,3,1", "no column gives the duties"),
        ("name,Ts,Tt,Leistung\nH,90,50,1", "Not understood: 'Leistung'"),
        ("name,Ts,Tt,Q,name,Ts,Tt,Q\nH,90,50,1,H,80,30,1", "side by side"),
        ("name,Ts,Tt,Q (kW),Q (MW)\nH,90,50,1000,2", "different value"),
        ("name,Vorlauf,Rücklauf,Q\nH,90,50,1", "Row 1 reads 'name', 'Vorlauf'"),
        ("H,90,50,1", "no stream table was found"),
    ],
)
def test_headings_that_are_refused(table, words, refusal):
    assert words in refusal(table)


def test_unknown_columns_are_named_and_harmless_ones_are_not(read):
    headings = (
        *HEADINGS,
        "dt_contribushun_K",
        "Hours",
        "note",
        "Ts*",
        "Shifted Tt",
        "Pressure (bar)",
        "empty",
    )
    plant = read(as_text([headings, ("H", 90, 50, 1, 5, 8000, "x", 85, 45, 2, "")]))
    assert lines(plant) == [("H", 90, 50, 1)]
    assert "'dt_contribushun_K' and 'Hours'. Did you mean 'dt_contribution_K'?" in message(
        plant, "unknown-columns"
    )


def test_a_study_explains_headings(read, refusal):
    table = "Strom;Vorlauf;Rücklauf;Leistung;Faktor\nH;90;50;1,5;2"
    study = """
        [table.headings]
        Strom = "name"
        vorlauf = "Ts (°C)"
        "Rücklauf" = "Tt (°C)"
        Leistung = "Q (MW)"
        Faktor = "note"
    """
    plant = read(table, study)
    assert (lines(plant), codes(plant)) == ([("H", 90, 50, 1500)], [])
    assert "no heading 'Factor'" in refusal(table, study.replace("Faktor", "Factor"))
