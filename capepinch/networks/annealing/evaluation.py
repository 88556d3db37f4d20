"""The temperatures, the areas and the cost of a network. Only what a move has changed is worked out."""

import math

from .editing import edit_unit
from .state import COLD, HOT, NEW_STAGE, NONE, SAME_BRANCH, SLIVER, Record, compiled

ROUNDING = 1e-9
"""In K, and as a share of a duty."""
TOUCHING = 1e-4
"""K. Closer than this, no finite area will do."""
SPARE_AREA = 1e-8
"""The share by which an existing exchanger may be too small, for rounding."""


@compiled
def cost_change(state: Record, most: float) -> float:
    """What the changes add to the yearly cost; infinite if they break a rule or add more than `most`."""
    if state.overflowed:
        return math.inf
    for n in range(state.changed_stream_count):
        if not _place_units(state, state.changed_streams[n]):
            return math.inf
    change = 0.0
    for n in range(state.changed_unit_count):
        change -= state.old_units[n].cost
    for n in range(state.changed_unit_count):
        unit = state.units[state.changed_units[n]]
        unit.cost = _unit_cost(state, state.changed_units[n]) if unit.duty > 0 else 0.0
        if state.changed_units[n] < state.existing_count:
            unit.cost += _reluctance(state, state.changed_units[n])
        change += unit.cost
        if change > most:
            return math.inf
    return change


@compiled
def _place_units(state: Record, stream: int) -> bool:
    """Find where on its stream's curve each unit lies. False if a branch would run past the end."""
    member, slots, count = state.members[stream], state.slots, state.slot_count[stream]
    side, inlet, first = member.side, 0.0, 0
    while first < count:
        last, duty, weighted, weight = first, 0.0, 0.0, 1.0
        while last < count and (last == first or slots[stream, last].joint != NEW_STAGE):
            slot = slots[stream, last]
            weight = weight if slot.joint == SAME_BRANCH else slot.weight
            duty += state.units[slot.unit].duty
            weighted += state.units[slot.unit].duty * weight
            last += 1
        heat, per_duty = inlet, 1.0
        for place in range(first, last if duty > 0 else first):
            slot = slots[stream, place]
            if slot.joint != SAME_BRANCH:
                heat, on_branch, behind = inlet, state.units[slot.unit].duty, place + 1
                while behind < last and slots[stream, behind].joint == SAME_BRANCH:
                    on_branch += state.units[slots[stream, behind].unit].duty
                    behind += 1
                per_duty = weighted / (slot.weight * on_branch) if 0 < on_branch < duty else 1.0
            unit = state.units[slot.unit]
            end = heat + unit.duty * per_duty
            if end > member.duty * (1 + ROUNDING):
                return False
            if abs(unit.start[side] - heat) + abs(unit.end[side] - end) > 1e-13 * member.duty:
                edit_unit(state, slot.unit)
                unit.start[side], unit.end[side] = heat, end
            heat = end
        inlet, first = inlet + duty, last
    return True


@compiled
def _reluctance(state: Record, number: int) -> float:
    """What keeps an existing unit from changing for nothing, and from running on with next to no duty."""
    duty, today = state.units[number].duty, state.existing[number]
    if duty == 0:
        return math.inf if today.pinned else float(state.change_penalty * today.duty)
    is_changed = abs(duty - today.duty) > ROUNDING * today.duty
    return float(state.change_penalty * abs(duty - today.duty) + state.unit_penalty * is_changed)


@compiled
def _unit_cost(state: Record, number: int) -> float:
    """A new heater or cooler is given the utility with which it costs least."""
    unit = state.units[number]
    if unit.lent:
        return math.inf
    side = HOT if unit.member[HOT] >= state.stream_count else COLD
    if number < state.existing_count:
        return float(unit.duty * state.members[unit.member[side]].price) + _capital(state, number)
    penalty: float = state.unit_penalty
    for end in range(2):
        is_branch = unit.end[end] - unit.start[end] > (1 + 1e-6) * unit.duty
        penalty += state.branch_penalty if is_branch and unit.member[end] < state.stream_count else 0.0
    if unit.member[side] < state.stream_count:
        return penalty + _capital(state, number)
    least, best = math.inf, unit.member[side]
    for utility in range(state.utilities[side], state.utilities[side + 1]):
        energy = unit.duty * state.members[utility].price
        if energy >= least:
            break
        unit.member[side] = utility
        if state.allowed[unit.member[HOT], unit.member[COLD]]:
            cost = energy + _capital(state, number)
            if cost < least:
                least, best = cost, utility
    unit.member[side] = best
    return penalty + least


@compiled
def _capital(state: Record, number: int) -> float:
    """A year's share of what has to be bought for a unit."""
    unit = state.units[number]
    hot, cold = state.members[unit.member[HOT]], state.members[unit.member[COLD]]
    if cold.resistance == 0:  # the stack takes what is left at the very end
        return 0.0 if unit.start[HOT] + unit.duty >= hot.duty * (1 - ROUNDING) else math.inf
    is_sliver = unit.member[HOT] < state.stream_count and unit.duty < SLIVER * hot.duty
    is_sliver |= unit.member[COLD] < state.stream_count and unit.duty < SLIVER * cold.duty
    if is_sliver and not (number < state.existing_count and unit.duty >= state.existing[number].duty):
        return math.inf
    approach, resistance = hot.contribution + cold.contribution, hot.resistance + cold.resistance
    if number < state.existing_count:
        today = state.existing[number]
        if today.pinned:
            moved = abs(unit.duty - today.duty)
            for side in range(2):
                moved += abs(unit.start[side] - today.start[side]) + abs(unit.end[side] - today.end[side])
            return 0.0 if moved <= 1e-7 * today.duty else math.inf
        approach, resistance = today.approach, today.resistance
    area: float = resistance * _conductance(
        state, unit, approach - ROUNDING if approach > TOUCHING else TOUCHING
    )
    if area == math.inf:
        return area
    cost = 0.0
    if unit.shell != NONE:
        cost = 0.0 if unit.shell == number else state.existing[unit.shell].repiping_cost
        if area <= state.existing[unit.shell].area * (1 + SPARE_AREA):
            return cost
        area -= state.existing[unit.shell].area
    least = math.inf
    for n in range(state.law_count):
        law = state.laws[n]
        shells = math.ceil(area / law.largest) if area > law.largest else 1
        size = area / shells if law.exponent == 1 else math.exp(law.exponent * math.log(area / shells))
        price = shells * (law.fixed + law.per_area * size)
        least = price if price < least else least
    return cost + least


@compiled
def _conductance(state: Record, unit: Record, approach: float) -> float:
    """UA = Σ ΔQ / ΔT_lm over the straight parts, from the hot inlet on. Infinite if the sides come closer."""
    hot, cold = state.members[unit.member[HOT]], state.members[unit.member[COLD]]
    hot_inlet, hot_span = unit.start[HOT], unit.end[HOT] - unit.start[HOT]
    cold_outlet, cold_span = unit.end[COLD], unit.end[COLD] - unit.start[COLD]
    i, j = hot.first_segment, cold.last_segment
    while i < hot.last_segment and state.segments[i].end <= hot_inlet + ROUNDING * hot_span:
        i += 1
    while j > cold.first_segment and state.segments[j].start >= cold_outlet - ROUNDING * cold_span:
        j -= 1
    done, total = 0.0, 0.0
    while done < 1 - ROUNDING:
        giving, taking = state.segments[i], state.segments[j]
        hot_kink = (giving.end - hot_inlet) / hot_span if i < hot.last_segment else 1.0
        cold_kink = (cold_outlet - taking.start) / cold_span if j > cold.first_segment else 1.0
        kink = hot_kink if hot_kink < cold_kink else cold_kink
        kink = kink if kink < 1 else 1.0
        at_inlet = giving.t_start + giving.slope * (hot_inlet - giving.start)
        at_inlet -= taking.t_start + taking.slope * (cold_outlet - taking.start)
        slope = giving.slope * hot_span + taking.slope * cold_span
        first, second = at_inlet + slope * done, at_inlet + slope * kink
        if not (first >= approach and second >= approach):
            return math.inf
        alike = abs(first - second) < 1e-5 * first
        total += (kink - done) * (
            2 / (first + second) if alike else math.log(first / second) / (first - second)
        )
        i, j, done = i + (hot_kink <= kink + ROUNDING), j - (cold_kink <= kink + ROUNDING), kink
    return float(unit.duty * total)
