"""Draws the pictures of materials.md and export.md. Run `python docs/make_gallery.py`."""

from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from brickwall_gui.render import picture_size, render
from brickwall_gui.wall.materials import builtin_materials
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.patterns import builtin_patterns
from brickwall_gui.wall.starters import build

IMAGES = Path(__file__).parent / "images"
SWATCH_MM, SWATCH_PIXELS = (900, 600), (600, 400)
BACKDROP = "#9db4c8"

# The cell in millimetres, and a bond or the solver's share of level joints. Others are laid like red clay.
LAYING: dict[str, tuple[int, int, str | float]] = {
    "red-clay": (225, 75, "running"),
    "sandstone": (400, 200, 0.8),
    "granite": (300, 150, 0.7),
    "slate": (260, 60, 0.75),
    "cobbles": (140, 110, 0.6),
    "stylised": (225, 110, 0.75),
}


def laid(stem: str, cells: tuple[int, int], region: Any = None, **settings: Any) -> Wall:
    width_mm, height_mm, bond = LAYING.get(stem, LAYING["red-clay"])
    material = builtin_materials()[stem]
    if isinstance(bond, str):
        paint = Paint(Mode.HAND, material, builtin_patterns()[bond])
    else:
        paint, settings["coursing"] = Paint(Mode.AUTOMATIC, material), bond
    return build(cells, [(region, paint)], cell_width_mm=width_mm, cell_height_mm=height_mm, **settings)


def flat(pixels: Any) -> Image.Image:
    image = Image.fromarray((pixels >> 8).astype(np.uint8) if pixels.dtype == np.uint16 else pixels)
    return Image.alpha_composite(Image.new("RGBA", image.size, BACKDROP), image.convert("RGBA")).convert(
        "RGB"
    )


def save(name: str, images: list[Image.Image], columns: int = 1) -> None:
    gap = 8
    across, down = (side + gap for side in images[0].size)
    sheet = Image.new("RGB", (columns * across - gap, len(images) // columns * down - gap), "white")
    for number, image in enumerate(images):
        sheet.paste(image, (number % columns * across, number // columns * down))
    sheet.save(IMAGES / f"gallery-{name}.jpg", quality=82, optimize=True)


def swatch(stem: str) -> Image.Image:
    wall = laid(stem, (8, 12), seed=3)
    size = picture_size(wall, round(max(wall.size_mm) * SWATCH_PIXELS[0] / SWATCH_MM[0]))
    return flat(render(wall, size, (0, 0, *SWATCH_PIXELS))["lit"])


def opening(edges: str) -> Image.Image:
    region = np.ones((14, 7), bool)
    region[4:11, 2:5] = False
    return flat(render(laid("old-brick", (7, 14), region, hole_edges=edges), SWATCH_PIXELS)["lit"])


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    for stem in builtin_materials():
        save(stem, [swatch(stem)])
    save("holes", [opening("flush"), opening("toothed")], 2)
    names = ("basecolor", "normal", "height", "roughness", "ao", "id", "mortar", "lit")
    maps = render(laid("cobbles", (4, 5), seed=3), (280, 275), None, names)
    save("maps", [flat(image) for image in maps.values()], 4)


if __name__ == "__main__":
    main()
