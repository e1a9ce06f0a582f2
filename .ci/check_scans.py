"""Import each scan in a folder, lay it anew, and compare the wall with the scan: check_scans.py FOLDER"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from brickwall_gui.cli import main
from brickwall_gui.files import project
from brickwall_gui.render import render

LEAST_STONES = 12
# The wall's figure over the scan's must lie between these.
RATIOS = {"brightness": (0.85, 1.15), "detail": (0.6, 1.3), "slope": (0.85, 1.3)}
BONDS = {"dark-brick": "english-cross", "mixed-brick": "running", "ashlar": None, "setts": None}


def figures(colour: np.ndarray, normal: np.ndarray) -> np.ndarray:
    """Mean brightness, the mean step from pixel to pixel, and the median slope of the normals."""
    light, vectors = colour[..., :3].mean(2), normal / 127.5 - 1
    slope = np.linalg.norm(vectors[..., :2], axis=2) / vectors[..., 2].clip(0.1)
    return np.array([light.mean(), np.abs(np.diff(light)).mean(), np.median(slope)])


def passes(colour: Path, scratch: Path) -> bool:
    material, path = scratch / "scan.brickmaterial", scratch / "wall.brickwall"
    if main(["scan", str(colour), "--out", str(material)]):
        return False
    if main(["new", str(path), "--material", str(material), "--cells", "12x12"]):
        return False
    wall = project.load(path)
    scan = wall.materials_in_use[0].scan
    assert scan is not None
    width, height = (round(side / scan.texel_mm) for side in wall.size_mm)
    maps = render(wall, (width, height), (0, 0, min(width, 1024), min(height, 1024)), ("basecolor", "normal"))
    normal = colour.with_name(colour.name.replace("basecolor", "normal"))
    source = (np.asarray(Image.open(file).convert("RGB")) for file in (colour, normal))
    ratios = figures(maps["basecolor"], maps["normal"]) / figures(*source)
    print(colour.stem, *(f"{name} {ratio:.2f}" for name, ratio in zip(RATIOS, ratios, strict=True)))
    within = all(low <= ratio <= high for (low, high), ratio in zip(RATIOS.values(), ratios, strict=True))
    in_its_bond = BONDS.get(colour.stem.removesuffix("_basecolor"), scan.bond) == scan.bond
    return within and in_its_bond and len(scan.donors) >= LEAST_STONES


def check(folder: Path) -> bool:
    colours = sorted(folder.glob("*_basecolor.*"))
    with tempfile.TemporaryDirectory() as scratch:
        wrong = [colour.name for colour in colours if not passes(colour, Path(scratch))]
    print(f"{len(colours) - len(wrong)} of {len(colours)} scans re-laid", *wrong, sep="\n")
    return bool(colours) and not wrong


if __name__ == "__main__":
    sys.exit(0 if check(Path(sys.argv[1])) else 1)
