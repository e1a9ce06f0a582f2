"""The `coats` of a recipe. docs/recipes.md gives the keys."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Annotated, Literal

import msgspec
import numpy as np
from msgspec import Meta

from brickwall_gui import names
from brickwall_gui.errors import BadInput, blaming
from brickwall_gui.limits import MAX_COAT_NAME, MAX_LENGTH_MM, MAX_SEED
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.coat import KINDS, KindName, exceeded_limit
from brickwall_gui.wall.coats.decal import Decal
from brickwall_gui.wall.coats.edits import find_coat, new_coat, paint_coat, set_coats
from brickwall_gui.wall.coats.figures import Figure, Picture
from brickwall_gui.wall.coats.texture import SparseTexture
from brickwall_gui.wall.lettering import Lettering, recipe_letters
from brickwall_gui.wall.materials.material import Colour
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import BoxMm, Extent, Place, Share

MAX_ENTRIES = 256

_WEATHER = "weather"
_SOURCES = ("mask", "picture", "text", "shape", "gradient")


class CoatEntry(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """One figure in a coat. Entries of one kind and `name` are painted into one coat."""

    kind: str
    name: Annotated[str, Meta(min_length=1, max_length=MAX_COAT_NAME - 4)] | None = None
    colour: Colour | None = None
    strength: Share | None = None
    seed: Annotated[int, Meta(ge=0, le=MAX_SEED)] = 0  # of weather

    mask: str | None = None
    picture: str | None = None
    text: Annotated[str, Meta(max_length=1000)] | None = None
    font: str | None = None
    shape: Literal["rectangle", "ellipse"] | None = None
    gradient: tuple[Place, Place, Place, Place] | None = None
    box: tuple[Place, Place, Extent, Extent] | None = None
    softness: Share = 0.0
    amount: Share = 1.0
    erase: bool = False

    @property
    def is_weather(self) -> bool:
        return names.match(self.kind, (_WEATHER,)) is not None

    @property
    def weather_strength(self) -> float:
        return 0.5 if self.strength is None else self.strength


class _Words(Picture):
    """A picture that knows what it spells."""

    lettering: Lettering


def without_files(entry: CoatEntry) -> Picture:
    """An entry's picture, where there is no folder to find files in."""
    if entry.text is None or entry.font:
        raise BadInput("only a recipe in a file can use pictures and fonts")
    return lettering(entry.text, None)


def lettering(text: str, font: str | None) -> Picture:
    """Centred lines, cut to their ink. `font` is a font file's path, or an installed one's name."""
    letters, pixels = recipe_letters(text, font)
    words = _Words(np.pad(letters.coverage(pixels), 2)[..., None])
    words.lettering = Lettering(text, letters.family[:200], weight=400)
    return words


def follow_coats(
    wall: Wall, entries: Sequence[CoatEntry], find: Callable[[CoatEntry], Picture], scale: tuple[float, float]
) -> None:
    """Paint a recipe's coats, later over earlier, on a wall that is `scale` times the recipe's size.

    A coat's last entry stays a decal if it is text, a picture, or a mask in a box.
    """
    decals: dict[int, Decal] = {}
    named: dict[tuple[str, str | None], int] = {}
    for number, entry in enumerate(entries):
        draft = Draft(wall)
        with blaming(f"`coats[{number}].kind`"):
            kind = names.choose(entry.kind, (*KINDS, _WEATHER))
        with blaming(f"`coats[{number}]`"):
            if kind == _WEATHER:
                plain = CoatEntry(kind=entry.kind, strength=entry.strength, seed=entry.seed)
                for key in (
                    key for key in entry.__struct_fields__ if getattr(entry, key) != getattr(plain, key)
                ):
                    raise BadInput(f"weather takes a `strength` and a `seed`, but no `{key}`")
                from brickwall_gui.wall.coats import weather  # it needs scipy, which is slow to import

                write = weather.weather_panel if wall.kit else weather.weather
                write(draft, entry.weather_strength, entry.seed)
                continue
            if entry.name is None or (kind, entry.name) not in named:
                if entry.erase:
                    raise BadInput("`erase` needs the `kind` and `name` of an earlier coat")
                named[kind, entry.name] = _begin(draft, next(k for k in KINDS if k == kind), entry)
            coat = find_coat(wall, named[kind, entry.name])
            assert coat
            figure, picture = _figure(wall, entry, find, scale)
            wrap = entry.box is not None and entry.gradient is None
            paint_coat(draft, coat.seed, figure, entry.amount, erase=entry.erase, wrap=wrap)
            decals.pop(coat.seed, None)
            if picture and not entry.erase and (entry.box or entry.mask is None):
                decals[coat.seed] = _decal(picture, figure.box, entry.amount, coat.texture)
    _attach(wall, decals)


def _decal(picture: Picture, box: BoxMm, amount: float, under: SparseTexture) -> Decal:
    words = picture.lettering if isinstance(picture, _Words) else None
    return replace(Decal.of_picture(picture, box), lettering=words, amount=amount, under=under)


def _attach(wall: Wall, decals: dict[int, Decal]) -> None:
    """A decal that the wall has no room for, or that no project could hold, stays paint."""
    for seed, decal in decals.items():
        palette = () if decal.under else decal.palette
        coats = tuple(replace(c, decal=decal, palette=palette) if c.seed == seed else c for c in wall.coats)
        if not exceeded_limit(coats) and max(map(abs, decal.box)) <= MAX_LENGTH_MM:
            wall.coats = coats


def _begin(draft: Draft, kind: KindName, entry: CoatEntry) -> int:
    given = {key: value for key in ("colour", "strength") if (value := getattr(entry, key)) is not None}
    coat = new_coat(draft.wall.coats, kind, entry.name or "", **given)
    set_coats(draft, (*draft.wall.coats, coat))
    return coat.seed


def _figure(
    wall: Wall, entry: CoatEntry, find: Callable[[CoatEntry], Picture], scale: tuple[float, float]
) -> tuple[Figure, Picture | None]:
    sources = [key for key in _SOURCES if getattr(entry, key) is not None]
    if len(sources) > 1:
        raise BadInput(f"a coat takes only one of `{'`, `'.join(_SOURCES)}`")
    x, y, width, height = np.multiply(entry.box, scale * 2).tolist() if entry.box else (0, 0, *wall.size_mm)
    box = x, y, x + width, y + height
    if entry.gradient:
        x0, y0, x1, y1 = np.multiply(entry.gradient, scale * 2).tolist()
        return figures.gradient((x0, y0), (x1, y1), box), None
    if entry.shape or not sources:
        return (figures.ellipse if entry.shape == "ellipse" else figures.rectangle)(box, entry.softness), None
    picture = find(entry)
    return picture.figure(box if entry.text is None else picture.fitted(box)), picture
