"""The [table] settings of a study: the user's own headings, and settings that don't apply to a source."""

from capepinch.model.errors import CapePinchError, listing, suggestion
from capepinch.model.settings.study import Study

from .headings.header_rows import Reading, first_rows, folded
from .headings.vocabulary import Vocabulary
from .numbers import looks_numeric
from .problems import quoted
from .sheet import Sheet, as_text, filled


def reading(vocabulary: Vocabulary, study: Study) -> Reading:
    return Reading(vocabulary, {folded(own): ours for own, ours in dict(study.table.headings).items()})


def refuse_settings(study: Study, source: str, *keys: str) -> None:
    if given := [key for key in study.table.given() if key in keys]:
        flags = [f"--{key}" for key in given if key in ("sheet", "encoding", "decimal")]
        where = f" ({listing(flags)})" if flags else ""
        raise CapePinchError(
            f"the [table] setting {listing(given)}{where} doesn't apply to {source}. Leave it out."
        )


def check_renamed(sheets: list[Sheet], study: Study) -> None:
    """Refuse an entry of [table.headings] that matches nothing, since it is likely mistyped."""
    if not study.table.headings:
        return
    words = {folded(as_text(c)) for s in sheets for i in first_rows(s.rows) for c in filled(s.rows[i])[:1000]}
    for own in dict(study.table.headings):
        if folded(own) not in words:
            hint = suggestion(own, (word for word in words if not looks_numeric(word)))
            raise CapePinchError(f"it has no heading {quoted(own)}, which [table.headings] names.{hint}")
