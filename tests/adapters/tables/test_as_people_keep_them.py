"""Smith's four streams, laid out as people's own files are. At 10 K they need 7500 and 10000 kW."""

import zipfile

import pytest
import xlsxwriter
from read_tables import FOUR, about, as_text, codes, lines, message

import capepinch as cp

HEAD = ("Stream", "Tin (°C)", "Tout (°C)", "CP (kW/K)")
ROWS = [("H1", 250, 40, 150), ("H2", 200, 80, 250), ("C1", 20, 180, 200), ("C2", 140, 230, 300)]
TABLE = [HEAD, *ROWS]


@pytest.fixture(params=[",", "xlsx"])
def kept(request, read):
    """The plant in some rows, saved as text or as a workbook."""
    return lambda rows, **more: read(
        {"Data": rows} if request.param == "xlsx" else as_text(rows, request.param), **more
    )


def utilities(plant):
    return [(u.name, u.kind, u.t_inlet, u.t_limit, u.price) for u in plant.utilities]


def with_column(heading, cells, *more):
    return [(*HEAD, heading), *((*row, cell) for row, cell in zip(ROWS, cells, strict=True)), *more]


@pytest.mark.parametrize(
    ("heading", "process", "hot", "cold"),
    [
        ("Role", ["Hot", "Hot", "Cold", "Cold"], "Hot Utility", "Cold Utility"),
        ("Category", ["Process"] * 4, "Utility", "Utility"),
        ("Klasse", [""] * 4, "utility (hot)", "utility (cold)"),
        ("Type", ["hot", "hot", "cold", "cold"], "HU", "CU"),
        ("Group", ["HS", "HS", "CS", "CS"], "HU", "CU"),
        ("Class", ["hot_stream", "hot_stream", "cold_stream", "cold_stream"], "hot_utility", "cold_utility"),
        ("Utility", ["no"] * 4, "yes", "yes"),
        ("Process/Utility", ["P"] * 4, "U", "U"),
        ("is_process", [1] * 4, 0, 0),
        ("Origin", ["Plant"] * 4, "Site utilities", "UT_cold"),
        ("is_utility", [0] * 4, 1, 1),
        ("Remarks", ["", "fouls", "", ""], "heating utility", "cooling utility"),
        ("Description", ["Effluent", "Product", "Feed", "Recycle"], "Hot utility", "Cold utility"),
    ],
)
def test_a_column_of_any_name_marks_utilities(heading, process, hot, cold, kept):
    plant = kept(with_column(heading, process, ("X1", 300, 299, 47, hot), ("X2", 10, 20, 33, cold)))
    assert lines(plant) == about(FOUR)
    assert utilities(plant) == [("X1", "hot", 300, 299, None), ("X2", "cold", 10, 20, None)]
    assert "'X1' (hot, 300 °C" in message(plant, "table-utilities")


def test_a_column_that_names_what_serves_a_stream_marks_none(kept):
    plant = kept(with_column("Served by", ["CU", "Cold utility", "HU", "Steam"]))
    assert (lines(plant), plant.utilities) == (about(FOUR), ())


@pytest.mark.parametrize(
    ("hot", "cold", "flows"),
    [
        ("HU", "CU", (7500, 1000)),
        ("UH", "Q_CU", (17, 23)),
        ("Hot Ut.", "UT cold", (17, 23)),
        ("HU1", "cu_1", (17, 23)),
        ("Hot utility", "Cold Utility (river)", (17, 23)),
        ("Utility 1", "Utility 2", (17, 23)),
        ("HP steam", "Cooling water", (17, 23)),
        ("Steam (40 bar)", "CW", (1, 1)),
        ("Hot oil", "Chilled water", ("", "")),
        ("Steam", "Refrigerant", ("?", "?")),
        ("Flue gas", "Water", (7500, 1000)),
    ],
)
def test_names_mark_utilities(hot, cold, flows, kept):
    plant = kept([HEAD, (hot, 300, 299, flows[0]), *ROWS, (cold, 10, 20, flows[1])])
    assert lines(plant) == about(FOUR)
    assert utilities(plant) == [(hot, "hot", 300, 299, None), (cold, "cold", 10, 20, None)]


@pytest.mark.parametrize("row", [("Flue gas", 600, 150, 12), ("Steam", 100, 180, 5), ("CU", 90, 50, 3)])
def test_a_name_that_the_figures_belie_is_a_stream(row, kept):
    plant = kept([*TABLE, row])
    assert (len(plant.streams), plant.utilities, codes(plant)) == (5, (), [])


def test_steam_amid_the_process_is_targeted_with_a_warning(kept):
    plant = kept([*TABLE, ("LP steam", 130, 129, 450)])
    assert (len(plant.streams), codes(plant)) == (5, ["maybe-utility"])


def test_a_nameless_row_that_balances_the_table_from_above_is_targeted_with_a_warning(kept):
    plant = kept([*TABLE, ("S5", 300, 299, 7500), ("S6", 10, 20, 1000)])
    assert (len(plant.streams), codes(plant)) == (6, ["maybe-utility"])


@pytest.mark.parametrize(
    "head",
    [
        ("streamName", "supplyTempC", "targetTempC", "cpKwPerK"),
        ("Name", "TIN_data", "TOUT_data", "FCP_data"),
        ("Stream", "Ts (K or C)", "Tt (K or C)", "CP (kW/C or kW/K)"),
    ],
)
def test_a_programs_headings_are_read_and_named(head, kept):
    plant = kept([head, *ROWS])
    assert lines(plant) == about(FOUR)
    assert any(head[1] in notice.message for notice in plant.notices)


@pytest.mark.parametrize(
    "head",
    [
        ("HX", "Q (kW)", "Hot", "Thi (C)", "Tho (C)", "Cold", "Tci (C)", "Tco (C)"),
        (
            "Match",
            "Q (kW)",
            "Source",
            "Source Tin (C)",
            "Source Tout (C)",
            "Sink",
            "Sink Tin (C)",
            "Sink Tout (C)",
        ),
    ],
)
def test_the_sides_of_an_exchanger_have_many_names(head, kept):
    plant = kept([head, ("E1", 600, "Product", 150, 90, "Feed", 20, 80)])
    assert [(s.name, s.t_supply, s.t_target, s.duty) for s in plant.streams] == [
        ("Product", 150, 90, 600),
        ("Feed", 20, 80, 600),
    ]


def test_a_total_may_count_the_utilities_too(kept):
    more = ("X1", 300, 299, 47, "HU"), ("Total", 910, 829, 947, "")
    assert lines(kept(with_column("Role", [""] * 4, *more))) == about(FOUR)


def test_one_word_total_serves_two_tables_side_by_side(kept):
    rows = [(*hot, "", *cold) for hot, cold in zip([HEAD, *ROWS[:2]], [HEAD, *ROWS[2:]], strict=True)]
    assert lines(kept([*rows, ("Total", 450, 120, 400, "", "", 160, 410, 500)])) == about(FOUR)


def test_a_price_marks_utilities_without_names_and_below_a_row_of_units(kept):
    rows = with_column("Price ($/kW yr)", [""] * 4, ("", 300, 299, 1, 120))
    plant = kept([row[1:] for row in (rows[0], ("", "-", "-", "-", "$"), *rows[1:])])
    assert (len(plant.streams), [utility.price for utility in plant.utilities]) == (4, [120])


def test_an_exchanger_list_has_no_unit_called_total_and_doubts_a_nameless_side_of_1_k(kept):
    head = ("Tag", "Duty (kW)", "Hot in (°C)", "Hot out (°C)", "Cold in (°C)", "Cold out (°C)")
    units = ("E1", 600, 150, 90, 20, 80), ("E2", 700, 200, 199, 80, 150)
    plant = kept([head, ("", *"-----"), *units, ("Total", 1300, 350, 289, 100, 230)])
    assert [unit.name for unit in plant.exchangers] == ["E1", "E2"]
    assert "'E2 hot'" in message(plant, "maybe-utility")


def test_the_user_overrules_a_guess(write):
    table = write(as_text([*TABLE, ("Steam", 300, 299, 500)]))
    assert cp.analyze(table, include=["steam"]).targets.hot_utility == pytest.approx(7000)
    assert cp.analyze(table, exclude=["Steam"]).targets.hot_utility == pytest.approx(7500)


@pytest.mark.parametrize(
    ("heading", "blank", "flow", "prices", "per_year"),
    [
        ("Price ($/kW yr)", "", 1, (120, 10), (120, 10)),
        ("cost_usd_per_kw_year", 0, 1000, (120, 10), (120, 10)),
        ("Cost", "-", 1, ("$120", "$10"), (120, 10)),
        ("€/MWh", "", 37, (25, 2), (200, 16)),
        ("Cost ($/t)", "", 1, (25, 2), (None, None)),
    ],
)
def test_a_price_marks_utilities(heading, blank, flow, prices, per_year, kept):
    more = ("Q1", 300, 299, flow, prices[0]), ("Q2", 10, 20, flow, prices[1])
    plant = kept(with_column(heading, [blank] * 4, *more))
    assert lines(plant) == about(FOUR)
    assert [utility.price for utility in plant.utilities] == list(per_year)


def test_the_tables_utilities_serve_unless_the_study_has_its_own(write):
    more = ("Steam", 300, 299, 1, 120), ("CW", 10, 20, 1, 10)
    table = write(as_text(with_column("Price ($/kW yr)", [""] * 4, *more)))
    assert cp.analyze(table).to_dict()["utilities"]["cost_per_year"] == pytest.approx(7500 * 120 + 10000 * 10)
    own = [cp.Utility("oil", "hot", 300, price=1), cp.Utility("air", "cold", 20, price=2)]
    assert cp.analyze(table, utilities=own).to_dict()["utilities"]["cost_per_year"] == pytest.approx(27500)


PRICED = [("Q1", 300, 299, 120), ("Q2", 10, 20, 10)]


@pytest.mark.parametrize(
    "below",
    [
        [(), ("Available utilities",), ("Name", "Tin (°C)", "Tout (°C)", "Cost ($/kW yr)"), *PRICED],
        [("Name", "Supply (°C)", "Target (°C)", "Price"), *PRICED],
        [(), ("Utility", "T in (°C)", "T out (°C)", "USD/kW/year"), *PRICED],
        [(), ("Utility costs",), ("Medium", "Tin (°C)", "Tout (°C)", "Unit cost"), *PRICED],
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_table_of_utilities_below_or_above(below, order, kept):
    plant = kept([row for table in [TABLE, below][::order] for row in table])
    assert lines(plant) == about(FOUR)
    assert [each[1:] for each in utilities(plant)] == [("hot", 300, 299, 120), ("cold", 10, 20, 10)]


def test_utilities_with_one_temperature_or_none(kept):
    plant = kept([*TABLE, (), ("Utility", "T (°C)", "Price"), ("Steam", 300, 120), ("X", 50, 1)])
    assert (lines(plant), utilities(plant)) == (about(FOUR), [("Steam", "hot", 300, 300, 120)])
    assert "'X'" in message(plant, "utilities-not-read")
    plant = kept([*TABLE, (), ("Utilities",), ("Steam", 120), ("Cooling water", 10)])
    assert (lines(plant), plant.utilities, codes(plant)) == (about(FOUR), (), ["utilities-not-read"])


def test_a_sheet_of_utilities(read):
    plant = read({"Streams": TABLE, "Utilities": [("Name", "Tin", "Tout", "Cost"), *PRICED]})
    assert utilities(plant) == [("Q1", "hot", 300, 299, 120), ("Q2", "cold", 10, 20, 10)]


@pytest.mark.parametrize(
    "below",
    [
        [(), ("Unit", "Fixed cost", "Area coefficient", "Exponent"), ("Heater", 6400, 180, 0.85)],
        [("Equipment", "a ($)", "b ($/m2)", "c"), ("Match", 7200, 210, 1)],
        [(), ("Economic data",), ("Exchangers", 8000, 800, 0.8), ("Life", 5)],
        [(), ("Exchanger cost", 8000, 800, 0.8), ("Interest rate", 0.1), ("Plant life (years)", 5)],
        [(), ("Parameter", "Value"), ("Hours", 8000)],
        [(), ("Type", "A", "B", "C"), ("Process exchanger", 8000, 800, 0.8)],
        [(), ("Match", "U (kW/m2K)", "Fixed charge", "Area factor"), ("H1-C1", 0.8, 5500, 150)],
    ],
)
def test_a_table_of_costs_is_named_and_not_read(below, kept):
    plant = kept([*TABLE, *below])
    assert (lines(plant), codes(plant)) == (about(FOUR), ["skipped-rows"])


def test_a_note_on_costs_does_not_end_the_streams(kept):
    plant = kept([*TABLE[:3], ("Note: costs are from 2019",), *TABLE[3:]])
    assert lines(plant) == about(FOUR)
    assert lines(kept([*TABLE[:3], ("Costs to follow",), *TABLE[3:]])) == about(FOUR)


def beside(left, right, gap=("",)):
    width = max(map(len, left))
    left, right = ([*rows, *[()] * 9][: max(len(left), len(right))] for rows in (left, right))
    return [(*a, *[""] * (width - len(a)), *gap, *b) for a, b in zip(left, right, strict=True)]


@pytest.mark.parametrize(
    "rows",
    [
        beside(TABLE[:3], [HEAD, *ROWS[2:]]),
        beside([HEAD, *ROWS[2:]], TABLE[:3], gap=()),
        beside([("Hot streams",), *TABLE[:3]], [("Cold streams",), HEAD, *ROWS[2:]], gap=("", "")),
        beside(
            TABLE[:2],
            [(), ("Name", "Q (kW)", "Ts (°C)", "Tt (°C)"), *((n, q, a, b) for n, a, b, q in FOUR[1:])],
        ),
        beside(
            TABLE[:3],
            [("Name", "Q (kW)", "Ts (°C)", "Tt (°C)"), *((n, q, a, b) for n, a, b, q in FOUR[2:])],
            (),
        ),
        beside(
            [("Hot", "Hot Tin", "Hot Tout", "Hot CP"), *ROWS[:2]],
            [("Cold", "Cold Tin", "Cold Tout", "Cold CP"), *ROWS[2:]],
            gap=(),
        ),
        beside(TABLE, [("Utility", "Tin (°C)", "Tout (°C)", "Cost"), *PRICED]),
        beside(TABLE, [("Item", "Cost"), ("Exchanger", 8000), ("Heater", 1)]),
    ],
)
def test_tables_side_by_side(rows, kept):
    assert sorted(each[1:] for each in lines(kept(rows))) == sorted(each[1:] for each in FOUR)


def test_two_cases_side_by_side_are_refused(refusal):
    assert "cases of the same streams" in refusal(as_text(beside(TABLE, [row[1:] for row in TABLE])))


@pytest.mark.parametrize(
    "stated",
    [
        [("Tmin", 25)],
        [("HRAT", 25, "°C")],
        [("EMAT = 25 K",)],
        [("ΔT_min (°C)", 25)],
        [("delta_T_min", ":", 25)],
        [("Minimum approach temperature", "", 25)],
        [("Min. temperature difference:", "25 K")],
        [("DTMIN", 45, "°F")],
        [("dT min [K]",), (25,)],
        [("Crude unit at a minimum approach of 25 °C",)],
        [("Heat recovery approach temperature (HRAT)", 25)],
        [("T_min:", 25)],
        [("ΔT", 25)],
    ],
)
@pytest.mark.parametrize("place", ["above", "below", "beside", "beside a stream"])
def test_a_stated_dt_min_is_pointed_out(stated, place, kept):
    rows = {
        "above": [*stated, *TABLE],
        "below": [*TABLE, *stated],
        "beside": beside(TABLE, stated),
        "beside a stream": beside(TABLE, [(), (), *stated]),
    }[place]
    plant = kept(rows)
    assert lines(plant) == about(FOUR)
    assert "as 25, but 10 K is used" in message(plant, "other-dt-min")
    assert "other-dt-min" not in codes(kept(rows, study="dt_min_K = 25"))


def test_a_dt_min_in_a_column_or_on_another_sheet(read):
    assert codes(read(as_text(with_column("DTmin", [25] * 4)))) == ["other-dt-min"]
    assert codes(read(as_text(with_column("Tmin", [25, 40, 60, 70])))) == ["unknown-columns"]
    assert "sheet 'Setup'" in message(read({"Streams": TABLE, "Setup": [("HRAT", 25)]}), "other-dt-min")


@pytest.mark.parametrize(
    ("headings", "is_guess"),
    [
        ("stream_name,supply_temperature_c,target_temperature_c,heat_capacity_flow_kw_per_k", False),
        ("id,t_in_degc,t_out_degc,mcp_kw_per_degc", False),
        ("Stream,Ts (°C),Tt (°C),Flow heat capacity (kW/K)", False),
        ("Stream,Ts (°C),Tt (°C),Capacity rate [kW/°C]", False),
        ("Stream,Ts (°C),Tt (°C),Water equivalent (kW/K)", True),
        ("Stream,Ts (°C),Tt (°C),C_kW_K", True),
        ("Stream,Supply temperature (C or K),Target temperature [°C/K],CP (kW/C or K)", True),
        ("Stream,Tin (K or °C),Tout (deg C or K),CP (kW/K)", True),
        ("Stream,Suply Temp (°C),Traget Temperature (°C),Heat Capcity Flowrate (kW/K)", True),
        ("Strem,Inlet Temprature (°C),Outlt Temperature (°C),CP (kW/K)", True),
        ("Name,TIN_spec,TOUT_spec,Fcp", True),
        ("Name,T_in_nominal,T_out_nominal,FCp_nominal", True),
        ("Name,TinSpec,ToutSpec,mCp", True),
        ("Name,TIN_user,TOUT_user,Fcp", True),
    ],
)
def test_headings(headings, is_guess, read):
    plant = read(f"{headings}\n{as_text(ROWS)}")
    assert (lines(plant), "assumed-headings" in codes(plant)) == (about(FOUR), is_guess)


def test_what_was_taken_for_what_is_said(read):
    plant = read(f"Stream,Suply (°C),Tt (°C),CP (kW/K)\n{as_text(ROWS)}")
    assert "'Suply (°C)' for the supply temperature in °C" in message(plant, "assumed-headings")


@pytest.mark.parametrize("heading", ["UA (kW/K)", "Tin_max (°C)", "Design duty (kW)", "Tin (design)"])
def test_a_guess_never_displaces_a_sure_heading(heading, read):
    plant = read(as_text(with_column(heading.replace("(design)", "design"), [1, 2, 3, 4])))
    assert (lines(plant), codes(plant)) == (about(FOUR), ["unknown-columns"])


def test_a_conductance_is_no_cp(refusal):
    assert "gives the duties" in refusal(f"Stream,Ts,Tt,UA (kW/K)\n{as_text(ROWS)}")


@pytest.mark.parametrize("separator", [" ", "\t", "   ", ","])
@pytest.mark.parametrize("names", [("HS1", "HS2", "CS1", "CS2"), ("H1", "H2", "C1", "C2")])
def test_benchmark_text(separator, names, read, write):
    rows = [(name, *row[1:]) for name, row in zip(names, ROWS, strict=True)]
    text = as_text([("DTmin", 20), ("HU1", 299, 300, 0.004), *rows, ("CU1", 10, 20, 0.125)], separator)
    plant = read(write(f"This problem has four streams\nIt is from Smith 2005\n\n{text}", "4sp.dat"))
    assert [each[1:] for each in lines(plant)] == [each[1:] for each in FOUR]
    assert utilities(plant) == [("HU1", "hot", 300, 299, 0.004), ("CU1", "cold", 10, 20, 0.125)]
    assert {"other-dt-min", "assumed-units"} <= set(codes(plant))


def test_without_headings_or_telling_names_a_cp_could_be_a_duty(refusal):
    assert "no stream table" in refusal("feed 20 180 200\nproduct 250 40 150\n")
    assert "no stream table" in refusal(as_text([("Strom", "Vorlauf", "Rücklauf", "Leistung"), *FOUR]))


UNITS = [  # name, duty, and the fluid, inlet and outlet of the hot and of the cold side
    ("E1", 20000, "H2", 200, 120, "C1", 20, 120),
    ("E2", 10500, "H1", 250, 180, "C2", 140, 175),
    ("E3", 12000, "MP steam", 200, 199, "C1", 120, 180),
    ("E4", 16500, "Hot oil", 300, 280, "C2", 175, 230),
    ("E5", 21000, "H1", 180, 40, "Cooling water", 15, 25),
    ("E6", 10000, "H2", 120, 80, "Air", 25, 40),
]
SIDE = ("Stream", "Tin (°C)", "Tout (°C)")


@pytest.mark.parametrize(
    "rows",
    [
        [
            ("HX", "Q (kW)", "Hot stream", "Hot T in", "Hot T out", "Cold stream", "Cold T in", "Cold T out"),
            *UNITS,
        ],
        [
            ("tag", "duty_kw", "hot", "t_hot_in_c", "t_hot_out_c", "cold", "t_cold_in_c", "t_cold_out_c"),
            *UNITS[::-1],
        ],
        [("Unit", "Duty", "Hot fluid", "Th in", "Th out", "Cold fluid", "Tc in", "Tc out"), *UNITS],
        [
            ("Exchanger", "Load (kW)", "Hot stream", *SIDE[1:], "Cold stream", *SIDE[1:]),
            *UNITS,
            ("Total", 90000),
        ],
        [("", "", "Hot side", "", "", "Cold side"), ("Tag", "Duty (kW)", *SIDE, *SIDE), *UNITS],
        [
            (
                "Item",
                "Cold stream name",
                "Cold inlet",
                "Cold outlet",
                "Hot stream name",
                "Hot inlet",
                "Hot outlet",
                "Q",
            ),
            ("", "", "°C", "°C", "", "°C", "°C", "MW"),
            *((name, *rest[3:], *rest[:3], duty / 1000) for name, duty, *rest in UNITS),
        ],
        [
            ("Tag", "Q (kW)", "Shell fluid", "Shell in", "Shell out", "Tube fluid", "Tube in", "Tube out"),
            *UNITS[:3],
            *((name, duty, *rest[3:], *rest[:3]) for name, duty, *rest in UNITS[3:]),
        ],
    ],
)
def test_a_list_of_exchangers_gives_streams_and_todays_network(rows, kept):
    plant = kept(rows)
    assert sorted(lines(plant)) == about(sorted(FOUR))
    today = cp.analyze(plant).current
    assert (today.hot_utility, today.cold_utility, today.heat_recovery) == pytest.approx(
        (28500, 31000, 30500)
    )
    assert {unit.utility for unit in today.exchangers} == {
        None,
        "MP steam",
        "Hot oil",
        "Cooling water",
        "Air",
    }


LIST = ("Tag", "Q (kW)", "Hot", "Hot in", "Hot out", "Cold", "Cold in", "Cold out")


def test_in_a_list_a_side_may_be_empty_and_a_stream_may_be_broken(read):
    rows = [("A", 50, "", "", "", "Feed", 20, 70), ("B", 30, "Gas", 200, 170, "Feed", 90, 120)]
    plant = read({"Notes": [("from the data sheets",)], "Exchangers": [LIST, *rows]})
    assert lines(plant) == [("Feed", 20, 70, 50), ("Gas", 200, 170, 30), ("Feed (2)", 90, 120, 30)]
    assert cp.analyze(plant).current.hot_utility == 50


def test_a_list_beside_a_stream_table_is_no_rival(read):
    assert lines(read({"Sheet1": TABLE, "Sheet2": [LIST, *UNITS]})) == about(FOUR)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (("A", 5, "X", 50, 90, "Y", 20, 30), "it is hot, but runs from 50 to 90"),
        (("A", 5, "X", 50, 40, "Y", 20, 70), "at 50.0 °C would heat 'Y' at 70.0 °C"),
        (("A", "", "X", 50, 40, "Y", 20, 30), "duty is missing"),
        (("A", 5, "X", 50, "", "Y", 20, 30), "temperature of its hot side is missing"),
    ],
)
def test_faults_in_a_list(row, words, refusal):
    assert words in refusal(as_text([LIST, row]))


@pytest.mark.parametrize("address", ["R1048576", "XFD1048576", "XFD3", "A20000"])
def test_a_stray_cell_is_named_and_costs_nothing(address, tmp_path, read):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(TABLE):
            sheet.write_row(index, 0, row)
        sheet.write(address, 7)
    plant = read(path)
    assert lines(plant) == about(FOUR)
    assert f"not read: {address}." in message(plant, "skipped-rows")


def test_a_stream_far_below_is_no_stray(read):
    assert lines(read({"a": [*TABLE[:4], *[()] * 3000, TABLE[4]]})) == about(FOUR)


def test_a_stray_cell_in_ods(tmp_path, read):
    def row(cells, front=""):
        texts = (
            f'<table:table-cell office:value-type="string"><text:p>{c}</text:p></table:table-cell>'
            for c in cells
        )
        return f"<table:table-row>{front}{''.join(texts)}</table:table-row>"

    gap = '<table:table-row table:number-rows-repeated="1048570"><table:table-cell/></table:table-row>'
    far = row("x", '<table:table-cell table:number-columns-repeated="1023"/>')
    with zipfile.ZipFile(path := tmp_path / "a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", f'<table:table table:name="a">{"".join(map(row, TABLE))}{gap}{far}</table:table>'
        )
    plant = read(path)
    assert lines(plant) == about(FOUR)
    assert "AMJ1048576" in message(plant, "skipped-rows")
