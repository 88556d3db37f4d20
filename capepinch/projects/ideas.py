"""The best of what is not to be built, each with the reason."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ..model.errors import listing
from ..model.stream import absurdity
from .project import Project
from .situation import Situation

MOST_IDEAS = 6
PATIENCE = 10
"""Times the payback limit. Of the ideas that take longer, only one is listed."""
ALIKE = 0.8
"""An idea is no news if a project or a better idea moves this share of its heat between the same streams."""
CRYOGENIC = {"heater": -100.0, "reboiler": -150.0}
"""°C. No plant throws away such cold, so a unit that starts below it stands for an exchanger's side."""


def objection(project: Project, plant: Situation) -> str | None:
    """What speaks against it, whatever it earns."""
    members = [stream for claim in project.claims for stream in claim.members]
    if absurd := next(filter(None, map(absurdity, members)), None):
        return absurd
    for stream in members:
        if code := plant.doubted.get(stream.name):
            return f"The duty or the temperatures of {stream.name} are in doubt (see the warning {code})."
        if stream.t_supply < CRYOGENIC.get(stream.role or "", -math.inf):
            return f"{stream.name} is so cold that it must be a side of a cold box already."
    return project.why_not


def ideas(offers: Sequence[Project], projects: Sequence[Project], plant: Situation) -> tuple[Project, ...]:
    """The best of each kind, and then the best of the rest."""
    limit, best = plant.study.costs.payback_limit, max((p.saving for p in projects), default=0.0)
    news: list[Project] = []
    for offer in sorted(offers, key=_merit, reverse=True):
        if offer.saving > 0.05 * best and not any(_repeats(offer, known) for known in (*projects, *news)):
            news.append(offer)
        if len(news) > 10 * MOST_IDEAS:
            break
    near = [idea for idea in news if idea.payback <= PATIENCE * limit]
    firsts = {idea.kind: idea for idea in reversed(near)}.values()
    chosen = list(dict.fromkeys([*firsts, *near]))[:MOST_IDEAS]
    if not projects:  # the owner should still learn what the largest step would take
        rest = (
            idea for idea in offers if idea.fired_saved > 2 * max((p.fired_saved for p in chosen), default=0)
        )
        largest = max(rest, key=lambda idea: (round(idea.fired_saved, 3), idea.saving), default=None)
        chosen = [*chosen[: MOST_IDEAS - 1], largest] if largest else chosen
    explained = (replace(idea, why_not=_why_not(idea, projects, plant)) for idea in chosen)
    return tuple(sorted(explained, key=_merit, reverse=True))


def _merit(idea: Project) -> tuple[bool, float]:
    """By net value where there is one; otherwise the nearest to paying."""
    return idea.net_value > 0, idea.net_value if idea.net_value > 0 else idea.saving - 0.05 * idea.cost


def _repeats(idea: Project, known: Project) -> bool:
    return (idea.kind, idea.streams) == (known.kind, known.streams) and known.duty >= ALIKE * idea.duty


def _why_not(idea: Project, projects: Sequence[Project], plant: Situation) -> str:
    costs = plant.study.costs
    if reason := objection(idea, plant):
        return reason
    if idea.saving <= 0:
        return "At these prices, it costs more to run than it saves."
    if idea.payback > costs.payback_limit:
        years = "over a century" if idea.payback > 100 else f"{idea.payback:.1f} years"
        return f"It takes {years} to pay back, and the limit is {costs.payback_limit:g}."
    for kind, verdict in (
        ("hot", "Its heat is put to better use"),
        ("cold", "Its cold stream is heated already"),
    ):
        if rivals := [str(n) for n, project in enumerate(projects, 1) if _conflict(idea, project, kind)]:
            return f"{verdict} by project{'s' * (len(rivals) > 1)} {listing(rivals)}."
    return "It is small beside the projects, which are enough to start with."


def _conflict(one: Project, other: Project, kind: str) -> bool:
    own = (claim for claim in one.claims if claim.run.stream.kind == kind)
    return any(a.run is b.run and a.start < b.end and b.start < a.end for a in own for b in other.claims)
