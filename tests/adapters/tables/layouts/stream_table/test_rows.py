import pytest
from read_tables import FOUR, HEADINGS, about, as_text, codes, lines, message

HEAD = "Stream,Ts (°C),Tt (°C),Q (kW)\n"


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " ", "   ", " , "])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850", "mac-roman"]
)
def test_separators_and_encodings(separator, encoding, read):
    text = as_text([("Stream", "Ts[°C]", "Tt[°C]", "Q[kW]"), *FOUR], separator).replace("\n", "\r\n")
    plant = read(text.encode(encoding))
    assert (lines(plant), codes(plant)) == (FOUR, [])


def test_a_markdown_table(read):
    assert lines(read("| name | Ts | Tt | Q |\n|---|--:|--:|--:|\n| flue gas | 90 | 50 | 1 |")) == [
        ("flue gas", 90, 50, 1)
    ]


def test_a_guessed_code_page_is_stated(read):
    content = f"{HEAD}Пар,90,50,1".encode("cp1251")
    assert "--encoding" in message(read(content), "assumed-encoding")
    plant = read(content, encoding="cp1251")
    assert (plant.streams[0].name, codes(plant)) == ("Пар", [])


@pytest.mark.parametrize(
    ("t_supply", "duty", "value"),
    [
        ("90", "1,5", 1.5),
        ("90", "1.234,5", 1234.5),
        ("90", "1,234.5", 1234.5),
        ("90", "1\u202f234,5", 1234.5),
        ("90", "1'234", 1234),
        ("90", "12,34,567", 1234567),
        ("90", "0,125", 0.125),
        ("90", "1234.567", 1234.567),
        ("90", "4.820e+004", 48200),
        ("90", "4,82E4", 48200),
        ("90", "−12", 12),
        ("90", "(12)", 12),
        ("90,5", "1.234", 1234),
        ("90,5", "1,234", 1.234),
        ("90.5", "1,234", 1234),
    ],
)
def test_numbers(t_supply, duty, value, read):
    assert read(f"name;Ts;Tt;Q\nH;{t_supply};50;{duty}").streams[0].duty == value


@pytest.mark.parametrize(
    ("table", "point", "comma"),
    [("name;Ts;Tt;Q\nH;90;50;1.234", 1.234, 1234), ('name,Ts,Tt,Q\nH,90,50,"1,234"', 1234, 1.234)],
)
def test_an_ambiguous_number_names_the_option(table, point, comma, read, refusal):
    assert "--decimal" in refusal(table)
    assert [read(table, decimal=mark).streams[0].duty for mark in ("point", "comma")] == [point, comma]


@pytest.mark.parametrize(
    "cell", ["1_000", "1.2.3", "1,23,4", "12 34", "1e999", "inf", "10-20", "~5", "5 bar", "50%"]
)
def test_what_is_no_number(cell, refusal):
    assert "row 2 (H): under 'Q'" in refusal(f"name;Ts;Tt;Q\nH;90;50;{cell}")


@pytest.mark.parametrize("hot", [1, -1])
def test_signs_may_mark_either_kind(hot, read):
    rows = [("H", 90, 50, 4 * hot), ("C", 20, 30, -3 * hot), ("boil", 60, 60, -2 * hot), ("dew", 70, 70, hot)]
    plant = read(as_text([HEADINGS, *rows]))
    assert [(s.kind, s.duty) for s in plant.streams] == [("hot", 4), ("cold", 3), ("cold", 2), ("hot", 1)]


def test_cp_against_duty(read):
    plant = read("name,Ts (C),Tt (C),CP (kW/K),Q (kW)\nH,250,40,150,31501\nC,20,180,200,3200\nC,180,180,0,7")
    assert [s.duty for s in plant.streams] == [31501, 3207]
    assert "row 3 (C) the duty is 3,200 kW, but CP × ΔT is 32.00 MW." in message(plant, "duty-mismatch")
    assert plant.notices[0].streams == ("C",)


@pytest.mark.parametrize(
    "footer",
    [
        "Total,,,120500",
        "TOTAL hot,,,61500",
        ",,,120500",
        "Total,610,530,120500",
        "Sum,250,40,120500",
        ",,Σ,120500",
        ",,,",
        "Source: survey",
        "# a, b",
        "7,,,0",
    ],
)
def test_rows_that_are_no_streams(footer, read):
    assert lines(read(f"{HEAD}\n{as_text(FOUR)}{footer}")) == FOUR


def test_subtotals_that_sum_the_temperatures_too(read):
    hot, cold = as_text(FOUR[:2]), as_text(FOUR[2:])
    assert lines(read(f"{HEAD}{hot}Total hot,450,120,61500\n{cold}Total cold,160,410,59000")) == FOUR


@pytest.mark.parametrize("row", ["Total,90,50,1", "Average,152,132,30125", "# H3,90,50,1"])
def test_a_stream_with_a_suspect_name_is_read_and_pointed_out(row, read):
    plant = read(f"{HEAD}{as_text(FOUR)}{row}")
    assert (len(plant.streams), codes(plant)) == (5, ["maybe-no-stream"])


def test_figures_that_are_passed_over_are_reported(read):
    assert "Row 2 holds figures" in message(
        read(f"a,b,c,d\nH0,90,50,1\n{HEAD}{as_text(FOUR)}"), "skipped-rows"
    )
    assert "Total condenser" in message(read(f"{HEAD}{as_text(FOUR)}Total condenser,,,500"), "skipped-rows")


def test_a_name_without_figures_is_reported(read):
    assert "row 2 ('H9')" in message(read(f"{HEAD}H9,,,\n{as_text(FOUR)}"), "skipped-rows")


def test_tables_one_below_the_other_each_have_their_units(read):
    plant = read("""
        Hot streams
        Stream,Ts,Tt,Q
        ,°C,°C,kW
        H1,250,40,31500
        Total,,,31500

        Cold streams
        Stream,CP (MW/K),Ts (°C),Tt (°C)
        C1,0.2,20,180

        Utilities
        Stream,Ts,Tt,Cost
        steam,240,239,80
    """)
    assert (lines(plant), codes(plant)) == (about([FOUR[0], FOUR[2]]), ["assumed-units", "table-utilities"])


def test_utility_rows_are_named_and_left_out(read):
    plant = read("name,type,Ts (C),Tt (C),Q (kW)\nH,Hot,90,50,1\nsteam,Hot utility,200,199,5\nC,Cold,20,30,1")
    assert [s.name for s in plant.streams] == ["H", "C"]
    assert "'steam'" in message(plant, "table-utilities")


@pytest.mark.parametrize("line", ["ΔTmin = 20 K", "dTmin (°C),20"])
def test_a_dt_min_in_the_table_is_pointed_out(line, read):
    for table in (f"{line}\n{HEAD}{as_text(FOUR)}", f"{HEAD}{as_text(FOUR)}{line}"):
        assert "as 20, but 10 K is used" in message(read(table), "other-dt-min")


def test_a_zero_duty_is_named(read):
    assert "'idle'" in message(read(f"{HEAD}idle,90,50,0\n{as_text(FOUR)}"), "no-duty-given")


def test_all_bad_rows_are_in_one_message(refusal):
    text = refusal("""
        name,kind,t_supply_C,t_target_C,duty_kW,soft
        good,hot,90,50,1
        word,hot,warm,50,x
        gap,hot,90,,1
        level,,90,90,1
        wrong way,cold,90,50,1
        frozen,hot,90,-300,1
        sign,hot,90,50,-1
        soft,cold,20,50,1,yes
        flag,hot,90,50,1,perhaps
        comma,hot,90,5,50,1,5
        bare,hot,,,
        good too,hot,90,50,1
    """)
    head, *rows = text.split("\n")
    assert head.endswith("streams.csv: 10 rows can't be used:")
    reasons = [
        "'warm' is not a number. under 'duty_kW', 'x'",
        "target temperature is missing",
        "write hot or cold",
        "it is cold, but runs",
        "absolute zero",
        "is negative",
        "only a hot stream",
        "yes or no",
        "more cells",
        "are missing",
    ]
    for number, (row, reason) in enumerate(zip(rows, reasons, strict=True), 3):
        assert row.startswith(f"  row {number} (") and reason in row


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('name,Ts,Tt,Q,note\nH,90,50,1,"6 in\nC,20,30,1,\n', "row 2 opens a quotation mark"),
        ("name,Ts,Tt,m,h in,h out\nH,90,50,1,100,200", "its enthalpy rises"),
        ("name,Ts,Tt,CP\nH,90,90,1", "needs a duty"),
        ("name Ts Tt CP Q\nH 90 50 400", "fewer cells"),
        ("name,Ts,Tt,Q\n", "no stream with a duty"),
        ("<html><table>", "HTML or XML"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "zero byte"),
        (b"name,Ts,Tt,Q" + b"\n" * (1 << 21), "limit of 1,048,576 rows"),
    ],
    ids=range(8),
)
def test_other_refusals(content, words, refusal):
    assert words in refusal(content)
