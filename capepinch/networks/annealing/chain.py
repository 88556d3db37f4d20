"""One run of simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983)."""

import inspect
import math
import zlib
from collections.abc import Callable
from functools import cache

import numba

from .editing import edit_stream, edit_unit, finish
from .evaluation import cost_change
from .moves import propose
from .state import COLD, HOT, STATE, Record, compiled, jit, uniform

BATCH = 100
"""Moves at one temperature."""

SHEDDING = 3.0
"""Times the scale: what a run pays to lose a match, while it has more than it may."""

Chain = Callable[[Record, Record, int, float, float, float, float], float]


@cache
def chain() -> Chain:
    """`_anneal` for Python to call. It is compiled on first use, and then kept on disk."""
    # numba's cache watches only this file, but its key includes what a function closes over.
    modules = filter(None, map(inspect.getmodule, (uniform, finish, cost_change, propose)))
    version = zlib.crc32("".join(map(inspect.getsource, modules)).encode())

    def run(
        state: Record, best: Record, moves: int, hot: float, cold: float, scale: float, structural: float
    ) -> float:
        return _anneal(state, best, moves, hot, cold, scale, structural) if version >= 0 else 0.0

    record = numba.from_dtype(STATE)
    signature = (record, record, numba.int64, *[numba.float64] * 4)
    try:
        function: Chain = jit(signature, cache=True)(run)
    except (RuntimeError, OSError):  # nowhere to write
        function = jit(signature)(run)
    return function


@compiled
def _anneal(
    state: Record, best: Record, moves: int, hot: float, cold: float, scale: float, structural: float
) -> float:
    """Cool from `hot` to `cold` times `scale`, a cost. Returns the least cost, with its network in `best`."""
    for stream in range(state.stream_count):
        edit_stream(state, stream)
    for number in range(state.unit_count):
        edit_unit(state, number).cost = state.old_units[number].cost = 0.0
    cost = least = cost_change(state, math.inf)
    new_count = 0
    finish(state, cost < math.inf)
    _copy_network(state, best)
    batches = moves // BATCH if cost < math.inf else 0
    for batch in range(batches):
        temperature = hot * math.exp(math.log(cold / hot) * batch / batches)
        fineness = 1.5 - 0.7 * math.log(temperature)
        for _ in range(BATCH):
            change, added, most = math.inf, 0, 0.0
            if propose(state, fineness, structural):
                added = _added_matches(state) if state.existing_count else 0
                if added <= 0 or new_count + added <= state.most_new:
                    most = -scale * temperature * math.log(1 - uniform(state))
                    most += SHEDDING * scale * (added < 0 and new_count > state.most_new)
                    change = cost_change(state, most)
            finish(state, change <= most)
            if change <= most:
                cost, new_count = cost + change, new_count + added
        if cost < least or batch == batches // 3:  # forget the start, or a run may never leave it
            least = cost
            _copy_network(state, best)
    return least


@compiled
def _added_matches(state: Record) -> int:
    """What the move in hand adds to the new and re-piped exchangers between two streams."""
    count = 0
    for n in range(state.changed_unit_count):
        number = state.changed_units[n]
        unit = state.units[number]
        if unit.member[HOT] < state.stream_count and unit.member[COLD] < state.stream_count:
            count += int(unit.in_use) - int(state.old_units[n].in_use)
    return count


@compiled
def _copy_network(state: Record, copy: Record) -> None:
    for number in range(state.unit_count):
        copy.units[number] = state.units[number]
    for stream in range(state.stream_count):
        copy.slot_count[stream] = state.slot_count[stream]
        for place in range(state.slot_count[stream]):
            copy.slots[stream, place] = state.slots[stream, place]
