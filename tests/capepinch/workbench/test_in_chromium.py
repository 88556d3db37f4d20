"""The workbench as a user works it."""

import json
import shlex

import pytest
from edited_files import Saved
from reported_plants import HOSTILE
from workbenches import PATIENCE, plant

import capepinch as cp
from capepinch.cli import main
from capepinch.model.settings.study import Study
from capepinch.workbench.desk import Desk, Offer

STRAIGHT = Study(curves="linear")
ANSWERED = "() => !document.body.ariaBusy"
SWEPT = "() => !document.body.ariaBusy && !document.querySelector('.unswept')"
SECTIONS = """(html) => [...(html ? new DOMParser().parseFromString(html, "text/html") : document)
    .querySelectorAll("section")].map((section) => {
        const copy = section.cloneNode(true);
        for (const plot of copy.querySelectorAll(".plot")) plot.remove();
        return copy.textContent;
    })"""
"""All words and figures of a report, and the data of its charts."""
ALL_DRAWN = """() => [...document.querySelectorAll("figure")].every((figure) => {
    const points = (data) => JSON.stringify(data?.map(({x, y}) => [x, y]));
    const wanted = JSON.parse(figure.querySelector("script").textContent).data;
    return points(figure.querySelector(".plot").data) === points(wanted);
})"""


@pytest.fixture
def visit(browser, serve):
    """Opens a desk. The test fails on any script error, and on any request that goes elsewhere."""
    context, faults = browser.new_context(viewport={"width": 1366, "height": 768}), []
    context.set_default_timeout(1000 * PATIENCE)
    context.on("weberror", lambda fault: faults.append(fault.error))
    context.on("console", lambda said: "status of 4" in said.text or faults.append(said.text))

    def open_desk(desk):
        address, page = serve(desk), context.new_page()
        page.on("request", lambda sent: sent.url.startswith(address.split("?")[0]) or faults.append(sent.url))
        page.goto(address)
        return page

    yield open_desk
    context.close()
    assert faults == []


@pytest.fixture
def path(tmp_path):
    return plant(tmp_path / "plant.dwxmz")


def desk_of(path):
    (desk := Desk(STRAIGHT)).give_file(path)
    return desk


def unfold(page, *groups):
    for group in groups:
        page.locator("aside summary", has_text=group).click()


def enter(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")
    page.wait_for_function(ANSWERED)


def switch(page, stream, use):
    page.get_by_role("radiogroup", name=stream, exact=True).get_by_label(use).check()
    page.wait_for_function(ANSWERED)


def heating(page):
    page.wait_for_function(ANSWERED)
    return page.locator("#status b").first.inner_text()


def download(page, title, folder):
    with page.expect_download() as started:
        page.get_by_role("link", name=title).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def test_each_control_gives_the_report_of_the_command_line(visit, path, tmp_path, monkeypatch, capsys):
    page, flags, before, seen = visit(desk_of(path)), ["--curves", "linear"], path.read_bytes(), []
    (downloads := tmp_path / "downloads").mkdir()
    report = downloads / "cli.html"

    def agrees(*more):
        flags.extend(more)
        assert main(["analyze", str(path), *flags, "--report", str(report)]) == 0
        page.wait_for_function(SWEPT)
        html = report.read_text(encoding="utf-8").partition("</main>")[0]
        seen.append(page.evaluate(SECTIONS))
        assert seen[-1] == page.evaluate(SECTIONS, html)

    assert heating(page) == "750.0 kW"
    unfold(page, "Prices", "Steam levels", "Streams", "Files")
    page.get_by_label("ΔTmin slider").fill("20")
    assert heating(page) == "1,150 kW"
    agrees("--dt-min", "20")
    enter(page, "Fuel, USD per MWh", "40")
    enter(page, "Electricity, USD per MWh", "120")
    enter(page, "Longest payback, years", "8")
    enter(page, "Surroundings, °C", "68 F")
    agrees("--fuel-price", "40", "--power-price", "120", "--payback", "8", "--ambient", "68F")
    enter(page, "Level 1: bar abs.", "1.2")
    enter(page, "Level 1: feed, °C", "60")
    enter(page, "Level 1: final, °C", "110")
    page.get_by_label("Remove level 2").click()
    page.get_by_label("Remove level 3").wait_for(state="detached")
    page.get_by_text("Add a level").click()
    agrees("--steam", "p=1.2,feed=60,final=110", "--steam", "p=40", "--steam", "p=10")
    page.get_by_label("Forbid Exchanger from Effluent to Feed").click()
    agrees("--forbid", "Effluent", "Feed")
    page.get_by_role("button", name="Allow").click()
    del flags[-3:]
    switch(page, "Reboiler", "keep")
    agrees("--keep", "Reboiler")
    switch(page, "Product", "leave out")
    agrees("--exclude", "Product")
    assert len({str(sections[0]) for sections in seen}) == len(seen)
    page.wait_for_function(ALL_DRAWN)

    study = download(page, "The study", downloads)
    result = json.loads(download(page, "JSON", downloads).read_text(encoding="utf-8"))
    monkeypatch.chdir(downloads)
    (downloads / path.name).write_bytes(before)
    capsys.readouterr()
    assert main([*shlex.split(page.inner_text("#files pre"))[1:], "--json", "-"]) == 0
    assert json.loads(capsys.readouterr().out) == result | {"source": path.name}
    for title in ("table as CSV", "table as a workbook", "report as a workbook"):
        again = cp.analyze(download(page, title, downloads), dt_min=20, keep=["Reboiler"])
        assert again.targets.hot_utility == pytest.approx(result["targets"]["hot_utility_kW"])
    assert download(page, "report as a page", downloads).read_bytes() == report.read_bytes()

    now = heating(page)
    page.get_by_text("Undo all changes").click()
    assert (heating(page), page.input_value("#set-fuel_price")) == ("750.0 kW", "25")
    page.set_input_files("#file", study)
    assert heating(page) == now
    assert (set(tmp_path.iterdir()), path.read_bytes()) == ({path, downloads}, before)


def test_the_page_follows_a_save_and_keeps_the_last_good_answer(visit, path):
    page = visit(desk_of(path))
    enter(page, "ΔTmin, K", "20")
    whole = plant(path, hottest=270).read_bytes()  # 300 kW more above the pinch
    page.get_by_text("What changed with this save").wait_for()
    assert heating(page) == "850.0 kW"
    assert page.locator("#news tr", has_text="Least heating").inner_text().split("\t")[3] == "-300.0 kW"
    assert "270.0 → 40.0 °C" in page.locator("#news tr", has_text="Effluent").inner_text()

    path.write_bytes(whole[: len(whole) // 2])
    page.get_by_text("These figures are old").wait_for()
    assert (heating(page), page.locator("#report.old").count()) == ("850.0 kW", 1)
    plant(path, status="NotCalculated")
    page.get_by_text("It was saved with Product unsolved").wait_for()
    assert heating(page) == "850.0 kW"
    page.get_by_text("Show it all the same").click()
    assert heating(page) == "2,750 kW"
    plant(path)
    page.locator("#status b", has_text="1,150 kW").wait_for()
    assert page.locator(".old").count() == 0


def test_the_keyboard_does_it_all_on_a_phone_and_keeps_its_place(visit, path):
    page = visit(desk_of(path))
    page.set_viewport_size({"width": 375, "height": 700})

    def tab_to(selector):
        for _ in range(40):
            page.keyboard.press("Tab")
            if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"Tab never reaches {selector}")

    tab_to("#set-dt_min")
    page.keyboard.type("2")
    page.locator("#lead", has_text="ΔTmin 2 K").wait_for()  # sent in a pause, while the user types on
    page.keyboard.type(",")
    page.get_by_text("Write a decimal point").wait_for()
    for each in ("Backspace", "0", "Tab", "ArrowLeft", "ArrowLeft"):
        page.keyboard.press(each)
    assert (heating(page), page.input_value("#set-dt_min")) == ("1,070 kW", "18")
    assert page.locator("#dt-min .refusal").inner_text() == ""
    tab_to("#group-streams summary")
    for each in ("Enter", "Tab", "ArrowRight"):
        page.keyboard.press(each)
    assert heating(page) == "2,900 kW"  # 5,900 kW, less all of Product's 3,000
    page.keyboard.press("ArrowLeft")
    assert heating(page) == "1,070 kW"
    tab_to("[data-action=forbid]")
    page.keyboard.press("Enter")
    page.wait_for_function(ANSWERED)
    assert page.evaluate("document.activeElement.closest('details')?.id") == "group-projects"
    tab_to("[data-action=allow]")
    assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_long_work_leaves_the_page_free_and_can_be_cancelled(visit, path, tmp_path):
    page = visit(desk_of(path))
    unfold(page, "Networks", "Files")
    page.get_by_text("Design for the targets").click()
    page.get_by_role("progressbar").wait_for()
    enter(page, "ΔTmin, K", "20")
    assert heating(page) == "1,150 kW"
    page.get_by_text("The design is for other settings").wait_for()
    assert page.locator("#the-design").count() == 0
    page.get_by_text("Go back to them").click()
    page.locator("#the-design").wait_for()
    assert page.inner_text("#files pre").startswith("capepinch design")
    result = json.loads(download(page, "JSON", tmp_path).read_text(encoding="utf-8"))
    assert result["network"] == cp.design(path, curves="linear").to_dict()["network"]

    page.get_by_text("Retrofit today's network").click()
    page.get_by_role("button", name="Cancel").click()
    page.get_by_text("The retrofit was cancelled").or_(
        page.get_by_text("retrofit was stopped early")
    ).wait_for()

    for box in page.get_by_role("checkbox").all()[1:]:
        box.uncheck()
    page.get_by_text("Draw the ticked ones").click()
    copy = download(page, "Download plant-copy.dwxmz", tmp_path)
    assert page.inner_text("#made pre").endswith("--project 1")
    expected = cp.apply(path, tmp_path / "expected.dwxmz", projects=1, curves="linear")
    assert Saved(copy).tagged(expected.projects[0].exchangers[0]) is not None
    assert Saved(copy).note == Saved(tmp_path / "expected.dwxmz").note


def test_a_folder_is_ranked_and_a_click_opens_a_plant(visit, path, tmp_path):
    plant(tmp_path / "hotter.dwxmz", hottest=290)
    (tmp_path / "broken.dwxmz").write_bytes(b"PK")
    (desk := Desk(STRAIGHT)).give_folder(tmp_path)
    page = visit(desk)
    page.get_by_text("Not analysed").wait_for()
    assert page.locator("td a").all_text_contents() == ["hotter.dwxmz", "plant.dwxmz"]
    page.get_by_role("button", name="Target, kW").click()
    assert page.locator("td a").all_text_contents() == ["plant.dwxmz", "hotter.dwxmz"]
    page.get_by_role("link", name="hotter.dwxmz").click()
    page.locator("#status b", has_text="150.0 kW").wait_for()


def test_a_dropped_file_opens_and_its_tags_stay_text(visit, path):
    (desk := Desk(Study())).give_examples({"four": Offer(path, STRAIGHT, "Four streams")})
    page = visit(desk)
    assert page.get_by_role("link", name="four").count() == 1
    ends = "250,40,3150", "200,80,3000", "20,180,3200", "140,230,2700"
    table = "\n".join(["name,t_supply_C,t_target_C,duty_kW", *map(",".join, zip(HOSTILE, ends, strict=True))])
    drop = """([name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
    }"""
    page.evaluate(drop, [f"{HOSTILE[1]}.csv", "nothing"])
    page.locator("#drop .refusal", has_text=HOSTILE[1]).wait_for()
    page.evaluate(drop, [f"{HOSTILE[1]}.csv", table])
    page.wait_for_url("**/plants/*")
    assert (heating(page), page.inner_text("h1")) == ("750.0 kW", f"{HOSTILE[1]}.csv")
    unfold(page, "Streams")
    switch(page, HOSTILE[1], "leave out")
    assert (heating(page), page.locator(".stream b").all_text_contents()) == ("2,750 kW", list(HOSTILE))
    assert (page.locator("img").count(), page.evaluate("window.hacked")) == (0, None)


def test_chromium_is_turned_away_without_the_token_or_from_elsewhere(browser, serve, path):
    desk, other = desk_of(path), serve(Desk(Study()))
    address = serve(desk)
    home = address.split("?")[0]
    page = browser.new_page()
    assert page.goto(home).status == 403
    assert page.goto(address.replace("127.0.0.1", "plant.localhost")).status == 403  # this computer too
    assert page.goto(f"{home}static/page.css?{address.split('?')[1]}").status == 200
    assert page.goto(f"{home}state").status == 200  # by the cookie

    # A page on another port is another origin, though the browser gives it the same cookies.
    action = f"{home}plants/{desk.only}/dt-min"
    form = f"<form method=post action='{action}'><button name=dt_min value=20>Send</button></form>"
    page.route(other, lambda route: route.fulfill(body=form, content_type="text/html"))
    page.goto(other)
    with page.expect_response(action) as sent:
        page.click("button")
    assert (sent.value.status, "capepinch-" in sent.value.request.all_headers()["cookie"]) == (403, True)
    assert desk.bench(desk.only).state.answer.study.dt_min == 10
    page.close()
