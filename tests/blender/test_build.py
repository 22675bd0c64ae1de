"""The zips: Blender accepts them, and they hold all that is needed and nothing of Bonsai's."""

import csv
import io
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from email import message_from_bytes
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

from anchor_bim.blender import wheels
from anchor_bim.blender.build import series_of
from tests.support import ROOT, run_cli

# From the Makefile of Bonsai's releases, with what pip brings along.
BONSAI_SHIPS = {
    "ifcopenshell", "bcf-client", "ifctester", "numpy", "shapely", "openpyxl", "et-xmlfile", "pillow", "lxml",
    "networkx", "pandas", "flask", "jinja2", "markupsafe", "platformdirs", "lark", "typing-extensions",
    "xsdata", "packaging", "pygments", "markdown-it-py", "mdurl", "python-dateutil", "isodate", "six",
}  # fmt: skip
OLDEST_BONSAI = {"typing-extensions": "4.12.2", "numpy": "1.24.3", "markupsafe": "2.1.5"}
FRONT_END_ONLY = {"fastapi", "psutil", "python-multipart", "rich", "typer", "uvicorn"}
TAGS = {"windows-x64": "win_amd64", "linux-x64": "x86_64", "macos-arm64": "arm64"}
VALIDATE = """
import pathlib, runpy, sys, bpy
tool = next(pathlib.Path(bpy.utils.resource_path("LOCAL")).rglob("blender_ext.py"))
main = runpy.run_path(str(tool))["main"]
print("codes", [main(["validate", path]) for path in sys.argv[1:]], flush=True)
"""


@pytest.fixture(scope="module")
def zips(blender, tmp_path_factory):
    run = run_cli("blender-addon", "-o", tmp_path_factory.mktemp("all") / "擴充 功能")
    assert run.returncode == 0, run.stderr
    return [Path(line) for line in run.stdout.splitlines()]


def metadata_in(wheel, prefix=""):
    pattern = rf"{prefix}[^/]+\.dist-info/METADATA"
    return [message_from_bytes(wheel.read(name)) for name in wheel.namelist() if re.fullmatch(pattern, name)]


def test_each_zip_is_valid_and_complete_for_its_platform(blender, zips):
    """One test, so that the six zips are built once however the tests are spread."""
    output = blender("-c", VALIDATE, *zips)
    assert "codes [0, 0, 0, 0, 0, 0]" in output, output
    targets = set()
    for path in zips:
        with zipfile.ZipFile(path) as archive:
            manifest = tomllib.loads(archive.read("blender_manifest.toml").decode())
            carried = {
                Path(name).name: zipfile.ZipFile(io.BytesIO(archive.read(name.removeprefix("./"))))
                for name in manifest["wheels"]
            }
            assert b"GNU GENERAL PUBLIC LICENSE" in archive.read("LICENSE")
        (platform,), versions = (
            manifest["platforms"],
            (manifest["blender_version_min"], manifest.get("blender_version_max")),
        )
        python = {("4.2.0", "5.1.0"): "cp311", ("5.1.0", None): "cp313"}[versions]
        targets.add((platform, python))
        for name, wheel in carried.items():
            assert_installs(name, wheel, python, platform)
        assert_requirements_are_met(carried)
    assert len(targets) == 6


def assert_installs(name, wheel, python, platform):
    package, _version, _build, tags = parse_wheel_filename(name)
    assert package not in BONSAI_SHIPS | FRONT_END_ONLY
    assert any(
        tag.interpreter in (python, "py3") and tag.platform.endswith(("any", TAGS[platform])) for tag in tags
    )
    files = {path for path in wheel.namelist() if not path.endswith("/")}
    record = next(path for path in files if re.fullmatch(r"[^/]+\.dist-info/RECORD", path))
    assert {row[0] for row in csv.reader(wheel.read(record).decode().splitlines()) if row} == files
    assert not any(".data/platlib/" in path for path in files)


def assert_requirements_are_met(carried):
    found = [
        details
        for wheel in carried.values()
        for prefix in ("", "anchor_bim/_spares/")
        for details in metadata_in(wheel, prefix)
    ]
    versions = OLDEST_BONSAI | {canonicalize_name(details["Name"]): details["Version"] for details in found}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    ours = [*project["dependencies"], *project["optional-dependencies"]["pdf"]]
    needs = [need for need in map(Requirement, ours) if need.name not in BONSAI_SHIPS | FRONT_END_ONLY]
    needs += [Requirement(line) for details in found for line in details.get_all("Requires-Dist", ())]
    for need in needs:
        if not need.marker or need.marker.evaluate(
            {"extra": "", "python_version": "3.11", "platform_system": ""}
        ):
            assert versions[canonicalize_name(need.name)] in need.specifier, need


def test_the_library_is_packed_from_wherever_it_is_installed(tmp_path):
    """With its data files, and under a version that follows its content."""
    for package in ("anchor_bim", "ifc_adapters", "geometry"):
        shutil.copytree(ROOT / package, tmp_path / package)
    (tmp_path / "anchor_bim" / "reports" / "new.txt").write_text("data", encoding="utf-8")
    script = (
        "import anchor_bim.blender.wheels as w; name, data = w.own_wheel([]); open(name, 'wb').write(data)"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    (path,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(path) as wheel:
        names = wheel.namelist()
    assert {"anchor_bim/reports/new.txt", "anchor_bim/locale/zh_TW/blender.po", "geometry/solid.py"} <= set(
        names
    )
    assert not [name for name in names if re.search(r"^anchor_bim/(cli|server|blender)/|\.pyc$", name)]
    assert path.name != wheels.own_wheel([]).name


@pytest.mark.parametrize(
    ("version", "python"), [("4.2", "3.11"), ("5.0.1", "3.11"), ("5.1", "3.13"), ("5.10", "3.13")]
)
def test_a_blender_version_picks_its_python(version, python):
    assert series_of(version).python == python


@pytest.mark.parametrize("version", ["4.1", "latest"])
def test_an_unsupported_blender_is_refused(tmp_path, version):
    run = run_cli("blender-addon", "-o", tmp_path, "--blender", version)
    assert run.returncode == 2 and "4.2 or later" in run.stderr


def test_pip_follows_the_users_configuration_and_its_failure_is_plain(tmp_path, monkeypatch):
    for name, value in (
        ("PIP_CONFIG_FILE", os.devnull),
        ("PIP_NO_INDEX", "1"),
        ("PIP_FIND_LINKS", str(tmp_path)),
    ):
        monkeypatch.setenv(name, value)
    run = run_cli("blender-addon", "-o", tmp_path)
    assert run.returncode == 2 and "pip could not download" in run.stderr and "jinja2" in run.stderr
    assert "Traceback" not in run.stderr and not list(tmp_path.iterdir())
