"""A site's source and sink profiles with the mains between them."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...model.units import power_unit
from ...targeting.cascade import Profile, merged
from ...total_site.site import MainLoads, Site
from ..palette import COLD, HOT, STEAM
from .chart import GUIDE, UNSEEN, Axis, Chart, Pen, Point, Series, padded, shortened, strokes
from .sankey import sankey

PROFILES = (
    "Left, the heat that the plants can spare above each temperature; right, the heat that they need below "
    "it. Both allow for the approach, so a main may touch them. Raising steam includes the preheat of its "
    "feedwater. A main can pass a profile where a plant adds bought heat, or raises high and draws low."
)


def site_charts(site: Site, dt_min: float) -> Iterator[tuple[str, Chart]]:
    yield "site_profiles", _profiles(site, dt_min / 2)
    if any(main.raised for main in site.mains):
        yield "site_flows", sankey(site.mains)


def _profiles(site: Site, half: float) -> Chart:
    spare, need = float(site.sources.heat[-1]), float(site.sinks.heat[-1])
    unit, size = power_unit(max(spare, need))

    def drawn(profile: Profile, offset: float, shift: float) -> list[Point]:
        """Without the ends along which nothing happens."""
        changes = np.flatnonzero(np.diff(profile.heat))
        part = slice(changes[0], changes[-1] + 2) if len(changes) else slice(0)
        return list(
            zip(
                ((offset - profile.heat[part]) / size).tolist(),
                (profile.temperatures[part] + shift).tolist(),
                strict=True,
            )
        )

    reach = -1.0 * spare / size, need / size
    series = [
        Series(
            "Mains",
            strokes([(x, main.t_supply) for x in reach] for main in site.mains),
            GUIDE,
            in_legend=False,
        ),
        Series("Sources", drawn(site.sources, 0.0, -half), Pen(HOT)),
        Series("Sinks", drawn(site.sinks, need, half), Pen(COLD)),
        Series("Raised", drawn(_raised(site.mains), 0.0, 0.0), Pen(STEAM, width=3)),
        Series("Used", list(_used(site.mains, size)), Pen(STEAM, "dash", 3)),
        Series(
            "Names",
            [(reach[0], main.t_supply) for main in site.mains],
            UNSEEN,
            labels=[shortened(main.name, 24) for main in site.mains],
            position="top right",
            in_legend=False,
        ),
    ]
    # Far above and below the mains, the profiles would only squeeze the part that matters.
    shown = [t for each in series[1:3] for _, t in filter(None, each.points)] + [
        x.t_supply for x in site.mains
    ]
    hottest = max((main.t_supply for main in site.mains), default=250.0) + 150
    span = padded([max(min(shown, default=0.0), -20.0), min(max(shown, default=100.0), hottest)], 0.04)
    axes = (
        Axis(f"Heat to spare (negative) and heat needed, {unit}", padded(reach, 0.02)),
        Axis("Temperature, °C", span),
    )
    return Chart("Site source and sink profiles", PROFILES, *axes, series, height=500)


def _raised(mains: Sequence[MainLoads]) -> Profile:
    fed = [(main.raised, main.line.profile) for main in mains if main.raised]
    t = merged([0.0], *(profile.temperatures for _, profile in fed))[::-1]
    heat = (duty * profile.both_sides(t) for duty, profile in fed)
    return Profile(t.repeat(2), sum(heat, np.zeros(2 * len(t))))


def _used(mains: Sequence[MainLoads], size: float) -> Iterator[Point]:
    """From the coldest up. Of steam, only the heat down to its condensate is drawn."""
    heat = 0.0
    for main in (main for main in reversed(mains) if main.used):
        profile, is_steam = main.line.profile, main.line.steam is not None
        yield heat / size, main.t_supply if is_steam else float(profile.temperatures[-1])
        heat += main.used * (float(profile.below(main.t_supply - 1e-6)) if is_steam else 1.0)
        yield heat / size, main.t_supply
