"""What `attach` adds to a flowsheet: a unit, a text block and its scripts."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files
from xml.etree.ElementTree import Element, SubElement

from ..editing.elements import GRAPHICS, element, graphic
from ..editing.placing import beside
from .inputs import LAYOUT, Inputs
from .report import Report

UNIT, BLOCK, SCRIPT = "UO-capepinch-report", "TEXT-capepinch-report", "capepinch-report"
MARK = "# capepinch report unit"
"""Each script's first words. Its id won't do: DWSIM's script editor may give it another."""

NOTE = """\
# capepinch fills this unit's output variables after every solve, from its input variables.
# steam_final_C = 0 means saturated steam. Leave the unit unconnected.
"""
PROLOGUE = f"""\
{MARK}, layout {LAYOUT}. `capepinch attach` replaces this script, `capepinch detach` removes it.

# Every object's tag is a global here, and may hide a built-in such as len or float.
_globals = (lambda: None).__globals__
for _name in _globals.copy():
    if _name not in ("Flowsheet", "_globals", "_name") and not _name.startswith("__"):
        del _globals[_name]

"""
NOT_FOR_DWSIM = re.compile(r"^(?:# ruff:|# mypy:|from \.|if False:.*\n).*\n|  # type:.*", re.MULTILINE)


@dataclass(frozen=True)
class Parts:
    """What a flowsheet holds of the report unit. The user may have deleted any of it."""

    unit: Element | None
    symbol: Element | None
    block: Element | None
    scripts: tuple[Element, ...]

    @property
    def elements(self) -> list[Element]:
        return [part for part in (self.unit, self.symbol, self.block, *self.scripts) if part is not None]


def parts_in(root: Element) -> Parts:
    scripts = root.iterfind("ScriptItems/ScriptItem")
    return Parts(
        root.find(f"SimulationObjects/SimulationObject[Name='{UNIT}']"),
        root.find(f"GraphicObjects/GraphicObject[Name='{UNIT}']"),
        root.find(f"GraphicObjects/GraphicObject[Name='{BLOCK}']"),
        tuple(script for script in scripts if script.findtext("ScriptText", "").startswith(MARK)),
    )


def new_parts(root: Element, old: Parts, inputs: Inputs, report: Report) -> list[Element]:
    """The elements to add. What was there before keeps the place and the tag that the user gave it."""
    drawn = root.iterfind("GraphicObjects/GraphicObject")
    x, y = beside(each for each in drawn if each not in (old.symbol, old.block))
    return [
        _unit(inputs, report),
        _symbol(x, y, old.symbol),
        _block(x, y + 60, old.block, report),
        _script(SCRIPT, "SolverFinished", script_text()),
        _script(f"{SCRIPT}-start", "SolverStarted", start_script_text()),
    ]


def script_text() -> str:
    return _joined("refresh", "live/inside.py", "report_unit/marking.py", "report_unit/bridge.py")


def start_script_text() -> str:
    return _joined("mark_solving", "live/inside.py", "report_unit/marking.py")


def _joined(function: str, *modules: str) -> str:
    sources = [(files("capepinch_adapters.dwsim") / name).read_text("ascii") for name in modules]
    return PROLOGUE + NOT_FOR_DWSIM.sub("", "\n\n".join(sources)) + f"\n\n{function}(Flowsheet)\n"


def _unit(inputs: Inputs, report: Report) -> Element:
    unit = element(
        "SimulationObject",
        Type="DWSIM.UnitOperations.UnitOperations.CustomUO",
        Name=UNIT,
        ComponentName=UNIT,
        ComponentDescription="CustomUnitOp",
        ExecutionEngine="IronPython",
        ScriptText=NOTE,
        Calculated="true",
        PropertyPackage="",
        DynamicProperties="",
        AttachedUtilities="",
    )
    groups: dict[str, Mapping[str, float | str]] = {
        "InputStringVariables": inputs.texts(),
        "InputVariables": inputs.numbers(),
        "OutputVariables": report.outputs,
    }
    for name, variables in groups.items():
        group = SubElement(unit, name)
        for key, value in variables.items():
            SubElement(group, "Item", Key=key, Value=_spelled(value))
    return unit


def _symbol(x: float, y: float, old: Element | None) -> Element:
    fields = {"Type": f"{GRAPHICS}.Shapes.ScriptGraphic", "ObjectType": "CustomUO", "Name": UNIT}
    state = {"Description": "Python Script Block", "Calculated": "true", "Status": "Calculated"}
    look = {"Tag": "Pinch", "X": x, "Y": y, "Width": 25, "Height": 25}
    return _graphic(fields | state, look, old, ports=7)


def _block(x: float, y: float, old: Element | None, report: Report) -> Element:
    fields = {"Type": f"{GRAPHICS}.TextGraphic", "ObjectType": "GO_Text", "Name": BLOCK, "Text": report.text}
    look = {
        "Tag": "Pinch report",
        "X": x,
        "Y": y,
        "Width": 480,
        "Height": 160,
        "Size": 14,
        "Color": "#ff000000",
    }
    return _graphic(fields, look, old, ports=0)


def _graphic(fields: dict[str, str], look: Mapping[str, object], old: Element | None, ports: int) -> Element:
    kept = {name: (old is not None and old.findtext(name)) or str(value) for name, value in look.items()}
    return graphic(fields | kept, ports)


def _script(name: str, event: str, text: str) -> Element:
    return element(
        "ScriptItem",
        Type="DWSIM.FlowsheetSolver.Script",
        ID=name,
        Title=name.replace("-", " "),
        ScriptText=text,
        LinkedObjectType="Solver",
        LinkedObjectName="",
        LinkedEventType=event,
        Linked="true",
        PythonInterpreter="IronPython",
    )


def _spelled(value: float | str) -> str:
    if isinstance(value, str):
        return value
    return "NaN" if math.isnan(value) else repr(float(value))
