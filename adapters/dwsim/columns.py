"""Condensers and reboilers of DWSIM's rigorous and shortcut columns, and of ChemSep units."""

import base64
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from capepinch.model.plant import Notice
from capepinch.model.stream import Role
from capepinch.model.units import power

from ..duty import State
from ..flowsheet import chemsep_column, transfers
from ..flowsheet.equipment import KELVIN, NO_VALUE, Equipment, Transfer
from ..flowsheet.transfers import Stage
from . import balance
from .document import Document, Unit, numbers

AGREEMENT, CHEMSEP_AGREEMENT = 0.02, 0.25
"""Shares of the largest duty. ChemSep has its own thermodynamics, so DWSIM's streams confirm it loosely."""
FAR_FROM_STAGE = 10.0
"""K between a product and the stage that it leaves."""
NO_PRODUCTS = Notice(
    "chemsep-no-products",
    "Its products were saved without a flow. ChemSep's own duties are used, but any duty on those products "
    "is missing. Solve the flowsheet again and save it.",
)


def rigorous(unit: Unit, document: Document) -> Equipment:
    """DWSIM stores both duties as heat taken out, so that a normal reboiler's is negative."""
    stages = _stages(unit, document)
    energy = _attached(unit, "EnergyStreams")
    products = {
        behaviour: state
        for behaviour, name in _attached(unit, "MaterialStreams").items()
        for state in unit.outlets
        if state.stream_id == name
    }
    top = products.get("Distillate") or products.get("OverheadVapor") or unit.outlets[0]
    bottom = products.get("BottomsLiquid") or unit.outlets[-1]
    ends = []
    if (heat := -(unit.number("CondenserDuty") or 0.0)) and unit.text("ReboiledAbsorber") != "true":
        total = unit.text("CondenserType") in ("Total_Condenser", "")
        end = transfers.condenser(heat, stages, total=total, package=unit.package) if stages else None
        ends.append(replace(_beside(end, "condenser", heat, top), energy_stream=energy.get("Distillate")))
    if (heat := -(unit.number("ReboilerDuty") or 0.0)) and unit.text("RefluxedAbsorber") != "true":
        end = transfers.reboiler(heat, stages, package=unit.package) if stages else None
        ends.append(
            replace(_beside(end, "reboiler", heat, bottom), energy_stream=energy.get("BottomsLiquid"))
        )
    return _column(unit, [*ends, *_side_duties(unit, stages, document)], "CondenserDuty", "ReboilerDuty")


def shortcut(unit: Unit, document: Document) -> Equipment:
    """A shortcut column knows only its products, the distillate first."""
    condenser = _at_product("condenser", -(unit.number("m_Qc") or 0.0), unit.outlets[0])
    reboiler = _at_product("reboiler", unit.number("m_Qb") or 0.0, unit.outlets[-1])
    ends = [
        replace(end, energy_stream=next(iter(energy), None))
        for end, energy in ((condenser, unit.energy_out), (reboiler, unit.energy_in))
    ]
    return _column(unit, ends, "m_Qc", "m_Qb")


def chemsep_unit(unit: Unit, document: Document) -> Equipment:
    try:
        text = chemsep_column.case_text(base64.b64decode(unit.text("PersistedData")))
    except ValueError:
        text = ""
    reading = chemsep_column.read(text, unit.passage, document.names_by_cas, unit.package)
    gained = balance.reacting_gain(unit.passage, document) if reading.reacts else balance.gain(unit.passage)
    found, notices = reading.transfers, reading.notices
    if balance.flow(unit.inlets) > 0 and not balance.flow(unit.outlets) > 0:
        gained, notices = math.nan, (*notices, *[NO_PRODUCTS] * bool(found))
    if reading.heat is None:
        return _by_energy_streams(unit, document, gained) or Equipment(unit.id, unit.tag, notices=notices)
    if not any(notice.doubt == "duty" for notice in notices):
        cure = "Check that ChemSep and DWSIM agree on the products' phases and the property model."
        notices += tuple(_imbalance(found, reading.heat - gained, CHEMSEP_AGREEMENT, cure))
    return Equipment(
        unit.id,
        unit.tag,
        tuple(replace(each, energy_stream=_carrier(each, unit, document)) for each in found),
        notices,
        residual=balance.residual(reading.heat, gained),
        throughput=sum(abs(each.heat) for each in found),
    )


def _by_energy_streams(unit: Unit, document: Document, gained: float) -> Equipment | None:
    """A ChemSep column without results of its own, whose duties are drawn as energy streams."""
    flows = {name: document.energy_flow(name) or 0.0 for name in unit.energy_streams}
    heats = {name: flow if name in unit.energy_in else -flow for name, flow in flows.items() if flow}
    products = sorted((s for s in unit.outlets if math.isfinite(s.temperature)), key=lambda s: s.temperature)
    products = [state for state in products if state.mass_flow] or products
    if not 1 <= len(heats) <= 2 or len(products) < 2:
        return None

    def misfit(signs: tuple[int, ...]) -> tuple[int, bool, int, float]:
        """Simulators disagree on the signs, so the tags count first, and then a balance that closes."""
        tags = [document.tag(name).lower() for name in heats]
        gap = abs(sum(sign * abs(heat) for sign, heat in zip(signs, heats.values(), strict=True)) - gained)
        return (
            sum(("cond" if sign > 0 else "reb") in tag for sign, tag in zip(signs, tags, strict=True)),
            not gap <= AGREEMENT * max(map(abs, heats.values())),
            sum(sign * heat < 0 for sign, heat in zip(signs, heats.values(), strict=True)),
            gap,
        )

    signs = min([(-1, 1)[: len(heats)], (1, -1)[: len(heats)]], key=misfit)
    ends = [
        replace(
            _at_product("reboiler" if sign > 0 else "condenser", sign * abs(heat), products[-(sign > 0)]),
            energy_stream=name,
        )
        for sign, (name, heat) in zip(signs, heats.items(), strict=True)
    ]
    message = (
        "ChemSep kept no results, so its duties are those of its energy streams, at the temperatures of its "
        "coldest and hottest product. Solve it and save again to get the stages' own."
    )
    notices = [Notice("chemsep-energy-streams", message)]
    if len(ends) == 1:
        message = f"Only its {ends[0].role} has an energy stream, so any duty at its other end is missing."
        notices.append(Notice("chemsep-no-results", message, doubt="missing"))
    heat = sum(end.heat for end in ends)
    cure = "Solve it and save again."
    notices += _imbalance(ends, heat - gained, CHEMSEP_AGREEMENT, cure) if ends[1:] else ()
    ends.sort(key=lambda end: end.heat)
    handled = sum(abs(end.heat) for end in ends)
    residual = balance.residual(heat, gained)
    return Equipment(unit.id, unit.tag, tuple(ends), tuple(notices), residual=residual, throughput=handled)


def _carrier(transfer: Transfer, unit: Unit, document: Document) -> str | None:
    """The file doesn't name a CAPE-OPEN unit's ports, so its energy streams are told by their size."""
    sizes = ((name, abs(document.energy_flow(name) or 0.0)) for name in unit.energy_streams)
    return next((name for name, size in sizes if balance.agree(size, abs(transfer.heat))), None)


def _column(unit: Unit, found: Sequence[Transfer], *records: str) -> Equipment:
    real = [each for each in found if balance.exceeds(each.heat, balance.ROUNDING, unit.passage)]
    heat, gained = sum(each.heat for each in real), balance.gain(unit.passage)
    notices = tuple(_imbalance(real, heat - gained, AGREEMENT, "Solve the flowsheet again and save it."))
    if unit.kind != "AbsorptionColumn" and (not real or None in map(unit.number, records)):
        notices += (NO_VALUE,)
    return Equipment(
        unit.id,
        unit.tag,
        tuple(transfers.checked_column_end(each, unit.inlets) for each in real),
        notices,
        residual=balance.residual(heat, gained),
        throughput=sum(abs(each.heat) for each in real),
    )


def _imbalance(found: Sequence[Transfer], residual: float, within: float, cure: str) -> Iterator[Notice]:
    if found and abs(residual) > within * max(abs(each.heat) for each in found):
        message = f"Its duties are used, but miss its streams' balance by {power(abs(residual))}. {cure}"
        yield Notice("column-balance", message, doubt="duty")


def _at_product(role: Role, heat: float, product: State) -> Transfer:
    return Transfer(role, heat, product, product, inlet_known=False)


def _beside(end: Transfer | None, role: Role, heat: float, product: State) -> Transfer:
    """A column's end as its stages have it, unless they are missing or belong to another solution."""
    if end is None:
        return _at_product(role, heat, product)
    if product.mass_flow and abs(end.outlet.temperature - product.temperature) > FAR_FROM_STAGE:
        message = (
            f"The {role} stage is at {end.outlet.temperature:.1f} °C, which is used, but its product at "
            f"{product.temperature:.1f} °C. Solve the column again, with a tighter tolerance."
        )
        return end.noting(Notice("stage-mismatch", message, doubt="duty"))
    return end


def _attached(unit: Unit, group: str) -> dict[str, str]:
    """The id of a stream for each part that streams play in the column."""
    return {
        each.findtext("StreamBehavior") or "": each.findtext("StreamID") or each.get("ID", "")
        for each in unit.data.findall(f"{group}/*")
    }


def _stages(unit: Unit, document: Document) -> list[Stage]:
    """The profile from the top down; empty unless it holds a temperature for each of two or more stages."""
    temperatures, pressures, vapour, liquid = (
        numbers(unit.text(f"Results/{name}")) for name in ("Tf", "P0", "Vf", "Lf")
    )
    count = len(temperatures)
    if count < 2 or not all(t > 0 for t in temperatures):
        return []
    pressures, vapour, liquid = (
        values if len(values) == count and all(map(math.isfinite, values)) else [0.0] * count
        for values in (pressures, vapour, liquid)
    )
    stages = [
        Stage(t - KELVIN, p / 1e5 or None, v, down)
        for t, p, v, down in zip(temperatures, pressures, vapour, liquid, strict=True)
    ]
    names = document.split_names(unit.text("Results/compids"))
    stages[1] = stages[1]._replace(vapour=_fractions(unit, "yf", 1, names))
    stages[-2] = stages[-2]._replace(liquid=_fractions(unit, "xf", count - 2, names))
    return stages


def _fractions(unit: Unit, table: str, stage: int, names: Sequence[str]) -> dict[str, float]:
    rows = unit.data.findall(f"Results/{table}/*")
    values = numbers(rows[stage].text) if stage < len(rows) else []
    return (
        {name: x for name, x in zip(names, values, strict=True) if x > 0} if len(names) == len(values) else {}
    )


def _side_duties(unit: Unit, stages: Sequence[Stage], document: Document) -> Iterator[Transfer]:
    """Energy streams that lead to a stage. Their flow is heat put in."""
    places = {
        key: index
        for index, stage in enumerate(unit.data.findall("Stages/*"))
        for key in (stage.findtext("Name"), stage.findtext("ID"))
    }
    for link in unit.data.findall("EnergyStreams/*"):
        if link.findtext("StreamBehavior") == "InterExchanger":
            name = link.findtext("StreamID") or link.get("ID", "")
            index = places.get(link.findtext("AssociatedStage"), len(stages))
            stage = stages[index] if index < len(stages) else Stage(math.nan)
            duty = transfers.side_duty(document.energy_flow(name) or 0.0, index + 1, stage)
            yield replace(duty, energy_stream=name)
