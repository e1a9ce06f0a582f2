"""Taking the perspective out of a photo, by the four corners of a rectangle on the wall.

Corners are points of the picture, clockwise from the rectangle's top left.
"""

from dataclasses import replace

import numpy as np
from PIL import Image

from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.scanning.maps import LEAST_PIXELS, Maps
from brickwall_gui.scanning.outlines import Points

PHONE_FOCAL_LENGTH = 0.65  # in diagonals of the picture: a 28 mm lens on 35 mm film
_FOCAL_LENGTHS = PHONE_FOCAL_LENGTH * np.geomspace(0.5, 6, 100)
_SKEW_DOUBT = 0.02  # radians: how far from square the corners of a rectangle are placed
_FOCAL_DOUBT = 0.5  # of its logarithm
_MOST_OUTSIDE = 0.1  # of the picture


def whole(size: tuple[int, int]) -> Points:
    """The corners of a picture itself."""
    width, height = size
    return np.array([0, width, complex(width, height), 1j * height])


def is_whole(corners: Points, size: tuple[int, int]) -> bool:
    return bool(np.abs(corners - whole(size)).max() < 0.5)


def resized(corners: Points, size: tuple[int, int], new_size: tuple[int, int]) -> Points:
    """The same corners in a picture that is scaled to another size."""
    return corners.real * (new_size[0] / size[0]) + corners.imag * (1j * new_size[1] / size[1])


def fault(corners: Points, size: tuple[int, int]) -> str | None:
    """Why these cannot be the corners of a rectangle in a picture of this size."""
    shares = np.array([corners.real / size[0], corners.imag / size[1]])
    if not (np.abs(shares - 0.5) <= 0.5 + _MOST_OUTSIDE).all():
        return f"a corner lies outside the picture, which is {size[0]}x{size[1]} pixels when upright"
    sides = np.roll(corners, -1) - corners
    if not ((sides.conj() * np.roll(sides, -1)).imag > 0).all():
        return "the corners must go clockwise round a rectangle, from its top left"
    if min(np.abs(sides).min(), *flat_size(corners, size)) < LEAST_PIXELS:
        return "the corners are too close together"
    return None


def rectified(maps: Maps, corners: Points) -> Maps:
    """What lies between the corners, as if seen squarely. Any part beyond the picture is transparent."""
    size = maps.colour.size
    if is_whole(corners, size):
        return maps
    flat = flat_size(corners, size)
    to_photo = homography(corners) / [*flat, 1]

    def warped(picture: Image.Image | None) -> Image.Image | None:
        return picture and picture.transform(
            flat, Image.Transform.PERSPECTIVE, to_photo.ravel()[:8].tolist(), Image.Resampling.BICUBIC
        )

    inside = min(corners.real.min(), corners.imag.min(), size[0] - corners.real.max()) >= 0
    inside = inside and corners.imag.max() <= size[1]
    colour = warped(maps.colour)
    assert colour is not None
    return replace(
        maps,
        colour=colour,
        alpha=warped(maps.alpha if inside else maps.alpha or Image.new("L", size, 255)),
        height=warped(maps.height),
        occlusion=warped(maps.occlusion),
        roughness=warped(maps.roughness),
        tiles=(False, False),
    )


def homography(corners: Points) -> Floats:
    """The 3 x 3 matrix that takes the unit square to the corners."""
    first, *others = np.array([corners.real, corners.imag, np.ones(4)]).T
    right, opposite, below = others
    across, down, _ = np.linalg.solve(np.array([right, below, -opposite]).T, first)
    return np.array([across * right - first, down * below - first, first]).T


def projected(matrix: Floats, points: Points) -> Points:
    """Points through a homography."""
    x, y, depth = (row[0] * points.real + row[1] * points.imag + row[2] for row in matrix)
    moved: Points = (x + 1j * y) / depth
    return moved


def flat_size(corners: Points, size: tuple[int, int]) -> tuple[int, int]:
    """With the rectangle's true shape, and as many pixels as it has in the picture."""
    aspect = _aspect((corners - complex(*size) / 2) / np.hypot(*size))
    area = (corners.conj() * np.roll(corners, -1)).imag.sum() / 2
    sides = np.sqrt(area * np.array([aspect, 1 / aspect]))
    width, height = np.rint(sides * min(1, max(size) / sides.max()))
    return int(width), int(height)


def _aspect(corners: Points) -> float:
    """The rectangle's width over its height, from corners in diagonals from the picture's middle.

    The focal length is the one at which its sides are square in space (Zhang and He, 2007). If only one pair
    of them converges, any would do, and so it is a phone's.
    """
    lenses = np.ones((len(_FOCAL_LENGTHS), 3))
    lenses[:, 2] = _FOCAL_LENGTHS
    across, down = homography(corners).T[:2, None] * lenses
    width, height = np.linalg.norm([across, down], axis=2)
    skew = (across * down).sum(1) / (width * height)
    doubt = (skew / _SKEW_DOUBT) ** 2 + (np.log(_FOCAL_LENGTHS / PHONE_FOCAL_LENGTH) / _FOCAL_DOUBT) ** 2
    return float((width / height)[doubt.argmin()])
