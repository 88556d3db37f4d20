import json
import random
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook
from random_plants import brute_cascade, random_streams

import capepinch as cp
from capepinch.cli import main
from capepinch.model.plant import Notice, Plant

HP, LP = cp.Main("HP", 250), cp.Main("LP", 150)


def stream(zone, start, end, duty, kind=None):
    return cp.Stream(f"{zone} {start}", start, end, duty, kind=kind, zone=zone)


def flows(site):
    return {
        (main.name, way, share.plant): round(share.duty, 3)
        for main in site.mains
        for way, shares in (("raised", main.raised_by), ("used", main.used_by))
        for share in shares
    }


def test_heat_passes_through_a_main_at_two_approaches():
    # A raises steam at 150 °C with its heat above 160 °C. B uses it up to 140 °C.
    site = cp.site([stream("A", 200, 100, 1000), stream("B", 100, 180, 1600)], mains=[LP]).site
    assert (site.separate_hot_utility, site.hot_utility, site.direct_hot_utility) == pytest.approx(
        (1600, 1200, 700)
    )
    assert flows(site) == {("LP", "raised", "A"): 400, ("LP", "used", "B"): 400}
    assert site.cold_utility == pytest.approx(600)


def test_a_steam_main_counts_its_preheat_and_superheat():
    gas, user = stream("A", 500, 60, 4400), stream("B", 20, 50, 9000)
    site = cp.site([gas, user], mains=[cp.Main("MP", pressure=10, t_feed=80, t_final=250)]).site
    # The feedwater cools the gas to 90 °C; boiling alone would leave it at 190 °C.
    assert site.hot_utility == pytest.approx(9000 - 4100)
    assert site.mains[0].raised / site.mains[0].raised_flow == pytest.approx(2943.2 - 335.7, abs=0.2)  # IF97


def test_let_down_is_reported_with_its_shaft_power():
    # B's need lies below both mains, so it takes all from the one that C can raise too.
    streams = [stream("A", 400, 300, 1000), stream("B", 100, 120, 1500), stream("C", 200, 170, 500)]
    mains = [cp.Main("HP", pressure=40, t_feed=140), cp.Main("LP", pressure=4, t_feed=140, dt_contribution=5)]
    site = cp.site(streams, mains=mains).site
    assert site.hot_utility == pytest.approx(0, abs=1e-3) and len(flows(site)) == 3
    # IF97: from 2,801 kJ/kg at 40 bar to 2,391 at 4 bar and the same entropy; 2,209 kJ/kg from the feed.
    assert site.mains[0].let_down == pytest.approx(1000)
    assert site.shaft_power == pytest.approx(1000 / 2209.3 * 0.75 * 410, rel=0.01)


def test_of_equal_answers_the_fewest_transfers_are_taken_whatever_the_order():
    streams = [stream(f"S{n}", 400, 300, duty) for n, duty in enumerate((300, 1200, 400))]
    streams += [stream("U", 100, 120, 1000)]
    expected = flows(cp.site(streams, mains=[HP, LP]).site)
    assert [key[2] for key in expected] == ["S1", "U"]
    assert flows(cp.site(streams[::-1], mains=[LP, HP]).site) == expected


def test_the_best_new_mains_lie_between_source_and_sink():
    streams = [stream("A", 215, 215, 1000, "hot"), stream("B", 190, 190, 1000, "cold")]
    streams += [stream("C", 140, 140, 600, "hot"), stream("D", 118, 118, 600, "cold")]
    one, two = cp.site(streams, mains=[HP]).site.new_mains
    assert 200 <= one.t_sat[0] <= 205 and 800 < one.saving <= 1000  # less some heat of the condensate
    assert 128 <= two.t_sat[1] <= 130 and two.saving > one.saving + 400


def test_a_ban_within_a_plant_can_be_bridged_by_a_main():
    streams = [stream("A", 300, 200, 1000), stream("A", 50, 100, 1000), stream("B", 60, 40, 10)]
    site = cp.site(streams, mains=[LP], forbidden=[("A 300", "A 50")]).site
    assert (site.separate_hot_utility, site.hot_utility) == pytest.approx((1000, 0), abs=1e-3)


@pytest.mark.parametrize("seed", range(20))
def test_the_site_lies_between_pooled_and_separate_and_its_loads_work(seed):
    rng = random.Random(seed)
    streams = [replace(each, zone=f"Z{n % 3}") for n, each in enumerate(random_streams(seed, 10))]
    mains = [
        cp.Main(f"M{n}", t, t - rng.choice([0, 30])) for n, t in enumerate(rng.sample(range(60, 300, 10), 3))
    ]
    site = cp.site(streams, mains=mains if seed % 2 else ()).site
    assert site.direct_hot_utility - 1e-3 <= site.hot_utility <= site.separate_hot_utility + 1e-3
    assert sum(x.raised for x in site.mains) == pytest.approx(sum(x.used for x in site.mains), abs=1e-2)
    for plant in site.plants:
        own = [each for each in streams if each.zone == plant.name]
        for each in site.mains:
            own += [each.line.stream("cold", x.duty) for x in each.raised_by if x.plant == plant.name]
            own += [each.line.stream("hot", x.duty) for x in each.used_by if x.plant == plant.name]
        assert brute_cascade(own, 10)[0][1] == pytest.approx(plant.hot_utility, abs=1e-2)


def test_the_published_sites(corpus):
    for name, expected in json.loads((corpus / "sites" / "expected.json").read_text()).items():
        path = corpus / "sites" / name
        site = cp.site(path, study=path.with_suffix(".toml")).to_dict()["site"]
        assert {key: site[key] for key in expected} == pytest.approx(expected, rel=1e-4)


def test_trust_carries_over_and_an_absurd_plant_is_left_out():
    stale = Plant(
        (cp.Stream("h", 400, 300, 900),), (), (Notice("stale-balance", "Stale.", "E", ("h",), "duty"),)
    )
    plants = {"old": stale, "user": [cp.Stream("c", 50, 100, 500)], "sun": [cp.Stream("h", 400, 300, 9e7)]}
    result = cp.site(plants)
    assert {plant.name: plant.trust for plant in result.site.plants} == {"old": "stale", "user": "sound"}
    assert [each.source for each in result.site.left_out] == ["sun"] and result.site.bill.today is None
    assert cp.site(plants, exclude="sun: h").site.partial is False


@pytest.mark.parametrize(
    ("sources", "settings", "words"),
    [
        ([cp.Stream("h", 400, 300, 900)], {}, "two plants"),
        ([], {}, "needs plants"),
        ([stream("A", 200, 100, 1), stream("B", 20, 90, 1)], {"mains": [LP, LP]}, "two are called"),
    ],
)
def test_what_is_no_site_is_refused(sources, settings, words):
    with pytest.raises(cp.CapePinchError, match=words):
        cp.site(sources, **settings)


def test_the_example_with_a_broken_neighbour(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / "site").mkdir()
    cp.example("site", folder)
    (folder / "broken.csv").write_text("nothing")
    words = ["site", "site", "--curves", "linear", "--main", "name=<i>MP,p=10", "--json", "s.json"]
    assert main([*words, "--report", "s.html", "--report", "s.xlsx"]) == 0
    assert "These figures are partial" in capsys.readouterr().out
    site = json.loads((tmp_path / "s.json").read_text())["site"]
    assert site["partial"] and [x["name"] for x in site["plants"]] == [
        "acid_plant",
        "solvent_plant",
        "toluene",
    ]
    assert site["bill"]["target"]["cost_per_year"] < site["bill"]["separate"]["cost_per_year"]
    page = (tmp_path / "s.html").read_text(encoding="utf-8")
    assert 'id="site_flows"' in page and 'id="site_profiles"' in page and "<i>MP" not in page
    assert "Site" in CalamineWorkbook.from_path(tmp_path / "s.xlsx").sheet_names


def test_a_notebook_gets_both_drawings_without_a_script():
    view = cp.site([stream("<A>", 200, 100, 1000), stream("B", 100, 180, 1600)], mains=[LP])._repr_html_()
    assert (view.count('role="img"'), "<script" in view, "<A>" in view) == (2, False, False)


def test_a_kept_heater_costs_the_site_what_it_costs_today():
    # Without `keep` its lower part could go to hot water and low steam. Kept, it is all steam at 40 bar.
    streams = [stream("A", 60, 40, 100), stream("B", 20, 200, 900), stream("B", 50, 40, 10)]
    bill = cp.site(streams, keep=["B 20"]).site.bill
    assert bill.separate.cost == bill.target.cost == pytest.approx(900 * 200 / 0.78 + 110 * 12.8)


def test_a_source_is_one_plant_whatever_its_zones():
    plants = {
        "north": [stream("A", 200, 100, 1000), stream("B", 100, 180, 1600)],
        "south": [stream("C", 90, 40, 5)],
    }
    assert [(w.code, w.unit) for w in cp.site(plants).warnings] == [("zones-pooled", "north")]
    with pytest.raises(cp.CapePinchError, match="no stream can change zone"):
        cp.site(plants, overrides=[cp.Override("north: A 200", zone="west")])


def test_the_slack_of_the_solver_is_no_heating():
    giver, taker = stream("A", 400, 200, 5000), stream("B", 40, 120, 670)
    site = cp.site([giver, taker]).site
    assert (site.hot_utility, site.bill.target.fired, site.new_mains) == (0, 0, ())


def test_a_target_that_costs_more_is_called_no_bargain():
    # A's heat can only preheat the feedwater. Boiling it takes oil, at ten times the price of LP.
    streams = [stream("A", 150, 40, 1000), stream("B", 20, 30, 3000)]
    utilities = [cp.Utility("oil", "hot", 400, price=500), cp.Utility("LP", "hot", 60, price=50)]
    result = cp.site(streams, utilities=utilities, mains=[cp.Main("MP", pressure=10, t_feed=30)])
    assert result.site.hot_utility < 3000 and result.site.bill.target.cost > result.site.bill.separate.cost
    assert "no bargain" in " ".join(str(result).split())


def test_the_cure_of_a_warning_names_the_stream_as_the_site_does():
    water = replace(stream("A", 20, 30, 50), name="CW", included=False)
    notice = Notice("drawn-utility", 'If it is a process stream, add --include "CW".', streams=("CW",))
    plants = {"A": Plant((stream("A", 90, 40, 500), water), notices=(notice,)), "B": [stream("B", 20, 30, 5)]}
    assert cp.site(plants).warnings[0].message.endswith('--include "A: CW".')
    assert all(each.included for each in cp.site(plants, include="A: CW").streams)
