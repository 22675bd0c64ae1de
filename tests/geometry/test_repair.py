"""Meshes as exporters leave them, and the holes in concrete."""

import numpy as np
import pytest
import shapely

from geometry.mesh import Mesh, ShapeError, concatenate
from geometry.repair import solids_of
from geometry.solid import Solid
from geometry.voids import fill_voids
from tests.geometry.known_answers import block

CUBE = block(0, 500, 0, 400, -300)
VOLUME = 500 * 400 * 300


def facing(solid, *direction):
    return solid.normals @ direction > 0.99


@pytest.mark.parametrize(
    "mesh",
    [
        Mesh(CUBE.vertices, CUBE.triangles[:, ::-1]),
        Mesh(CUBE.vertices, np.vstack([CUBE.triangles[:5], CUBE.triangles[5:, ::-1]])),
        Mesh(CUBE.corners.reshape(-1, 3), np.arange(36).reshape(-1, 3)),
        Mesh(CUBE.vertices, CUBE.triangles[~facing(CUBE, 0, 0, -1)]),
        Mesh(CUBE.vertices, CUBE.triangles[~facing(CUBE, 0, 0, -1) & ~facing(CUBE, 0, 0, 1)]),
        Mesh(CUBE.vertices, CUBE.triangles[1:]),
        Mesh(CUBE.vertices, np.vstack([CUBE.triangles, CUBE.triangles[:, ::-1]])),
    ],
    ids=["inside out", "mixed winding", "unwelded", "no bottom", "a tube", "one triangle lost", "two-sided"],
)
def test_a_mesh_with_one_reading_is_repaired(mesh):
    (solid,) = solids_of(mesh)
    assert solid.manifold.volume() == pytest.approx(VOLUME)


def test_a_lost_face_keeps_its_opening():
    ring = Solid.prism(shapely.box(0, 0, 500, 400).difference(shapely.box(100, 100, 200, 200)), -300, 0)
    (solid,) = solids_of(Mesh(ring.vertices, ring.triangles[~facing(ring, 0, 0, 1)]))
    assert solid.volume == pytest.approx(VOLUME - 100 * 100 * 300)


@pytest.mark.parametrize(
    "kept",
    [~facing(CUBE, 0, 0, -1) & ~facing(CUBE, 1, 0, 0), facing(CUBE, 0, 0, 1)],
    ids=["two faces lost", "a sheet"],
)
def test_a_mesh_in_doubt_is_refused(kept):
    with pytest.raises(ShapeError):
        solids_of(CUBE.subset(kept))


@pytest.mark.parametrize("inverted", [False, True])
def test_a_cavity_stays_a_cavity(inverted):
    inner = block(100, 300, 100, 300, -200, -100)
    mesh = concatenate([CUBE, Mesh(inner.vertices, inner.triangles[:, ::-1])])
    (solid,) = solids_of(Mesh(mesh.vertices, mesh.triangles[:, ::-1]) if inverted else mesh)
    assert solid.volume == pytest.approx(VOLUME - 200 * 200 * 100)


@pytest.mark.parametrize(
    ("void", "is_filled"),
    [
        (block(100, 140, 100, 140, -400, 9), True),
        (block(100, 140, 100, 140, -120, 9), True),
        (block(100, 140, 100, 140, -200, -100), True),
        (block(-9, 509, 100, 130, -130, -100), True),
        (block(100, 160, 100, 160, -400, 9), False),
        (block(100, 110, 100, 300, -200, 9), False),
        (block(100, 300, 100, 300, -20, 9), False),
        (block(100, 200, 100, 200, -200, -100), False),
    ],
    ids=["hole", "blind hole", "cavity", "conduit", "wide hole", "slot", "shallow recess", "large cavity"],
)
def test_only_voids_under_50_across_are_filled(void, is_filled):
    holed = CUBE.without([void])
    assert fill_voids(holed).manifold.volume() == pytest.approx(
        VOLUME if is_filled else holed.volume, rel=1e-9
    )


def test_a_small_boss_is_not_taken_for_a_hole():
    bossed = Solid.from_manifold(CUBE.manifold + block(100, 130, 100, 130, -1, 40).manifold)
    assert fill_voids(bossed).volume == pytest.approx(VOLUME + 30 * 30 * 40)
