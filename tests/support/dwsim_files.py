"""Builds small DWSIM files, laid out as DWSIM saves them, from made-up figures.

    sheet = Flowsheet()
    sheet.heater("H-1", sheet.stream(20), sheet.stream(80))
    path = sheet.save(tmp_path / "plant.dwxmz")

Arguments are in °C, bar, kg/s, kJ/kg and kW. Unless a stream is given an enthalpy, it has a heat
capacity of 2 kJ/(kg K) and a latent heat of 400 kJ/kg. Units record the duty that their streams show,
unless they are given another.
"""

import base64
import io
import zipfile
from dataclasses import dataclass
from itertools import product
from xml.etree.ElementTree import Element, SubElement, tostring

CP, LATENT = 2.0, 400.0
COMPOUNDS = {  # CAS number, g/mol, heat of formation in kJ/kg
    "Benzene": ("71-43-2", 78.11, 1061.0),
    "Toluene": ("108-88-3", 92.14, 544.5),
    "Water": ("7732-18-5", 18.015, -13423.0),
    "1,4-dioxane": ("123-91-1", 88.11, -3573.0),
}
PACKAGES = {  # class and title, which DWSIM leaves blank at times
    "PR": ("PengRobinsonPropertyPackage", "Peng-Robinson (PR)"),
    "PR2": ("PengRobinsonPropertyPackage", ""),
    "NRTL": ("NRTLPropertyPackage", "NRTL"),
}
WATER = {"Water": 1.0}


@dataclass(frozen=True)
class Material:
    id: str
    enthalpy_flow: float


@dataclass(frozen=True)
class Energy:
    id: str


def fill(parent, **children):
    """Add a child for each keyword whose value is not None."""
    for tag, value in children.items():
        if value is not None:
            SubElement(parent, tag).text = str(value).lower() if isinstance(value, bool) else str(value)
    return parent


def array(values):
    return "{" + "; ".join(map(str, values)) + "}"


def gain(inlets, outlets):
    return sum(each.enthalpy_flow for each in outlets) - sum(each.enthalpy_flow for each in inlets)


class Flowsheet:
    def __init__(self, version="8.8.2.0"):
        self.root = Element("DWSIM_Simulation_Data")
        fill(SubElement(self.root, "GeneralInfo"), BuildVersion=version)
        self.objects = SubElement(self.root, "SimulationObjects")
        self.graphics = SubElement(self.root, "GraphicObjects")
        packages, compounds = SubElement(self.root, "PropertyPackages"), SubElement(self.root, "Compounds")
        for key, (kind, title) in PACKAGES.items():
            fill(SubElement(packages, "PropertyPackage"), ID=key, Type=f"DWSIM.{kind}", ComponentName=title)
        for name, (cas, weight, formation) in COMPOUNDS.items():
            constants = {"CAS_Number": cas, "Molar_Weight": weight, "IG_Enthalpy_of_Formation_25C": formation}
            fill(SubElement(compounds, "Compound"), Name=name, **constants)

    def stream(self, t, *, flow=1.0, p=2.0, vapour=0.0, h=None, of=None, package="PR", tag=None):
        h = CP * t + LATENT * vapour if h is None else h
        of = of or {"Benzene": 0.5, "Toluene": 0.5}
        data = self.unit("MaterialStream", tag, PropertyPackage=package)
        phases = SubElement(data, "Phases")
        mixture = fill(SubElement(phases, "Phase"), ID=0)
        compounds = SubElement(mixture, "Compounds")
        for name in COMPOUNDS:
            fill(SubElement(compounds, "Compound"), Name=name, MoleFraction=of.get(name, 0))
        fill(mixture, Properties="PhaseProperties", Compounds="Dictionary")  # DWSIM's decoys
        moles = 1000 * flow / sum(x * COMPOUNDS[name][1] for name, x in of.items())
        values = {"temperature": t + 273.15, "pressure": p * 1e5, "massflow": flow, "molarflow": moles}
        fill(SubElement(mixture, "Properties"), enthalpy=h, **values)
        fill(SubElement(fill(SubElement(phases, "Phase"), ID=2), "Properties"), molarfraction=vapour)
        return Material(data.findtext("Name"), flow * h if flow else 0.0)

    def energy(self, kilowatts=0.0):
        return Energy(self.unit("EnergyStream", None, EnergyFlow=kilowatts).findtext("Name"))

    def unit(self, kind, tag, inlets=(), outlets=(), *, status="Calculated", **values):
        """Any object. Returns its element, so that a test can add to it."""
        name = f"{kind}-{len(self.objects)}"
        values = {"Calculated": status == "Calculated", "PropertyPackage": "PR", **values}
        data = fill(
            SubElement(self.objects, "SimulationObject"), Type=f"DWSIM.Units.{kind}", Name=name, **values
        )
        drawing = fill(SubElement(self.graphics, "GraphicObject"), Name=name, Tag=tag or name, Status=status)
        for group, key, streams in (
            ("InputConnectors", "AttachedFromObjID", inlets),
            ("OutputConnectors", "AttachedToObjID", outlets),
        ):
            ports = SubElement(drawing, group)
            for stream in streams:
                SubElement(ports, "Connector", {key: stream.id} if stream else {"IsAttached": "False"})
        return data

    def heater(self, tag, inlet, outlet, *, energy=None, **values):
        values = {"DeltaQ": gain([inlet], [outlet]), "Eficiencia": 100, **values}
        return self.unit("Heater", tag, [inlet, energy], [outlet], **values)

    def cooler(self, tag, inlet, outlet, *, energy=None, **values):
        values = {"DeltaQ": -gain([inlet], [outlet]), "Eficiencia": 100, **values}
        return self.unit("Cooler", tag, [inlet], [outlet, energy], **values)

    def exchanger(self, tag, first, second, **values):
        """Each side is an inlet and an outlet."""
        values = {"Q": abs(gain(first[:1], first[1:])), "HeatLoss": 0, **values}
        return self.unit("HeatExchanger", tag, [first[0], second[0]], [first[1], second[1]], **values)

    def vessel(self, tag, feeds, products, **values):
        return self.unit("Vessel", tag, feeds, products, **{"DeltaQ": gain(feeds, products), **values})

    def shortcut(self, tag, feed, top, bottom, condenser, reboiler=None):
        """The reboiler closes the balance unless it is given."""
        reboiler = condenser + gain([feed], [top, bottom]) if reboiler is None else reboiler
        return self.unit("ShortcutColumn", tag, [feed], [top, bottom], m_Qc=condenser, m_Qb=reboiler)

    def column(self, tag, feed, top, bottom, stages, condenser, reboiler=None, **values):
        """A rigorous column of benzene and dioxane, with the temperatures of its stages from the top."""
        reboiler = condenser + gain([feed], [top, bottom]) if reboiler is None else reboiler
        values = {
            "CondenserDuty": condenser,
            "ReboilerDuty": -reboiler,
            "CondenserType": "Total_Condenser",
            **values,
        }
        data = self.unit("DistillationColumn", tag, [feed], [top, bottom], **values)
        count = len(stages)
        results = fill(
            SubElement(data, "Results"),
            compids="1,4-dioxane,Benzene",
            Tf=array(t + 273.15 for t in stages),
            P0=array([2e5] * count),
            Vf=array([0] + [30] * (count - 1)),
            Lf=array([20] * (count - 1) + [10]),
        )
        for table, start in (("xf", 0.25), ("yf", 0.125)):
            rows = SubElement(results, table)
            for stage in range(count):
                fill(rows, data=array([start + stage / 8, 1 - start - stage / 8]))
        links = SubElement(data, "MaterialStreams")
        for stream, part in ((feed, "Feed"), (top, "Distillate"), (bottom, "BottomsLiquid")):
            fill(SubElement(links, "MaterialStream"), StreamID=stream.id, StreamBehavior=part)
        return data

    def chemsep(self, tag, inlets, outlets, case):
        text = case.encode("latin-1")
        persisted = base64.b64encode(b"CSUO" + len(text).to_bytes(4, "little") + text + b"\0\1\2").decode()
        data = self.unit("CapeOpenUO", tag, inlets, outlets, PersistedData=persisted)
        fill(SubElement(data, "CAPEOPEN_Object_Info"), TypeName="ChemSepUO.ChemSep_UnitOperation.1")
        return data

    def draw(self):
        """Give the symbols places, and write each link at both its ends, as editing the file needs."""
        symbols = {symbol.findtext("Name"): symbol for symbol in self.graphics}
        streams = {name: symbol for name, symbol in symbols.items() if "Stream-" in name}
        sides = {"Input": ("Output", "From", "To"), "Output": ("Input", "To", "From")}
        for place, symbol in enumerate(symbols.values()):
            fill(symbol, X=60 * (place % 5), Y=60 * (place // 5), Width=30, Height=30)
        for symbol, side in product(streams.values(), sides):
            SubElement(symbol.find(f"{side}Connectors"), "Connector", IsAttached="false")
        for name, (side, (opposite, way, back)) in product(symbols.keys() - streams.keys(), sides.items()):
            for number, port in enumerate(symbols[name].find(f"{side}Connectors")):
                if stream := port.get(f"Attached{way}ObjID"):
                    link = {f"Attached{back}ObjID": name, f"Attached{back}ConnIndex": str(number)}
                    streams[stream].find(f"{opposite}Connectors/*").attrib = link
        return self

    def xml(self):
        return '<?xml version="1.0" encoding="utf-8"?>\n' + tostring(self.root, encoding="unicode")

    def save(self, path):
        """Zipped for a .dwxmz, else plain."""
        content = self.xml().encode("utf-8-sig")
        path.write_bytes(zipped({"flowsheet.xml": content}) if path.suffix == ".dwxmz" else content)
        return path


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()
