"""A column's ends through a host whose binary has y = 2x, boils at 400 - 100x K, and takes 30 kJ/mol."""

import pytest
from python_host import Stream, Unit

from capepinch_adapters.capeopen.extraction import read_units

LATENT = 30e3


class Binary(Stream):
    def __init__(self, name, light, vapour, flow=10.0):
        self.name, self.vapour = name, vapour
        self.values = {"pressure": 1e5, "totalFlow": flow, "fraction": light}
        self.CalcEquilibrium("PVF", None)

    def get_ComponentIds(self):
        return "light", "heavy"

    def GetProp(self, name, phase, compounds, calculation, basis):
        if name == "fraction":
            x = self.values[name] / (1 + self.vapour)
            light = {"Liquid": x, "Vapor": 2 * x}.get(phase, self.values[name])
            return light, 1 - light
        if name == "enthalpy":
            return (LATENT * (phase == "Vapor"),)
        return super().GetProp(name, phase, compounds, calculation, basis)

    def CalcEquilibrium(self, kind, names):
        if kind == "PH":
            self.vapour = self.values["enthalpy"] / LATENT
        self.values["temperature"] = 400 - 100 * self.values["fraction"] / (1 + self.vapour)


def test_a_reboiler_and_a_partial_condenser_get_their_glides_from_their_products():
    products = {"TopProduct": Binary("top", 0.4, 1.0), "BottomProduct": Binary("bottom", 0.1, 0.0)}
    duties = {"Condenser duty": -10 * LATENT, "Reboiler duty": 20 * LATENT}
    plant = read_units([Unit("T", Binary("feed", 0.25, 0.0, flow=20), products, duties)], "test")
    condenser, reboiler = (stream for stream in plant.streams if stream.included)
    # 10 mol/s at x = 0.1 and 20 of boil-up at 0.2 come from a liquid of 1/6, which is half boiled at x = 1/8.
    kelvins = [reboiler.temperature_at(share * reboiler.duty) + 273.15 for share in (0, 0.5, 1)]
    assert kelvins == pytest.approx([400 - 100 / 6, 387.5, 390], abs=0.1)
    # 10 mol/s at y = 0.4 and 10 of reflux at 0.2 come from a vapour of 0.3, whose first drop has x = 0.15.
    assert (condenser.t_supply + 273.15, condenser.t_target + 273.15) == pytest.approx((385, 380), abs=0.1)
    assert not [notice for notice in plant.notices if notice.doubt]
