"""Several plants as one, each in a zone of its own."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain

from ..model.errors import listing
from ..model.flowsheet import Flowsheet
from ..model.plant import Exchanger, Notice, Plant

CURE = re.compile(r'(?<=--(?:in|ex)clude ")[^"]+')
"""The stream that a warning tells the user to name."""


def pooled(plants: Mapping[str, Plant]) -> Plant:
    """Streams and exchangers are called `plant: name`. A tag stays, and means that unit in any plant."""
    parts = [_named(name, plant) for name, plant in plants.items()]
    sheets = [part.flowsheet for part in parts]
    return Plant(
        streams=tuple(chain.from_iterable(part.streams for part in parts)),
        exchangers=tuple(chain.from_iterable(part.exchangers or () for part in parts)),
        notices=tuple(chain.from_iterable(part.notices for part in parts)),
        flowsheet=Flowsheet(
            power=sum(sheet.power for sheet in sheets),
            power_made=sum(sheet.power_made for sheet in sheets),
            services={name: service for sheet in sheets for name, service in sheet.services.items()},
            steam_raised={name: t for sheet in sheets for name, t in sheet.steam_raised.items()},
        ),
        cold_boxes=tuple(chain.from_iterable(part.cold_boxes for part in parts)),
    )


def concerns(notice: Notice, plant: str, streams: Iterable[str]) -> bool:
    """Whether a notice of the pool is about the plant of this name and these streams."""
    unit = notice.unit or ""
    return unit == plant or unit.startswith(f"{plant}: ") or not set(notice.streams).isdisjoint(streams)


def _named(zone: str, plant: Plant) -> Plant:
    def full(name: str) -> str:
        return f"{zone}: {name}"

    known = {stream.name for stream in plant.streams}

    def unit(old: Exchanger) -> Exchanger:
        hot, cold = (side and replace(side, stream=full(side.stream)) for side in (old.hot, old.cold))
        utility = full(old.utility) if old.utility and old.utility in known else old.utility
        return replace(old, name=full(old.name), hot=hot, cold=cold, utility=utility)

    def notice(old: Notice) -> Notice:
        message = CURE.sub(lambda cure: full(cure[0]) if cure[0] in known else cure[0], old.message)
        tag = full(old.unit) if old.unit else zone
        return replace(old, message=message, unit=tag, streams=tuple(map(full, old.streams)))

    notices = plant.notices
    if plant.utilities:
        names = listing(utility.name for utility in plant.utilities)
        message = f"Its table's utilities ({names}) are not used, since the whole site has one ladder."
        notices = (*(n for n in notices if n.code != "table-utilities"), Notice("table-utilities", message))
    if len(own := sorted({stream.zone for stream in plant.streams if stream.zone})) > 1:
        message = f"Its zones ({listing(own)}) count as one plant. To part them, give each a file of its own."
        notices = (*notices, Notice("zones-pooled", message))
    sheet = plant.flowsheet
    return replace(
        plant,
        streams=tuple(replace(stream, name=full(stream.name), zone=zone) for stream in plant.streams),
        exchangers=tuple(map(unit, plant.exchangers or ())),
        notices=tuple(map(notice, notices)),
        flowsheet=replace(
            sheet,
            services={full(name): service for name, service in sheet.services.items()},
            steam_raised={full(name): t for name, t in sheet.steam_raised.items()},
        ),
        cold_boxes=tuple(
            replace(box, streams=frozenset(map(full, box.streams)), drawn=tuple(map(unit, box.drawn)))
            for box in plant.cold_boxes
        ),
    )
