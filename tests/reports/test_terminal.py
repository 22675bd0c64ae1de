"""What the terminal shows: users' text as text, in both languages and all three unit systems."""

import io
import json
import os
import re
import subprocess
import sys

import pytest
from rich.cells import cell_len
from rich.console import Console

import anchor_bim
from anchor_bim.reports.terminal import Terminal
from sample_models.builder import Builder
from tests.reports.exported import FORBIDDEN, HOSTILE, add_base, hard_cases, lone_anchor
from tests.support import ROOT, SAMPLES, run_cli

CASE = SAMPLES / "corner_case.toml"


def shown(result, view, width=200, **options):
    console = Console(file=io.StringIO(), width=width, **options)
    getattr(Terminal(result, console), view)()
    return console.file.getvalue()


@pytest.mark.parametrize("view", ["overview", "pages"])
def test_a_colour_terminal_gets_no_codes_but_colours(view):
    result = anchor_bim.calc(lone_anchor(HOSTILE + "\x9b2J\r\x1b]0;title", "900 kN"))
    text = shown(result, view, force_terminal=True, color_system="standard")
    plain, colours = re.subn(r"\x1b\[[\d;]+m", "", text)
    assert colours
    assert not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]", plain)
    assert "{0} [red]" in plain


def test_names_in_a_model_a_table_and_a_path_reach_the_command_as_text(tmp_path):
    model = Builder()
    add_base(model, HOSTILE, "900 kN")
    loads = tmp_path / "loads.csv"
    loads.write_text(
        "connection,combination,N [kN]\nlost\x1b[2J,Wind,1\n*,up\x1b[2J,9999\n", encoding="utf-8"
    )
    run = run_cli(
        "check",
        model.write(tmp_path / "m.ifc"),
        "--loads",
        loads,
        "--format",
        "json",
        "-o",
        tmp_path / "\u202e",
    )
    assert run.returncode == 1, run.stderr
    assert all(word in run.stdout for word in ("[red]", "lost", "up\ufffd[2J"))
    assert set(FORBIDDEN).isdisjoint(run.stdout + run.stderr)


def test_an_error_quotes_a_hostile_key_as_text(tmp_path):
    case = tmp_path / "case.json"
    case.write_text(json.dumps(lone_anchor() | {HOSTILE: 1}), encoding="utf-8")
    run = run_cli("calc", case, "--lang", "zh-TW")
    assert (run.returncode, run.stdout) == (2, "")
    assert re.fullmatch(r"錯誤：.*HYPERLINK.*未知的鍵.*\n", run.stderr)
    assert set(FORBIDDEN).isdisjoint(run.stderr)


# The case has 200 mm to its nearest edge, and pulls with 85 kN.
@pytest.mark.parametrize(
    ("units", "edge", "heading", "pull"),
    [
        ("si", "200 mm", "N [kN]", "85"),
        ("us", "7.874 in", "N [kip]", "19.11"),
        ("mks", "20 cm", "N [tf]", "8.668"),
    ],
)
def test_a_calculation_in_chinese(units, edge, heading, pull):
    run = run_cli("calc", CASE, "--lang", "zh-TW", "--units", units)
    assert run.returncode == 0, run.stderr
    assert all(
        part in run.stdout for part in (f"最近邊距：{edge}", heading, "混凝土拉破", "通過 1，不通過 0")
    )
    assert re.search(rf"0\.9D\+1\.0W +{re.escape(pull)} ", run.stdout)
    assert not re.search(r"\b(the|is|of|and|PASS)\b", run.stdout)


@pytest.mark.parametrize(
    ("units", "message"),
    [("si", "55 mm，限值 96 mm"), ("us", "2.165 in，限值 3.78 in"), ("mks", "5.5 cm，限值 9.6 cm")],
)
def test_a_models_table_in_chinese_keeps_its_columns_in_line(units, message):
    text = shown(hard_cases(units=units, language="zh-TW"), "overview")
    assert f"邊距：實際值 {message}" in text
    verdicts = [re.match(r"(.* )(判定|通過|不通過|資料不全) *$", line) for line in text.splitlines()[:13]]
    starts = [cell_len(found[1]) for found in verdicts if found]
    assert (len(starts), len(set(starts))) == (12, 1)


def test_failures_come_first_and_what_could_not_be_checked_last():
    rows = shown(hard_cases(), "overview").splitlines()[2:13]
    assert [row.split()[-1] for row in rows] == ["FAIL"] * 2 + ["PASS"] * 8 + ["INCOMPLETE"]


def test_a_console_that_has_no_chinese_does_not_crash():
    command = [sys.executable, "-m", "anchor_bim", "calc", str(CASE), "--lang", "zh-TW"]
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    run = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, check=False)
    assert (run.returncode, run.stderr) == (0, b"")
    assert b"200 mm" in run.stdout
