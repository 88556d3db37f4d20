"""A problem and one network for it, as a single record that compiled code changes in place.

The *members* are the process streams and, after them, the utilities. A unit joins a hot and a cold member.
Each stream lists its units from supply to target in *slots*. The joint of a slot tells how it follows the
one before, so that one flat list holds a series of splits, each with branches of several units.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import numba
import numpy as np

MOST_MEMBERS = 600
MOST_UNITS = 3000
MOST_SLOTS = 101
MOST_SEGMENTS = 20_000
LONGEST_LOOP = 6
"""The most units that lose duty in one shift."""
SLIVER = 1e-7
"""No unit is left with less than this share of a stream, which rounding would swamp."""

HOT, COLD = 0, 1
NONE = -1
NEW_STAGE, NEW_BRANCH, SAME_BRANCH = 0, 1, 2

SEGMENT = np.dtype([("start", "f8"), ("end", "f8"), ("t_start", "f8"), ("slope", "f8")])
MEMBER = np.dtype(
    [
        ("duty", "f8"),  # 1 for a utility, which runs over its whole range in each unit
        ("contribution", "f8"),
        ("resistance", "f8"),  # of its film, in m² K/kW; zero for the stack, which needs no unit
        ("price", "f8"),
        ("side", "i8"),
        ("first_segment", "i8"),
        ("last_segment", "i8"),
        ("active", "?"),  # whether moves may change its units
    ],
    align=True,
)
SLOT = np.dtype(
    [
        ("unit", "i8"),
        ("joint", "i8"),
        ("weight", "f8"),  # a branch's flow goes by its duty times its first weight; equal ones end alike
    ]
)
UNIT = np.dtype(
    [
        ("duty", "f8"),
        ("start", "f8", 2),  # kW along the curve of the hot and of the cold member
        ("end", "f8", 2),
        ("cost", "f8"),  # a year
        ("member", "i8", 2),
        ("shell", "i8"),  # the existing exchanger whose surface it uses: itself, a re-piped one, or NONE
        ("in_use", "?"),
        ("lent", "?"),  # an existing exchanger that is re-piped, and so idle in its old place
    ],
    align=True,
)
EXISTING = np.dtype(
    [
        ("area", "f8"),
        ("resistance", "f8"),
        ("approach", "f8"),
        ("repiping_cost", "f8"),
        ("start", "f8", 2),  # as it runs today
        ("end", "f8", 2),
        ("duty", "f8"),
        ("pinned", "?"),  # it can't be rated, so it has to run as today
    ],
    align=True,
)
COST_LAW = np.dtype([("fixed", "f8"), ("per_area", "f8"), ("exponent", "f8"), ("largest", "f8")])
RISE = np.dtype([("unit", "i8"), ("member", "i8", 2), ("beside", "i8", 2)])

STATE = np.dtype(
    [
        # The problem. Existing exchangers are the first units, and never leave their slots.
        ("stream_count", "i8"),
        ("existing_count", "i8"),
        ("unit_count", "i8"),
        ("law_count", "i8"),
        ("most_new", "i8"),  # matches that a run may add to those that it starts with
        ("unit_penalty", "f8"),
        ("branch_penalty", "f8"),
        ("change_penalty", "f8"),
        ("utilities", "i8", 3),  # where the hot ones begin, the cold ones begin, and end; cheapest first
        ("laws", COST_LAW, 4),
        ("members", MEMBER, MOST_MEMBERS),
        ("segments", SEGMENT, MOST_SEGMENTS),
        ("existing", EXISTING, MOST_UNITS),
        ("allowed", "u1", (MOST_MEMBERS, MOST_MEMBERS)),
        ("active_count", "i8", 2),
        ("active", "i8", (2, MOST_MEMBERS)),
        # The network.
        ("units", UNIT, MOST_UNITS),
        ("slot_count", "i8", MOST_MEMBERS),
        ("slots", SLOT, (MOST_MEMBERS, MOST_SLOTS)),
        # What the move in hand has changed, as it was before.
        ("changed_unit_count", "i8"),
        ("changed_units", "i8", MOST_UNITS),
        ("unit_is_changed", "u1", MOST_UNITS),
        ("old_units", UNIT, MOST_UNITS),
        ("changed_stream_count", "i8"),
        ("changed_streams", "i8", MOST_MEMBERS),
        ("old_slot_count", "i8", MOST_MEMBERS),
        ("old_slots", SLOT, (MOST_MEMBERS, MOST_SLOTS)),
        ("overflowed", "?"),  # it found no room for a unit, and has to be undone
        # The loop in hand: the units that lose duty, and those that gain it.
        ("fall_count", "i8"),
        ("falls", "i8", LONGEST_LOOP),
        ("rise_count", "i8"),
        ("rises", RISE, LONGEST_LOOP + 2),
        ("seed", "u8"),
    ],
    align=True,
)

Record = Any
"""One of the records above. Compiled code reads its fields as attributes."""
Function = TypeVar("Function", bound=Callable[..., Any])

jit: Any = partial(cast(Any, numba.njit), nogil=True, error_model="numpy", _nrt=False, no_cfunc_wrapper=True)
"""The loop allocates nothing, so it does without numba's reference counts, and compiles sooner."""


def compiled(function: Function) -> Function:
    """For what only other compiled code calls."""
    return cast(Function, jit(no_cpython_wrapper=True)(function))


@compiled
def uniform(state: Record) -> float:
    """From 0 up to 1, by Knuth's 64-bit congruential generator."""
    state.seed = state.seed * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(np.int64(state.seed >> np.uint64(11))) / 2.0**53


@compiled
def pick(state: Record, count: int) -> int:
    return int(uniform(state) * count)
