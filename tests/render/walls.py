"""Valid walls made without the solver, so that these tests fail only for the renderer."""

import numpy as np

from brickwall_gui.render import render
from brickwall_gui.wall.materials.material import CONTROLS, Material, builtin_materials
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.settings import Settings


def _chains(changes, random):
    """Colours along each row, the same at both ends, that stay put wherever `changes` is False."""
    colours = np.empty((changes.shape[0], changes.shape[1] + 1), np.int8)
    for row, marks in zip(colours, changes, strict=True):
        steps = random.integers(1, 3, marks.sum())
        while len(steps) > 1 and steps.sum() % 3:
            steps = random.integers(1, 3, len(steps))
        moves = np.zeros(len(row), int)
        moves[1:][marks] = steps
        row[:] = 2 + 3 * ((moves.cumsum() + random.integers(3)) % 3)
    return colours


def random_wall(width=6, height=12, materials=("red-clay",), lying=0.75, **settings):
    """A full wall whose edges also fit when it is seamless. Materials are names or instances."""
    random = np.random.default_rng(settings.get("seed", 0))
    chosen = tuple(builtin_materials().get(material, material) for material in materials)
    wall = Wall.blank(width, height, Settings(materials=chosen, **settings))
    is_lying = random.random((height, width)) < lying
    while ((~is_lying).sum(1) == 1).any() or (is_lying.sum(0) == 1).any():  # one change cannot close a ring
        is_lying[(~is_lying).sum(1) == 1] = True
        is_lying[:, is_lying.sum(0) == 1] = True
    wall.vertical[:] = _chains(~is_lying, random)
    wall.horizontal[:] = _chains(is_lying.T, random).T
    wall.region[:] = True
    return wall


def patchy_wall(width=6, height=12, **settings):
    """A wall with three materials and holes, scattered cell by cell."""
    wall = random_wall(width, height, ("old-brick", "whitewash", "cobbles"), **settings)
    random = np.random.default_rng(settings.get("seed", 0))
    wall.material[:] = random.integers(3, size=wall.material.shape) * (
        np.arange(height)[:, None] > height // 3
    )
    wall.region[height // 2 :] = random.random(wall.region[height // 2 :].shape) > 0.25
    return wall


def plain(colour="#808080", **changes):
    """A material of one flat colour with straight joints: every control at its least, but for the mortar."""
    least = {control.field: control.low for control in CONTROLS} | {"mortar_width": 10, "mortar_depth": 5}
    return Material(**{"name": "Plain", "palette": (colour,), "mortar_colour": colour} | least | changes)


def draw(wall, size, name, window=None, **options):
    """One map, in a type that differences do not overflow."""
    return render(wall, size, window, (name,), **options)[name].astype(int)


def brick_numbers(wall, size):
    return draw(wall, size, "id") @ [1 << 16, 1 << 8, 1]
