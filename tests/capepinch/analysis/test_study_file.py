import pytest

import capepinch as cp
from capepinch.analysis import study_file

STUDY = """
dt_min_K = 20
exclude = ["Kühler"]

[[steam]]
name = "MP"
pressure_bar = 10
t_feed_C = 80
t_final_C = 250
"""


@pytest.fixture
def write(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "study.toml").write_bytes(text.encode(encoding))
        return tmp_path / "study.toml"

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_study_reads_the_same_however_it_was_saved(write, encoding, newline):
    study = study_file.load(write(STUDY.replace("\n", newline), encoding))
    assert (study.dt_min, study.exclude) == (20, ("Kühler",))
    assert study.steam == (cp.Steam(10, 80, 250, name="MP"),)


def test_keys_may_be_in_any_case_and_settings_override_them(write):
    study = study_file.load(write("DT_MIN_K = 20\n[Table]\nsheet = 'A'"), dt_min=5, table={"decimal": ","})
    assert (study.dt_min, study.table.sheet, study.table.decimal) == (5, "A", ",")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("dt_min = 10", "Did you mean 'dt_min_K'"),
        ("[[steam]]\npressure = 3", r"\[\[steam\]\] number 1.*Did you mean 'pressure_bar'"),
        ("[[steam]]\npressure_bar = 3\n[[steam]]\npressure_bar = 300", "number 2.*critical"),
        ("dt_min_K = 10,5", "not valid TOML.*line 1"),
        ("dt_min_K = -1", "at least 0"),
        ("dt_min_K = nan", "finite"),
        ("dt_min_K = '10'", "must be a number"),
        ("dt_min_K = 1\nDT_MIN_K = 2", "twice"),
        ("exclude = [true]", "names in quotes"),
        ("steam = 4", "expected a table"),
        ("live = true", "unknown key 'live'"),
        ("format = 2", "Upgrade"),
        ("a = " + "[" * 5000, "nested too deeply|not valid TOML"),
    ],
    ids=lambda value: value[:20],
)
def test_mistakes_name_the_file_the_place_and_the_cure(write, text, words):
    with pytest.raises(cp.CapePinchError, match=f"study.toml: .*({words})"):
        study_file.load(write(text))


def test_a_misspelt_keyword_is_refused():
    with pytest.raises(cp.CapePinchError, match="Did you mean 'dt_min'"):
        cp.analyze([cp.Stream("h", 90, 40, 1)], dtmin=5)


@pytest.mark.parametrize(
    ("line", "advice"), [("dt_min_K = 5", "above the first"), ("pressure_barg = 9", "bar absolute")]
)
def test_a_slip_gets_its_own_cure_and_not_the_nearest_key(tmp_path, line, advice):
    (tmp_path / "study.toml").write_text(f"[[steam]]\n{line}\n")
    with pytest.raises(cp.CapePinchError, match=advice):
        cp.analyze([], study=tmp_path / "study.toml")
