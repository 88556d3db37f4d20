"""The streams of a real DWSIM as the plugin's `HostObject`s, through pythonnet in place of COM."""

import dwsim_driver
import python_host

import capepinch as cp
from capepinch_adapters.archive import flowsheet_xml
from capepinch_adapters.capeopen import saved_dwsim
from capepinch_adapters.capeopen.extraction import read_units
from capepinch_adapters.capeopen.host import HostError
from capepinch_adapters.dwsim.document import ROOT_TAG, Document
from capepinch_adapters.dwsim.live import inside

INTERFACES = (
    *("ICapeIdentification", "ICapeThermoMaterial", "ICapeThermoPhases", "ICapeThermoCompounds"),
    *("ICapeThermoPropertyRoutine", "ICapeThermoEquilibriumRoutine"),
)
ANSWERS = {
    "GetOverallProp": 1,
    "GetSinglePhaseProp": 1,
    "GetPresentPhases": 2,
    "GetPhaseList": 3,
    "GetCompoundList": 6,
}
"""How many values each method gives back through its last arguments."""


class Stream:
    def __init__(self, stream):
        self.stream = inside.concrete(stream)

    def query(self, interface):
        return self if interface.name in INTERFACES else None

    def knows(self, name):
        return hasattr(self.stream, name)

    def invoke(self, name, *arguments):
        return getattr(self.stream, name)(*arguments)

    def get_ComponentName(self):
        return self.stream.ComponentName

    def CreateMaterial(self):
        return Stream(self.stream.CreateMaterial())

    def __getattr__(self, name):
        from System import Exception as Thrown

        method = getattr(self.stream, "CalcEquilibrium1" if name == "CalcEquilibrium" else name)
        count = ANSWERS.get(name, 0)

        def call(*arguments):
            try:
                answers = method(*map(_to_net, arguments), *[None] * count)
            except Thrown as error:
                raise HostError(inside.first_line(error)) from None
            arrays = (
                [None if answer is None else tuple(answer) for answer in answers[-count:]]
                if count > 1
                else None
            )
            return _single(answers) if count == 1 else arrays

        return call


def _single(answer):
    return tuple(answer[-1] if isinstance(answer, tuple) else answer)


def _to_net(value):
    from System import Array, Double, Int32, String

    if isinstance(value, list | tuple):
        return Array[{float: Double, int: Int32}.get(type(value[0]), String)](value)
    return value.stream if isinstance(value, Stream) else value


def _streams():
    return {each.Name: Stream(each) for each in inside._streams(dwsim_driver.opened.flowsheet)}


def as_monitor(path):
    """The open flowsheet as DWSIM shows it to a monitor: streams alone, with the units from its file."""
    return cp.analyze(
        saved_dwsim.read(python_host.HostObject(), list(_streams().values()), str(path))
    ).to_dict()


def as_units(path):
    """As another simulator would show it. The units are stand-ins, which state the file's duties."""
    streams, duties, units = _streams(), cp.analyze(path, curves="linear").streams, []
    for unit in Document(flowsheet_xml(path, ROOT_TAG)).units():
        stated = {
            f"{s.role if s.role in ('condenser', 'reboiler') else 'heat'} duty": s.duty
            * (1e3 if s.kind == "cold" else -1e3)
            for s in duties
            if s.unit_id == unit.id and unit.kind != "HeatExchanger"
        }
        inlets, outlets = (
            {f"{side}{n}": streams[state.stream_id] for n, state in enumerate(states)}
            for side, states in (("Inlet", unit.inlets), ("Outlet", unit.outlets))
        )
        units.append(python_host.Unit(unit.tag, inlets, outlets, stated))
    return cp.analyze(read_units(units, "test")).to_dict()
