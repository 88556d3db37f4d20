"""The analysis of a site, from its plants or from one plant with zones."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..diagnosis.existing import current
from ..economics.bill import bill
from ..model.errors import CapePinchError, located
from ..model.plant import Notice, Plant
from ..model.selection import select
from ..model.settings.study import Study
from ..model.stream import absurdity
from ..targeting.process import Process
from ..total_site.pooling import concerns, pooled
from ..total_site.site import LeftOut, total_site, zones
from .findings import Findings
from .methods import evaluate


def of_zones(plant: Plant, study: Study, name: str) -> Findings:
    with located(name):
        plant = select(plant, study)
        if len(names := list(zones(plant.streams))) < 2:
            raise CapePinchError(
                "a site needs two plants or more. Give several sources, or a table with a column `zone`."
            )
        return _evaluate(plant, study, name, names if plant.exchangers is None else [], [])


def of_plants(plants: Mapping[str, Plant], unread: Sequence[LeftOut], study: Study, name: str) -> Findings:
    """`plants` are as read, before the study's selection, whose names may then lie in any of them."""
    if not plants:
        raise CapePinchError(f"no plant could be read. {unread[0].source}: {unread[0].reason}")
    with located(name):
        if moved := [each.name for each in study.overrides if each.zone]:
            raise CapePinchError(
                f"override {moved[0]!r}: each source is one plant, so no stream can change zone. Omit that."
            )
        pool = select(pooled(plants), study)
        by_zone = zones(pool.streams)
        # A duty that no real unit has would swamp all the others.
        absurd = {
            zone: reason
            for zone, streams in by_zone.items()
            if (reason := next(filter(None, map(absurdity, streams)), None))
        }
        believed = [zone for zone in by_zone if zone not in absurd]
        if absurd and not believed:
            raise CapePinchError(f"no plant can be believed. {next(iter(absurd.values()))}")
        if absurd:
            pool = _without(pool, [plants[zone] for zone in absurd], list(absurd))
        left_out = [*unread, *(LeftOut(*each) for each in absurd.items())]
        unknown = [zone for zone in believed if plants[zone].exchangers is None]
        count = len(believed)
        pool = replace(pool, origin=f"site of {count} plant{'s' * (count > 1)}")
        return _evaluate(pool, study, name, unknown, left_out)


def _without(pool: Plant, plants: Sequence[Plant], names: Sequence[str]) -> Plant:
    gone = {stream.name for stream in pool.streams if stream.zone in names}
    sheet = pool.flowsheet
    return replace(
        pool,
        streams=tuple(stream for stream in pool.streams if stream.name not in gone),
        notices=tuple(n for n in pool.notices if not any(concerns(n, name, gone) for name in names)),
        flowsheet=replace(
            sheet,
            power=max(sheet.power - sum(plant.flowsheet.power for plant in plants), 0.0),
            power_made=max(sheet.power_made - sum(plant.flowsheet.power_made for plant in plants), 0.0),
        ),
    )


def _evaluate(
    pool: Plant, study: Study, name: str, unknown: Sequence[str], left_out: Sequence[LeftOut]
) -> Findings:
    """No project or diagnosis is sought for the pool, since its plants' streams can't meet."""
    found = evaluate(replace(pool, exchangers=None), replace(study, forbidden=(), dual_streams=False), name)
    process, ladder = (
        Process(pool.streams, replace(study, utilities=found.study.utilities)),
        found.bill.ladder,
    )
    today = None if pool.exchangers is None else current(pool.streams, pool.exchangers)
    site = total_site(process, ladder, today, unknown, pool.notices, left_out)
    if today and not unknown:
        found = replace(found, current=today, bill=bill(found.process, ladder, today.exchangers))
    return replace(found, process=process, site=site, warnings=(*_partial(left_out), *pool.notices))


def _partial(left_out: Sequence[LeftOut]) -> list[Notice]:
    return [
        Notice("plant-left-out", f"It is missing from the site's figures: {reason}", source, doubt="missing")
        for source, reason in left_out
    ]
