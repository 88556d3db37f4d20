import json
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from capepinch import CapePinchError
from capepinch_adapters.curves.flash import SimulatorMissing
from capepinch_adapters.dwsim.live import install


def installed(folder, library=b"MZ", **options):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / install.LIBRARY).write_bytes(library)
    if options:
        (folder / "DWSIM.UI.runtimeconfig.json").write_text(
            json.dumps({"runtimeOptions": options}), "utf-8-sig"
        )
    return folder


def test_the_flag_comes_before_the_variable_and_that_before_the_usual_folders(tmp_path, monkeypatch):
    flag, variable, usual = (installed(tmp_path / name) for name in ("flag", "my variable", "usual"))
    monkeypatch.setattr(install, "usual_folders", lambda: [tmp_path / "none", usual])
    monkeypatch.setenv("DWSIM_HOME", f'"{variable}"')
    assert (install.find(flag), install.find()) == (flag, variable)
    monkeypatch.delenv("DWSIM_HOME")
    assert install.find() == usual


def test_a_wrong_variable_is_named_and_no_other_dwsim_is_taken(tmp_path, monkeypatch):
    monkeypatch.setattr(install, "usual_folders", lambda: [installed(tmp_path / "usual")])
    monkeypatch.setenv("DWSIM_HOME", str(tmp_path))
    with pytest.raises(SimulatorMissing, match="DWSIM_HOME"):
        install.find()


def test_a_wrong_flag_is_a_refusal_and_no_reason_to_fall_back(tmp_path):
    with pytest.raises(CapePinchError, match="Name the folder") as refusal:
        install.find(tmp_path)
    assert not isinstance(refusal.value, SimulatorMissing)


def test_a_macos_application_may_be_named(tmp_path):
    inner = installed(tmp_path / "DWSIM.app/Contents/MacOS")
    assert install.find(tmp_path / "DWSIM.app") == inner


def test_windows_folders_may_carry_a_version(tmp_path, monkeypatch):
    home = installed(tmp_path / "DWSIM8")
    monkeypatch.delenv("DWSIM_HOME", raising=False)
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    monkeypatch.setattr(sys, "platform", "win32")
    assert install.find() == home


@pytest.mark.parametrize(("platform", "kind"), [("win32", "netfx"), ("linux", "mono")])
def test_a_folder_without_signs_of_dotnet_core_gets_the_framework(tmp_path, monkeypatch, platform, kind):
    monkeypatch.setattr(sys, "platform", platform)
    assert install.runtime_of(installed(tmp_path)) == install.Runtime(kind)


def test_dotnet_core_is_told_by_the_folder(tmp_path):
    core = {"name": "Microsoft.NETCore.App", "version": "10.0.0"}
    desktop = {"name": "Microsoft.WindowsDesktop.App", "version": "9.0.0"}
    assert install.runtime_of(installed(tmp_path / "a", framework=core)).framework == "10.0.0"
    assert install.runtime_of(installed(tmp_path / "b", frameworks=[desktop, core])).framework == "10.0.0"
    own = installed(tmp_path / "c", includedFrameworks=[core])
    assert install.runtime_of(own).application == own / "DWSIM.UI.dll"
    assert install.runtime_of(installed(tmp_path / "d", b"..NETCoreApp,Version=v10.0")).kind == "coreclr"


def test_the_extra_asks_for_a_loader_that_can_start_dwsim():
    project = tomllib.loads((Path(__file__).parents[4] / "pyproject.toml").read_text(encoding="utf-8"))
    needs = map(Requirement, project["project"]["optional-dependencies"]["dwsim"])
    allowed = {need.name: need.specifier for need in needs}["clr_loader"]
    assert list(allowed.filter(["0.2.9", "0.2.10"])) == ["0.2.10"]
