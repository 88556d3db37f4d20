"""The heat duties in a ChemSep case: the text in `[Section]` blocks that a ChemSep unit saves.

Results are in SI (K, Pa, kmol/s, W; heat positive into the column), whatever `[Units]` says.
"""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from capepinch.model.plant import Notice
from capepinch.model.units import figure, power

from ..duty import State
from . import transfers
from .equipment import KELVIN, Passage, Transfer
from .transfers import Stage

HEADING = re.compile(r"\n\[([^\]\r\n]*)")  # some versions leave out the closing bracket
PUMPAROUND = re.compile(r"pumparound (\d+) from stage (\d+) to (\d+)")
COLUMNS = re.compile(r"stage temperature pressure vapou?r flow liquid flow( duties)?")
FEED, PRODUCTS = "feed stream", ("top product", "bottom product", "side stream")
MARK = b"CSUO"
PLACEHOLDER = (
    "ChemSep ran without an enthalpy model, so the duties are placeholders, about a third of a usual "
    "latent heat. Choose an enthalpy model in ChemSep and solve again."
)


class Reading(NamedTuple):
    transfers: tuple[Transfer, ...] = ()
    notices: tuple[Notice, ...] = ()
    heat: float | None = None
    """kW into the unit in all, leak included. None without results."""
    residual: float | None = None
    """kW by which that misses the enthalpy of ChemSep's own feeds and products."""
    reacts: bool = False


def case_text(persisted: bytes) -> str:
    """The case inside the bytes that the unit hands its host to save; empty if they hold none."""
    if not persisted.startswith(MARK):
        return ""
    return persisted[8 : 8 + int.from_bytes(persisted[4:8], "little")].decode("latin-1")


def read(text: str, passage: Passage, names: Mapping[str, str], package: str | None = None) -> Reading:
    """The duties of a ChemSep column or flash, or a notice of why there are none.

    `passage` holds the host's feeds and products, and `names` the host's name for each CAS number.
    """
    case = _Case(text, names)
    if not (case.number("results", "converged") or 0) > 0:
        message = (
            "The ChemSep unit was saved without converged results, so its duties are missing. "
            "Solve it and save again."
        )
        return Reading(notices=(Notice("chemsep-no-results", message, doubt="missing"),))
    try:
        is_flash = "flash" in case.line("operation", "operation")
        found = list(_flash(case, passage) if is_flash else _column(case, package))
    except (ValueError, IndexError):
        message = "ChemSep's results can't be read, so its duties are missing. Solve it and save again."
        return Reading(notices=(Notice("chemsep-no-results", message, doubt="missing"),))
    ends = tuple(transfers.checked_column_end(each, passage.inlets) for each in found if each.heat)
    leak = (case.number("heaters/coolers", "column duty") or 0.0) / 1000
    heat, gained = sum(end.heat for end in ends) + leak, _enthalpy_gain(case)
    return Reading(
        ends,
        (*(_doubts(case, passage) if ends else ()), *_leak(leak)),
        heat,
        residual=None if gained is None else heat - gained,
        reacts=bool(case.number("reaction data", "number of reactions")),
    )


class _Case:
    """The sections of a case by their lower-case titles, split into lines only when asked for."""

    def __init__(self, text: str, names: Mapping[str, str]) -> None:
        parts = HEADING.split("\n" + text)
        titles = (" ".join(title.lower().split()) for title in parts[1::2])
        self.sections = dict(zip(titles, parts[2::2], strict=True))
        listed = re.findall(r"(?:CAS=(\S*).*)?\nName=(.*)", self.sections.get("components", ""))
        self.compounds = [names.get(cas, name.strip()) for cas, name in listed]

    def lines(self, title: str) -> list[str]:
        return [line for line in self.sections.get(title, "").splitlines()[1:] if line.strip()]

    def line(self, title: str, label: str) -> str:
        """The first line of a section that holds the label, in lower case."""
        return next((line.lower() for line in self.lines(title) if label in line.lower()), "")

    def number(self, title: str, label: str) -> float | None:
        """The number in front of a label. None for the `*` of a value that is not set."""
        try:
            return _finite(self.line(title, label).split()[0])
        except (ValueError, IndexError):
            return None

    def has(self, end: str) -> bool:
        """Whether the column has a 'condenser' or a 'reboiler'."""
        lines = (line.lower().split() for line in self.lines("operation"))
        return any(words[1:2] == [end] and words[0] != "*" and words[2:3] != ["none"] for words in lines)

    def fractions(self, phase: str, stage: int) -> dict[str, float]:
        """Mole fractions on a stage, from a table that comes in blocks of a few stages each."""
        body = self.sections.get(f"{phase} phase compositions", "")
        for block in body.split("Component")[1:]:
            heading, *rows = (line for line in block.splitlines() if line.strip())
            span = [int(number) for number in re.findall(r"\d+", heading)]
            if span and span[0] <= stage <= span[-1]:
                try:
                    values = [_finite(row.split()[1 + stage - span[0]]) for row in rows]
                    return {name: x for name, x in zip(self.compounds, values, strict=True) if x > 0}
                except (ValueError, IndexError):
                    break
        return {}


def _finite(word: str) -> float:
    # Fortran drops the E of an exponent with three digits.
    value = float(word if "e" in word.lower() else re.sub(r"(?<=\d)([-+]\d{3})$", r"e\1", word))
    if not abs(value) < 1e30:
        raise ValueError(word)
    return value


def _flash(case: _Case, passage: Passage) -> Iterator[Transfer]:
    if heat := case.number("flash heat duty", ""):
        yield transfers.separator(heat / 1000, passage)


def _column(case: _Case, package: str | None) -> Iterator[Transfer]:
    heading, *rows = (line.split() for line in case.lines("profiles"))
    if not COLUMNS.fullmatch(" ".join(heading).lower()):
        raise ValueError("a table of stages with other columns")
    last = len(rows)

    def stage(number: int) -> Stage:
        t, p, vapour, liquid = map(_finite, rows[number - 1][1:5])
        phases = case.fractions("vapour", number), case.fractions("liquid", number)
        return Stage(t - KELVIN, p / 1e5, vapour, liquid, *phases)

    def duty(end: str, number: int) -> float:
        """The table's figure; version 6 has it only in a section of its own."""
        row = rows[number - 1]
        return _finite(row[5] if len(row) > 5 else case.line(f"{end} heat duty", "").split()[0]) / 1000

    if case.has("condenser"):
        total = "condenser partial" not in case.line("operation", " condenser ")
        yield transfers.condenser(duty("condenser", 1), (stage(1), stage(2)), total=total, package=package)
    if case.has("reboiler"):
        yield transfers.reboiler(duty("reboiler", last), (stage(last - 1), stage(last)), package=package)
    booked = _leak_by_stage(case, last)
    for loop in filter(None, map(PUMPAROUND.fullmatch, case.sections)):
        pumparound = _pumparound(case, loop[1], stage(int(loop[2])), package)
        booked[int(loop[3])] = booked.get(int(loop[3]), 0.0) + pumparound.heat
        yield pumparound
    if case.number("heaters/coolers", "number"):
        for number in range(1 + case.has("condenser"), last + 1 - case.has("reboiler")):
            in_all = duty("stage", number)
            if abs(heat := in_all - booked.get(number, 0.0)) > 1e-5 * abs(in_all) > 0:
                yield transfers.side_duty(heat, number, stage(number))


def _leak_by_stage(case: _Case, stages: int) -> dict[int, float]:
    """The 'column duty', which ChemSep spreads evenly over a range of stages, in kW."""
    labels = ("column duty", "first stage", "last stage")
    leak, first, last = (case.number("heaters/coolers", label) or 0.0 for label in labels)
    numbers = range(max(int(first), 1), min(int(last), stages) + 1)
    return {number: leak / 1000 / len(numbers) for number in numbers}


def _pumparound(case: _Case, number: str, draw: Stage, package: str | None) -> Transfer:
    lines = case.lines(f"heat duty pumparound {number}") or ["0", "0", "0"]
    heat, leaves, returns = (_finite(line.split()[0]) for line in lines[:3])
    inlet = State(leaves - KELVIN, draw.pressure, 0.0, composition=draw.liquid, package=package)
    title = next(title for title in case.sections if title.startswith(f"pumparound {number} from"))
    outlet = replace(
        inlet, temperature=returns - KELVIN, vapour_fraction=case.number(title, "vapour fraction")
    )
    return Transfer("pumparound", heat / 1000, inlet, outlet, part=f"pumparound {number}")


def _enthalpy_gain(case: _Case) -> float | None:
    """Products less feeds, in kW, by ChemSep's own enthalpies."""
    gain = 0.0
    for title in case.sections:
        if sign := title.startswith(PRODUCTS) - title.startswith(FEED):
            flow, enthalpy = case.number(title, "flow rate"), case.number(title, "enthalpy")
            if flow is None or (flow and enthalpy is None):
                return None
            gain += sign * flow * (enthalpy or 0.0) / 1000
    return gain or None


def _doubts(case: _Case, passage: Passage) -> Iterator[Notice]:
    if "enthalpy none" in case.line("enthalpy", "enthalpy"):
        yield Notice("chemsep-placeholder", PLACEHOLDER, doubt="duty")
    solved_for = sum(case.number(t, "flow rate") or 0.0 for t in case.sections if t.startswith(FEED))
    fed = sum(state.molar_flow or 0.0 for state in passage.inlets)
    if solved_for and fed and not math.isclose(solved_for, fed, rel_tol=0.02):
        message = (
            f"ChemSep's results, which are used, are for a feed of {figure(solved_for * 3600)} kmol/h, but "
            f"the flowsheet feeds {figure(fed * 3600)}. Solve it and save again."
        )
        yield Notice("stale-balance", message, doubt="duty")


def _leak(leak: float) -> Iterator[Notice]:
    if leak:
        message = (
            f"{power(abs(leak))} leaks {'in' if leak > 0 else 'out'} along the column. "
            "No exchanger can serve that, so it is not a stream."
        )
        yield Notice("ambient-heat", message)
