import numpy as np
import pytest

import capepinch as cp
from capepinch.targeting import linear_program
from capepinch.targeting.linear_program import entries, minimize


@pytest.mark.parametrize("whole", [False, True])
def test_the_solver_gives_up_at_its_time_limit(whole, monkeypatch):
    monkeypatch.setattr(linear_program, "TIME_LIMIT", 1e-9, raising=False)
    matrix = np.random.default_rng(0).random((30, 30))
    with pytest.raises(cp.CapePinchError, match=r"for a trial: its 1e-09 s are up"):
        minimize(np.ones(30), entries(matrix), np.ones(30), np.full(30, np.inf), "a trial", whole=whole)
