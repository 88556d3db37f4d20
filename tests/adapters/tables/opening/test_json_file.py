import json

import pytest
from read_tables import FOUR, about, codes, lines, message

import capepinch as cp


def problem(*streams, **rest):
    return json.dumps({"streams": [{"zone": "A", "name": "s", **stream} for stream in streams], **rest})


def test_the_corpus_problems_meet_their_published_targets(corpus):
    expected = json.loads((corpus / "expected.json").read_text())
    cases = {file: want for file, want in expected.items() if file.startswith(("openpinch/", "tables/"))}
    assert len(cases) > 30
    for file, want in cases.items():
        targets = cp.analyze(corpus / file).to_dict()["targets"]
        assert {key: targets[key] for key in want} == pytest.approx(want, rel=1e-4, abs=0.01), file


def test_openpinch_units_and_zones(read):
    stream = {
        "t_supply": {"value": 400, "unit": "K"},
        "t_target": 122,
        "heat_flow": {"value": 2, "unit": "MW"},
        "dt_cont": {"value": 5, "unit": "delta_degC"},
        "htc": {"value": 500, "unit": "W/m^2/degC"},
    }
    plant = read(
        problem(stream, stream | {"zone": "B", "active": False}, options={"INPUT_UNIT_TEMPERATURE": "degF"})
    )
    assert lines(plant) == about([("s (A)", 126.85, 50, 2000), ("s (B)", 126.85, 50, 2000)])
    assert [(s.zone, s.dt_contribution, s.htc, s.included) for s in plant.streams] == [
        ("A", 5, 0.5, True),
        ("B", 5, 0.5, False),
    ]
    assert "t_target in degF" in message(plant, "assumed-units")


def test_openpinch_segments_and_profiles(read):
    curve = ((200, 0), (150, 10), (150, 40))
    profile = {"points": [{"temperature": t, "cumulative_heat": q} for t, q in curve]}
    segments = [
        {"t_supply": 200, "t_target": 150, "heat_flow": 10},
        {"t_supply": 150, "t_target": 150, "heat_flow": 30},
    ]
    for form in ({"profile": profile}, {"segments": segments}):
        (stream,) = read(problem(form | {"dt_cont": 2})).streams
        assert (stream.curve, stream.kind, stream.dt_contribution) == (curve, "hot", 2)


def test_openpinch_periods(read, refusal):
    stream = {"t_supply": 90, "t_target": 50, "heat_flow": {"values": [1, 2], "unit": "kW"}}
    text = problem(stream, options={"PROBLEM_PERIOD_IDS": ["summer", "winter"]})
    assert 'period = "summer"' in refusal(text)
    assert read(text, period="winter").streams[0].duty == 2
    assert "no period 'fall'" in refusal(text, period="fall")


def test_an_openpinch_workbook_follows_its_conventions(write, read):
    rows = [
        ("Subsystem", "Stream", "TS", "TT", "ΔH", "ΔTcont", "HTC"),
        ("", "", "°C", "°C", "kW", "°C", "kW/m2/°C"),
        ("Mill", "H", 90, 50, 400, None, 1),
        ("Mill", "boil", 60, 60, 100, 5, 1),
        ("Dairy", "C", 20, 30, 70, 2.5, None),
    ]
    book = {
        "Summary": [["x"]],
        "Stream Data": rows,
        "Utility Data": [("Utility", "Ts", "Tt"), ("HPS", 280, 279)],
    }
    plant = read(book)
    assert [(s.zone, s.kind, s.dt_contribution) for s in plant.streams] == [
        ("Mill", "hot", 0),
        ("Mill", "cold", 5),
        ("Dairy", "cold", 2.5),
    ]
    assert set(codes(plant)) == {"openpinch-convention", "utilities-not-read"}
    mill = cp.analyze(write(book), zone="Mill").targets
    assert (mill.hot_utility, mill.cold_utility) == pytest.approx((0, 300))


LINE = {"t_supply": 90, "t_target": 50, "heat_flow": 1}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (problem(LINE | {"t_target": None}, LINE | {"heat_flow": "x"}), "2 streams can't be used"),
        (problem(LINE | {"dtcont": 5}), "Did you mean 'dt_cont'?"),
        (problem(LINE | {"heat_flow": {"value": 1, "unit": "hp"}}), "no known unit"),
        (problem(LINE | {"heat_flow": float("nan")}), "finite"),
        (problem({"segments": [3]}), "must be an object"),
        (
            problem(LINE, zone_tree={"children": [{"name": "A", "dt_cont_multiplier": 2}]}),
            "dt_cont_multiplier",
        ),
        ('{"streams": [3]}', "must be an object"),
        ('{"streams": [', "not valid JSON"),
        ("[" * 100_000, "too deeply nested"),
        ('{"name": "package"}', "neither"),
        ('{"format": 2, "streams": []}', "Upgrade capepinch"),
        (
            '{"format": 1, "dt_min_K": 10, "streams": [{"name": "a", "curve": 3}, 4]}',
            "2 streams can't be used",
        ),
    ],
    ids=range(12),
)
def test_refusals(text, words, refusal):
    assert words in refusal(text)


def test_a_result_gives_its_streams_back(read):
    streams = (
        *(cp.Stream(*row) for row in FOUR),
        cp.Stream("own", 300, 30, 540, dt_contribution=10, htc=0.1, zone="A", soft=True),
        cp.Stream(
            "E-1",
            curve=[(9, 0), (9, 1)],
            kind="cold",
            unit="E-1",
            unit_id="7",
            role="heater",
            curve_source="estimated",
            included=False,
        ),
    )
    plant = read(json.dumps(cp.analyze(list(streams), dt_min=20).to_dict()))
    assert plant.streams == streams
    assert "made at ΔTmin 20 K, but 10 K is used now" in message(plant, "other-dt-min")


def test_a_result_keeps_its_doubts(write, read):
    result = cp.analyze(write("name,Ts,Tt,CP,Q\nH,90,50,1,400"))
    (notice,) = read(json.dumps(result.to_dict())).notices
    assert (notice.code, notice.streams, notice.doubt) == ("earlier-warning", ("H",), "duty")


SETTINGS = {"dt_min": 20, "forbidden": [("H1", "C2")], "steam": [cp.Steam(7)], "steam_curve": True}


@pytest.mark.parametrize("name", ["result.json", "report.xlsx"])
def test_a_saved_result_names_the_settings_that_are_not_applied(name, tmp_path):
    streams, path = [cp.Stream(*row) for row in FOUR], tmp_path / name
    cp.analyze(streams, **SETTINGS).save(path)
    plant = cp.analyze(path).plant
    assert "made at ΔTmin 20 K, but 10 K" in message(plant, "other-dt-min")
    assert "now: forbidden (H1 with C2), steam_curve and steam." in message(plant, "other-settings")
    assert codes(cp.analyze(path, **SETTINGS).plant) == []
    cp.analyze(streams).save(path)
    assert codes(cp.analyze(path).plant) == []


def test_a_report_says_that_todays_exchangers_are_not_read(write, read, tmp_path):
    unit = {"name": "E", "hot": "H", "cold": "C", "duty": 10}
    table = write("name,Ts (C),Tt (C),Q (kW)\nH,90,50,40\nC,20,40,30")
    cp.analyze(table, table={"exchangers": [unit]}).save(tmp_path / "report.xlsx")
    assert codes(read(tmp_path / "report.xlsx")) == ["exchangers-not-read"]
