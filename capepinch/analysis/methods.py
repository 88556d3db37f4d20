"""Calls the methods in order. Each is one line, and gives None if the study doesn't ask for it."""

from dataclasses import replace

from ..diagnosis.existing import current
from ..diagnosis.review import diagnose
from ..economics.bill import bill
from ..economics.ladder import Ladder
from ..model.errors import located
from ..model.plant import Plant
from ..model.settings.study import Study
from ..projects.portfolio import portfolio
from ..targeting.composites import curves
from ..targeting.curve_doubts import curve_doubts, doubtful_curves
from ..targeting.emat import crossing
from ..targeting.forbidden.penalties import restrictions
from ..targeting.process import Process
from ..targeting.steam.lines import rank_lines
from ..targeting.steam.pressure import steam_curve
from ..targeting.steam.shaft_power import shaft_power
from ..targeting.steam.together import raise_together
from ..targeting.utilities.loads import named_utilities
from .findings import Findings


def evaluate(plant: Plant, study: Study, name: str) -> Findings:
    """Apply to an extracted plant every method that the study asks for."""
    with located(name):
        study = replace(study, utilities=study.utilities or plant.utilities)
        process, ladder = Process(plant.streams, study), Ladder.of(plant, study)
        findings = Findings(
            name,
            plant,
            process,
            targets=process.targets,
            current=(today := None if plant.exchangers is None else current(plant.streams, plant.exchangers)),
            steam=process.steam,
            restrictions=restrictions(process),
            utilities=named_utilities(process),
            emat=crossing(process),
            steam_lines=rank_lines(process),
            steam_together=raise_together(process),
            steam_curve=(against_pressure := steam_curve(process)),
            turbine=shaft_power(process, against_pressure),
            bill=bill(process, ladder, today.exchangers if today else None),
            curves=curves(process),
            balance=plant.balance,
            diagnosis=diagnose(plant, process, today, ladder) if today else None,
            portfolio=portfolio(plant, process, today, ladder),
        )
        said = (notice for part in vars(findings).values() for notice in getattr(part, "notices", ()))
        return replace(findings, warnings=(*said, *curve_doubts(process, doubtful_curves(plant))))
