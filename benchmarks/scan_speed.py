"""Importing a scan and a phone's photo against decoding them, and exporting a scanned wall against clay."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image

from benchmarks.export_speed import BRICKWALL, SIZE, export, run
from brickwall_gui.files.scans.importing import open_scan
from brickwall_gui.files.scans.origins import correctable_material
from tests.scans import photographing

PHOTO = 4032, 3024
WALL = ("--cells", "10x30", "--brick", "225x75", "--seamless", "xy")


def cpu_seconds(work: Callable[[], object]) -> float:
    """The best of two runs."""
    times = []
    for _ in range(2):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def report_import(folder: Path, label: str, aim: int = 10) -> None:
    def decode() -> None:
        for path in folder.iterdir():
            with Image.open(path) as image:
                image.load()

    def quietly(share: float) -> None:
        pass

    decoding = cpu_seconds(decode)
    importing = cpu_seconds(
        lambda: correctable_material(open_scan(folder, quietly).survey, "Scan", 2250, quietly)
    )
    print(f"import, {label}: {importing:.2f} CPU s, {importing / decoding:.1f} times decoding (aim: {aim})")


def write_photo(folder: Path) -> None:
    """A phone's picture of 30 courses of old brick: tilted, unevenly lit, with a door, a pipe and ground."""
    source, chance = folder / "photographed.brickwall", np.random.default_rng(0)
    run(*BRICKWALL, "new", source, "--cells", "18x45", "--bond", "running", "--material", "old-brick")
    run(*BRICKWALL, "export", source, "--out", folder, "--size", 3072, "--maps", "lit")
    with Image.open(folder / "photographed_lit.png") as wall:
        scene = photographing.cluttered(photographing.linear(wall), chance)[0]
    picture = photographing.exposed(photographing.unevenly_lit(scene, chance))
    picture = photographing.shot(picture, photographing.camera(picture.size, PHOTO, (8, 20, 2)), PHOTO)
    (folder / "photo").mkdir()
    photographing.compressed(picture, chance, 95).save(folder / "photo" / "photo.jpg", quality=95)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        source, pngs, jpegs = folder / "source.brickwall", folder / "png", folder / "jpeg"
        run(*BRICKWALL, "new", source, *WALL, "--bond", "running", "--material", "old-brick")
        run(*BRICKWALL, "export", source, "--out", pngs, "--size", SIZE)
        for path in pngs.iterdir():
            if path.suffix != ".png":
                path.unlink()
        jpegs.mkdir()
        for name in ("basecolor", "normal", "roughness", "ao"):
            with Image.open(pngs / f"source_{name}.png") as image:
                image.convert("RGB").save(jpegs / f"source_{name}.jpg", quality=95, subsampling=0)
        report_import(pngs, "five PNGs")
        report_import(jpegs, "four JPEGs")
        write_photo(folder)
        report_import(folder / "photo", "a 12-megapixel photo", 40)

        material = folder / "scan.brickmaterial"
        run(*BRICKWALL, "scan", pngs, "--out", material, "--width", 2250)
        for label, bond in (("running bond", ("--bond", "running")), ("automatic", ())):
            costs = []
            for name in (material, "red-clay"):
                run(*BRICKWALL, "new", folder / "wall.brickwall", *WALL, *bond, "--material", name)
                costs.append(export(folder / "wall.brickwall", SIZE, 2).cpu_seconds)
            print(
                f"export, {label}: {costs[0]:.2f} CPU s, {costs[0] / costs[1]:.2f} times red clay (aim: 1.5)"
            )


if __name__ == "__main__":
    main()
