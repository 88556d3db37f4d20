"""What a study changes about a stream, which a flowsheet has no place for."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace

from ..errors import CapePinchError, listing, located, number
from ..plant import Notice, Plant
from ..stream import HOTTEST, Curve, Stream, temperature
from .arguments import keep_plain, label, name_for
from .declaration import setting
from .names import Names


@dataclass(frozen=True)
class Override:
    """For the streams of a name, a tag or a pattern: a ΔT contribution in K, a film coefficient in
    kW/(m² K), a zone or, for an outlet, the °C to which it may be brought."""

    name: str
    _: KW_ONLY
    dt_contribution: float | None = field(default=None, metadata=setting("dt_contribution_K"))
    htc: float | None = field(default=None, metadata=setting("htc_kW_m2K"))
    zone: str | None = None
    t_target: float | None = field(default=None, metadata=setting("t_target_C"))

    def __post_init__(self) -> None:
        keep_plain(self)
        object.__setattr__(self, "name", name_for(self.name, "an override"))
        with located(f"override {self.name!r}"):
            object.__setattr__(self, "zone", label(self.zone, "zone"))
            if self.dt_contribution is not None:
                number(self.dt_contribution, "the ΔT contribution", 0, HOTTEST)
            if self.htc is not None:
                number(self.htc, "the film coefficient", 1e-9, 1e6)
            if self.t_target is not None:
                temperature(self.t_target, "the target temperature")
            if not list(self._said()):
                raise CapePinchError(
                    "it changes nothing. Give a contribution, film coefficient, zone or target."
                )

    def applied(self, stream: Stream) -> Stream:
        return replace(
            stream,
            curve=stream.curve if self.t_target is None else _until(stream, self.t_target),
            dt_contribution=stream.dt_contribution if self.dt_contribution is None else self.dt_contribution,
            htc=self.htc or stream.htc,
            zone=self.zone or stream.zone,
        )

    def notice(self, streams: Sequence[str]) -> Notice:
        message = f"As asked, {listing(streams)} {'have' if streams[1:] else 'has'} {listing(self._said())}."
        return Notice("overridden", message, streams=tuple(streams))

    def _said(self) -> Iterator[str]:
        words = {
            "a ΔT contribution of {:g} K": self.dt_contribution,
            "a film coefficient of {:g} kW/(m² K)": self.htc,
            "the zone {}": self.zone or None,
            "a target of {:g} °C": self.t_target,
        }
        return (form.format(value) for form, value in words.items() if value is not None)


def overridden(plant: Plant, overrides: Sequence[Override]) -> Plant:
    """Those that name a stream outright come after the patterns, and so win."""
    names, streams, notices = Names(plant.streams), {stream.name: stream for stream in plant.streams}, []
    for each in sorted(overrides, key=lambda each: bool(names.exactly([each.name]))):
        meant = sorted(names.find([each.name], "override"))
        with located(f"override {each.name!r}"):
            streams |= {name: each.applied(streams[name]) for name in meant}
        notices.append(each.notice(meant))
    return replace(plant, streams=tuple(streams.values()), notices=(*plant.notices, *notices))


def _until(outlet: Stream, t: float) -> Curve:
    """Beyond the end of its curve, it keeps its last heat capacity."""
    if outlet.role != "outlet":
        raise CapePinchError(
            f"{outlet.name} is no outlet, so its source sets its target. Change it there instead."
        )
    if (t - outlet.t_supply) * (outlet.t_target - outlet.t_supply) <= 0:
        raise CapePinchError(
            f"{outlet.name} leaves at {outlet.t_supply:.1f} °C, so its target must be "
            f"{'below' if outlet.kind == 'hot' else 'above'} that. To leave it unused, exclude it."
        )
    if (heat := outlet.heat_until(t)) < outlet.duty:
        return outlet.between(0.0, heat)
    (t0, q0), (t1, q1) = outlet.curve[-2:]
    return (*outlet.curve[:-1], (t, q0 + (q1 - q0) * (t - t0) / (t1 - t0))) if t1 != t0 else outlet.curve
