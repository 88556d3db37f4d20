"""Results that between them use every part of a report."""

import random
from functools import cache

import capepinch as cp
from capepinch.model.plant import Exchanger, Notice, Plant, Side
from capepinch.model.steam_choice import SteamLine, Turbine

TAGS = (
    "</script><script>window.ran = 1</script>",
    '<img src="x.png" onerror="window.ran = 1">',
    '=SUM(A1) & <a href="x.html">link</a>',
    "<r><b>%{x}</b> $a$ &lt;</r>",
)


def four_streams(names=("H1", "H2", "C1", "C2")):
    """Kamel, Gadalla and Ashour: 7,500 kW of heating, 10,000 kW of cooling, pinch at 150/140 °C."""
    ends = (250, 40, 150), (200, 80, 250), (20, 180, 200), (140, 230, 300)
    return [cp.Stream(name, a, b, cp=flow) for name, (a, b, flow) in zip(names, ends, strict=True)]


def existing_plant(names=("H1", "H2", "C1", "C2"), tag="E-1"):
    """One exchanger: H2, 200 → 120 °C, heats C1, 20 → 120 °C. Of its 20,000 kW, 12,500 cross the pinch."""
    match = Exchanger(tag, Side(names[1], 0, 20_000), Side(names[2], 0, 20_000))
    return Plant(tuple(four_streams(names)), (match,))


@cache
def existing():
    return cp.analyze(existing_plant())


@cache
def hostile():
    """Every name that a user can give is one of TAGS."""
    plant = existing_plant(TAGS, tag=TAGS[0] + " 1")
    notice = Notice("stale-balance", TAGS[1], TAGS[2], TAGS[:1], "duty")
    return cp.analyze(
        Plant(plant.streams, plant.exchangers, (notice,), origin=TAGS[3]),
        steam=[cp.Steam(2, name=TAGS[3])],
        utilities=[cp.Utility(TAGS[2] + " 2", "hot", 300), cp.Utility(TAGS[1] + " 2", "cold", 20, 30)],
        costs={"currency": TAGS[0]},
    )


@cache
def every_method():
    return cp.analyze(
        existing_plant(),
        dt_min=12,
        steam=[cp.Steam(1.5), cp.Steam(3, t_final=135)],
        utilities=[
            cp.Utility("steam", "hot", pressure=20, price=150),
            cp.Utility("oil", "hot", 300, 200, price=250),
            cp.Utility("water", "cold", 35, 45),
        ],
        forbidden=[("H2", "C2")],
        dual_streams=True,
        steam_lines=[SteamLine("S1", t_supply=80, t_target=120, income=60, cost=30)],
        steam_together=True,
        steam_curve=True,
        turbine=Turbine(0.8, 0.5),
    )


@cache
def designed():
    return cp.design(existing_plant())


def many_streams(count, seed=1):
    draw = random.Random(seed)
    ends = [sorted(draw.uniform(25, 400) for _ in range(2)) for _ in range(count)]
    return [
        cp.Stream(f"H{n}", high + 5, low, cp=draw.uniform(2, 40))
        if n % 2
        else cp.Stream(f"C{n}", low, high + 5, cp=draw.uniform(2, 40))
        for n, (low, high) in enumerate(ends)
    ]
