"""Small seeded walls with everything that has an outline, on any plan."""

import random

import msgspec
import numpy as np

from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.recipes import Recipe
from brickwall_gui.wall.starters import follow

WIDTH, HEIGHT = 4500, 1500


def wall_of(**recipe):
    return follow(msgspec.convert({"wall": [WIDTH, HEIGHT]} | recipe, Recipe))


def random_wall(seed):
    dice = random.Random(seed)
    # On a coarse grid outlines touch at corners and run along each other; off it they cross at any angle.
    grid = dice.choice((75, 375, 0.3))

    def length(low, high):
        return max(round(dice.uniform(low, high) / grid) * grid, low)

    def piece():
        entry = {
            "box": [length(-300, WIDTH), length(-300, HEIGHT), length(30, 1500), length(30, 900)],
            "shape": dice.choice(("rectangle", "rectangle", "ellipse", "arch", "quoins", "polygon")),
            "fill": dice.choice(("hole", "hole", "stone", "running", "automatic", "herringbone-45")),
            "lift": dice.choice((0, 12, 40, -30, -300)),
        }
        if entry["shape"] == "polygon":
            entry["points"] = [[0, 0], [9, 9], *([dice.randrange(10), dice.randrange(10)] for _ in range(4))]
        dressings = {
            "ring": {"lift": 10, "keystone": True},
            "sill": {"lift": 45},
            "lintel": {"soldiers": True},
        }
        return entry | {name: value for name, value in dressings.items() if dice.random() < 0.2}

    plans = (
        {},
        {
            "folds": [
                [length(500, 2000), dice.uniform(-120, 120)],
                [length(2600, 4000), dice.uniform(-60, 60)],
            ]
        },
        {"folds": [[0, 45], [2250, -45]], "curve": dice.uniform(-90, 90)},
        {"folds": [[x, 90] for x in (0, 1500, 2250, 3750)]},
        {"folds": [[x, -120] for x in (750, 2250, 3750)]},
        {"curve": dice.choice((360, -360))},
    )
    top = sorted([length(0, WIDTH), length(0, 900)] for _ in range(dice.choice((0, 0, 3, 8))))
    wall = wall_of(
        **dice.choice(plans),
        thickness=dice.choice((20, 110, 250)),
        seamless=dice.choice(("", "x", "x", "xy")),
        bond=dice.choice(("automatic", "running", "english", "herringbone-45")),
        material=dice.choice(("red-clay", "red-clay", "rubble", "polygonal")),
        top=top,
        pieces=[piece() for _ in range(dice.randrange(7))]
        + [{"shape": "coping", "lift": 30}] * (seed % 3 == 0),
    )
    for toothed in (False, True):
        cells = np.array(dice.sample(range(wall.region.size), dice.choice((0, 0, 8, 120))), np.intp)
        paint(Draft(wall), np.sort(cells), Paint(Mode.HOLE, toothed=toothed))
    return wall
