"""Where a screening run keeps its outputs, its reports and its checkpoint."""

import hashlib
import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from ..files import read_bytes, refuse_overwrite, unwritable
from ..model.errors import CapePinchError
from .journal import HEADER


def is_ranking(path: Path) -> bool:
    """Whether an output is absent or an earlier ranking. Any other file in the folders is a plant."""
    try:
        if path.suffix.lower() == ".xlsx":
            from python_calamine import CalamineError, CalamineWorkbook

            try:
                return CalamineWorkbook.from_path(path).sheet_names == ["Ranking"]
            except CalamineError:
                return False
        start = read_bytes(path, 1 << 30)[:200]
    except (OSError, CapePinchError):
        return True
    return b"source,status," in start or start.startswith(b'{"source": ')


def report_folder(output: Path | None) -> Path | None:
    if output and not output.parent.is_dir():
        raise CapePinchError(f"{output}: there is no folder {output.parent}. Create it first.")
    if not output or output.suffix.lower() != ".html":
        return None
    return output.with_name(f"{output.stem}_reports")


def create(folder: Path) -> None:
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise unwritable(folder, error) from None


def check_checkpoint(path: Path, named: Iterable[object]) -> None:
    """Refuse an input as a checkpoint. The shell's `*` may name one from an earlier run, which is none."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                if file.read(len(HEADER)) != HEADER:
                    refuse_overwrite(path, named)


def own_checkpoint(paths: Sequence[str]) -> Path | None:
    """A file in the user's cache, the same whenever these paths are screened from this folder.

    None if the cache can't be written.
    """
    name = hashlib.sha256(ascii((Path.cwd(), paths)).encode()).hexdigest()[:16]
    try:
        cache = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        path = Path(cache, "capepinch", f"screen-{name}.jsonl")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    except (OSError, RuntimeError):
        return None
    return path
