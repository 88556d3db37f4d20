"""Reading and writing the user's files without losing any."""

import errno
import os
import stat
import sys
from collections.abc import Hashable, Iterable
from contextlib import suppress
from pathlib import Path

from .model.errors import CapePinchError

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of a file that is there, is not empty and holds at most `limit` bytes."""
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            content = b"" if size > limit else file.read(size or limit + 1)  # a pipe has no size
    except OSError as error:
        raise unreadable(path, error) from None
    if max(size, len(content)) > limit:
        raise CapePinchError(f"{path}: larger than the limit of {limit >> 20} MB. Is it the right file?")
    if not content:
        raise CapePinchError(f"{path}: the file is empty. Save or copy it again.")
    return content


def unreadable(path: Path, error: OSError) -> CapePinchError:
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir can raise)
        return CapePinchError(f"{path}: this is a folder. Name a file in it, or use `capepinch screen`.")
    if isinstance(error, FileNotFoundError):
        return CapePinchError(f"{path}: no such file. Check the name and the folder.")
    return CapePinchError(
        f"{path}: can't be read ({error.strerror}). Check its permissions and that it isn't open."
    )


def refuse_overwrite(output: Path, inputs: Iterable[object]) -> None:
    """Refuse an output that is one of the input files, under whatever name."""
    for source in inputs:
        try:
            same = isinstance(source, str | os.PathLike) and output.samefile(source)
        except (OSError, TypeError, ValueError):  # no file, or no name that one could have
            continue
        if same:
            raise CapePinchError(
                f"{output}: this is an input, and would be overwritten. Choose another name."
            )


def refuse_homeless(output: Path) -> None:
    """Refuse an output whose folder is missing, before long work is done for it."""
    try:
        Path(os.path.realpath(output)).parent.stat()
    except OSError as error:
        raise unwritable(output, error) from None


def collision(outputs: Iterable[Path]) -> tuple[Path, Path] | None:
    """Two outputs that are one file, under whatever names."""
    seen: dict[Hashable, Path] = {}
    for output in outputs:
        if (place := _place(output)) in seen:
            return seen[place], output
        if place:
            seen[place] = output
    return None


def _place(path: Path) -> Hashable:
    """None for a device or a pipe, in which nothing is overwritten."""
    try:
        found = path.stat()
    except OSError:
        real = os.path.realpath(path)
        return real.casefold() if sys.platform in ("darwin", "win32") else real
    return (
        (found.st_dev, found.st_ino) if stat.S_ISREG(found.st_mode) or stat.S_ISDIR(found.st_mode) else None
    )


def unwritable(place: object, error: OSError) -> CapePinchError:
    return CapePinchError(f"{place}: can't be written ({error.strerror}). {cure(error)}")


def cure(error: OSError) -> str:
    if error.errno in NO_ROOM:
        return "Free some space there, or use another disk."
    return "Check that the folder exists and is writable, and that no program has the file open."


def write_atomically(path: Path, content: bytes) -> None:
    """Write all of the file or none of it. A file that is replaced keeps its permissions."""
    try:
        if path.is_char_device() or path.is_fifo():
            with suppress(BrokenPipeError):  # its reader has seen enough
                path.write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise unwritable(path, error) from None


def _replace(path: Path, content: bytes) -> None:
    draft = path.parent / f".capepinch-{os.urandom(6).hex()}.tmp"
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.is_file():
            draft.chmod(path.stat().st_mode)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
