"""The plant of He, Shebert and Chimowitz, from the shipped examples."""

import numpy as np
import pytest

import capepinch as cp


@pytest.mark.parametrize(
    ("name", "hot", "cold", "constant", "if97"),
    [
        ("toluene-paper", 292.97, 277.57, 0.066805, 0.067119),
        ("toluene-fitted", 2845.5, 2830.1, 1.08342, 1.08766),
    ],
)
def test_targets_and_steam(tmp_path, name, hot, cold, constant, if97):
    table, study = cp.example(name, tmp_path)
    result = cp.analyze(table, study=study)
    assert (result.targets.hot_utility, result.targets.cold_utility) == pytest.approx((hot, cold), abs=0.005)
    assert result.targets.pinches == (254.3,)
    assert [target.flow for target in result.steam] == pytest.approx([constant, if97], rel=1e-5)
    assert result.warnings == ()


def test_steam_heat_over_hot_utility_falls_along_the_papers_sweep(tmp_path):
    table, study = cp.example("toluene-paper", tmp_path)
    ratio = cp.sweep(table, dt_min=np.linspace(1, 50, 246), study=study)["steam_to_hot_utility (paper)"]
    assert (ratio.iloc[0], ratio.iloc[-1]) == pytest.approx((0.8255, 0.1876), abs=5e-5)
    assert ratio.is_monotonic_decreasing


def test_the_example_of_the_readme_casts_no_doubt_on_itself(tmp_path):
    assert cp.analyze(cp.example("toluene", tmp_path)[0], steam=[cp.Steam(4)]).warnings == ()
