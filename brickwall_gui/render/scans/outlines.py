"""Donors on polygons. A donor's own outline is drawn out to the polygon's, so that it keeps its real edge."""

from functools import lru_cache

import numpy as np

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.masonry.stones import FAR
from brickwall_gui.render.form.patch import Patch
from brickwall_gui.render.scans import texels
from brickwall_gui.sampling.arrays import Floats, Integers, blend, smoothstep
from brickwall_gui.sampling.rays import RAYS, warped
from brickwall_gui.wall.materials.scans import Scan

_TO_BOX = (1 / np.maximum(np.abs(RAYS.real), np.abs(RAYS.imag))).astype(np.float32)  # along each ray
_STEPS = np.linspace(0.02, 0.98, 25)  # shares of a ray, from the donor's middle to its box
_LEAST_FACE = 0.55  # of a ray; with less, the mortar was taken for more than it is
_SEAM = 0.12  # of half a joint: where two donors give way to the mortar that they share


def on_donors(
    patch: Patch, scan: Scan, donor: Integers, along: Floats, down: Floats
) -> tuple[Floats, Floats]:
    """Flat places on stones, from -1 to 1, as places in the boxes of their donors."""
    if (to_outline := patch.stones.to_outline) is None:
        return along, down
    # The squarer the stones, the more of its box a donor brings, with the mortar that lay round it.
    lengths = _TO_BOX + (_ray_lengths(scan, patch.material.mortar_width) - _TO_BOX) * patch.material.polygonal
    places = warped(lengths, patch.gather(donor).ravel(), along, down, to_circle=False)
    along, down = np.where(to_outline.ravel() < FAR, places, (along, down))
    return along, down


def point_joints(planes: Floats, patch: Patch, scan: Scan) -> None:
    """Donors match along their boxes only, so polygons meet in the scan's plain mortar. In place."""
    stones, (_, _, along, down, _, _) = patch.stones, patch.stones.spots
    if stones.to_outline is None:
        return
    seam = _SEAM * patch.material.mortar_width / 2 + scan.texel_mm + 0.5 * patch.blur_mm
    inside = np.minimum(stones.to_outline, (1 - np.hypot(along, down)) * patch.gather(patch.room) + seam)
    rise = 3 * seam  # heights need longer to agree, or the normals would draw a line
    points = np.flatnonzero((inside < rise) & (stones.to_outline < FAR))
    flat, inside = planes.reshape(len(planes), -1), inside.take(points)
    near = flat[:, points]
    mortar = texels.mortar_at(scan, patch.x.take(points), patch.y.take(points), patch.blur_mm)
    blend(near[: texels.HEIGHT], mortar[: texels.HEIGHT], smoothstep(1 - inside / seam))
    mortar[texels.HEIGHT] *= smoothstep(patch.to_middle.take(points) / seam)
    blend(near[texels.HEIGHT], mortar[texels.HEIGHT], smoothstep(1 - inside / rise))
    flat[:, points] = near


@lru_cache(MAX_MATERIALS)
def _ray_lengths(scan: Scan, joint_mm: float) -> Floats:
    """Donors x rays: from its middle to the middle of its joint, where the sides of its box are at 1."""
    left, top, width, height = np.array(scan.donors, float).T[..., None]
    rays = (RAYS.real * width + 1j * RAYS.imag * height) / 2
    points = (left + width / 2 + 1j * (top + height / 2))[..., None] + (rays * _TO_BOX)[..., None] * _STEPS
    x, y = (part.ravel().astype(np.float32) for part in (points.real, points.imag))
    mortar = texels.read(scan, x, y, 1.5 * scan.texel_mm)[texels.MORTAR].reshape(points.shape)
    face = _TO_BOX * (1 - mortar.mean(2)).clip(_LEAST_FACE)
    lengths = np.minimum(face + joint_mm / 2 / scan.texel_mm / np.abs(rays), _TO_BOX)
    # Smoothed, so that the small bays of its edge are kept and not drawn out.
    for _ in range(4):
        lengths = (np.roll(lengths, 1, 1) + lengths + np.roll(lengths, -1, 1)) / 3
    return np.asarray(np.minimum(lengths, _TO_BOX), np.float32)
