"""Text as people, Windows and spreadsheets save it."""

import codecs

from .errors import CapePinchError

MARKS = (  # the longer marks first: that of UTF-32 begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WESTERN = "cp1252"


def decode(content: bytes, encoding: str | None = None) -> str:
    r"""The text of a file, without its byte-order mark.

    A mark decides. Without one it is `encoding`, else UTF-16 or UTF-8 where the bytes show that,
    else the Western code page of Windows: a guess, which `is_guess` tells.

    >>> decode("°C".encode("utf-16")), decode(b"\xb0C"), decode(b"\xf8C", "cp850")
    ('°C', '°C', '°C')
    """
    chosen = _marked(content) or encoding or _evident(content)
    try:
        text = content.decode(text_encoding(chosen)) if chosen else _guessed(content)
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise CapePinchError(
            f"line {line} is not {chosen} text. Is the file whole, and the encoding right? Save it as UTF-8."
        ) from None
    if (zero := text.rstrip("\0").find("\0")) >= 0:
        line = text.count("\n", 0, zero) + 1
        raise CapePinchError(
            f"line {line} holds a zero byte, as no text does. Is it the right file, and whole?"
        )
    return text.lstrip("\ufeff").rstrip("\0\x1a")  # DOS tools end a file with Ctrl-Z


def is_guess(content: bytes) -> bool:
    """Whether the bytes leave their code page open, so that letters beyond ASCII may come out wrong."""
    return not (_marked(content) or _evident(content))


def text_encoding(name: str) -> str:
    """`name`, refused unless it is an encoding of text."""
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise CapePinchError(
            f"{name!r} is not a known encoding. Try utf-8, cp1252 (Western Windows), cp1251 or gbk."
        ) from None
    return name


def _guessed(content: bytes) -> str:
    """Western text; or UTF-8, if all but a few bytes are that, as after pasting from an older file."""
    mixed = content.decode(errors="surrogateescape")
    strays = len(mixed) - len(content.decode(errors="ignore"))
    if len(mixed) - strays - len(content.decode("ascii", errors="ignore")) < 2 * strays:
        return content.decode(WESTERN, errors="replace")
    return mixed.translate(
        {0xDC00 + b: bytes([b]).decode(WESTERN, errors="replace") for b in range(128, 256)}
    )


def _marked(content: bytes) -> str | None:
    return next((name for mark, name in MARKS if content.startswith(mark)), None)


def _evident(content: bytes) -> str | None:
    # In UTF-16, every other byte of digits and Latin letters is zero.
    even, odd = content[0:400:2], content[1:400:2]
    for high, low, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 3 > 4 * low.count(0):
            return name
    try:
        content.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"
