"""Reads the plants of a site, with screening's workers, and gives each a name."""

import os
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from ..analysis import site
from ..analysis.findings import Findings
from ..analysis.sources import name_of, read
from ..model.errors import CapePinchError, listing
from ..model.plant import Plant
from ..total_site.site import LeftOut
from .run import Screening


def analysed_site(
    sources: Sequence[object],
    screening: Screening,
    on_row: Callable[[bool], object] = bool,
    names: Sequence[str] = (),
) -> Findings:
    """Each source is one plant. If there is only one, its zones are the plants."""
    study = screening.study
    if study.zone:
        raise CapePinchError("`zone` would cut the site to one plant. Omit it, or use analyze.")
    if len(sources) == 1:
        return site.of_zones(read(sources[0], study), study, name_of(sources[0]))
    files = screening.read([each for each in sources if isinstance(each, Path)], on_row)
    plants: dict[str, Plant] = {}
    unread = []
    for name, source in zip(names or _names(sources), sources, strict=True):
        try:
            found = files[source] if isinstance(source, Path) else read(source, study)
        except CapePinchError as error:
            found = str(error)
        if isinstance(found, Plant):
            plants[name] = found
        else:
            unread.append(LeftOut(os.fspath(source) if isinstance(source, Path) else name, found))
    return site.of_plants(
        plants, unread, study, listing(plants, most=3) if len(plants) < 4 else f"{len(plants)} plants"
    )


def _names(sources: Sequence[object]) -> list[str]:
    """A file's name without its ending; where two are alike, with the ending, or else with its folders."""
    options = [
        (each.stem, each.name, f"{each.parent.name}-{each.stem}", str(each)) if isinstance(each, Path) else ()
        for each in sources
    ]
    uses = Counter(name.strip().casefold() for names in options for name in set(names))
    return [
        next((name.strip() for name in names if uses[name.strip().casefold()] == 1), f"plant {position}")
        for position, names in enumerate(options, 1)
    ]
