"""Every public name takes values from numpy and pandas, and refuses any other wrong one in its own words."""

import inspect
import json
import shutil
import warnings
from dataclasses import fields, is_dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import capepinch as cp
from capepinch.model.settings.study import Study

STREAMS = [cp.Stream("h", 300, 40, 2600), cp.Stream("c", 20, 120, 1000)]
WRONG = [
    *(None, "", "?", "a\0b", b"x", -1, 1j, 10**400, float("nan"), float("inf"), object(), {1: 2}, {"?"}),
    *(
        [None],
        [["?"]],
        pd.NA,
        pd.NaT,
        np.array([1.0, 2.0]),
        np.zeros((2, 2)),
        pd.Series([1, 2]),
        pd.DataFrame(),
    ),
]
RIGHT = {
    "ConstantProperties": {"cp_water": 4, "latent_heat": 2000, "cp_steam": 2},
    "Main": {"name": "1", "t_supply": 150, "t_target": 140, "dt_contribution": 5},
    "site": {"sources": {"a": STREAMS[:1], "b": STREAMS[1:]}, "jobs": 1},
    "Override": {"name": "h", "dt_contribution": 2, "htc": 1, "zone": "2"},
    "compare": {"sources": [STREAMS, STREAMS]},
    "Steam": {"pressure": 2, "t_feed": 30, "t_final": 150, "name": "1", "dt_contribution": 5, "value": 9},
    "SteamLine": {
        "name": "1",
        "t_supply": 50,
        "t_target": 90,
        "duty": 9,
        "income": 3,
        "cost": 1,
        "today": True,
    },
    "Stream": {"name": "1", "t_supply": 90, "t_target": 30, "duty": 5, "htc": 1, "zone": "2", "soft": True},
    "Turbine": {"efficiency": 0.75, "exhaust_pressure": 1},
    "Utility": {"name": "1", "kind": "hot", "t_supply": 400, "t_target": 350, "price": 9, "htc": 1},
    "example": {"name": "lecture"},
    "targets": {"streams": STREAMS, "dt_min": 10},
    "sweep": {"source": STREAMS, "dt_min": [10]},
    "screen": {"paths": "absent.csv", "jobs": 1, "timeout": 5},
    "apply": {"source": "plant.dwxmz", "output": "copy.dwxmz", "curves": "linear"},
    "retrofit": {"source": "plant.csv", "study": "plant.toml", "new_units": 0, "time_limit": 0},
}
"""A call that works, for each public name that needs more than a source."""
SETTING = {
    cp.ConstantProperties: lambda given: {"steam": cp.Steam(2, constant=given)},
    cp.Main: lambda given: {"mains": given},
    cp.Override: lambda given: {"overrides": given},
    cp.Steam: lambda given: {"steam": given},
    cp.SteamLine: lambda given: {"steam_lines": given},
    cp.Turbine: lambda given: {"turbine": given},
    cp.Utility: lambda given: {"utilities": given},
}
CALLED = [name for name in cp.__all__ if name not in ("CapePinchError", "Result")]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("plant.csv").write_text("name,t_supply_C,t_target_C,duty_kW\nh,300,40,2600\nc,20,120,1000\n")
    Path("plant.toml").write_text('[[table.exchanger]]\nname = "E"\nhot = "h"\ncold = "c"\nduty_kW = 100\n')
    shutil.copy(Path(__file__).parents[2] / "flowsheets" / "toluene.dwxmz", "plant.dwxmz")


def used(made):
    """What is accepted must also work later, when it is analysed and written."""
    if isinstance(made, cp.Stream):
        made = cp.analyze([*STREAMS, made])
    elif type(made) in SETTING:
        made = cp.analyze(STREAMS, **SETTING[type(made)](made))
    if isinstance(made, cp.Result):
        made.save("result.json")
        return json.loads(Path("result.json").read_text(encoding="utf-8"))
    if isinstance(made, pd.DataFrame):
        return made.to_json()
    return made.to_dict() if hasattr(made, "to_dict") else made


def escapes(call, right, parameters):
    """The wrong values that end in anything but a result or a refusal."""
    found = []
    for parameter in parameters:
        for value in WRONG:
            try:
                with warnings.catch_warnings(action="ignore"):
                    used(call(**right | {parameter: value}))
            except cp.CapePinchError:
                pass
            except Exception as error:
                found.append(f"{parameter}={value!r:.30}: {error!r:.90}")
    return found


@pytest.mark.parametrize("name", CALLED)
def test_a_wrong_argument_is_refused_in_our_own_words(name):
    call, right = getattr(cp, name), RIGHT.get(name, {"source": STREAMS})
    used(call(**right))
    parameters = [p.name for p in inspect.signature(call).parameters.values() if p.kind != p.VAR_KEYWORD]
    assert not (found := escapes(call, right, parameters)), "\n".join(found)


def test_so_is_a_wrong_setting_and_a_wrong_path_to_save_to():
    found = escapes(cp.analyze, {"source": STREAMS}, [each.name for each in fields(Study)])
    found += escapes(cp.analyze(STREAMS).save, {}, ["path"])
    for section in (each for each in fields(Study) if is_dataclass(each.default)):
        found += escapes(
            lambda key=section.name, **values: cp.analyze("plant.csv", **{key: values}),
            {},
            [each.name for each in fields(section.default)],
        )
    assert not found, "\n".join(found)


def twins(value):
    if isinstance(value, bool):
        return [np.bool_(value)]
    if isinstance(value, str):
        return [np.str_(value), *([int(value), np.int64(value), float(value)] if value.isdigit() else [])]
    if isinstance(value, int | float):
        whole = [np.int64(value), np.uint16(value)] if value == int(value) else []
        return [
            *whole,
            np.float32(value),
            np.longdouble(value),
            np.array(value),
            Decimal(value),
            Fraction(value),
        ]
    return [np.array(value), pd.Series(value), iter(value)] if isinstance(value, list) else []


@pytest.mark.parametrize("name", CALLED)
def test_values_from_numpy_and_pandas_give_what_plain_ones_do(name):
    call, right = getattr(cp, name), RIGHT.get(name, {"source": STREAMS})
    parameters = inspect.signature(call).parameters.values()
    right = {p.name: p.default for p in parameters if isinstance(p.default, int | float)} | right
    if name == "apply":  # whose every call takes a second
        right = RIGHT[name] | {"projects": 1}
    expected = used(call(**right))
    for parameter, value in right.items():
        for twin in twins(value):
            assert used(call(**right | {parameter: twin})) == expected, (parameter, twin)


def test_so_do_they_as_settings():
    plain = {"dt_min": 12, "steam_together": True, "exclude": ["1"], "forbidden": [["h", "c"]]}
    streams = [*STREAMS, cp.Stream("1", 90, 30, 5)]
    expected = used(cp.analyze(streams, **plain))
    for key, value in [*plain.items(), ("exclude", "1")]:
        for twin in twins(value):
            assert used(cp.analyze(streams, **plain | {key: twin})) == expected, (key, twin)


@pytest.mark.parametrize("blank", [float("nan"), np.float32("nan"), pd.NA])
def test_a_blank_cell_of_a_frame_is_no_zone_and_no_name(blank):
    assert cp.Stream("h", 90, 30, 5, zone=blank).zone is None
    with pytest.raises(cp.CapePinchError, match="name"):
        cp.Stream(blank, 90, 30, 5)


@pytest.mark.parametrize("wrong", [{"live": "no"}, {"solve": 2}, {"live": None}])
def test_a_word_is_not_taken_for_true(wrong):
    with pytest.raises(cp.CapePinchError, match="true or false"):
        cp.analyze("plant.csv", **wrong)


def test_streams_says_that_it_has_no_use_for_dt_min():
    with pytest.warns(UserWarning, match="dt_min"):
        frame = cp.streams(STREAMS, dt_min=20)
    assert [notice.code for notice in frame.attrs["warnings"]] == ["settings-unused"]
    with warnings.catch_warnings(action="error"):
        cp.streams(STREAMS, exclude="c")
