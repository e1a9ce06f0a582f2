"""The stones in what the network saw of a photo: those of even courses, then any others that are clear."""

from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.scanning import courses, outlines
from brickwall_gui.scanning.joints import Mask
from brickwall_gui.scanning.network import Sight
from brickwall_gui.scanning.outlines import Points
from brickwall_gui.scanning.regions import Sizes, borders, grown
from brickwall_gui.scanning.sighting import faces_in

EVEN_ODDS = -0.7  # a false stone counts double, as it is laid many times
_SNAP = 0.25  # of a stone: how far a side may move to its joint
_PULL = 3.5  # of a sure joint on a side, against staying where it is
_SURELY_FACE = 0.4  # a chance of joint or mortar
_MOST_SHARED = 0.25  # of a stone, with better ones
_SHARES = np.linspace(0.08, 0.92, 7)  # where an outline is sampled


class Stones(NamedTuple):
    corners: Points
    cells: Integers  # numbered from 1, as in `Survey`
    faces: Integers  # the part of each cell that is surely stone
    odds: Floats  # the logarithm, for each, that it is one whole stone, less a margin


def stones_in(sight: Sight, stone: float) -> Stones:
    """All that may be stones, with a short side of about so many pixels."""
    pools = _pools(sight, stone)
    height = courses.course_height(sight.joint * sight.masonry, stone)
    return _merged(_bricks(sight, height), pools) if height else pools


def are_on_masonry(sight: Sight, corners: Points) -> Mask:
    """Outlines on a door or the ground are not even doubtful stones."""
    points = outlines.inside(corners, _SHARES, _SHARES[:, None])
    on: Mask = outlines.read(sight.masonry, points).mean((1, 2)) > 0.5
    return on


def _pools(sight: Sight, stone: float) -> Stones:
    faces = faces_in(sight, stone)
    if not len(faces.area):
        return Stones(np.empty((0, 4), complex), faces.labels, faces.labels, np.empty(0))
    cells = grown(faces.labels, 0.2 * stone)
    corners = outlines.corners_of(outlines.boxes_of(cells, len(faces.area)))
    for reach in (_SNAP * stone, _SNAP * stone / 4):
        corners = outlines.snapped(corners, _PULL * sight.joint, reach)[0]
    return Stones(corners, cells, faces.labels, _odds(sight, corners, stone))


def _bricks(sight: Sight, height: float) -> Stones:
    corners = outlines.snapped(courses.bricks(sight.joint, height), _PULL * sight.joint, _SNAP * height / 2)[
        0
    ]
    picture = Image.new("I", sight.joint.shape[::-1])
    for number, outline in enumerate(corners.tolist(), 1):
        ImageDraw.Draw(picture).polygon([(at.real, at.imag) for at in outline], number)
    cells = np.asarray(picture)
    is_face = (np.maximum(sight.joint, sight.mortar) < _SURELY_FACE) & ~borders(cells)
    return Stones(corners, cells, cells * is_face, _odds(sight, corners, height))


def _merged(first: Stones, second: Stones) -> Stones:
    """The first, but for doubtful ones that give way to sound ones of the second."""
    added = (second.odds > 0) & _are_clear_of(second.cells, len(second.odds), first.cells, first.odds > 0)
    staying = (first.odds > 0) | _are_clear_of(first.cells, len(first.odds), second.cells, added)
    numbers = np.append(0, staying.cumsum() * staying), np.append(0, (staying.sum() + added.cumsum()) * added)
    cells, faces = (
        np.where(numbers[0][first.cells] > 0, numbers[0][own], numbers[1][other])
        for own, other in ((first.cells, second.cells), (first.faces, second.faces))
    )
    corners = np.concatenate([first.corners[staying], second.corners[added]])
    return Stones(corners, cells, faces, np.append(first.odds[staying], second.odds[added]))


def _are_clear_of(cells: Integers, count: int, others: Integers, chosen: Mask) -> Mask:
    """Whether each of the cells shares little with the chosen among other cells."""
    shared = np.bincount(cells.ravel(), np.append(False, chosen)[others].ravel(), count + 1)
    clear: Mask = (shared < _MOST_SHARED * np.bincount(cells.ravel(), minlength=count + 1))[1:]
    return clear


def _odds(sight: Sight, corners: Points, stone: float) -> Floats:
    """A stone has a joint on every side and none across, nothing in front of it, and a usual size.

    The weights are a logistic fit to generated photos.
    """
    if not len(corners):
        return np.empty(0)
    ridge = ndimage.maximum_filter(sight.joint, int(stone / 12) * 2 + 1)
    rims = corners + (np.roll(corners, 1, 1) - corners) * _SHARES[:, None, None]
    weakest = outlines.read(ridge, rims).mean(0).min(1)
    across = outlines.clearest_lines(corners, sight.joint)[0]
    masonry = outlines.read(sight.masonry, outlines.inside(corners, _SHARES, _SHARES[:, None])).min((1, 2))
    width, height = outlines.sizes(corners)
    usual = Sizes(width, height, width * height * weakest + 1e-6).usualness(width, height).clip(0.02, 1)
    odds: Floats = 4.7 * weakest - 5.7 * across + 4.2 * masonry + (1.6 - 1.4 * weakest) * np.log(usual) - 3.9
    return odds + EVEN_ODDS
