"""The settings of an analysis, as a study file or the caller gives them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ..errors import CapePinchError, number
from ..steam import DEFAULT_LEVELS, Steam
from ..steam_choice import SteamLine, Turbine
from ..stream import HOTTEST
from ..utility import Utility
from .costs import Costs
from .declaration import stored_as
from .table import TableSettings

MOST_ENTRIES = {"steam": 1000, "utilities": 1000, "steam_lines": 1000, "forbidden": 10_000}


@dataclass(frozen=True, kw_only=True)
class Study:
    """Every field is also a keyword of `analyze`, `sweep`, `design` and `screen`."""

    dt_min: float = field(default=10.0, metadata=stored_as("dt_min_K"))
    steam: tuple[Steam, ...] = field(default=DEFAULT_LEVELS, metadata=stored_as("steam", Steam))
    exclude: tuple[str, ...] = ()
    """Tags or stream names to leave out of the targets."""
    include: tuple[str, ...] = ()
    """Tags or stream names to put back, where the adapter left them out."""
    soft: tuple[str, ...] = ()
    """Tags or names of hot streams that offer their heat but need no cooling."""
    zone: str | None = None
    """Target this zone alone."""
    forbidden: tuple[tuple[str, str], ...] = ()
    """Pairs of (hot, cold) that may not exchange heat, each a stream name, a tag or a zone."""
    dual_streams: bool = False
    """Look for third streams that can carry heat around the forbidden matches."""
    utilities: tuple[Utility, ...] = field(default=(), metadata=stored_as("utility", Utility))
    emat: float | None = field(default=None, metadata=stored_as("emat_K"))
    """The least approach in an exchanger, where that is below `dt_min`, which then sets the recovery."""
    steam_lines: tuple[SteamLine, ...] = field(default=(), metadata=stored_as("steam_line", SteamLine))
    steam_together: bool = False
    """Also raise the steam levels together. Giving them values asks for that too."""
    steam_curve: bool = False
    """Find the flow against pressure, with the feed and final temperatures of the first steam level."""
    turbine: Turbine | None = field(default=None, metadata=stored_as("turbine", Turbine))
    costs: Costs = field(default=Costs(), metadata=stored_as("costs", Costs))
    curves: Literal["estimated", "linear"] = "estimated"
    table: TableSettings = field(default=TableSettings(), metadata=stored_as("table", TableSettings))

    def __post_init__(self) -> None:
        object.__setattr__(self, "dt_min", number(self.dt_min, "ΔTmin", 0, HOTTEST))
        self._keep_as_tuple("steam", Steam)
        self._keep_as_tuple("utilities", Utility)
        self._keep_as_tuple("steam_lines", SteamLine)
        self._keep_pairs()
        for name in ("exclude", "include", "soft"):
            self._keep_as_tuple(name, str)
        if not isinstance(self.zone, str | None):
            raise CapePinchError(f"zone must be a name in quotes, not {self.zone!r}.")
        if self.curves not in ("estimated", "linear"):
            raise CapePinchError(f"curves must be 'estimated' or 'linear', not {self.curves!r}.")
        if not isinstance(self.table, TableSettings):
            raise CapePinchError("table takes the keys of a study file's [table], as a dict.")
        self._check_values()
        self._check_combinations()

    @property
    def further_methods(self) -> tuple[str, ...]:
        """The settings given that only `analyze` and `design` act on, for other commands to name."""
        names = ("utilities", "dual_streams", "steam_lines", "steam_together", "steam_curve", "turbine")
        given = {name: bool(getattr(self, name)) for name in names}
        given["steam_together"] |= any(level.value is not None for level in self.steam)
        return tuple(name for name, is_given in {**given, "emat": self.emat is not None}.items() if is_given)

    def _keep_pairs(self) -> None:
        pairs = _items(self.forbidden)
        for pair in pairs:
            if not (isinstance(pair, list | tuple) and [isinstance(x, str) for x in pair] == [True, True]):
                raise CapePinchError(
                    f'forbidden is a list of [hot, cold] pairs, like [["h2", "c1"]], but holds {pair!r}.'
                )
        object.__setattr__(self, "forbidden", tuple(dict.fromkeys(map(tuple, pairs))))

    def _check_values(self) -> None:
        for name in ("dual_streams", "steam_together", "steam_curve"):
            if not isinstance(value := getattr(self, name), bool):
                raise CapePinchError(f"{name} is true or false, not {value!r}.")
        if self.emat is not None:
            object.__setattr__(self, "emat", number(self.emat, "emat", 0, HOTTEST))
        if not isinstance(self.turbine, Turbine | None):
            raise CapePinchError("turbine takes Turbine(efficiency, exhaust_pressure).")
        for name, most in MOST_ENTRIES.items():
            if len(getattr(self, name)) > most:
                raise CapePinchError(f"{name} has more than {most:,} entries, which is the limit.")
        for name in ("utilities", "steam_lines"):
            labels = [entry.name for entry in getattr(self, name)]
            if twice := [label for label in labels if labels.count(label) > 1]:
                raise CapePinchError(f"{name}: two are called {twice[0]!r}. Give each its own name.")
        if sum(line.today for line in self.steam_lines) > 1:
            raise CapePinchError("steam_lines: only one can be today's. Add up their duties in one line.")

    def _check_combinations(self) -> None:
        if self.dual_streams and not self.forbidden:
            raise CapePinchError("dual_streams go around forbidden matches. Add `forbidden`, or omit it.")
        if self.emat is not None and self.forbidden:
            raise CapePinchError(
                "emat can't be combined with forbidden: under restrictions, no single pinch divides the "
                "plant. Omit one of them."
            )
        for name in ("steam_together", "steam_curve", "turbine"):
            if getattr(self, name) and not self.steam:
                raise CapePinchError(f"{name} needs a steam level. Add one, or omit {name}.")
        if self.turbine and any(level.constant for level in self.steam):
            raise CapePinchError(
                "turbine can't be combined with steam of constant properties, which has no entropy. "
                "Omit one of them."
            )
        if len({level.value is None for level in self.steam}) > 1:
            raise CapePinchError("steam: give every level a value, or none.")

    def _keep_as_tuple(self, name: str, of: type) -> None:
        """Take a list, or one item alone, for a field that holds a tuple."""
        value = getattr(self, name)
        items = _items(value)
        if wrong := [item for item in items if not isinstance(item, of)]:
            wanted = "names in quotes" if of is str else f"{of.__name__} objects"
            raise CapePinchError(f"{name} must be a list of {wanted}, but holds {wrong[0]!r}.")
        object.__setattr__(self, name, items)


def _items(value: Any) -> tuple[Any, ...]:
    return tuple(value) if isinstance(value, Iterable) and not isinstance(value, str | Mapping) else (value,)
