"""Every stream that was read."""

from collections.abc import Iterator

from ...analysis.findings import Findings
from ...model.units import power
from ..blocks import Block, heading, table


def stream_list(result: Findings) -> Iterator[Block]:
    rows = [
        (
            s.name,
            s.kind + ", soft" * s.soft + ", left out" * (not s.included),
            f"{s.t_supply:.1f}",
            f"{s.t_target:.1f}",
            power(s.duty),
            s.curve_source,
        )
        for s in result.streams
    ]
    yield heading("Streams")
    yield table(["Name", "Kind", ">From °C", ">To °C", ">Duty", "Curve"], rows)
