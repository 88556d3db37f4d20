"""Adds to the findings what today's network can become."""

from dataclasses import replace

from ..model.errors import CapePinchError, located
from ..model.settings.arguments import whole
from ..model.settings.study import Study
from ..networks.progress import Watch
from .design import UNFOLLOWED, refuse_unfollowed
from .findings import Findings

NEW_UNITS, MOST_NEW_UNITS = 5, 30


def checked(study: Study, new_units: object) -> int:
    """The most new exchangers. Refuses, before any work is done, what a retrofit can't follow."""
    refuse_unfollowed("a retrofit", study, UNFOLLOWED)
    return whole(new_units, "the number of new units", 0, MOST_NEW_UNITS)


def with_retrofit(found: Findings, new_units: int, watch: Watch) -> Findings:
    with located(found.source):
        if not found.current:
            raise CapePinchError(
                "a retrofit starts from today's exchangers, and this table has none. List them on a sheet "
                "called Exchangers, or as [[table.exchanger]] in a study. For a new plant, use design."
            )
        watch.start()
        from ..networks.retrofit.search import retrofit

        revamped = retrofit(found.process, found.current.exchangers, found.bill.ladder, new_units, watch)
    return replace(found, retrofit=revamped, warnings=(*found.warnings, *revamped.notices))
