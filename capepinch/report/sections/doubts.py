"""What to doubt: the warnings, grouped by code, and the plant's energy balance."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...analysis.findings import Findings
from ...model.errors import listing
from ...model.plant import Balance, Notice
from ...model.units import power
from ..blocks import Block, heading, note, paragraph
from ..figures import percent

URGENCY = {"missing": 0, "duty": 1, "curve": 2, None: 3}


def doubts(result: Findings, verbose: bool) -> Iterator[Block]:
    if not (result.warnings or result.plant.balances):
        return
    extent = [f"{percent(result.doubtful_share)} of the duty"] if result.doubtful_share else []
    extent += ["some heat is missing"] * any(notice.doubt == "missing" for notice in result.warnings)
    yield heading("What to doubt", f"({'; '.join(extent)})" if extent else "")
    yield from warnings(result.warnings, verbose)
    if result.plant.balances:
        yield note(_balance(result.plant.balances))


def warnings(notices: Sequence[Notice], verbose: bool) -> Iterator[Block]:
    groups: dict[str, list[Notice]] = defaultdict(list)
    for notice in sorted(notices, key=lambda notice: URGENCY[notice.doubt]):
        groups[notice.code].append(notice)
    for code, group in groups.items():
        # Remarks on the source as a whole have no tag to stand for them, so a few are shown in full.
        shown = len(group) if verbose else 1 if all(notice.unit for notice in group) else 3
        for position, notice in enumerate(group[:shown], 1):
            text = f"[{code}] {f'{notice.unit}: ' if notice.unit else ''}{notice.message}"
            if position == shown and (others := group[shown:]):
                units = dict.fromkeys(other.unit for other in others if other.unit)
                text += f" Likewise {listing(units) or f'{len(others)} more'} (-v shows each)."
            yield paragraph(text, "yellow" if notice.doubt else "")


def _balance(balances: Sequence[Balance]) -> str:
    residual, handled = sum(b.residual for b in balances), sum(b.throughput for b in balances)
    noise = 1e-4 * handled
    start = f"The energy balance over {len(balances)} unit{'s' * (len(balances) > 1)}"
    off = [b for b in balances if abs(b.residual) > max(0.01 * b.throughput, noise)]
    if not off:
        return f"{start} closes{f' within {power(abs(residual))}' if abs(residual) > noise else ''}."
    worst = (f"{b.unit} ({power(b.residual)})" for b in sorted(off, key=lambda b: -abs(b.residual)))
    return f"{start} leaves {power(residual)}, in less out. Off by over 1 %: {listing(worst, most=3)}."
