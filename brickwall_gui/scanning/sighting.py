"""Showing a photo to the network at the sizes that suit its stones."""

from typing import NamedTuple

import numpy as np
from PIL import Image

from brickwall_gui.scanning import network
from brickwall_gui.scanning.finding import LEAN, median
from brickwall_gui.scanning.joints import blurred, resized
from brickwall_gui.scanning.maps import Report
from brickwall_gui.scanning.network import Sight
from brickwall_gui.scanning.regions import Faces, flooded

STONE_PIXELS = 20  # on the short side: where the network sees best
_LEAST_STONE, _MOST_STONE = 13, 30  # and where it sees well
_STEP = 0.75  # from the size of one look to the next
_STUDY_PIXELS = 450_000  # as many as are worth the time, unless the stones need more
_MOST_ENLARGED = 2
_CLEAR = 0.2  # a merit that no finer glance need try to better
_GLANCE_SIDES = (110, 200, 360, 660, 1200)  # pixels, on the longer side
_BY_CHANCE = 12  # faces; so few look well in any picture
_OVERSIZE = 2  # pixels: `Faces` allows for wider joints than the network draws
_FLOOD = np.geomspace(0.06, 0.6, 10)  # chances of a joint


class Glance(NamedTuple):
    """A look at a photo at one of its sizes."""

    colour: Image.Image
    sight: Sight
    stone: float  # the usual short side, in its pixels
    merit: float  # 0..1: how much of the picture is clear stones

    def stone_in(self, colour: Image.Image) -> float:
        """In pixels of the photo at another size."""
        return self.stone * colour.width / self.colour.width


def best_glance(colour: Image.Image, report: Report) -> Glance:
    """At the size, from small to large, at which most of the picture is clear stones."""
    largest = scaled(colour, min(_GLANCE_SIDES[-1] / max(colour.size), _MOST_ENLARGED))
    sides = [side for side in _GLANCE_SIDES if side < 0.8 * max(largest.size)] + [max(largest.size)]
    glances: list[Glance] = []
    for side in sides:
        report(0.3 * (side / sides[-1]) ** 2)
        glances.append(last := _glance(scaled(largest, side / sides[-1])))
        best = max(glance.merit for glance in glances)
        is_clear = last.merit > _CLEAR and last.stone > _LEAST_STONE
        if is_clear or last.merit < best - _CLEAR / 2:  # then finer ones see only the stones' faces
            break
    return max(glances, key=lambda glance: glance.merit)


def study(colour: Image.Image, margin: tuple[int, int], stone: float, report: Report) -> Sight:
    """The mean of looks at a picture and at smaller mirror images, as many as keep its stones in sight.

    A margin in pixels, across and down, is added from round the border.
    """
    x, y = margin
    colour = Image.fromarray(np.pad(np.asarray(colour), ((y, y), (x, x), (0, 0)), "wrap"))
    sights = [network.look(colour)]
    while stone * _STEP ** len(sights) >= _LEAST_STONE:
        report(1 - _STEP ** (2 * len(sights)))
        step = (-1) ** len(sights)
        smaller = np.asarray(scaled(colour, _STEP ** len(sights)))[:, ::step]
        planes = network.look(Image.fromarray(smaller))
        sights.append(Sight(*(resized(plane[:, ::step], colour.size) for plane in planes)))
    joint, mortar, _ = np.mean(sights, 0)
    return Sight(joint, mortar, np.max([each.masonry for each in sights], 0))  # of any size


def grid_stone(stone: float, size: tuple[int, int]) -> float:
    """How many pixels high to study stones that are so high in a picture of this size."""
    affordable = np.sqrt(_STUDY_PIXELS / np.prod(size)) * stone
    return float(np.clip(affordable, _LEAST_STONE, _MOST_STONE))


def scaled(colour: Image.Image, scale: float) -> Image.Image:
    """A picture so many times as large, but never too small to look at."""
    width, height = (max(8, round(side * scale)) for side in colour.size)
    return colour.resize((width, height), Image.Resampling.BICUBIC, reducing_gap=1.5)


def faces_in(sight: Sight, stone: float) -> Faces:
    """The pools between the joints. What is no masonry stays dry."""
    return flooded(blurred(sight.joint, 3) + (0.5 - sight.masonry).clip(0) * 2, _FLOOD, LEAN * stone)


def _glance(colour: Image.Image) -> Glance:
    sight = network.look(colour)
    faces = faces_in(sight, STONE_PIXELS)
    worth = np.bincount(faces.labels.ravel(), sight.masonry.ravel(), len(faces.area) + 1)[1:] * faces.lasting
    if not worth.any():
        return Glance(colour, sight, STONE_PIXELS, 0)
    count = worth.sum() ** 2 / (worth**2).sum()
    merit = worth.sum() / sight.joint.size * count / (count + _BY_CHANCE)
    return Glance(colour, sight, median(faces.short, worth / np.sqrt(faces.area)) - _OVERSIZE, merit)
