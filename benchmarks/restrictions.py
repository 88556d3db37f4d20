"""Utilities and forbidden matches as a whole process, beside OpenPinch's import, and ten times as many."""

import json
import random
import sys
import tempfile
from pathlib import Path

from timing import CAPEPINCH, Run, openpinch_import, process, verdict

UTILITIES = [("fuel", "hot", 450, 300), ("HP", "hot", 250, 200), ("LP", "hot", 150, 120)]
UTILITIES += [("air", "cold", 60, 10), ("water", "cold", 25, 20), ("brine", "cold", -10, 90)]


def solved(streams: int, forbidden: int) -> Run:
    """Even streams are hot and odd ones cold. A few large ones make the restrictions cost something."""
    rng = random.Random(streams)
    rows = ["name,t_supply_C,t_target_C,duty_kW"]
    for n in range(streams):
        low, high = sorted(rng.sample(range(200, 4000), 2))
        supply, target = (low, high) if n % 2 else (high, low)
        duty = rng.uniform(10, 5000) * (streams if n < 6 else 1)
        rows.append(f"S{n},{supply / 10},{target / 10},{duty:.1f}")
    pairs = {(hot, cold) for hot in (0, 2, 4) for cold in (1, 3, 5)}
    while len(pairs) < forbidden:
        pairs.add((rng.randrange(0, streams, 2), rng.randrange(1, streams, 2)))
    study = [f"forbidden = {json.dumps([[f'S{hot}', f'S{cold}'] for hot, cold in sorted(pairs)])}"]
    for name, kind, t, price in UTILITIES:
        study.append(
            f'[[utility]]\nname = "{name}"\nkind = "{kind}"\nt_supply_C = {t}\nprice_per_kW_year = {price}'
        )
    with tempfile.TemporaryDirectory() as folder:
        table, settings, answer = (Path(folder, name) for name in ("s.csv", "s.toml", "s.json"))
        table.write_text("\n".join(rows))
        settings.write_text("\n".join(study))
        run = process([CAPEPINCH, "analyze", table, "--study", settings, "--json", answer], repeats=3)
        penalty = json.loads(answer.read_text())["restrictions"]["penalty_kW"]
    print(
        f"{streams:,} streams, {forbidden} forbidden: {run.seconds:.2f} s, {run.megabytes:.0f} MB; "
        f"they cost {penalty:,.0f} kW"
    )
    return run


def main() -> int:
    peer, small, large = openpinch_import(), solved(160, 20), solved(1600, 200)
    print(f"OpenPinch imports in {peer:.2f} s")
    time, memory = (big / little for big, little in zip(large, small, strict=True))
    print(f"ten times the size takes {time:.1f} times the time and {memory:.1f} times the memory")
    held = [
        verdict("160 streams against OpenPinch's import", small.seconds / peer, at_most=1),
        verdict("half of all matches forbidden, against the same", solved(40, 200).seconds / peer, at_most=1),
    ]
    return int(not all(held))


if __name__ == "__main__":
    sys.exit(main())
