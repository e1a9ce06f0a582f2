"""The corners of the wall in a photo, from its joints: beds are level and heads are upright.

Points are x + iy in half diagonals from the middle of the picture, or of the wall as it is seen squarely.
"""

import numpy as np
from scipy import linalg, ndimage, optimize

from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.scanning import outlines, perspective
from brickwall_gui.scanning.network import BLACK
from brickwall_gui.scanning.outlines import Points
from brickwall_gui.scanning.perspective import projected
from brickwall_gui.scanning.sighting import Glance

_LEAST_MERIT = 0.03  # of a glance that has seen a wall
_TOLERANCES = np.radians(
    [20, 16, 13, 10, 8, 7, 6, 5, 5, 5, 5]
)  # for each round: how far askew a joint still counts
_PATCHES = 7  # across the picture; each measures one slope
_BY_CHANCE = 3.0  # standard errors: a tilt within them is taken for none
_LEAST_DOUBT, _SKEW_DOUBT, _USUAL_TILT = 0.004, 0.015, 0.2  # standard deviations, as slopes
_EDGE_REACH = 1.5  # pixels; any more would run beds and heads together
_OTHER_EDGES = 0.1  # the weight of those off the joints, such as a door's
_HEAD_DOUBT = 2  # times what their scatter says, for they are short and shadows slant them
_LEAST_LEVEL = 0.33  # of the flatter lines: so many must run to one point. By chance, 0.14 do
_MOST_TILT = 0.9  # as a slope, or as the share by which courses narrow
_LEAST_TILT = 0.035  # less is not worth the sharpness that resampling costs
_MAP_CELLS = 96  # a side of the map on which the crop is chosen
_FARTHEST = 1.7  # times the distance of the picture's middle: stones beyond are too small and blurred
_CLUTTER_COST = 0.8  # of the worth of as much wall
_LEAST_CROP = 0.12  # of the picture


def guessed_corners(glance: Glance, size: tuple[int, int]) -> Points:
    """In a photo of this size."""
    if glance.merit < _LEAST_MERIT:
        return perspective.whole(size)
    sight = glance.sight
    rows, columns = sight.joint.shape
    half = np.hypot(rows, columns) / 2
    to_pixels = np.array([[half, 0, columns / 2], [0, half, rows / 2], [0, 0, 1]])
    pixels, directions, weights = _lines(glance)
    to_photo = _levelled(projected(np.linalg.inv(to_pixels), pixels), directions, weights)
    is_tilted = np.abs(to_photo - np.eye(3)).max() > _LEAST_TILT
    corners = _cropped(sight.masonry, to_pixels @ to_photo if is_tilted else to_pixels)
    corners = corners.real.clip(0, columns) + 1j * corners.imag.clip(0, rows)
    corners = perspective.resized(corners, (columns, rows), size)
    is_small = np.multiply(*outlines.sizes(corners[None]))[0] < (1 - _LEAST_CROP) * size[0] * size[1]
    if (is_tilted or is_small) and not perspective.fault(corners, size):
        return corners
    return perspective.whole(size)


def _lines(glance: Glance) -> tuple[Points, Points, Floats]:
    """Pixels on straight edges, the direction of each as a unit step, and how far it can be trusted.

    Directions are the picture's own, since the network likes its joints level. It only says where they are.
    """
    light = np.log(np.asarray(glance.colour, np.float32) + BLACK)
    down, across = (ndimage.gaussian_filter(light, 1, order, axes=(0, 1)) for order in ((1, 0), (0, 1)))
    edges = -((across + 1j * down) ** 2).sum(2)  # at twice the angle, so that both sides of a line agree
    mean, total = (ndimage.gaussian_filter(each, _EDGE_REACH)[::2, ::2] for each in (edges, np.abs(edges)))
    straightness = np.abs(mean) / (total + 0.1 * total.mean() + 1e-12)
    weights = straightness**5 * (ndimage.maximum_filter(glance.sight.joint, 3)[::2, ::2] + _OTHER_EDGES)
    rows, columns = np.nonzero(weights > 0.02 * weights.max())
    directions = np.exp(0.5j * np.angle(mean[rows, columns]))
    return 2 * columns + 0.5 + 1j * (2 * rows + 0.5), directions, weights[rows, columns]


def _levelled(points: Points, directions: Points, weights: Floats) -> Floats:
    """The homography from the wall to the photo, refitted to ever fewer and better lines."""
    if len(points) < _PATCHES**2:
        return np.eye(3)
    column, row = (np.floor(part * _PATCHES / 1.5) for part in (points.real, points.imag))
    patches = np.unique(column + 1j * row, return_inverse=True)[1]
    beds, bed_doubts, level = _fan(points, directions, weights, patches, 0)
    # Heads are beds with x and y swapped. Beds are far more, and must not draw their fan away.
    is_head = np.abs(_askew(points, directions, beds)) > np.pi / 4
    heads, head_doubts, _ = _fan(
        1j * points.conj(), 1j * directions.conj(), weights * is_head, patches, -beds[0]
    )
    fit, doubts = np.append(beds, heads), linalg.block_diag(bed_doubts, head_doubts * _HEAD_DOUBT**2)
    if level < _LEAST_LEVEL * np.average(~is_head, weights=weights):
        return np.eye(3)
    rise, narrowing, lean, tapering = _seen_by_a_camera(fit, doubts)
    return np.array([[1, lean, 0], [rise, 1, 0], [narrowing, tapering, 1]])


def _fan(
    points: Points, directions: Points, weights: Floats, patches: Integers, slope: float
) -> tuple[Floats, Floats, float]:
    """The vanishing point (1, slope, convergence) of the lines at about a slope, fitted ever more narrowly.

    Also returns its covariance, by how patches of the picture disagree, and the share of lines that fit.
    """
    fan, total = np.array([slope, 0.0]), weights.sum() + 1e-30
    for tolerance in _TOLERANCES:
        askew, towards = _askew(points, directions, fan), 1 + 1j * fan[0] - fan[1] * points
        fitting = weights / total * np.exp(-0.5 * (askew / tolerance) ** 2)
        terms = np.array([(1j / towards).imag, (-points / towards).imag])  # how the two turn a line
        inverse = np.linalg.inv((fitting * terms) @ terms.T + 1e-4 * np.eye(2))
        pulls = inverse @ [np.bincount(patches, fitting * askew * term) for term in terms]
        fan = (fan + pulls.sum(1)).clip(-_MOST_TILT, _MOST_TILT)
    # Lines that fit only by chance follow the fan wherever it goes, and so do not hold it.
    hold = max(1 - np.average((askew / tolerance) ** 2, weights=fitting + 1e-30), 0.1)
    return fan, pulls @ pulls.T / hold**2 + _LEAST_DOUBT**2 * np.eye(2), float(fitting.sum())


def _askew(points: Points, directions: Points, fan: Floats) -> Floats:
    """The angles by which lines miss a vanishing point."""
    angles: Floats = np.angle((directions * (1 + 1j * fan[0] - fan[1] * points).conj()) ** 2) / 2
    return angles


def _seen_by_a_camera(fit: Floats, doubts: Floats) -> Floats:
    """The likeliest fans, as they are square to each other in space, and tilts are mostly small."""

    def misfits(fans: Floats) -> Floats:
        rise, narrowing, lean, tapering = fans
        depth = narrowing * tapering * (2 * perspective.PHONE_FOCAL_LENGTH) ** 2
        skew = (rise + lean + depth) / np.hypot(_SKEW_DOUBT, 0.5 * fit[1] * fit[3])
        return np.array([*whitening @ (fans - fit), skew, *fans / _USUAL_TILT])

    whitening = np.linalg.inv(np.linalg.cholesky(doubts))
    fans: Floats = optimize.least_squares(misfits, fit).x
    return fans if (np.abs(fit) > _BY_CHANCE * np.sqrt(doubts.diagonal())).any() else np.zeros(4)


def _cropped(masonry: Floats, to_pixels: Floats) -> Points:
    """The level rectangle within the photo that holds most wall and least else, in its pixels."""
    rows, columns = masonry.shape
    to_wall = np.linalg.inv(to_pixels)
    border = np.linspace(
        perspective.whole((columns, rows)), np.roll(perspective.whole((columns, rows)), 1), 30
    )
    nearness = to_wall[2, 0] * border.real + to_wall[2, 1] * border.imag + to_wall[2, 2]
    seen = projected(to_wall, border[nearness > 1 / _FARTHEST])
    x, y = (np.linspace(part.min(), part.max(), _MAP_CELLS + 1) for part in (seen.real, seen.imag))
    lattice = projected(to_pixels, x + 1j * y[:, None])
    inside = (np.abs(lattice.real / columns - 0.5) < 0.501) & (np.abs(lattice.imag / rows - 0.5) < 0.501)
    inside = inside[1:, 1:] & inside[1:, :-1] & inside[:-1, 1:] & inside[:-1, :-1]
    area = np.abs(np.diff(lattice, axis=1)[1:] * np.diff(lattice, axis=0)[:, 1:])
    wall = outlines.read(masonry, (lattice[1:, 1:] + lattice[:-1, :-1]) / 2)
    wall = (wall / (0.6 * np.quantile(wall, 0.9) + 1e-6)).clip(0, 1)
    worth = np.where(inside, area * (wall - _CLUTTER_COST * (1 - wall)), -rows * columns)
    top, bottom, left, right = _richest_rectangle(worth)
    corners: Points = lattice[[top, top, bottom, bottom], [left, right, right, left]]
    return corners


def _richest_rectangle(worth: Floats) -> tuple[int, int, int, int]:
    """The top, bottom, left and right of the cells with the largest sum."""
    sums = np.pad(worth.astype(float).cumsum(0).cumsum(1), ((1, 0), (1, 0)))
    tops, bottoms = np.triu_indices(len(sums), 1)
    bands = sums[bottoms] - sums[tops]
    gains = bands - np.minimum.accumulate(bands, 1)
    band, right = divmod(int(gains.argmax()), gains.shape[1])
    return int(tops[band]), int(bottoms[band]), int(bands[band, : right + 1].argmin()), right
