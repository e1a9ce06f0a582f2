"""Importing a 2048-pixel scan against decoding its files, and exporting a wall of it against red clay."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from PIL import Image

from benchmarks.export_speed import BRICKWALL, SIZE, export, run
from brickwall_gui.files.scans.importing import open_scan
from brickwall_gui.scanning.atlas import make_material

WALL = ("--cells", "10x30", "--brick", "225x75", "--seamless", "xy")


def cpu_seconds(work: Callable[[], object]) -> float:
    """The best of two runs."""
    times = []
    for _ in range(2):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def report_import(folder: Path, label: str) -> None:
    def decode() -> None:
        for path in folder.iterdir():
            with Image.open(path) as image:
                image.load()

    def quietly(share: float) -> None:
        pass

    decoding = cpu_seconds(decode)
    importing = cpu_seconds(lambda: make_material(open_scan(folder, quietly).survey, "Scan", 2250, quietly))
    print(f"import, {label}: {importing:.2f} CPU s, {importing / decoding:.1f} times decoding (aim: 10)")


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
