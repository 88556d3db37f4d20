"""The charts of a result."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ...analysis.findings import Findings
from ...diagnosis.driving_force import DrivingForce
from ...model.plant import Exchanger
from ...model.stream import Stream
from .chart import Chart
from .composite import composite
from .driving_force import driving_force
from .grand_composite import grand_composite
from .grid import grid
from .retrofit import retrofit_charts
from .site import site_charts
from .steam_choice import steam_charts
from .sweep import sweep_charts


def drawings(result: Findings, *, sweep: bool = True) -> Iterator[tuple[str, Chart]]:
    """Every chart that applies, as plain data. The names are public, as the keys of `Result.charts()`.

    Those of the `sweep` take longer than all others, and than the analysis itself.
    """
    if result.site:
        yield from site_charts(result.site, result.study.dt_min)
        return
    yield "composite", composite(result)
    yield "grand_composite", grand_composite(result)
    yield from steam_charts(result)
    yield from sweep_charts(result) if sweep else ()
    today = result.diagnosis.driving_forces if result.diagnosis else ()
    if today or (result.targets.heat_recovery and not result.network):
        title = "Driving forces today" if today else "Driving force between the composite curves"
        yield "driving_force", driving_force(result, today, title)
    if result.current:
        streams = {stream.name: stream for stream in result.streams if stream.included}
        yield (
            "existing_grid",
            _grid(result, "The existing network", streams, result.current.exchangers, today),
        )
    yield from retrofit_charts(result)
    if network := result.network:
        streams, forces = {stream.name: stream for stream in network.streams}, result.designed_forces
        yield "designed_grid", _grid(result, "The designed network", streams, network.exchangers, forces)
        if forces:
            yield "designed_driving_force", driving_force(result, forces, "Driving forces in the design")


def _grid(
    result: Findings,
    title: str,
    streams: Mapping[str, Stream],
    units: Sequence[Exchanger],
    forces: Sequence[DrivingForce],
) -> Chart:
    across = {force.unit: "Across the pinch" for force in forces if "across" in force.regions}
    return grid(title, streams, units, across, result.study.dt_min)
