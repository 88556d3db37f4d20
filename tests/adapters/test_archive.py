import struct
import zipfile

import coco_files
import dwsim_files
import pytest
from dwsim_files import Flowsheet, zipped
from plant_facts import duties, read

from capepinch.model.errors import CapePinchError
from capepinch_adapters import archive


def document():
    sheet = Flowsheet()
    sheet.heater("Vorwärmer", sheet.stream(20), sheet.stream(80))
    return sheet.xml()


XML = document()
ZIP = zipped({"1b2c.xml": XML, "files.db": b"\0\1"})


def with_header(content, offset, layout, value):
    """The zip with one field of its first entry in the central directory changed."""
    changed = bytearray(content)
    struct.pack_into(layout, changed, content.index(b"PK\1\2") + offset, value)
    return bytes(changed)


SAVED_AGAIN = {
    "zipped": ZIP,
    "zipped on a Mac": zipped({"a.dwxml": XML, "__MACOSX/._a.dwxml": b"\0"}),
    "UTF-8": XML.encode(),
    "UTF-16 that claims UTF-8": XML.encode("utf-16"),
    "UTF-16 without a mark": XML.encode("utf-16-be"),
    "Windows code page": XML.encode("cp1252"),
    "declared code page": XML.replace("utf-8", "cp850").encode("cp850"),
    "blank lines and CRLF": ("\n\n" + XML.replace("><", ">\n<")).replace("\n", "\r\n").encode(),
    "a comment that speaks of a DTD": XML.replace("?>", "?><!-- <!DOCTYPE x> -->", 1).encode(),
}
DTD = XML.replace("?>", '?><!-- a -->\n<!DOCTYPE a [<!ENTITY b "c">]>', 1)
REFUSED = {
    "empty": (b"", "is empty"),
    "cut XML": (XML[:900].encode(), "damaged or cut short"),
    "cut zip": (ZIP[:300], "damaged or cut short"),
    "binary": (bytes(range(256)), "neither XML nor a zip"),
    "other XML": (b"<html/>", "starts with <html>"),
    "DTD": (DTD.encode(), "has a DTD"),
    "DTD in UTF-16, zipped": (zipped({"a.xml": DTD.encode("utf-16")}), "has a DTD"),
    "password": (with_header(ZIP, 8, "<H", 1), "password"),
    "too large unpacked": (with_header(ZIP, 24, "<I", 200 << 20), "200 MB, past the limit of 128 MB"),
    "larger than it claims": (with_header(ZIP, 24, "<I", 100), "damaged or cut short"),
    "bzip2": (zipped({"a.xml": XML}, zipfile.ZIP_BZIP2), "no simulator uses"),
    "no XML inside": (zipped({"a.txt": "x"}), "holds none"),
    "two flowsheets": (zipped({"a.xml": XML, "b.xml": XML}), "'a.xml' and 'b.xml'"),
}


@pytest.mark.parametrize("way", SAVED_AGAIN)
@pytest.mark.parametrize("name", ["plant.dwxml", "PLANT.DWXMZ"])
def test_a_file_saved_again_gives_the_same_plant(tmp_path, way, name):
    (tmp_path / name).write_bytes(SAVED_AGAIN[way])
    assert duties(read(tmp_path / name)) == {"Vorwärmer": ("cold", 20, 80, 120)}


@pytest.mark.parametrize("fault", REFUSED)
def test_a_bad_file_is_refused_by_name(tmp_path, fault):
    content, words = REFUSED[fault]
    (tmp_path / "plant.dwxmz").write_bytes(content)
    with pytest.raises(CapePinchError, match=words) as refusal:
        read(tmp_path / "plant.dwxmz")
    assert str(refusal.value).count("plant.dwxmz") == 1


def test_too_many_tags_are_refused(monkeypatch):
    monkeypatch.setattr(archive, "MOST_TAGS", 100)
    with pytest.raises(CapePinchError, match="limit of 100 tags"):
        archive.parse(XML.encode(), "DWSIM_Simulation_Data")


def test_deep_nesting_does_no_harm(tmp_path):
    nested = XML.replace("<GeneralInfo>", "<GeneralInfo>" + "<a>" * 100_000 + "</a>" * 100_000)
    (tmp_path / "deep.dwxml").write_text(nested, encoding="utf-8")
    assert len(read(tmp_path / "deep.dwxml").streams) == 1


@pytest.mark.parametrize("name", ["plant", "plant.zip", "plant.v2", "sent.zip"])
@pytest.mark.parametrize(("files", "suffix"), [(dwsim_files, ".dwxmz"), (coco_files, ".fsd")])
def test_a_flowsheet_is_told_by_its_content(files, suffix, name, tmp_path):
    sheet = files.Flowsheet()
    sheet.heater("H", sheet.stream(20), sheet.stream(80), *[120] * (files is coco_files))
    content = sheet.save(tmp_path / f"a{suffix}").read_bytes()
    (tmp_path / name).write_bytes(dwsim_files.zipped({f"a{suffix}": content}) if "sent" in name else content)
    assert duties(read(tmp_path / name)) == {"H": ("cold", 20, 80, 120)}
