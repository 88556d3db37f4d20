"""`apply`: from a flowsheet to a copy that has the projects built in."""

import io
import os
from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from ..analysis import apply as building
from ..analysis import sources, study_file
from ..analysis.apply import Application
from ..analysis.methods import evaluate
from ..analysis.schemes import schemes
from ..analysis.study_file import StudySource
from ..files import refuse_homeless, refuse_overwrite, write_atomically
from ..model.errors import CapePinchError, located
from ..model.selection import select
from ..model.settings.arguments import as_path, whole
from ..model.settings.declaration import entries
from ..model.version import __version__
from ..report.json_form import FORMAT, plain
from ..report.sections import applied


class Applied(Application):
    """What `apply` returns. `to_dict()` gives all of it, in the form that is kept stable."""

    def to_dict(self) -> dict[str, Any]:
        return {"format": FORMAT, "version": __version__, **plain(self)}

    def __repr__(self) -> str:
        return f"<Applied to {self.source}: {len(self.projects)} drawn, {self.status}>"

    def __str__(self) -> str:
        from ..report.terminal import write

        text = io.StringIO()
        write(applied.overview(self), text, 80)
        return text.getvalue()


def apply(
    source: str | os.PathLike[str],
    output: str | os.PathLike[str],
    *,
    projects: Iterable[int] | int | None = None,
    study: StudySource = None,
    live: bool = False,
    simulator: str | os.PathLike[str] | None = None,
    **settings: Any,
) -> Applied:
    """Build a flowsheet's projects into a copy of it.

    Args:
        source: The path of a solved DWSIM flowsheet. It is never changed.
        output: The path of the copy, with the same ending.
        projects: Their numbers as `analyze` lists them, from 1. By default, all that can be drawn.
        live: Have DWSIM solve the plant and then the copy, which runs the flowsheet's scripts.
            The `status` of the result says whether it confirms the prediction.

    The other arguments are those of `analyze`.

    Raises:
        CapePinchError: If nothing can be drawn, or DWSIM can't solve the untouched plant. No file is written.
    """
    path, copy = as_path(source, "the flowsheet"), as_path(output, "the copy")
    name, numbers = sources.name_of(source), None
    if projects is not None:
        numbers = [whole(number, "a project's number", 1) for number in entries(projects)]
    chosen, request = study_file.load(study, **settings), sources.live_request(live, live, simulator)
    refuse_overwrite(copy, [path, study])
    refuse_homeless(copy)
    with located(name):
        edit = sources.editing(path)
        if edit is None:
            findings = evaluate(sources.extract(source, chosen, None), chosen, name)
            listed = building.chosen(findings, numbers) if findings.projects else []
            raise CapePinchError(applied.by_hand({s.number: s.project for s in schemes(findings, listed)}))
        if (suffix := path.suffix.lower()) in sources.suffixes() and copy.suffix.lower() != suffix:
            raise CapePinchError(f"the copy must end in {path.suffix} too, or the simulator can't open it.")
        editor = edit(path, chosen, request)
        findings = evaluate(select(editor.plant, chosen), chosen, name)
        application = building.apply(findings, editor, numbers, live=request is not None)
        if not application.projects:
            raise CapePinchError(applied.nothing_drawn(application))
        content = editor.content(applied.drawing_note(application))
    write_atomically(copy, content)
    return Applied(**{each.name: getattr(application, each.name) for each in fields(application)})
