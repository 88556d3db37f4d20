"""Seeded random streams, and a cascade by brute force that shares nothing with the product's."""

import random
from itertools import pairwise

import capepinch as cp


def random_streams(seed, count=8):
    """Chains of sensible and latent segments on a coarse grid, so that temperatures often coincide."""
    rng = random.Random(seed)
    streams = []
    for n in range(count):
        kind = rng.choice(["hot", "cold"])
        temperatures = [rng.randrange(20, 320, 10) for _ in range(rng.randint(2, 4))]
        if rng.random() < 0.4:
            temperatures.append(rng.choice(temperatures))
        curve, heat = [], 0.0
        for t in sorted(temperatures, reverse=kind == "hot"):
            curve.append((t, heat))
            heat += rng.uniform(10, 1000)
        own = rng.choice([None, None, 0, 2.5, 15])
        streams.append(cp.Stream(f"S{n}", curve=curve, kind=kind, dt_contribution=own))
    return streams


def heat_above(curve, t):
    total = 0.0
    for (t0, q0), (t1, q1) in pairwise(curve):
        low, high = sorted((t0, t1))
        if t < low:
            total += q1 - q0
        elif t < high:
            total += (q1 - q0) * (high - t) / (high - low)
    return total


def brute_cascade(streams, dt_min, extra=()):
    """(shifted temperature, heat passing) just above and below every break point, hottest first."""
    shifted = []
    for s in streams:
        sign = 1 if s.kind == "hot" else -1
        own = dt_min / 2 if s.dt_contribution is None else s.dt_contribution
        shifted.append((sign, [(t - sign * own, q) for t, q in s.curve]))
    breaks = {t for _, curve in shifted for t, _ in curve} | set(extra)
    probes = sorted((t + side for t in breaks for side in (1e-8, -1e-8)), reverse=True)
    net = [sum(sign * heat_above(curve, t) for sign, curve in shifted) for t in probes]
    lowest = min(net)
    return [(t, heat - lowest) for t, heat in zip(probes, net, strict=True)]
