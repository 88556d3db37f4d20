"""One save of a file. It is kept in memory, so that its answers outlast whatever is saved next."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from ..analysis import sources
from ..analysis.findings import Findings
from ..analysis.methods import evaluate
from ..files import read_bytes
from ..model.errors import CapePinchError, located
from ..model.plant import Plant
from ..model.selection import select
from ..model.settings.study import Study
from ..scratch import scratch_folder
from ..screening.run import LARGEST

_one_at_a_time = threading.Lock()
"""The estimation of curves shares its fluids among all files."""


@dataclass(frozen=True, eq=False)
class Saved:
    name: str
    """The file, as the user knows it."""
    content: bytes = field(repr=False)
    time: datetime | None = None
    _flowsheets: dict[object, Plant] = field(default_factory=dict, repr=False)

    @classmethod
    def at(cls, path: Path) -> "Saved":
        content = read_bytes(path, LARGEST)
        return cls(str(path), content, datetime.fromtimestamp(path.stat().st_mtime))

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    @contextmanager
    def copy(self) -> Iterator[Path]:
        """A file to read it from. Refusals speak of it by its real name."""
        with scratch_folder() as folder:
            path = folder / f"plant{self.suffix}"
            path.write_bytes(self.content)
            try:
                yield path
            except CapePinchError as error:
                raise CapePinchError(str(error).replace(str(path), self.name)) from None

    def plant(self, study: Study) -> Plant:
        """A flowsheet's curves are estimated once. The reading of a table hangs on more of the study."""
        key = study.curves, study.table
        if key in self._flowsheets:
            return self._flowsheets[key]
        with self.copy() as path:
            if sources.is_table(path):
                return sources.read(path, study)
            with _one_at_a_time:
                return self._flowsheets.setdefault(key, sources.read(path, study))

    def findings(self, study: Study) -> Findings:
        with located(self.name):
            return evaluate(select(self.plant(study), study), study, self.name)
