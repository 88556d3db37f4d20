"""The site's targets: each plant alone, through the mains, and pooled."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Annotated, NamedTuple

import numpy as np

from ..diagnosis.existing import Current
from ..diagnosis.trust import Trust, verdict
from ..economics.bill import Account, account, kept_loads
from ..economics.ladder import Ladder
from ..model.errors import CapePinchError
from ..model.plant import Notice
from ..model.quantities import Bar, Celsius, Key, Kilowatts, MassFlow, Unwritten, Written
from ..model.selection import forbidden_pairs
from ..model.stream import Stream
from ..targeting.cascade import Profile, merged, segments, surplus
from ..targeting.needs import heating_need
from ..targeting.process import Process
from .mains import EFFICIENCY, Line, default_mains, lines_of
from .new_mains import Offer, new_mains
from .pooling import concerns
from .sharing import Sharing

NO_ZONE = "(no zone)"
NOISE = 1e-6
"""Of a plant's duties: what it buys below this is the solver's slack."""


class Share(NamedTuple):
    plant: str
    duty: Kilowatts


class MainLoads(NamedTuple):
    name: str
    t_supply: Celsius
    pressure: Bar | None
    raised: Kilowatts
    used: Kilowatts
    raised_flow: MassFlow | None
    let_down: Kilowatts
    """To the next colder main."""
    shaft_power: Kilowatts
    """What a turbine could make of the let-down. It would take as much heat out of the steam."""
    raised_by: tuple[Share, ...]
    used_by: tuple[Share, ...]
    line: Unwritten[Line]


class SitePlant(NamedTuple):
    name: str
    trust: Trust
    current_hot_utility: Kilowatts | None
    separate_hot_utility: Kilowatts
    separate_cold_utility: Kilowatts
    hot_utility: Kilowatts
    cold_utility: Kilowatts
    raised: Kilowatts
    used: Kilowatts


class LeftOut(NamedTuple):
    source: str
    reason: str


class SiteBill(NamedTuple):
    today: Account | None
    separate: Account
    target: Account


@dataclass(frozen=True)
class Site:
    separate_hot_utility: Kilowatts
    """With each plant at its own target."""
    separate_cold_utility: Kilowatts
    hot_utility: Kilowatts
    """Through the mains."""
    cold_utility: Kilowatts
    direct_hot_utility: Kilowatts
    """As if any stream could meet any other."""
    direct_cold_utility: Kilowatts
    mains: tuple[MainLoads, ...]
    plants: tuple[SitePlant, ...]
    new_mains: tuple[Offer, ...]
    bill: SiteBill
    left_out: tuple[LeftOut, ...]
    sources: Annotated[Profile, Key("source_profile")]
    """The heat that the plants can spare above each shifted temperature."""
    sinks: Annotated[Profile, Key("sink_profile")]
    """The heat that they need above it."""

    @property
    def shaft_power(self) -> Kilowatts:
        return sum(main.shaft_power for main in self.mains)

    @property
    def partial(self) -> Written[bool]:
        return bool(self.left_out)


def zones(streams: Sequence[Stream]) -> dict[str, list[Stream]]:
    """The included streams of each zone, by its name. Letter case and outer spaces tell no two apart."""
    found: dict[str, list[Stream]] = defaultdict(list)
    spelling: dict[str, str] = {}
    for stream in (stream for stream in streams if stream.included):
        name = (stream.zone or "").strip() or NO_ZONE
        found[spelling.setdefault(name.casefold(), name)].append(stream)
    return dict(sorted(found.items()))


def total_site(
    pool: Process,
    ladder: Ladder,
    today: Current | None,
    unknown_today: Collection[str],
    notices: Sequence[Notice],
    left_out: Sequence[LeftOut],
) -> Site:
    """`pool` has a zone for each plant. `today` means nothing for the zones that are `unknown_today`."""
    dt_min, alone = pool.study.dt_min, _alone(pool)
    mains = pool.study.mains or tuple(default_mains(ladder))
    lines = lines_of(mains, dt_min)
    owned = [(name, cascade) for name, process in alone.items() for cascade in _cascades(process.free)]
    cascades, owners = [cascade for _, cascade in owned], np.array([name for name, _ in owned])
    transfers = Sharing(cascades, lines).transfers()
    used, raised = ({name: each[owners == name].sum(axis=0).tolist() for name in alone} for each in transfers)
    shared = {name: _served(process, lines, used[name], raised[name]) for name, process in alone.items()}

    noise = {name: NOISE * sum(stream.duty for stream in each.included) for name, each in alone.items()}
    kept = kept_loads(pool, ladder, today.exchangers if today else None)

    def cost(plants: Mapping[str, Process]) -> Account:
        loads = [
            x for name, p in plants.items() for x in ladder.least_cost_mix(p.free) if x.duty > noise[name]
        ]
        return account([*loads, *kept], ladder)

    heating_today: dict[str, float] = defaultdict(float)
    for unit in today.exchangers if today else ():
        heating_today[unit.cold.stream if unit.cold and not unit.hot else ""] += unit.duty
    plants = []
    for name, process in alone.items():
        names, before, after = {s.name for s in process.included}, process.targets, shared[name].targets
        trust = verdict(
            process.included, [notice for notice in notices if notice.doubt and concerns(notice, name, names)]
        )
        now = None if name in unknown_today else sum(heating_today[s.name] for s in process.included)
        hot, cold = (kw if kw > noise[name] else 0.0 for kw in (after.hot_utility, after.cold_utility))
        duties = before.hot_utility, before.cold_utility, hot, cold
        plants.append(SitePlant(name, trust, now, *duties, sum(raised[name]), sum(used[name])))

    heating = sum(plant.hot_utility for plant in plants)
    open_heating = sum(kw for name, p in shared.items() if (kw := p.free.targets.hot_utility) > noise[name])
    sources = _summed([process.waste_heat for process in alone.values()])
    sinks = _summed([heating_need(p.free.streams, dt_min, p.free.bans) for p in alone.values()])
    efficiency = pool.study.turbine.efficiency if pool.study.turbine else EFFICIENCY
    paid = None
    if today and not unknown_today:
        paid = account(ladder.serve_units(today.exchangers, pool.streams), ladder)
    return Site(
        separate_hot_utility=sum(plant.separate_hot_utility for plant in plants),
        separate_cold_utility=sum(plant.separate_cold_utility for plant in plants),
        hot_utility=heating,
        cold_utility=sum(plant.cold_utility for plant in plants),
        direct_hot_utility=pool.unrestricted.hot_utility,
        direct_cold_utility=pool.unrestricted.cold_utility,
        mains=tuple(_loads(lines, used, raised, efficiency)),
        plants=tuple(plants),
        new_mains=tuple(new_mains(cascades, sources, sinks, mains, dt_min, open_heating))
        if open_heating
        else (),
        bill=SiteBill(paid, cost(alone), cost(shared)),
        left_out=tuple(left_out),
        sources=sources,
        sinks=sinks,
    )


def _alone(pool: Process) -> dict[str, Process]:
    """Each plant, under the bans that lie within it. None is needed between plants, which never meet."""
    banned, found = sorted(forbidden_pairs(pool.streams, replace(pool.study, keep=()))), {}
    for name, streams in zones(pool.streams).items():
        own = {stream.name for stream in streams}
        within = tuple(pair for pair in banned if own.issuperset(pair))
        keep = tuple(stream.name for stream in pool.kept if stream.name in own)
        if len(keep) == len(streams):
            raise CapePinchError(f"keep: that is every stream of {name}. Leave that plant out instead.")
        found[name] = Process(streams, replace(pool.study, forbidden=within, keep=keep, dual_streams=False))
    return found


def _cascades(plant: Process) -> list[Profile]:
    """Under forbidden matches, what a plant needs and what it can spare are two curves that don't meet."""
    if not plant.bans:
        return [surplus(segments(plant.streams, plant.study.dt_min))]
    need = heating_need(plant.streams, plant.study.dt_min, plant.bans)
    return [Profile(need.temperatures, -need.heat), plant.waste_heat]


def _served(plant: Process, lines: Sequence[Line], used: Sequence[float], raised: Sequence[float]) -> Process:
    added = [line.stream("hot", duty) for line, duty in zip(lines, used, strict=True) if duty]
    added += [line.stream("cold", duty) for line, duty in zip(lines, raised, strict=True) if duty]
    if not added:
        return plant
    return Process([*plant.streams, *(replace(s, name=f"{s.name} ({s.kind})") for s in added)], plant.study)


def _loads(
    lines: Sequence[Line],
    used: Mapping[str, list[float]],
    raised: Mapping[str, list[float]],
    efficiency: float,
) -> Iterator[MainLoads]:
    def shares(duties: Mapping[str, list[float]], main: int) -> tuple[Share, ...]:
        found = (Share(name, row[main]) for name, row in duties.items() if row[main])
        return tuple(sorted(found, key=lambda share: -share.duty))

    givers, takers = ([shares(duties, n) for n in range(len(lines))] for duties in (raised, used))
    given, taken = ([sum((share.duty for share in each), 0.0) for each in side] for side in (givers, takers))
    spare = [
        kw if kw > 1e-6 * sum(given) else 0.0
        for kw in accumulate(a - b for a, b in zip(given, taken, strict=True))
    ]
    for n, line in enumerate(lines):
        lower = lines[n + 1] if lines[n + 1 :] else None
        yield MainLoads(
            name=line.main.name,
            t_supply=line.main.t_main,
            pressure=line.steam.boiling_pressure if line.steam else None,
            raised=given[n],
            used=taken[n],
            raised_flow=line.flow(given[n]),
            let_down=spare[n] if lower else 0.0,
            shaft_power=line.shaft_power(spare[n], lower, efficiency) if lower else 0.0,
            raised_by=givers[n],
            used_by=takers[n],
            line=line,
        )


def _summed(profiles: Sequence[Profile]) -> Profile:
    t = merged(*(profile.temperatures for profile in profiles))[::-1]
    heat = np.sum([profile.both_sides(t) for profile in profiles], axis=0)
    kept = np.diff(heat, prepend=np.nan) != 0
    kept[::2] = True
    return Profile(t.repeat(2)[kept], heat[kept])
