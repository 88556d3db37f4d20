"""Builds toluene.dwxmz in DWSIM: the disproportionation plant of He, Shebert and Chimowitz.

    python flowsheets/build_toluene.py flowsheets/toluene.dwxmz

Temperatures, pressures, feeds, conversion, splits and reflux ratios are those of the paper's Table 1
(Comput. Chem. Eng. 73, 2015), as are the streams' names. docs/start/toluene.md lists what had to be assumed.
"""

import sys
import tempfile
from pathlib import Path
from typing import Any

from capepinch.cli import main as capepinch
from capepinch_adapters.dwsim.live import engine, install

COMPOUNDS = ("Hydrogen", "Benzene", "Toluene", "P-xylene")
KELVIN, BAR, KMOL_H = 273.15, 1e5, 1 / 3.6
GRID = 70


class Drawing:
    """A flowsheet under construction. Objects are placed on a grid, and found again by their tags."""

    def __init__(self, flowsheet: Any) -> None:
        self.flowsheet = flowsheet
        self.objects: dict[str, Any] = {}

    def add(self, kind: str, tag: str, x: float, y: float, **properties: Any) -> Any:
        from DWSIM.Interfaces.Enums.GraphicObjects import ObjectType

        item = self.flowsheet.AddObject(getattr(ObjectType, kind), int((x + 4) * GRID), int(y * GRID), tag)
        self.objects[tag] = item = item.GetAsObject()
        for name, value in properties.items():
            # Text names a member of the enumeration that the property holds.
            setattr(
                item, name, getattr(type(getattr(item, name)), value) if isinstance(value, str) else value
            )
        return item

    def stream(self, tag: str, x: float, y: float) -> Any:
        return self.add("MaterialStream", tag, x, y)

    def feed(self, tag: str, x: float, y: float, t: float, p: float, flows: tuple[float, ...]) -> None:
        """A stream at °C and bar, with the kmol/h of each compound."""
        stream = self.stream(tag, x, y)
        stream.SetOverallMolarComposition([flow / sum(flows) for flow in flows])
        stream.SetTemperature(t + KELVIN)
        stream.SetPressure(p * BAR)
        stream.SetMolarFlow(sum(flows) * KMOL_H)

    def join(self, *tags: str, ports: tuple[int, int] = (-1, -1)) -> None:
        """Connect each object to the next."""
        graphics = [self.objects[tag].GraphicObject for tag in tags]
        for source, target in zip(graphics, graphics[1:], strict=False):  # noqa: RUF007
            self.flowsheet.ConnectObjects(source, target, *ports)

    def step(
        self, kind: str, inlet: str, tag: str, outlet: str, x: float, y: float, **properties: Any
    ) -> Any:
        """A unit with its product to the right of it."""
        unit = self.add(kind, tag, x, y, **properties)
        self.stream(outlet, x + 1, y)
        self.join(inlet, tag, outlet)
        return unit

    def heat(
        self, kind: str, inlet: str, tag: str, outlet: str, x: float, y: float, t: float, dp: float
    ) -> None:
        """A heater or a cooler to `t` °C, which loses `dp` bar."""
        settings = {"CalcMode": "OutletTemperature", "OutletTemperature": t + KELVIN, "DeltaP": dp * BAR}
        self.step(kind, inlet, tag, outlet, x, y, **settings)

    def recycle(self, product: str, tag: str, guess: str, x: float, y: float) -> None:
        """Close a loop, tightly: DWSIM's own tolerance of 0.01 kg/s is 1.5 % of this plant's largest flow."""
        recycle = self.add("OT_Recycle", tag, x, y, MaximumIterations=200)
        recycle.ConvergenceParameters.VazaoMassica = 1e-5
        recycle.ConvergenceParameters.Temperatura = 0.01
        self.join(product, tag, guess)

    def column(self, tag: str, feed: str, x: float, y: float, stages: int, top: float, bottom: float) -> Any:
        """A column fed in the middle, between two pressures in bar. The caller connects its products."""
        column = self.add("DistillationColumn", tag, x, y, MaxIterations=500)
        column.SetNumberOfStages(stages)
        column.SetTopPressure(top * BAR)
        column.ColumnPressureDrop = (bottom - top) * BAR
        column.ConnectFeed(self.objects[feed], stages // 2)
        column.ConnectCondenserDuty(self.add("EnergyStream", f"{tag} Qc", x + 2.5, y - 0.5))
        column.ConnectReboilerDuty(self.add("EnergyStream", f"{tag} Qr", x + 1, y + 3))
        return column


def chemistry(flowsheet: Any) -> None:
    from System.Collections.Generic import Dictionary

    for compound in COMPOUNDS:
        flowsheet.AddCompound(compound)
    flowsheet.CreateAndAddPropertyPackage("Peng-Robinson (PR)")
    coefficients = Dictionary[str, float]()
    for compound, coefficient in (("Toluene", -2.0), ("Benzene", 1.0), ("P-xylene", 1.0)):
        coefficients[compound] = coefficient
    percent = f"{100 * (17.07 - 9.35) / 17.07:.3f}"
    reaction = flowsheet.CreateConversionReaction(
        "Disproportionation", "2 toluene = benzene + xylene", coefficients, "Toluene", "Vapor", percent
    )
    flowsheet.AddReaction(reaction)
    flowsheet.AddReactionToSet(reaction.ID, "DefaultSet", True, 0)


def reaction_loop(plant: Drawing) -> None:
    plant.feed("TOL", 1, 3, 25, 1, (0, 0, 10.9, 0))
    plant.feed("Recin", 1, 4, 25, 1, (0, 3.42, 5.26, 3.32))
    plant.feed("H2", 5, 2, 25, 10, (2, 0, 0, 0))
    plant.feed("Gas in", 5, 1, 40, 10, (80, 0.82, 0.92, 0.12))
    plant.step("Mixer", "TOL", "Liquid mixer", "MTO", 2, 3)
    plant.join("Recin", "Liquid mixer")
    plant.step("Pump", "MTO", "Feed pump", "MTP", 4, 3, CalcMode="OutletPressure", Pout=10 * BAR)
    plant.step("Mixer", "MTP", "Feed mixer", "M10", 6, 3)
    plant.join("H2", "Feed mixer")
    plant.join("Gas in", "Feed mixer")

    # The effluent is torn too, since it heats the feed that it comes from.
    plant.feed("R10", 7, 4.5, 450, 35, (82, 8.10, 9.35, 7.31))
    exchanger = plant.step(
        "HeatExchanger", "M10", "Feed-effluent", "F11", 8, 3, CalculationMode="CalcTempHotOut"
    )
    exchanger.ColdSideOutletTemperature = 129 + KELVIN
    plant.stream("E21", 9, 4.5)
    plant.join("R10", "Feed-effluent", "E21")
    plant.heat("Heater", "F11", "Furnace", "F10", 10, 3, t=450, dp=-25)
    plant.step("RCT_Conversion", "F10", "Reactor", "Effluent", 12, 3, ReactorOperationMode="Adiabatic")
    plant.stream("No liquid", 13, 3.8)
    plant.join("Reactor", "No liquid")
    plant.add("EnergyStream", "Reactor Q", 11, 3.8)
    plant.join("Reactor Q", "Reactor", ports=(0, 1))
    plant.recycle("Effluent", "Effluent recycle", "R10", 14, 3)

    plant.heat("Cooler", "E21", "Effluent cooler", "E20", 14, 5, t=40, dp=25)
    plant.step("Vessel", "E20", "Separator", "DIV", 16, 5)
    plant.stream("DIL", 17, 6)
    plant.join("Separator", "DIL")
    plant.step("Splitter", "DIV", "Gas split", "Gas out", 18, 5, OperationMode="StreamMoleFlowSpec")
    plant.objects["Gas split"].StreamFlowSpec = 81.86 * KMOL_H
    plant.stream("Gas purge", 19, 6)
    plant.join("Gas split", "Gas purge")
    plant.recycle("Gas out", "Gas recycle", "Gas in", 20, 1)


def degassing(plant: Drawing) -> None:
    """Take the dissolved hydrogen off ahead of T1, where DWSIM's column solvers fail on it."""
    from DWSIM.UnitOperations.UnitOperations.Auxiliary import ComponentSeparationSpec, SeparationSpec

    plant.heat("Heater", "DIL", "T1 preheater", "E30", -3, 9, t=75, dp=8.5)
    vent = plant.add("ComponentSeparator", "Vent", -1, 9)
    plant.stream("Offgas", 0, 8)
    plant.stream("T1F", 1, 9)
    plant.join("E30", "Vent", "Offgas")
    plant.join("Vent", "T1F")
    plant.add("EnergyStream", "Vent Q", 0, 10)
    plant.join("Vent", "Vent Q")
    for compound in COMPOUNDS:
        percent = 100.0 if compound == "Hydrogen" else 0.0
        spec = ComponentSeparationSpec(compound, SeparationSpec.PercentInletMolarFlow, percent, "%")
        vent.ComponentSepSpecs[compound] = spec


def separation(plant: Drawing) -> None:
    stabiliser = plant.column("T1", "T1F", 3, 8, stages=6, top=1, bottom=2)
    stabiliser.ConnectDistillate(plant.stream("Lights", 5.5, 8.3))
    stabiliser.ConnectBottoms(plant.stream("T1L", 5.5, 10))
    stabiliser.SetCondenserSpec("Reflux Ratio", 0.28 / 0.22, "")
    stabiliser.SetReboilerSpec("Feed Recovery", 100 * 22.68 / 22.90, "%")

    plant.step("Pump", "T1L", "T2 pump", "T1P", 5.5, 11.5, CalcMode="OutletPressure", Pout=3 * BAR)
    plant.heat("Cooler", "T1P", "T2 feed cooler", "T2F", 7.5, 11.5, t=80, dp=0)
    benzene = plant.column("T2", "T2F", 9, 8, stages=10, top=2, bottom=3)
    benzene.ConnectDistillate(plant.stream("SO", 11, 8.3))
    benzene.ConnectBottoms(plant.stream("T2L", 11, 10))
    benzene.SetCondenserSpec("Reflux Ratio", 0.77 / 1.58, "")
    benzene.SetReboilerSpec("Feed Recovery", 100 * 21.10 / 22.68, "%")
    plant.heat("Cooler", "SO", "Benzene cooler", "BENZENE", 12, 7.5, t=35, dp=1)

    plant.step("Pump", "T2L", "T3 pump", "T3F", 12, 10, CalcMode="OutletPressure", Pout=5 * BAR)
    xylene = plant.column("T3", "T3F", 14, 8, stages=10, top=5, bottom=5)
    xylene.ConnectDistillate(plant.stream("T3D", 16.5, 8.3))
    xylene.ConnectBottoms(plant.stream("T3L", 16.5, 10))
    xylene.SetCondenserSpec("Reflux Ratio", 5.43 / 19.24, "")
    xylene.SetReboilerSpec("Feed Recovery", 100 * 1.86 / 21.10, "%")
    plant.heat("Cooler", "T3L", "Xylene cooler", "E120", 17.5, 10, t=25, dp=4)
    plant.heat("Cooler", "T3D", "T3 top cooler", "Mixed", 17.5, 8.3, t=80, dp=3)

    splitter = plant.step("Splitter", "Mixed", "Purge split", "Purge", 19.5, 8.3)
    plant.stream("Rec-out", 20.5, 9.3)
    plant.join("Purge split", "Rec-out")
    splitter.Ratios[0], splitter.Ratios[1] = 7.24 / 19.24, 12.00 / 19.24
    plant.heat("Cooler", "Rec-out", "Recycle cooler", "Rec-cold", 19.5, 13, t=25, dp=1)
    plant.recycle("Rec-cold", "Liquid recycle", "Recin", -3.5, 13)


def main(output: str) -> int:
    automation = engine.start(install.find())
    plant = Drawing(automation.CreateFlowsheet())
    chemistry(plant.flowsheet)
    reaction_loop(plant)
    degassing(plant)
    separation(plant)
    engine.solve(automation, plant.flowsheet)
    with tempfile.TemporaryDirectory() as folder:
        bare = str(Path(folder, "toluene.dwxmz"))
        automation.SaveFlowsheet2(plant.flowsheet, bare)
        return capepinch(
            ["attach", bare, "-o", output, "--steam", "tsat=100,feed=30,final=120", "--portable"]
        )


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
