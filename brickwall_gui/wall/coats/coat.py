"""A coat, and the kinds that there are. A coat's texture says how much; the surface says where exactly."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, Literal, NamedTuple

from brickwall_gui import limits
from brickwall_gui.wall.coats.decal import Decal
from brickwall_gui.wall.coats.pictures import Palette
from brickwall_gui.wall.coats.texture import SparseTexture
from brickwall_gui.wall.pieces.piece import BoxMm, Placement

KindName = Literal["mosaic", "erosion", "plaster", "paint", "salt", "dirt", "moss", "wet"]

MASK_PREFIX = "coat "  # and its seed: the name of the map that shows where a coat is
WEATHER_PREFIX = "Weather: "  # starts the names of the coats that `weather` writes
SOFTENING_MM = 32  # the blur of a texture, by which a kind with a ragged rim finds the rim
_LEAST_STONE_REACH_MM = 350


class Kind(NamedTuple):
    label: str
    hint: str
    colour: str | None  # that of a new coat; None if it has none of its own
    below_mm: int = 0  # the most that it takes off the surface
    above_mm: int = 0  # and the most that it adds
    by_stone: bool = False  # the texture at a stone's middle counts for the whole stone
    shows_pictures: bool = False  # a picture gives it colours, and not just a shape


# From the wall outwards, which is where a new coat goes among the others.
KINDS: dict[KindName, Kind] = {
    "mosaic": Kind("Mosaic", "Colours whole bricks", "#2f5d8a", by_stone=True, shows_pictures=True),
    "erosion": Kind("Erosion", "Worn faces, lost mortar, at last lost bricks", None, 45, by_stone=True),
    "plaster": Kind("Plaster", "Thick, with a broken rim", "#d9d2c0", above_mm=14),
    "paint": Kind(
        "Paint",
        "Weakened, it shows the brick and wears off the edges",
        "#e8e0c8",
        above_mm=1,
        shows_pictures=True,
    ),
    "salt": Kind("Salt", "White bloom, where the wall dries out", "#e9e7e0", above_mm=1),
    "dirt": Kind("Dirt", "Grime and soot, which run down in streaks", "#26221e"),
    "moss": Kind("Moss", "Starts in the joints and spreads over the faces", "#555c31", above_mm=9),
    "wet": Kind("Wet", "Dark and glossy", None),
}


@dataclass(frozen=True, kw_only=True)
class Coat:
    kind: KindName
    name: str
    colour: str = "#808080"  # where the texture has no colours of its own
    strength: float = 1.0
    visible: bool = True
    seed: int = 0  # tells it from the wall's other coats, and moves its noise
    texture: SparseTexture = field(default_factory=SparseTexture)
    palette: Palette = ()  # if any, each stone of a mosaic takes the nearest of these, and never a blend
    decal: Decal | None = None  # what the texture was laid from, while the coat is a sign, logo or mosaic

    @property
    def rgb(self) -> tuple[float, ...]:
        return tuple(value / 255 for value in bytes.fromhex(self.colour[1:]))

    @property
    def nbytes(self) -> int:
        decal = self.decal
        return self.texture.nbytes + (decal.picture.pixels.nbytes + decal.under.nbytes if decal else 0)

    @property
    def box(self) -> Placement:
        """Of its decal."""
        assert self.decal
        return self.decal.box

    @property
    def bounds(self) -> BoxMm:
        assert self.decal
        return self.decal.bounds

    @property
    def text(self) -> str:
        return self.decal.lettering.text if self.decal and self.decal.lettering else ""

    def with_decal(self, **values: Any) -> "Coat":
        """With its decal changed, and no texture until that is laid again."""
        assert self.decal
        return replace(self, decal=replace(self.decal, **values), texture=SparseTexture())

    def boxed(self, box: Placement) -> "Coat":
        return self if box == self.box else self.with_decal(box=box)

    def flipped(self) -> "Coat":
        return self.with_decal(mirrored=not (self.decal and self.decal.mirrored))

    def bare(self) -> "Coat":
        """What is left without its decal."""
        return replace(self, texture=self.decal.under, decal=None, palette=()) if self.decal else self


def height_added_mm(coats: Iterable[Coat]) -> tuple[int, int]:
    """How far these coats can reach below the bare wall's lowest point, and above its highest."""
    kinds = [KINDS[kind] for kind in {coat.kind for coat in coats if coat.visible}]
    return sum(kind.below_mm for kind in kinds), sum(kind.above_mm for kind in kinds)


def has_plaster(coats: Iterable[Coat]) -> bool:
    return any(coat.kind == "plaster" and coat.visible for coat in coats)


def mask_files(coats: Iterable[Coat]) -> dict[str, str]:
    """For each visible coat, the name of its map and the word that ends its file's name."""
    files: dict[str, str] = {}
    for coat in (coat for coat in coats if coat.visible):
        stem = "-".join(["coat", *re.findall(r"[^\W_]+", coat.name.casefold()[:32])])
        words = (f"{stem}-{n}" if n > 1 else stem for n in count(1))
        files[f"{MASK_PREFIX}{coat.seed}"] = next(word for word in words if word not in files.values())
    return files


def stone_reach_mm(cell_mm: tuple[float, float]) -> float:
    """A stone that reaches further than this from its middle is never coloured or lost as a whole."""
    return max(_LEAST_STONE_REACH_MM, 1.3 * max(cell_mm))


def exceeded_limit(coats: tuple[Coat, ...]) -> str | None:
    """Why a wall cannot hold these coats, or None."""
    if len(coats) > limits.MAX_COATS:
        return f"a wall holds at most {limits.MAX_COATS} coats"
    if sum(coat.nbytes for coat in coats) > limits.MAX_COAT_BYTES:
        return f"the coats of a wall take at most {limits.MAX_COAT_BYTES // limits.MIB} MiB together"
    return None
