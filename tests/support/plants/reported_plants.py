"""Small plants whose reports the tests read, with figures that can be checked by hand."""

from dataclasses import replace

import capepinch as cp
from capepinch.model.plant import Exchanger, Notice, Plant, Side
from capepinch.model.settings.costs import Costs

# At ΔTmin 10 K: heating 7,500 kW, cooling 10,000 kW, and the pinch at 150 °C hot, 140 °C cold (Smith).
FOUR = (
    cp.Stream("H1", 250, 40, cp=150),
    cp.Stream("H2", 200, 80, cp=250),
    cp.Stream("C1", 20, 180, cp=200),
    cp.Stream("C2", 140, 230, cp=300),
)

HOSTILE = (
    "</script><script>window.hacked=1</script>",
    "<img src=x onerror=window.hacked=1>",
    "=SUM(A1)",
    "<b>%{x}$a$&amp;</b>",
)


def existing(names=("H1", "H2", "C1", "C2"), unit="E-1", **fields):
    """One exchanger takes H1 from 250 to 150 °C and C1 from 20 to 95 °C: 15,000 kW, all across the pinch.

    The plant buys 59,000 − 15,000 = 44,000 kW of heating and 61,500 − 15,000 = 46,500 kW of cooling.
    """
    streams = tuple(replace(stream, name=name) for stream, name in zip(FOUR, names, strict=True))
    match = Exchanger(unit, Side(names[0], 0, 15000), Side(names[2], 0, 15000))
    return Plant(streams, (match,), **fields)


def hostile():
    """The same plant, with markup and formulas in every text that a user can give."""
    script, image, formula, template = HOSTILE
    notice = Notice("stale-balance", f"It feeds {script}.", image, (formula,), "curve")
    return cp.analyze(
        existing(HOSTILE, unit=image, notices=(notice,), origin=script),
        steam=[cp.Steam(pressure=2, name=template), cp.Steam(pressure=1.5, name=formula)],
        utilities=[cp.Utility(f"{image} oil", "hot", 300), cp.Utility(f"{formula} water", "cold", 10)],
        costs=Costs(currency="=Summary!$A$1"),
    )
