"""The top of the page: the headline figures, and the answer in sentences."""

import re
from collections.abc import Iterator

from ...analysis.findings import Findings
from ...model.units import figure, power_unit
from ...total_site.site import Site
from ..figures import about, headline_duty, percent, saving, significant
from ..sections.bill import prices
from ..sections.site import cautions, lead
from ..summary import Topic, topics
from ..trust import alarm
from .elements import tile
from .markup import Html, tag

BEFORE_UNIT = re.compile(r"(?<=\d) (?=°C|%|(?:[kMG]?W|K|bar|t|years)\b)")


def answer(result: Findings) -> Iterator[Html]:
    if text := alarm(result):
        yield tag("p", text, class_="alarm")
    yield tag("div", _tiles(result), class_="tiles")
    yield tag("dl", ((tag("dt", each.title), tag("dd", _told(each))) for each in topics(result)))
    yield tag("p", prices(result.study.costs), class_="note")


def site_answer(site: Site, currency: str) -> Iterator[Html]:
    unit, size = power_unit(site.separate_hot_utility)
    duties = {
        "Heating, each plant alone": site.separate_hot_utility,
        "Through the mains": site.hot_utility,
        "Pooled, as a bound": site.direct_hot_utility,
    }
    gain = site.bill.separate.cost - site.bill.target.cost
    tiles = [tile(label, figure(kilowatts / size), unit) for label, kilowatts in duties.items()]
    tiles += [tile("The mains save a year, about", about(gain), currency)] * (
        gain > 1e-6 * abs(site.bill.separate.cost)
    )
    yield from (tag("p", text, class_="alarm") for text in cautions(site))
    yield tag("div", tiles, class_="tiles")
    yield tag("p", " ".join(lead(site, currency)))


def _told(topic: Topic) -> str:
    """No line ends between a number and its unit."""
    sentences = [BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", sentence) for sentence in topic.sentences]
    return tag("ol", (tag("li", item) for item in sentences)) if topic.ranked else " ".join(sentences)


def _tiles(result: Findings) -> Iterator[Html]:
    goal, today, gain = result.targets, result.current, saving(result)
    unit, size = power_unit(headline_duty(result))

    def duty(label: str, kilowatts: float, aside: str = "") -> Html:
        return tile(label, figure(significant(kilowatts, result) / size), unit, aside)

    if (chosen := result.projects) and today and not result.network:
        cost, yearly, currency = (
            sum(p.cost for p in chosen),
            sum(p.saving for p in chosen),
            result.bill.currency,
        )
        yield tile(
            "Invest about", about(cost), currency, f"in {len(chosen)} project{'s' * (len(chosen) > 1)}"
        )
        yield tile(
            "Save a year, about", about(yearly), currency, f"payback {max(cost / yearly, 0.1):.1f} years"
        )
        yield duty("Heating today", today.hot_utility, f"cooling {figure(today.cold_utility / size)} {unit}")
        yield duty("Least heating", goal.hot_utility, f"cooling {figure(goal.cold_utility / size)} {unit}")
        return
    if today is None or gain is None:
        yield duty("Least heating", goal.hot_utility)
        yield duty("Least cooling", goal.cold_utility)
        yield duty("Most recovery", goal.heat_recovery)
    else:
        yield duty("Heating today", today.hot_utility, f"cooling {figure(today.cold_utility / size)} {unit}")
        yield duty("Least heating", goal.hot_utility, f"cooling {figure(goal.cold_utility / size)} {unit}")
        if gain.heating > 0:
            yield duty(
                "Possible saving", gain.heating, f"{percent(gain.heating / today.hot_utility)} of the heating"
            )
        else:
            yield tile("Possible saving", "None", aside="of the heating")
        if gain.money > 0:
            co2 = f"and {about(gain.co2)} t of CO₂" * (gain.co2 > 0)
            yield tile("Target worth a year", about(gain.money), result.bill.currency, co2)
            return
    if (most := max(result.steam, key=lambda target: target.heat, default=None)) and most.flow:
        yield tile("Steam from waste heat", figure(3.6 * most.flow, 3), "t/h", most.level.label)
