import io
import random
import subprocess
import sys
from pathlib import Path

import pytest
from read_tables import FOUR, HEADINGS, as_text, codes, lines, message

import capepinch as cp
from capepinch.report.sheets import save_rows
from capepinch.report.stream_table import stream_rows

NAMES = [
    "Total",
    "1",
    "NA",
    "007",
    "nan",
    "=A1",
    "-",
    "+x",
    "@x",
    "'a",
    "''",
    "\tx",
    "#1",
    "a,b",
    'a"b',
    "a\nb",
    "熱",
    "Σ",
    "hot",
    "name",
    "Utilities",
    "dTmin 20",
]


def random_stream(name, rng):
    sign, t, q = rng.choice((-1, 1)), rng.randrange(3000) / 8 + 200, 0.0
    curve = [(t, q)]
    for _ in range(rng.randint(1, 3)):
        t, q = t + sign * rng.choice((0, 0.125, 40)), q + rng.randint(1, 8000) / 8
        curve.append((t, q))
    return cp.Stream(
        name,
        curve=curve,
        kind="hot" if sign < 0 else "cold",
        dt_contribution=rng.choice((None, 0, 2.5)),
        htc=rng.choice((None, 1.125)),
        zone=rng.choice((None, "A", "=B", "1")),
        soft=sign < 0 and rng.random() < 0.3,
        included=rng.random() < 0.8,
        unit=rng.choice((None, "E-1", "-3")),
        curve_source=rng.choice(("given", "estimated", "linear", "simulator")),
    )


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("seed", range(8))
def test_what_we_write_is_read_back_whole(seed, suffix, tmp_path, read):
    rng = random.Random(seed)
    names = [name for name in NAMES if suffix == ".csv" or name == name.strip()]
    streams = tuple(random_stream(name, rng) for name in rng.sample(names, len(names)))
    save_rows(stream_rows(streams), path := tmp_path / f"out{suffix}", "Streams")
    assert read(path).streams == streams


def test_a_clean_table_has_no_notice(read):
    plant = read(as_text([HEADINGS, *FOUR]))
    assert (lines(plant), plant.notices, plant.exchangers) == (FOUR, (), None)


def test_rows_chain_only_if_consecutive_alike_and_meeting(read):
    plant = read("""
        name,kind,t_supply_C,t_target_C,duty_kW,zone
        a,hot,200,150,10,X
        a,,150,150,20,X
        ,hot,150,100,30,X
        a,cold,100,120,1,X
        a,cold,121,130,2,X
        a,cold,130,140,3,Y
        a (X) (2),cold,1,2,4,Y
    """)
    assert plant.streams[0].curve == ((200, 0), (150, 10), (150, 30), (100, 60))
    assert [s.name for s in plant.streams] == ["a (X)", "a (X) (3)", "a (X) (4)", "a (Y)", "a (X) (2)"]
    assert codes(plant) == ["shared-names"]


def test_segments_with_their_own_contributions_stay_apart(read):
    plant = read(as_text([(*HEADINGS, "dt_contribution_K"), ("a", 90, 80, 1, 5), ("a", 80, 70, 1, 2)]))
    assert [(s.name, s.dt_contribution) for s in plant.streams] == [("a", 5), ("a (2)", 2)]


def test_a_stream_called_total_is_kept_even_if_it_equals_the_sum(read):
    rows = [("a", 90, 80, 1), ("b", 70, 60, 2), ("Total", 20, 50, 3)]
    assert lines(read(as_text([HEADINGS, *rows]))) == rows


def test_a_row_that_is_not_included_is_named(read):
    plant = read(as_text([(*HEADINGS, "included"), ("a", 90, 80, 1, "No"), ("b", 70, 60, 2, "")]))
    assert [s.included for s in plant.streams] == [False, True]
    assert "'a'" in message(plant, "not-included")


@pytest.mark.parametrize(("soft", "cooling"), [("yes", 0), ("no", 180)])
def test_soft_flue_gas_asks_for_no_cooling(soft, cooling, write):
    table = as_text([(*HEADINGS, "soft"), ("flue gas", 300, 30, 540, soft), ("feed", 100, 250, 450, "")])
    targets = cp.analyze(write(table), dt_min=20).targets
    assert (targets.hot_utility, targets.cold_utility) == pytest.approx((90, cooling))


def test_standard_input_takes_text_and_workbooks(monkeypatch, read, write, refusal):
    for content in (as_text([HEADINGS, *FOUR]), {"a": [HEADINGS, *FOUR]}):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(write(content).read_bytes())))
        assert lines(read(Path("-"))) == FOUR
    assert refusal(Path("-")).startswith("standard input: it is empty")


def test_a_plain_csv_imports_no_heavy_library(write):
    code = "import capepinch, sys; capepinch.analyze(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", code, write(as_text([HEADINGS, *FOUR]))]
    modules = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "capepinch_adapters.tables" in modules
    assert not {"pandas", "python_calamine", "thermo"} & set(modules)


def test_live_is_refused(write):
    with pytest.raises(cp.CapePinchError, match="--live needs a flowsheet"):
        cp.analyze(write(as_text([HEADINGS, *FOUR])), live=True)


@pytest.mark.parametrize(
    ("workbook", "setting", "named"),
    [
        (False, {"sheet": "a"}, "--sheet"),
        (False, {"period": "winter"}, "period"),
        (False, {"pairs": [{"inlet": "a", "outlet": "b"}]}, "pair"),
        (True, {"encoding": "cp1252"}, "--encoding"),
    ],
)
def test_a_setting_that_does_not_apply_is_refused(workbook, setting, named, refusal):
    rows = [HEADINGS, *FOUR]
    text = refusal({"a": rows} if workbook else as_text(rows), **setting)
    assert named in text and "doesn't apply" in text
