"""What lies between a wall and a phone's picture of it: light, stains, things in the way, tilt and JPEG.

Colours are linear floats, rows by columns by 3. `chance` is a numpy generator.
"""

from io import BytesIO

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage
from scipy.spatial.transform import Rotation

from brickwall_gui.scanning import perspective

GAMMA = 2.2


def linear(pixels):
    return (np.asarray(pixels, np.float32)[..., :3] / 255) ** GAMMA


def exposed(colour):
    return Image.fromarray((colour.clip(0, 1) ** (1 / GAMMA) * 255 + 0.5).astype(np.uint8))


def between(chance, low, high):
    """A number whose logarithm is uniform."""
    return float(np.exp(chance.uniform(np.log(low), np.log(high))))


def clouds(chance, shape, size, stretch=1.0, octaves=3):
    """Noise with a deviation of about 1, in features `size` pixels high and `stretch` times as wide."""
    total = np.zeros(shape, np.float32)
    for octave in range(octaves):
        step = max(size / 2.3**octave, 1)
        grid = int(shape[0] / step) + 2, int(shape[1] / max(step * stretch, 1)) + 2
        coarse = Image.fromarray(chance.standard_normal(grid, np.float32))
        total += np.asarray(coarse.resize(shape[::-1], Image.Resampling.BICUBIC)) * np.float32(0.6**octave)
    return total


def any_colour(chance, vivid=0.4):
    return np.exp(chance.uniform(-3.2, -0.4) + chance.normal(0, vivid, 3)).astype(np.float32)


def mixed(under, over, share):
    return under + (over - under) * np.clip(share, 0, 1)[..., None].astype(np.float32)


def lit(colour, height, chance, stone):
    """Under a sky and a sun from somewhere above, with shadows. Height and `stone` are in pixels."""
    down, across = np.gradient(height)
    bearing, rise = chance.normal(-np.pi / 2, 0.7), chance.uniform(0.4, 1.2)
    x, y = np.cos(bearing), np.sin(bearing)
    sun = (np.sin(rise) - np.cos(rise) * (x * across + y * down)) / np.sqrt(1 + across**2 + down**2)
    if chance.random() < 0.45:
        horizon = height.copy()
        for step in np.geomspace(1, stone / 2, 7):
            toward = np.roll(height, (-round(y * step), -round(x * step)), (0, 1))
            np.maximum(horizon, toward - step * np.tan(rise), out=horizon)
        sun *= (1 - (horizon - height) / (0.04 * stone)).clip(0)
    hollow = sum((ndimage.uniform_filter(height, int(side) | 1) - height) / side for side in (5, stone * 0.7))
    sky = np.exp(-chance.uniform(0, 3.5) * hollow.clip(-0.03, 0.7))
    light = (sun.clip(0) * between(chance, 0.3, 5) + 1) * sky
    return colour * (light / light.mean()).astype(np.float32)[..., None]


def unevenly_lit(colour, chance):
    """With a fall-off and a warm spotlight."""
    shape = colour.shape[:2]
    y, x = np.ogrid[: shape[0], : shape[1]]
    distance = np.hypot(x / shape[1] - chance.random(), y / shape[0] - chance.random())
    spot = np.exp(-((distance / chance.uniform(0.1, 0.4)) ** 2))[..., None] * [1.3, 1, 0.7]
    falloff = np.exp(0.35 * clouds(chance, shape, max(shape) / 1.5, octaves=1))[..., None]
    return (colour * (0.75 * falloff + chance.uniform(0, 1.2) * spot)).astype(np.float32)


def stained(colour, chance, stone):
    """With runs of soot, and patches of salt or moss, which pay no heed to the joints."""
    shape = colour.shape[:2]
    runs = clouds(chance, shape, 5 * stone, between(chance, 0.1, 0.6), 4) - 0.4
    colour = colour * np.exp(-chance.uniform(0, 0.7) * runs.clip(0))[..., None]
    patches = clouds(chance, shape, stone * between(chance, 0.5, 4), octaves=4) - chance.uniform(0.3, 1.6)
    patches += 0.4 * clouds(chance, shape, stone / 8, octaves=1)
    tone = colour.mean() * between(chance, 0.4, 3.5) * np.exp(chance.normal(0, 0.15, 3)).astype(np.float32)
    return mixed(colour, tone, (patches * between(chance, 0.5, 4)).clip(0, chance.uniform(0.2, 0.75)))


def plain(chance, shape):
    """Plaster, paint, earth or sky."""
    grain = clouds(chance, shape, between(chance, 2, 60), between(chance, 0.4, 2.5), 4)
    return any_colour(chance) * np.exp(between(chance, 0.02, 0.6) * grain)[..., None]


def boards(chance, shape):
    """Planks or slats: lines that run one way only."""
    if chance.random() < 0.35:
        return boards(chance, shape[::-1]).swapaxes(0, 1)
    width = between(chance, 6, 50)
    board, place = np.divmod(np.arange(shape[1]), width)
    tones = chance.normal(0, 0.2, shape[1])[board.astype(int)] - (place < 2) * chance.uniform(0.3, 2)
    grain = between(chance, 0.03, 0.4) * clouds(chance, shape, 60, 0.06)
    return (any_colour(chance) * np.exp(tones + grain)[..., None]).astype(np.float32)


def litter(chance, shape):
    """Leaves, gravel and anything else: shapes that lie over one another."""
    picture, base = Image.new("RGB", shape[::-1]), any_colour(chance)
    size, vivid, draw = between(chance, 2, 25), chance.uniform(0, 0.6), ImageDraw.Draw(picture)
    count = min(int(shape[0] * shape[1] / size**2), 2500)
    tones = np.asarray(
        exposed(
            base
            * np.exp(chance.normal(0, [[vivid] * 3], (count, 1, 3)) + chance.normal(0, 0.7, (count, 1, 1)))
        )
    )
    draw.rectangle((0, 0, *picture.size), tuple(tones[0, 0].tolist()))
    rounds = np.exp(1j * np.sort(chance.uniform(0, 2 * np.pi, (count, chance.integers(3, 10)))))
    spans = size * chance.lognormal(0, 0.6, (count, 1))
    places = chance.random((count, 2)) @ [[shape[1]], [1j * shape[0]]] + rounds * spans
    for outline, tone in zip(places.view(float).tolist(), tones[:, 0].tolist(), strict=True):
        draw.polygon(outline, tuple(tone))
    return linear(picture) * np.exp(0.15 * clouds(chance, shape, 6))[..., None]


def joinery(chance, shape):
    """A panelled door, or a window of a few panes."""
    frame = np.zeros(shape, bool)
    bar = max(2, int(min(shape) * chance.uniform(0.03, 0.15)))
    for lines, count in ((frame, chance.integers(1, 4)), (frame.T, chance.integers(1, 3))):
        for start in np.linspace(0, len(lines) - bar, count + 1).astype(int):
            lines[max(start, 0) : start + bar] = True
    wood = any_colour(chance)
    panels = plain(chance, shape) * 0.4 if chance.random() < 0.5 else wood * np.ones((*shape, 1), np.float32)
    return lit(mixed(panels, wood, frame), ndimage.uniform_filter(frame * np.float32(4), 3), chance, 16)


def anything(chance, shape):
    return chance.choice([plain, boards, litter, joinery])(chance, shape)


def cluttered(colour, chance, things=("door", "pipe", "ground")):
    """With these in front of the wall. Also returns where the wall still shows."""
    colour, shows = colour.copy(), np.ones(colour.shape[:2], bool)
    rows, columns = shows.shape
    for thing in things:
        left = int(chance.uniform(0, 0.8) * columns)
        if thing == "door":
            top = int(chance.uniform(0.2, 0.6) * rows)
            place = np.s_[top:, left : left + int(chance.uniform(0.15, 0.35) * columns)]
            colour[place] = chance.choice([boards, joinery])(chance, shows[place].shape)
        elif thing == "pipe":
            place = np.s_[:, left : left + max(3, int(chance.uniform(0.015, 0.06) * columns))]
            roundness = np.sin(np.linspace(0.3, 2.9, shows[place].shape[1]))[:, None] ** 2
            colour[place] = any_colour(chance, 0.15) * roundness
        elif thing == "ground":
            place = np.s_[int(chance.uniform(0.78, 0.9) * rows) :]
            colour[place] = chance.choice([plain, litter])(chance, shows[place].shape)
        else:  # a bush, or a patch of plaster
            place = clouds(chance, shows.shape, rows / 2, octaves=5) > 0.8
            colour[place] = chance.choice([plain, litter])(chance, shows.shape)[place]
        shows[place] = False
    return colour, shows


def camera(wall_size, size, degrees, focal_length=perspective.PHONE_FOCAL_LENGTH):
    """The homography from a photo's pixels to a wall's, for a camera that is tipped, turned and rolled.

    It stands as far off as it can while the wall fills the picture.
    """
    focal, turn = focal_length * np.hypot(*size), Rotation.from_euler("xyz", degrees, degrees=True)
    rays = turn.as_matrix() @ [[1, 0, -size[0] / 2], [0, 1, -size[1] / 2], [0, 0, focal]]
    seen = perspective.projected(rays, perspective.whole(size))
    scale = min(wall_size[0] / np.ptp(seen.real), wall_size[1] / np.ptp(seen.imag))
    matrix = [[scale, 0, -scale * seen.real.min()], [0, scale, -scale * seen.imag.min()], [0, 0, 1]] @ rays
    return matrix / matrix[2, 2]


def shot(picture, to_wall, size):
    terms = to_wall.ravel()[:8].tolist()
    return picture.transform(size, Image.Transform.PERSPECTIVE, terms, Image.Resampling.BICUBIC)


def compressed(picture, chance, quality=75, noise=3):
    """With a sensor's noise, and through JPEG."""
    pixels = np.asarray(picture)
    noisy = pixels + noise * chance.standard_normal(pixels.shape, np.float32)
    Image.fromarray(noisy.clip(0, 255).astype(np.uint8)).save(file := BytesIO(), "JPEG", quality=quality)
    return Image.open(file).convert("RGB")
