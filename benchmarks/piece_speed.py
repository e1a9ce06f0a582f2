"""Exports of walls with pieces, coats and rich materials, against plain red clay. Linux only."""

import json
import tempfile
from pathlib import Path

from benchmarks.export_speed import BRICKWALL, SIZE, export, run
from brickwall_gui.files import project
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.weather import weather
from brickwall_gui.wall.materials.material import builtin_materials

KINDS = (
    {"fill": "hole"},
    {"fill": "stone", "shape": "ellipse"},
    {"fill": "herringbone"},
    {"fill": "hole", "shape": "arch", "ring": {"depth": 110}},
)


def seconds(folder: Path, *options: object, weathered: bool = False) -> float:
    path = folder / "wall.brickwall"
    run(*BRICKWALL, "new", path, *options)
    if weathered:
        wall = project.load(path)
        weather(Draft(wall), 0.5)
        project.save(wall, path)
    return export(path, SIZE, 2).seconds


def scattered(folder: Path, count: int) -> float:
    """An 18 m wall with pieces of four kinds in turn, a third of a metre wide."""
    pieces = [
        KINDS[n % 4] | {"box": [130 + n % 32 * 557, 130 + n // 32 * 557, 300, 300]} for n in range(count)
    ]
    recipe = folder / "recipe.json"
    recipe.write_text(json.dumps({"wall": [18000, 18000], "pieces": pieces}))
    return seconds(folder, "--recipe", recipe)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder, plain = Path(scratch), ("--cells", "16x48", "--seamless", "xy")
        print(f"1,000 pieces: {scattered(folder, 1000) / scattered(folder, 0):.2f} times none")
        clay = seconds(folder, *plain)
        print(f"red clay, five maps at {SIZE}: {clay:.2f} s")
        print(f"the house: {seconds(folder, '--example', 'house') / clay:.2f} times red clay")
        print(
            f"the house, weathered: {seconds(folder, '--example', 'house', weathered=True) / clay:.2f} times"
        )
        for name in builtin_materials():
            print(f"{name}: {seconds(folder, *plain, '--material', name) / clay:.2f} times", flush=True)


if __name__ == "__main__":
    main()
