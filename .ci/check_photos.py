"""Find the stones in pictures made of each scan in a folder: python .ci/check_photos.py FOLDER

A scan is lit, and then also stained, unevenly lit, cluttered, tilted and compressed as a phone's photo might
be. A stone is right if it has most of its area in common with one that the scan's full set of maps gives.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import shapely
from PIL import Image

sys.path.insert(0, str(Path(__file__).parents[1]))

from brickwall_gui.files.scans.importing import open_scan
from brickwall_gui.scanning import outlines, perspective
from brickwall_gui.scanning.straightening import pixels_at
from tests.scans import photographing
from tests.scans.made import quietly

TO_LIGHT, SKY = np.array([-0.45, 0.55, 0.70]), 0.45
PHOTO_SIZE = 1400, 1050
VIEWS = ((8, 22, 3), (-12, -15, -4))  # degrees: tipped, turned and rolled
SAME_STONE = 0.6  # of the area that either covers
LEAST_LIT, LEAST_SPOILT = 1 / 2, 1 / 3  # to be found, of the full set's stones between the corners
LEAST_KEPT = 0.35  # of the picture, between the corners
FEW_STONES = 6  # are no clear wall
MOST_ON_CLUTTER = 0.02  # of the stones found
MOST_ASKEW = 5  # degrees, of any side of the guessed rectangle, if the wall has courses


def lit(colour: Path) -> np.ndarray:
    def read(*names: str) -> Image.Image:
        stem = colour.name.split("_")[0]
        return Image.open(next(path for name in names for path in colour.parent.glob(f"{stem}_{name}.*")))

    normal, sky = (np.asarray(each.convert("RGB")) / 255 for each in (read("normal"), read("ao", "orm")))
    sun = ((normal * 2 - 1) @ TO_LIGHT).clip(0)[..., None]
    return photographing.linear(read("basecolor").convert("RGB")) * (sun + SKY) * sky[..., :1]


def polygons(corners: np.ndarray) -> np.ndarray:
    return shapely.make_valid(shapely.polygons(np.stack([corners.real, corners.imag], -1)))


def count_same(found: np.ndarray, true: np.ndarray) -> int:
    first, second = polygons(found), polygons(true)
    ones, others = shapely.STRtree(second).query(first)
    common = shapely.area(shapely.intersection(first[ones], second[others]))
    same = common > SAME_STONE * (shapely.area(first[ones]) + shapely.area(second[others]) - common)
    return len(set(others[same]))


def share_within(mask: np.ndarray, corners: np.ndarray) -> np.ndarray:
    shares = np.linspace(0.05, 0.95, 8)
    return pixels_at(mask, outlines.inside(corners, shares, shares[:, None])).mean((1, 2))


def judge(label: str, path: Path, true: np.ndarray, to_wall: np.ndarray, shows: np.ndarray) -> bool:
    """`to_wall` takes the picture's pixels to the scan's, of which those in `shows` are free of clutter."""
    opened = open_scan(path, quietly)
    survey, size = opened.survey, opened.photo.colour.size
    flat_to_wall = to_wall @ perspective.homography(opened.corners) / [*survey.maps.colour.size, 1]
    found = perspective.projected(flat_to_wall, survey.corners[survey.kept])
    rectangle = perspective.projected(to_wall, opened.corners)
    is_coursed = np.median(np.abs(np.angle(true[:, 1] - true[:, 0]))) < 0.1
    if not all(opened.photo.tiles):
        true = true[shapely.contains(polygons(rectangle), polygons(true)) & (share_within(shows, true) == 1)]
    right, on_clutter = count_same(found, true), int((share_within(shows, found) < 0.8).sum())
    askew = np.abs(np.angle((np.roll(rectangle, -1) - rectangle) / [1, 1j, -1, -1j], deg=True)).max()
    passes = all(
        [
            opened.has_joints or len(true) < FEW_STONES,
            right >= (LEAST_LIT if shows.all() else LEAST_SPOILT) * len(true),
            on_clutter <= MOST_ON_CLUTTER * len(found),
            askew <= MOST_ASKEW or not is_coursed,
            polygons(opened.corners).area >= LEAST_KEPT * np.prod(size),
        ]
    )
    print(
        f"{label}: {right} of {len(true)} stones, {len(found) - right} others, {on_clutter} on clutter,",
        f"{askew:.1f} degrees askew" + ("" if passes else "  FAILS"),
    )
    return passes


def results(colour: Path, path: Path) -> list[bool]:
    full, name = open_scan(colour, quietly), colour.name.split("_")[0]
    if not full.has_joints:
        print(f"{name}: left out, as its full set has no clear stones to compare with")
        return []
    true, wall = full.survey.corners[full.survey.kept], lit(colour)
    photographing.exposed(wall).save(path, "PNG", compress_level=1)
    passed = [judge(f"{name}, lit", path, true, np.eye(3), np.ones(wall.shape[:2], bool))]
    for number, view in enumerate(VIEWS):
        chance = np.random.default_rng([number, *name.encode()])
        stained = photographing.stained(wall, chance, float(np.median(outlines.sizes(true)[1])))
        scene, shows = photographing.cluttered(stained, chance)
        to_wall = photographing.camera(shows.shape[::-1], PHOTO_SIZE, view)
        picture = photographing.exposed(photographing.unevenly_lit(scene, chance))
        picture = photographing.compressed(photographing.shot(picture, to_wall, PHOTO_SIZE), chance)
        picture.save(path, "PNG", compress_level=1)
        passed.append(judge(f"{name}, photo {number + 1}", path, true, to_wall, shows))
    return passed


def check(folder: Path) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        colours = sorted(folder.glob("*_basecolor.*"))
        passed = [each for colour in colours for each in results(colour, Path(scratch) / "photo.png")]
    print(f"{sum(passed)} of {len(passed)} pictures give their stones")
    return bool(passed) and all(passed)


if __name__ == "__main__":
    sys.exit(0 if check(Path(sys.argv[1])) else 1)
