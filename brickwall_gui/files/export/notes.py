"""What an exported PNG says of itself in its text: for people, and for importers such as our add-on."""

import json
from pathlib import Path

from PIL import PngImagePlugin

from brickwall_gui.errors import BadInput
from brickwall_gui.files.export.presets import PRESETS
from brickwall_gui.render.maps import height_span_mm
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import ExportSettings
from brickwall_gui.wall.pieces.piece import HOLE


def has_holes(wall: Wall) -> bool:
    return not wall.region.all() or any(piece.fill == HOLE for piece in wall.laid_pieces)


def read_scales(path: Path) -> tuple[float, float, float]:
    """An exported map's pixels per metre, and the heights of black and of white in its set."""
    try:
        # Not `Image.open`, which refuses the largest exports although no pixel is read.
        with PngImagePlugin.PngImageFile(path) as image:
            note = json.loads(image.info["Brickwall"])
            black, white = map(float, note["height_mm"])
            return 1000 * image.width / note["size_mm"][0], black, white
    except (OSError, SyntaxError, LookupError, TypeError, ValueError, ZeroDivisionError) as error:
        raise BadInput(f"{path.name} does not give its scale: choose an exported map") from error


def png_text(wall: Wall, settings: ExportSettings, image: str) -> dict[str, str]:
    """The text chunks of one image. docs/format.md describes the note, which is the same in all of a set."""
    black, span = height_span_mm(wall)
    note = {
        "size_mm": [round(length, 3) for length in wall.size_mm],
        "height_mm": [round(black, 3), round(black + span, 3)],
        "green_up": PRESETS[settings.preset].green_up,
        "holes": has_holes(wall),
        "seamless": [wall.settings.seamless_x, wall.settings.seamless_y],
    }
    comment = {"Comment": f"Black to white is {span:g} mm"} if image == "height" else {}
    return comment | {"Brickwall": json.dumps(note)}
