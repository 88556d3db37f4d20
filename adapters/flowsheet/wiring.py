"""What the wiring tells: which fluid runs in a loop, which parts stand apart."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ..duty import State
from .equipment import Equipment, Function, Transfer


class Groups:
    """Ids that are joined, directly or through others (union-find)."""

    def __init__(self, joined: Iterable[Iterable[str | None]]) -> None:
        self._parent: dict[str, str] = {}
        for ids in joined:
            leaders = [self.of(each) for each in ids if each is not None]
            self._parent.update({leader: leaders[0] for leader in leaders if leader != leaders[0]})

    def of(self, member: str) -> str:
        """The one id that stands for the member's whole group."""
        path = []
        while member in self._parent:
            path.append(member)
            member = self._parent[member]
        self._parent.update(dict.fromkeys(path, member))
        return member


@dataclass
class Circuit:
    """All that one body of fluid flows through. The two sides of an exchanger may lie in different ones."""

    inlets: dict[str | None, State] = field(default_factory=dict)
    outlets: dict[str | None, State] = field(default_factory=dict)
    functions: set[Function] = field(default_factory=set)
    transfers: list[Transfer] = field(default_factory=list)
    work: float = 0.0
    """The net kW that its machines put in."""

    @property
    def states(self) -> list[State]:
        return [state for state in (self.inlets | self.outlets).values() if state.mass_flow]

    @property
    def is_loop(self) -> bool:
        """Closed, or drawn cut open: with one product that leaves just as the one feed enters."""
        feeds, products = (
            [state for key, state in these.items() if key not in those and state.mass_flow]
            for these, those in ((self.inlets, self.outlets), (self.outlets, self.inlets))
        )
        if len(feeds) == len(products) == 1 and "compresses" in self.functions:
            return _alike(feeds[0], products[0])
        return not feeds and not products


def circuits(plant: Sequence[Equipment]) -> list[Circuit]:
    passages = [(unit, passage) for unit in plant for passage in unit.passages if any(passage)]
    groups = Groups([s.stream_id for s in (*p.inlets, *p.outlets)] for _, p in passages)
    found: dict[str, Circuit] = defaultdict(Circuit)
    for unit, (inlets, outlets) in passages:
        circuit = found[groups.of((inlets or outlets)[0].stream_id or "")]
        circuit.inlets.update({state.stream_id: state for state in inlets})
        circuit.outlets.update({state.stream_id: state for state in outlets})
        circuit.functions.add(unit.function)
        circuit.work += unit.work
        circuit.transfers += [t for t in unit.transfers if len(unit.passages) == 1 or t.inlet in inlets]
    found.pop("", None)
    return list(found.values())


def _alike(feed: State, product: State) -> bool:
    return (
        math.isclose(feed.mass_flow or 0.0, product.mass_flow or 0.0, rel_tol=0.02)
        and math.isclose(feed.pressure or 0.0, product.pressure or 0.0, rel_tol=0.1)
        and abs(feed.temperature - product.temperature) < 20
        and all(abs(x - product.composition.get(name, 0.0)) < 0.01 for name, x in feed.composition.items())
    )


def energy_links(plant: Sequence[Equipment]) -> list[list[Transfer]]:
    """The transfers that energy streams join, group by group."""
    groups = Groups(unit.joins for unit in plant)
    sharing: dict[str, list[Transfer]] = defaultdict(list)
    for transfer in (transfer for unit in plant for transfer in unit.transfers):
        if transfer.energy_stream and transfer.included:
            sharing[groups.of(transfer.energy_stream)].append(transfer)
    return list(sharing.values())


def separate_parts(plant: Sequence[Equipment]) -> list[list[Equipment]]:
    """The units with duties, grouped by the parts of the drawing that no stream joins."""
    groups = Groups([f"unit {unit.id}", *_attached(unit)] for unit in plant)
    parts = defaultdict(list)
    for unit in plant:
        if unit.transfers and unit.passages:
            parts[groups.of(f"unit {unit.id}")].append(unit)
    return list(parts.values())


def _attached(unit: Equipment) -> Iterator[str | None]:
    yield from unit.joins
    yield from (transfer.energy_stream for transfer in unit.transfers)
    yield from (state.stream_id for inlets, outlets in unit.passages for state in (*inlets, *outlets))
