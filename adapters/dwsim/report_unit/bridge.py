# The bridge hands the solved flowsheet to capepinch, answers its flashes, and shows its reply. It runs
# inside DWSIM after live/inside.py and marking.py, under the same rules.
# __main__.py describes the conversation.
# ruff: noqa: UP004, UP031, RUF005, SIM105
# mypy: allow-untyped-defs, allow-untyped-calls

from ..live.inside import Flasher, first_line, reference, snapshot, solve_failure
from .marking import parts_of, setting, show, show_stale

CHILD = "-P -m capepinch_adapters.dwsim.report_unit 1"
KEPT = "capepinch child "


class Failure(Exception):
    """Why there is no new answer."""


class Child(object):
    """A Python process that is spoken to in lines of percent-encoded words, until a deadline."""

    def __init__(self, process, errors, clock, seconds):
        from System import Uri

        self.escape, self.unescape = Uri.EscapeDataString, Uri.UnescapeDataString
        self.process, self.errors, self.clock, self.seconds = process, errors, clock, seconds

    def say(self, *words):
        self.process.StandardInput.WriteLine(" ".join([self.escape(word) for word in words]))
        self.process.StandardInput.Flush()

    def hear(self):
        """The next line that is meant for the bridge; other programs may print, too."""
        while True:
            line = self.process.StandardOutput.ReadLineAsync()
            left = 1000 * self.seconds - self.clock.ElapsedMilliseconds
            if left <= 0 or not line.Wait(int(left)):
                raise Failure("capepinch took more than time_limit_s, %g s" % self.seconds)
            if line.Result is None:
                said = self.errors.Result.strip().splitlines() if self.errors.Wait(1000) else []
                raise Failure("capepinch stopped: " + (said[-1] if said else "it gave no reason"))
            words = line.Result.split(" ")
            if words[0] == "capepinch":
                return [self.unescape(word) for word in words[1:]]

    def close(self):
        try:
            self.process.Kill()
        except Exception:  # it has ended by itself
            pass
        self.process.Dispose()


def launch(python):
    """The process, and the task that gathers what it says on its standard error."""
    from System.Diagnostics import Process

    process = Process()
    info = process.StartInfo
    info.FileName, info.Arguments = python, CHILD
    info.UseShellExecute, info.CreateNoWindow = False, True
    info.RedirectStandardInput = info.RedirectStandardOutput = info.RedirectStandardError = True
    for name in ("PYTHONHOME", "IRONPYTHONPATH"):  # DWSIM sets them for its own Python
        info.EnvironmentVariables.Remove(name)
    process.Start()
    return process, process.StandardError.ReadToEndAsync()


def swap_kept(process, errors, choice):
    """Leave a child for the next solve, and give the last one. Only .NET objects outlive a script."""
    from System import AppDomain
    from System.Threading import Monitor

    domain, names = AppDomain.CurrentDomain, [KEPT + part for part in ("process", "errors", "choice")]
    Monitor.Enter(domain)
    try:
        old = [domain.GetData(name) for name in names]
        for name, value in zip(names, (process, errors, choice)):  # noqa: B905
            domain.SetData(name, value)
    finally:
        Monitor.Exit(domain)
    return old


def pythons(unit):
    """Those to try in turn, and a text that changes whenever the first with capepinch may be another."""
    from System import Environment

    variable = Environment.GetEnvironmentVariable
    named = [variable("CAPEPINCH_PYTHON"), setting(unit.InputStringVariables, "python")]
    names = [name.strip('" ') for name in named if name] + ["python3", "python", "py"]
    return names, "\n".join(names + [variable("PATH") or ""])


def start(unit):
    """The child of the last solve if it still waits, or else the first Python that has capepinch."""
    reference("System", "System.Diagnostics.Process")
    reference("System", "System.Private.Uri")
    from System.Diagnostics import Stopwatch

    clock = Stopwatch.StartNew()
    seconds = setting(unit.InputVariables, "time_limit_s", 0)
    seconds = min(seconds, 86400) if seconds > 0 else 60
    names, choice = pythons(unit)
    process, errors, chosen_before = swap_kept(None, None, None)
    for python in ([None] if process is not None else []) + names:
        child = None
        try:
            child = Child(*((process, errors) if python is None else launch(python)) + (clock, seconds))
            if python is None:
                child.say("again" if chosen_before == choice else "end")
            if child.hear() == ["ready"]:
                return child
        except Exception:  # no such program, one without capepinch, or a child that has ended
            pass
        if child:
            child.close()
        if clock.ElapsedMilliseconds >= 1000 * seconds:
            raise Failure("%s didn't answer within time_limit_s, %g s" % (python or "capepinch", seconds))
    raise Failure("no Python with capepinch was found. Install it, and name its Python in CAPEPINCH_PYTHON")


def keep(child, unit):
    process, errors, _ = swap_kept(child.process, child.errors, pythons(unit)[1])
    if process is not None:  # left by another flowsheet, which was solved at the same time
        Child(process, errors, None, 0).close()


def converse(flowsheet, child):
    """The block's new text and the unit's new outputs."""
    from System.IO import File, Path

    path = Path.GetTempFileName()
    try:
        File.WriteAllText(path, snapshot(flowsheet))
        child.say("flowsheet", path)
        flasher = Flasher(flowsheet)
        words = child.hear()
        while words[0] == "flash":
            fluid = (words[5], words[6], numbered(words[7:]))
            answer = flasher.flash(fluid, words[1], *map(float, words[2:5]))
            child.say(
                *(["state"] + list(map(repr, answer)) if isinstance(answer, tuple) else ["error", answer])
            )
            words = child.hear()
    finally:
        File.Delete(path)
    if words[0] != "report":
        raise Failure(words[1])
    return words[1], numbered(words[2:])


def numbered(words):
    return [(words[index], float(words[index + 1])) for index in range(0, len(words), 2)]


def obstacle(flowsheet, unit):
    if unit is None:
        return "the report unit was deleted. Run capepinch attach again"
    if not unit.GraphicObject.Active:
        return "the report unit is switched off"
    if getattr(flowsheet, "DynamicMode", False):
        return "the flowsheet is in dynamic mode"
    if not flowsheet.Solved:
        return "the last solve failed: " + (solve_failure(flowsheet) or "DWSIM gives no reason")
    return None


def refresh(flowsheet):
    flowsheet, unit, block = parts_of(flowsheet)
    reason = obstacle(flowsheet, unit)
    show_stale(unit, block, reason or "the refresh did not finish")
    child = None
    try:
        if not reason:
            child = start(unit)
            show(unit, block, *converse(flowsheet, child))
            unit.Calculated = unit.GraphicObject.Calculated = True
            keep(child, unit)
            child = None
    except Exception as error:
        show_stale(unit, block, first_line(error))
    finally:
        if child:
            child.close()
        flowsheet.UpdateInterface()
