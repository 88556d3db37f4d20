"""The answer for one plant: the findings, and the ways to show and to save them."""

from __future__ import annotations

import os
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from .analysis.findings import Findings
from .report.json_form import to_dict
from .report.saving import save

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from .targeting.steam.turbine import Expansion


class Result(Findings):
    """What `analyze`, `design` and `retrofit` return. `to_dict()` gives all of it, in a stable form."""

    @classmethod
    def of(cls, findings: Findings) -> Result:
        return cls(**{each.name: getattr(findings, each.name) for each in fields(findings)})

    @property
    def shaft_power(self) -> tuple[Expansion, ...]:
        """With a turbine, one for each entry of `steam`."""
        return self.turbine.levels if self.turbine else ()

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data, without NaN or infinity."""
        return to_dict(self)

    def charts(self) -> dict[str, Figure]:
        """Every chart that applies, by name, as a plotly figure."""
        from .report.charts.figures import figures

        return figures(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a report: an .html page, an .xlsx workbook, or the .json data."""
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
