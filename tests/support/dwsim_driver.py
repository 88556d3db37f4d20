"""Works an open flowsheet, of DWSIM or of its stand-in, as a user's script would.

A process can hold one .NET runtime, for good. So the functions here are run in another, through `driver`.
"""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from types import SimpleNamespace
from unittest import mock

import capepinch as cp
from capepinch_adapters.dwsim.live import engine, flashes, inside
from capepinch_adapters.dwsim.report_unit.parts import BLOCK, UNIT

opened = SimpleNamespace()


@contextmanager
def driver(home):
    """Gives `run(function, *args)`, which calls a function of this module beside DWSIM."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:

        def run(function, *args, **keywords):
            return process.submit(function, *args, **keywords).result(timeout=600)

        run(_start, home)
        yield run
        process.submit(os._exit, 0)  # a regular exit may wait for a flash that hangs


def _start(home):
    opened.automation = engine.start(home)


def load(path):
    opened.flowsheet = opened.automation.LoadFlowsheet2(str(path))


def objects():
    items = map(inside.concrete, opened.flowsheet.SimulationObjects.Values)
    return {item.GraphicObject.Tag: item for item in items}


def assign(tag, name, value):
    """Set a property of an object, or without a tag of the flowsheet."""
    setattr(objects()[tag] if tag else inside.concrete(opened.flowsheet), name, value)


def rename(tag, new):
    objects()[tag].GraphicObject.Tag = new


def remove_tears():
    """Make DWSIM take its Recycles for plain units, so that it finds no order of calculation."""
    from DWSIM.Interfaces.Enums.GraphicObjects import ObjectType

    for item in objects().values():
        if item.GraphicObject.ObjectType == ObjectType.OT_Recycle:
            item.GraphicObject.ObjectType = ObjectType.Valve


def mistype_energy_ports():
    """As in columns that old versions saved, on which DWSIM's solver throws."""
    from DWSIM.Interfaces.Enums.GraphicObjects import ConType

    for item in objects().values():
        for port in (*item.GraphicObject.InputConnectors, *item.GraphicObject.OutputConnectors):
            if port.Type == ConType.ConEn:
                port.Type = ConType.ConOut


def set_input(name, value):
    unit = inside.concrete(opened.flowsheet.SimulationObjects[UNIT])
    (unit.InputStringVariables if isinstance(value, str) else unit.InputVariables)[name] = value


def switch_off():
    inside.concrete(opened.flowsheet.SimulationObjects[UNIT]).GraphicObject.Active = False


def solve(**environment):
    """Solve, and give what the report unit then shows."""
    from System import Environment
    from System import Exception as Thrown

    flowsheet = opened.flowsheet
    before = {name: Environment.GetEnvironmentVariable(name) for name in environment}
    for name, value in environment.items():
        Environment.SetEnvironmentVariable(name, value)
    try:
        _run_script("StartScript")
        with suppress(Thrown):  # as DWSIM's interface does, which only logs it
            opened.automation.CalculateFlowsheet4(flowsheet)
            _run_script("Script")
    finally:
        for name, value in before.items():
            Environment.SetEnvironmentVariable(name, value)
    return shown()


def _run_script(name):
    """The stand-in has no IronPython of its own."""
    if script := getattr(opened.flowsheet, name, None):
        exec(script, {"Flowsheet": opened.flowsheet, **objects()})


def child():
    """The id of the process that waits for the next solve."""
    from System import AppDomain

    return AppDomain.CurrentDomain.GetData("capepinch child process").Id


def shown():
    flowsheet = opened.flowsheet
    if not flowsheet.SimulationObjects.ContainsKey(UNIT):
        return None
    outputs = inside.concrete(flowsheet.SimulationObjects[UNIT]).OutputVariables
    text = inside.concrete(flowsheet.GraphicObjects[BLOCK]).Text
    return SimpleNamespace(text=text, solved=flowsheet.Solved, outputs={p.Key: p.Value for p in outputs})


def save(path):
    opened.automation.SaveFlowsheet2(opened.flowsheet, str(path))


def analyze(curve_seconds=flashes.CURVE_SECONDS, **settings):
    with mock.patch.object(flashes, "CURVE_SECONDS", curve_seconds):
        return cp.analyze(opened.flowsheet, **settings).to_dict()


def state():
    """All that an analysis might disturb."""
    saved = _saved(inside.concrete(opened.flowsheet))
    packages = map(inside.concrete, opened.flowsheet.PropertyPackages.Values)
    streams = [package.CurrentMaterialStream for package in packages]
    identities = [stream and inside.concrete(stream).GetHashCode() for stream in streams]
    return saved, identities, opened.flowsheet.Solved


def _saved(flowsheet):
    """What DWSIM itself would save, but for the time of day. The stand-in can't save."""
    if not hasattr(flowsheet, "SaveToXML"):
        return inside.snapshot(flowsheet)
    parts = flowsheet.SaveToXML().Root.Elements()
    return [part.ToString() for part in parts if part.Name.LocalName != "GeneralInfo"]
