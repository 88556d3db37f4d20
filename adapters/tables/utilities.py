"""The utilities that a table lists: what they are called, and how they become those of the study."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from capepinch.model.errors import CapePinchError, listing
from capepinch.model.plant import Notice
from capepinch.model.settings.study import Study
from capepinch.model.stream import Kind
from capepinch.model.utility import Utility

from .headings.vocabulary import squeezed
from .problems import quoted

LEVEL = r"(?:v?[hml]p|very|high|medium|low|pressure|sat|saturated|live|heating|\d|barg?|psig?)*"
USUAL: dict[Kind, str] = {
    "hot": rf"{LEVEL}(?:steam|stm){LEVEL}|v?[hml]ps\d*|(?:hot|thermal|heating)oil\d*|(?:dowtherm|therminol).*"
    r"|(?:furnace|firedheat(?:er|ing)?)\d*",
    "cold": r"(?:ch?ws?|(?:cooling|chilled|tower|coolingtower)water|coolingair|aircool(?:er|ing)|coolant)\d*"
    r"|.{0,10}refrigera(?:nt|tion).{0,6}",
}
"""Names that are seldom those of a process stream."""
POSSIBLE: dict[Kind, str] = {
    "hot": r"(?:fluegas|fuel(?:gas|oil)?|hotwater|oil|v?[hml]p|electric(?:ity)?|moltensalt)\d*",
    "cold": r"(?:(?:cold|sea|river|well|tempered|ice)?water|(?:ambient)?air|brine|glycol|bfw)\d*",
}
SIDE = "(?:hot|cold|heating|cooling)"
OUTRIGHT = rf"{SIDE}?utility.*|(?:{SIDE}?util|{SIDE}ut|ut(?:il)?{SIDE}|q?[hc]u|u[hc])\d*"
"""Names that say 'utility'."""
MOST = 1000


class Named(NamedTuple):
    kind: Kind | None
    certainty: int
    """3 for a name that says 'utility', 2 for one of `USUAL`, 1 for one of `POSSIBLE`."""


class Listed(NamedTuple):
    """A utility, with as much as the table says of it."""

    name: str
    why: str
    """What shows that it is one: 'by its name'."""
    kind: Kind | None
    t_supply: float | None
    t_target: float | None
    price: float | None = None
    """Per kW and year."""
    dt_contribution: float | None = None
    htc: float | None = None


def by_name(name: str) -> Named | None:
    """What a name says about a utility.

    >>> by_name("Hot utility 2"), by_name("CW"), by_name("Steam demand")
    (Named(kind='hot', certainty=3), Named(kind='cold', certainty=2), None)
    """
    for word in dict.fromkeys(squeezed(part) for part in (name[:60], name[:60].partition("(")[0])):
        if re.fullmatch(OUTRIGHT, word):
            side = re.search(r"^(?:q|u|ut|util|utility)?(?:(h)|c)(?:ot|old|eating|ooling|u|\d|$)", word)
            return Named(None if not side else "hot" if side[1] else "cold", 3)
        for certainty, names in ((2, USUAL), (1, POSSIBLE)):
            for kind, pattern in names.items():
                if re.fullmatch(pattern, word):
                    return Named(kind, certainty)
    return None


def is_named_in(study: Study, name: str) -> bool:
    """Whether the user includes or excludes it, and so takes it for a stream."""
    return name.casefold() in (label.strip().casefold() for label in (*study.include, *study.exclude))


def utilities_of(listed: Sequence[Listed], study: Study) -> tuple[tuple[Utility, ...], list[Notice]]:
    """The utilities of which the table says enough, and the notices that name them all."""
    taken: dict[str, tuple[Utility, str]] = {}
    unread = []
    for each in listed:
        if each.name not in taken and len(taken) < MOST and (utility := _utility(each)):
            taken[each.name] = utility, each.why
        elif each.name not in taken:
            unread.append(quoted(each.name))
    notices = [not_read(unread)] if unread else []
    if taken:
        names = listing((_spoken(*each) for each in taken.values()), 10)
        use = (
            "The study's own utilities are used instead." if study.utilities else "They serve as the study's."
        )
        is_guess = any(why for _, why in taken.values())
        cure = " If one is a process stream, name it with --include." * is_guess
        notices.append(Notice("table-utilities", f"Utilities, and so not targeted: {names}. {use}{cure}"))
    return tuple(utility for utility, _ in taken.values()), notices


def not_read(names: Sequence[str]) -> Notice:
    message = f"Utilities in the file are not read: {listing(names)}. Give them in a study, as [[utility]]."
    return Notice("utilities-not-read", message)


def _utility(listed: Listed) -> Utility | None:
    name, _, kind, t_supply, t_target, price, contribution, htc = listed
    if kind is None or t_supply is None:
        return None
    ends = sorted((t_supply, t_supply if t_target is None else t_target), reverse=kind == "hot")
    with suppress(CapePinchError):
        return Utility(name, kind, ends[0], ends[1], price, dt_contribution=contribution, htc=htc)
    return None


def _spoken(utility: Utility, why: str) -> str:
    price = "" if utility.price is None else f"{utility.price:.4g} per kW and year"
    facts = filter(None, (f"{utility.kind}, {utility.t_inlet:.4g} °C", price, why))
    return f"{quoted(utility.name)} ({', '.join(facts)})"
