"""The settings of an analysis, as a study file or the caller gives them."""

from collections import Counter
from dataclasses import dataclass, field, fields
from typing import Any, Literal

from ..errors import CapePinchError
from ..steam import DEFAULT_LEVELS, Steam
from ..steam_choice import SteamLine, Turbine
from ..stream import HOTTEST
from ..utility import Utility
from .costs import Costs
from .declaration import Flag, Group, as_name, check, entries, setting
from .main import Main
from .override import Override
from .table import TableSettings

METHODS: tuple[Group, ...] = ("utilities and restrictions", "choice of steam")
"""The groups of settings that each ask for a further method."""


def _names(flag: str, about: str) -> dict[str, Any]:
    return setting(of=str, flag=Flag(flag, "streams", f"{about}; * and ? are wildcards", "TAG"))


def _switch(flag: str, group: Group, about: str) -> dict[str, Any]:
    return setting(flag=Flag(flag, group, about))


@dataclass(frozen=True, kw_only=True)
class Study:
    """Every field is also a keyword of `analyze` and of the other public functions."""

    dt_min: float = field(
        default=10.0,
        metadata=setting(
            "dt_min_K", limits=(0, HOTTEST), flag=Flag("--dt-min", "targets", "the least approach", "K")
        ),
    )
    steam: tuple[Steam, ...] = field(
        default=DEFAULT_LEVELS,
        metadata=setting(
            "steam",
            Steam,
            most=1000,
            flag=Flag("--steam", "targets", "a level to raise in place of 4, 10 and 40 bar"),
        ),
    )
    exclude: tuple[str, ...] = field(default=(), metadata=_names("--exclude", "leave out a unit or stream"))
    include: tuple[str, ...] = field(
        default=(), metadata=_names("--include", "put back one that was left out")
    )
    keep: tuple[str, ...] = field(
        default=(), metadata=_names("--keep", "a unit that stays as it is; its utility still counts")
    )
    overrides: tuple[Override, ...] = field(
        default=(),
        metadata=setting(
            "override", Override, most=10_000, flag=Flag("--override", "streams", "change a stream")
        ),
    )
    soft: tuple[str, ...] = field(default=(), metadata=_names("--soft", "a hot stream that needs no cooling"))
    zone: str | None = field(
        default=None,
        metadata=setting(of=str, flag=Flag("--zone", "streams", "target this zone alone", "ZONE")),
    )
    forbidden: tuple[tuple[str, str], ...] = field(
        default=(),
        metadata=setting(
            most=10_000,
            flag=Flag("--forbid", "targets", "keep two streams, tags or zones apart", ("HOT", "COLD")),
        ),
    )
    dual_streams: bool = field(
        default=False,
        metadata=_switch(
            "--dual-streams",
            "utilities and restrictions",
            "find third streams that carry heat around the forbidden matches",
        ),
    )
    utilities: tuple[Utility, ...] = field(
        default=(),
        metadata=setting(
            "utility", Utility, most=1000, flag=Flag("--utility", "utilities and restrictions", "one to buy")
        ),
    )
    emat: float | None = field(
        default=None,
        metadata=setting(
            "emat_K",
            limits=(0, HOTTEST),
            flag=Flag(
                "--emat", "utilities and restrictions", "let exchangers go this close, below ΔTmin", "K"
            ),
        ),
    )
    steam_lines: tuple[SteamLine, ...] = field(
        default=(),
        metadata=setting(
            "steam_line", SteamLine, most=1000, flag=Flag("--steam-line", "choice of steam", "one to rank")
        ),
    )
    steam_together: bool = field(
        default=False,
        metadata=_switch(
            "--steam-together", "choice of steam", "also raise the levels together, for the most value"
        ),
    )
    steam_curve: bool = field(
        default=False,
        metadata=_switch(
            "--steam-curve", "choice of steam", "the flow against pressure, and the best pressure"
        ),
    )
    turbine: Turbine | None = field(
        default=None,
        metadata=setting("turbine", Turbine, flag=Flag("--turbine", "choice of steam", "shaft power")),
    )
    mains: tuple[Main, ...] = field(
        default=(),
        metadata=setting("main", Main, most=30, flag=Flag("--main", "site", "one that the plants share")),
    )
    costs: Costs = field(default=Costs(), metadata=setting("costs", Costs))
    curves: Literal["estimated", "linear"] = field(
        default="estimated",
        metadata=setting(
            choices=("estimated", "linear"),
            flag=Flag("--curves", "streams", "linear switches estimation off"),
        ),
    )
    table: TableSettings = field(default=TableSettings(), metadata=setting("table", TableSettings))

    def __post_init__(self) -> None:
        self._keep_pairs()
        check(self)
        self._check_names()
        self._check_combinations()

    @property
    def further_methods(self) -> tuple[str, ...]:
        """The settings given that only `analyze` and `design` act on, for other commands to name."""
        asking = [f for f in fields(self) if (flag := f.metadata.get("flag")) and flag.group in METHODS]
        given = {each.name: getattr(self, each.name) != each.default for each in asking}
        given["steam_together"] |= any(level.value is not None for level in self.steam)
        return tuple(name for name, is_given in given.items() if is_given)

    def _keep_pairs(self) -> None:
        pairs = [tuple(map(as_name, entries(pair))) for pair in entries(self.forbidden)]
        for pair in pairs:
            if [isinstance(name, str) for name in pair] != [True, True]:
                raise CapePinchError(
                    f'forbidden is a list of [hot, cold] pairs, like [["h2", "c1"]], not {list(pair)!r}.'
                )
        object.__setattr__(self, "forbidden", tuple(dict.fromkeys(pairs)))

    def _check_names(self) -> None:
        for name in ("utilities", "steam_lines", "mains"):
            uses = Counter(entry.name for entry in getattr(self, name))
            if twice := [label for label, count in uses.items() if count > 1]:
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
