"""What to say about a flowsheet as a whole."""

from collections.abc import Iterator, Mapping, Sequence

from capepinch.model.errors import CapePinchError, listing
from capepinch.model.plant import Notice
from capepinch.model.stream import Stream
from capepinch.model.units import power

from . import wiring
from .cycles import Cycle
from .equipment import Equipment, Transfer

NOTABLE_RESIDUAL = 0.01
"""A share of the sum of all duties."""

Streams = Mapping[Transfer, Stream]


def cycle(found: Cycle, streams: Streams) -> Notice:
    products = [streams[t] for t in found.evaporators if t in streams and not streams[t].included]
    coolers = listing((streams[t].name for t in found.coolers if t in streams), most=3)
    drive = f"It takes {power(found.power)} of power, and the" if found.power else "The"
    message = f"A refrigeration or heat pump cycle is drawn. {drive} heat of {coolers} counts as waste heat."
    if products:
        message += (
            f" The {power(sum(s.duty for s in products))} that {listing(s.name for s in products)} takes is "
            "the cycle's product, not a need for fuel, and is left out. To target it, add "
            f'--include "{products[0].name}".'
        )
    return Notice("cycle", message, streams=tuple(stream.name for stream in products))


def cold_box(linked: Sequence[Stream], added: Sequence[Stream]) -> Notice:
    message = (
        f"The duties of {listing(s.name for s in linked)} add up with {listing(s.name for s in added)}, so "
        "they are taken for one exchanger, though a link is missing. If they are none, add "
        f'--include "{added[0].name}".'
    )
    return Notice("cold-box", message, streams=tuple(stream.name for stream in (*linked, *added)))


def loops(circuits: Sequence[wiring.Circuit], cycles: Sequence[Cycle], streams: Streams) -> Iterator[Notice]:
    recognised = {found.coolers[0] for found in cycles}
    for circuit in circuits:
        names = tuple(streams[t].name for t in circuit.transfers if t in streams and streams[t].included)
        if names and recognised.isdisjoint(circuit.transfers) and circuit.is_loop:
            message = (
                f"A loop of working fluid ({listing(names, most=12)}) is targeted as process streams. "
                "If it is a utility system, leave it out with --exclude."
            )
            yield Notice("closed-loop", message, streams=names)


def unbalanced(equipment: Sequence[Equipment], streams: Streams) -> Iterator[Notice]:
    """Units without a duty that make or lose enough energy to matter to this plant."""
    least = NOTABLE_RESIDUAL * sum(stream.duty for stream in streams.values())
    for unit in sorted(equipment, key=lambda unit: -abs(unit.residual or 0.0)):
        if unit.residual and abs(unit.residual) > least and not unit.transfers and not unit.notices:
            message = (
                f"{power(abs(unit.residual))} {'vanishes' if unit.residual > 0 else 'appears'} in its energy "
                "balance, so duties downstream may be off by as much. Check its tolerance and its property "
                "package, and solve again."
            )
            yield Notice("unbalanced", message, unit.tag, doubt="missing")


def shared_tags(equipment: Sequence[Equipment], labels: list[str]) -> Iterator[Notice]:
    for unit, label in zip(equipment, labels, strict=True):
        if label != unit.tag:
            message = (
                f'Another unit has this tag, so this one is called "{label}". Rename it in the flowsheet.'
            )
            yield Notice("duplicate-tag", message, unit.tag)


def apart(equipment: Sequence[Equipment]) -> Iterator[Notice]:
    parts = wiring.separate_parts(equipment)
    if len(parts) > 1:
        samples = listing((part[0].tag for part in parts), most=4)
        message = (
            f"The drawing has {len(parts)} unconnected parts with duties (those of {samples}), targeted as "
            "one plant. If they are alternatives, keep one and leave out the others with --exclude."
        )
        yield Notice("separate-parts", message)


def without_duties(notices: list[Notice]) -> CapePinchError:
    missing = [notice for notice in notices if notice.doubt == "missing"]
    if unsolved := [notice.unit or "" for notice in missing if notice.code == "unsolved"]:
        return CapePinchError(
            f"no heat duty is solved ({listing(unsolved)}). Solve the flowsheet and save it again."
        )
    if reasons := missing or notices:
        others = f" The same or the like holds for {len(reasons) - 1} more." if reasons[1:] else ""
        return CapePinchError(f"no heat duty can be used. {reasons[0].unit}: {reasons[0].message}{others}")
    return CapePinchError(
        "the flowsheet has no heat duties: no heater, cooler, exchanger, column, separator or reactor gives "
        "or takes heat. Add coolers and heaters for the streams to be targeted."
    )
