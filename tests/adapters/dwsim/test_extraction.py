"""Each kind of DWSIM unit, against duties worked out by hand."""

import copy
import math
import random
from types import SimpleNamespace
from xml.etree.ElementTree import SubElement

import pytest
from chemsep_cases import column_case
from dwsim_files import Flowsheet, fill
from plant_facts import codes, duties, notice, read

from capepinch.model.errors import CapePinchError
from capepinch_adapters import dwsim
from capepinch_adapters.curves.line import line
from capepinch_adapters.dwsim.extraction import extract


@pytest.fixture
def sheet():
    return Flowsheet()


@pytest.fixture
def plant(sheet):
    return lambda: extract(sheet.root, line)


def asked_for(sheet):
    """The duties that reach the curve maker, by name."""
    asked = {}
    extract(sheet.root, lambda duty: line(asked.setdefault(duty.name, duty)))
    return asked


def test_efficiency_and_the_energy_stream_mode_are_no_stale_records(sheet, plant):
    warm, hot = sheet.stream(80), sheet.stream(100)
    sheet.heater("H", sheet.stream(20), warm, DeltaQ=150, Eficiencia=80)
    sheet.cooler("C", hot, sheet.stream(30), DeltaQ=-140, CalcMode="EnergyStream")
    sheet.unit("Pump", "P", [warm], [hot], DeltaQ=40)
    assert duties(plant()) == {"H": ("cold", 20, 80, 120), "C": ("hot", 100, 30, 140)}
    assert codes(plant()) == []


def test_an_air_cooler_goes_by_its_streams(sheet, plant):
    sheet.unit("AirCooler2", "A", [sheet.stream(90)], [sheet.stream(50)])
    assert duties(plant()) == {"A": ("hot", 90, 50, 80)}


@pytest.mark.parametrize("hot_first", [True, False])
def test_an_exchanger_is_opened_up_whichever_port_is_hot(sheet, plant, hot_first):
    sides = [[sheet.stream(200), sheet.stream(140)], [sheet.stream(20), sheet.stream(80)]]
    sheet.exchanger("E", *(sides if hot_first else sides[::-1]), Q=-120, FlowDir="CoCurrent")
    assert duties(plant()) == {"E hot": ("hot", 200, 140, 120), "E cold": ("cold", 20, 80, 120)}
    (match,) = plant().exchangers
    assert (match.name, match.hot.stream, match.cold.stream, match.cocurrent) == (
        "E",
        "E hot",
        "E cold",
        True,
    )
    assert codes(plant()) == []


@pytest.mark.parametrize("recorded", [120, 100])
def test_either_side_may_bear_the_heat_loss(sheet, plant, recorded):
    hot, cold = [sheet.stream(200), sheet.stream(140)], [sheet.stream(20), sheet.stream(70)]
    sheet.exchanger("E", hot, cold, Q=recorded, HeatLoss=20)
    assert [stream.duty for stream in plant().streams if stream.included] == pytest.approx([120, 100])
    assert codes(plant()) == []
    assert plant().balances[0].residual == pytest.approx(0)


def test_where_both_sides_take_heat_the_confirmed_one_decides(sheet, plant):
    sheet.exchanger("E", [sheet.stream(20), sheet.stream(80)], [sheet.stream(200), sheet.stream(140, h=700)])
    assert duties(plant()) == {"E hot": ("hot", 200, 140, 120), "E cold": ("cold", 20, 80, 120)}
    assert notice(plant(), "stale-balance").streams == ("E hot",)


def test_an_exchanger_with_a_dry_side_keeps_the_other(sheet, plant):
    sheet.exchanger("E", [sheet.stream(20), sheet.stream(80)], [sheet.stream(t, flow=0) for t in (200, 140)])
    assert (list(duties(plant())), plant().exchangers) == (["E cold"], ())
    assert codes(plant()) == ["one-sided"]


def test_a_separator_with_a_duty_is_a_cooler_of_its_blended_feeds(sheet, plant):
    feeds = [sheet.stream(100, vapour=1), sheet.stream(60, flow=3, vapour=1)]
    sheet.vessel("V", feeds, [sheet.stream(40, vapour=1), sheet.stream(40, flow=3)])
    assert duties(plant()) == {"V": ("hot", 70, 40, 4 * 60 + 3 * 400)}
    assert codes(plant()) == ["mixed-feeds"]
    outlet = asked_for(sheet)["V"].outlet
    assert (outlet.vapour_fraction, outlet.enthalpy, outlet.mass_flow) == pytest.approx((0.25, 180, 4))


def test_a_heated_separator_of_version_10_records_no_duty(sheet, plant):
    sheet.vessel(
        "V", [sheet.stream(20)], [sheet.stream(80)], DeltaQ=0, CalculationMode="HeatingCoolingIsobaric"
    )
    assert duties(plant()) == {"V": ("cold", 20, 80, 120)}


def test_a_let_down_drum_takes_its_heat_at_its_own_temperature(sheet, plant):
    sheet.vessel("V", [sheet.stream(150, p=20)], [sheet.stream(100, vapour=0.5)])
    assert duties(plant()) == {"V": ("cold", 100, 100, 100)}


def test_a_separator_ends_at_its_set_temperature_where_its_products_scatter(sheet, plant):
    products = [sheet.stream(34), sheet.stream(46)]
    sheet.vessel("V", [sheet.stream(160, flow=2)], products, OverrideT=True, FlashTemperature=311.15)
    assert duties(plant()) == {"V": ("hot", 160, 38, 480)}


def reaction(sheet, kind, t_in, t_out, duty=None, **outlet):
    """Benzene to toluene, kilogram for kilogram, which sets 1061 - 544.5 kJ/kg free."""
    feed, product = sheet.stream(t_in, of={"Benzene": 1}), sheet.stream(t_out, of={"Toluene": 1}, **outlet)
    duty = 2 * (t_out - t_in) - 516.5 if duty is None else duty
    sheet.unit(kind, "R", [feed], [product], ReactorOperationMode="OutletTemperature", DeltaQ=duty)


def test_a_reactor_with_a_cold_feed_gives_its_heat_at_the_outlet(sheet, plant):
    reaction(sheet, "Reactor_Conversion", 100, 300)
    assert duties(plant()) == {"R": ("hot", 300, 300, 116.5)}
    assert codes(plant()) == []
    assert plant().balances[0].residual == pytest.approx(0, abs=1e-9)
    assert asked_for(sheet) == {}


def test_a_reactor_that_also_cools_its_feed_says_so(sheet, plant):
    reaction(sheet, "Reactor_CSTR", 300, 100)
    assert duties(plant()) == {"R": ("hot", 100, 100, 916.5)}
    assert notice(plant(), "reactor-feed").doubt == "curve"


@pytest.mark.parametrize(("t_in", "t_out", "duty"), [(300, 100, 916.5), (100, 300, 116.5)])
def test_a_tube_gives_its_heat_along_its_span(sheet, plant, t_in, t_out, duty):
    reaction(sheet, "Reactor_PFR", t_in, t_out)
    assert duties(plant()) == {"R": ("hot", 300, 100, duty)}


@pytest.mark.parametrize(
    ("t_out", "recorded", "duty"), [(200, -50, 516.5), (210, 20, 496.5), (200, 0, 516.5)]
)
def test_a_reactor_whose_record_lacks_the_heat_of_reaction_goes_by_its_balance(
    sheet, plant, t_out, recorded, duty
):
    reaction(sheet, "Reactor_Equilibrium", 200, t_out, duty=recorded)
    assert duties(plant()) == {"R": ("hot", t_out, t_out, duty)}
    assert "the second is used" in notice(plant(), "reactor-balance").message
    assert plant().balances[0].residual == pytest.approx(recorded + duty)


@pytest.mark.parametrize(
    ("kind", "outlet"),
    [("Reactor_PFR", {"flow": 0.99}), ("Reactor_PFR", {"package": "NRTL"}), ("Reactor_BioReactor", {})],
)
def test_a_reactor_keeps_its_record_against_a_balance_that_may_be_spoilt(sheet, plant, kind, outlet):
    reaction(sheet, kind, 200, 200, duty=-50, **outlet)
    assert duties(plant()) == {"R": ("hot", 200, 200, 50)}
    assert "the first is used" in notice(plant(), "reactor-balance").message


@pytest.mark.parametrize(
    ("formula", "duty", "expected"), [("C7H8", 50, []), ("H2", 1061, ["reactor-balance"])]
)
def test_a_heat_of_formation_of_zero_is_unknown_except_for_an_element(sheet, plant, formula, duty, expected):
    product = sheet.root.find("Compounds/Compound[Name='Toluene']")
    fill(product, Formula=formula).find("IG_Enthalpy_of_Formation_25C").text = "0"
    reaction(sheet, "Reactor_CSTR", 200, 200, duty=-50)
    assert (duties(plant()), codes(plant())) == ({"R": ("hot", 200, 200, duty)}, expected)


def test_a_trace_of_flow_without_enthalpy_does_not_spoil_a_balance(sheet, plant):
    products = [sheet.stream(30), sheet.stream(30, flow=1e-17, h=math.nan)]
    sheet.vessel("V", [sheet.stream(80)], products, DeltaQ=-100)
    assert (duties(plant()), codes(plant())) == ({"V": ("hot", 80, 30, 100)}, [])


def test_a_heated_separator_without_record_or_enthalpy_is_named(sheet, plant):
    warm = sheet.stream(80)
    sheet.heater("H", sheet.stream(20), warm)
    sheet.vessel("V", [warm], [sheet.stream(30, h=math.nan)], DeltaQ=0, OverrideT=True)
    assert notice(plant(), "bad-value").unit == "V"


def cape_open(sheet, prog_id, inlets, outlets):
    data = sheet.unit("CapeOpenUO", prog_id.split(".")[1], inlets, outlets)
    fill(SubElement(data, "CAPEOPEN_Object_Info"), TypeName=prog_id)


def test_cocos_units_in_dwsim_go_by_their_streams(sheet, plant):
    feed, warm, hot, cooled, cold, chilled = (sheet.stream(t) for t in (20, 60, 150, 110, 50, 40))
    cape_open(sheet, "COCO_COUS.HeatExchanger.1", [feed, hot], [warm, cooled])
    cape_open(sheet, "COCO_COUS.HeaterCooler.1", [warm], [hot])
    cape_open(sheet, "COCO_COUS.Flash.1", [cooled], [cold])
    cape_open(sheet, "Vendor.Valve.1", [cold], [chilled])
    assert duties(plant()) == {
        "HeatExchanger hot": ("hot", 150, 110, 80),
        "HeatExchanger cold": ("cold", 20, 60, 80),
        "HeaterCooler": ("cold", 60, 150, 180),
        "Flash": ("hot", 110, 50, 120),
    }
    assert [(n.code, n.unit) for n in plant().notices] == [("opaque-unit", "Valve")]


def test_our_own_cape_open_unit_hides_no_heat(sheet, plant):
    feed, warm, still_warm, cold, still_cold = (sheet.stream(t) for t in (20, 60, 60, 10, 10))
    sheet.heater("H", feed, warm)
    cape_open(sheet, "capepinch.ReportUnit.1", [warm, cold], [still_warm, still_cold])
    assert (list(duties(plant())), plant().notices) == (["H"], ())


def test_the_largest_units_notice_comes_first(sheet, plant):
    states = [sheet.stream(t) for t in (20, 200, 195, 100, 80)]
    sheet.heater("H", *states[:2])
    for index, tag in enumerate(["small", "large", "medium"], start=1):
        sheet.unit("CustomUO", tag, [states[index]], [states[index + 1]])
    assert [each.unit for each in plant().notices] == ["large", "medium", "small"]


@pytest.mark.parametrize("kind", ["CustomUO", "Reactor_ReaktoroGibbs"])
def test_a_reacting_unit_without_a_record_is_named_without_a_figure(sheet, plant, kind):
    warm = sheet.stream(80)
    sheet.heater("H", sheet.stream(20), warm)
    sheet.unit(kind, "R", [warm], [sheet.stream(80, of={"Toluene": 1})], ReactorOperationMode="Adiabatic")
    assert "kW" not in notice(plant(), "opaque-unit").message


def test_a_unit_that_is_switched_off_says_so(sheet, plant):
    sheet.heater("H", sheet.stream(20), sheet.stream(80))
    sheet.cooler("C", sheet.stream(80), sheet.stream(20))
    fill(sheet.graphics[-1], Active=False)
    assert (list(duties(plant())), "switched off" in notice(plant(), "unsolved").message) == (["H"], True)


def test_decimal_commas_give_the_same_plant(sheet, plant):
    column(sheet)
    sheet.heater("H", sheet.stream(20.5), sheet.stream(80.25))
    clean = plant()
    for element in sheet.objects.iter():
        if element.text and element.tag != "Type":
            element.text = element.text.replace(".", ",")
    assert plant() == clean


def column(sheet, stages=(80, 85, 95, 110), top=80, **values):
    feed, products = sheet.stream(90, flow=2), (sheet.stream(top), sheet.stream(110))
    return sheet.column("T", feed, *products, stages, condenser=500, **values)


def test_a_rigorous_column_glides_between_its_end_stages(sheet, plant):
    column(sheet)
    assert duties(plant()) == {"T condenser": ("hot", 85, 80, 500), "T reboiler": ("cold", 95, 110, 520)}
    assert codes(plant()) == []
    top, bottom = asked_for(sheet).values()
    assert top.inlet.composition == {"1,4-dioxane": 0.25, "Benzene": 0.75}
    assert bottom.inlet.composition == {"1,4-dioxane": 0.5, "Benzene": 0.5}
    assert (top.outlet.vapour_fraction, bottom.outlet.vapour_fraction, top.inlet.pressure) == (0, 0.75, 2)


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ({"reboiler": 900}, "column-balance"),
        ({"top": 60}, "stage-mismatch"),
        ({"stages": (80, 40, 95, 110)}, "inverted-profile"),
        ({"CondenserDuty": "NaN", "reboiler": 20}, "bad-value"),
    ],
)
def test_a_column_at_odds_with_itself_is_doubted(sheet, plant, values, code):
    column(sheet, **values)
    assert codes(plant()) == [code]
    assert all(
        stream.t_target in (pytest.approx(80), pytest.approx(110))
        for stream in plant().streams
        if stream.included
    )


def test_a_column_without_a_profile_falls_back_on_its_products(sheet, plant):
    data = column(sheet)
    data.remove(data.find("Results"))
    assert duties(plant()) == {"T condenser": ("hot", 80, 80, 500), "T reboiler": ("cold", 110, 110, 520)}


def test_an_energy_stream_to_a_stage_is_a_side_heater(sheet, plant):
    data = column(sheet, reboiler=420)
    for name in "abcd":
        fill(
            SubElement(data.find("Stages") if name > "a" else SubElement(data, "Stages"), "Stage"), Name=name
        )
    link = SubElement(SubElement(data, "EnergyStreams"), "EnergyStream")
    fill(link, StreamID=sheet.energy(100).id, StreamBehavior="InterExchanger", AssociatedStage="c")
    assert duties(plant())["T stage 3"] == ("cold", 95, 95, 100)
    assert codes(plant()) == []


def test_a_shortcut_column_knows_only_its_products(sheet, plant):
    sheet.shortcut("T", sheet.stream(90, flow=2), sheet.stream(80), sheet.stream(110), condenser=500)
    assert duties(plant()) == {"T condenser": ("hot", 80, 80, 500), "T reboiler": ("cold", 110, 110, 520)}
    assert [duty.inlet_known for duty in asked_for(sheet).values()] == [False, False]


@pytest.mark.parametrize(("bottom_enthalpy", "expected"), [(350, []), (900, ["column-balance"])])
def test_chemsep_keeps_its_own_duties_and_is_checked_loosely(sheet, plant, bottom_enthalpy, expected):
    products = [sheet.stream(80), sheet.stream(105, h=bottom_enthalpy)]
    sheet.chemsep("T", [sheet.stream(90, flow=2)], products, column_case())
    assert duties(plant()) == {"T condenser": ("hot", 85, 80, 500), "T reboiler": ("cold", 100, 105, 600)}
    assert codes(plant()) == expected
    assert set(asked_for(sheet)["T reboiler"].inlet.composition) == {"Benzene", "Toluene"}


def test_a_chemsep_condenser_can_heat_a_heater(sheet, plant):
    link = sheet.energy(500)
    sheet.chemsep("T", [sheet.stream(90, flow=2)], [sheet.stream(80), sheet.stream(150), link], column_case())
    sheet.heater("H", sheet.stream(20, flow=5), sheet.stream(70, flow=5), energy=link)
    assert [match.name for match in plant().exchangers] == ["T condenser → H"]


@pytest.mark.parametrize(
    ("kind", "code", "doubt"),
    [
        ("CustomUO", "opaque-unit", "missing"),
        ("ComponentSeparator", "ideal-separator", "missing"),
        ("Pipe", "ambient-heat", None),
        ("Mixer", "unbalanced", "missing"),
    ],
)
def test_heat_in_a_unit_that_yields_no_stream_is_named_with_its_size(sheet, plant, kind, code, doubt):
    warm = sheet.stream(80)
    sheet.heater("H", sheet.stream(20), warm)
    sheet.unit(kind, "U", [warm], [sheet.stream(55)])
    assert codes(plant()) == [code]
    assert (notice(plant(), code).doubt, "50.00 kW" in notice(plant(), code).message) == (doubt, True)


@pytest.mark.parametrize(
    ("gas", "t", "expected"),
    [(1e-3, 79.5, []), (0.1, 79.5, ["ideal-separator"]), (1e-3, 70, ["ideal-separator"])],
)
def test_a_separator_that_only_vents_a_trace_of_gas_hides_no_duty(sheet, plant, gas, t, expected):
    warm = sheet.stream(80)
    sheet.heater("H", sheet.stream(20), warm)
    products = [sheet.stream(t, flow=gas, vapour=1.0, h=160), sheet.stream(t, flow=1 - gas)]
    sheet.unit("ComponentSeparator", "U", [warm], products)
    assert [code for code in codes(plant()) if code == "ideal-separator"] == expected


def test_a_script_is_named_only_if_it_may_hide_heat(sheet, plant):
    warm = sheet.stream(80)
    sheet.heater("H", sheet.stream(20), warm)
    sheet.unit("CustomUO", "report", status="NotCalculated")
    sheet.unit("CustomUO", "probe", [warm])
    sheet.unit("CustomUO", "pass-through", [warm], [sheet.stream(80)])
    sheet.unit("CustomUO", "LNG", [sheet.stream(t) for t in (20, 90)], [sheet.stream(t) for t in (50, 60)])
    sheet.unit("Flowsheet", "inner", [sheet.stream(20)], [sheet.stream(20)])
    assert [(n.code, n.unit) for n in plant().notices] == [("opaque-unit", "LNG"), ("sub-flowsheet", "inner")]


def test_the_balances_of_all_units_add_up_to_that_of_the_plant(sheet, plant):
    states = [sheet.stream(t) for t in (20, 30, 100, 70, 69)]
    sheet.unit("Compressor", "K", states[0:1], states[1:2], DeltaQ=20)
    sheet.heater("H", *states[1:3], DeltaQ=141)
    sheet.unit("Expander", "X", states[2:3], states[3:4], DeltaQ=60)
    sheet.unit("Valve", "V", states[3:4], states[4:5])
    residuals = {balance.unit: balance.residual for balance in plant().balances}
    assert residuals == pytest.approx({"K": 0, "H": 1, "X": 0, "V": 2})
    assert sum(residuals.values()) == pytest.approx(2 * 20 + 20 + 141 - 60 - 2 * 69)


@pytest.mark.parametrize(("stamp", "origin"), [("8.8.2.0", "8.8.2 "), ("5.2.6745.24075", "5.2 "), (None, "")])
def test_the_origin_names_the_version(stamp, origin):
    sheet = Flowsheet(stamp)
    sheet.heater("H", sheet.stream(20), sheet.stream(80))
    assert extract(sheet.root, line).origin == f"DWSIM {origin}flowsheet"


def test_the_oldest_files_have_other_element_names(sheet, plant):
    sheet.heater("H", sheet.stream(20), sheet.stream(80))
    older = {"Name": "Nome", "MoleFraction": "FracaoMolar", "Properties": "SPMProperties"}
    for element in sheet.objects.iter():
        element.tag = older.get(element.tag, element.tag)
    assert duties(plant()) == {"H": ("cold", 20, 80, 120)}
    assert asked_for(sheet)["H"].inlet.composition == {"Benzene": 0.5, "Toluene": 0.5}


def test_a_flowsheet_without_duties_or_unsolved_is_refused_with_the_cure(sheet, plant):
    with pytest.raises(CapePinchError, match=r"no heat duties.*Add coolers and heaters"):
        plant()
    sheet.heater("H-1", sheet.stream(20), sheet.stream(80), status="NotCalculated")
    with pytest.raises(CapePinchError, match=r"no heat duty is solved \(H-1\)\. Solve"):
        plant()


def test_a_temperature_below_absolute_zero_costs_only_its_unit(sheet, plant):
    warm = sheet.stream(80)
    sheet.heater("H", sheet.stream(20), warm)
    sheet.cooler("C", warm, sheet.stream(-300))
    assert (list(duties(plant())), notice(plant(), "bad-value").unit) == (["H"], "C")


def test_the_adapter_knows_its_xml_under_any_ending_and_a_live_flowsheet(sheet, tmp_path):
    sheet.heater("H", sheet.stream(20), sheet.stream(80))
    assert list(duties(read(sheet.save(tmp_path / "backup.xml")))) == ["H"]
    assert dwsim.accepts(SimpleNamespace(SimulationObjects={}, PropertyPackages={}))
    assert not dwsim.accepts({"SimulationObjects": 1})


def test_damage_to_any_value_never_sinks_the_file(sheet):
    sheet.heater("sound", sheet.stream(20), sheet.stream(80))
    spared = len(sheet.objects)
    column(sheet)
    reaction(sheet, "Reactor_CSTR", 300, 100)
    sheet.exchanger("E", [sheet.stream(200), sheet.stream(140)], [sheet.stream(20), sheet.stream(80)])
    sheet.vessel("V", [sheet.stream(90), sheet.stream(70)], [sheet.stream(40), sheet.stream(40)])
    sheet.shortcut("S", sheet.stream(90, flow=2), sheet.stream(80), sheet.stream(110), condenser=500)
    sheet.chemsep("CS", [sheet.stream(90, flow=2)], [sheet.stream(80), sheet.stream(150)], column_case())
    sheet.cooler("C", sheet.stream(150), sheet.stream(90))
    chance = random.Random(1)
    for _ in range(400):
        root = copy.deepcopy(sheet.root)
        leaves = [
            leaf for each in root.find("SimulationObjects")[spared:] for leaf in each.iter() if leaf.text
        ]
        for leaf in chance.sample(leaves, 25):
            leaf.text = chance.choice([None, "NaN", "-Infinity", "0", "-1", "1e300", "1e-300", "é", "{1; x}"])
        assert duties(extract(root, line))["sound"] == ("cold", 20, 80, 120)


def test_the_hda_plant_of_the_corpus(corpus):
    plant = read(corpus / "dwsim" / "dwsim8_HDA.dwxmz")
    assert len(plant.streams) == 12
    assert duties(plant)["HEATER"] == ("cold", 421.619, 625.516, 8289.179)
    assert codes(plant) == ["frigid-condenser"]
