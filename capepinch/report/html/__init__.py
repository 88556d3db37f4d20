"""The report as one page that opens offline, and the view of a result in a notebook."""

import re
from collections.abc import Mapping
from itertools import dropwhile, islice

from ...analysis.findings import Findings
from ..blocks import Heading
from ..charts import drawings
from ..charts.chart import Chart
from ..inputs import source_name
from ..sections import overview
from ..sections.answer import title
from . import frame
from .answer import answer, site_answer
from .contents import contents
from .elements import blocks
from .markup import Content, tag
from .still_chart import still_chart

NO_SCRIPT = "The charts need JavaScript. Save this file and open it in a browser."
NOTEBOOK_HINT = '.charts()["{}"] is one of the plotly figures; .save("plant.html") writes the report.'


def page(result: Findings, shared_plotly: str | None = None) -> str:
    """The report. It holds plotly.js, unless `shared_plotly` is the relative path of a copy beside it."""
    lead, body = chapters(result, dict(drawings(result)))
    scripts = frame.plotly_script(shared_plotly), frame.script("charts.js")
    return frame.document(
        "Total site" if result.site else "Pinch analysis", source_name(result), lead, body, scripts=scripts
    )


def chapters(result: Findings, charts: Mapping[str, Chart]) -> tuple[Content, Content]:
    """What stands below the title, and the sections."""
    parts = contents(result, charts)
    lead = [
        blocks(islice(title(result), 1, None)),
        tag("nav", (tag("a", name, href=f"#{anchor(name)}") for name in parts)),
        tag("noscript", tag("p", NO_SCRIPT, class_="caution")),
    ]
    return lead, (tag("section", tag("h2", name), text, id=anchor(name)) for name, text in parts.items())


def anchor(chapter: str) -> str:
    return re.sub(r"\W+", "-", chapter.lower(), flags=re.ASCII)


def notebook_view(result: Findings) -> str:
    """Without any script, so that it shows in every notebook viewer and adds only kilobytes to the file."""
    rest = dropwhile(lambda block: not isinstance(block, Heading), overview(result, verbose=False))
    details = tag("details", tag("summary", "Tables and warnings"), blocks(rest), open="")
    if result.site:
        top = [
            *site_answer(result.site, result.bill.currency),
            *(still_chart(x) for _, x in drawings(result)),
        ]
    else:
        top = list(answer(result))
    hint = NOTEBOOK_HINT.format("site_profiles" if result.site else "composite")
    content = blocks(title(result)), top, details, tag("p", hint, class_="note")
    return str(tag("div", frame.style("content.css"), content, class_="capepinch notebook"))
