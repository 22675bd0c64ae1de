"""Keeps the manual's validation table current. To rewrite it: python -m tests.published.test_table"""

import importlib
from pathlib import Path

from tests.support import ROOT

PAGE = ROOT / "docs" / "validation.md"
HEADER = "| Source | Example | Figures | Largest difference | Figures seen | Inputs assumed |\n"


def table():
    rows = [HEADER, "|---|---|--:|--:|---|---|\n"]
    for path in sorted(set(Path(__file__).parent.glob("test_*.py")) - {Path(__file__)}):
        module = importlib.import_module(f"tests.published.{path.stem}")
        for example in module.EXAMPLES:
            largest = max(abs(computed / printed - 1) for *_, printed, computed in example.compared)
            assumed = ", ".join(f"`{key}`" for key in example.inputs_assumed) or "none"
            cells = module.SOURCE, example, len(example.compared), f"{largest:.2%}", example.seen, assumed
            rows.append(f"| {' | '.join(map(str, cells))} |\n")
    return "".join(rows)


def current_page():
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(HEADER)
    return before + table() + "\n" + rest.partition("\n\n")[2]


def test_the_manual_shows_todays_figures():
    assert PAGE.read_text(encoding="utf-8") == current_page()


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8", newline="\n")
