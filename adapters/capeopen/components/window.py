"""The window of Edit: the inputs, and the report that they give. DWSIM has no other for a monitor."""

from __future__ import annotations

import math
import tempfile
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from capepinch import Result
from capepinch.model.errors import CapePinchError

from ...flowsheet.equipment import KELVIN
from ..interfaces import Mode
from ..material import PASCAL_PER_BAR
from .objects import sentence
from .parameters import PRESSURE, TEMPERATURE, Option, Parameter, Real

if TYPE_CHECKING:
    import tkinter


SHOWN_AS = {TEMPERATURE: ("°C", 1.0, KELVIN), PRESSURE: ("bar", PASCAL_PER_BAR, 0.0)}
"""The unit in the window, and the factor and offset that give SI."""
FIELDS_IN_A_COLUMN = 9


class Component(Protocol):
    name: str
    parameters: list[Parameter]
    report: str
    result: Result | None

    def recalculated(self) -> str: ...


def show(component: Component) -> bool:
    """Run the window until the user closes it. False where this Python has no Tk, or no screen."""
    try:
        import tkinter
    except ImportError:
        return False
    try:
        root = tkinter.Tk()
    except tkinter.TclError:
        return False
    Window(root, component)
    root.wait_window()
    return True


def caption(parameter: Parameter) -> str:
    unit = SHOWN_AS.get(parameter.quantity, (parameter.quantity.unit,))[0]
    return f"{parameter.name} ({unit})" if unit else parameter.name


def shown(parameter: Parameter) -> str:
    if not isinstance(parameter, Real):
        return str(parameter.value)
    _, factor, offset = SHOWN_AS.get(parameter.quantity, ("", 1.0, 0.0))
    absent = parameter.quantity == TEMPERATURE and not parameter.given
    return "" if absent else f"{round((parameter.value - offset) / factor, 9):.10g}"


def enter(parameter: Parameter, text: str) -> None:
    """Set a parameter to what the user typed, in the window's units. Raises `CapePinchError`."""
    if text == shown(parameter):
        return
    if not isinstance(parameter, Real):
        parameter.put_value(text)
        return
    _, factor, offset = SHOWN_AS.get(parameter.quantity, ("", 1.0, 0.0))
    try:
        value = parameter.accepted(float(text.replace(",", ".")) * factor + offset if text.strip() else None)
    except (ValueError, CapePinchError):
        low, high = ((bound - offset) / factor for bound in parameter.bounds)
        raise CapePinchError(
            f"{caption(parameter)} takes a number from {low:g} to {high:g}, not {text!r}."
        ) from None
    parameter.put_value(value)


class Window:
    def __init__(self, root: tkinter.Tk, component: Component) -> None:
        from tkinter import scrolledtext, ttk

        self.root, self.component = root, component
        self.fields: dict[Parameter, ttk.Entry] = {}
        root.title(component.name)
        self.form, buttons = ttk.Frame(root, padding=8), ttk.Frame(root, padding=8)
        self.report = scrolledtext.ScrolledText(root, width=102, height=28, font="TkFixedFont", wrap="word")
        actions = {"Calculate": self.calculate, "Open charts": self.open_charts, "Close": self.close}
        for label, action in actions.items():
            ttk.Button(buttons, text=label, command=action).pack(side="left", padx=4)
        self.form.pack(fill="x")
        buttons.pack(side="bottom", anchor="e")
        self.report.pack(fill="both", expand=True, padx=8)
        root.bind("<Return>", lambda _: self.calculate())
        root.attributes("-topmost", True)  # the simulator, another process, has the foreground
        root.after_idle(root.attributes, "-topmost", False)
        self._lay_out()
        self._display(component.report)

    def calculate(self) -> bool:
        """Take the fields and run. False if a field is refused."""
        try:
            for parameter, field in self.fields.items():
                enter(parameter, field.get())
        except CapePinchError as error:
            self._display(sentence(error))
            return False
        self._lay_out()
        self._display(self.component.recalculated())
        return True

    def open_charts(self) -> None:
        if self.calculate() and self.component.result:
            page = Path(tempfile.mkdtemp(prefix="capepinch-")) / "report.html"
            self.component.result.save(page)
            webbrowser.open(page.as_uri())

    def close(self) -> None:
        unchanged = all(field.get() == shown(parameter) for parameter, field in self.fields.items())
        if unchanged or self.calculate():
            self.root.destroy()

    def _lay_out(self) -> None:
        from tkinter import ttk

        for widget in self.form.winfo_children():
            widget.destroy()
        inputs = [parameter for parameter in self.component.parameters if parameter.mode == Mode.INPUT]
        rows = max(FIELDS_IN_A_COLUMN, math.ceil(len(inputs) / 4))
        self.fields = {}
        for position, parameter in enumerate(inputs):
            column, row = divmod(position, rows)
            choices = list(parameter.choices) if isinstance(parameter, Option) else []
            field = ttk.Combobox(self.form, values=choices) if choices else ttk.Entry(self.form)
            field.insert(0, shown(parameter))
            ttk.Label(self.form, text=caption(parameter)).grid(row=row, column=2 * column, sticky="w", padx=6)
            field.grid(row=row, column=2 * column + 1, sticky="we", pady=1)
            self.fields[parameter] = field

    def _display(self, text: str) -> None:
        self.report.configure(state="normal")
        self.report.replace("1.0", "end", text)
        self.report.configure(state="disabled")
