"""What a project remembers about its export and its light."""

from typing import Literal

import msgspec

MapName = Literal["basecolor", "normal", "height", "roughness", "ao", "id", "mortar", "lit"]
PresetName = Literal["blender", "godot", "unity", "unreal", "gltf"]


class Light(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """Where the light comes from, in degrees: anticlockwise from the right, and above the wall's plane."""

    azimuth: float = 125.0
    elevation: float = 42.0


class ExportSettings(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    size: int | tuple[int, int] = 2048  # the longer side, or exact width and height
    maps: tuple[MapName, ...] = ("basecolor", "normal", "height", "roughness", "ao")
    preset: PresetName = "blender"
    svg: bool = False
    compression: Literal["fast", "small"] = "fast"
    folder: str = ""  # only ever offered to the artist, never written to unasked
