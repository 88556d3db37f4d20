"""The rules of docs/architecture.md."""

import ast
import re
import subprocess
import sys
from functools import cache
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

import pytest

import capepinch as cp

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = {"capepinch": "capepinch", "adapters": "capepinch_adapters"}
FLOORS = {
    **dict.fromkeys(["model", "files", "scratch"], 1),
    **dict.fromkeys(["targeting", "diagnosis", "economics", "projects", "networks", "total_site"], 2),
    "analysis": 3,
    "report": 4,
    **dict.fromkeys(["", "__main__", "api", "cli", "options", "result", "screening", "workbench"], 5),
}
HEAVY = {
    *("chemicals", "distributed", "fluids", "highspy", "numba", "pandas", "plotly", "python_calamine"),
    *("rich", "scipy", "starlette", "thermo", "uvicorn", "xlsxwriter"),
    *("difflib", "subprocess", "tkinter", "tomllib", "xml", "zipfile"),
    *("clr", "clr_loader", "comtypes", "ctypes", "DWSIM", "pythonnet", "System", "winreg"),
}
"""Libraries that are slow to load, or that only some machines have."""


class Import(NamedTuple):
    module: str
    target: str
    in_function: bool
    for_types: bool


def name_of(path):
    top, *rest = path.relative_to(ROOT).with_suffix("").parts
    return ".".join([PACKAGES[top], *rest]).removesuffix(".__init__")


PATHS = {name_of(path): path for folder in PACKAGES for path in sorted((ROOT / folder).rglob("*.py"))}
TREES = {name: ast.parse(path.read_bytes()) for name, path in PATHS.items()}


def imports_in(module, node, in_function=False, for_types=False):
    if isinstance(node, ast.Import):
        yield from (Import(module, alias.name, in_function, for_types) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        package = module if PATHS[module].name == "__init__.py" else module.rpartition(".")[0]
        base = resolve_name("." * node.level + (node.module or ""), package)
        for inner in (f"{base}.{alias.name}" for alias in node.names):
            yield Import(module, inner if inner in PATHS else base, in_function, for_types)
    in_function |= isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)
    for_types |= isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    for child in ast.iter_child_nodes(node):
        yield from imports_in(module, child, in_function, for_types)


IMPORTS = sorted({each for module, tree in TREES.items() for each in imports_in(module, tree)})


def library(module):
    return module.partition(".")[0]


def floor(module):
    return FLOORS[[*module.split("."), ""][1]] if library(module) == "capepinch" else None


@cache
def loads_a_heavy_library(module):
    at_the_top = (i.target for i in IMPORTS if i.module == module and not (i.in_function or i.for_types))
    return library(module) in HEAVY or any(map(loads_a_heavy_library, at_the_top))


def test_no_import_goes_upward():
    assert [i for i in IMPORTS if floor(i.module) and (floor(i.target) or 0) > floor(i.module)] == []


def test_no_import_goes_in_a_circle():
    needs = {module: {i.target for i in IMPORTS if i.module == module} for module in PATHS}
    order = list(TopologicalSorter(needs).static_order())  # which raises at a circle, and names it
    assert order.index("capepinch.model.stream") < order.index("capepinch.result")


def test_an_import_stands_inside_a_function_only_to_put_off_a_heavy_library():
    assert [i for i in IMPORTS if i.in_function and not loads_a_heavy_library(i.target)] == []


@pytest.mark.parametrize(
    ("level", "allowed"), [(1, {"numpy", "seuif97"}), (2, {"numpy", "seuif97", "highspy", "numba"})]
)
def test_the_lower_floors_import_only_what_they_calculate_with(level, allowed):
    libraries = {library(i.target) for i in IMPORTS if floor(i.module) == level}
    assert libraries - sys.stdlib_module_names - {"capepinch"} <= allowed


def test_the_methods_do_no_io():
    used = {i.target for i in IMPORTS if floor(i.module) == 2}
    assert not used & {"io", "pathlib", "subprocess", "socket", "capepinch.files"}


def test_the_report_runs_no_analysis():
    runners = {f"capepinch.analysis.{name}" for name in ("methods", "design", "sources")}
    assert [i for i in IMPORTS if floor(i.module) == 4 and i.target in runners] == []


def test_capepinch_imports_no_adapter_by_name():
    assert [
        i for i in IMPORTS if floor(i.module) and library(i.target) in ("capepinch_adapters", "adapters")
    ] == []


def test_adapters_use_only_the_model_and_what_is_published():
    used = {i.target for i in IMPORTS if not floor(i.module) and (floor(i.target) or 0) > 1}
    assert used <= {"capepinch", "capepinch.options"}


def test_every_folder_fits_in_one_glance():
    tops = "capepinch", "adapters", "tests"
    folders = {path.parent for top in tops for path in (ROOT / top).rglob("*.py")}
    assert [folder for folder in folders if len(list(folder.glob("*.py"))) > 15] == []
    assert len(list((ROOT / "capepinch").glob("*.py"))) <= 6


def test_the_tests_mirror_the_source():
    folders = {path.parent for top in PACKAGES for path in (ROOT / "tests" / top).rglob("test_*.py")}
    assert [each for each in folders if not (ROOT / each.relative_to(ROOT / "tests")).is_dir()] == []


def test_a_plain_analysis_imports_nothing_heavy(tmp_path):
    (table,) = cp.example("lecture", tmp_path)
    script = "import sys; from capepinch.cli import main; main(['analyze', sys.argv[1]]); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script, table], capture_output=True, check=True
    ).stdout.split()
    assert b"capepinch.targeting.cascade" in loaded
    assert not set(loaded) & {
        b"pandas",
        b"thermo",
        b"scipy",
        b"highspy",
        b"plotly",
        b"python_calamine",
        b"numba",
    }


def test_every_public_name_can_be_imported():
    assert [getattr(cp, name).__name__ for name in cp.__all__] == cp.__all__


def test_every_warning_code_is_documented_with_its_cure():
    codes = {
        node.args[0].value
        for tree in TREES.values()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Notice" and node.args
        if isinstance(node.args[0], ast.Constant)
    }
    docs = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").rglob("*.md"))
    assert len(codes) > 20
    assert codes - set(re.findall(r"^\| `([a-z-]+)` \|.+\|.+\|$", docs, re.M)) == set()
