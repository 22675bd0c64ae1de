"""bodies.ifc, validated and meshed by IfcOpenShell."""

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import pytest
import trimesh
from ifcopenshell.util import element, geolocation, unit
from ifcopenshell.util.placement import get_local_placement

import anchor_bim
from sample_models.builder import Builder, placement
from tests.reports.exported import (
    FORBIDDEN,
    HOSTILE,
    PYRAMID_VOLUME,
    add_base,
    export,
    hard_cases,
    lone_anchor,
    one_base,
)
from tests.support import SAMPLES

MAP = {
    "Eastings": 302_000.0,
    "Northings": 2_770_000.0,
    "OrthogonalHeight": 12.0,
    "XAxisAbscissa": 0.6,
    "XAxisOrdinate": 0.8,
}


def valid(paths):
    model = ifcopenshell.open(str(*paths))
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log, express_rules=True)
    assert log.statements == []
    return model


def bodies(model, kind="tension"):
    proxies = model.by_type("IfcBuildingElementProxy")
    return [proxy for proxy in proxies if element.get_pset(proxy, "AnchorBIM_Body", "Kind") == kind]


def mesh_of(proxy):
    """In millimetres."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, proxy)
    return trimesh.Trimesh(
        np.reshape(shape.geometry.verts, (-1, 3)) * 1000, np.reshape(shape.geometry.faces, (-1, 3))
    )


def georeference(model):
    site = model.file.by_type("IfcSite")[0]
    site.RefLatitude, site.RefLongitude, site.RefElevation = (25, 2, 0), (121, 33, 0), 12.0
    site.ObjectPlacement.RelativePlacement = model.axes(placement(900, -400, 50, turn=30))
    model.context.TrueNorth = model.new("IfcDirection", (0.8, 0.6))
    if model.is_old:
        project = model.file.by_type("IfcProject")[0]
        model.properties(project, "ePSet_MapConversion", MAP)
        model.properties(project, "ePSet_ProjectedCRS", {"Name": "EPSG:3826"})
    else:
        metre = model.new("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")
        model.new(
            "IfcMapConversion", model.context, model.new("IfcProjectedCRS", "EPSG:3826", MapUnit=metre), **MAP
        )


def test_a_case_gives_its_pyramid_and_strength(tmp_path):
    model = valid(anchor_bim.write_outputs(anchor_bim.calc(lone_anchor()), tmp_path, ["bodies"]))
    (body,) = bodies(model)
    assert mesh_of(body).volume == pytest.approx(PYRAMID_VOLUME, rel=1e-3)
    values = element.get_pset(body, "AnchorBIM_Body")
    assert values["A_Nc"] == pytest.approx(0.6**2)
    assert values["DesignStrength"] == pytest.approx(0.7 * 10 * 30**0.5 * 200**1.5, rel=1e-5)


@pytest.mark.parametrize(("schema", "length"), [("IFC2X3", "foot"), ("IFC4", "mm"), ("IFC4X3", "m")])
def test_it_lies_over_the_first_model_and_shares_its_georeferencing(tmp_path, schema, length):
    model = Builder(schema, length)
    georeference(model)
    add_base(model, HOSTILE * 6, at=placement(30_000, 5000, 700, tilt=90))
    original = model.finish()
    overlay = valid(export(original, tmp_path, ["bodies"]))
    (body,) = bodies(overlay)
    assert mesh_of(body).bounds == pytest.approx(
        np.array([[29_600, 5000, 300], [30_400, 5200, 1100]]), abs=0.1
    )
    assert set(FORBIDDEN).isdisjoint(body.Name)
    assert overlay.schema == original.schema
    assert geolocation.get_helmert_transformation_parameters(overlay)[:5] == tuple(MAP.values())
    assert "EPSG:3826" in overlay.to_string()
    for read in (
        unit.calculate_unit_scale,
        geolocation.get_true_north,
        lambda file: geolocation.auto_xyz2enh(file, 1.0, 2.0, 3.0),
        lambda file: file.by_type("IfcSite")[0].RefLongitude,
        lambda file: get_local_placement(file.by_type("IfcSite")[0].ObjectPlacement),
    ):
        assert read(overlay) == pytest.approx(read(original))


def test_global_ids_are_distinct_and_stay_the_same(tmp_path):
    files = [
        ifcopenshell.open(str(*anchor_bim.write_outputs(hard_cases(), tmp_path / run, ["bodies"])))
        for run in "ab"
    ]
    first, second = ({proxy.GlobalId: proxy.Name for proxy in file.by_type("IfcElement")} for file in files)
    assert first == second
    assert len(first) == len(files[0].by_type("IfcElement")) > len(bodies(files[0])) == 10


def test_checking_it_with_the_model_changes_nothing_and_does_not_overwrite_it(tmp_path):
    models = [SAMPLES / "hard_cases.ifc", *export(SAMPLES / "hard_cases.ifc", tmp_path, ["bodies"])]
    before = models[1].read_bytes()
    with anchor_bim.Session(models, SAMPLES / "hard_cases_loads.csv") as session:
        result = session.check()
        with pytest.raises(anchor_bim.InputError, match="is one of the inputs"):
            anchor_bim.write_outputs(result, tmp_path, ["bodies"], session)
    assert result.to_dict()["connections"] == hard_cases().to_dict()["connections"]
    assert models[1].read_bytes() == before


def test_a_model_with_no_anchors_gives_a_valid_empty_file(tmp_path):
    assert not valid(export(Builder().finish(), tmp_path, ["bodies"])).by_type("IfcElement")


def test_broken_georeferencing_is_refused_plainly(tmp_path):
    model = Builder("IFC2X3")
    georeference(model)
    model.file.remove(model.file.by_type("IfcPropertySet")[1].HasProperties[0])
    text = model.finish().to_string().replace("'ePSet_ProjectedCRS',$,()", "'ePSet_ProjectedCRS',$,$")
    with pytest.raises(anchor_bim.InputError, match="georeferencing"):
        export(ifcopenshell.file.from_string(text), tmp_path, ["bodies"])


def test_the_model_itself_is_not_changed(tmp_path):
    model = one_base()
    before = model.to_string()
    export(model, tmp_path, ["bodies"])
    assert model.to_string() == before


def test_the_tekla_hall_has_six_pyramids_of_the_measured_area(shared, tmp_path):
    overlay = valid(export(shared / "models" / "tekla_hall.ifc", tmp_path, ["bodies"]))
    meshes = list(map(mesh_of, bodies(overlay)))
    tops = [mesh.area_faces[mesh.face_normals[:, 2] > 0.999].sum() for mesh in meshes]
    assert tops == pytest.approx([1_083_200] * 6, rel=2e-3)
