"""What the monitor and the unit have in common: parameters, a report, persistence and the Edit window."""

import gc
import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, ClassVar

from capepinch import Result, analyze
from capepinch.model.errors import CapePinchError
from capepinch.model.plant import Plant
from capepinch.options import result_text

from ..host import HostError, HostObject
from ..interfaces import (
    ECapeBadInvOrder,
    ECapePersistence,
    ECapeSolvingError,
    ICapeDiagnostic,
    ICapeUnitReport,
    ICapeUtilities,
    IPersist,
    IPersistStream,
    IPersistStreamInit,
    Mode,
    Status,
    Validation,
)
from ..registration import Listing
from . import settings, stored, window
from .objects import CapeObject, Code, Collection, Refusal, sentence
from .parameters import Parameter

REPORT = "Pinch analysis"
NOT_CALCULATED = "There are no results for these settings yet."


class Reporter(CapeObject):
    """Results stand only as long as the inputs that gave them."""

    interfaces = (
        *(ICapeUtilities, ICapeUnitReport, *CapeObject.interfaces),
        *(ECapeSolvingError, ECapeBadInvOrder, ECapePersistence),
        *(IPersistStreamInit, IPersistStream, IPersist),
    )
    usual_failure = Code.ECapeSolvingError
    listing: ClassVar[Listing]

    def __init__(self) -> None:
        super().__init__(self.listing.name, self.listing.description)
        self.inputs, self.outputs = settings.Inputs(), settings.new_outputs()
        self.parameters: list[Parameter] = []
        self.context: HostObject | None = None
        self.report = NOT_CALCULATED
        self.result: Result | None = None
        """Of the last run in this instance; a saved flowsheet keeps only the outputs and the report."""
        self._validation = Validation.NOT_VALIDATED
        self._saved: dict[str, Any] | None = None
        self._collection = Collection("parameters", self.parameters)
        self.add(*self.inputs.all, *self.outputs)

    def read_plant(self) -> Plant:
        raise NotImplementedError

    def problems(self) -> Iterator[str]:
        """What stands in the way of a run, each with its cure."""
        try:
            self.inputs.study()
        except CapePinchError as error:
            yield sentence(error)

    def add(self, *parameters: Parameter) -> None:
        for parameter in parameters:
            parameter.changed, parameter.refused = self.inputs_changed, self.input_refused
        self.parameters += parameters

    def inputs_changed(self) -> None:
        self.invalidate()
        self.publish({}, NOT_CALCULATED)

    def input_refused(self, message: str) -> None:
        """DWSIM drops the error, and goes on showing the value that was refused."""
        self.tell(f"{self.name}: {message}")

    def invalidate(self) -> None:
        self._validation = Validation.NOT_VALIDATED

    def publish(self, figures: Mapping[str, float], report: str, result: Result | None = None) -> None:
        for output in self.outputs:
            output.value = figures.get(output.key, math.nan)
        self.report, self.result = report, result

    def require_valid(self) -> None:
        message, valid = self.Validate()
        if not valid:
            self.publish({}, f"There are no results. {message}")
            raise Refusal(Code.ECapeBadInvOrder, message)

    def run(self) -> None:
        """Analyse, and publish the result or the reason why there is none. The flowsheet is only read."""
        self.publish({}, NOT_CALCULATED)
        self.require_valid()
        try:
            result = analyze(replace(self.read_plant(), name=self.name), study=self.inputs.study())
        except CapePinchError as error:
            self.publish({}, f"There are no results. {sentence(error)}")
            raise
        self.publish(settings.figures(result), result_text(result, 100, verbose=True), result)

    def recalculated(self) -> str:
        """Run, and return the report or the reason why there is none."""
        failure = self.answer(self.interfaces[0], "run")
        return failure.description if failure else self.report

    def tell(self, message: str, *, pop_up: bool = False) -> None:
        if diagnostic := self.context and self.context.query(ICapeDiagnostic):
            with suppress(HostError):
                (diagnostic.PopUpMessage if pop_up else diagnostic.LogMessage)(_for_windows(message))

    def released(self) -> None:
        self.Terminate()  # for a host that forgets to

    # ICapeUtilities

    def get_parameters(self) -> Collection[Parameter]:
        return self._collection

    def put_simulationContext(self, context: HostObject | None) -> None:
        self.context = context
        self.invalidate()

    def Initialize(self) -> None:
        """Hosts call this before or after Load and the context, so nothing waits for it."""

    def Terminate(self) -> None:
        self.context = self.result = None
        gc.collect()  # the frames of a handled exception can hold the host's objects in a cycle

    def Edit(self) -> Status:
        before = self._state()
        with suppress(CapePinchError):  # the report says why
            self.run()
        if not window.show(self):
            self.tell(self.report)
            self.tell(self.report, pop_up=True)
        return Status.S_FALSE if self._state() == before else Status.S_OK

    # ICapeUnit and ICapeFlowsheetMonitoringComponent

    def Validate(self) -> tuple[str, bool]:
        problems = list(self.problems())
        self._validation = Validation.INVALID if problems else Validation.VALID
        return " ".join(problems), not problems

    def get_ValStatus(self) -> int:
        return self._validation

    # ECapeBadInvOrder

    def get_requestedOperation(self) -> str:
        return "Solve the flowsheet" if self._validation == Validation.VALID else "Validate"

    # ICapeIdentification and ICapeUnitReport

    def put_ComponentName(self, name: str) -> None:
        self.name = name

    def get_reports(self) -> list[str]:
        return [REPORT]

    def get_selectedReport(self) -> str:
        return REPORT

    def put_selectedReport(self, name: str) -> None:
        if name and name.casefold() != REPORT.casefold():
            raise Refusal(Code.ECapeInvalidArgument, f"the only report is {REPORT!r}, not {name!r}.")

    def ProduceReport(self) -> str:
        return _for_windows(self.report)

    # IPersistStream and IPersistStreamInit

    def GetClassID(self) -> str:
        return self.listing.clsid

    def InitNew(self) -> None:
        """A new component already holds its defaults."""

    def IsDirty(self) -> Status:
        return Status.S_FALSE if self._state() == self._saved else Status.S_OK

    def GetSizeMax(self) -> int:
        return len(stored.encoded(self._state()))

    def Save(self, stream: HostObject, clear_dirty: int) -> None:
        try:
            stored.write(stream, self._state())
        except HostError as error:
            raise Refusal(Code.ECapePersistence, str(error)) from None
        if clear_dirty:
            self._saved = self._state()

    def Load(self, stream: HostObject) -> None:
        try:
            state = stored.read(stream)
        except HostError as error:
            raise Refusal(Code.ECapePersistence, str(error)) from None
        try:
            for parameter in self.parameters:  # a list that grows meanwhile, with the number of streams
                if parameter.mode == Mode.INPUT:
                    parameter.put_value(state["inputs"].get(parameter.key, parameter.default))
            figures = {key: float(value) for key, value in state["outputs"].items() if value is not None}
        except (Refusal, TypeError, ValueError):
            raise stored.damaged() from None
        self.name, self.description = state["name"], state["description"]
        self.publish(figures, state["report"])
        self._saved = self._state()

    def _state(self) -> dict[str, Any]:
        def values(mode: Mode) -> dict[str, Any]:
            return {p.key: p.value if p.value == p.value else None for p in self.parameters if p.mode == mode}

        names = {"name": self.name, "description": self.description}
        return {**names, "inputs": values(Mode.INPUT), "outputs": values(Mode.OUTPUT), "report": self.report}


def _for_windows(text: str) -> str:
    return "\r\n".join(text.splitlines())
