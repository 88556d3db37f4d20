"""The link between a setting in Python and its key in a study file."""

from typing import Any


def stored_as(key: str, of: type | None = None) -> dict[str, Any]:
    """Metadata for a dataclass field that a study file holds under `key`.

    A field without it is stored under its own name. `of` names the dataclass that a TOML table
    becomes; if the field's default is a tuple, the file holds an array of such tables. Each
    dataclass checks its own values, so Python callers and study files meet the same refusals.
    """
    return {"key": key, "of": of}
