# Marks the report unit's figures as old. Both of its scripts hold this, under the rules of live/inside.py.
# It imports nothing, or a missing library would leave old figures looking current.
# mypy: allow-untyped-defs, allow-untyped-calls

from ..live.inside import concrete

UNIT, BLOCK = "UO-capepinch-report", "TEXT-capepinch-report"
STALE = "OUT OF DATE: "


def setting(variables, name, default=None):
    return variables[name] if variables.ContainsKey(name) else default


def parts_of(flowsheet):
    if hasattr(flowsheet, "GetFlowsheet") and not hasattr(flowsheet, "SimulationObjects"):
        flowsheet = flowsheet.GetFlowsheet()  # an object tagged Flowsheet has taken the name
    unit = concrete(setting(flowsheet.SimulationObjects, UNIT))
    block = concrete(setting(flowsheet.GraphicObjects, BLOCK))
    return flowsheet, unit, block


def show(unit, block, text, outputs):
    if block is not None:
        block.Text = text
    if unit is not None:
        for name, value in outputs:
            unit.OutputVariables[name] = value


def show_stale(unit, block, reason):
    """The block keeps its old figures under a warning. The outputs lose theirs: a program can't read it."""
    lines = block.Text.splitlines() if block is not None else []
    while lines and lines[0].startswith((STALE, "  ")):
        del lines[0]
    warning = [STALE.rstrip()]
    for word in (reason[:400].rstrip(".") + ".").split():
        if len(warning[-1]) + len(word) > 70:
            warning.append(" ")
        warning[-1] += " " + word
    names = list(unit.OutputVariables.Keys) if unit is not None else []
    outputs = [(name, float("nan")) for name in names] + [("up_to_date", 0.0)]
    show(unit, block, "\n".join(warning + lines), outputs)


def mark_solving(flowsheet):
    """When DWSIM's solver throws, it never runs the script that follows a solve."""
    _, unit, block = parts_of(flowsheet)
    show_stale(unit, block, "a solve has started, and has not finished")
