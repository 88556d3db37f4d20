import pytest


@pytest.fixture
def brief_search(monkeypatch):
    """A twentieth of the usual effort, which is plenty for a few streams."""
    monkeypatch.setattr("capepinch.networks.least_cost.MOVES_PER_PAIR", 6000)
