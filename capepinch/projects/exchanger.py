"""A new exchanger between two process fluids."""

from collections.abc import Iterator

from ..model.stream import Stream
from ..targeting.approach import greatest_duty
from .project import Project
from .situation import Situation, span, surface
from .stretches import Stretch

SCORCHING = 200.0
"""K. Against a fluid that is so much hotter, a reboiler would boil in a film and bake its product."""


def exchanger(source: Stretch, sink: Stretch, plant: Situation) -> Iterator[Project]:
    if needs_a_loop(source, sink) or is_one_column(source.stream, sink.stream):
        return
    if duty := greatest_duty(source.stream, sink.stream, plant.approach(source, sink)):
        source, sink = source.first(duty), sink.first(duty)
        hot, cold = source.stream, sink.stream
        unit = plant.exchanger("exchanger", hot, cold)
        text = (
            f"Heat {cold.name} ({span(cold)}) with {hot.name} ({span(hot)}), in a new exchanger of "
            f"{surface(unit)}."
        )
        yield plant.project(
            "exchanger", f"Exchanger from {hot.name} to {cold.name}", text, source, sink, [unit]
        )


def needs_a_loop(source: Stretch, sink: Stretch) -> bool:
    """No process fluid is piped through a reactor's jacket, or through a reboiler that it would scorch."""
    hot, cold = source.stream, sink.stream
    scorches = cold.role == "reboiler" and hot.t_supply - cold.t_supply > SCORCHING
    return scorches or "reactor" in (hot.role, cold.role)


def is_one_column(hot: Stream, cold: Stream) -> bool:
    return (hot.role, cold.role) == ("condenser", "reboiler") and hot.unit_id == cold.unit_id
