"""What must hold of a DWSIM file that `apply` has written. It is checked with none of the editor's code."""

import io
import zipfile
from collections import Counter
from itertools import product
from xml.etree.ElementTree import fromstring, tostring

TRIM_SETTINGS = {
    "CalcMode",
    "OutletTemperature",
    "OutletVaporFraction",
    "DeltaQ",
    "CalculationMode",
    "OverrideP",
    "OverrideT",
    "FlashTemperature",
}
GROWING = {"SimulationObjects", "GraphicObjects", "Compounds", "PropertyPackages"}


class Saved:
    def __init__(self, path):
        self.members = {"": path.read_bytes()}
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(io.BytesIO(self.members[""])) as archive:
                self.members = {name: archive.read(name) for name in archive.namelist()}
        self.root = fromstring(self.members.pop(next(n for n in self.members if not n or n.endswith("xml"))))
        self.objects, self.graphics = (
            {each.findtext("Name"): each for each in self.root.find(group)}
            for group in ("SimulationObjects", "GraphicObjects")
        )

    def tagged(self, tag):
        """The data of the one object with this tag."""
        (name,) = (name for name, graphic in self.graphics.items() if graphic.findtext("Tag") == tag)
        return self.objects[name]

    def tag(self, name):
        return self.graphics[name].findtext("Tag")

    def links(self, side):
        """Each link as (source, its port, target, its port), as the ports of one side tell it."""
        way, found = {"Input": "From", "Output": "To"}[side], set()
        for name, graphic in self.graphics.items():
            for number, port in enumerate(graphic.iterfind(f"{side}Connectors/*")):
                if other := port.get(f"Attached{way}ObjID"):
                    far = other, int(port.get(f"Attached{way}ConnIndex", 0))
                    found.add((*far, name, number) if side == "Input" else (name, number, *far))
        return found

    def way(self, tag):
        """The tags that a material stream passes, keeping to its side of each exchanger."""
        onward = {(source, port): (target, inlet) for source, port, target, inlet in self.links("Output")}
        place, tags = (self.tagged(tag).findtext("Name"), 0), []
        while place and self.tag(place[0]) not in tags:
            tags.append(self.tag(place[0]))
            place = onward.get(place)
        return tags

    @property
    def note(self):
        return " ".join(list(self.graphics.values())[-1].findtext("Text").split())


def check(original, copy, *, solved=False):
    """Gives the copy. One that DWSIM has `solved` holds new results in the old objects."""
    old, new = Saved(original), Saved(copy)
    added = new.graphics.keys() - old.graphics.keys()
    _check_links(old, new, added)
    _check_names_and_places(old, new, added)
    assert old.members == new.members
    assert [group.tag for group in old.root] == [group.tag for group in new.root]
    for before, after in zip(old.root, new.root, strict=True):
        assert len(before) == len(after) or before.tag in GROWING
        if before.tag not in ("SimulationObjects", "GraphicObjects"):
            assert list(map(_text, before)) == list(map(_text, after))[: len(before)], before.tag
    for name, graphic in old.graphics.items():
        results = {"Calculated", "Status", "Text"} if solved else set()
        assert _differences(graphic, new.graphics[name]) <= {"InputConnectors", "OutputConnectors", *results}
    for name, data in {} if solved else old.objects.items():
        for phase in new.objects[name].iterfind("Phases/Phase[Compounds]") if _gained_water(old, new) else ():
            compounds = max(phase.iterfind("Compounds"), key=len)
            assert [compounds[-1].findtext(tag) for tag in ("Name", "MoleFraction")] == ["Water", "0.0"]
            del compounds[-1]
        assert _differences(data, new.objects[name]) <= TRIM_SETTINGS, old.tag(name)
    return Saved(copy)


def _check_links(old, new, added):
    """Old files have faulty links of their own, so only the new ones are judged."""
    outputs, inputs = (new.links(side) - old.links(side) for side in ("Output", "Input"))
    assert outputs == inputs != set()
    for source, _, target, _ in outputs:
        assert added & {source, target}
        streams = [new.objects[end].findtext("Type").endswith("MaterialStream") for end in (source, target)]
        assert sorted(streams) == [False, True]
    for source, _, target, _ in old.links("Output") - new.links("Output"):
        assert target in _downstream(new, source)
    ends = Counter(end for link in outputs for end in link[::2])
    for name in added & new.objects.keys():
        kind = new.objects[name].findtext("Type").rpartition(".")[2]
        assert ends[name] in {"HeatExchanger": [4], "Recycle": [2], "MaterialStream": [1, 2]}[kind]
        assert name not in _downstream(new, name, stops="Recycle"), "a loop without a Recycle"


def _downstream(sheet, name, stops=()):
    onward, seen, waiting = sheet.links("Output"), set(), [name]
    while waiting:
        if not sheet.objects[here := waiting.pop()].findtext("Type").endswith(stops):
            fresh = {target for source, _, target, _ in onward if source == here} & sheet.objects.keys()
            waiting += fresh - seen
            seen |= fresh
    return seen


def _check_names_and_places(old, new, added):
    for group, known in (("SimulationObjects", "objects"), ("GraphicObjects", "graphics")):
        gained = len(new.root.find(group)) - len(old.root.find(group))
        assert gained == len(getattr(new, known)) - len(getattr(old, known)), "an id is used twice"
    tags = Counter((new.tag(name) or "").strip().casefold() for name in new.graphics)
    assert all(tags[new.tag(name).casefold()] == 1 for name in added)
    boxes = {
        name: [float(graphic.findtext(tag) or 0) for tag in ("X", "Y", "Width", "Height")]
        for name, graphic in new.graphics.items()
    }
    for one, other in product(added, boxes):
        (x, y, w, h), (a, b, c, d) = boxes[one], boxes[other]
        assert one == other or x + w <= a or a + c <= x or y + h <= b or b + d <= y, new.tag(one)


def _gained_water(old, new):
    return len(new.root.find("Compounds")) > len(old.root.find("Compounds"))


def _text(element):
    return tostring(element).strip()


def _differences(old, new):
    """The names of the children that differ."""
    before, after = ({(child.tag, _text(child)) for child in each} for each in (old, new))
    return {tag for tag, _ in before ^ after}
