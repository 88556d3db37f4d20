"""What an unknown heading may have been meant to say."""

import re
from collections.abc import Iterator

from .units_of_measure import unit_of

OPEN_SCALE = r"(?i)(?<![a-z])(?:deg ?|[°º])?(?:c[ _]*(?:or|/)[ _]*°?k|k[ _]*(?:or|/)[ _]*°?c)(?![a-z])"
"""'C or K', which shifts all temperatures alike and so leaves the targets as they are."""
WORDS = (
    *("supply", "source", "target", "inlet", "outlet", "initial", "final", "start", "temperature", "temp"),
    *("heat", "duty", "load", "enthalpy", "capacity", "specific", "mass", "flow", "flowrate", "rate"),
    *("transfer", "coefficient", "contribution", "stream"),
)
QUALIFIERS = {
    *("spec", "specified", "given", "set", "nom", "nominal", "design", "base", "actual", "real", "value"),
    *("val", "avg", "average", "mean", "required", "desired", "of", "the", "stream", "process", "fluid"),
    *("hot", "cold", "side"),
}
LAST_WORD = (
    r"(?i)_(?!max|min|lim|shift|star|adj|diff|delta|err|dev|tol|util|old|sat|wall)[a-z]{3,}(?= ?[(\[]|$)"
)
"""A program's own suffix to the name of a temperature or a CP, unless it makes that another one."""
WORD = r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])"


def rewordings(heading: str) -> Iterator[str]:
    """The heading without slips and qualifiers, and then what its unit alone implies.

    >>> next(rewordings("Suply Temperture_spec (°C)")), next(rewordings("W (kW/K)"))
    ('supply temperature (°C)', 'CP (kW/K)')
    """
    name, bracket, unit = re.split(r"([(\[]|$)", heading, maxsplit=1)
    corrected = re.sub(WORD, lambda word: _corrected(word[0]), name)
    corrected = re.sub(r"(?i)^(t|f?cp)_?[hc](?=[\W_]|in|out|$)", r"\1", corrected)  # Th,in and CPc
    if corrected != name:
        yield f"{corrected.strip(' _-.,')} {bracket}{unit}".strip()
    if (spaced := re.sub("(?<=[a-z])(?=[A-Z])", "_", name)) != name and not bracket:  # supplyTempC
        yield spaced
    if " or " in unit:  # kW/°C or kW/K
        first, second = (unit_of(each, "heat capacity flow") for each in unit.rstrip(")]").split(" or ", 1))
        if first and first == second:
            yield f"{name}({unit.partition(' or ')[0]})"
    is_conductance = re.search(r"(?i)\b[uk]\W?[as]\b|conduct|loss|size", name.replace("_", " "))
    for spelling in (unit, *(name[gap.end() :] for gap in re.finditer("[_ ]", name))):
        if not is_conductance and unit_of(spelling, "heat capacity flow"):
            yield f"CP ({spelling.rstrip(')]')})"


def _corrected(word: str) -> str:
    lower = word.lower()
    if lower in QUALIFIERS:
        return ""
    if len(word) < 3 or lower in WORDS:
        return word
    return next((known for known in WORDS if _is_slip(lower, known)), word)


def _is_slip(typed: str, word: str) -> bool:
    """Whether one letter is missing, added or wrong, or two are swapped."""
    if abs(len(typed) - len(word)) > 1:
        return False
    same = next((i for i, (a, b) in enumerate(zip(typed, word, strict=False)) if a != b), len(word))
    a, b = typed[same:], word[same:]
    return a[1:] in (b, b[1:]) or a == b[1:] or a == b[1::-1] + b[2:]
