"""Draws the pictures of materials.md, editor.md and export.md. Run `python docs/make_gallery.py`."""

from pathlib import Path
from typing import Any

import numpy as np
from msgspec.structs import asdict
from PIL import Image

from brickwall_gui.render import picture_size, render
from brickwall_gui.wall.materials.material import Laying, builtin_materials
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.starters import build

IMAGES = Path(__file__).parent / "images"
SWATCH_MM, SWATCH_PIXELS = (1050, 700), (420, 280)
BACKDROP = "#9db4c8"


def laid(stem: str, cells: tuple[int, int], region: Any = None, **settings: Any) -> Wall:
    material = builtin_materials()[stem]
    return build(
        cells, [(region, Paint(Mode.AUTOMATIC, material))], **asdict(material.laying or Laying()), **settings
    )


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
    sheet.save(IMAGES / f"gallery-{name}.jpg", quality=78, optimize=True)


def swatch(stem: str) -> Image.Image:
    wall = laid(stem, (12, 16), seed=3, seamless_x=True, seamless_y=True)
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
    maps = render(laid("cobbles", (5, 5), seed=3, seamless_x=True, seamless_y=True), (280, 256), None, names)
    save("maps", [flat(image) for image in maps.values()], 4)


if __name__ == "__main__":
    main()
