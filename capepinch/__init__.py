"""Pinch analysis and steam targets from process flowsheets.

>>> import capepinch as cp
>>> flue_gas = cp.Stream("flue gas", t_supply=500, t_target=60, cp=10)
>>> result = cp.analyze([flue_gas], steam=[cp.Steam(pressure=10, t_feed=80, t_final=250)])
>>> round(result.steam[0].flow, 5)
1.42219
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .model import version as _version

if TYPE_CHECKING:
    from .api.analyze import analyze
    from .api.apply import apply
    from .api.compare import compare
    from .api.design import design
    from .api.examples import example
    from .api.retrofit import retrofit
    from .api.screen import screen
    from .api.site import site
    from .api.streams import streams
    from .api.sweep import sweep
    from .model.errors import CapePinchError
    from .model.settings.main import Main
    from .model.settings.override import Override
    from .model.steam import ConstantProperties, Steam
    from .model.steam_choice import SteamLine, Turbine
    from .model.stream import Stream
    from .model.utility import Utility
    from .result import Result
    from .targeting.cascade import targets

__version__ = _version.__version__

__all__ = [
    "CapePinchError",
    "ConstantProperties",
    "Main",
    "Override",
    "Result",
    "Steam",
    "SteamLine",
    "Stream",
    "Turbine",
    "Utility",
    "analyze",
    "apply",
    "compare",
    "design",
    "example",
    "retrofit",
    "screen",
    "site",
    "streams",
    "sweep",
    "targets",
]

_HOMES = {
    "CapePinchError": "model.errors",
    "ConstantProperties": "model.steam",
    "Main": "model.settings.main",
    "Override": "model.settings.override",
    "Result": "result",
    "Steam": "model.steam",
    "SteamLine": "model.steam_choice",
    "Stream": "model.stream",
    "Turbine": "model.steam_choice",
    "Utility": "model.utility",
    "example": "api.examples",
    "targets": "targeting.cascade",
}
"""Every other name is a module of `api`."""

if not TYPE_CHECKING:  # so that a type checker still catches a misspelt name

    def __getattr__(name: str) -> Any:
        """Import a name when it is first used: a command pays only for what it runs."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = _HOMES.get(name, f"api.{name}")
        globals()[name] = value = getattr(import_module(f".{home}", __name__), name)
        return value


def __dir__() -> list[str]:
    return __all__
