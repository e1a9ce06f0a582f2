"""A decal: the lettering or picture of a sign, a logo or a mosaic, kept so that it can be laid again."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.coats.figures import MOST_TEXELS, Figure, Picture
from brickwall_gui.wall.coats.pictures import Palette, Use, as_mask, flat_colours, recoloured
from brickwall_gui.wall.coats.texture import SparseTexture
from brickwall_gui.wall.lettering import Lettering, typeset
from brickwall_gui.wall.pieces.piece import BoxMm, Placement

_CAPITAL_PIXELS = 480
_MOST_PIXELS = 4096  # a side, of lettering
_RIM = 2  # pixels of nothing round the letters


@dataclass(frozen=True, kw_only=True)
class Decal:
    box: Placement
    picture: Picture  # of the lettering too, so that only retyping needs its font
    lettering: Lettering | None = None
    use: Use = "colours"
    palette: Palette = ()  # the picture's flat colours; its coat's palette says how they show
    mirrored: bool = False  # left to right
    amount: float = 1.0
    under: SparseTexture = field(default_factory=SparseTexture)  # what its coat holds besides

    @classmethod
    def of_picture(cls, picture: Picture, box: BoxMm, use: Use = "colours") -> "Decal":
        left, top, right, bottom = box
        kept, palette = _prepared(picture)
        frame = left, top, max(right - left, 1), max(bottom - top, 1)
        return cls(box=frame, picture=kept, use=use, palette=palette)

    @classmethod
    def of_lettering(cls, lettering: Lettering, box: BoxMm) -> "Decal":
        """`box` is round the ink."""
        return replace(cls.of_picture(_drawn(lettering), box), lettering=lettering)

    @property
    def bounds(self) -> BoxMm:
        left, top, width, height = self.box
        return left, top, left + width, top + height

    @property
    def coloured(self) -> bool:
        """Does it show colours of its own, in place of its coat's?"""
        return self.picture.channels > 1 and self.use == "colours"

    def figure(self, shown: Palette, most_texels: int = MOST_TEXELS) -> Figure:
        """With its flat colours shown as these."""
        figure = _used(self.picture, self.use, self.palette, shown).figure(self.bounds, most_texels)
        return figure.mirrored(2 * self.box[0] + self.box[2], None) if self.mirrored else figure


@lru_cache(2)
def _prepared(picture: Picture) -> tuple[Picture, Palette]:
    """The picture, no finer than it can be laid, and its flat colours."""
    halvings = (max(picture.width * picture.height - 1, 0) // MOST_TEXELS).bit_length()
    return Picture(picture.halved((halvings + 1) // 2)) if halvings else picture, flat_colours(picture)


@lru_cache(2)
def _used(picture: Picture, use: Use, palette: Palette, shown: Palette) -> Picture:
    if use != "colours":
        return as_mask(picture, use)
    return recoloured(picture, palette, shown) if shown != palette and len(shown) == len(palette) else picture


@lru_cache(2)
def _drawn(lettering: Lettering) -> Picture:
    letters = typeset(lettering)
    if letters.is_blank:
        raise BadInput("The text has no letter to draw.")
    left, top, right, bottom = letters.box
    scale = min(_CAPITAL_PIXELS, _MOST_PIXELS / max(right - left, bottom - top))
    return Picture(np.pad(letters.coverage(scale), _RIM)[..., None])
