"""Heat across the pinch with EMAT below HRAT: Jeżowski and Friedler's example 6."""

from dataclasses import replace

import pytest
from pytest import approx
from worked_examples import analyzed

import capepinch as cp


@pytest.mark.parametrize(("emat", "heating", "across"), [(30, 450, 0), (25, 400, 50), (5, 375, 375)])
def test_the_paper(emat, heating, across):
    result = analyzed("emat", "emat", emat=emat).to_dict()
    assert (result["targets"]["hot_utility_kW"], result["targets"]["pinches_shifted_C"]) == (450, [65])
    assert result["emat"]["hot_utility_at_emat_kW"] == approx(heating)
    assert result["emat"]["crossings"] == [approx({"pinch_shifted_C": 65, "heat_kW": across})]


def test_a_reboiler_at_the_pinch_may_be_heated_from_below_it():
    streams = [cp.Stream("h", 200, 50, cp=1), cp.Stream("reboiler", 150, 150, 100, kind="cold")]
    assert cp.analyze(streams, emat=4).emat.crossings == (approx((155, 100)),)


def test_a_threshold_problem_has_nothing_to_cross():
    assert "no pinch for heat to cross" in str(analyzed("formaldehyde", emat=5))


def test_an_approach_that_would_be_wider_or_negative_is_refused():
    with pytest.raises(cp.CapePinchError, match="above ΔTmin"):
        analyzed("emat", emat=11)
    close = [replace(stream, dt_contribution=1) for stream in analyzed("emat").streams]
    with pytest.raises(cp.CapePinchError, match="emat of at least 8 K"):
        cp.analyze(close, emat=5)
