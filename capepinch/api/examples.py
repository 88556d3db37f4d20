"""The worked examples that ship with capepinch, as flowsheets/catalogue.toml lists them."""

import os
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from ..files import write_atomically
from ..model.errors import CapePinchError, suggestion
from ..model.settings.arguments import as_path, name_for


class Example(NamedTuple):
    about: str
    files: tuple[Path, ...]
    """The source first, then any study."""
    command: str


def catalogue() -> dict[str, Example]:
    import tomllib

    folder = Path(import_module("capepinch_flowsheets").__path__[0])
    entries = tomllib.loads((folder / "catalogue.toml").read_text(encoding="utf-8"))
    return {
        name: Example(entry["about"], tuple(folder / file for file in entry["files"]), entry["command"])
        for name, entry in entries.items()
    }


def example(name: str, folder: str | os.PathLike[str] = ".") -> list[Path]:
    """Copy the files of a shipped example into a folder, and return their paths, the source first."""
    target = as_path(folder, "the folder")
    copies = {target / file.name: file.read_bytes() for file in find(name).files}
    for copy, content in copies.items():
        if copy.exists() and not (copy.is_file() and copy.read_bytes() == content):
            raise CapePinchError(
                f"{copy}: another file of this name is here. Move it, or use another folder."
            )
    for copy, content in copies.items():
        write_atomically(copy, content)
    return list(copies)


def find(name: str) -> Example:
    known, name = catalogue(), name_for(name, "an example")
    if (found := known.get(name.lower().replace("_", "-"))) is None:
        advice = suggestion(name, known) or " `capepinch example` lists them."
        raise CapePinchError(f"there is no example {name!r}.{advice}")
    return found
