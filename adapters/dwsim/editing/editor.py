"""The `Editor` of a DWSIM file: it draws new exchangers, and has DWSIM solve the result if asked."""

import textwrap
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from capepinch.files import read_bytes
from capepinch.model.changes import Drawing, NewExchanger, Section, Trial
from capepinch.model.errors import CapePinchError, listing
from capepinch.model.plant import Live
from capepinch.model.settings.study import Study
from capepinch.model.stream import Stream
from capepinch.options import printable
from capepinch.scratch import scratch_folder

from ...archive import LARGEST, parse
from ...curves.flash import SimulatorMissing
from ...curves.line import line
from ...duty import Duty, Shape
from ..document import ROOT_TAG, Document
from ..extraction import extract, read_file
from ..live import engine, install, worker
from . import lines, trial, trim_units, water
from .elements import GRAPHICS, block_text, graphic, put
from .piping import Piping, pipe
from .placing import LETTER, LINE, beside
from .sheet import EXCHANGER, Sheet

WIDTH = 80
"""Letters in a line of the note."""


class Editor:
    def __init__(self, path: Path, study: Study, live: Live | None) -> None:
        self._path = path
        self._sheet = Sheet(read_bytes(path, LARGEST))
        if "" in self._sheet.objects or self._sheet.root.find("*/*/Phases/Phase/SPMProperties") is not None:
            raise CapePinchError("it has the layout of DWSIM 4 or older. Save it again from a later DWSIM.")
        if live and path.suffix.lower() not in (".dwxmz", ".dwxml"):
            raise CapePinchError("DWSIM opens it only as .dwxmz, or if it is no zip as .dwxml. Rename it.")
        if live:
            self._home = _home(live)
            solution = self._solved_untouched(study)
            self._take_results(solution)
            self.plant = solution.plant
        else:
            self._refuse_unsolved_additions()
            self.plant = read_file(path, study)
        self._untouched = self._sheet.content()
        self._duties = _duties(self._sheet)
        self._lines: dict[str, lines.Line] = {}
        self._drawn: Sequence[NewExchanger] = ()
        self._piping = Piping([], {}, [])

    def obstacle(self, exchanger: NewExchanger) -> str | None:
        try:
            for section in (exchanger.hot,) if exchanger.water else (exchanger.hot, exchanger.cold):
                self._line(section.stream)
        except lines.Undrawable as reason:
            return str(reason)
        return water.obstacle(self._sheet) if exchanger.water else None

    def draw(self, exchangers: Sequence[NewExchanger]) -> Drawing:
        sheet, self._drawn = self._sheet, exchangers
        boilers = {each.cold.stream.name: each.water for each in exchangers if each.water}
        remarks = list(water.provide(sheet)) if boilers else []
        self._lines = {name: lines.feedwater(sheet, feed) for name, feed in boilers.items()}
        for stream in {section.stream.name: section.stream for section in self._sections()}.values():
            if self._line(stream).tail:
                remarks += trim_units.hold_outlet(sheet, self._duties[stream.name], stream)
        self._piping = pipe(sheet, exchangers, self._lines)
        if recycles := self._piping.recycles:
            remarks.append(f"The new loops are closed by {listing(map(sheet.tag, recycles))}.")
        stand_ins = frozenset(name for name, each in self._lines.items() if each.mark)
        return Drawing(tuple(map(sheet.tag, self._piping.exchangers)), stand_ins, tuple(remarks))

    def solve(self) -> Trial | str:
        names, ends, _ = self._piping
        with scratch_folder() as folder:
            copy = folder / self._path.name
            copy.write_bytes(self._sheet.content())
            try:
                solution = worker.solve(self._home, copy, Study(curves="linear"), names)
            except CapePinchError as error:
                return error.reason if isinstance(error, engine.SolveFailed) else str(error).rstrip(".")
        self._take_results(solution)
        before, after = Document(parse(self._untouched, ROOT_TAG)), Document(self._sheet.root)
        then, now, states = trial.heat_taken(before), trial.heat_taken(after), trial.states(after)
        relief = {
            section.stream.name: (then[tail.owner] - now[tail.owner])
            * (1 if section.stream.kind == "cold" else -1)
            for section in self._sections()
            if (tail := self._lines[section.stream.name].tail)
        }
        raised = {
            each.cold.stream.name: states[ends[each.cold.stream.name]] for each in self._drawn if each.water
        }
        outlets = {each.head: ends[name] for name, each in self._lines.items() if each.head and not each.tail}
        return Trial(
            relief,
            tuple(solution.exchangers[name] for name in names),
            {name: (s.mass_flow or 0.0) * (s.vapour_fraction or 0.0) for name, s in raised.items()},
            *trial.drifts(before, after, outlets),
        )

    def content(self, note: Sequence[str]) -> bytes:
        sheet = self._sheet
        rows = [
            row for text in note for row in textwrap.wrap(printable(text), WIDTH, subsequent_indent="   ")
        ]
        x, y = beside(sheet.graphics.values())
        block = {"Type": f"{GRAPHICS}.TextGraphic", "ObjectType": "GO_Text", "Name": sheet.new_id("TEXT")}
        look = {"X": x, "Y": y, "Width": WIDTH * LETTER, "Height": len(rows) * LINE, "Size": 14}
        words = {"Tag": sheet.new_tag("Pinch projects"), "Text": block_text(rows), "Color": "#ff000000"}
        sheet.append(graphic(block | look | words, ports=0))
        return sheet.content()

    def _sections(self) -> list[Section]:
        return [section for each in self._drawn for section in (each.hot, each.cold)]

    def _line(self, stream: Stream) -> lines.Line:
        if stream.name not in self._lines:
            self._lines[stream.name] = lines.line_of(self._sheet, stream, self._duties.get(stream.name))
        return self._lines[stream.name]

    def _solved_untouched(self, study: Study) -> worker.Solution:
        try:
            return worker.solve(self._home, self._path, study)
        except SimulatorMissing as error:
            raise _missing(error) from None
        except (engine.SolveFailed, worker.SimulatorFailed) as error:
            reason = error.reason if isinstance(error, engine.SolveFailed) else str(error).rstrip(".")
            raise CapePinchError(
                f"the plant itself is the cause: DWSIM can't solve it even unchanged ({reason}). "
                "Mend it, or omit --live to work from its saved results."
            ) from None

    def _take_results(self, solution: worker.Solution) -> None:
        """Put the solved objects in place of the saved ones. DWSIM's own saving loses parts of a file."""
        sheet, solved = self._sheet, Sheet(solution.xml)
        for name in sheet.objects.keys() & solved.objects.keys() & sheet.graphics.keys():
            sheet.changing(sheet.objects[name])[:] = solved.objects[name]
            flags = {
                tag: text for tag in ("Calculated", "Status") if (text := solved.graphics[name].findtext(tag))
            }
            put(sheet.changing(sheet.graphics[name]), **flags)
        for name, text in solution.texts.items():  # scripts, such as the report unit's, write on the drawing
            if name in sheet.graphics and sheet.graphics[name].findtext("Text", text) != text:
                put(sheet.changing(sheet.graphics[name]), Text=text)
        self._sheet = Sheet(sheet.content())

    def _refuse_unsolved_additions(self) -> None:
        """Its stored results are still those of the old plant, so the same projects would be drawn twice."""
        units = Document(self._sheet.root).units()
        ours = f"{EXCHANGER.prefix}-capepinch-"
        if waiting := [unit.tag for unit in units if unit.id.startswith(ours) and not unit.solved]:
            raise CapePinchError(
                f"what was added to it before is not yet solved ({listing(waiting)}). "
                "Solve it in DWSIM and save it, or add --live."
            )


def _home(live: Live) -> Path:
    try:
        return install.find(live.home)
    except SimulatorMissing as error:
        raise _missing(error) from None


def _missing(error: SimulatorMissing) -> CapePinchError:
    return CapePinchError(f"{str(error).rstrip('.')}. Without --live, the copy is written unsolved.")


def _duties(sheet: Sheet) -> dict[str, Duty]:
    """The end states behind each stream, by its name."""
    duties = {}

    def noted(duty: Duty) -> Shape:
        duties[duty.name] = duty
        return line(duty)

    with suppress(CapePinchError):  # all its duties may be in sub-flowsheets
        extract(sheet.root, noted)
    return duties
