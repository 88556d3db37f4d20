"""Compound units as table headings spell them: kW/°C, kJ/kg-K, 10^6 Btu/hr, kW_m2K."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache

from capepinch.model.units import DIFFERENCE, PRESSURE, TEMPERATURE, Unit

CALORIE, BTU, POUND, FOOT = 4.1868e-3, 1.05505585262, 0.45359237, 0.3048  # kJ (IT), kJ (IT), kg, m
STANDARD_FOOT = POUND / 379.48  # kmol of ideal gas in a cubic foot at 60 °F and 1 atm
NORMAL_METRE = 1 / 22.414  # and in a cubic metre at 0 °C and 1 atm

Sizes = Mapping[str, float]

POWER = {"w": 1e-3, "watt": 1e-3, "kw": 1.0, "kwth": 1.0, "mw": 1e3, "mwth": 1e3, "gw": 1e6}
ENERGY = {  # no MBtu: it means a thousand in some plants and a million in others
    "j": 1e-3,
    "kj": 1.0,
    "mj": 1e3,
    "gj": 1e6,
    "kwh": 3600.0,
    "mwh": 3.6e6,
    "cal": CALORIE,
    "kcal": 1e3 * CALORIE,
    "mcal": 1e6 * CALORIE,
    "gcal": 1e9 * CALORIE,
    "mmkcal": 1e9 * CALORIE,
    "btu": BTU,
    "kbtu": 1e3 * BTU,
    "mmbtu": 1e6 * BTU,
}
TIME = {
    "s": 1.0,
    "sec": 1.0,
    "min": 60.0,
    "h": 3600.0,
    "hr": 3600.0,
    "hour": 3600.0,
    "d": 864e2,
    "day": 864e2,
}
MASS = {
    "g": 1e-3,
    "gm": 1e-3,
    "kg": 1.0,
    "t": 1e3,
    "ton": 1e3,
    "tonne": 1e3,
    "tonnes": 1e3,
    "metricton": 1e3,
    "shortton": 2000 * POUND,
    "longton": 2240 * POUND,
    "lb": POUND,
    "lbs": POUND,
    "lbm": POUND,
    "klb": 1e3 * POUND,
}
AMOUNT = {
    "mol": 1e-3,
    "gmole": 1e-3,
    "kmol": 1.0,
    "kgmol": 1.0,
    "kgmole": 1.0,
    "lbmol": POUND,
    "lbmole": POUND,
    "scf": STANDARD_FOOT,
    "mmscf": 1e6 * STANDARD_FOOT,
    "nm3": NORMAL_METRE,
}
AREA = {"m": 1.0, "sqm": 1.0, "ft": FOOT**2, "sqft": FOOT**2}  # exponents are dropped before the look-up
DEGREE = {name: unit.factor for name, unit in DIFFERENCE.items()}

SIMPLE = {"temperature": TEMPERATURE, "temperature difference": DIFFERENCE, "pressure": PRESSURE}
QUOTIENTS: Mapping[str, Sequence[Sequence[Sizes]]] = {  # a numerator, then its divisors in any order
    "heat flow": [[POWER], [ENERGY, TIME]],
    "heat capacity flow": [[POWER, DEGREE], [ENERGY, TIME, DEGREE]],
    "film coefficient": [[POWER, AREA, DEGREE], [ENERGY, TIME, AREA, DEGREE]],
    "mass flow": [[MASS, TIME], [{"tph": 1e3 / 3600, "tpd": 1e3 / 864e2}]],
    "molar flow": [[AMOUNT, TIME], [{"scfm": STANDARD_FOOT / 60}]],
    "specific heat": [[ENERGY, MASS, DEGREE]],
    "molar heat capacity": [[ENERGY, AMOUNT, DEGREE]],
    "specific enthalpy": [[ENERGY, MASS]],
    "molar enthalpy": [[ENERGY, AMOUNT]],
    "fraction": [[{"%": 0.01}]],
}
EXAMPLES = {  # our own unit stands first
    "temperature": ("°C", "K", "°F"),
    "temperature difference": ("K", "°C", "°F"),
    "pressure": ("bar", "kPa", "psig"),
    "heat flow": ("kW", "W", "MW", "kJ/h", "kcal/h", "Gcal/h", "Btu/h", "MMBtu/h"),
    "heat capacity flow": ("kW/K", "MW/K", "kcal/(h °C)", "Btu/(h °F)"),
    "film coefficient": ("kW/(m² K)", "W/(m² K)", "Btu/(h ft² °F)"),
    "mass flow": ("kg/s", "kg/h", "t/h", "lb/h"),
    "molar flow": ("kmol/s", "kmol/h", "lbmol/h"),
    "specific heat": ("kJ/(kg K)", "kcal/(kg °C)", "Btu/(lb °F)"),
    "molar heat capacity": ("kJ/(kmol K)", "J/(mol K)"),
    "specific enthalpy": ("kJ/kg", "kcal/kg", "Btu/lb"),
    "molar enthalpy": ("kJ/kmol", "J/mol", "Btu/lbmol"),
    "fraction": ("-", "%"),
}
WORDS = {"celsius": "c", "centigrade": "c", "kelvin": "k", "fahrenheit": "f", "rankine": "r"}


@lru_cache(maxsize=1024)
def unit_of(text: str, measure: str) -> Unit | None:
    """The conversion from a unit as written to our own, or None if it isn't one of this measure.

    >>> unit_of("MW/°C", "heat capacity flow").factor, unit_of("10^3 kg/h", "mass flow").convert(3.6)
    (1000.0, 1.0)
    >>> unit_of("kWh", "heat flow") is None
    True
    """
    if text.strip(" .") in ("ok", "Ok", "OK"):  # a remark, where oK is a degree sign typed as a letter
        return None
    scale, letters = _spelling(text)
    if measure in SIMPLE:
        return SIMPLE[measure].get(letters) if scale == 1 else None
    for numerator, *divisors in QUOTIENTS[measure]:
        for name, size in numerator.items():
            if letters.startswith(name) and (divisor := _product(letters[len(name) :], divisors)):
                return Unit(scale * size / divisor)
    return None


def doubtful_ton(spellings: Collection[str]) -> str | None:
    """A unit in tons, which we take as metric, where US units beside it suggest short ones.

    >>> doubtful_ton(["ton/h", "°F"]), doubtful_ton(["ton/h", "°C"]), doubtful_ton(["tonne/h", "°F"])
    ('ton/h', None, None)
    """
    letters = {spelling: _spelling(spelling)[1] for spelling in spellings}
    tons = [spelling for spelling, own in letters.items() if "ton" in own or own in ("tph", "tpd")]
    bare = next((ton for ton in tons if not re.search("tonne|metric|short|long", letters[ton])), None)
    return bare if bare and any(re.search("^[fr]$|btu|lb|psi|scf", own) for own in letters.values()) else None


def _spelling(text: str) -> tuple[float, str]:
    """The scale in front of a unit, and its letters without signs, exponents and the word 'degree'."""
    text = re.sub("[⁰¹²³⁴-⁹]+", r"^\g<0>", text.replace("º", "°"))
    text = (
        unicodedata.normalize("NFKC", text).lower().replace("−", "-").replace("°с", "°c").strip(" ()[]{},/_")
    )
    scale = 1.0
    if front := re.match(r"[x×*]? ?(?:(?:10\^+|1e\+?)(\d)|1[, ]?(000))(?![\d,])", text):
        scale, text = 10.0 ** int(front[1] or 3), text[front.end() :]
    text = re.sub("|".join(WORDS), lambda word: WORDS[word[0]], text)
    # A degree sign may have passed through any code page, or be typed as the letter o.
    text = re.sub(
        r"delta|deg(?:rees?)?|per|^in (?![(\[])|(?:[^\0-\x7f]{1,2}|\?|o)(?= ?[cfk](?![a-z]))", " ", text
    )
    text = re.sub(r"(?<=[a-z)])\^*-\^*[12](?!\d)|(?<=[mt])\^*2(?!\d)|(?<=m)\^+(?=3)", "", text)
    return scale, re.sub(r"[-\s/()\[\].,*·⋅∙•_°]", "", text)


def _product(letters: str, tables: Sequence[Sizes]) -> float | None:
    """The size of a product with one factor from each table, in any order."""
    if not tables:
        return None if letters else 1.0
    for position, table in enumerate(tables):
        others = [*tables[:position], *tables[position + 1 :]]
        for name, size in table.items():
            if letters.startswith(name) and (rest := _product(letters[len(name) :], others)):
                return size * rest
    return None
