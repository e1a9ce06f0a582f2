"""Random walls with pieces and areas, each from a seed."""

import json
import random

from brickwall_gui.files.recipes import read_recipe
from brickwall_gui.wall import starters
from brickwall_gui.wall.materials.material import builtin_materials

ROUGH = ("slate", "rubble", "fieldstone", "dry-stone", "ruined-brick", "cobbles")
BONDS = ("automatic", "automatic", "automatic", "running", "english", "herringbone")


def built(folder, recipe):
    (folder / "recipe.json").write_text(json.dumps(recipe))
    recipe, pantry = read_recipe(folder / "recipe.json")
    return starters.follow(recipe, pantry=pantry)


def random_recipe(seed):
    """Most are seamless and rough, with pieces over the border; some pieces are larger than the wall."""
    dice = random.Random(seed)
    width, height = dice.randrange(700, 2800, 10), dice.randrange(500, 2400, 10)

    def material():
        return dice.choice(ROUGH if dice.random() < 0.7 else sorted(builtin_materials()))

    def box(most):
        sides = [dice.randrange(60, int(most * side), 10) for side in (width, height)]
        return [dice.randrange(-200, width, 10), dice.randrange(-200, height, 10), *sides]

    def piece():
        dressing = dice.choice(("ring", "lintel", "sill", None, None, None))
        return {
            "box": box(dice.choice((0.5, 0.5, 0.5, 0.5, 1.2, 5))),
            "shape": dice.choice(("rectangle", "rectangle", "ellipse", "arch")),
            "fill": dice.choice(("hole", "hole", "hole", "stone", "stone", *BONDS)),
            "material": material(),
            "angle": dice.choice((0, 0, 0, 30)),
            "lift": dice.choice((0, 0, 25, -60)),
        } | ({dressing: True} if dressing else {})

    def area():
        edges = {"fill": "hole", "edges": dice.choice(("flush", "toothed"))}
        return {"box": box(0.5)} | dice.choice((edges, {"fill": dice.choice(BONDS), "material": material()}))

    return {
        "wall": [width, height],
        "seed": seed,
        "material": material(),
        "bond": dice.choice(BONDS),
        "seamless": dice.choice(("x", "y", "xy", "xy", None)),
        "areas": [area() for _ in range(dice.choice((0, 0, 1, 2)))],
        "pieces": [piece() for _ in range(dice.randint(1, 3))],
    }
