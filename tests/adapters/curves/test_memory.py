from dataclasses import replace

import numpy as np
import pytest
from known_fluids import duty

from capepinch_adapters.curves.memory import CurveMemory
from capepinch_adapters.duty import Shape

BOILER = duty((20, 1, 0, 80), (160, 1, 1, 2520), heat=2440)
STEP = ((20, 0), (100, 320), (100, 2320), (160, 2440))


def traced_again(*, models=b"", **changes):
    memory, asked = CurveMemory(), []

    def trace(duty):
        asked.append(duty)
        return Shape(STEP, "simulator")

    memory.curve(BOILER, trace)
    memory.keep_for(models)
    return memory.curve(replace(BOILER, **changes), trace), len(asked) > 1


def test_more_flow_stretches_the_curve_without_a_flash():
    shape, flashed = traced_again(heat=3 * 2440)
    assert not flashed
    assert np.array(shape.curve) == pytest.approx(np.array(STEP) * (1, 3))


@pytest.mark.parametrize("end", ["inlet", "outlet"])
@pytest.mark.parametrize(
    "change",
    [
        {"temperature": 90.0},
        {"pressure": 1.01},
        {"vapour_fraction": 0.5},
        {"package": "another"},
        {"composition": {"Hydrogen": 1e-6}},
    ],
)
def test_any_change_of_an_end_is_flashed_again(end, change):
    assert traced_again(**{end: replace(getattr(BOILER, end), **change)})[1]


def test_other_binary_parameters_are_flashed_again():
    assert traced_again(models=b"<kij>0.1</kij>")[1]
