"""The reference picture: an elevation, a photo or a UV layout to work over. No map ever shows it."""

from typing import Annotated

import msgspec
from msgspec import Meta
from msgspec.structs import replace

_FARTHEST_MM = 1e8

_Place = Annotated[float, Meta(ge=-_FARTHEST_MM, le=_FARTHEST_MM)]
_Length = Annotated[float, Meta(ge=1, le=_FARTHEST_MM)]


class Reference(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    box: tuple[_Place, _Place, _Length, _Length]  # left, top, width and height on the wall, in millimetres
    opacity: Annotated[float, Meta(ge=0, le=1)] = 0.5
    shown: bool = True
    picture: bytes = b""  # WebP

    def moved(self, x_mm: float, y_mm: float) -> "Reference":
        left, top, width, height = self.box
        return replace(self, box=(_within_reach(left + x_mm), _within_reach(top + y_mm), width, height))

    def scaled(self, factor: float, about_mm: tuple[float, float]) -> "Reference":
        """Larger or smaller, as far as a project can hold, while one point stays where it is."""
        left, top, *sides = self.box
        factor = min(max(factor, 1 / min(sides)), _FARTHEST_MM / max(sides))
        width, height = (max(_within_reach(side * factor), 1) for side in sides)
        resized = replace(self, box=(left, top, width, height))
        return resized.moved((left - about_mm[0]) * (factor - 1), (top - about_mm[1]) * (factor - 1))


def standing_on(size_mm: tuple[float, float], picture: bytes, pixels: tuple[int, int]) -> Reference:
    """A picture as large as fits on a wall, in the middle of its foot."""
    scale = min(size_mm[0] / pixels[0], size_mm[1] / pixels[1])
    width, height = (max(side * scale, 1) for side in pixels)
    return Reference(box=((size_mm[0] - width) / 2, size_mm[1] - height, width, height), picture=picture)


def _within_reach(mm: float) -> float:
    return min(max(mm, -_FARTHEST_MM), _FARTHEST_MM)
