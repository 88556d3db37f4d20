import pytest


@pytest.fixture
def brief_search(monkeypatch):
    """A twentieth of the usual effort, which is plenty for a few streams."""
    monkeypatch.setattr("capepinch.networks.least_cost.MOVES_PER_PAIR", 6000)
    monkeypatch.setattr("capepinch.networks.retrofit.search.MOVES_PER_PAIR", 3000)
    monkeypatch.setattr("capepinch.networks.retrofit.bridges.MOST_TRIES", 25)
