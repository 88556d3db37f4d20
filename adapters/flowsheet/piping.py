"""What the pipes between the units tell: heaters in series, mixers, and heat that leaves with a product."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise

from capepinch.model.flowsheet import Mixing
from capepinch.model.stream import ABSOLUTE_ZERO, HOTTEST, Curve

from ..duty import State
from .drawn_utilities import is_water
from .equipment import Equipment, Transfer

SAME = 1.0
"""K that a fluid may change between two units that are in series."""
NOTABLE_SPAN = 20.0
"""K between a mixer's feeds."""
HOT, COOLED_TO = 60.0, 40.0
"""°C. An outlet above the first could be cooled to the second."""
FLUE_GAS, ACID_DEW_POINT = 250.0, 120.0
"""°C. A gas above the first is kept above the second."""
COLD, WARMED_TO = -10.0, 10.0
WATER, LIQUID, GAS = 4.18, 1.8, 1.0
"""Cautious heat capacities in kJ/(kg K), for a source that stores none."""


class Piping:
    def __init__(self, plant: Sequence[Equipment]) -> None:
        self._passages = [(unit, passage) for unit in plant for passage in unit.passages]
        self._makers = {
            s.stream_id: (unit, p) for unit, p in self._passages for s in p.outlets if s.stream_id
        }
        self._used = {state.stream_id for _, passage in self._passages for state in passage.inlets}

    def lines(self, loose: Mapping[Transfer, str]) -> Iterator[tuple[str, ...]]:
        """The names of the `loose` heaters, or coolers, that one fluid passes in a row."""
        return self._rows(loose, _in_series)

    def trains(self, named: Mapping[Transfer, str]) -> Iterator[tuple[str, ...]]:
        """The same with the sides of exchangers, but never through a pump or a valve."""
        return self._rows(named, _in_train)

    def _rows(
        self, loose: Mapping[Transfer, str], follows: Callable[[Transfer, Transfer], bool]
    ) -> Iterator[tuple[str, ...]]:
        following = {}
        for transfer in loose:
            before = self._last_transfer(transfer.inlet, in_line=True)
            if before and before in loose and follows(before, transfer):
                following[before] = transfer
        for first in [transfer for transfer in following if transfer not in following.values()]:
            line = [first]
            while line[-1] in following:
                line.append(following[line[-1]])
            yield tuple(loose[transfer] for transfer in line)

    def mixers(self) -> Iterator[Mixing]:
        for unit, (inlets, outlets) in self._passages:
            feeds = [state for state in inlets if _is_known(state)]
            span = max((s.temperature for s in feeds), default=0) - min(
                (s.temperature for s in feeds), default=0
            )
            if (
                unit.function == "conveys"
                and len(outlets) == 1
                and span > NOTABLE_SPAN
                and _is_known(outlets[0])
            ):
                flows = tuple((state.temperature, _heat_capacity_flow(state)) for state in feeds)
                yield Mixing(unit.tag, outlets[0].temperature, flows)

    def outlets(self, spared: Collection[str | None]) -> Iterator[tuple[State, Curve]]:
        """Each product that leaves hot, or as a cold gas, with the sensible heat that it could exchange.

        One that a heater or a cooler has brought to its temperature is meant to have it.
        """
        for unit, passage in self._passages:
            is_solved = passage.inlets and not any(notice.doubt == "missing" for notice in unit.notices)
            for state in passage.outlets if is_solved else ():
                leaves = state.stream_id not in self._used and state.stream_id not in spared
                if leaves and _is_known(state) and (end := _end(state)) is not None:
                    last = self._last_transfer(state, in_line=False)
                    if not (last and _is_meant(last, hot=end < state.temperature)):
                        yield state, _sensible(state, end)

    def _last_transfer(self, state: State, *, in_line: bool) -> Transfer | None:
        """The nearest duty upstream, through pumps and valves; unless `in_line`, also splitters and drums."""
        seen = set()
        while state.stream_id in self._makers and state.stream_id not in seen:
            seen.add(state.stream_id)
            unit, (inlets, outlets) = self._makers[state.stream_id or ""]
            if own := [t for t in unit.transfers if len(unit.passages) == 1 or t.inlet in inlets]:
                return own[0]
            changed = not inlets or abs(inlets[0].temperature - state.temperature) > NOTABLE_SPAN
            if len(inlets) != 1 or changed or (in_line and (len(outlets) > 1 or unit.function != "conveys")):
                break
            state = inlets[0]
        return None


def _in_series(before: Transfer, after: Transfer) -> bool:
    kinds = before.role in ("heater", "cooler") and after.role in ("heater", "cooler", "flash")
    chained = abs(before.outlet.temperature - after.inlet.temperature) <= SAME
    return kinds and chained and before.heat * after.heat > 0 and not (before.part or after.part)


def _in_train(before: Transfer, after: Transfer) -> bool:
    kinds = {before.role, after.role} <= {"heater", "cooler", "exchanger_hot", "exchanger_cold"}
    level = math.isclose(before.outlet.pressure or 0.0, after.inlet.pressure or 0.0, rel_tol=0.02)
    return kinds and level and before.heat * after.heat > 0 and not (before.part or after.part)


def _is_known(state: State) -> bool:
    return 0 < (state.mass_flow or 0.0) < math.inf and ABSOLUTE_ZERO < state.temperature < HOTTEST


def _is_meant(last: Transfer, *, hot: bool) -> bool:
    if last.role in ("heater", "cooler"):
        return not last.part and (hot or last.heat < 0)
    return last.role == ("exchanger_cold" if hot else "exchanger_hot")


def _end(state: State) -> float | None:
    is_gas = (state.vapour_fraction or 0.0) > 0.5
    if state.temperature > HOT:
        return ACID_DEW_POINT if is_gas and state.temperature > FLUE_GAS else COOLED_TO
    return WARMED_TO if is_gas and state.temperature < COLD else None


def _heat_capacity_flow(state: State) -> float:
    guess = GAS if (state.vapour_fraction or 0.0) > 0.5 else WATER if is_water(state) else LIQUID
    stored = state.heat_capacity or 0.0
    return (state.mass_flow or 0.0) * (stored if 0 < stored < 20 else guess)


def _sensible(state: State, end: float) -> Curve:
    """To be cautious, the heat capacity of all but watery liquids falls with the root of the temperature."""
    start, cp = state.temperature, _heat_capacity_flow(state)
    watery = not state.vapour_fraction and cp > 3.8 * (state.mass_flow or 0.0)
    if watery or end > start:
        return (start, 0.0), (end, cp * abs(end - start))
    t = [start + (end - start) * n / 3 for n in range(4)]
    heats = (
        cp * (a - b) * math.sqrt(((a + b) / 2 - ABSOLUTE_ZERO) / (start - ABSOLUTE_ZERO))
        for a, b in pairwise(t)
    )
    return tuple(zip(t, accumulate(heats, initial=0.0), strict=True))
