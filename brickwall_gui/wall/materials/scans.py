"""A scanned wall as a material keeps it: its stones, cut out and packed side by side into an atlas."""

from typing import Annotated, Literal, get_args

import msgspec
from msgspec import Meta

MAX_SCAN_PIXELS = 4096  # a side; larger scans are scaled down on import
MAX_ATLAS_PIXELS = 8192  # a side
MAX_DONORS = 1024
HEIGHT_STEPS = 64  # of the stored height, in the width of one texel
HEIGHT_ZERO = 32768  # the stored height of the middle of a joint
GUTTER = 4  # texels of mortar round each donor, so that filtering does not reach the next
MOST_DEEPENED = 1.5  # times, for the relief of an enlarged donor
PICTURES = ("colour.jpg", "surface.jpg", "height.png")

# The fields of a material that act on a scan. The others shape and colour generated stones.
SCAN_FIELDS = frozenset(
    (
        "tint",
        "variation",
        "polygonal",
        "packing",
        "bend",
        "drift",
        "roughness",
        "mortar_colour",
        "mortar_depth",
        "stains",
    )
) | {"dirt", "dirt_colour", "moss", "moss_colour", "paint", "paint_colour", "peeling"}

# The bonds of level courses that a scan is recognised by. Of two that fit as well, the first is taken.
ScanBond = Literal[
    "running",
    "stack",
    "third-alternating",
    "third",
    "quarter",
    "quarter-zigzag",
    "english",
    "english-cross",
    "true-flemish",
    "true-monk",
]
SCAN_BONDS: tuple[ScanBond, ...] = get_args(ScanBond)

_Place = Annotated[int, Meta(ge=0, le=MAX_ATLAS_PIXELS)]
_Side = Annotated[int, Meta(ge=4, le=MAX_ATLAS_PIXELS)]
_Share = Annotated[float, Meta(ge=0, le=1)]
_Drift = Annotated[float, Meta(ge=-1, le=1)]
_Zone = tuple[_Drift, _Drift, _Drift, _Drift]
_Depth = Annotated[float, Meta(ge=0, le=1000)]

AtlasRect = tuple[_Place, _Place, _Side, _Side]  # x, y, width and height in texels


class Scan(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    texel_mm: Annotated[float, Meta(ge=0.001, le=1000)]
    donors: Annotated[tuple[AtlasRect, ...], Meta(min_length=1, max_length=MAX_DONORS)]  # to mid-joint
    mortar: AtlasRect  # a square of it that tiles, for joints that no donor brings

    # What evening the donors took away, and the wall puts back as noise: deviations of logarithms.
    zones: tuple[_Zone, _Zone]  # of red, green, blue and occlusion, in the two ways in which they drift most
    unevenness: tuple[_Drift, _Drift]  # of the tone and the occlusion along the middle of joints

    # As measured. A material's controls of the same names act by how far they are from these.
    mortar_colour: Annotated[str, Meta(pattern=r"^#[0-9a-fA-F]{6}\Z")]
    mortar_depth: _Depth
    roughness: _Share
    below_mm: _Depth  # the deepest hollow under the mortar
    above_mm: _Depth  # the highest point over it

    bond: ScanBond | None = None  # that its bricks lay in; the material's `laying` then has the stretcher
    keeps_slopes: bool = False  # a donor's relief grows and shrinks with it
    open_sky: _Share = 1.0  # the occlusion of its open faces, which the atlas holds as white

    # The atlas. Files hold these as members of their zip, not in JSON.
    folder: Annotated[int, Meta(ge=0)] = 0  # there, the number of their folder
    colour: bytes = b""  # sRGB JPEG
    surface: bytes = b""  # RGB JPEG: occlusion, roughness, and the share of mortar
    height: bytes = b""  # 16-bit grey PNG
    origin: bytes | None = None  # the picture and stones that it was cut from, for correcting them

    @property
    def pictures(self) -> tuple[bytes, bytes, bytes]:
        return self.colour, self.surface, self.height

    def heights_mm(self, mortar_depth: float) -> tuple[float, float]:
        """The lowest and highest point of a wall of it, with room for weather."""
        most = MOST_DEEPENED if self.keeps_slopes else 1
        return -most * self.below_mm - 1, most * self.above_mm + max(mortar_depth - self.mortar_depth, 0) + 3
