"""The script that `attach` stores, run by pythonnet in the stand-in for DWSIM, with a real child process."""

import ast
import math
import os
import shlex
import signal
import subprocess
import sys
import time

import dwsim_driver as dwsim
import dwsim_stand_in as stand_in
import pytest

import capepinch as cp
from capepinch_adapters.dwsim.report_unit.attaching import attach
from capepinch_adapters.dwsim.report_unit.parts import script_text, start_script_text

posix = pytest.mark.skipif(os.name != "posix", reason="the false Pythons are shell scripts")


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    with dwsim.driver(stand_in.install(tmp_path_factory.mktemp("dwsim"))) as run:
        yield run


@pytest.fixture
def load(run, tmp_path):
    def load(python=sys.executable, **plant):
        path = stand_in.plant(tmp_path, **plant)
        attach(path, path, python=python)
        run(dwsim.load, path)
        return run(dwsim.shown)

    return load


def false_python(folder, commands):
    path = folder / "my python's folder" / "python"
    path.parent.mkdir()
    path.write_text(f"#!/bin/sh\n{commands}\n")
    path.chmod(0o755)
    return str(path)


def assert_stale(shown, reason):
    assert shown.text.startswith("OUT OF DATE: ") and shown.text.count("OUT OF DATE") == 1
    assert reason in " ".join(shown.text.split())
    assert "Least heating" in shown.text
    assert shown.outputs["up_to_date"] == 0 and math.isnan(shown.outputs["steam_flow_kg_s"])


@pytest.mark.parametrize("text", [script_text(), start_script_text()], ids=["finished", "started"])
def test_the_scripts_keep_to_what_ironpython_has(text):
    nodes = list(ast.walk(ast.parse(text)))
    assert text.isascii()
    too_new = (ast.JoinedStr, ast.AnnAssign, ast.NamedExpr, ast.Nonlocal, ast.YieldFrom, ast.Match)
    assert not [node for node in nodes if isinstance(node, too_new)]
    assert not [node for node in nodes if getattr(node, "annotation", None) or getattr(node, "returns", None)]
    displays = [node for node in nodes if isinstance(node, ast.List | ast.Tuple)]
    assert not [item for node in displays for item in node.elts if isinstance(item, ast.Starred)]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert {module.split(".")[0] for module in modules} == {"clr", "System"}


def test_a_solve_shows_the_target_for_the_new_inputs(run, load):
    before = load()
    run(dwsim.set_input, "dt_min_K", 25.0)
    run(dwsim.set_input, "steam_pressure_bar", 10.0)
    shown = run(dwsim.solve)
    by_hand = cp.analyze(stand_in.STREAMS, dt_min=25, steam=cp.Steam(10))
    assert shown.outputs["steam_flow_kg_s"] == pytest.approx(by_hand.steam[0].flow)
    assert shown.outputs["steam_flow_kg_s"] < before.outputs["steam_flow_kg_s"]
    assert shown.outputs["up_to_date"] == 1
    assert (
        shown.text.startswith("Invest about")
        and "\nPinch targets at dTmin 25 K" in shown.text
        and "2 flashed by DWSIM" in shown.text
    )


def test_a_failed_solve_is_shown_until_one_succeeds(run, load):
    load(fault="unsolvable")
    run(dwsim.solve)
    assert_stale(run(dwsim.solve), "the last solve failed: Gas cooler: the recycle diverged.")
    run(dwsim.assign, None, "Fault", "")
    assert "OUT OF DATE" not in run(dwsim.solve).text


def test_a_solver_that_throws_leaves_the_figures_marked(run, load):
    assert load(fault="throws").outputs["up_to_date"] == 1
    assert_stale(run(dwsim.solve), "a solve has started, and has not finished")


@posix
def test_one_child_serves_every_solve_and_one_that_has_ended_is_replaced(run, load):
    load()
    shown = run(dwsim.solve)
    assert f"For the solve of {time.strftime('%Y-')}" in shown.text and "all duties: 10.02 MW" in shown.text
    first = run(dwsim.child)
    assert run(dwsim.solve).outputs == pytest.approx(shown.outputs, nan_ok=True) and run(dwsim.child) == first
    os.kill(first, signal.SIGKILL)
    assert run(dwsim.solve).outputs == pytest.approx(shown.outputs, nan_ok=True) and run(dwsim.child) != first


def test_tags_stay_text_and_hide_nothing(run, load):
    odd = 'Kühler "№1", 100% \\n {1:V} <b>'
    load(tags=("len", odd, "Flowsheet", "Exception", "float", "refresh"))
    run(dwsim.set_input, "exclude", '"' + odd.replace('"', '""') + '"')
    shown = run(dwsim.solve)
    assert shown.outputs["hot_utility_kW"] == pytest.approx(2420)
    assert 'Left out: Kühler "№1", 100% \\n (1:V) <b>' in shown.text


@pytest.mark.parametrize(
    ("name", "value", "reason"),
    [
        ("steam_pressure_bar", 300.0, "water doesn't boil at 300 bar"),
        ("dt_min", 5.0, "Did you mean 'dt_min_K'?"),
        ("layout", "2", "Upgrade capepinch"),
    ],
)
def test_a_bad_input_is_explained(run, load, name, value, reason):
    load()
    run(dwsim.set_input, name, value)
    assert_stale(run(dwsim.solve), reason)


def test_a_flash_that_hangs_costs_its_curve_and_not_the_answer(run, load):
    load(flash_fault="hangs")
    run(dwsim.set_input, "time_limit_s", 16.0)
    shown = run(dwsim.solve)
    assert shown.outputs["up_to_date"] == 1 and "1 flashed by DWSIM" in shown.text


def test_a_library_that_does_not_load_marks_the_figures(run, load):
    load()
    run(dwsim.assign, None, "Script", script_text().replace("System.Diagnostics", "System.Missing"))
    assert_stale(run(dwsim.solve), "System.Missing")


def test_no_refresh_when_switched_off_or_dynamic(run, load):
    load()
    run(dwsim.assign, None, "DynamicMode", True)
    assert_stale(run(dwsim.solve), "dynamic mode")
    run(dwsim.switch_off)
    assert_stale(run(dwsim.solve), "switched off")


@posix
def test_a_python_with_spaces_in_its_path_is_found_after_one_that_is_gone(run, load, tmp_path):
    load(python=false_python(tmp_path, f'echo a greeting; exec {shlex.quote(sys.executable)} "$@"'))
    shown = run(dwsim.solve, CAPEPINCH_PYTHON=str(tmp_path / "gone"), PATH=str(tmp_path))
    assert shown.outputs["up_to_date"] == 1


@posix
def test_without_capepinch_the_flowsheet_still_solves(run, load, tmp_path):
    load(python=false_python(tmp_path, "echo No module named capepinch_adapters >&2; exit 1"))
    shown = run(dwsim.solve, PATH=str(tmp_path))
    assert shown.solved
    assert_stale(shown, "no Python with capepinch was found")


@posix
def test_a_child_that_dies_gives_its_last_words(run, load, tmp_path):
    load(python=false_python(tmp_path, "echo capepinch ready; read line; echo MemoryError >&2"))
    assert_stale(run(dwsim.solve), "capepinch stopped: MemoryError")


@posix
def test_a_child_that_hangs_is_ended_at_the_time_limit(run, load, tmp_path):
    load(python=false_python(tmp_path, f"echo $$ > {tmp_path}/pid; echo capepinch ready; exec sleep 600"))
    run(dwsim.set_input, "time_limit_s", 2.0)
    assert_stale(run(dwsim.solve), "more than time_limit_s, 2 s")
    with pytest.raises(ProcessLookupError):
        for _ in range(100):
            os.kill(int((tmp_path / "pid").read_text()), 0)
            time.sleep(0.05)


def converse(version, lines):
    command = [sys.executable, "-P", "-m", "capepinch_adapters.dwsim.report_unit", version]
    return subprocess.run(command, input=lines.encode(), capture_output=True).stdout.decode().splitlines()


def test_version_1_of_the_conversation_stays_as_stored_bridges_speak_it(tmp_path):
    path = stand_in.plant(tmp_path)
    attach(path, path)
    said = converse(
        "1", f"\ufeffflowsheet {path.as_posix().replace(' ', '%20')}\r\n" + "error no%20flash\r\n" * 99
    )
    assert said[0] == "capepinch ready"
    _, kind, spec, pascals, _, _, *fluid = said[1].split()
    assert (kind, spec, float(pascals), fluid) == ("flash", "PH", 1e5, ["S0", "PP-1", "Boilane", "1.0"])
    _, kind, _, *outputs = said[-1].split()
    assert kind == "report"
    assert outputs[::2] == [
        *("steam_flow_kg_s", "steam_heat_kW", "hot_utility_kW", "cold_utility_kW"),
        *("pinch_shifted_C", "up_to_date"),
    ]


def test_a_later_conversation_is_refused():
    assert converse("2", "flowsheet x\n")[-1].startswith("capepinch refused")
