"""How a simulator's figures are judged. The editor is a stand-in, which answers what each test tells it."""

import math
from dataclasses import replace

import pytest

import capepinch as cp
from capepinch.analysis.apply import apply
from capepinch.model.changes import Drawing, Drift, Rating, Trial
from capepinch.model.plant import Plant
from capepinch.report.sections.applied import drawing_note

STREAMS = cp.Stream("C", 200, 20, 3600, role="cooler"), cp.Stream("H", 20, 120, 2000, role="heater")
APART = ((200, 0), (100, 2000)), ((20, 0), (120, 2000))
AS_PREDICTED = Trial({"C": 2000, "H": 2000}, (Rating(2000, APART),), {}, Drift("P", 0.0), Drift("P", 0.0))


class Editor:
    def __init__(self, outcome=None, barred=()):
        self.outcome, self.barred = outcome, barred

    def obstacle(self, exchanger):
        return "It is barred." if exchanger.cold.stream.name in self.barred else None

    def draw(self, exchangers):
        return Drawing(tuple(each.tag for each in exchangers), frozenset(), ())

    def solve(self):
        return self.outcome


def applied(editor, streams=STREAMS, numbers=None, **settings):
    findings = cp.analyze(Plant(tuple(streams), exchangers=()), **{"steam": [], **settings})
    return apply(findings, editor, numbers, live=editor.outcome is not None)


def test_figures_within_two_percent_confirm_it():
    result = applied(Editor(AS_PREDICTED._replace(relief={"C": 2000, "H": 1970})))
    (project,) = result.projects
    assert (result.status, project.simulated, project.simulated_approach) == ("confirmed", 1970, 80)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"relief": {"C": 2000, "H": 1950}}, "saves 1,950 kW in place of 2,000 kW"),
        ({"relief": {"C": 2100, "H": 2000}}, "saves 2,100 kW"),
        ({"relief": {"C": 2000, "H": math.nan}}, "saves ? kW"),
        ({"exchangers": (Rating(1500, APART),)}, "saves 1,500 kW"),
        (
            {"exchangers": (Rating(2000, (((200, 0), (95, 600), (95, 2000)), APART[1])),)},
            "least approach of 5.0 K, where 10 K",
        ),
        ({"temperature_drift": Drift("P", 1.5)}, "1.50 K (P)"),
        ({"flow_drift": Drift("P", 0.03)}, "3.00 % in flow (P)"),
    ],
)
def test_each_kind_of_disagreement_is_named(change, said):
    result = applied(Editor(AS_PREDICTED._replace(**change)))
    assert result.status == "disagrees"
    assert "DISAGREES" in drawing_note(result)[-1] and said in drawing_note(result)[-1]


def test_a_boiler_that_leaves_its_steam_wet_disagrees():
    gas = [cp.Stream("C", 500, 20, 9600, role="cooler")]
    (boiler,) = applied(Editor(), gas, steam=cp.Steam(10)).projects
    duty, steam = boiler.predicted, {"steam of project 1": 0.9 * boiler.predicted_steam}
    trial = AS_PREDICTED._replace(relief={"C": duty}, exchangers=(Rating(duty, APART),), steam=steam)
    result = applied(Editor(trial), gas, steam=cp.Steam(10))
    assert result.status == "disagrees" and result.projects[0].steam_is_off


def test_a_copy_that_does_not_solve_has_failed():
    result = applied(Editor("the recycle diverged"))
    assert result.status == "failed" and "but not the copy: the recycle diverged" in drawing_note(result)[-1]


def test_the_others_are_worked_out_again_without_one_that_cannot_be_drawn():
    streams = [STREAMS[0], replace(STREAMS[1], name="cool"), cp.Stream("warm", 100, 180, 1600, role="heater")]
    result = applied(Editor(barred=["warm"]), streams)
    (project,) = result.projects
    # Behind the other project, the gas would enter at 120 °C and could heat it only to 110 °C.
    assert (project.listed, project.predicted, project.predicted_approach) == pytest.approx((1800, 2000, 80))
    assert [each.why_not for each in result.left_out] == ["It is barred."]


def test_heat_from_the_middle_of_a_duty_is_not_drawn_at_its_start():
    streams = cp.Stream("C", 90, -40, 1300, role="cooler"), cp.Stream("H", -60, 0, 600, role="heater")
    result = applied(Editor(), streams)
    assert not result.projects and "only the last part of the duty of C" in result.left_out[0].why_not


@pytest.mark.parametrize(("numbers", "said"), [([2], "no project 2.+only 1"), ([], "no project is named")])
def test_a_number_that_is_not_listed_is_refused(numbers, said):
    with pytest.raises(cp.CapePinchError, match=said):
        applied(Editor(), numbers=numbers)
