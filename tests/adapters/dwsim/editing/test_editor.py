"""The files that `apply` writes, without a simulator. Fluids have 2 kJ/(kg K), so duties are by hand."""

import os
from importlib.resources import files
from pathlib import Path
from xml.etree.ElementTree import SubElement

import pytest
from dwsim_files import Flowsheet
from edited_files import check

import capepinch as cp
from capepinch_adapters.dwsim import stand_ins

TOLUENE = Path(str(files("capepinch_flowsheets") / "toluene.dwxmz"))
HOLDING = {"CalcMode": "OutletTemperature"}


@pytest.fixture
def sheet():
    return Flowsheet()


@pytest.fixture
def apply(sheet, tmp_path):
    """Gives the result, and the copy once it has passed the checks that every copy must."""

    def apply(suffix=".dwxmz", **options):
        original, copy = sheet.draw().save(tmp_path / f"plant{suffix}"), tmp_path / f"copy{suffix}"
        before = original.read_bytes()
        try:
            applied = cp.apply(original, copy, curves="linear", **{"steam": [], **options})
        except cp.CapePinchError:
            assert not copy.exists()
            raise
        assert original.read_bytes() == before
        return applied, check(original, copy)

    return apply


def cooler(sheet, tag="C", ends=(200, 20), **values):
    """The ends are cool enough to leave no outlet worth a project."""
    inlet, outlet = (
        sheet.stream(t, flow=10, tag=f"{tag} {end}") for t, end in zip(ends, ("in", "out"), strict=True)
    )
    return sheet.cooler(tag, inlet, outlet, **{**HOLDING, **values})


def heater(sheet, tag="H", ends=(20, 120), **values):
    """Its fluid goes on into a reactor, and so is no outlet."""
    inlet, outlet = (
        sheet.stream(t, flow=10, tag=f"{tag} {end}") for t, end in zip(ends, ("in", "out"), strict=True)
    )
    used_up(sheet, outlet)
    return sheet.heater(tag, inlet, outlet, **{**HOLDING, **values})


def used_up(sheet, stream):
    sheet.unit("CustomUO", None, [stream])


def number(data, path):
    return float(data.findtext(path))


@pytest.mark.parametrize("suffix", [".dwxmz", ".dwxml"])
def test_an_exchanger_goes_in_ahead_of_the_old_units(sheet, apply, suffix):
    cooler(sheet), heater(sheet)
    applied, copy = apply(suffix)
    assert copy.way("C in") == ["C in", "HX-1", "HX-1 hot out", "C", "C out"]
    assert copy.way("H in")[:5] == ["H in", "HX-1", "HX-1 cold out", "H", "H out"]
    assert number(copy.tagged("HX-1"), "Q") == pytest.approx(2000)
    assert [(unit.name, unit.predicted) for unit in applied.trim_units] == [("C", 1600), ("H", 0)]
    assert applied.status == "not yet solved" and "not yet solved" in copy.note
    assert "HX-1: C to H, 2,000 kW" in copy.note and not applied.changes


def test_a_loop_is_torn_at_a_stream_that_holds_the_answer(sheet, apply):
    feed, hot, effluent, cold = (sheet.stream(t, flow=10, tag=str(t)) for t in (20, 150, 200, 21))
    sheet.heater("H", feed, hot, **HOLDING)
    sheet.unit("CustomUO", "reactor", [hot], [effluent])
    sheet.cooler("C", effluent, cold, **HOLDING)
    applied, copy = apply()
    assert copy.way("200")[:4] == ["200", "HX-1 hot recycle", "HX-1 hot in", "HX-1"]
    guess = copy.tagged("HX-1 hot in")
    assert guess.findtext("SpecType") == "Pressure_and_Enthalpy"
    values = {name: number(guess, f"Phases/Phase/Properties/{name}") for name in ("enthalpy", "massflow")}
    assert values == {"enthalpy": 400, "massflow": 10}
    assert applied.changes == ("The new loops are closed by HX-1 hot recycle.",)


@pytest.mark.parametrize("mode", ["HeatAdded", "EnergyStream", "TemperatureChange"])
def test_a_unit_that_is_set_by_its_duty_is_made_to_hold_its_outlet(sheet, apply, mode):
    cooler(sheet), heater(sheet, CalcMode=mode)
    applied, copy = apply()
    assert copy.tagged("H").findtext("CalcMode") == "OutletTemperature"
    assert number(copy.tagged("H"), "OutletTemperature") == pytest.approx(393.15)
    assert (
        applied.changes[0].startswith("H now holds its outlet at 120.0 °C")
        and applied.changes[0] in copy.note
    )


def test_a_pure_fluid_that_leaves_wet_is_held_by_its_vapour_fraction(sheet, apply):
    ends = [sheet.stream(100, flow=10, vapour=vapour, of={"Benzene": 1}) for vapour in (0, 0.5)]
    cooler(sheet), used_up(sheet, ends[1]), sheet.heater("H", *ends, CalcMode="HeatAdded")
    held = apply()[1].tagged("H")
    assert (held.findtext("CalcMode"), number(held, "OutletVaporFraction")) == ("OutletVaporFraction", 0.5)


def test_a_drum_with_a_duty_is_piped_at_its_feed(sheet, apply):
    products = [sheet.stream(20, flow=5, vapour=vapour, h=40) for vapour in (1, 0)]
    sheet.vessel("V", [sheet.stream(200, flow=10, tag="feed")], products, OverrideT=True)
    heater(sheet)
    assert apply()[1].way("feed")[:4] == ["feed", "HX-1", "HX-1 hot out", "V"]


@pytest.mark.parametrize(("mode", "idle"), [("Legacy", False), ("HeatingCoolingIsobaric", True)])
def test_a_drum_that_is_set_by_its_duty_is_made_to_hold_its_temperature(sheet, apply, mode, idle):
    products = [sheet.stream(20, flow=5, vapour=vapour, h=40) for vapour in (1, 0)]
    feeds, settings = [sheet.stream(200, flow=10), sheet.energy(-3600)], {"OverrideT": idle, "DeltaQ": -3600}
    sheet.unit("Vessel", "V", feeds, products, CalculationMode=mode, **settings)
    heater(sheet)
    drum = apply()[1].tagged("V")
    assert (drum.findtext("CalculationMode"), drum.findtext("OverrideT")) == ("Legacy", "true")
    assert number(drum, "FlashTemperature") == pytest.approx(293.15)


def test_a_hot_product_passes_the_exchanger_on_its_way_out(sheet, apply):
    sheet.unit("Pump", "P", [sheet.stream(200, flow=10)], [sheet.stream(200, flow=10, tag="product")])
    heater(sheet)
    assert apply()[1].way("product") == ["product", "HX-1", "HX-1 hot out"]


def test_heaters_in_series_get_an_exchanger_each_in_counterflow(sheet, apply):
    states = [sheet.stream(t, flow=10, tag=str(t)) for t in (20, 50, 120)]
    sheet.heater("H1", *states[:2], **HOLDING), sheet.heater("H2", *states[1:], **HOLDING)
    cooler(sheet), used_up(sheet, states[2])
    applied, copy = apply()
    units = {"C", "H1", "H2", "HX-1.1", "HX-1.2"}
    assert [tag for tag in copy.way("20") if tag in units] == ["HX-1.2", "H1", "HX-1.1", "H2"]
    assert [tag for tag in copy.way("C in") if tag in units] == ["HX-1.1", "HX-1.2", "C"]
    assert [number(copy.tagged(tag), "Q") for tag in applied.projects[0].exchangers] == pytest.approx(
        [1400, 600]
    )


@pytest.mark.parametrize("has_water", [True, False])
def test_a_boiler_gets_its_feedwater_and_the_steam_tables(sheet, apply, has_water):
    cooler(sheet, ends=(500, 20))
    for parent in () if has_water else sheet.root.iter("Compounds"):
        parent[:] = [compound for compound in parent if compound.findtext("Name") != "Water"]
    applied, copy = apply(steam=cp.Steam(10, t_feed=30))
    assert copy.way("WHB-1 feedwater") == ["WHB-1 feedwater", "WHB-1", "WHB-1 steam"]
    # Above 189.9 °C the gas has 6,202 kW, and water at 10 bar takes 2,014.4 kJ/kg to boil.
    water = copy.tagged("WHB-1 feedwater")
    assert number(water, "Phases/Phase/Properties/massflow") == pytest.approx(6202.3 / 2014.4, rel=1e-3)
    assert number(copy.tagged("WHB-1"), "Q") == pytest.approx(6202.3 / 2014.4 * (2777.1 - 126.7), rel=1e-3)
    package = copy.root.find(f"PropertyPackages/*[ID='{water.findtext('PropertyPackage')}']")
    assert "SteamTables" in package.findtext("Type")
    assert len(copy.root.findall("Compounds/Compound[Name='Water']")) == 1
    assert any("Water was added" in change for change in applied.changes) != has_water


def test_tags_in_use_are_avoided_and_users_text_stays_text(sheet, apply):
    odd = "Öl <b> & {1}"
    cooler(sheet, "hx-1"), heater(sheet, odd)
    applied, copy = apply()
    assert applied.projects[0].exchangers == ("HX-1 (2)",)
    assert "Öl <b> & (1)" in copy.note


def test_a_project_alone_gets_the_heat_that_the_other_had(sheet, apply):
    cooler(sheet), heater(sheet, "H1", (100, 180)), heater(sheet, "H2", (20, 150))
    alone, copy = apply(projects=2)
    (project,) = alone.projects
    assert project.predicted > 1.2 * project.listed and "worked out again" in str(alone)
    assert number(copy.tagged("HX-2"), "Q") == pytest.approx(project.predicted)


def test_a_duty_that_a_block_sets_is_not_drawn_and_the_rest_is(sheet, apply):
    cooler(sheet), heater(sheet, "H2", (20, 60))
    block = sheet.unit("Adjust", "ADJ")
    SubElement(
        block,
        "ManipulatedObjectData",
        ID=heater(sheet, ends=(60, 150)).findtext("Name"),
        Property="PROP_HT_3",
    )
    applied, copy = apply()
    assert [project.cold for project in applied.projects] == [("H2",)]
    assert "tied to ADJ" in applied.left_out[0].why_not and "tied to ADJ" in copy.note


def test_where_nothing_can_be_drawn_each_reason_is_given(sheet, apply):
    cooler(sheet, energy=(duty := sheet.energy(3600))), heater(sheet)
    sheet.unit("Expander", "ORC", [None, duty])
    with pytest.raises(cp.CapePinchError, match=r"no copy is written\.\n  1\. Exchanger from C to H.+to ORC"):
        apply()


def test_a_damaged_symbol_is_a_reason_and_no_crash(sheet, tmp_path):
    cooler(sheet), heater(sheet)
    with pytest.raises(cp.CapePinchError, match="symbol of stream C in is damaged"):
        cp.apply(sheet.save(tmp_path / "undrawn.dwxml"), tmp_path / "copy.dwxml", steam=[], curves="linear")


@pytest.fixture(scope="module")
def toluene(tmp_path_factory):
    copy = tmp_path_factory.mktemp("toluene") / "better.dwxmz"
    return cp.apply(TOLUENE, copy), copy


def test_a_columns_end_gets_a_marked_stand_in_and_the_column_is_left_alone(toluene):
    applied, path = toluene
    copy = check(TOLUENE, path)
    assert "T3 condenser" in applied.projects[1].stand_ins
    assert stand_ins.stand_in(copy.tagged("T3 condenser stand-in").findtext("Name")).role == "condenser"
    assert "T3" not in copy.way("T3 condenser stand-in")


def test_an_unsolved_copy_reads_as_the_old_plant_and_is_not_changed_twice(toluene, tmp_path):
    before, after = (cp.analyze(path, curves="linear") for path in (TOLUENE, toluene[1]))
    assert after.targets.hot_utility == pytest.approx(before.targets.hot_utility)
    assert after.current.hot_utility == pytest.approx(before.current.hot_utility)
    assert "unsolved" in [warning.code for warning in after.warnings]
    with pytest.raises(cp.CapePinchError, match=r"not yet solved \(HX-1"):
        cp.apply(toluene[1], tmp_path / "again.dwxmz")


def test_a_solved_stand_in_is_a_match_with_its_column_and_no_heat_of_its_own(sheet, tmp_path):
    column = sheet.shortcut("T", sheet.stream(25), *(sheet.stream(t, flow=0.5) for t in (24, 26)), 500)
    ends = [sheet.stream(24, vapour=vapour) for vapour in (1, 0.5)]
    sheet.exchanger("HX-1", ends, [sheet.stream(t, flow=10) for t in (0, 10)])
    xml = sheet.xml()
    for order, stream in enumerate(ends):
        xml = xml.replace(stream.id, f"MAT-capepinch-{order}-for-condenser-of-{column.findtext('Name')}")
    (path := tmp_path / "solved.dwxml").write_text(xml)
    result = cp.analyze(path, curves="linear")
    assert {s.name for s in result.streams if s.included} == {"T condenser", "T reboiler", "HX-1 cold"}
    assert (result.current.cold_utility, result.current.heat_recovery) == pytest.approx((300, 200))


def test_the_corpus_gives_a_sound_copy_or_a_reason(corpus, tmp_path):
    """Every 40th file, or with WHOLE_CORPUS set all of them."""
    copies = 0
    for path in sorted((corpus / "dwsim").iterdir())[:: 1 if os.environ.get("WHOLE_CORPUS") else 40]:
        try:
            cp.apply(path, tmp_path / path.name)
        except cp.CapePinchError:
            assert not (tmp_path / path.name).exists()
        else:
            copies += "Added by capepinch" in check(path, tmp_path / path.name).note
    assert copies
