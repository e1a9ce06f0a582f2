"""Released projects look as they did. The sheets in released/looks/ are never rewritten.

Each sheet was made by the release that saved its project: version 1's by 9bff813, and each later one by the
commit that last wrote it.
"""

from pathlib import Path

import numpy as np
import pytest
from msgspec.structs import replace
from PIL import Image

from brickwall_gui.files import project
from brickwall_gui.render import height_range_mm, render

RELEASED = Path(__file__).parent / "released"
VIEWS = {
    "whole": ((192, 128), None),
    "far": ((12, 20), None),
    "close": ((2400, 1600), (1150, 620, 1246, 684)),
}
BANDS = ("basecolor", "lit", "normal", "height, roughness and occlusion", "id")


# Version 2's walls are larger, and have more in them.
LATER_VIEWS = VIEWS | {"whole": ((405, 270), None), "close": ((3000, 2000), (1380, 940, 1620, 1060))}
VIEWS_OF = {
    "1": VIEWS,
    "2": LATER_VIEWS,
    "3": VIEWS | {"whole": ((432, 216), None), "close": ((3240, 1620), (2150, 400, 2390, 680))},
}


def sheet(wall, name, view):
    """The maps one under another. Version 1 has heights in quarters of a millimetre, from the lowest."""
    first = name.startswith("version-1")
    maps = render(
        wall,
        *VIEWS_OF[name.split("-")[1]][view],
        ("basecolor", "lit", "normal", "height", "roughness", "ao", "id"),
    )
    height = (maps["height"] / 65535 * height_range_mm(wall) * 4).round().clip(0, 255).astype(np.uint8)
    height = height if first else (maps["height"] >> 8).astype(np.uint8)
    greys = np.dstack([height, maps["roughness"], maps["ao"]])
    bands = (maps["basecolor"], maps["lit"], maps["normal"], greys, maps["id"])
    return np.vstack([Image.fromarray(band).convert("RGBA") for band in bands])


def changed_bands(wall, name, view):
    """The tolerance is for another processor's rounding."""
    errors = np.abs(
        sheet(wall, name, view).astype(int) - Image.open(RELEASED / "looks" / f"{name}.{view}.png")
    )
    pairs = zip(BANDS, np.split(errors, len(BANDS)), strict=True)
    return [band for band, error in pairs if error.mean() > 0.2 or (error > 3).mean() > 0.002]


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("path", sorted(RELEASED.glob("*.brickwall")), ids=lambda path: path.stem)
def test_every_map_is_as_released(path, view):
    assert changed_bands(project.load(path), path.stem, view) == []


def test_other_bricks_on_the_same_joints_are_noticed():
    wall = project.load(RELEASED / "version-1-flush.brickwall")
    wall.settings = replace(wall.settings, seed=1)
    assert changed_bands(wall, "version-1-flush", "whole") == list(BANDS[:-1])
