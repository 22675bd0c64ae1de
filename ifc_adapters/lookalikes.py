"""What looks like an anchorage but has no anchors to check. Like ones are listed as one entry."""

from __future__ import annotations

import numpy as np

from geometry.frame import Array, Frame
from ifc_adapters import vocabulary
from ifc_adapters.attachments import Attachment
from ifc_adapters.errors import MALFORMED
from ifc_adapters.found import Anchorage, Finding
from ifc_adapters.hosts import Hosts
from ifc_adapters.rods import TOUCH
from ifc_adapters.scene import Piece, Scene

WIDEST_GAP = 80.0
LONGEST_PLATE = 3000.0


def find_lookalikes(scene: Scene, hosts: Hosts, used: set[Piece]) -> list[Anchorage]:
    groups: dict[tuple[str, str], Anchorage] = {}
    seen: set[Piece] = set()
    for piece in scene.pieces:
        if piece in used or piece in seen or piece.element.role == "exclude":
            continue
        try:
            found = _classify(scene, hosts, piece, used)
        except MALFORMED:
            continue
        if found is None:
            continue
        code, frame, others = found
        seen.update(others if code == "strip_anchors" else ())
        element = piece.element
        entry = groups.setdefault((code, element.name), Anchorage(frame, element.ref))
        if element.ref != entry.plate and element.ref not in entry.alike[-1:]:
            entry.alike.append(element.ref)
        entry.related += [other.element.ref for other in others]
        entry.findings = [Finding(code, count=1 + len(entry.alike))]
    return list(groups.values())


def _classify(
    scene: Scene, hosts: Hosts, piece: Piece, used: set[Piece]
) -> tuple[str, Frame, list[Piece]] | None:
    if vocabulary.CHANNEL.search(piece.element.name):
        return "cast_in_channel", Frame(piece.corners.mean(axis=0), np.eye(3)), []
    sizes = piece.shape.bounds[1] - piece.shape.bounds[0]
    if not piece.may_be_steel or not 80 <= sizes.max() <= LONGEST_PLATE or piece.shape.cylinder:
        return None
    centre, axes, sizes = piece.box
    if not 4 <= sizes[0] <= min(120, sizes[1] / 4) or sizes[1] < 80:
        return None
    near = scene.near(piece.corners, WIDEST_GAP)
    concrete = [other for other in near if other.kind == "concrete" and other.element.role != "exclude"]
    if (
        not concrete
        or piece.shape.solid.volume < 0.5 * sizes.prod()
        or vocabulary.LIFTING.search(piece.element.words)
    ):
        return None

    def in_concrete(point: Array) -> bool:
        return any(hosts.contains(host, point) for host in concrete)

    for normal in (axes[0], -axes[0]):
        frame = Frame.on_surface(centre - normal * sizes[0] / 2, normal)
        if in_concrete(centre + normal * (sizes[0] / 2 + 30)) or not in_concrete(
            frame.origin - normal * WIDEST_GAP * 0.95
        ):
            continue
        steel = [other for other in near if other is not piece and other.may_be_steel]
        behind = [other for other in steel if _hangs_from(piece, frame, other)]
        if any(other in used for other in behind):
            return None  # a levelling plate or anchored plate lies between
        strips = [
            other
            for other in behind
            if frame.to_local(other.corners)[:, 2].min() < -30 and in_concrete(other.corners.mean(axis=0))
        ]
        if strips and in_concrete(frame.origin - normal * TOUCH):
            return "strip_anchors", frame, strips
        attachment = Attachment(piece, frame, float(sizes[0]), scene, frozenset())
        # An upright plate with no holes is more likely a beam's end that happens to be near a wall.
        is_base = normal[2] > 0.9 or _has_holes(piece, steel)
        if is_base and attachment.load_point and not any(_is_support(frame, other) for other in behind):
            return "no_anchors", frame, attachment.members[:1]
    return None


def _hangs_from(plate: Piece, frame: Frame, other: Piece) -> bool:
    heights = frame.to_local(other.corners)[:, 2]
    own = plate.to_own(other.corners)
    low, high = plate.shape.bounds
    touches = ((own.min(axis=0) <= high + TOUCH) & (own.max(axis=0) >= low - TOUCH)).all()
    return bool(touches and heights.min() < -TOUCH and heights.mean() < 0)


def _is_support(frame: Frame, other: Piece) -> bool:
    """A member that the plate bears on, as against a lug, a shim or a bolt hole drawn as a solid."""
    return bool(np.ptp(frame.to_local(other.corners), axis=0).max() > 600)


def _has_holes(plate: Piece, near: list[Piece]) -> bool:
    """Cut, or drawn as cylinders that are as long as the plate is thick."""
    centre, axes, sizes = plate.box
    drawn = (other for other in near if other.shape.cylinder)
    inside = any((np.abs((other.corners - centre) @ axes.T) <= sizes / 2 + TOUCH).all() for other in drawn)
    return inside or bool(plate.element.entity.HasOpenings) or plate.shape.solid.manifold.genus() > 0
