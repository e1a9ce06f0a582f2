"""A material for Godot 4: an `ORMMaterial3D` as a text resource, which names the maps beside it."""

import json
import re
from collections.abc import Mapping

from brickwall_gui.errors import BadInput
from brickwall_gui.files.export.notes import has_holes
from brickwall_gui.wall.model import Wall

# The property that takes each image.
TEXTURES = {"basecolor": "albedo_texture", "normal": "normal_texture", "orm": "orm_texture"}

_ALPHA_SCISSOR = 2  # of BaseMaterial3D.Transparency
_ANISOTROPIC = 5  # of BaseMaterial3D.TextureFilter: walls are mostly seen at a slant
_NOT_IN_PATHS = re.compile("[\0-\x1f\\\\\ud800-\udfff]")  # Godot's are UTF-8, and a backslash divides them


def check_name(name: str) -> None:
    if _NOT_IN_PATHS.search(name):
        raise BadInput(f"{name!r}: a Godot material cannot refer to files with that name")


def material_tres(wall: Wall, name: str, images: Mapping[str, str]) -> bytes:
    """The contents of a `.tres` file. `images` has the file's name for each of TEXTURES.

    The paths are relative, so the folder can lie anywhere in a Godot project.
    """
    switches = {
        "resource_name": name,
        "normal_enabled": True,
        "ao_enabled": True,
        "texture_filter": _ANISOTROPIC,
        "texture_repeat": wall.settings.seamless_x or wall.settings.seamless_y,
    }
    if has_holes(wall):
        switches |= {"transparency": _ALPHA_SCISSOR, "alpha_scissor_threshold": 0.5}
    lines = [
        f'[gd_resource type="ORMMaterial3D" load_steps={len(TEXTURES) + 1} format=3]',
        "",
        *(f'[ext_resource type="Texture2D" path={_value(images[each])} id="{each}"]' for each in TEXTURES),
        "",
        "[resource]",
        *(f"{key} = {_value(value)}" for key, value in switches.items()),
        *(f'{key} = ExtResource("{image}")' for image, key in TEXTURES.items()),
    ]
    return "".join(f"{line}\n" for line in lines).encode()


def _value(value: object) -> str:
    """Godot spells text, numbers and truth as JSON does."""
    return json.dumps(value, ensure_ascii=False)
