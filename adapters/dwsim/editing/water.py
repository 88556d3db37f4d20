"""Gives a flowsheet what a boiler needs: water among its compounds, and the steam tables."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement

from ...curves.models.compound import WATER
from ...curves.models.databank import chemsep_entry
from .elements import amount, element, put
from .sheet import Sheet

NAME = "Water"
"""DWSIM's steam tables accept no other name."""
STEAM_TABLES = "DWSIM.Thermodynamics.PropertyPackages.SteamTablesPropertyPackage"
CONSTANTS = {
    "ID": "LibraryIndex",
    "Formula": "StructureFormula",
    "SMILES": "Smiles",
    "Molar_Weight": "MolecularWeight",
    "Critical_Temperature": "CriticalTemperature",
    "Critical_Pressure": "CriticalPressure",
    "Critical_Volume": "CriticalVolume",
    "Critical_Compressibility": "CriticalCompressibility",
    "Acentric_Factor": "AcentricityFactor",
    "Normal_Boiling_Point": "NormalBoilingPointTemperature",
    "NBP": "NormalBoilingPointTemperature",
    "TemperatureOfFusion": "NormalMeltingPointTemperature",
    "Z_Rackett": "RacketParameter",
    "Dipole_Moment": "DipoleMoment",
    "UNIQUAC_R": "UniquacR",
    "UNIQUAC_Q": "UniquacQ",
    "Chao_Seader_Acentricity": "ChaoSeaderAcentricFactor",
}
"""DWSIM's name for each constant, and ChemSep's."""
CORRELATIONS = {
    "VaporPressure": ("VaporPressureEquation", "Vapor_Pressure_Constant"),
    "HeatOfVaporization": ("VaporizationEnthalpyEquation", "HVap"),
    "IdealGasHeatCapacityCp": ("IdealgasCpEquation", "Ideal_Gas_Heat_Capacity_Const"),
    "LiquidHeatCapacityCp": ("LiquidHeatCapacityEquation", "Liquid_Heat_Capacity_Const"),
    "SolidHeatCapacityCp": ("SolidHeatCapacityEquation", "Solid_Heat_Capacity_Const"),
    "LiquidDensity": ("LiquidDensityEquation", "Liquid_Density_Const"),
    "SolidDensity": ("SolidDensityEquation", "Solid_Density_Const"),
    "LiquidViscosity": ("LiquidViscosityEquation", "Liquid_Viscosity_Const"),
    "VaporViscosity": ("VaporViscosityEquation", "Vapor_Viscosity_Const"),
    "LiquidThermalConductivity": ("LiquidThermalConductivityEquation", "Liquid_Thermal_Conductivity_Const"),
    "VaporThermalConductivity": ("VaporThermalConductivityEquation", "Vapor_Thermal_Conductivity_Const"),
    "SurfaceTension": ("SurfaceTensionEquation", "Surface_Tension_Const"),
}
"""ChemSep's name for each correlation, and DWSIM's for the number of its equation and for its constants."""


def obstacle(sheet: Sheet) -> str | None:
    for compound in sheet.members("Compounds"):
        if (name := compound.findtext("Name")) != NAME and compound.findtext("CAS_Number") == WATER:
            return f"The flowsheet's water is called {name}, and DWSIM's steam tables know only {NAME}."
    return None


def steam_tables(sheet: Sheet) -> str | None:
    """The id of that property package."""
    packages = sheet.members("PropertyPackages")
    return next((p.findtext("ID") for p in packages if p.findtext("Type") == STEAM_TABLES), None)


def provide(sheet: Sheet) -> Iterator[str]:
    """Add what is missing, and say so."""
    if NAME not in (compound.findtext("Name") for compound in sheet.members("Compounds")):
        sheet.append(_compound())
        _add_to_streams(sheet)
        foreign = "CapeOpenUO" in map(sheet.kind, sheet.objects)
        caution = (
            " A ChemSep or other CAPE-OPEN unit may ask you to confirm its compounds." if foreign else ""
        )
        yield f"Water was added to the compounds, with no flow in the old streams.{caution}"
    if steam_tables(sheet) is None:
        title = "Steam Tables (IAPWS-IF97)"
        names = {"ComponentName": title, "ComponentDescription": title, "Tag": title}
        sheet.append(element("PropertyPackage", ID=sheet.new_id("PP"), Type=STEAM_TABLES, **names))
        yield "The steam tables were added to the property packages, for the new water and steam."


def _add_to_streams(sheet: Sheet) -> None:
    """DWSIM can't load a stream in which a phase lacks one of the compounds."""
    for data in sheet.objects.values():
        for phase in data.iter("Phase"):
            if (compounds := max(phase.iterfind("Compounds"), key=len, default=None)) is not None:
                sheet.changing(data)
                compounds.append(amount(NAME))


def _compound() -> Element:
    """Water from ChemSep's library, which is also where DWSIM takes it from."""
    entry = chemsep_entry(WATER)
    assert entry is not None

    def value(path: str) -> str:
        found = entry.find(path)
        return "0" if found is None else found.get("value", "0")

    names = {"Name": NAME, "CAS_Number": WATER, "OriginalDB": "ChemSep", "CurrentDB": "ChemSep"}
    water = element("Compound", Type="DWSIM.Thermodynamics.BaseClasses.ConstantProperties", **names)
    put(water, **{ours: value(theirs) for ours, theirs in CONSTANTS.items()})
    for theirs, (equation, prefix) in CORRELATIONS.items():
        put(water, **{equation: value(f"{theirs}/eqno")})
        put(water, **{f"{prefix}_{letter}": value(f"{theirs}/{letter}") for letter in "ABCDE"})
    per_kilogram = 1e-3 / float(value("MolecularWeight"))
    put(
        water,
        IG_Enthalpy_of_Formation_25C=float(value("HeatOfFormation")) * per_kilogram,
        IG_Gibbs_Energy_of_Formation_25C=float(value("GibbsEnergyOfFormation")) * per_kilogram,
        EnthalpyOfFusionAtTf=float(value("HeatOfFusionAtMeltingPoint")) / 1e6,
        Chao_Seader_Liquid_Molar_Volume=float(value("ChaoSeaderLiquidVolume")) * 1e3,
        Chao_Seader_Solubility_Parameter=float(value("ChaoSeaderSolubilityParameter")) / 4.1868e6,
    )
    for ours, theirs in (
        ("UNIFACGroups", "UnifacVLE"),
        ("MODFACGroups", "ModifiedUnifac"),
        ("NISTMODFACGroups", "ModifiedUnifac"),
    ):
        rows = SubElement(water, ours)
        for group in entry.iterfind(f"{theirs}/group"):
            SubElement(rows, "Item", GroupID=group.get("id", ""), Value=group.get("value", ""))
    SubElement(water, "Elements").extend(Element("Item", Name=n, Value=v) for n, v in ("H2", "O1"))
    return water
