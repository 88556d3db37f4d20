"""A liquid with activity coefficients under an ideal gas: y P = x γ Psat. Raoult's law has γ = 1."""

from collections.abc import Sequence
from math import log
from typing import Any

from ..flash import FlashError
from .binaries import henry_constant
from .compound import Compound, R
from .fluid import ACTIVITY, Fluid, symmetric


class Solution:
    """Fugacity and enthalpy of either phase."""

    def __init__(self, fluid: Fluid) -> None:
        self._fluid = fluid
        self._excess = _excess_model(fluid)
        self._state = (0.0, 0.0)
        self._pure: list[tuple[float, bool]] = []

    def fugacity(self, vapour: bool, t: float, p: float, x: Sequence[float]) -> tuple[list[float], bool]:
        """ln φ, and whether the phase is a vapour."""
        if vapour:
            return [0.0] * len(x), True
        if self._state != (t, p):
            self._state = t, p
            self._pure = [self._pure_liquid(compound, t, p) for compound in self._fluid.compounds]
        if self._excess is None:
            return [ln_phi for ln_phi, _ in self._pure], False
        self._excess = self._excess.to_T_xs(t, x)
        return [
            ln_phi + log(gamma) if condensable else ln_phi
            for (ln_phi, condensable), gamma in zip(self._pure, self._excess.gammas(), strict=True)
        ], False

    def departure(self, vapour: bool, t: float, p: float, x: Sequence[float]) -> float:
        """H − H_ideal gas = Σ x (P V − ΔH_vap) for the liquid, with the heat of mixing if asked for."""
        if vapour:
            return 0.0
        shares = zip(x, self._fluid.compounds, strict=True)
        ideal = sum(xi * (p * compound.liquid_volume(t) - compound.latent_heat(t)) for xi, compound in shares)
        if self._excess is None or self._fluid.package.enthalpy != "excess":
            return ideal
        return ideal + float(self._excess.to_T_xs(t, x).HE())

    def _pure_liquid(self, compound: Compound, t: float, p: float) -> tuple[float, bool]:
        package, condensable = self._fluid.package, t < compound.critical_temperature
        if not condensable and package.henry and (henry := henry_constant(compound, t)):
            return log(henry / p), False
        saturation = compound.vapour_pressure(t)
        ln_phi = log(saturation / p)
        if condensable and package.poynting:
            # DWSIM's own form, which also raises the fugacity of a compound that would boil alone.
            ln_phi += compound.liquid_volume(t) * abs(p - saturation) / (R * t)
        return ln_phi, condensable


def _excess_model(fluid: Fluid) -> Any:
    """The model of the excess Gibbs energy from `thermo`, or None for an ideal solution."""
    kind, x = fluid.package.equilibrium, list(fluid.fractions)
    if len(x) == 1 or kind not in ACTIVITY:
        return None
    import thermo

    if kind == "NRTL":  # τ = Δg / RT
        a, b, c = _energies(fluid, 1)
        alphas = symmetric(fluid.package.alphas, fluid.compounds, 0.3)
        return thermo.NRTL(xs=x, tau_bs=a, tau_as=b, tau_fs=c, alpha_cs=alphas)
    if kind == "UNIQUAC":  # ln τ = −Δu / RT
        _require(fluid, [all(compound.uniquac) for compound in fluid.compounds], "UNIQUAC volume and area")
        a, b, c = _energies(fluid, -1)
        r, q = ([compound.uniquac[i] for compound in fluid.compounds] for i in (0, 1))
        return thermo.UNIQUAC(xs=x, rs=r, qs=q, tau_bs=a, tau_as=b, tau_ds=c)
    modified = kind == "modified UNIFAC"
    groups = [dict(compound.dortmund if modified else compound.unifac) for compound in fluid.compounds]
    known = thermo.unifac.DOUFSG if modified else thermo.unifac.UFSG
    # A compound with unknown groups, such as a permanent gas, is given those of the main one: γ stays near 1.
    usable = [(z, g) for z, g in zip(x, groups, strict=True) if g and g.keys() <= known.keys()]
    if sum(z for z, _ in usable) < 1e-3:
        raise FlashError("its compounds have no UNIFAC groups")
    main = max(usable, key=lambda pair: pair[0])[1]
    groups = [g if g and g.keys() <= known.keys() else main for g in groups]
    return thermo.UNIFAC.from_subgroups(T=300.0, xs=x, chemgroups=groups, version=int(modified))


def _energies(fluid: Fluid, sign: int) -> list[list[list[float]]]:
    names, stored = [compound.name for compound in fluid.compounds], fluid.package.energies
    return [
        [[sign * stored[i, j][term] if i != j and (i, j) in stored else 0.0 for j in names] for i in names]
        for term in range(3)
    ]


def _require(fluid: Fluid, held: Sequence[bool], what: str) -> None:
    for compound, holds in zip(fluid.compounds, held, strict=True):
        if not holds:
            raise FlashError(f"{compound.name} has no {what}")
