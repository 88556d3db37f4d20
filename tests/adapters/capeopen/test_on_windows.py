"""The command line, the registration and the core's own tests, on a Windows CPython under Wine."""

import csv
import json

import pytest
from wine_rig import CHECKOUT, PATIENCE

import capepinch as cp

pytestmark = pytest.mark.xdist_group("windows")

LIST_CLASSES = r"""
import contextlib, winreg
for hive in ("HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"):
    for folder in ("", "CLSID", "Interface", "TypeLib", "Wow6432Node\CLSID", "Wow6432Node\Interface"):
        with contextlib.suppress(FileNotFoundError):
            key = winreg.OpenKey(getattr(winreg, hive), rf"Software\Classes\{folder}")
            for n in range(winreg.QueryInfoKey(key)[0]):
                print(hive, folder, winreg.EnumKey(key, n), sep="|")
"""
NOT_OURS = (
    *("CLSID", "Interface", "TypeLib", "Wow6432Node"),
    # The interfaces of stdole's pictures and fonts, which Wine registers when it loads that library.
    "{7BF80981-BF32-101A-8BBB-00AA00300CAB}",
    "{4EF6100A-AF88-11D0-9846-00C04FC29993}",
    "{BEF6E003-A874-101A-8BBA-00AA00300CAB}",
)


def traces(windows):
    """The keys of both hives' classes, and our files."""
    keys = {tuple(line.split("|")) for line in windows.python("-c", LIST_CLASSES).stdout.splitlines()}
    files = set((windows.prefix / "drive_c").glob("[Pu]*/**/capepinch*"))
    return {key for key in keys if key[2] not in NOT_OURS}, files


@pytest.mark.parametrize(
    ("flags", "hive"), [((), "HKEY_CURRENT_USER"), (("--all-users",), "HKEY_LOCAL_MACHINE")]
)
def test_registering_touches_one_hive_and_unregistering_leaves_nothing(windows, flags, hive):
    # As if a simulator had registered ICapeUnit, which must then stay its own.
    unit = "{678C0998-0100-11D2-A67D-00105A42887F}"
    for view in ("", "Wow6432Node\\"):
        key = rf"HKLM\Software\Classes\{view}Interface\{unit}\ProxyStubClsid32"
        windows.run("reg", "add", key, "/d", "theirs", "/f")
    before = traces(windows)
    assert windows.capepinch("capeopen", "register", *flags).returncode == 0
    keys, files = (now - then for now, then in zip(traces(windows), before, strict=True))
    assert {key[0] for key in keys} == {hive}
    assert (hive, "", "capepinch.ReportUnit.1") in keys
    assert len([key for key in keys if key[1] == "CLSID"]) == 2
    assert (hive, "Interface", unit) not in keys
    assert files
    if flags:  # in a user's hive, Wine keeps no separate view for 32-bit programs
        assert len([key for key in keys if key[1] == r"Wow6432Node\CLSID"]) == 2

    assert "Unregistered" in windows.capepinch("capeopen", "unregister", *flags).stderr
    assert traces(windows) == before


def test_the_command_line_writes_every_output_through_a_legacy_code_page(windows):
    folder = windows.folder / "Wärme Δ"
    folder.mkdir()
    table = "name,t_supply_C,t_target_C,duty_kW\nKühler 热,250,40,2100\nfeed,20,180,800\n"
    (folder / "plant.csv").write_text(table, encoding="utf-8")

    def run(*arguments):
        done = windows.capepinch(*arguments, cwd=folder, encoding="cp1252")
        assert done.returncode == 0, done.stderr
        return done.stdout

    assert "°C" in run("analyze", "plant.csv", "--report", "plant.html", "--report", "plant.xlsx")
    assert "Kühler" in run("design", "plant.csv")
    assert "Kühler" in (folder / "plant.html").read_text(encoding="utf-8")
    result = json.loads(run("analyze", "plant.csv", "--json", "-"))
    assert result["streams"][0]["name"] == "Kühler 热"
    assert result["targets"]["cold_utility_kW"] == pytest.approx(1300)
    assert result["steam"][0]["flow_kg_s"] == pytest.approx(cp.analyze(folder / "plant.csv").steam[0].flow)

    run("screen", "*.csv", "-o", "ranking.csv")  # no shell of Windows expands a pattern
    with (folder / "ranking.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [(row["source"], row["status"]) for row in csv.DictReader(file)] == [("plant.csv", "ok")]


def test_the_cores_tests_pass(windows):
    folder = CHECKOUT / "tests/capepinch"
    chosen = [folder / "test_files.py", folder / "test_toluene.py"]
    for package in ("cli", "model", "diagnosis", "economics", "targeting"):
        chosen += (folder / package).rglob("test_*.py")
    options = (
        "-q",
        "--tb=short",
        "-p",
        "no:cacheprovider",
        "-k",
        "not corpus and not retrofit",
    )  # no numba here
    paths = sorted(path.relative_to(CHECKOUT) for path in chosen)
    done = windows.python("-P", "-m", "pytest", *options, *paths, cwd=CHECKOUT, timeout=6 * PATIENCE)
    assert done.returncode == 0, done.stdout + done.stderr
