import pytest

from capepinch import CapePinchError
from capepinch.model.settings.table import TableSettings

UNIT = {"name": "E", "hot": "H", "duty": 1}


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"sheet": 1.5}, "sheet must be a name"),
        ({"encoding": "klingon"}, "not a known encoding"),
        ({"decimal": ";"}, "'point' or 'comma'"),
        ({"headings": "Ts"}, "headings takes a table"),
        ({"pairs": [{"inlet": "a"}]}, "pairs takes a list of dicts"),
        ({"pairs": [{"inlet": [], "outlet": "a"}]}, "inlet must be a name"),
        ({"pairs": [{"inlet": "a", "outlet": ["b", "a"]}]}, "named twice"),
        ({"pairs": [{"inlet": "a", "outlet": "b", "kind": "warm"}]}, "kind must be"),
        ({"exchangers": [UNIT | {"duty": 0}]}, "above zero"),
        ({"exchangers": [UNIT | {"hot": ""}]}, "names no stream"),
        ({"exchangers": [UNIT | {"hot_share": 50}]}, "at most 1"),
        ({"exchangers": [UNIT | {"hot_in": -300}]}, "absolute zero"),
        ({"exchangers": [UNIT | {"cold": "C", "utility": "steam"}]}, "has no utility"),
    ],
)
def test_refusals(settings, words):
    with pytest.raises(CapePinchError, match=words):
        TableSettings(**settings)


def test_settings_name_their_study_keys_and_stay_hashable():
    settings = TableSettings(decimal="Comma", headings={"a": "name"}, exchangers=[UNIT])
    assert settings.given() == ["decimal", "headings", "exchanger"]
    assert {settings} == {
        TableSettings(decimal=",", headings=(("a", "name"),), exchangers=settings.exchangers)
    }
