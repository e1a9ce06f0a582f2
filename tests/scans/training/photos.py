"""Photos of made walls, with what the network should say of them."""

from typing import NamedTuple

import numpy as np
from PIL import Image, ImageFilter, ImageOps
from scipy import ndimage

from brickwall_gui.scanning import network
from brickwall_gui.scanning.regions import borders
from tests.scans import photographing as camera
from tests.scans.photographing import between
from tests.scans.training import walls

CROP = 128
_MARGIN = 14  # pixels round a view that is to be turned
_LINE = 0.055  # of a stone: how far the middle of a joint fades out
_SEEN_SIZES = np.log([5.5, 10, 40, 70]), [0, 1, 1, 0]  # how far stones of so many pixels count as masonry


class Photo(NamedTuple):
    picture: Image.Image
    truth: Image.Image  # the planes of `network.Sight`, as red, green and blue
    stone: float


def photo(number):
    chance = np.random.default_rng(number)
    kind = chance.random()
    if kind < 0.06:
        picture = camera.exposed(camera.unevenly_lit(camera.anything(chance, walls.SHAPE), chance))
        return Photo(camera.compressed(picture, chance), Image.new("RGB", walls.SHAPE), 30)
    stone = between(chance, *((8, 14) if kind < 0.1 else (100, 220) if kind < 0.17 else (24, 52)))
    wall = (walls.rendered if chance.random() < 0.5 else walls.sketched)(chance, stone)
    colour = wall.colour
    if chance.random() < 0.3:  # mortar that is now lighter and now darker than the faces
        drift = chance.uniform(0.3, 0.9) * camera.clouds(chance, walls.SHAPE, 2 * stone, octaves=4)
        tone = colour.mean((0, 1)) * np.exp(drift)[..., None]
        colour = camera.mixed(colour, tone, wall.mortar * chance.uniform(0.6, 1))
    if chance.random() < 0.55:
        colour = camera.stained(colour, chance, stone)
    colour = camera.lit(colour, wall.height * between(chance, 0.6, 1.6), chance, stone)
    things = [thing for thing in ("door", "pipe", "ground", "bush") if chance.random() < 0.09]
    colour, shows = camera.cluttered(colour, chance, things)
    colour = camera.unevenly_lit(colour, chance)
    if chance.random() < 0.12:  # the shadow of a tree or a roof
        shade = camera.clouds(chance, walls.SHAPE, between(chance, 40, 400)) * between(chance, 2, 20)
        colour = camera.mixed(colour, colour * chance.uniform(0.2, 0.6), shade)
    picture = camera.exposed(colour * (between(chance, 0.07, 0.35) / colour.mean()))
    distance = ndimage.distance_transform_edt(~borders(wall.cells)) + 0.5
    middle = np.exp(-0.5 * ((distance - 0.5) / np.clip(_LINE * stone, 1.3, 3)) ** 2)
    truth = np.dstack([middle * shows, wall.mortar * shows, shows])
    picture = camera.compressed(picture, chance, int(chance.integers(50, 96)), chance.uniform(0, 4))
    return Photo(picture, Image.fromarray((truth * 255).astype(np.uint8)), stone)


def lesson(photo, chance):
    """A random view of a photo, as the network's input and the wanted output."""
    is_turned = chance.random() < 0.35
    side = CROP + 2 * _MARGIN * is_turned
    reduction = between(chance, 1, walls.SIDE / side)
    sides = np.minimum(side * reduction * chance.lognormal(0, 0.08, 2), walls.SIDE)
    corner = chance.random(2) * (walls.SIDE - sides)
    box = (*corner, *np.minimum(corner + sides, walls.SIDE))
    views = [
        view.resize((side, side), Image.Resampling.BILINEAR, box) for view in (photo.picture, photo.truth)
    ]
    if is_turned:
        angle = chance.normal(0, 4) if chance.random() < 0.75 else chance.uniform(-45, 45)
        views = [ImageOps.crop(view.rotate(angle, Image.Resampling.BILINEAR), _MARGIN) for view in views]
    picture, truth = views
    if (finish := chance.random()) < 0.15:
        picture = picture.filter(ImageFilter.GaussianBlur(chance.uniform(0.4, 1.1)))
    elif finish < 0.4:
        picture = picture.filter(ImageFilter.UnsharpMask(1, int(chance.integers(30, 150)), 0))
    saturation = 0 if chance.random() < 0.08 else between(chance, 0.4, 1.4)
    recolouring = saturation * chance.permutation(np.eye(3)) + (1 - saturation) / 3
    pixels = np.asarray(picture, np.float32) @ recolouring.astype(np.float32)
    pixels = 255 * (pixels.clip(1, 255) / 255) ** between(chance, 0.7, 1.4)
    wanted = np.asarray(truth, np.float32) / 255
    stone = photo.stone / reduction
    wanted[..., 2] *= np.interp(np.log(stone), *_SEEN_SIZES)
    both = np.dstack([network.prepared(pixels), wanted])
    both = both[:: -1 if chance.random() < 0.08 else 1, :: chance.choice([-1, 1])]
    return both.swapaxes(0, 1) if chance.random() < 0.1 else both
