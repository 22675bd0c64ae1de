"""`anchor-bim init`, and `check` on what it wrote."""

import csv
import io
import re
import tomllib

import pytest
from typer.testing import CliRunner

import anchor_bim
from anchor_bim.cli.main import app
from sample_models.builder import Builder, placement
from sample_models.parts import Base
from tests.support import SAMPLES

NAMES = [
    "BP1", "Twin", "Twin", "twin", "=1+1", "@SUM(A1)", "a;=cmd|x", "007", "MAR-1", "PL20*300", "Total",
    "基板一", 'x"\n[seismic]\ndesign = true\x1b[31m', "connection", "TABLE: x",
]  # fmt: skip


def init(*arguments):
    return CliRunner().invoke(app, ["init", *map(str, arguments)])


def rows_in(folder):
    return list(csv.reader(io.StringIO((folder / "loads.csv").read_text(encoding="utf-8-sig"))))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("init")
    model = Builder()
    for number, name in enumerate(NAMES):
        with model.at(placement(3000 * number)):
            model.element("IfcFooting", "Pad", [model.box(-900, 900, -900, 900, -600, 0)], "Concrete")
            Base(name, column=None, end="hook" if number else "straight").build(model)
    assert init(model.write(folder / "model.ifc"), "-o", folder).exit_code == 0
    return folder


def test_unedited_files_change_nothing_and_pass_nothing(folder):
    result = anchor_bim.check(folder / "model.ifc", folder / "loads.csv", folder / "anchor-bim.toml")
    assert result.summary == {"pass": 0, "fail": 0, "incomplete": len(NAMES)}
    assert result.to_dict()["connections"] == anchor_bim.check(folder / "model.ifc").to_dict()["connections"]
    assert "critical" not in {message.level for message in result.messages}


def test_assumptions_come_first_and_names_stay_comments(folder):
    text = (folder / "anchor-bim.toml").read_text(encoding="utf-8")
    top = text[: text.index("\ncode = ")]
    assert 'concrete.fc = "17 MPa"  (all connections)' in top
    assert 'anchor.type = "adhesive"  (1: BP1)' in top
    assert "The rods are straight" in top
    assert {key: value for key, value in tomllib.loads(text).items() if value} == {
        "code": "aci318m-19",
        "units": "si",
    }


def test_every_commented_key_can_be_set(folder):
    text = (folder / "anchor-bim.toml").read_text(encoding="utf-8")
    settings = tomllib.loads(re.sub(r"(?m)^# (?=[\w.]+ = |\[\[)", "", text))
    assert len(settings["concrete"]) == 7
    with anchor_bim.Session(folder / "model.ifc", config=settings) as session:
        assert session.connections()[0].properties.inputs["concrete.fc"] == (17, "settings")


def test_filled_rows_reach_their_own_connections(folder, tmp_path):
    header, *rows = rows_in(folder)
    assert [row[0] for row in rows if len(row[0]) != 22] == ["BP1", "Total", "基板一", "connection"]
    assert not [
        piece for row in rows for cell in row for piece in cell.split(";") if piece.startswith(tuple("=+-@"))
    ]
    with (tmp_path / "loads.csv").open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows(
            [header, *([row[0], "W", number, *row[3:]] for number, row in enumerate(rows))]
        )
    with anchor_bim.Session(folder / "model.ifc", tmp_path / "loads.csv") as session:
        loads = [connection.loads.column("N").tolist() for connection in session.connections()]
    assert loads == [[1000 * number] for number in range(len(NAMES))]


@pytest.mark.parametrize("name", ["loads.csv", "anchor-bim.toml"])
def test_never_overwrites(tmp_path, name):
    (tmp_path / name).write_text("mine", encoding="utf-8")
    run = init(SAMPLES / "workshop.ifc", "-o", tmp_path)
    assert (run.exit_code, f"{name} already exists" in run.output) == (2, True)
    assert [path.read_text(encoding="utf-8") for path in tmp_path.iterdir()] == ["mine"]


def test_code_units_and_language(folder, tmp_path):
    assert (
        init(
            folder / "model.ifc", "-o", tmp_path, "--code", "tw401-112", "--units", "us", "--lang", "zh-TW"
        ).exit_code
        == 0
    )
    text = (tmp_path / "anchor-bim.toml").read_text(encoding="utf-8")
    assert (tomllib.loads(text)["code"], tomllib.loads(text)["units"]) == ("tw401-112", "us")
    assert "假設" in text
    assert 'concrete.fc = "2489.1 psi"' in text  # 175 kgf/cm²
    assert rows_in(tmp_path)[0][2:8:3] == ["N [kip]", "Mx [kip*ft]"]


def test_bad_model_writes_nothing(tmp_path):
    run = init(tmp_path / "none.ifc", "-o", tmp_path)
    assert (run.exit_code, list(tmp_path.iterdir())) == (2, [])
