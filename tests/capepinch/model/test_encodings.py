import pytest

from capepinch import CapePinchError
from capepinch.model.encodings import decode, is_guess

TEXT = "name,Ts (°C)\nRéacteur,250\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_the_usual_encodings_need_no_option(encoding):
    assert decode(TEXT.encode(encoding)) == TEXT
    assert is_guess(TEXT.encode(encoding)) == (encoding == "cp1252")


def test_a_mark_outranks_the_option():
    assert decode(TEXT.encode("utf-16"), "cp1251") == TEXT


def test_one_western_byte_does_not_spoil_utf_8():
    assert decode(TEXT.encode() + b"\xb0") == TEXT + "°"


@pytest.mark.parametrize(
    ("content", "encoding", "words"),
    [
        (b"a\n\xff", "utf-8", "line 2 is not utf-8"),
        (b"a", "base64", "not a known encoding"),
        (b"ab\ncd\0ef", None, "line 2"),
    ],
)
def test_refusals(content, encoding, words):
    with pytest.raises(CapePinchError, match=words):
        decode(content, encoding)
