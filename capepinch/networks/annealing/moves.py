"""Random changes to a network that keep the heat balance of every stream.

Duty moves around a loop of units, or along a path between two utilities: the units on it lose and gain the
same heat in turn. Those that gain may be new, and a shift that goes as far as it can removes a unit. So one
kind of move adds, removes, resizes and re-matches units.
"""

import math

from .editing import add_unit, close_unit, edit_stream, edit_unit, insert, place_of, take_out
from .state import COLD, HOT, LONGEST_LOOP, NEW_STAGE, NONE, SAME_BRANCH, Record, compiled, pick, uniform

TIE = 1e-10
"""A unit that is left with this share of its duty has none."""
RELOCATE, REJOIN, REPIPE = 0.12, 0.03, 0.05
"""Shares of the moves that change the structure. The rest shift duty. Results hardly depend on them."""
RESTORE = 0.1
"""How often a shift stops where an existing unit is as it is today."""
NEW_UNIT = 0.65
"""How often a loop goes on through a new unit, while it may."""
TO_UTILITY, CLOSING = 0.2, 0.25
"""How often that unit is a heater or a cooler, and how often it closes the loop."""


@compiled
def propose(state: Record, fineness: float, structural: float) -> bool:
    """Make one move. False if it came to nothing.

    Steps go down to e^−`fineness` of a duty, and the share `structural` of the moves change the structure.
    """
    n = pick(state, state.active_count[HOT] + state.active_count[COLD]) - state.active_count[HOT]
    stream = state.active[COLD, n] if n >= 0 else state.active[HOT, -1 - n]
    place = pick(state, state.slot_count[stream])
    unit, kind = state.slots[stream, place].unit, uniform(state)
    if uniform(state) >= structural:
        step = math.exp(-fineness * uniform(state))
        if kind < 0.3 and _reweigh(state, stream, place, step):
            return True
        if not _shift(state, unit, 0, step):
            return False
        if kind > 0.8:  # two changes at once can follow a limit that stops each alone
            _follow_up(state, step * 2 * uniform(state))
        return True
    if kind < RELOCATE:
        return _relocate(state, stream, place)
    if kind < RELOCATE + REJOIN:
        return _rejoin(state, stream, place)
    if kind > 1 - REPIPE and state.existing_count:
        return _repipe(state, unit)
    step = 1.0 if uniform(state) < 0.5 else uniform(state) ** 2
    if not _shift(state, unit, pick(state, 3) + (step < 1), step):
        return False
    while uniform(state) < 0.5:  # exchanging two partners leaves a small unit, which a second loop may remove
        remnant = _remnant(state)
        if remnant == NONE or not _shift(state, remnant, pick(state, 2), 1.0):
            break
    return True


@compiled
def _shift(state: Record, first: int, most_new: int, step: float) -> bool:
    """Take duty from a unit around a random loop. A `step` of 1 empties the smallest unit that loses."""
    for _ in range(3):
        if _find_loop(state, first, most_new):
            break
    else:
        return False
    heat = math.inf
    for n in range(state.fall_count):
        if state.units[state.falls[n]].duty < heat:
            heat = state.units[state.falls[n]].duty
    restoring = _to_today(state) if state.existing_count and uniform(state) < RESTORE else math.inf
    heat = restoring if restoring < heat else heat * step if step < 1 else heat
    for n in range(state.rise_count):
        rise = state.rises[n]
        if rise.unit == NONE:
            rise.unit = add_unit(state, rise)
        if state.overflowed:
            return False
        edit_unit(state, rise.unit).duty += heat
    for n in range(state.fall_count):
        unit = edit_unit(state, state.falls[n])
        edit_stream(state, unit.member[HOT])
        edit_stream(state, unit.member[COLD])
        unit.duty -= heat
        if unit.duty <= TIE * heat:
            close_unit(state, state.falls[n])
    return True


@compiled
def _to_today(state: Record) -> float:
    """The least heat that gives an existing unit in the loop its duty of today again."""
    least = math.inf
    for n in range(state.fall_count + state.rise_count):
        falls = n < state.fall_count
        number = state.falls[n] if falls else state.rises[n - state.fall_count].unit
        if 0 <= number < state.existing_count:
            gap = (state.units[number].duty - state.existing[number].duty) * (1 if falls else -1)
            least = gap if TIE * state.existing[number].duty < gap < least else least
    return least


@compiled
def _find_loop(state: Record, first: int, most_new: int) -> bool:
    """Walk from one side of a unit to its other side, or else from both sides to utilities."""
    state.falls[0], state.fall_count, state.rise_count = first, 1, 0
    if not _can_fall(state, first):
        return False
    side = pick(state, 2)
    goal = state.units[first].member[1 - side]
    for _ in range(2):
        falling = first
        while state.units[falling].member[side] < state.stream_count:
            stream, rise = state.units[falling].member[side], state.rises[state.rise_count]
            rise.unit = NONE if most_new and uniform(state) < NEW_UNIT else _other(state, stream, falling)
            if rise.unit != NONE:
                partner = state.units[rise.unit].member[1 - side]
            elif most_new:
                partner, most_new = _new_partner(state, stream, goal), most_new - 1
            else:
                return False
            if partner == NONE:
                return False
            rise.member[side], rise.member[1 - side] = stream, partner
            rise.beside[side], rise.beside[1 - side] = falling, first
            state.rise_count += 1
            if partner >= state.stream_count:
                break
            if partner == goal:
                return True
            falling = rise.beside[1 - side] = _other(state, partner, rise.unit)
            if falling == NONE or state.fall_count == LONGEST_LOOP or not _can_fall(state, falling):
                return False
            state.falls[state.fall_count] = falling
            state.fall_count += 1
        side, goal = 1 - side, NONE
    return True


@compiled
def _can_fall(state: Record, number: int) -> bool:
    unit = state.units[number]
    return bool(
        unit.duty > 0 and state.members[unit.member[HOT]].active and state.members[unit.member[COLD]].active
    )


@compiled
def _other(state: Record, stream: int, unit: int) -> int:
    """Any unit on a stream but this one and those in the loop so far, or NONE."""
    count = state.slot_count[stream]
    place = pick(state, count)
    if state.slots[stream, place].unit == unit and count > 1:
        place = (place + 1 + pick(state, count - 1)) % count
    other = state.slots[stream, place].unit
    for n in range(state.fall_count):
        if state.falls[n] == other:
            return NONE
    for n in range(state.rise_count):
        if state.rises[n].unit == other:
            return NONE
    return int(other)


@compiled
def _new_partner(state: Record, stream: int, goal: int) -> int:
    """The stream that closes the loop, a utility, or any stream of the other kind."""
    side, way = 1 - state.members[stream].side, uniform(state)
    if way < TO_UTILITY or not state.active_count[side]:
        return int(state.utilities[side])
    closes = way < TO_UTILITY + CLOSING and 0 <= goal < state.stream_count
    partner = goal if closes else state.active[side, pick(state, state.active_count[side])]
    return partner if state.allowed[stream, partner] else NONE


@compiled
def _remnant(state: Record) -> int:
    """The smallest unit that the last shift took duty from and left in place."""
    smallest, duty = NONE, math.inf
    for n in range(state.fall_count):
        if 0 < state.units[state.falls[n]].duty < duty:
            smallest, duty = state.falls[n], state.units[state.falls[n]].duty
    return smallest


@compiled
def _follow_up(state: Record, step: float) -> None:
    """A second small change, on a stream that the first has touched."""
    stream = state.changed_streams[pick(state, state.changed_stream_count)]
    place = pick(state, state.slot_count[stream])
    if uniform(state) < 0.5 or not _reweigh(state, stream, place, step):
        _shift(state, state.slots[stream, place].unit, 0, step)


@compiled
def _reweigh(state: Record, stream: int, place: int, step: float) -> bool:
    """Send more or less of the flow through a branch. False if the slot is on none."""
    slots, count, behind = state.slots, state.slot_count[stream], place + 1
    while slots[stream, place].joint == SAME_BRANCH:
        place -= 1
    while behind < count and slots[stream, behind].joint == SAME_BRANCH:
        behind += 1
    if slots[stream, place].joint == NEW_STAGE and (
        behind == count or slots[stream, behind].joint == NEW_STAGE
    ):
        return False
    edit_stream(state, stream)
    slots[stream, place].weight *= 1 + step if uniform(state) < 0.5 else 1 / (1 + step)
    return True


@compiled
def _relocate(state: Record, stream: int, place: int) -> bool:
    """Move a new unit to another place on one of its streams, and now and then on the other too."""
    number = state.slots[stream, place].unit
    if number < state.existing_count:
        return False
    for _ in range(1 + (uniform(state) < 0.3)):
        if stream < state.stream_count and state.slot_count[stream] > 1:
            take_out(state, stream, place_of(state, stream, number))
            insert(state, stream, number, pick(state, state.slot_count[stream]))
        stream = state.units[number].member[HOT] + state.units[number].member[COLD] - stream
    return bool(state.changed_stream_count)


@compiled
def _rejoin(state: Record, stream: int, place: int) -> bool:
    """Turn units in series into branches, or back. Existing pipes stay as they are."""
    for other in range(state.slot_count[stream]):
        if state.slots[stream, other].unit < state.existing_count:
            return False
    if place == 0:
        return False
    edit_stream(state, stream)
    slot = state.slots[stream, place]
    slot.joint, slot.weight = (slot.joint + 1 + pick(state, 2)) % 3, state.slots[stream, place - 1].weight
    return True


@compiled
def _repipe(state: Record, number: int) -> bool:
    """Move an existing exchanger along its streams, or let a new one use an idle one's surface, or not."""
    unit = edit_unit(state, number)
    if unit.member[HOT] >= state.stream_count or unit.member[COLD] >= state.stream_count or unit.duty == 0:
        return False
    if number < state.existing_count:
        if state.existing[number].pinned or not state.allowed[unit.member[HOT], unit.member[COLD]]:
            return False
        rise = state.rises[0]
        for side in range(2):
            rise.member[side], rise.beside[side] = unit.member[side], number
        moved = add_unit(state, rise)
        if moved == NONE:
            return False
        state.units[moved].duty, state.units[moved].shell = unit.duty, number
        unit.duty, unit.lent = 0.0, True
        return True
    if unit.shell != NONE:
        edit_unit(state, unit.shell).lent = False
        unit.shell = NONE
        return True
    unit.shell = pick(state, state.existing_count)
    idle = edit_unit(state, unit.shell)
    is_free = idle.duty == 0 and not idle.lent
    idle.lent = True
    is_free &= not state.existing[unit.shell].pinned
    return bool(is_free and idle.member[HOT] < state.stream_count and idle.member[COLD] < state.stream_count)
