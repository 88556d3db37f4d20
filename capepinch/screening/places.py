"""Where a screening run keeps its outputs, its reports and its checkpoint."""

import hashlib
import os
from collections.abc import Sequence
from pathlib import Path

from ..files import read_bytes
from ..model.errors import CapePinchError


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
    folder = output.with_name(f"{output.stem}_reports")
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise CapePinchError(
            f"{folder}: can't be created ({error.strerror}). Choose another output."
        ) from None
    return folder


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
