"""The answer for one plant."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .diagnosis.existing import Current
from .diagnosis.review import Diagnosis
from .model.plant import Notice, Plant
from .model.settings.study import Study
from .model.stream import Stream
from .targeting.cascade import Targets
from .targeting.steam.raising import SteamTarget

if TYPE_CHECKING:
    import os

    from plotly.graph_objects import Figure

    from .networks.network import Network
    from .targeting.emat import Crossing
    from .targeting.forbidden.penalties import Restrictions
    from .targeting.steam.lines import SteamChoice
    from .targeting.steam.pressure import SteamCurve
    from .targeting.steam.together import SteamMix
    from .targeting.steam.turbine import Expansion
    from .targeting.utilities.plan import UtilityPlan


@dataclass(frozen=True, repr=False)
class Result:
    """What `analyze` and `design` return. `to_dict()` gives all of it, in the form that is kept stable."""

    source: str
    plant: Plant
    study: Study
    targets: Targets
    steam: tuple[SteamTarget, ...]
    """Each level raised alone: the flows don't add up."""
    warnings: tuple[Notice, ...]
    current: Current | None = None
    diagnosis: Diagnosis | None = None
    network: Network | None = None
    utilities: UtilityPlan | None = None
    restrictions: Restrictions | None = None
    """With forbidden matches, which `targets`, `steam` and `utilities` then respect."""
    emat: Crossing | None = None
    steam_lines: SteamChoice | None = None
    steam_together: SteamMix | None = None
    steam_curve: SteamCurve | None = None
    shaft_power: tuple[Expansion, ...] = ()
    """With a turbine, one for each entry of `steam`."""

    @property
    def streams(self) -> tuple[Stream, ...]:
        """All that were read, also those left out of the targets."""
        return self.plant.streams

    @property
    def doubtful_share(self) -> float:
        """The share of the included duty on which a warning casts doubt."""
        doubted = {name for notice in self.warnings if notice.doubt for name in notice.streams}
        included = [stream for stream in self.streams if stream.included]
        return sum(s.duty for s in included if s.name in doubted) / sum(s.duty for s in included)

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data, without NaN or infinity."""
        from .report.json_form import to_dict

        return to_dict(self)

    def charts(self) -> dict[str, Figure]:
        """Every chart that applies, by name, as a plotly figure."""
        from .report.charts import charts

        return charts(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a report: an .html page, an .xlsx workbook, or the .json data."""
        from .report.saving import save

        save(self, path)

    def __repr__(self) -> str:
        heating, cooling = self.targets.hot_utility, self.targets.cold_utility
        return f"<Result for {self.source}: heating {heating:.6g} kW, cooling {cooling:.6g} kW>"

    def __str__(self) -> str:
        from .report.terminal import text

        return text(self)

    def _repr_html_(self) -> str:
        from .report.html import notebook_view

        return notebook_view(self)
