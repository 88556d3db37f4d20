"""Condensers and reboilers of a benzene-toluene column at 1 atm, against Raoult's law by hand."""

from dataclasses import replace

import numpy as np
import pytest
from known_fluids import codes, estimated, fluid, temperatures

from capepinch_adapters.curves.models.mixture import Mixture

ATMOSPHERE = 1.01325
GRID = np.linspace(80.1, 110.6, 300)
BENZENE = 10 ** (6.90565 - 1211.033 / (GRID + 220.79)) / 760
TOLUENE = 10 ** (6.95464 - 1344.8 / (GRID + 219.482)) / 760
X = (1 - TOLUENE) / (BENZENE - TOLUENE)
Y = X * BENZENE


def bubble(x):
    return float(np.interp(-x, -X, GRID))


def dew(y):
    return float(np.interp(-y, -Y, GRID))


def aromatics(benzene):
    return fluid({"benzene": benzene, "toluene": 1 - benzene}, "Raoult")


def shortcut(role, benzene, product, heat=1000.0):
    kind = "hot" if role == "condenser" else "cold"
    return estimated(aromatics(benzene), product, product, role=role, heat=heat, kind=kind, inlet_known=False)


def test_a_condenser_between_two_stages_follows_its_glide():
    shape = estimated(
        aromatics(0.8), (dew(0.8), ATMOSPHERE, 1), (bubble(0.8), ATMOSPHERE, 0), role="condenser"
    )
    half_condensed = np.interp(-0.8, -(X + Y) / 2, GRID)
    assert temperatures(shape.curve, [0, 0.5, 1]) == pytest.approx(
        [dew(0.8), half_condensed, bubble(0.8)], abs=0.15
    )
    assert not shape.notices


def test_a_subcooled_condenser_keeps_its_latent_heat_near_the_dew_point():
    shape = estimated(aromatics(0.8), (dew(0.8), ATMOSPHERE, 1), (40, ATMOSPHERE, 0), role="condenser")
    # 32 kJ/mol condense it; 0.147 kJ/(mol K) over 44 K cool the liquid.
    assert temperatures(shape.curve, 0.82) == pytest.approx(bubble(0.8), abs=0.3)


def test_an_offset_common_to_both_stages_spoils_no_shape():
    ends = (dew(0.8) + 3, ATMOSPHERE, 1), (bubble(0.8) + 3, ATMOSPHERE, 0)
    shape = estimated(aromatics(0.8), *ends, role="condenser")
    assert temperatures(shape.curve, 0.5) == pytest.approx(np.interp(-0.8, -(X + Y) / 2, GRID) + 3, abs=0.15)
    assert not shape.notices


def test_a_shortcut_condenser_starts_at_the_dew_point_of_its_distillate():
    shape = shortcut("condenser", 0.8, (bubble(0.8), ATMOSPHERE, 0))
    assert temperatures(shape.curve, [0, 1]) == pytest.approx([dew(0.8), bubble(0.8)], abs=0.15)
    assert (shape.source, shape.notices) == ("estimated", ())


@pytest.mark.parametrize("boil_up", [0.5, 3])
def test_a_shortcut_reboiler_starts_at_the_bubble_point_of_bottoms_and_boil_up(boil_up):
    vapour = np.interp(bubble(0.2), GRID, Y)
    feed = (0.2 + boil_up * vapour) / (1 + boil_up)
    per_mole = boil_up * 32.1 + (1 + boil_up) * 0.167 * (bubble(0.2) - bubble(feed))  # kJ/mol of bottoms
    shape = shortcut("reboiler", 0.2, (bubble(0.2), ATMOSPHERE, 0, None, 1.0), heat=per_mole / 0.0893)
    assert temperatures(shape.curve, [0, 1]) == pytest.approx([bubble(feed), bubble(0.2)], abs=0.15)


def test_a_shortcut_partial_condenser_starts_at_the_dew_point_of_product_and_reflux():
    feed = (0.8 + 2 * np.interp(dew(0.8), GRID, X)) / 3
    per_mole = 2 * 31.9 + 3 * 0.112 * (dew(feed) - dew(0.8))
    shape = shortcut("condenser", 0.8, (dew(0.8), ATMOSPHERE, 1, None, 1.0), heat=per_mole / 0.0809)
    assert temperatures(shape.curve, [0, 1]) == pytest.approx([dew(feed), dew(0.8)], abs=0.15)


def test_a_shortcut_reboiler_of_unknown_flow_is_a_step_with_a_warning():
    shape = shortcut("reboiler", 0.2, (102, ATMOSPHERE, 0))
    assert (shape.curve, codes(shape)) == (((102, 0), (102, 1000)), ["flash-failed", "straight-line"])


def test_a_dew_point_that_a_trace_of_tar_sets_is_doubted():
    tarry = fluid({"benzene": 0.9995, "biphenyl": 0.0005}, "Raoult")
    product = (bubble(1), ATMOSPHERE, 0)
    shape = estimated(tarry, product, product, role="condenser", heat=1000, kind="hot", inlet_known=False)
    assert codes(shape) == ["rough-curve"] and "traces" in shape.notices[0].message


def test_dwsims_poynting_factor_raises_the_fugacity_of_a_light_compound():
    """At 240 °C toluene's 14.6 bar and 0.146 l/mol give exp(V |P - Psat| / RT) = 1.048."""
    plain = fluid({"toluene": 0.02, "biphenyl": 0.98}, "Raoult")
    corrected = replace(plain, package=replace(plain.package, poynting=True))
    first, second = (Mixture(each, (240, 240)).incipient(ATMOSPHERE, 0) for each in (plain, corrected))
    assert second[0] / second[1] / (first[0] / first[1]) == pytest.approx(1.048, abs=0.01)
