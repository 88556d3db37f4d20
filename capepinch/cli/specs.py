"""Reads settings as they are typed after a flag: `p=150psig,feed=80,final=250`.

A slip in typing is wrong usage. What is impossible is refused later, by the class that the values make.
"""

from argparse import ArgumentTypeError
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..model.errors import CapePinchError, listing, suggestion
from ..model.settings.main import Main
from ..model.settings.override import Override
from ..model.steam import ConstantProperties, Steam
from ..model.steam_choice import SteamLine, Turbine
from ..model.units import DIFFERENCE, PRESSURE, TEMPERATURE, Unit, quantity
from ..model.utility import Utility

Values = dict[str, Any]
Keys = Mapping[str, tuple[str, Callable[[str], Any]]]
"""From a typed key to the argument that it sets, and the reader of its value."""


def _plain(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise CapePinchError(f"{text!r} is not a plain number.") from None


def number_in(key: str) -> Callable[[str], float]:
    """An argument type for the setting of this study key. It may carry another unit than the key's.

    >>> number_in("dt_min_K")("18F"), number_in("life_years")("8")
    (10.0, 8.0)
    """
    units = {"K": DIFFERENCE, "C": TEMPERATURE, "bar": PRESSURE}.get(key.rpartition("_")[2])

    def number(text: str) -> float:
        with suppress(ValueError):
            return float(text)
        try:
            return quantity(text, units) if units else _plain(text)
        except CapePinchError as error:
            raise ArgumentTypeError(str(error)) from None

    return number


_temperature = partial(quantity, units=TEMPERATURE)
_pressure = partial(quantity, units=PRESSURE)

NAME: Keys = {"name": ("name", str.strip)}
CONTRIBUTION: Keys = {"dt": ("dt_contribution", partial(quantity, units=DIFFERENCE))}
ENDS: Keys = {"supply": ("t_supply", _temperature), "target": ("t_target", _temperature)}
LEVEL: Keys = {
    "p": ("pressure", _pressure),
    "tsat": ("t_sat", _temperature),
    "feed": ("t_feed", _temperature),
    "final": ("t_final", _temperature),
}
EARNINGS: Keys = {
    "duty": ("duty", partial(quantity, units={"kw": Unit(1), "mw": Unit(1e3)})),
    "income": ("income", _plain),
    "cost": ("cost", _plain),
}
WAYS = {"cocurrent": ("pathway", "cocurrent"), "constant": ("constant", ConstantProperties())}


@dataclass(frozen=True, eq=False)
class Spec:
    """An argument type: items between commas, each `key=value` or a bare switch.

    >>> STEAM("tsat=100, final=248F, cocurrent")["pathway"]
    'cocurrent'
    """

    example: str
    keys: Keys
    switches: Mapping[str, tuple[str, Any]]
    required: Mapping[str, tuple[str, ...]]
    """From words for what is needed to the arguments, of which exactly one must be given."""
    build: Callable[[int, Values], object]
    """Makes the entry from its position among its kind, and the values."""

    def __call__(self, text: str) -> Values:
        values: Values = {}
        for item in filter(str.strip, text.split(",")):
            try:
                name, value = self._item(item)
            except CapePinchError as error:
                raise ArgumentTypeError(f"{error} Write it like {self.example}.") from None
            if name in values:
                raise ArgumentTypeError(f"{text!r} gives one key twice. Use the flag once for each entry.")
            values[name] = value
        for words, names in self.required.items():
            if sum(name in values for name in names) != 1:
                raise ArgumentTypeError(f"{text!r} needs {words}, like {self.example}.")
        return values

    def _item(self, item: str) -> tuple[str, Any]:
        key, equals, text = item.partition("=")
        key = key.strip().lower()
        if not equals and key in self.switches:
            return self.switches[key]
        if not equals:
            raise CapePinchError(f"{item.strip()!r} has no key.")
        if key not in self.keys:
            advice = suggestion(key, self.keys) or f" Known are {listing(self.keys, most=20)}."
            raise CapePinchError(f"unknown key {key!r}.{advice}")
        name, parse = self.keys[key]
        return name, parse(text)


def _steam_line(position: int, typed: Values) -> SteamLine:
    values = {"name": f"line {position}", **typed}
    of_level = [name for name, _ in (*LEVEL.values(), *WAYS.values())]
    if level := {name: values.pop(name) for name in of_level if name in values}:
        if "t_supply" in values:
            raise CapePinchError(
                f"steam line {values['name']!r}: give either supply and target, or a steam level, not both."
            )
        values["steam"] = Steam(**level, dt_contribution=values.pop("dt_contribution", None))
    return SteamLine(**values)


STEAM = Spec(
    "p=10,feed=80,final=250",
    {**LEVEL, **CONTRIBUTION, **NAME, "value": ("value", _plain)},
    WAYS,
    {"either p or tsat": ("pressure", "t_sat")},
    lambda _, values: Steam(**values),
)
UTILITY = Spec(
    "name=oil,hot,supply=300,target=260,price=80",
    {
        **NAME,
        **ENDS,
        **CONTRIBUTION,
        "p": ("pressure", _pressure),
        "price": ("price", _plain),
        "htc": ("htc", _plain),
        "kind": ("kind", str.strip),
    },
    {"hot": ("kind", "hot"), "cold": ("kind", "cold")},
    {"hot or cold": ("kind",), "either supply or p": ("t_supply", "pressure")},
    lambda position, values: Utility(**{"name": f"utility {position}", **values}),
)
STEAM_LINE = Spec(
    "name=S1,supply=80,target=120,income=60,cost=30",
    {**NAME, **ENDS, **LEVEL, **CONTRIBUTION, **EARNINGS},
    {**WAYS, "today": ("today", True)},
    {"one of supply, p and tsat": ("t_supply", "pressure", "t_sat")},
    _steam_line,
)
MAIN = Spec(
    "name=MP,p=10,feed=105",
    {**NAME, **ENDS, **CONTRIBUTION, **{key: LEVEL[key] for key in ("p", "feed", "final")}},
    {},
    {"either supply or p": ("t_supply", "pressure")},
    lambda position, values: Main(**{"name": f"main {position}", **values}),
)
OVERRIDE = Spec(
    "name=E-1,dt=2,htc=1.5,zone=north,target=60",
    {**NAME, **CONTRIBUTION, "htc": ("htc", _plain), "zone": ("zone", str.strip), "target": ENDS["target"]},
    {},
    {"a name": ("name",)},
    lambda _, values: Override(**values),
)
TURBINE = Spec(
    "efficiency=0.75,exhaust=1.5",
    {
        "efficiency": ("efficiency", partial(quantity, units={"%": Unit(0.01)})),
        "exhaust": ("exhaust_pressure", _pressure),
    },
    {},
    {"an efficiency": ("efficiency",), "an exhaust pressure": ("exhaust_pressure",)},
    lambda _, values: Turbine(**values),
)
SPECS: Mapping[type | None, Spec] = {
    Steam: STEAM,
    Utility: UTILITY,
    SteamLine: STEAM_LINE,
    Main: MAIN,
    Override: OVERRIDE,
    Turbine: TURBINE,
}
