"""The rules of docs/architecture.md."""

import ast
import re
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import capepinch as cp

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = {"capepinch": "capepinch", "adapters": "capepinch_adapters", "flowsheets": "capepinch_flowsheets"}


def package_of(path):
    top, *rest = path.relative_to(ROOT).parent.parts
    return ".".join([PACKAGES[top], *rest])


def nodes(*folders):
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        yield from ((path, node) for node in ast.walk(ast.parse(path.read_bytes())))


def imports(*folders):
    for path, node in nodes(*folders):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield resolve_name("." * node.level + (node.module or ""), package_of(path))


def test_the_core_imports_only_arrays_steam_tables_and_the_solver():
    names = set(imports("capepinch/model", "capepinch/targeting", "capepinch/retrofit", "capepinch/networks"))
    tops = {name.partition(".")[0] for name in names}
    assert tops - sys.stdlib_module_names <= {"capepinch", "numpy", "seuif97", "highspy"}
    assert not tops & {"io", "os", "pathlib", "subprocess", "socket"}
    ours = {name.split(".")[1] for name in names if name.startswith("capepinch.")}
    assert ours <= {"errors", "text", "units", "model", "targeting", "retrofit", "networks"}


def test_capepinch_imports_no_adapter_by_name():
    assert not [name for name in imports("capepinch") if name.startswith(("capepinch_adapters", "adapters"))]


def test_a_plain_analysis_imports_nothing_heavy(tmp_path):
    (table,) = cp.example("lecture", tmp_path)
    script = "import sys; from capepinch.cli import main; main(['analyze', sys.argv[1]]); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script, table], capture_output=True, check=True
    ).stdout.split()
    assert b"capepinch.targeting.cascade" in loaded
    assert not set(loaded) & {b"pandas", b"thermo", b"scipy", b"highspy", b"plotly", b"python_calamine"}


def test_every_public_name_can_be_imported():
    assert [getattr(cp, name).__name__ for name in cp.__all__] == cp.__all__


def test_every_warning_code_is_documented_with_its_cure():
    codes = {
        node.args[0].value
        for _, node in nodes("capepinch", "adapters")
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Notice" and node.args
        if isinstance(node.args[0], ast.Constant)
    }
    docs = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").rglob("*.md"))
    assert len(codes) > 20
    assert codes - set(re.findall(r"^\| `([a-z-]+)` \|.+\|.+\|$", docs, re.M)) == set()
