"""Material objects of Thermo 1.0 and 1.1 behind one face. Only copies are ever calculated on or flashed."""

from __future__ import annotations

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

from capepinch.model.stream import ABSOLUTE_ZERO

from ..curves.flash import FlashError
from ..duty import State
from .host import HostError, HostObject, name_of, require
from .interfaces import (
    ICapeStream,
    ICapeThermoCompounds,
    ICapeThermoEquilibriumRoutine,
    ICapeThermoMaterial,
    ICapeThermoMaterialObject,
    ICapeThermoPhases,
    ICapeThermoPropertyRoutine,
    PhaseStatus,
)

PASCAL_PER_BAR = 1e5
NO_FLOW = 1e-12
"""kg/s: a solver's rounding."""
_WITHOUT_BASIS = ("temperature", "pressure")
_DWSIM_ID = re.compile(r"MAT-[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")


class Material(ABC):
    """Properties are those of the standard: SI, by the mole. A phase of None is the whole mixture."""

    def __init__(self, host_object: HostObject) -> None:
        self.host_object = host_object

    @abstractmethod
    def copy(self) -> Material: ...

    @abstractmethod
    def compounds(self) -> Sequence[str]: ...

    @abstractmethod
    def present_phases(self) -> Sequence[str]: ...

    @abstractmethod
    def is_vapour(self, phase: str) -> bool: ...

    @abstractmethod
    def calculate_enthalpy(self, phase: str) -> None: ...

    @abstractmethod
    def fetch(self, name: str, phase: str | None, basis: str | None) -> object: ...

    @abstractmethod
    def set(self, name: str, values: Sequence[float]) -> None: ...

    @abstractmethod
    def flash(self, pressure: float, name: str, value: float) -> None:
        """Bring it to equilibrium at a 'temperature', an 'enthalpy' or a vapour 'phaseFraction'."""

    def values(self, name: str, phase: str | None = None, basis: str = "mole") -> tuple[float, ...]:
        answer = self.fetch(name, phase, None if name in _WITHOUT_BASIS else basis)
        values = answer if isinstance(answer, tuple) else (answer,)
        if not values or not all(isinstance(v, int | float) and math.isfinite(v) for v in values):
            raise HostError(f"the simulator has no {name} for it.")
        return tuple(map(float, values))

    def value(self, name: str, phase: str | None = None, basis: str = "mole") -> float:
        return self.values(name, phase, basis)[0]

    def phase_fractions(self) -> dict[str, float]:
        fractions = {phase: self.value("phaseFraction", phase) for phase in self.present_phases()}
        if not self.is_calculated(sum(fractions.values())):
            raise HostError("its phases don't add up, so it has not been calculated.")
        return {phase: fraction for phase, fraction in fractions.items() if fraction > 0}

    def is_calculated(self, sum_of_phases: float) -> bool:
        return abs(sum_of_phases - 1) <= 1e-3

    def vapour_fraction(self, fractions: dict[str, float]) -> float:
        return sum(fraction for phase, fraction in fractions.items() if self.is_vapour(phase))

    def enthalpy(self, fractions: dict[str, float] | None = None) -> float:
        """J/mol, of the phases as they stand: a flash at T and P would lose a boiling pure fluid's state."""
        total = 0.0
        for phase, fraction in (fractions or self.phase_fractions()).items():
            self.calculate_enthalpy(phase)
            total += fraction * self.value("enthalpy", phase)
        return total

    def take(self, source: Material) -> None:
        """Become the same as `source`, at equilibrium."""
        for name in ("fraction", "totalFlow", "temperature"):
            self.set(name, source.values(name))
        pressure = source.value("pressure")
        phases = source.phase_fractions() if source.value("totalFlow") > 0 else {}
        if len(phases) <= 1:
            self.flash(pressure, "temperature", source.value("temperature"))
            # At a pure fluid's boiling point, that flash may have chosen the other phase.
            if not phases or self.phase_fractions().keys() == phases.keys():
                return
        self.flash(pressure, "enthalpy", source.copy().enthalpy())


class Material11(Material):
    def __init__(self, host_object: HostObject) -> None:
        super().__init__(host_object)
        self._material = require(host_object, ICapeThermoMaterial)

    @cached_property
    def _aggregation(self) -> dict[str, str]:
        labels, states, _ = require(self.host_object, ICapeThermoPhases).GetPhaseList()
        return {
            label: str(state).casefold() for label, state in zip(labels or (), states or (), strict=False)
        }

    def copy(self) -> Material:
        copy = type(self)(self._material.CreateMaterial())
        copy._material.CopyFromMaterial(self.host_object)
        return copy

    def compounds(self) -> Sequence[str]:
        return tuple(require(self.host_object, ICapeThermoCompounds).GetCompoundList()[0] or ())

    def present_phases(self) -> Sequence[str]:
        return tuple(self._material.GetPresentPhases()[0] or ())

    def is_vapour(self, phase: str) -> bool:
        return self._aggregation.get(phase) == "vapor"

    def calculate_enthalpy(self, phase: str) -> None:
        require(self.host_object, ICapeThermoPropertyRoutine).CalcSinglePhaseProp(["enthalpy"], phase)

    def fetch(self, name: str, phase: str | None, basis: str | None) -> object:
        if phase is None:
            return self._material.GetOverallProp(name, basis)
        return self._material.GetSinglePhaseProp(name, phase, basis)

    def set(self, name: str, values: Sequence[float]) -> None:
        self._material.SetOverallProp(name, None if name in _WITHOUT_BASIS else "mole", values)

    def flash(self, pressure: float, name: str, value: float) -> None:
        labels = list(self._aggregation)
        self._material.SetPresentPhases(labels, [int(PhaseStatus.UNKNOWN)] * len(labels))
        self.set("pressure", [pressure])
        specification = [name, None, "Overall"]
        if name == "phaseFraction":
            if (vapour := next(filter(self.is_vapour, labels), None)) is None:
                raise HostError("its property package has no vapour phase.")
            self._material.SetSinglePhaseProp(name, vapour, "mole", [value])
            specification = [name, "mole", vapour]
        else:
            self.set(name, [value])
        routine = require(self.host_object, ICapeThermoEquilibriumRoutine)
        routine.CalcEquilibrium(specification, ["pressure", None, "Overall"], "Unspecified")

    def at_equilibrium(self) -> bool:
        return set(self._material.GetPresentPhases()[1] or ()) == {PhaseStatus.AT_EQUILIBRIUM}

    def take(self, source: Material) -> None:
        self._material.CopyFromMaterial(source.host_object)
        if not self.at_equilibrium():
            super().take(source)


class DwsimMaterial(Material11):
    """A stream of DWSIM, whose phases don't add up to the whole.

    It hides a solid phase, and its steam tables work out a phase's enthalpy from T and P alone, so that
    saturated steam gets that of water. The overall enthalpy is right, and every flash renews it.
    """

    def enthalpy(self, fractions: dict[str, float] | None = None) -> float:
        return self.value("enthalpy")

    def is_calculated(self, sum_of_phases: float) -> bool:
        return super().is_calculated(sum_of_phases) or (sum_of_phases < 1 and self.at_equilibrium())

    def tag(self) -> str:
        """What the user calls it, or nothing. Its CAPE-OPEN name is only an id."""
        summary = self.host_object.invoke("ToString") if self.host_object.knows("ToString") else ""
        tag = str(summary).partition(": T = ")[0]
        return "" if tag == "Material Stream" else tag


class Material10(Material):
    def __init__(self, host_object: HostObject) -> None:
        super().__init__(host_object)
        self._material = require(host_object, ICapeThermoMaterialObject)

    def copy(self) -> Material:
        return Material10(self._material.Duplicate())

    def compounds(self) -> Sequence[str]:
        return tuple(self._material.get_ComponentIds() or ())

    def present_phases(self) -> Sequence[str]:
        return [phase for phase in self._material.get_PhaseIds() or () if phase.casefold() != "overall"]

    def is_vapour(self, phase: str) -> bool:
        return phase.casefold().startswith("vapor")

    def calculate_enthalpy(self, phase: str) -> None:
        self._material.CalcProp(["enthalpy"], [phase], "Mixture")

    def fetch(self, name: str, phase: str | None, basis: str | None) -> object:
        return self._material.GetProp(name, phase or "Overall", None, _calculation_type(name), basis)

    def set(self, name: str, values: Sequence[float], phase: str = "Overall") -> None:
        basis = None if name in _WITHOUT_BASIS else "mole"
        self._material.SetProp(name, phase, None, _calculation_type(name), basis, values)

    def flash(self, pressure: float, name: str, value: float) -> None:
        self.set("pressure", [pressure])
        self.set(name, [value], "Vapor" if name == "phaseFraction" else "Overall")
        self._material.CalcEquilibrium({"temperature": "TP", "enthalpy": "PH"}.get(name, "PVF"), None)


def _calculation_type(name: str) -> str | None:
    return "Mixture" if name == "enthalpy" else None


def material_of(stream: HostObject) -> Material | None:
    """The material that a stream is or holds, in the later version where it speaks both."""
    if stream.query(ICapeThermoMaterial) is not None:
        of_dwsim = _DWSIM_ID.fullmatch(name_of(stream)) or stream.knows("GetMassEnthalpy")
        return DwsimMaterial(stream) if of_dwsim else Material11(stream)
    if stream.query(ICapeThermoMaterialObject) is not None:
        return Material10(stream)
    held = (wrapper := stream.query(ICapeStream)) and wrapper.GetStreamObject()
    if held and (held.query(ICapeThermoMaterial) or held.query(ICapeThermoMaterialObject)):
        return material_of(held)
    return None


@dataclass(frozen=True)
class Flow:
    """A material stream that flows, as it stood when it was read."""

    state: State
    material: Material
    molar_flow: float
    """mol/s."""
    mass_flow: float
    """kg/s."""
    enthalpy_flow: float
    """kW, from the property package's own zero."""

    def compound_flows(self) -> dict[str, float]:
        return {name: fraction * self.molar_flow for name, fraction in self.state.composition.items()}


def read_flow(material: Material, stream_id: str) -> Flow | None:
    """None if nothing flows. Raises `HostError`."""
    if _is_empty(material):
        return None
    molar_flow = material.value("totalFlow")
    copy = material.copy()
    fractions = copy.phase_fractions()
    enthalpy_flow = molar_flow * copy.enthalpy(fractions) / 1000
    temperature, pressure = material.value("temperature"), material.value("pressure")
    mass_flow = material.value("totalFlow", basis="mass")
    if min(temperature, pressure, mass_flow) <= 0:
        raise HostError("its temperature, pressure or mass flow is zero, so it has not been calculated.")
    state = State(
        temperature=temperature + ABSOLUTE_ZERO,
        pressure=pressure / PASCAL_PER_BAR,
        vapour_fraction=copy.vapour_fraction(fractions),
        enthalpy=enthalpy_flow / mass_flow,
        mass_flow=mass_flow,
        composition=dict(zip(material.compounds(), material.values("fraction"), strict=False)),
        stream_id=stream_id,
        molar_flow=molar_flow / 1000,
        label=stream_id,
    )
    return Flow(state, material, molar_flow, mass_flow, enthalpy_flow)


def _is_empty(material: Material) -> bool:
    """An empty stream has no composition, so a simulator may be unable to tell its flow in moles."""
    try:
        return material.value("totalFlow") <= 0
    except HostError:
        if material.value("totalFlow", basis="mass") <= NO_FLOW:
            return True
        raise


class HostFlash:
    """The `Flash` that the simulator answers, on a copy of one stream."""

    def __init__(self, flow: Flow) -> None:
        self._molar_mass = 1000 * flow.mass_flow / flow.molar_flow  # g/mol, which turns J/mol into kJ/kg
        with _as_flash_error():
            self._copy = flow.material.copy()

    def temperature(self, pressure: float, enthalpy: float) -> float:
        with _as_flash_error():
            self._copy.flash(pressure * PASCAL_PER_BAR, "enthalpy", enthalpy * self._molar_mass)
            return self._copy.value("temperature") + ABSOLUTE_ZERO

    def enthalpy(self, pressure: float, temperature: float) -> float:
        with _as_flash_error():
            self._copy.flash(pressure * PASCAL_PER_BAR, "temperature", temperature - ABSOLUTE_ZERO)
            return self._copy.enthalpy() / self._molar_mass

    def state_at(self, state: State, temperature: float) -> State:
        """The fluid at the same pressure and another temperature."""
        enthalpy = self.enthalpy(state.pressure or 0.0, temperature)
        with _as_flash_error():
            vapour_fraction = self._copy.vapour_fraction(self._copy.phase_fractions())
        return replace(state, temperature=temperature, enthalpy=enthalpy, vapour_fraction=vapour_fraction)

    def phases(self, pressure: float, vapour_fraction: float) -> list[tuple[float, ...]]:
        """The mole fractions of the liquid and of the vapour."""
        self.saturation(pressure, vapour_fraction)
        with _as_flash_error():
            present = sorted(self._copy.phase_fractions(), key=self._copy.is_vapour)
            if [*map(self._copy.is_vapour, present)] != [False, True]:
                raise FlashError("the product doesn't split into one liquid and a vapour")
            return [self._copy.values("fraction", phase) for phase in present]

    def recompose(self, fractions: Sequence[float]) -> None:
        """Enthalpies stay those of the moles in a kilogram of the first fluid."""
        with _as_flash_error():
            self._copy.set("fraction", fractions)

    def saturation(self, pressure: float, vapour_fraction: float) -> tuple[float, float]:
        with _as_flash_error():
            self._copy.flash(pressure * PASCAL_PER_BAR, "phaseFraction", float(vapour_fraction))
            return self._copy.value("temperature") + ABSOLUTE_ZERO, self._copy.enthalpy() / self._molar_mass


@contextmanager
def _as_flash_error() -> Iterator[None]:
    try:
        yield
    except HostError as error:
        raise FlashError(f"the simulator's flash failed ({str(error).rstrip('.')})") from None
