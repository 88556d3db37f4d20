"""Writes and removes the keys of `registration`, in the views of 32-bit and of 64-bit programs."""

import os
import sys
import winreg
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from comtypes import COMError

from capepinch.model.errors import CapePinchError

from .. import registration
from ..interfaces import CAPE_OPEN
from . import type_library

if sys.platform != "win32":  # also tells a type checker to stop here
    raise ImportError("COM needs Windows")

_VIEWS = (winreg.KEY_WOW64_64KEY, winreg.KEY_WOW64_32KEY)


@dataclass(frozen=True)
class _Classes:
    """One view of one hive's Software\\Classes."""

    all_users: bool
    view: int

    def open(self, key: str, access: int) -> Any:
        hive = winreg.HKEY_LOCAL_MACHINE if self.all_users else winreg.HKEY_CURRENT_USER
        opening = winreg.CreateKeyEx if access == winreg.KEY_WRITE else winreg.OpenKeyEx
        return opening(hive, rf"Software\Classes\{key}".rstrip("\\"), 0, access | self.view)

    def default(self, key: str) -> str | None:
        try:
            with self.open(key, winreg.KEY_READ) as handle:
                return str(winreg.QueryValueEx(handle, "")[0])
        except FileNotFoundError:
            return None

    def write(self, keys: registration.Keys) -> None:
        for key, values in keys.items():
            with self.open(key, winreg.KEY_WRITE) as handle:
                for name, value in values.items():
                    winreg.SetValueEx(handle, name, 0, winreg.REG_SZ, value)

    def remove(self, key: str) -> None:
        with suppress(FileNotFoundError):
            with self.open(key, winreg.KEY_READ) as handle:
                children = [winreg.EnumKey(handle, n) for n in range(winreg.QueryInfoKey(handle)[0])]
            for child in children:
                self.remove(rf"{key}\{child}")
            parent, _, name = key.rpartition("\\")
            with self.open(parent, winreg.KEY_READ) as handle:
                winreg.DeleteKeyEx(handle, name, self.view)


def register(all_users: bool) -> None:
    """Interfaces that a simulator has registered stay its own; ours fill only the gaps."""
    windowless = Path(sys.executable).with_name("pythonw.exe")
    python = windowless if windowless.exists() else Path(sys.executable)
    with _explained(all_users):
        files = _library_files(all_users)
        for view in _VIEWS:
            classes = _Classes(all_users, view)
            classes.write(registration.library_keys(files))
            for interface in CAPE_OPEN:
                proxy = rf"Interface\{interface.iid}\ProxyStubClsid32"
                if not (classes.default(proxy) or _Classes(True, view).default(proxy)):
                    classes.write(registration.interface_keys(interface))
            for listing in registration.LISTINGS:
                classes.write(registration.class_keys(listing, python))
        for bits, path in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            type_library.write(path, bits)


def unregister(all_users: bool) -> None:
    with _explained(all_users):
        for classes in (_Classes(all_users, view) for view in _VIEWS):
            for key in (rf"Interface\{interface.iid}" for interface in CAPE_OPEN):
                if classes.default(rf"{key}\TypeLib") == registration.LIBRARY_ID:
                    classes.remove(key)
            for key in registration.OWN_KEYS:
                classes.remove(key)
        for path in _library_files(all_users).values():
            path.unlink(missing_ok=True)
            with suppress(OSError):  # the folder goes with its last file
                path.parent.rmdir()


def is_registered(all_users: bool) -> bool:
    return _Classes(all_users, _VIEWS[0]).default(registration.UNIT.progid) is not None


def _library_files(all_users: bool) -> dict[int, Path]:
    folder = Path(os.environ["PROGRAMDATA" if all_users else "LOCALAPPDATA"]) / "capepinch"
    return {bits: folder / f"cape-open-{bits}.tlb" for bits in (32, 64)}


@contextmanager
def _explained(all_users: bool) -> Iterator[None]:
    try:
        yield
    except (OSError, COMError) as error:
        cure = "Close the simulators that use capepinch, and try again"
        if all_users:
            cure += " in a prompt started as administrator, or leave out --all-users"
        raise CapePinchError(f"the registration can't be changed ({error}). {cure}.") from None
