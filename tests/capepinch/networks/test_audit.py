"""The checker, on networks drawn by hand: it passes the sound ones, and names each way of breaking them."""

from dataclasses import replace

import pytest

import capepinch as cp
from capepinch.economics.levels import Level
from capepinch.model.plant import Side
from capepinch.networks.audit import Requirements, audit
from capepinch.networks.network import Layout, Mixer, Unit

STEAM = cp.Utility("steam", "hot", 250)
STREAMS = (cp.Stream("H", 200, 80, cp=10), cp.Stream("C", 90, 210, cp=10))
REQUIRED = Requirements(dt_min=10, heating=200, cooling=200, loads=[(STEAM, 200)])


def heater(start, end, t=250):
    service = cp.Stream("steam", t, t, end - start, kind="hot")
    return Unit("HTR", None, Side("C", start, end), service=service, level=Level(STEAM, "fired", 0))


def cooler(start, end):
    return Unit(
        "CLR", Side("H", start, end), None, service=cp.Stream("cooling", 0, 0, end - start, kind="cold")
    )


HX = Unit("HX", Side("H", 0, 1000), Side("C", 0, 1000))
HTR, CLR = heater(1000, 1200), cooler(1000, 1200)


def faults(*units, streams=STREAMS, mixers=(), required=REQUIRED):
    return "; ".join(audit(Layout(streams, units, mixers), required).faults)


def test_a_sound_network_passes():
    assert faults(HX, HTR, CLR) == ""


@pytest.mark.parametrize(
    ("units", "words"),
    [
        ((HX, HTR), "the units on H miss its flow"),
        ((HX, HX, HTR, CLR), "the units on C miss its flow"),
        ((HX, HTR, cooler(900, 1100)), "the units on H miss its flow"),
        ((replace(HX, cold=Side("C", 0, 990)), HTR, CLR), "1,000 kW is given and 990"),
        ((replace(HX, hot=HX.cold, cold=HX.hot), HTR, CLR), "is on no hot stream"),
        ((replace(HX, hot=Side("H", 0, 500, 2)), HTR, CLR), "more than the whole flow"),
        ((HX, HTR, cooler(1100, 1300)), "runs past an end of H"),
        ((HX, replace(HTR, service=None), CLR), "is on no hot stream"),
        ((replace(HX, hot=Side("H", 1, 1001)), HTR, CLR), "approach in HX falls to 9.9"),
        ((HX, heater(1000, 1200, t=215), CLR), "approach in HTR falls to 5"),
        ((HX, heater(1000, 1200, t=300), CLR), "steam is used at temperatures that it doesn't have"),
        ((HX, replace(HTR, level=None), CLR), "steam carries 0 kW"),
        ((heater(0, 1200), cooler(0, 1200)), "the heating is 1,200 kW, not 200"),
    ],
)
def test_a_broken_network_is_rejected(units, words):
    assert words in faults(*units)


def test_a_forbidden_match_is_rejected():
    assert (
        faults(HX, HTR, CLR, required=REQUIRED._replace(forbidden={("H", "C")}))
        == "HX makes a forbidden match"
    )


def test_heat_across_the_pinch_is_measured():
    units = (Unit("HX", Side("H", 0, 900), Side("C", 0, 900)), heater(900, 1200), cooler(900, 1200))
    assert "100 kW crosses the pinch" in faults(*units).replace("100.0", "100")
    found = audit(Layout(STREAMS, units, ()), REQUIRED._replace(heating=300, cooling=300))
    assert found == ((), pytest.approx(100))


def test_a_cross_inside_is_found_although_the_ends_are_fine():
    streams = (cp.Stream("H", curve=[(200, 0), (120, 200), (120, 1000)]), cp.Stream("C", 50, 150, 1000))
    assert "approach in HX falls to -10 K" in faults(HX, streams=streams, required=Requirements(10, 0, 0))


def test_branches_that_end_unlike_need_their_mixer():
    streams = (cp.Stream("H", 200, 100, 1000), cp.Stream("A", 20, 60, 400), cp.Stream("B", 20, 60, 600))
    units = (
        Unit("HX1", Side("H", 0, 800, 0.5), Side("A", 0, 400)),
        Unit("HX2", Side("H", 0, 1000, 0.5), Side("B", 0, 500)),
        Unit("HX3", Side("H", 900, 1000), Side("B", 500, 600)),
    )
    case = {"streams": streams, "required": Requirements(10, 0, 0)}
    assert faults(*units, mixers=(Mixer((units[0].hot, units[1].hot), 0),), **case) == ""
    assert "the units on H miss its flow" in faults(*units, **case)
    stray = Mixer((units[0].hot, Side("H", 0, 900, 0.5)), 0)
    assert "a branch that no unit is on" in faults(*units, mixers=(stray,), **case)
