"""What the reader makes of units that have no type. Duties are by hand, from boilane's constants."""

import pytest
from python_host import Stream, Unit, energy_stream

from capepinch import CapePinchError
from capepinch_adapters.capeopen.extraction import read_units

HEATER = Unit("H", Stream("cold", 300), Stream("warm", 350), {"Heat duty": 60e3})  # 10 mol/s x 120 x 50 K


def read(*units):
    """The duties in kW, negative for hot streams, and the codes of the notices, both without the heater's."""
    plant = read_units([HEATER, *units], "test")
    duties = {
        s.name: s.duty * (1 if s.kind == "cold" else -1)
        for s in plant.streams
        if s.name != "H" and s.role != "outlet"
    }
    return pytest.approx(duties), [notice.code for notice in plant.notices if notice.unit]


@pytest.mark.parametrize("stated", [48e3, -48e3])
def test_the_streams_give_a_stated_duty_its_sign(stated):
    assert read(Unit("C", Stream("a", 380), Stream("b", 340), {"Heat duty": stated})) == ({"C": -48}, [])


def test_a_stale_duty_gives_way_to_the_streams():
    unit = Unit("C", Stream("a", 380), Stream("b", 340), {"Heat duty": -90e3})
    assert read(unit) == ({"C": -48}, ["stale-balance"])


def test_heat_that_no_parameter_states_is_inferred_and_said_to_be():
    assert read(Unit("X", Stream("a", 380), Stream("b", 340))) == ({"X": -48}, ["inferred-duty"])


@pytest.mark.parametrize(
    ("inlet", "outlet", "parameters", "codes"),
    [
        ((420, 1e5), (500, 3e5), {}, []),
        ((300, 1e5), (303, 30e5), {}, []),
        ((560, 5e5), (470, 1e5), {"Isentropic efficiency": 0.8}, []),
        ((560, 5e5), (470, 1e5), {}, ["unread-duty"]),
    ],
    ids=["compressor", "pump", "expander", "maybe an expander"],
)
def test_work_is_not_taken_for_heat(inlet, outlet, parameters, codes):
    ends = [Stream(name, t, p=p) for name, (t, p) in (("a", inlet), ("b", outlet))]
    assert read(Unit("K", *ends, parameters)) == ({}, codes)


def test_a_mixer_has_no_duty():
    inlets = {"Inlet 1": Stream("a", 300), "Inlet 2": Stream("b", 340), "Inlet 3": None}
    assert read(Unit("M", inlets, Stream("c", 320, flow=20))) == ({}, [])


def exchanger(cold_outlet):
    inlets = {"Inlet1": Stream("a", 390), "Inlet2": Stream("b", 300)}
    return Unit("E", inlets, {"Outlet2": Stream("d", cold_outlet), "Outlet1": Stream("c", 360)})


def test_an_exchanger_behind_a_loose_recycle_keeps_its_duties():
    inlets = {"Inlet1": Stream("a", 390), "Inlet2": Stream("b", 300)}
    outlets = {"Outlet1": Stream("c", 360, flow=10.05), "Outlet2": Stream("d", 330)}
    assert read(Unit("E", inlets, outlets)) == ({"E hot": -36, "E cold": 36}, [])


def test_a_heater_behind_a_loose_recycle_is_no_reactor():
    unit = Unit("X", Stream("a", 300), Stream("b", 350, flow=10.05), {"Heat duty": 60e3})
    (stream,) = (stream for stream in read_units([unit], "test").streams if stream.included)
    assert (stream.role, stream.t_supply) == ("heater", pytest.approx(26.85))


def test_a_unit_that_moves_a_little_between_its_sides_is_no_exchanger():
    inlets = {"Inlet1": Stream("a", 390), "Inlet2": Stream("b", 300)}
    outlets = {"Outlet1": Stream("c", 360, flow=10.05), "Outlet2": Stream("d", 330, flow=9.95)}
    assert read(Unit("A", inlets, outlets))[0] == {}


def test_an_empty_outlet_without_a_molar_flow_costs_no_duty():
    class Empty(Stream):
        def GetProp(self, name, phase, compounds, calculation, basis):
            return (-4e-16 if basis == "mass" else float("nan"),)

    outlets = {"Liquid": Stream("b", 340), "Vapour": Empty("none")}
    assert read(Unit("F", Stream("a", 380), outlets, {"Heat duty": -48e3})) == ({"F": -48}, [])


def test_the_ports_names_pair_the_sides_of_an_exchanger_with_equal_flows():
    assert read(exchanger(330)) == ({"E hot": -36, "E cold": 36}, [])
    assert read(exchanger(320)) == ({"E hot": -36, "E cold": 24}, ["stale-balance"])


def test_a_reactor_counts_only_with_the_duty_that_it_states():
    ends = Stream("a", 350), Stream("b", 350, compound="Isoboilane")
    assert read(Unit("R", *ends, {"Heat duty": -70e3}))[0] == {"R": -70}
    assert read(Unit("R", *ends)) == ({}, ["unread-duty"])


def test_a_unit_that_cannot_be_read_is_named():
    broken = Unit("C", Stream("a", 380), Stream("b"))
    assert read(broken) == ({}, ["unsolved"])
    with pytest.raises(CapePinchError, match=r"no heat duty is solved \(C\)"):
        read_units([broken], "test")


def test_an_energy_stream_matches_a_cooler_with_a_heater():
    link = energy_stream("Q", 48e3)
    cooler = Unit("C", Stream("a", 380), {"Outlet": Stream("b", 340), "Heat": link}, {"Heat duty": -48e3})
    heater = Unit("H", {"Inlet": Stream("c", 280), "Heat": link}, Stream("d", 320), {"Heat duty": 48e3})
    (match,) = read_units([cooler, heater], "test").exchangers
    assert (match.hot.stream, match.cold.stream) == ("C", "H")


def column(parameters, **energy):
    """Its products hold 12 kW more than its feed."""
    outlets = {"TopProduct": Stream("top", 340, flow=5), "BottomProduct": Stream("bottom", 380, flow=5)}
    return Unit("T", Stream("feed", 350), outlets | energy, parameters)


def test_a_columns_duties_come_from_parameters_or_energy_ports():
    duties = {"T condenser": -100, "T reboiler": 112}
    assert read(column({"Condenser duty": 100e3, "Reboiler duty": 112e3}))[0] == duties
    assert read(column({"Reboiler duty": 112e3}, Condenser=energy_stream("Q", 100e3)))[0] == duties


def test_a_column_that_hides_a_duty_is_named():
    duties, codes = read(column({"Reboiler duty": 112e3}))
    assert duties == {"T reboiler": 112}
    assert "unread-duty" in codes


def test_a_columns_profile_gives_side_duties_and_leaves_out_the_leak():
    profiles = {
        "Temperature profile": (7.0, 340.0, 345.0, 350.0, 355.0, 360.0, 370.0, 380.0),
        "Duties profile": (7.0, -100e3, -1e3, -1e3, -20e3, -1e3, -1e3, 136e3),
    }
    plant = read_units([column(profiles)], "test")
    assert sorted(stream.duty for stream in plant.streams if stream.included) == pytest.approx([20, 100, 136])
    side = min((s for s in plant.streams if s.included), key=lambda stream: stream.duty)
    assert side.t_supply == pytest.approx(355 - 273.15)
    codes = {notice.code for notice in plant.notices}
    assert {"ambient-heat", "inferred-duty"} <= codes
    assert "unread-duty" not in codes
