"""Light each scan in a folder, and see what a photo's import makes of that: check_light.py FOLDER

The light rakes from one side, falls off across the wall, and has two warm spotlights in it.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from check_photos import lit  # first, as it puts `tests` on the path
from PIL import Image

from brickwall_gui.files.scans.importing import open_scan
from brickwall_gui.scanning import perspective
from brickwall_gui.scanning.deriving import mortar_share
from brickwall_gui.scanning.lighting import logarithm
from brickwall_gui.scanning.recognising import correlation
from brickwall_gui.scanning.relief import maps_of_photo
from tests.scans import photographing
from tests.scans.made import quietly

SPOTS = ((0.25, 0.3, 0.09, 1.6), (0.7, 0.75, 0.12, 1.3))  # x, y and radius in pictures, and strength
WARM, COOL = np.array([1.1, 0.95, 0.65]), np.array([0.95, 1, 1.08])
MOST_ERROR_LEFT = 0.9  # of the photo's, against the true colour
MOST_LIGHT_LEFT = 0.3  # of the uneven light
LEAST_LIKENESS = 0.3  # the correlation of slopes with the true ones


def uneven_light(side: int) -> np.ndarray:
    y, x = np.mgrid[:side, :side, :1][:2] / side
    light = (0.45 + 0.6 * x * (1 - 0.4 * y)) * COOL
    for left, top, radius, strength in SPOTS:
        light += strength * WARM * np.exp(-0.5 * (np.hypot(x - left, (y - top) / 1.5) / radius) ** 3)
    return light


def passes(colour: Path, path: Path) -> bool:
    true = open_scan(colour, quietly).survey.maps
    light = uneven_light(true.colour.width)
    photographing.exposed(lit(colour) * light).save(path, quality=88)
    opened = open_scan(path, quietly, corners=perspective.whole(true.colour.size))
    survey, name = opened.survey, colour.name.split("_")[0]
    if not opened.has_joints:
        print(f"{name}: left out, as its joints are unclear")
        return True
    found = maps_of_photo(survey, *mortar_share(survey, survey.grid.from_scan(survey.corners[survey.kept])))

    def error(picture: Image.Image) -> np.ndarray:
        return logarithm(picture.convert("L")) - logarithm(true.colour.convert("L"))

    before, after, uneven = error(survey.maps.colour), error(found.colour), np.log(light[..., 1])
    left = np.cov(after.ravel(), uneven.ravel())[0, 1] / np.cov(before.ravel(), uneven.ravel())[0, 1]
    likeness = correlation(*(np.array(np.gradient(np.asarray(maps.height))) for maps in (found, true)))
    print(
        f"{name}: error {before.std():.2f} -> {after.std():.2f}, light left {left:.2f}, slopes {likeness:.2f}"
    )
    is_even = after.std() <= MOST_ERROR_LEFT * before.std() and abs(left) <= MOST_LIGHT_LEFT
    return is_even and likeness >= LEAST_LIKENESS


def check(folder: Path) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        passed = [
            passes(colour, Path(scratch) / "photo.jpg") for colour in sorted(folder.glob("*_basecolor.*"))
        ]
    return bool(passed) and all(passed)


if __name__ == "__main__":
    sys.exit(0 if check(Path(sys.argv[1])) else 1)
