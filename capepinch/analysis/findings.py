"""All that an analysis finds, as plain data. Its fields are the sections of the JSON result."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from ..diagnosis.bookings import pinch_cut
from ..diagnosis.driving_force import DrivingForce, driving_forces
from ..diagnosis.existing import Current
from ..diagnosis.review import Diagnosis
from ..diagnosis.trust import doubted_duty
from ..economics.bill import Bill
from ..model.plant import Notice, Plant, PlantBalance
from ..model.quantities import Spread, Unwritten
from ..model.settings.study import Study
from ..model.stream import Stream
from ..networks.network import Network
from ..networks.retrofit.steps import Retrofit
from ..projects.portfolio import Portfolio
from ..projects.project import Project
from ..targeting.cascade import Targets
from ..targeting.composites import Composites, Curves, composites
from ..targeting.emat import Crossing
from ..targeting.forbidden.penalties import Restrictions
from ..targeting.process import Process
from ..targeting.steam.lines import SteamChoice
from ..targeting.steam.pressure import SteamCurve
from ..targeting.steam.raising import SteamTarget
from ..targeting.steam.shaft_power import ShaftPower
from ..targeting.steam.together import SteamMix
from ..targeting.utilities.plan import UtilityPlan
from ..total_site.site import Site
from .sweep import Sweep, sweep_around


@dataclass(frozen=True, repr=False)
class Findings:
    source: str
    plant: Unwritten[Plant]
    process: Unwritten[Process]
    targets: Targets
    current: Current | None
    steam: tuple[SteamTarget, ...]
    """Each level raised alone: the flows don't add up."""
    restrictions: Restrictions | None
    """With forbidden matches, which all other figures then respect."""
    utilities: UtilityPlan | None
    emat: Crossing | None
    steam_lines: SteamChoice | None
    steam_together: SteamMix | None
    steam_curve: SteamCurve | None
    turbine: ShaftPower | None
    bill: Bill
    portfolio: Annotated[Portfolio, Spread()]
    curves: Curves
    balance: PlantBalance | None
    diagnosis: Diagnosis | None
    network: Network | None = None
    retrofit: Retrofit | None = None
    site: Site | None = None
    """For several plants. The other fields then treat their streams as those of one."""
    warnings: tuple[Notice, ...] = ()
    """The `notices` of the plant and of each method."""

    @property
    def study(self) -> Study:
        return self.process.study

    @property
    def streams(self) -> tuple[Stream, ...]:
        """All that were read, also those left out of the targets."""
        return self.plant.streams

    @property
    def projects(self) -> tuple[Project, ...]:
        return self.portfolio.projects

    @property
    def ideas(self) -> tuple[Project, ...]:
        return self.portfolio.ideas

    @property
    def doubtful_share(self) -> float:
        """The share of the included duty on which a warning casts doubt."""
        included = self.process.included
        return doubted_duty(included, self.warnings) / sum(stream.duty for stream in included)

    @cached_property
    def sweep(self) -> Sweep:
        """The targets around the study's ΔTmin. Only charts need them, so they wait until asked for."""
        return sweep_around(self.plant, self.study)

    @cached_property
    def shifted_composites(self) -> Composites:
        return composites(self.streams, self.study.dt_min, self.targets, shifted=True)

    @cached_property
    def designed_forces(self) -> list[DrivingForce]:
        """The driving forces in the designed network, if there is one."""
        if not (network := self.network):
            return []
        streams, cut = (
            {stream.name: stream for stream in network.streams},
            pinch_cut(self.process.unrestricted),
        )
        return driving_forces(streams, network.exchangers, cut, self.study.dt_min)
