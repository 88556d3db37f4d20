import random
from dataclasses import replace
from itertools import combinations, groupby

import numpy as np
import pytest
from plotly.graph_objects import Figure
from random_plants import random_streams
from reported_plants import FOUR, existing

import capepinch as cp
from capepinch.model.plant import Exchanger, Plant, Side
from capepinch.report.charts import drawings
from capepinch.report.charts.grid_layout import bypassed, lay_out
from capepinch.report.html import page
from capepinch.report.workbook import workbook


def drawn(result):
    return dict(drawings(result))


def series(chart, start):
    return next(each for each in chart.series if each.name.startswith(start) and each.in_legend)


def points(chart, start):
    return np.array([point for point in series(chart, start).points if point])


@pytest.fixture(scope="module")
def charts():
    return drawn(cp.analyze(existing(), steam=[cp.Steam(t_sat=110, t_feed=110)]))


def test_the_composite_curves_are_those_of_the_textbook(charts):
    chart = charts["composite"]
    assert points(chart, "Hot") == pytest.approx(np.array([(61.5, 250), (54, 200), (6, 80), (0, 40)]))
    assert points(chart, "Cold") == pytest.approx(np.array([(69, 230), (54, 180), (34, 140), (10, 20)]))
    assert points(chart, "Pinch")[:, 0] == pytest.approx([34, 34])
    assert set(points(chart, "Heating: 7.500 MW")[:, 0]) == {61.5, 69}


def test_the_steam_touches_the_grand_composite_curve_at_its_mark(charts):
    # Below the pinch the curve gains 200 kW/K: 6 MW by 115 °C shifted, and all 10 MW by 95 °C.
    chart = charts["grand_composite"]
    assert points(chart, "Limit") == pytest.approx(np.array([(6, 115)]))
    assert points(chart, "Steam")[:, 0].max() == pytest.approx(6)
    assert points(chart, "Cooling") == pytest.approx(np.array([(0, 95), (10, 95)]))


def test_the_sweep_gains_400_kilowatts_a_kelvin(charts):
    heating = dict(series(charts["sweep"], "Least heating").points)
    assert (heating[10], heating[20]) == pytest.approx((7.5, 11.5))


def test_own_contributions_are_replaced_in_the_sweep_and_it_says_so():
    chart = drawn(cp.analyze([replace(stream, dt_contribution=10) for stream in FOUR]))["sweep"]
    assert dict(series(chart, "Least heating").points)[10] == pytest.approx(7.5)
    assert points(chart, "Least heating with their own")[:, 1] == pytest.approx([11.5, 11.5])
    assert "takes the place of" in chart.caption


def test_an_exchanger_across_the_pinch_is_drawn_so(charts):
    assert points(charts["driving_force"], "Across") == pytest.approx(np.array([(95, 155), (20, 130)]))
    grid = charts["existing_grid"]
    (hot, _), (cold, _) = points(grid, "Across")
    assert hot < points(grid, "Pinch")[0, 0] < cold


def test_names_that_would_cover_each_other_yield_to_the_larger_exchanger():
    units = (
        Exchanger("small", Side("H1", 0, 15000, share=0.4), Side("C1", 0, 15000, share=0.4)),
        Exchanger("large", Side("H1", 0, 15000, share=0.6), Side("C1", 0, 15000, share=0.6)),
    )
    written = {
        label
        for each in drawn(cp.analyze(Plant(FOUR, units)))["driving_force"].series
        for label in each.labels
    }
    assert written & {"small", "large"} == {"large"}


def test_each_utility_is_drawn_with_its_load():
    utilities = [cp.Utility("HP", "hot", 240, price=9), cp.Utility("LP", "hot", 180, price=1)]
    chart = drawn(cp.analyze(FOUR, utilities=utilities))["grand_composite"]
    assert points(chart, "LP") == pytest.approx(np.array([(3, 175), (0, 175)]))
    assert points(chart, "HP") == pytest.approx(np.array([(7.5, 235), (3, 235)]))
    assert np.ptp(points(chart, "Unmet cooling")[:, 0]) == pytest.approx(10)


@pytest.mark.parametrize("seed", range(6))
def test_hovering_names_exactly_the_streams_at_that_temperature(seed):
    rng = random.Random(seed)
    ends = [sorted(rng.sample(range(20, 300), 2), reverse=True) for _ in range(6)]
    streams = [cp.Stream(f"S{n}", *pair, cp=rng.uniform(1, 9)) for n, pair in enumerate(ends)]
    (unseen,) = (each for each in drawn(cp.analyze(streams))["composite"].series if each.hover)
    for (_, t), text in zip(unseen.points, unseen.hover, strict=True):
        there = {stream.name for stream in streams if stream.t_target < t < stream.t_supply}
        assert set(text.split("\n")[1:]) == (there or {"no stream here"})


def test_hovering_over_a_step_names_what_condenses_there():
    streams = [cp.Stream("gas", 200, 50, cp=1), cp.Stream("vapour", 100, 100, duty=500, kind="hot")]
    (unseen,) = (each for each in drawn(cp.analyze(streams))["composite"].series if each.hover)
    assert [name for name, _ in groupby(text.split("\n")[1] for text in unseen.hover)] == [
        "gas",
        "vapour",
        "gas",
    ]


def test_a_split_is_drawn_as_branches_before_the_unit_that_follows():
    streams = {stream.name: stream for stream in FOUR}
    units = [
        Exchanger("A", Side("H1", 0, 10000, share=0.4), Side("C1", 0, 4000)),
        Exchanger("B", Side("H1", 0, 10000, share=0.6), Side("C2", 0, 6000)),
        Exchanger("cooler", Side("H1", 10000, 31500), None),
    ]
    a, b, cooler = (nodes[0] for nodes in lay_out(streams, units, 1, lambda side: 0).units)
    assert a.y != b.y
    assert cooler.y == min(a.y, b.y)
    assert cooler.x > max(a.x, b.x)


def test_a_split_within_a_split_leaves_the_line_only_where_it_starts():
    sides = {
        "first": Side("H1", 0, 4000, share=0.7),
        "long": Side("H1", 0, 9000, share=0.3),
        "second": Side("H1", 4000, 9000, share=0.5),
        "nested": Side("H1", 4000, 9000, share=0.2),
    }
    units = [Exchanger(name, side, None) for name, side in reversed(sides.items())]
    ((stage,),) = (row.stages for row in lay_out({"H1": FOUR[0]}, units, 1, lambda side: 0).rows)
    around = {lane[0].unit.name: [node.unit.name for node in bypassed(stage, lane)] for lane in stage[1:]}
    assert around == {"long": ["first", "second"], "nested": ["second"]}
    x = {node.unit.name: node.x for lane in stage for node in lane}
    assert x["first"] < x["nested"]


@pytest.mark.parametrize("seed", range(10))
def test_no_two_units_of_a_tangled_network_share_a_place_or_swap_their_order(seed):
    rng, streams = random.Random(seed), {stream.name: stream for stream in FOUR}
    slots = {name: rng.sample(range(20), 20) for name in streams}

    def side(*names):
        start = 1000 * slots[name := rng.choice(names)].pop()
        return Side(name, start, start + 1000)

    units = [Exchanger(f"E{n}", side("H1", "H2"), side("C1", "C2")) for n in range(12)]
    nodes = [node for unit in lay_out(streams, units, 1, lambda side: 0).units for node in unit]
    assert len({(node.x, node.y) for node in nodes}) == 24
    for a, b in (pair for pair in combinations(nodes, 2) if pair[0].side.stream == pair[1].side.stream):
        assert ((a.x < b.x) == (a.side.start < b.side.start)) == a.side.stream.startswith("H")


def test_a_design_has_every_unit_in_its_grid():
    result = cp.design(FOUR)
    stories = {text for each in drawn(result)["designed_grid"].series for text in each.hover}
    assert {unit.name for unit in result.network.exchangers} <= {text.split(":")[0] for text in stories}


def test_each_chart_is_a_plotly_figure():
    figures = cp.analyze(existing()).charts()
    assert list(figures) == [
        "composite",
        "grand_composite",
        "sweep",
        "sweep_cost",
        "driving_force",
        "existing_grid",
    ]
    assert all(isinstance(figure, Figure) and figure.layout.title.text for figure in figures.values())
    (hot,) = figures["composite"].select_traces({"name": "Hot streams", "showlegend": True})
    assert hot.y == (250, 200, 80, 40)


@pytest.mark.parametrize("seed", range(16))
def test_any_plant_gives_a_page_and_a_workbook(seed):
    rng = random.Random(seed)
    streams = random_streams(seed, count=rng.choice([1, 2, 3, 8]))
    streams = [replace(s, soft=s.kind == "hot" and rng.random() < 0.2) for s in streams]
    source = Plant(tuple(streams), ()) if seed % 2 else streams
    result = cp.analyze(source, dt_min=rng.choice([0, 10, 80]))
    text = page(result, "plotly.js")
    assert text.count("<figure") == len(drawn(result)) >= 2
    assert not {"nan", "inf", "None"} & set(text.replace(",", " ").split())
    assert workbook(result).startswith(b"PK")
