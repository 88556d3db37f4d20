"""Changes to a network that can be taken back."""

from .state import (
    MOST_SLOTS,
    NEW_BRANCH,
    NEW_STAGE,
    NONE,
    SAME_BRANCH,
    Record,
    compiled,
    pick,
    uniform,
)

BESIDE = 0.6
"""How often a new unit goes next to the one whose duty it takes, instead of anywhere on the stream."""


@compiled
def edit_unit(state: Record, number: int) -> Record:
    """A unit that is about to change."""
    if not state.unit_is_changed[number]:
        state.unit_is_changed[number] = True
        state.old_units[state.changed_unit_count] = state.units[number]
        state.changed_units[state.changed_unit_count] = number
        state.changed_unit_count += 1
    return state.units[number]


@compiled
def edit_stream(state: Record, stream: int) -> None:
    """Call this before the slots of a stream change, or the duties in them."""
    count = state.changed_stream_count
    if stream >= state.stream_count:
        return
    for n in range(count):
        if state.changed_streams[n] == stream:
            return
    state.changed_streams[count] = stream
    state.old_slot_count[count] = state.slot_count[stream]
    for place in range(state.slot_count[stream]):
        state.old_slots[count, place] = state.slots[stream, place]
    state.changed_stream_count += 1


@compiled
def finish(state: Record, keep: bool) -> None:
    """Keep the changes since the last call, or undo them."""
    for n in range(state.changed_unit_count):
        state.unit_is_changed[state.changed_units[n]] = False
        if not keep:
            state.units[state.changed_units[n]] = state.old_units[n]
    for n in range(0 if keep else state.changed_stream_count):
        stream = state.changed_streams[n]
        state.slot_count[stream] = state.old_slot_count[n]
        for place in range(state.old_slot_count[n]):
            state.slots[stream, place] = state.old_slots[n, place]
    state.changed_unit_count = state.changed_stream_count = 0
    state.overflowed = False


@compiled
def place_of(state: Record, stream: int, unit: int) -> int:
    for place in range(state.slot_count[stream]):
        if state.slots[stream, place].unit == unit:
            return place
    return NONE


@compiled
def insert(state: Record, stream: int, unit: int, neighbour: int) -> None:
    """Put a unit before, behind or parallel to the slot at `neighbour`."""
    count, slots = state.slot_count[stream], state.slots
    if count == MOST_SLOTS:
        state.overflowed = True
        return
    edit_stream(state, stream)
    way, place, joint, weight = uniform(state), neighbour, NEW_STAGE, 1.0
    if way < 0.25:  # ahead of the neighbour's split
        while slots[stream, place].joint != NEW_STAGE:
            place -= 1
    elif way < 0.35:  # ahead of it on its branch
        slot = slots[stream, place]
        joint, weight, slot.joint = slot.joint, slot.weight, SAME_BRANCH
    elif way < 0.45:  # behind it on its branch
        place, joint = place + 1, SAME_BRANCH
    else:  # behind its split, or as a further branch
        weight = slots[stream, place].weight
        place, joint = place + 1, NEW_STAGE if way < 0.7 else NEW_BRANCH
        while place < count and slots[stream, place].joint != NEW_STAGE:
            place += 1
    for later in range(count, place, -1):
        slots[stream, later] = slots[stream, later - 1]
    slot = slots[stream, place]
    slot.unit, slot.joint, slot.weight = unit, joint, weight
    state.slot_count[stream] += 1


@compiled
def take_out(state: Record, stream: int, place: int) -> None:
    edit_stream(state, stream)
    count, slots = state.slot_count[stream] - 1, state.slots
    if place < count:
        gone, following = slots[stream, place], slots[stream, place + 1]
        if following.joint == SAME_BRANCH:
            following.weight = gone.weight
        if gone.joint < following.joint:
            following.joint = gone.joint
    for later in range(place, count):
        slots[stream, later] = slots[stream, later + 1]
    state.slot_count[stream] = count


@compiled
def add_unit(state: Record, rise: Record) -> int:
    """A unit without duty, mostly next to those whose duty it will take. NONE if there is no room."""
    number = pick(state, state.unit_count)
    for _ in range(state.unit_count):
        number = number + 1 if number + 1 < state.unit_count else 0
        if not (state.units[number].in_use or state.unit_is_changed[number]):
            break
    else:
        state.overflowed = True
        return NONE
    unit = edit_unit(state, number)
    unit.in_use, unit.lent, unit.shell, unit.duty = True, False, NONE, 0.0
    for side in range(2):
        stream = unit.member[side] = rise.member[side]
        unit.start[side], unit.end[side] = 0.0, 1.0
        if stream < state.stream_count:
            near = uniform(state) < BESIDE
            place = (
                place_of(state, stream, rise.beside[side]) if near else pick(state, state.slot_count[stream])
            )
            insert(state, stream, number, place)
    return number


@compiled
def close_unit(state: Record, number: int) -> None:
    """Take a unit without duty away. An existing one stays in its place, bypassed."""
    unit = edit_unit(state, number)
    unit.duty = 0.0
    if number < state.existing_count:
        return
    unit.in_use = False
    if unit.shell != NONE:
        edit_unit(state, unit.shell).lent = False
    for side in range(2):
        if unit.member[side] < state.stream_count:
            take_out(state, unit.member[side], place_of(state, unit.member[side], number))
