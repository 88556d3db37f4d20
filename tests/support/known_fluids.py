"""Fluids from ChemSep's library, duties on them, and `thermo`'s own flasher as the independent answer."""

import numpy as np

from capepinch_adapters.curves.estimate import estimate
from capepinch_adapters.curves.models.databank import look_up
from capepinch_adapters.curves.models.fluid import CUBIC, Fluid, Package
from capepinch_adapters.duty import Duty, State

CAS = {
    "hydrogen": "1333-74-0",
    "nitrogen": "7727-37-9",
    "carbon dioxide": "124-38-9",
    "methane": "74-82-8",
    "ethane": "74-84-0",
    "propane": "74-98-6",
    "butane": "106-97-8",
    "hexane": "110-54-3",
    "decane": "124-18-5",
    "benzene": "71-43-2",
    "toluene": "108-88-3",
    "biphenyl": "92-52-4",
    "methanol": "67-56-1",
    "ethanol": "64-17-5",
    "water": "7732-18-5",
}


def fluid(composition, model="Peng-Robinson", **settings):
    settings = {"enthalpy": "cubic" if model in CUBIC else "ideal", **settings}
    compounds = [look_up(name, CAS[name]) for name in composition]
    return Fluid(Package(model, model, **settings), compounds, list(composition.values()))


def duty(inlet, outlet, role=None, heat=1000.0, kind=None, **details):
    """Each end is the arguments of a State: °C, bar, vapour fraction, kJ/kg, kg/s."""
    inlet, outlet = State(*inlet), State(*outlet)
    kind = kind or ("cold" if outlet.temperature > inlet.temperature else "hot")
    role = role or ("heater" if kind == "cold" else "cooler")
    return Duty("E-1", "E-1", "1", role, kind, heat, inlet, outlet, **details)


class Only:
    """A file with one fluid, which stores the heat capacities given by temperature."""

    def __init__(self, fluid, heat_capacities=None):
        self._fluid, self._heat_capacities = fluid, heat_capacities or {}

    def fluid(self, duty):
        return self._fluid

    def heat_capacity(self, state):
        return self._heat_capacities.get(state.temperature)


def estimated(fluid, *ends, **details):
    return estimate(Only(fluid), duty(*ends, **details))


def temperatures(curve, shares):
    t, heat = np.transpose(curve)
    return np.interp(shares, heat / heat[-1], t)


def codes(shape):
    return [notice.code for notice in shape.notices]


class Thermo:
    """`thermo`'s flasher for a fluid on a cubic equation without binary parameters, in °C, bar and kJ/kg."""

    def __init__(self, fluid):
        import thermo

        compounds, self._z = fluid.compounds, list(fluid.fractions)
        critical = {
            "Tcs": [compound.critical_temperature for compound in compounds],
            "Pcs": [compound.critical_pressure for compound in compounds],
            "omegas": [compound.acentric_factor for compound in compounds],
        }
        masses, numbers = [c.molar_mass for c in compounds], [c.cas for c in compounds]
        constants = thermo.ChemicalConstantsPackage(MWs=masses, CASs=numbers, **critical)
        grid = np.linspace(150, 900, 30)
        fits = (np.polyfit(grid, [c.heat_capacity(t) for t in grid], 8).tolist() for c in compounds)
        gases = {"HeatCapacityGases": [thermo.HeatCapacityGas(poly_fit=(150, 900, fit)) for fit in fits]}
        correlations = thermo.PropertyCorrelationsPackage(constants, skip_missing=True, **gases)
        equation = thermo.SRKMIX if fluid.package.equilibrium == "Soave-Redlich-Kwong" else thermo.PRMIX
        gas, liquid = (phase(equation, critical, **gases) for phase in (thermo.CEOSGas, thermo.CEOSLiquid))
        if len(compounds) == 1:
            self._flasher = thermo.FlashPureVLS(constants, correlations, gas, [liquid], [])
        else:
            liquids = [liquid] * (1 + fluid.package.two_liquids)
            self._flasher = thermo.FlashVLN(constants, correlations, liquids, gas)

    def state(self, t, p):
        """As the arguments of a State."""
        return self._flash(p, T=t + 273.15)

    def saturated(self, p, vapour_fraction):
        return self._flash(p, VF=vapour_fraction)

    def at_enthalpy(self, p, enthalpy):
        return self._flash(p, H_mass=1000 * enthalpy)

    def _flash(self, p, **spec):
        result = self._flasher.flash(P=p * 1e5, zs=self._z, **spec)
        return result.T - 273.15, p, result.VF, result.H_mass() / 1000
