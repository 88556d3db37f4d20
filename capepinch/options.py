"""What an adapter's commands, and code that runs inside a simulator, share with capepinch's own commands.

These names are published, as those of `capepinch.__all__` are. See docs/architecture.md.
"""

from .cli.options import add_reading, add_source, add_targeting, study_of
from .cli.outputs import say, wrote
from .cli.specs import STEAM
from .report.characters import printable
from .report.inputs import study_text
from .report.sections.projects import lead as projects_in_short
from .report.terminal import text as result_text

__all__ = [
    "STEAM",
    "add_reading",
    "add_source",
    "add_targeting",
    "printable",
    "projects_in_short",
    "result_text",
    "say",
    "study_of",
    "study_text",
    "wrote",
]
