import pytest

import capepinch as cp
from capepinch.model.plant import Exchanger, Notice, Plant, Side
from capepinch.model.selection import forbidden_pairs, select
from capepinch.model.settings.study import Study

PLANT = Plant(
    (
        cp.Stream("E-1 hot", 200, 100, 100, unit="E-1", zone="north"),
        cp.Stream("E-1 cold", 20, 30, 100, unit="E-1", zone="north", included=False),
        cp.Stream("H-2", 50, 150, 80, unit="H-2", zone="south"),
    ),
    notices=(Notice("utility-stream", "Cooling water.", "E-1", ("E-1 cold",)),),
)


def included(**settings):
    return [stream.name for stream in select(PLANT, Study(**settings)).streams if stream.included]


def test_a_tag_means_both_sides_and_a_name_one():
    assert included(exclude="e-1") == ["H-2"]
    assert included(exclude="E-1 hot", include="E-1 cold") == ["E-1 cold", "H-2"]


def test_putting_a_stream_back_replaces_the_reason_why_it_was_out():
    assert [notice.code for notice in select(PLANT, Study(include="E-1")).notices] == ["included"]


def test_a_zone_is_targeted_alone():
    assert included(zone="South") == ["H-2"]


def test_forbidden_pairs_by_tag_and_zone():
    study = Study(forbidden=(("E-1", "south"),))
    assert forbidden_pairs(PLANT.streams, study) == {("E-1 hot", "H-2")}


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"exclude": "H2"}, "Did you mean 'H-2'"),
        ({"zone": "west"}, "north and south"),
        ({"exclude": "H-2", "include": "H-2"}, "both included and excluded"),
        ({"soft": "H-2"}, "only a hot stream"),
    ],
)
def test_a_choice_that_fits_nothing_is_refused(settings, words):
    with pytest.raises(cp.CapePinchError, match=words):
        included(**settings)


def test_leaving_out_one_side_of_an_exchanger_says_what_today_then_buys():
    match = Exchanger("E-1", Side("oil", 0, 300), Side("feed", 0, 300))
    plant = Plant((cp.Stream("oil", 300, 200, 300), cp.Stream("feed", 20, 90, 500)), (match,))
    result = cp.analyze(plant, exclude=(name for name in ["oil"]))
    assert result.current.hot_utility == 500
    assert [(n.code, n.unit) for n in result.warnings] == [("excluded", None), ("counted-as-bought", "E-1")]
    with pytest.raises(cp.CapePinchError, match="is an exchanger on oil and feed"):
        cp.analyze(plant, exclude="E-1")


def test_settings_for_a_table_are_never_ignored(tmp_path):
    (flowsheet,) = cp.example("toluene", tmp_path)
    result = cp.analyze(flowsheet, curves="linear", table={"sheet": "x"})
    assert "table-settings-unused" in [notice.code for notice in result.warnings]
    with pytest.raises(cp.CapePinchError, match="don't apply to a list"):
        cp.analyze(result.streams, table={"sheet": "x"})


def test_a_doubt_goes_with_the_stream_that_is_left_out():
    doubt = Notice("stale-balance", "Stale.", "H-2", ("H-2",), "duty")
    kept = select(Plant(PLANT.streams, notices=(doubt,)), Study(exclude=["H-2"])).notices
    assert [notice.code for notice in kept] == ["excluded"]
