"""The database here is a stand-in, laid out as LiteDB's. The last test reads one that DWSIM wrote."""

import struct
from pathlib import Path
from xml.etree.ElementTree import SubElement

import pytest
from dwsim_files import Flowsheet, fill, zipped
from plant_facts import codes, duties, read

from capepinch.model.changes import NewExchanger, Section
from capepinch.model.settings.study import Study
from capepinch_adapters import archive
from capepinch_adapters.dwsim import edit
from capepinch_adapters.dwsim.embedded_files import embedded_files

SAMPLE = Path(__file__).parents[4] / "shared/corpus/dwsim/dwsim8_Flowsheet_Unit_Operation_Sample.dwxmz"


def database(name, content):
    document = b"????\x03_id\0????\x02f\0????%s\0\x10n\0\0\0\0\0\0\x05data\0%s\0%s\0"
    document %= (name.encode(), struct.pack("<I", len(content)), content)
    parts = [document[start : start + 8000] for start in range(0, len(document), 8000)]
    pages = [bytes(8192)]
    for number, part in enumerate(parts, 1):
        block = struct.pack("<?IB", number > 1, number + 1, 0) + part
        page = (b"\0\0\0\0\4".ljust(32, b"\0") + block).ljust(8188, b"\0")
        pages.append(page + struct.pack("<HH", len(block), 32))
    return b"".join(pages)


def parent(path, flow=1.0, spoil=bytes):
    """Two units embed one flowsheet, which heats from 20 to 80 °C."""
    inner, outer = Flowsheet(), Flowsheet()
    ends = inner.stream(20), inner.stream(80)
    inner.heater("H", *ends)
    fill(inner.root, Padding="x" * 9000)
    for tag in ("A", "B"):
        product = outer.stream(80, flow=flow)
        settings = {"FileIsEmbedded": True, "EmbeddedFileName": "Inner.dwxml"}
        unit = outer.unit("Flowsheet", tag, [outer.stream(20, flow=flow)], [product], **settings)
        for ports, stream in zip(("InputConnections", "OutputConnections"), ends, strict=True):
            fill(SubElement(unit, ports), Item=stream.id)
    outer.cooler("C", product, outer.stream(50, flow=flow))
    files = spoil(database("Inner.dwxml", inner.xml().encode()))
    path.write_bytes(zipped({"a.xml": outer.xml().encode(), "b.db": files}))
    return read(path)


def test_embedded_units_are_read_under_their_units_tag(tmp_path):
    plant = parent(tmp_path / "a.dwxmz")
    heater = ("cold", 20, 80, 120)
    assert duties(plant) == {"A/H": heater, "B/H": heater, "C": ("hot", 80, 50, 60)}
    assert "sub-flowsheet" not in codes(plant)


@pytest.mark.parametrize(
    ("change", "words"), [({"flow": 2}, "other streams"), ({"spoil": lambda db: db[:20000]}, "can't be read")]
)
def test_a_copy_that_is_stale_or_damaged_is_named_and_not_used(change, words, tmp_path):
    plant = parent(tmp_path / "a.dwxmz", **change)
    assert list(duties(plant)) == ["C"]
    assert all(words in each.message for each in plant.notices if each.code == "sub-flowsheet")
    assert codes(plant).count("sub-flowsheet") == 2


@pytest.mark.skipif(not SAMPLE.exists(), reason="needs the corpus in ../shared")
def test_dwsims_own_database():
    (content,) = embedded_files(archive.database(SAMPLE.read_bytes())).values()
    assert archive.parse(content, "DWSIM_Simulation_Data").find("SimulationObjects") is not None


def test_apply_sees_an_embedded_unit_and_says_why_it_is_not_piped(tmp_path):
    parent(path := tmp_path / "a.dwxmz")
    editor = edit(path, Study(curves="linear"), None)
    (inner,) = (Section(stream, 0, 10) for stream in editor.plant.streams if stream.name == "A/H")
    assert "A/H is in a sub-flowsheet" in editor.obstacle(NewExchanger("HX-1", inner, inner, 1.0))
