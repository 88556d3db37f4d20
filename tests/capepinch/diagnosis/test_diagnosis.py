import random

import pytest
from random_plants import random_streams

import capepinch as cp
from capepinch.model.flowsheet import Flowsheet, Mixing
from capepinch.model.plant import Exchanger, Notice, Plant, Side

H1, H2 = cp.Stream("H1", 250, 40, cp=150), cp.Stream("H2", 200, 80, cp=250)
C1, C2 = cp.Stream("C1", 20, 180, cp=200), cp.Stream("C2", 140, 230, cp=300)


def match(name, hot, hot_start, cold, cold_start, duty):
    return Exchanger(name, Side(hot, hot_start, hot_start + duty), Side(cold, cold_start, cold_start + duty))


def diagnosed(streams, *matches, **settings):
    return cp.analyze(Plant(tuple(streams), matches), **settings).to_dict()


def booked(result):
    return {(b["unit"], b["cause"]): b["heat_kW"] for b in result["diagnosis"]["bookings"]}


def test_the_network_of_kamel_et_al_wastes_nothing():
    result = diagnosed(
        [H1, H2, C1, C2],
        match("1", "H1", 7000, "C1", 24000, 8000),
        match("2", "H2", 0, "C2", 0, 12500),
        match("3", "H1", 0, "C2", 12500, 7000),
        match("4", "H2", 12500, "C1", 6500, 17500),
        match("5", "H1", 15000, "C1", 0, 6500),
    )
    assert (result["current"]["hot_utility_kW"], result["current"]["cold_utility_kW"]) == (7500, 10000)
    assert booked(result) == {}
    assert result["diagnosis"]["proposals"] == []
    forces = result["diagnosis"]["driving_forces"]
    assert [force["region"] for force in forces] == ["above", "above", "above", "below", "below"]
    (cold0, force0), (cold1, force1) = forces[1]["line"]
    assert (force1 - force0) / (cold1 - cold0) == pytest.approx(300 / 250 - 1)


def test_every_kilowatt_is_booked_as_by_hand():
    # The pinch is at 150/140. H1 gives 15,000 kW above it to C1, which stays below 140 °C.
    result = diagnosed([H1, H2, C1, C2], match("E", "H1", 0, "C1", 0, 20000))
    assert booked(result) == pytest.approx(
        {("E", "across"): 15000, ("H2 cooler", "cooling_above"): 12500, ("C1 heater", "heating_below"): 4000}
    )
    assert result["diagnosis"]["bookings"][0]["unit"] == "E"
    assert result["diagnosis"]["driving_forces"][0]["regions_kW"] == pytest.approx(
        {"across": 15000, "below": 5000}
    )


def test_an_exchanger_closer_than_dt_min_earns_a_credit():
    result = diagnosed(
        [cp.Stream("h", 100, 50, 50), cp.Stream("c", 48, 98, 50)], match("E", "h", 0, "c", 0, 50)
    )
    assert booked(result) == pytest.approx({("E", "credit"): -8})
    assert result["diagnosis"]["driving_forces"][0]["region"] == "across_upward"


def test_a_cross_inside_is_flagged():
    vapour = cp.Stream("h", curve=[(200, 0), (100, 100), (100, 1000)])
    result = diagnosed([vapour, cp.Stream("c", 80, 180, 1000)], match("E", "h", 0, "c", 0, 1000))
    (warning,) = (each for each in result["warnings"] if each["code"] != "no-bargain")
    assert (warning["code"], warning["unit"], "70.0 K" in warning["message"]) == ("internal-cross", "E", True)


def test_cooling_water_counts_as_cooling_until_it_is_put_back():
    streams = [cp.Stream("h", 90, 40, 50), cp.Stream("water", 20, 30, 50, included=False)]
    exchanger = match("E", "h", 0, "water", 0, 50)
    assert diagnosed(streams, exchanger)["current"]["cold_utility_kW"] == 50
    assert diagnosed(streams, exchanger, include="water")["current"]["cold_utility_kW"] == 0


def test_a_heat_loss_is_a_named_residual():
    streams = [cp.Stream("h", 200, 100, 100), cp.Stream("c", 20, 80, 90)]
    result = diagnosed(streams, Exchanger("E", Side("h", 0, 100), Side("c", 0, 90)))
    assert result["current"]["residual_kW"] == 10
    assert [warning["code"] for warning in result["warnings"]] == ["exchanger-residual"]


def test_a_solvers_noise_is_counted_but_is_no_warning():
    streams = [cp.Stream("h", 200, 100, 45.005), cp.Stream("c", 20, 80, 45)]
    result = diagnosed(streams, Exchanger("E", Side("h", 0, 45.005), Side("c", 0, 45)))
    assert result["current"]["residual_kW"] == pytest.approx(0.005)
    assert not result["warnings"]


def test_a_proposal_has_the_area_and_payback_of_a_hand_calculation():
    costs = {"heating_price": 100, "cooling_price": 10, "exchanger_fixed": 1000, "exchanger_per_area": 100}
    streams = [cp.Stream("h", 150, 50, 1000, htc=1), cp.Stream("c", 90, 190, 1000, htc=1)]
    (new,) = diagnosed(streams, costs=costs | {"exchanger_exponent": 1})["diagnosis"]["proposals"]
    assert (new["duty_kW"], new["hot_out_C"], new["cold_out_C"]) == pytest.approx((500, 100, 140))
    assert new["area_m2"] == pytest.approx(500 / (0.5 * 10))
    assert new["payback_years"] == pytest.approx(11000 / 55000)


def test_proposals_look_past_the_largest_match():
    # Taking the hottest stream for the largest, coolest sink would leave nothing for the hot sink.
    streams = [
        cp.Stream("hot", 300, 290, 100),
        cp.Stream("warm", 120, 110, 90),
        cp.Stream("cool sink", 50, 60, 100),
        cp.Stream("hot sink", 200, 210, 80),
    ]
    assert sum(new["duty_kW"] for new in diagnosed(streams)["diagnosis"]["proposals"]) == pytest.approx(180)


def test_no_forbidden_match_is_proposed():
    proposals = diagnosed([H1, H2, C1, C2], forbidden=[("H2", "C1")])["diagnosis"]["proposals"]
    assert proposals
    assert ("H2", "C1") not in {(new["hot"], new["cold"]) for new in proposals}


def test_flue_gas_that_is_vented_is_booked_and_offered():
    result = diagnosed([cp.Stream("flue", 300, 30, 540, soft=True), cp.Stream("c", 100, 250, 450)], dt_min=20)
    assert result["current"]["cold_utility_kW"] == 0
    assert booked(result) == pytest.approx({("flue", "vented_above"): 360})
    assert result["diagnosis"]["proposals"][0]["duty_kW"] == pytest.approx(360)


def check_books(result):
    today, goal, diagnosis = result["current"], result["targets"], result["diagnosis"]
    tiny = 1e-6 * sum(stream["duty_kW"] for stream in result["streams"] if stream["included"])
    excess = today["hot_utility_kW"] - goal["hot_utility_kW"]
    assert sum(b["heat_kW"] for b in diagnosis["bookings"]) == pytest.approx(excess, abs=tiny)
    excess_cooling = today["cold_utility_kW"] - goal["cold_utility_kW"]
    assert excess - excess_cooling == pytest.approx(today["residual_kW"], abs=tiny)


@pytest.mark.parametrize("seed", range(60))
def test_bookings_add_up_and_proposals_can_be_built_together(seed):
    rng, streams = random.Random(seed), random_streams(seed)
    hot, cold = ([s for s in streams if s.kind == kind] for kind in ("hot", "cold"))
    matches = [
        match(f"E{n}", h.name, 0, c.name, 0, min(h.duty, c.duty) * rng.choice([0.4, 1]))
        for n, (h, c) in enumerate(zip(hot[1:], cold[1:], strict=False))
    ]
    before = cp.analyze(Plant(tuple(streams), tuple(matches)))
    check_books(before.to_dict())

    proposals, by_name = before.diagnosis.proposals, {stream.name: stream for stream in streams}
    built = [Exchanger(f"new {n}", new.hot, new.cold) for n, new in enumerate(proposals)]
    after = cp.analyze(Plant(tuple(streams), (*matches, *built)))
    saving = before.current.hot_utility - after.current.hot_utility
    assert saving == pytest.approx(sum(new.duty for new in proposals))
    check_books(after.to_dict())
    for new, force in zip(proposals, after.diagnosis.driving_forces[len(matches) :], strict=True):
        least = sum(by_name[side.stream].contribution(10) for side in (new.hot, new.cold))
        assert force.least_approach >= least - 1e-6


def test_bookings_add_up_on_the_corpus(corpus):
    checked = 0
    for path in [*sorted(corpus.glob("dwsim/*"))[::3], *corpus.glob("coco/*")]:
        try:
            result = cp.analyze(path, curves="linear", steam=[])
        except cp.CapePinchError:
            continue
        check_books(result.to_dict())
        checked += 1
    assert checked > 40


def test_branches_that_mix_across_the_pinch_are_booked():
    # Half of H1 leaves at 50 °C and half stays at 250 °C; mixed, it is at the pinch, 150 °C.
    branch = Exchanger("E", Side("H1", 0, 30000, 0.5), Side("C1", 0, 15000))
    result = diagnosed([H1, H2, C1, C2], branch, match("F", "H1", 15000, "C1", 15000, 16500))
    assert result["current"]["cold_utility_kW"] == pytest.approx(H2.duty)
    assert booked(result)["H1", "mixing"] == pytest.approx(7500)
    check_books(result)


def test_a_proposal_on_a_doubtful_curve_keeps_a_margin():
    streams = cp.Stream("h", 200, 100, cp=1), cp.Stream("c", 100, 200, cp=1)
    rough = Notice("rough-curve", "It is rough.", streams=("h",), doubt="curve")
    (new,) = cp.analyze(Plant(streams, (), (rough,))).diagnosis.proposals
    assert (new.margin, new.duty) == (15, pytest.approx(75))


def test_a_mixer_is_named_only_if_it_passes_heat_across_the_pinch():
    # The pinch is at 150 °C hot and 140 °C cold. 20 kW/K fall from 250 to 150 °C, to warm a feed below it.
    across, below = Mixing("M-1", 100, ((250, 20), (50, 60))), Mixing("M-2", 75, ((100, 50), (50, 50)))
    result = cp.analyze(Plant((H1, H2, C1, C2), (), flowsheet=Flowsheet(mixers=(across, below))))
    assert result.diagnosis.mixers == (("M-1", 250, 50, 2000),)
    assert "M-1 mixes feeds at 250 and 50 °C" in str(result)
