"""What the forbidden matches cost, the ways around them, and the heat that a closer approach lets cross."""

from collections.abc import Iterator, Sequence

from ...analysis.findings import Findings
from ...model.units import power
from ...targeting.emat import Crossing
from ...targeting.forbidden.dual_streams import DualStream
from ...targeting.forbidden.penalties import Restrictions
from ..blocks import Block, heading, note, paragraph, table

SHOWN = 8


def restrictions(result: Findings, verbose: bool) -> Iterator[Block]:
    if found := result.restrictions:
        yield heading("Forbidden matches", "(all figures respect them)")
        yield paragraph(_penalty_sentence(result, found))
        if found.penalty:
            yield from _penalties(found, verbose)
            if result.diagnosis:
                yield paragraph(_excess_sentence(result.diagnosis.excess, found.penalty))
            if found.dual_streams is not None:
                yield from _dual_streams(found.dual_streams, found.penalty, verbose)
    if result.emat:
        yield from _crossing(result.emat, result.study.dt_min)


def _penalty_sentence(result: Findings, found: Restrictions) -> str:
    if not found.penalty:
        ways = "; there is nothing for dual streams to save" if found.dual_streams is not None else ""
        return f"They add no heating{ways}."
    free, scale = found.unrestricted, result.targets.hot_utility
    through = " That heat passes through the pinch, which is the unrestricted one." if free.pinches else ""
    return (
        f"They add {power(found.penalty, scale)} of heating. Without them: heating "
        f"{power(free.hot_utility, scale)}, cooling {power(free.cold_utility, scale)}.{through}"
    )


def _penalties(found: Restrictions, verbose: bool) -> Iterator[Block]:
    ranked = sorted(found.matches, key=lambda match: (-match.if_lifted, -match.alone))
    shown = ranked if verbose or len(ranked) <= SHOWN + 1 else ranked[:SHOWN]
    rows = [(m.hot, m.cold, power(m.alone, found.penalty), power(m.if_lifted, found.penalty)) for m in shown]
    yield table(["Hot", "Cold", ">Penalty alone", ">Saved if lifted"], rows)
    if rest := len(ranked) - len(shown):
        yield note(f"And {rest} more (-v shows each).")


def _excess_sentence(excess: float, penalty: float) -> str:
    if excess < penalty * (1 - 1e-6):
        return (
            f"Today's heating is only {power(max(excess, 0), penalty)} above the unrestricted target: "
            "under these restrictions none of that can be saved."
        )
    rest = excess - penalty if excess > penalty * (1 + 1e-6) else 0.0
    return (
        f"Today's heating is {power(excess)} above the unrestricted target. The restrictions make "
        f"{power(penalty, excess)} of that unavoidable, which leaves {power(rest, excess)} to save."
    )


def _dual_streams(ways: Sequence[DualStream], penalty: float, verbose: bool) -> Iterator[Block]:
    yield heading("Dual streams", "(each alone, confirmed by targeting again)")
    if not ways:
        yield paragraph("No third stream was found that saves heat by carrying it around a forbidden match.")
        return
    ranked = sorted(ways, key=lambda option: -round(option.saving / penalty, 5))
    shown = ranked if verbose else ranked[:SHOWN]
    rows = [
        (
            f"{way.hot} – {way.cold}",
            f"{way.carrier}, {way.form} by {way.partner}, {way.t_start:.1f}→{way.t_turn:.1f} °C",
            *(power(heat, penalty) for heat in (way.load, way.greatest_load, way.saving)),
        )
        for way in shown
    ]
    yield table(["Around", "Carrier", ">Least load", ">At most", ">Saves"], rows)
    more = f" {len(ranked) - len(shown)} more options: -v shows each." if len(ranked) > len(shown) else ""
    yield note(f"A carrier is assumed to keep its CP, and to stand the temperatures, beyond its range.{more}")


def _crossing(crossing: Crossing, hrat: float) -> Iterator[Block]:
    yield heading("Closer exchangers", f"(EMAT {crossing.emat:g} K, with the recovery of HRAT {hrat:g} K)")
    for pinch, heat in crossing.crossings:
        yield paragraph(f"Up to {power(heat)} may cross the pinch at {pinch:.1f} °C shifted.")
    if not crossing.crossings:
        yield paragraph("There is no pinch for heat to cross.")
    closer = f"{hrat - crossing.emat:g} K closer"
    yield note(
        f"With every approach {closer}, the heating could fall to {power(crossing.hot_utility_at_emat)}."
    )
