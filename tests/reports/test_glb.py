"""bodies.glb, read from its bytes as the glTF specification describes them."""

import json
import struct

import numpy as np
import pytest
import trimesh

import anchor_bim
from sample_models.builder import Builder, placement
from tests.reports.exported import (
    FORBIDDEN,
    HOSTILE,
    PYRAMID_VOLUME,
    add_base,
    hard_cases,
    lone_anchor,
    one_base,
)


class Glb:
    def __init__(self, result, folder):
        (self.path,) = anchor_bim.write_outputs(result, folder, ["glb"])
        data = self.path.read_bytes()
        magic, version, total, size = struct.unpack_from("<4sIII", data)
        assert (magic, version, total) == (b"glTF", 2, len(data))
        self.tree, self.binary = json.loads(data[20 : 20 + size]), data[28 + size :]
        self.nodes = self.tree["nodes"]

    def array(self, number):
        accessor = self.tree["accessors"][number]
        start = self.tree["bufferViews"][accessor["bufferView"]].get("byteOffset", 0)
        kind = {5126: "<f4", 5125: "<u4", 5123: "<u2"}[accessor["componentType"]]
        count = accessor["count"] * (3 if accessor["type"] == "VEC3" else 1)
        return np.frombuffer(self.binary, kind, count, start + accessor.get("byteOffset", 0)).reshape(-1, 3)

    def meshes(self, kind):
        """In world coordinates."""
        pending = [(number, np.eye(4)) for number in self.tree["scenes"][0]["nodes"]]
        for number, above in pending:
            node = self.nodes[number]
            matrix = above @ np.reshape(node.get("matrix", np.eye(4)), (4, 4)).T
            pending += [(child, matrix) for child in node.get("children", ())]
            if node.get("extras", {}).get("kind") == kind:
                (primitive,) = self.tree["meshes"][node["mesh"]]["primitives"]
                points = self.array(primitive["attributes"]["POSITION"]) @ matrix[:3, :3].T + matrix[:3, 3]
                yield trimesh.Trimesh(points, self.array(primitive["indices"]), process=False)


def test_a_case_gives_its_pyramid_in_metres_pointing_down_y(tmp_path):
    glb = Glb(anchor_bim.calc(lone_anchor()), tmp_path)
    (body,) = glb.meshes("tension")
    assert body.bounds == pytest.approx(np.array([[-0.3, -0.2, -0.3], [0.3, 0, 0.3]]), abs=1e-4)
    assert body.volume == pytest.approx(PYRAMID_VOLUME / 1e9, rel=1e-3)
    assert len([*glb.meshes("anchors"), *glb.meshes("concrete")]) == 2


@pytest.mark.parametrize("origin", [(3000, 5000, 700), (302_123_456.7, 2_770_654_321.2, 15_000.3)])
def test_a_body_in_a_wall_is_in_place_however_far_from_the_origin(tmp_path, origin):
    glb = Glb(anchor_bim.check(one_base(at=placement(*origin, tilt=90))), tmp_path)
    (body,) = glb.meshes("tension")
    # The wall faces -Y, so the body lies from y to y + 200, and reaches 100 + 300 each way.
    x, y, z = origin
    expected = np.array([[x - 400, z - 400, -y - 200], [x + 400, z + 400, -y]]) / 1000
    assert body.bounds == pytest.approx(expected, abs=1e-4)


def test_only_the_root_node_is_far_away(tmp_path):
    glb = Glb(anchor_bim.check(one_base(at=placement(302_123_456, 2_770_654_321))), tmp_path)
    far = [node for node in glb.nodes if np.abs(node.get("matrix", [0])).max() > 500]
    assert [(node["name"], node["matrix"][12:15]) for node in far] == [
        ("Anchor BIM", [302_000, 0, -2_771_000])
    ]


def test_every_connection_with_concrete_has_a_translucent_body(tmp_path):
    glb = Glb(hard_cases(), tmp_path)
    statuses = {
        node["name"]: node["extras"]["status"] for node in glb.nodes if "status" in node.get("extras", {})
    }
    assert (len(statuses), statuses["Corner"], "No concrete" in statuses) == (10, "fail", False)
    assert len(list(glb.meshes("tension"))) == 10
    assert len(list(glb.meshes("bond"))) == 2
    assert {material["alphaMode"] for material in glb.tree["materials"]} == {"BLEND"}
    assert len(trimesh.load(glb.path).graph.nodes_geometry) == sum("mesh" in node for node in glb.nodes)


def test_names_cannot_clash_with_the_files_own_or_carry_control_codes(tmp_path):
    model = Builder()
    for number, name in enumerate(("world", "node0", "Anchor BIM", HOSTILE)):
        add_base(model, name, at=placement(5000 * number))
    glb = Glb(anchor_bim.check(model.finish()), tmp_path)
    assert sorted(round(body.bounds[:, 0].mean()) for body in glb.meshes("tension")) == [0, 5, 10, 15]
    assert set(FORBIDDEN).isdisjoint("".join(node["name"] for node in glb.nodes))


def test_a_model_with_no_anchors_gives_a_valid_empty_scene(tmp_path):
    glb = Glb(anchor_bim.check(Builder().finish()), tmp_path)
    assert "Anchor BIM" in [node["name"] for node in glb.nodes]
    assert not {"meshes", "buffers"} & glb.tree.keys()
    assert [] not in glb.tree.values()
