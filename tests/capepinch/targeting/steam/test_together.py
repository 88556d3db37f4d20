from unittest import mock

import numpy as np
from pytest import approx

import capepinch as cp
from capepinch.targeting.steam import together
from capepinch.targeting.steam.raising import water_line


def test_many_levels_fill_the_waste_heat_with_a_program_of_few_rows(monkeypatch):
    monkeypatch.setattr(together, "entries", given := mock.Mock(wraps=together.entries))
    levels = [cp.Steam(1 + n, t_feed=80) for n in range(60)]
    gas = cp.Stream("flue gas", 400, 60, cp=10)
    shares = cp.analyze([gas], steam=levels, steam_together=True).steam_together.shares
    assert sum(len(call.args[0]) for call in given.call_args_list) < 5 * len(levels)

    boiling = np.array([level.boiling_point + 5 - 1e-7 for level in levels])
    t = np.concatenate((boiling, np.linspace(55, 390, 2000)))
    spare = 10 * (395 - t) - sum(share.flow * water_line(share.level, 10).below(t) for share in shares)
    assert spare.min() > -1e-4
    # The most exergy leaves nothing at the boiling point of any level that is raised.
    raised = [n for n, share in enumerate(shares) if share.flow]
    assert len(raised) > 10
    assert spare[raised] == approx(0, abs=1e-4)
