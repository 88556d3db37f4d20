"""A saved flowsheet that is being changed: its objects, their symbols and the links between them."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ...archive import parse
from ..document import ROOT_TAG
from .elements import GRAPHICS, element, graphic, put
from .placing import Box, Space, box_of
from .splicing import spliced


class Kind(NamedTuple):
    """What DWSIM calls a kind of object and its symbol."""

    prefix: str
    type: str
    symbol: str
    object_type: str
    size: int
    ports: int


STREAM = Kind("MAT", "Thermodynamics.Streams.MaterialStream", "MaterialStream", "MaterialStream", 20, 1)
EXCHANGER = Kind("HE", "UnitOperations.UnitOperations.HeatExchanger", "HeatExchanger", "HeatExchanger", 30, 2)
RECYCLE = Kind("REC", "UnitOperations.SpecialOps.Recycle", "Recycle", "OT_Recycle", 20, 1)
TEARS = ("Recycle", "EnergyRecycle")
"""The kinds at which DWSIM stops when it seeks the order of calculation."""


class Port(NamedTuple):
    owner: str
    number: int = 0


class Sheet:
    """Objects are known by their ids. Only those that were changed are written anew."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self.root = parse(content, ROOT_TAG)
        self.objects, self.graphics = self._by_name("SimulationObjects"), self._by_name("GraphicObjects")
        self._space = Space(self.graphics.values())
        self._tags = {self.tag(name).casefold() for name in self.graphics}
        self._added: list[Element] = []
        self._changed: set[Element] = set()

    def content(self) -> bytes:
        return spliced(self._content, self.root, add=self._added, rewrite=self._changed)

    def members(self, group: str) -> list[Element]:
        """Of a list below the root, such as Compounds, the new ones included."""
        return [*self.root.iterfind(f"{group}/*"), *(new for new in self._added if f"{new.tag}s" == group)]

    def append(self, member: Element) -> None:
        self._added.append(member)

    def changing(self, member: Element) -> Element:
        self._changed.add(member)
        return member

    def kind(self, name: str) -> str:
        """The name of an object's class; empty if there is no such object."""
        data = self.objects.get(name)
        return "" if data is None else data.findtext("Type", "").strip().rpartition(".")[2]

    def tag(self, name: str) -> str:
        symbol = self.graphics.get(name)
        return (symbol is not None and " ".join(symbol.findtext("Tag", "").split())) or name

    def box(self, name: str) -> Box:
        return box_of(self.graphics[name])

    def new_id(self, prefix: str, mark: str = "") -> str:
        """The numbers rise with each object, also in a file that was edited before."""
        names = (f"{prefix}-capepinch-{n}{mark}" for n in count(len(self.graphics)))
        return next(name for name in names if name not in self.graphics and name not in self.objects)

    def new_tag(self, wish: str) -> str:
        tags = (f"{wish} ({n})" if n > 1 else wish for n in count(1))
        tag = next(tag for tag in tags if tag.casefold() not in self._tags)
        self._tags.add(tag.casefold())
        return tag

    def add(self, kind: Kind, tag: str, near: tuple[float, float], mark: str = "", **values: object) -> str:
        """Add an object that is not yet calculated, at the nearest free place, and give its id."""
        name, tag = self.new_id(kind.prefix, mark), self.new_tag(tag)
        box = self._space.take(*near, kind.size, tag)
        names = {"Name": name, "ComponentName": name, "ComponentDescription": kind.symbol}
        data = element("SimulationObject", Type=f"DWSIM.{kind.type}", **names, Calculated="false")
        put(data, **values)
        symbol = {"Type": f"{GRAPHICS}.Shapes.{kind.symbol}Graphic", "ObjectType": kind.object_type}
        look = {"Name": name, "Tag": tag, "X": box.x, "Y": box.y, "Width": box.width, "Height": box.height}
        self.objects[name] = data
        self.graphics[name] = graphic(symbol | look | {"Status": "NotCalculated"}, kind.ports)
        self._added += [data, self.graphics[name]]
        return name

    def connect(self, source: Port, target: Port) -> None:
        """Write a link at both its ends, in place of whatever those ports led to."""
        self._connector(source, "Output").attrib = {
            "IsAttached": "true",
            "ConnType": "ConOut",
            "AttachedToObjID": target.owner,
            "AttachedToConnIndex": str(target.number),
            "AttachedToEnergyConn": "False",
        }
        self._connector(target, "Input").attrib = {
            "IsAttached": "true",
            "ConnType": "ConIn",
            "AttachedFromObjID": source.owner,
            "AttachedFromConnIndex": str(source.number),
            "AttachedFromEnergyConn": "False",
        }

    def has_outlet(self, name: str) -> bool:
        return bool(self._ports(name, "OutputConnectors"))

    def sources(self, name: str) -> dict[int, str]:
        """What feeds an object, by the number of its port."""
        ports = enumerate(self._ports(name, "InputConnectors"))
        links = ((number, port.get("AttachedFromObjID", "")) for number, port in ports)
        return {number: source for number, source in links if source in self.objects}

    def targets(self, name: str) -> list[str]:
        ports = (*self._ports(name, "OutputConnectors"), *self._ports(name, "EnergyConnector"))
        return [target for port in ports if (target := port.get("AttachedToObjID", "")) in self.objects]

    def upstream(self, name: str) -> Iterator[str]:
        """All that DWSIM must calculate before this object."""
        seen, waiting = set(), [name]
        while waiting:
            for source in self.sources(waiting.pop()).values():
                if source not in seen and self.kind(source) not in TEARS:
                    seen.add(source)
                    waiting.append(source)
                    yield source

    def _ports(self, name: str, group: str) -> list[Element]:
        return self.graphics[name].findall(f"{group}/*") if name in self.graphics else []

    def _connector(self, port: Port, side: str) -> Element:
        return self.changing(self.graphics[port.owner]).findall(f"{side}Connectors/*")[port.number]

    def _by_name(self, group: str) -> dict[str, Element]:
        return {member.findtext("Name", ""): member for member in self.root.iterfind(f"{group}/*")}
