"""What is wrong with a table, and what to doubt, gathered so that the user hears all of it at once."""

from collections import defaultdict

from capepinch.model.errors import CapePinchError, listing
from capepinch.model.plant import Notice

MOST_LINES = 100


class Problems:
    """Faults by place, and notices. A place is the number of a row, or of an entry in a list."""

    def __init__(self, noun: str = "row") -> None:
        self.noun = noun
        self.notices: list[Notice] = []
        self._faults: defaultdict[int, list[str]] = defaultdict(list)
        self._names: dict[int, str] = {}

    def fault(self, place: int, name: str, problem: object) -> None:
        self._faults[place].append(str(problem))
        self._names[place] = f" ({shortened(name)})" if name else ""

    def refuse_faults(self) -> None:
        """Raise one error that lists every fault."""
        lines = [
            f"{self.noun} {place}{self._names[place]}: {' '.join(self._faults[place])}"
            for place in sorted(self._faults)
        ]
        if len(lines) == 1:
            raise CapePinchError(lines[0])
        if rest := sorted(self._faults)[MOST_LINES:]:
            lines[MOST_LINES:] = [f"and {self.noun}s {listing(map(str, rest), most=1000)}."]
        if lines:
            raise CapePinchError("\n  ".join([f"{len(self._faults)} {self.noun}s can't be used:", *lines]))


def shortened(text: str, most: int = 50) -> str:
    """A user's text, fit for one line of a message."""
    text = "".join(filter(str.isprintable, " ".join(text[: 4 * most].split())))
    return text if len(text) <= most else f"{text[: most - 3]}..."


def quoted(text: str) -> str:
    return repr(shortened(text))
