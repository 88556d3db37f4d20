import subprocess
import sys
from pathlib import Path

import pytest
from random_plants import random_streams
from reported_plants import FOUR, HOSTILE, existing, hostile

import capepinch as cp

ALL_DRAWN = """() => [...document.querySelectorAll("figure")].every((figure) => {
    const lines = [...figure.querySelectorAll(".scatterlayer path.js-line")];
    return lines.some((line) => line.getTotalLength() > 100);
})"""
WIDTHS = """[...document.querySelectorAll(".plot")].map((plot) =>
    plot.querySelector("svg").getBoundingClientRect().width)"""
PLACE = """(plot, [x, y]) => {
    plot.scrollIntoView({block: "center"});
    const {xaxis, yaxis} = plot._fullLayout, box = plot.getBoundingClientRect();
    return [box.left + xaxis._offset + xaxis.l2p(x), box.top + yaxis._offset + yaxis.l2p(y)];
}"""


@pytest.fixture
def report(visit, tmp_path):
    def open_report(result, **options):
        result.save(path := tmp_path / "plant.html")
        page = visit(path, **options)
        page.wait_for_function(ALL_DRAWN)
        assert page.locator("figure").count() >= 2
        return page

    return open_report


def hover(page, chart, x, y):
    """The lines of the label that appears when the pointer rests at a point of a chart."""
    page.mouse.move(*page.locator(f"#{chart} .plot").evaluate(PLACE, [x, y]))
    lines = page.locator(f"#{chart} .hovertext tspan.line")
    lines.first.wait_for()
    return lines.all_text_contents()


def column(page, number):
    return page.locator("table.sortable").first.locator(f"td:nth-child({number})").all_text_contents()


def test_every_chart_is_drawn_and_hovering_names_the_streams(report):
    result = cp.design(existing(), steam=[cp.Steam(pressure=2)], steam_curve=True)
    page = report(result)
    assert page.locator("figure").evaluate_all("all => all.map((each) => each.id).sort()") == sorted(
        result.charts()
    )
    assert hover(page, "composite", 22, 120)[1:] == ["H2", "H1"]
    assert hover(page, "grand_composite", 6, 115)[1:] == ["H2 (hot)", "C1 (cold)", "H1 (hot)"]


def test_tags_stay_text_in_the_page_and_its_charts(report):
    page, (script, image, formula, template) = report(hostile()), HOSTILE
    assert page.evaluate("window.hacked") is None
    assert page.locator("main img").count() == 0
    assert column(page, 1) == list(HOSTILE)
    assert script in page.locator("#what-to-doubt").inner_text()
    assert hover(page, "composite", 44, 160)[1:] == [template, formula]
    assert any(template in text for text in page.locator("#grand_composite .legendtext").all_text_contents())
    assert formula in page.locator("#existing_grid .ytick").all_text_contents()
    assert image in page.locator("#in-short li").first.inner_text()


def test_two_hundred_streams_fit_a_phone(report):
    page = report(cp.analyze(random_streams(1, count=200)), width=375)
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    assert len(column(page, 1)) == 200


def test_printing_fits_the_charts_to_the_paper_and_back(report):
    page = report(cp.analyze(existing()))
    on_screen = page.evaluate(WIDTHS)
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.wait_for_function(f"() => {WIDTHS}.every((width) => Math.abs(width - 680) < 2)")
    page.emulate_media(media="screen")
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    page.wait_for_function(f"(before) => String({WIDTHS}) === String(before)", arg=on_screen)


def test_the_files_in_the_page_give_the_same_targets(report, tmp_path):
    page = report(cp.analyze(FOUR, dt_min=20))
    for name in ("study.toml", "streams.csv"):
        with page.expect_download() as download:
            page.get_by_role("link", name=name).click()
        download.value.save_as(tmp_path / name)
    again = cp.analyze(tmp_path / "streams.csv", study=tmp_path / "study.toml")
    assert again.targets.hot_utility == pytest.approx(11500)


def test_the_ranking_sorts_by_value_and_leads_to_each_report(visit, tmp_path):
    plants = {"a/plant.csv": 900, "b/plant.csv": 12000, "b/#1 & 50%.csv": 85}
    for name, duty in plants.items():
        (path := tmp_path / "plants" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"name,t_supply_C,t_target_C,duty_kW\nfeed,20,150,{duty}\n")
    (tmp_path / "plants" / "broken.csv").write_text("<script>window.hacked=1</script>")
    command = [sys.executable, "-m", "capepinch", "screen", "plants", "-j", "1", "-o", "ranking.html"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)

    page = visit(tmp_path / "ranking.html")
    page.get_by_role("button", name="Target").click()
    assert column(page, 10) == ["12,000", "900", "85.0"]
    page.get_by_role("button", name="Target").click()
    assert column(page, 2) == [str(Path(name)) for name in sorted(plants, key=plants.get)]
    assert "broken.csv" in page.locator("section").last.inner_text()

    page.get_by_role("link", name="#1 & 50%.csv").click()
    page.wait_for_url("**/ranking_reports/*")
    page.wait_for_function(ALL_DRAWN)
    assert page.locator("h1").inner_text() == "#1 & 50%.csv"
    assert page.locator("figure").count() == 2
