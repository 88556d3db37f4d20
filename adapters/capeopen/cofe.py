"""COFE driven from outside: it opens and solves the file, and its units are read as a monitor reads them."""

import sys
from pathlib import Path

from capepinch.model.errors import CapePinchError
from capepinch.model.plant import Live, Plant
from capepinch.model.settings.study import Study

from ..curves.flash import SimulatorMissing
from .extraction import read_units
from .host import HostError, HostObject

PROGID = "COCO_COFE.Document"
NEEDED = ("Import", "Solve", "GetUnitNames", "GetUnit")


def read(path: Path, study: Study, live: Live) -> Plant:
    """The plant in an .fsd file, which is never saved. Raises `SimulatorMissing` without a usable COFE."""
    if live.home is not None:
        raise CapePinchError("COFE is found through the Windows registry, not by a folder. Omit `simulator`.")
    return read_document(_new_document(), path, study)


def read_document(document: HostObject, path: Path, study: Study) -> Plant:
    # The automation interface has changed between releases, so its members are found by name.
    if lacking := [name for name in NEEDED if not document.knows(name)]:
        raise SimulatorMissing(f"this release of COFE has no {lacking[0]} for automation. Upgrade COCO.")
    try:
        document.invoke("Import", str(path.resolve()))
        document.invoke("Solve")  # also without `solve`: only so does COFE vouch for the numbers
    except HostError as error:
        raise CapePinchError(
            f"in COFE, {str(error).rstrip('.')}. Open the file there and solve it."
        ) from None
    units = [document.invoke("GetUnit", name) for name in document.invoke("GetUnitNames") or ()]
    return read_units(units, "COCO flowsheet, solved in COFE", linear=study.curves == "linear")


def _new_document() -> HostObject:
    if sys.platform != "win32":
        raise SimulatorMissing("COFE runs only on Windows.")
    from .com import client

    try:
        document = client.create(PROGID)
    except HostError as error:
        raise SimulatorMissing(str(error)) from None
    if document is None:
        raise SimulatorMissing(f"COFE is not installed: the registry has no {PROGID}.")
    return document
