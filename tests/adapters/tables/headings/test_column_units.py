"""Units that stand elsewhere than in the heading, or that can be read in two ways."""

import pytest
from read_tables import about, codes, lines, message

BOTH = about([("H", 200, 100, 1000), ("C", 50, 150, 1200)])


@pytest.mark.parametrize(
    "text",
    [
        "Name,Ts (F),Tt (F),Q (MW)\nH,392,212,1\n\nName,Ts,Tt,Q\nC,122,302,1.2",
        "Name,Ts,Tt,Q\nH,392,212,1\n\nName,Ts (F),Tt (F),Q (MW)\nC,122,302,1.2",
        "All in °F (MW)\nName,Ts,Tt,Q\nH,392,212,1\n" + "\n" * 20 + "Name,Ts,Tt,Q\nC,122,302,1.2",
        "Name,Ts (°F),Tt (°F),Q (MW)\nH,392,212,1\nCold ones in °C\nName,Ts,Tt,Q\nC,50,150,1.2",
        "Data in °F (MW)\nName,H,C\nTs,392,122\nTt,212,302\nQ,1,1.2",
    ],
    ids=["above", "below", "first title", "own title first", "streams in columns"],
)
def test_a_table_takes_the_units_of_its_neighbour(text, read):
    plant = read(text)
    assert (lines(plant), set(codes(plant)) - {"skipped-rows"}) == (BOTH, {"assumed-units"})


def test_the_exchangers_take_the_units_of_the_streams(read):
    streams = [("Name", "Ts (°F)", "Tt (°F)", "Q (MW)"), ("H", 392, 212, 1), ("C", 122, 302, 1.2)]
    units = [("name", "hot", "cold", "Duty", "hot in"), ("E", "H", "C", 0.5, 302)]
    plant = read({"Streams": streams, "Exchangers": units})
    assert (plant.exchangers[0].hot.start, plant.exchangers[0].duty) == pytest.approx((500, 500))
    assert "'Duty' in MW and 'hot in' in °F" in message(plant, "assumed-units")


@pytest.mark.parametrize(
    "text",
    [
        "Name,Ts (C),Tt (C),Duty,Unit\nH,200,100,1,MW\nC,50,150,1200,kW",
        "Name,Units,Ts (C),Tt (C),CP\nH,MW/K,200,100,0.01\nC,kW/K,50,150,12",
        "Name,Ts,Tt,T unit,Duty,Duty unit\nH,392,212,F,1e6,W\nC,50,150,C,1.2,MW",
        "Name,Ts,Unit,Tt,Unit,Q,,Note\nH,392,°F,100,°C,1,MW\nC,50,°C,302,°F,1200,kW",
        "Name,Ts (C),Tt (C),Duty (kW),Unit\nH,200,100,1000,kW\nC,50,150,1200,",
    ],
    ids=range(5),
)
def test_a_column_of_units(text, read):
    plant = read(text)
    assert (lines(plant), codes(plant), plant.streams[0].unit) == (BOTH, [], None)


@pytest.mark.parametrize("tags", [("E-1", "E-2"), ("K", "W"), ("C", "C")])
def test_a_column_of_tags(tags, read):
    plant = read("Name,Ts (C),Tt (C),Q (kW),Unit\nH,200,100,1000,{}\nC,50,150,1200,{}".format(*tags))
    assert (lines(plant), tuple(s.unit for s in plant.streams)) == (BOTH, tags)


@pytest.mark.parametrize(
    ("duty", "unit", "words"),
    [
        ("Q", "kWh", "'kWh' is no known unit"),
        ("Q", "", "has no unit"),
        ("Q (MW)", "kW", "both 'MW' and 'kW'"),
    ],
)
def test_a_faulty_column_of_units(duty, unit, words, refusal):
    assert words in refusal(f"Name,Ts,Tt,{duty},Unit\nH,200,100,1,MW\nC,50,150,1200,{unit}")


@pytest.mark.parametrize(
    ("unit", "pounds", "notices"),
    [
        ("ton/h", 2204.6226, ["assumed-units"]),
        ("tph", 2204.6226, ["assumed-units"]),
        ("tonne/h", 2204.6226, []),
        ("short ton/h", 2000, []),
        ("long ton/h", 2240, []),
    ],
)
def test_tons_beside_us_units(unit, pounds, notices, read):
    for heading, cell in ((f"Flow ({unit})", "1"), ("Mass flow", f"1 {unit}")):
        plant = read(f"Name,Ts (°F),Tt (°F),{heading},Cp (Btu/lb F)\nH,213,212,{cell},1")
        assert (plant.streams[0].duty, codes(plant)) == (pytest.approx(pounds / 3412.1416), notices)


def test_ok_is_no_unit_of_temperature(read):
    assert lines(read("Name,Ts,Tt,Q,,Note\nH,200,100,1000,OK\nC,50,150,1200,ok")) == BOTH


def test_tons_beside_metric_units(read):
    assert codes(read("Name,Ts (C),Tt (C),Flow (ton/h),cp (kJ/kg K)\nH,90,50,1,4")) == []
