"""The flags and the manual follow the declared settings."""

from dataclasses import fields
from pathlib import Path

import pytest

from capepinch.cli import main
from capepinch.model.settings.costs import Costs
from capepinch.model.settings.declaration import key_of
from capepinch.model.settings.study import Study

DOCS = Path(__file__).resolve().parents[4] / "docs"
ROWS = [
    line
    for page in DOCS.rglob("*.md")
    for line in page.read_text(encoding="utf-8").splitlines()
    if line.startswith("| `")
]
SETTINGS = [*fields(Study), *fields(Costs)]


@pytest.mark.parametrize("declared", SETTINGS, ids=key_of)
def test_the_manual_has_a_row_with_the_key_and_the_flag(declared):
    flag, key = declared.metadata.get("flag"), key_of(declared)
    rows = [row for row in ROWS if any(f"`{form}`" in row for form in (key, f"[{key}]", f"[[{key}]]"))]
    assert any(not flag or f"`{flag.name}`" in row for row in rows)


def test_analyze_offers_every_flag_with_its_default(capsys):
    with pytest.raises(SystemExit):
        main(["analyze", "--help"])
    shown = " ".join(capsys.readouterr().out.split())
    assert [f.name for f in SETTINGS if "flag" in f.metadata and f.metadata["flag"].name not in shown] == [
        "mains"
    ]  # of `site`
    assert "--dt-min K the least approach (default: 10)" in shown
