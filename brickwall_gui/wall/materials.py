"""What bricks and mortar are made of."""

from functools import cache

import msgspec

from brickwall_gui import jsontext
from brickwall_gui.resources import ASSETS


class Material(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    name: str
    palette: tuple[str, ...] = ("#a04a32",)
    mortar_colour: str = "#b8b0a0"
    photo: bytes | None = None


@cache
def builtin_materials() -> dict[str, Material]:
    """The shipped materials by file stem, which is the name that `--material` takes."""
    paths = sorted((ASSETS / "materials").glob("*.json"))
    return {path.stem: jsontext.load(path.read_bytes(), Material, path.name) for path in paths}
