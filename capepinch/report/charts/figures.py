"""The charts as plotly's own figures."""

from plotly.graph_objects import Figure

from ...analysis.findings import Findings
from . import drawings
from .plotly_form import plotly_form


def figures(result: Findings) -> dict[str, Figure]:
    return {name: Figure(plotly_form(chart, titled=True)) for name, chart in drawings(result)}
