"""Restricted targets by a plain transportation LP between slices of single streams.

It shares nothing with the product: no groups, no cuts, no curves of need, and another wrapper of HiGHS.
"""

import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from random_plants import heat_above, random_streams


def random_case(seed, count=7, share=0.35):
    """Streams, some of them soft or left out, and forbidden pairs."""
    rng = random.Random(seed)
    streams = [
        replace(s, soft=s.kind == "hot" and rng.random() < 0.2, included=n == 0 or rng.random() > 0.1)
        for n, s in enumerate(random_streams(seed, count))
    ]
    pairs = [(h.name, c.name) for h in streams for c in streams if (h.kind, c.kind) == ("hot", "cold")]
    return streams, [pair for pair in pairs if rng.random() < share]


def solve(streams, forbidden, extras, heating=None, dt_min=10):
    """Least Σ cost × size of the `extras`, each (kind, shifted curve of size one, cost), and their sizes.

    With `heating`, the hot extras may give no more than that. None if there is no solution.
    """
    linprog = pytest.importorskip("scipy.optimize").linprog
    coo_array = pytest.importorskip("scipy.sparse").coo_array
    items = [
        (s.name, s.kind, [(t + s.shift(dt_min), q) for t, q in s.curve], s.soft)
        for s in streams
        if s.included
    ]
    first = len(items)
    items += [(None, kind, curve, False) for kind, curve, _ in extras]
    breaks = sorted({round(t, 9) for *_, curve, _ in items for t, _ in curve}, reverse=True)
    edges = [t + side for t in breaks for side in (1e-9, -1e-9)]
    slices = [
        (n, k, heat)
        for n, (_, _, curve, _) in enumerate(items)
        for k, (top, bottom) in enumerate(pairwise(edges))
        if (heat := heat_above(curve, bottom) - heat_above(curve, top)) > 1e-7 * curve[-1][1]
    ]
    hot = [(row, items[n][0], k) for row, (n, k, _) in enumerate(slices) if items[n][1] == "hot"]
    cold = [(row, items[n][0], k) for row, (n, k, _) in enumerate(slices) if items[n][1] == "cold"]
    columns = [(i, j) for i, h, k in hot for j, c, m in cold if k <= m and (h, c) not in forbidden]
    columns += [(row,) for row, (n, _, _) in enumerate(slices) if items[n][3]]
    cells = [(row, len(extras) + x, 1.0) for x, rows in enumerate(columns) for row in rows]
    cells += [(row, n - first, -heat) for row, (n, _, heat) in enumerate(slices) if n >= first]
    rows, cols, values = zip(*cells, strict=True)
    padding = [0.0] * len(columns)
    bought = [curve[-1][1] * (kind == "hot") for kind, curve, _ in extras]
    answer = linprog(
        [cost for *_, cost in extras] + padding,
        A_eq=coo_array((values, (rows, cols)), shape=(len(slices), len(extras) + len(columns))),
        b_eq=[heat * (n < first) for n, _, heat in slices],
        **({} if heating is None else {"A_ub": [bought + padding], "b_ub": [heating]}),
    )
    return (answer.fun, np.array(answer.x[: len(extras)])) if answer.success else None


def point(kind, shifted, cost):
    return kind, [(shifted, 0.0), (shifted, 1.0)], cost


FURNACE, BRINE = point("hot", 900, 1.0), point("cold", -100, 1.0)
