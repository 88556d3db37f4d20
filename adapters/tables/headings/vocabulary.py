"""What a heading means: which quantity, in which unit."""

import re
import unicodedata
from functools import cached_property, lru_cache
from typing import NamedTuple

from capepinch.model.units import Unit

from .rewording import LAST_WORD, OPEN_SCALE, rewordings
from .units_of_measure import unit_of

LONGEST = 100


class Term(NamedTuple):
    """A quantity, and a pattern for its names in lower case without spaces or signs, with d for Δ."""

    field: str
    names: str
    measure: str | None = None
    """None for text."""


class Vocabulary:
    """The headings of one kind of table. Of several meanings of a name, the unit picks, else the order."""

    def __init__(self, terms: tuple[Term, ...], required: tuple[str, ...], guesses: bool = True) -> None:
        self.terms, self.required, self.guesses = terms, required, guesses

    def called(self, name: str) -> list[Term]:
        return [term for term, pattern in self._patterns if pattern.fullmatch(name)]

    @cached_property
    def _patterns(self) -> list[tuple[Term, re.Pattern[str]]]:
        """A heading may say the same twice: 'Heat load, Q'."""
        return [(term, re.compile(f"(?:{term.names}){{1,2}}")) for term in self.terms]


class Meaning(NamedTuple):
    field: str
    measure: str | None = None
    unit: Unit | None = None
    spelling: str = ""
    """The unit as written. If there is one but no `unit`, it is unknown."""
    is_guess: bool = False
    """Whether the heading had to be corrected, or leaves its unit open."""

    @property
    def has_unknown_unit(self) -> bool:
        return bool(self.spelling) and self.unit is None


T = "(?:t|temp|temperature?|temperatura)"
IN = "(?:supply|source|inlet|input|in|start|starting|initial|from|entry)"
OUT = "(?:target|outlet|output|out|end|final|exit|to)"
H = "(?:h|(?:specific|mass)?enthalpy)"
DUTY = "q|qdot|dh|dq|duty|load|heat|power|heat(?:load|duty|flow|flowrate|rate)|thermal(?:load|duty|power)"
CP = "cp|[mfw](?:dot)?x?cp|mc|cpf|(?:flow(?:ing)?|total)?(?:heat|thermal)?capacity(?:flow)?(?:rate)?"
NOTE = "notes?|comments?|remarks?|reference|location"

STREAMS = Vocabulary(
    (
        Term("t_supply", f"{T}(?:{IN}|s|i|1|sup|ini)|{IN}{T}|supply|inlet|in", "temperature"),
        Term("t_target", f"{T}(?:{OUT}|t|o|f|2|tar|targ|tgt)|{OUT}{T}|target|outlet|out", "temperature"),
        Term("duty", f"{DUTY}|enthalpy(?:change|flow|difference)?|changeinenthalpy|h", "heat flow"),
        Term("cp", CP, "heat capacity flow"),
        Term("specific_heat", "(?:effective)?cp|specificheat(?:capacity)?|heatcapacity", "specific heat"),
        Term("mass_flow", "m|mdot|mf|f|w|mass|(?:mass)?flow(?:rate)?", "mass flow"),
        Term("molar_flow", "n|ndot|f|(?:molar|mole)?flow(?:rate)?", "molar flow"),
        Term("molar_heat", "cp|(?:molar)?heatcapacity", "molar heat capacity"),
        Term("h_supply", f"{H}(?:{IN}|s|1)|{IN}{H}", "specific enthalpy"),
        Term("h_target", f"{H}(?:{OUT}|t|2)|{OUT}{H}", "specific enthalpy"),
        Term("heat_supply", f"{H}(?:flow)?(?:{IN}|s|1)|{IN}{H}(?:flow)?", "heat flow"),
        Term("heat_target", f"{H}(?:flow)?(?:{OUT}|t|2)|{OUT}{H}(?:flow)?", "heat flow"),
        Term("h_change", f"dh|{H}(?:change|difference)", "specific enthalpy"),
        Term("latent_heat", "latentheat|latent|d?hvap|heatofvapori[sz]ation", "specific enthalpy"),
        Term("dt_contribution", "d?t(?:min)?cont(?:r|rib|ribution)?|dtmin2", "temperature difference"),
        Term("htc", "htc|h|α|alpha|(?:film|heattransfer)+coeff?(?:icient)?", "film coefficient"),
        Term("name", "(?:process|hot|cold)?streams?(?:name)?|name"),
        Term("label", "(?:stream)?(?:id|tag|label)|(?:stream)?description|service"),
        Term("number", "(?:stream)?(?:no|nr|num|number)|sno|item"),
        Term("row_index", r"index|unnamed\d+"),
        Term("utility", "utility(?:name)?|utilities"),
        Term("kind", "kind|hot(?:or)?cold|hc"),
        Term("type", "(?:stream)?type"),
        Term("zone", "(?:process)?zone|subsystem|process|plant|section"),
        Term("soft", "soft(?:target)?"),
        Term("included", "included?|active|enabled"),
        Term("excluded", "excluded?|ignored?"),
        Term("unit", "unit|equipment"),
        Term("curve_source", "curvesource"),
        Term("note", f"{NOTE}|fluid|medium|{IN}?(?:p|pressure){IN}?|{OUT}?(?:p|pressure){OUT}?"),
        Term("note", f"shifted(?:{IN}|{OUT})?{T}?(?:{IN}|{OUT}|s|t)?|{T}(?:{IN}|{OUT}|s|t)shifted"),
    ),
    required=("t_supply", "t_target"),
)


def _side(side: str) -> tuple[Term, ...]:
    letter = f"(?:{side}(?:side|stream)?|{side[0]})"
    return (
        Term(side, f"{side}(?:side|stream)?(?:name)?"),
        Term(f"{side}_in", f"{T}{side[0]}i|{T}?{letter}{T}?{IN}{T}?|{T}{IN}{letter}", "temperature"),
        Term(f"{side}_out", f"{T}{side[0]}o|{T}?{letter}{T}?{OUT}{T}?|{T}{OUT}{letter}", "temperature"),
        Term(f"{side}_share", f"{letter}(?:branch|split)?(?:share|fraction|split)", "fraction"),
    )


EXCHANGERS = Vocabulary(
    (
        Term("name", "name|unit|tag|id|no|match|hx|hex?|(?:heat)?exchanger|equipment|item"),
        Term("duty", DUTY, "heat flow"),
        *_side("hot"),
        *_side("cold"),
        Term("cocurrent", "cocurrent"),
        Term("utility", "utility"),
        Term("note", f"{NOTE}|description|service|type|area|u|ua|lmtd"),
    ),
    required=("hot", "cold", "duty"),
    guesses=False,
)

WRITTEN = {  # spares our own tables the time that the patterns take to compile
    **{name: Meaning(name) for name in ("name", "kind", "zone", "soft", "included", "unit", "note")},
    "curve_source": Meaning("curve_source"),
    "t_supply_C": Meaning("t_supply", "temperature", Unit(1), "C"),
    "t_target_C": Meaning("t_target", "temperature", Unit(1), "C"),
    "duty_kW": Meaning("duty", "heat flow", Unit(1), "kW"),
    "dt_contribution_K": Meaning("dt_contribution", "temperature difference", Unit(1), "K"),
    "htc_kW_m2K": Meaning("htc", "film coefficient", Unit(1), "kW_m2K"),
}


@lru_cache(maxsize=4096)
def meaning(heading: str, vocabulary: Vocabulary) -> Meaning | None:
    """What a heading says, or else what it most likely means. None if it has no known name."""
    if vocabulary is STREAMS and heading in WRITTEN:
        return WRITTEN[heading]
    if not heading or len(heading) > LONGEST or heading[0].isdigit():
        return None
    heading = " ".join(heading.split())
    found = _as_written(heading, vocabulary)
    if not vocabulary.guesses or (found and not found.has_unknown_unit):
        return found
    if " or " in heading.replace("_", " ") or "/" in heading:
        in_celsius = _as_written(re.sub(OPEN_SCALE, "°C", heading), vocabulary)
        if in_celsius and in_celsius.unit:
            return in_celsius._replace(is_guess=in_celsius.measure == "temperature")
    for words in rewordings(heading):
        likely = _as_written(words, vocabulary)
        if likely and (likely.measure or words == "stream") and not likely.has_unknown_unit:
            return likely._replace(is_guess=True)
    likely = None if found else _as_written(re.sub(LAST_WORD, "", heading), vocabulary)
    if likely and re.match("(?i)t|[fm]?cp", heading) and likely.measure and not likely.has_unknown_unit:
        return likely._replace(is_guess=True)
    return found


def _as_written(heading: str, vocabulary: Vocabulary) -> Meaning | None:
    """Split a heading into the longest known name and a unit."""
    if vocabulary is STREAMS and re.match(r"(?i)t\w{0,7} ?\*", heading):
        return Meaning("note")  # a shifted temperature
    bare = doubtful = None
    for end in reversed([word.end() for word in re.finditer(r"[^\W_]+", heading)]):
        name, rest = squeezed(heading[:end]), heading[end:].strip(" .:*)]_")
        if not (terms := vocabulary.called(name)):
            continue
        if (found := _with_unit(terms, name, rest)) and found.unit:
            return found  # so the F in 'Target T (F)' is Fahrenheit, and not 'final'
        bare = bare or found
        if rest.startswith(("(", "[")):
            doubtful = doubtful or Meaning(terms[0].field, terms[0].measure, None, rest.strip("([ "))
    return bare or doubtful


def _with_unit(terms: list[Term], name: str, rest: str) -> Meaning | None:
    spelling = rest.strip("()[],/_-– ")
    if not spelling and name == "h":  # alone it is a film coefficient; it is a duty only in kW
        terms = terms[::-1]
    for term in terms:
        if not spelling or (term.measure is None and rest.startswith(("(", "[", "?"))):
            return Meaning(term.field, term.measure)
        if term.measure and (unit := unit_of(spelling, term.measure)):
            unclosed = spelling.count("(") - spelling.count(")")
            return Meaning(term.field, term.measure, unit, spelling + ")" * unclosed)
    return None


def squeezed(name: str) -> str:
    """Letters and digits in lower case. Δ becomes d, as does the ? that a Western code page makes of it."""
    name = unicodedata.normalize("NFKD", name.replace("Î”", "Δ")).lower()
    return re.sub(r"[\W_]", "", re.sub(r"delta|[δ∆△]|^[?\ufffd](?= ?[ht])", "d", name))
