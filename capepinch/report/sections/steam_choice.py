"""Which steam pays best: shaft power, the levels together, the best pressure, and the ranked lines."""

from collections.abc import Iterator

from ...analysis.findings import Findings
from ...model.units import figure, power
from ...targeting.steam.exergy import AMBIENT
from ...targeting.steam.lines import SteamChoice
from ...targeting.steam.pressure import SteamCurve
from ...targeting.steam.shaft_power import ShaftPower
from ...targeting.steam.together import Basis, Share, SteamMix
from ..blocks import Block, heading, note, paragraph, table

CURVE_ROWS = 6
EXERGY = f"Exergy is the most work that the steam's heat could give, against {AMBIENT:g} °C."


def steam_choice(result: Findings, verbose: bool) -> Iterator[Block]:
    currency = result.study.costs.currency
    if result.turbine:
        yield from _shaft_power(result.turbine)
    if result.steam_together:
        yield from _together(result.steam_together, currency, result.study.costs.hours)
    if result.steam_curve:
        yield from _curve(result.steam_curve, verbose)
    if result.steam_lines:
        yield from _lines(result.steam_lines, currency)


def _shaft_power(found: ShaftPower) -> Iterator[Block]:
    turbine = found.turbine
    about = f"efficiency {100 * turbine.efficiency:g} %, exhaust at {turbine.exhaust_pressure:.4g} bar"
    yield heading("Shaft power", f"(each level alone; {about})")
    scale = max(expansion.power for expansion in found.levels)
    rows = [
        (
            each.name,
            power(each.power, scale),
            figure(each.work),
            "not above the exhaust pressure"
            if each.dryness is None
            else f"{100 * each.dryness:.0f} % vapour",
        )
        for each in found.levels
    ]
    yield table(["Level", ">Power", ">kJ/kg", "Exhaust"], rows)


def _together(mix: SteamMix, currency: str, hours: float) -> Iterator[Block]:
    yield heading("Steam levels together", f"(for the most {mix.basis}; these flows add up)")
    flow, heat = mix.total.flow, mix.total.heat
    if not flow:
        yield paragraph("None of the levels can be raised.")
        return

    def worth(amount: float) -> str:
        return f"{figure(amount)} {currency}/year" if mix.basis == "value" else power(amount, mix.worth)

    rows = [
        (s.level.label, figure(s.flow), power(s.heat, heat), worth(s.worth(mix.basis))) for s in mix.shares
    ]
    rows.append(("Total", figure(flow), power(heat), worth(mix.worth)))
    yield table(["Level", ">kg/s", ">Heat", f">{mix.basis.capitalize()}"], rows)
    best = mix.best_alone
    yield paragraph(f"The best level alone, {best.level.label}, gives {worth(best.worth(mix.basis))}.")
    if mix.basis != "shaft power":
        yield note(f"At {hours:g} hours a year." if mix.basis == "value" else EXERGY)


def _curve(curve: SteamCurve, verbose: bool) -> Iterator[Block]:
    pattern = curve.pattern
    final = "saturated" if pattern.t_final is None else f"superheated to {pattern.t_final:g} °C"
    yield heading("Steam against pressure", f"(each alone; feed {pattern.t_feed:g} °C, {final})")
    if (best := curve.best) is None:
        floor = "the turbine's exhaust pressure" if curve.basis == "shaft power" else "atmospheric pressure"
        yield paragraph(f"No such steam can be raised above {floor}.")
        return
    stride = 1 if verbose else max(len(curve.points) // CURVE_ROWS, 1)
    shown = [point for n, point in enumerate(curve.points) if n % stride == 0 or point is best]
    rows = [(*_point(point, curve.basis, best), "best" if point is best else "") for point in shown]
    yield table([">bar", ">Boils at °C", ">kg/s", ">Heat", f">{curve.basis.capitalize()}", ""], rows)
    if best.level.boiling_point >= curve.ceiling:
        why = (
            "the steam is saturated there" if best.level.t_final == curve.ceiling else "none higher is tried"
        )
        yield paragraph(f"The best pressure is the last of the range: {why}.")
    if curve.basis == "exergy":
        yield note(EXERGY)


def _point(point: Share, basis: Basis, best: Share) -> tuple[str, ...]:
    return (
        figure(point.level.boiling_pressure),
        f"{point.level.boiling_point:.1f}",
        figure(point.flow),
        power(point.heat, best.heat),
        power(point.worth(basis), best.worth(basis)),
    )


def _lines(choice: SteamChoice, currency: str) -> Iterator[Block]:
    base = "today's" if any(each.line.today for each in choice.candidates) else "no steam"
    yield heading("Steam lines", f"(each alone; by profit against {base})")
    rows = [
        (
            f"{each.line.name}{' (today)' if each.line.today else ''}",
            f"{each.t_supply:.0f}→{each.t_target:.0f}",
            *(
                "-" if value is None else figure(value)
                for value in (each.duty, each.greatest_duty, each.surface, each.exact_surface, each.profit)
            ),
        )
        for each in choice.candidates
    ]
    columns = [">Duty\nkW", ">At most\nkW", ">Surface\nkW K", ">Exact\nkW K", f">Profit\n{currency}/year"]
    yield table(["Line", "°C", *columns], rows)
    knee = "the curve's knee, of which there is none above the lines"
    if choice.knee is not None:
        knee = f"the curve's knee, at {choice.knee:.1f} °C shifted"
    yield note(
        f"The surface is the area between the line and {knee}; the exact one reaches the curve itself."
    )
