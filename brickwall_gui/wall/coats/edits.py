"""Edits of coats. A coat is named by its seed, which stays when others come and go."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count, product
from math import ceil, floor
from typing import Any

import numpy as np

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_COAT_NAME
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.coat import KINDS, Coat, KindName, exceeded_limit
from brickwall_gui.wall.coats.figures import MOST_TEXELS, Figure
from brickwall_gui.wall.coats.texture import TOP_LEVEL, Detail, SparseTexture, TexelBox, Texels
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import BoxMm

_WEATHER_EDGE_LEVEL = 4  # fine enough for the cut edge of a coat whose rim is ragged anyway
_PAST_BORDER = 2  # texels that are painted beyond the wall, so that a coat does not fade towards its border


def set_coats(draft: Draft, coats: Iterable[Coat], damage: Iterable[BoxMm] | None = None) -> None:
    """Replace all the coats. `damage` is where the wall then looks different, if not all over."""
    coats = tuple(coats)
    if reason := exceeded_limit(coats):
        raise BadInput(f"{reason[0].upper()}{reason[1:]}.")
    draft.coat(coats, None if damage is None else tuple(damage))


def find_coat(wall: Wall, seed: int | None) -> Coat | None:
    return next((coat for coat in wall.coats if coat.seed == seed), None)


def new_coat(others: Iterable[Coat], kind: KindName, name: str = "", **values: Any) -> Coat:
    """An empty coat, with a name and a seed that none of the others has."""
    others, stem = list(others), name or KINDS[kind].label
    names, seeds = {coat.name for coat in others}, {coat.seed for coat in others}
    name = next(each for n in count(1) if (each := f"{stem} {n}" if n > 1 else stem) not in names)
    seed = next(each for each in count() if each not in seeds)
    return replace(Coat(kind=kind, name=name, seed=seed, colour=KINDS[kind].colour or "#808080"), **values)


def with_own_name(others: Iterable[Coat], coat: Coat) -> Coat:
    """A copy whose name and seed none of the others has."""
    fresh = new_coat(others, coat.kind, coat.name[: MAX_COAT_NAME - 4])
    return replace(coat, name=fresh.name, seed=fresh.seed)


def add_coat(draft: Draft, coat: Coat, damage: Iterable[BoxMm] | None = None) -> None:
    """Put a coat over those of its own kind, and of the kinds that lie nearer the wall."""
    coats, order = list(draft.wall.coats), list(KINDS)
    under = [n for n, other in enumerate(coats, 1) if order.index(other.kind) <= order.index(coat.kind)]
    coats.insert(max(under, default=0), coat)
    set_coats(draft, coats, damage if coat.texture else ())


def change_coat(draft: Draft, seed: int, damage: Iterable[BoxMm] | None = None, **values: Any) -> None:
    coats = (replace(coat, **values) if coat.seed == seed else coat for coat in draft.wall.coats)
    set_coats(draft, coats, damage)


def delete_coat(draft: Draft, seed: int) -> None:
    set_coats(draft, (coat for coat in draft.wall.coats if coat.seed != seed))


def restack_coat(draft: Draft, seed: int, step: int) -> None:
    """Move a coat outwards through the others, or with a negative step towards the wall."""
    coats = list(draft.wall.coats)
    if coat := find_coat(draft.wall, seed):
        place = coats.index(coat)
        coats.insert(max(place + step, 0), coats.pop(place))
        set_coats(draft, coats)


def paint_coat(
    draft: Draft,
    seed: int,
    figure: Figure,
    amount: float = 1.0,
    *,
    erase: bool = False,
    base: SparseTexture | None = None,
    wrap: bool = True,
) -> None:
    """Paint a figure into a coat, or rub it out. With `wrap` it goes on across seamless borders.

    The figures of one stroke share as `base` the texture from before it, so that they do not add up.
    """
    coat = find_coat(draft.wall, seed)
    if coat is None:
        return
    texture, damage = _painted(draft.wall, coat, figure, amount, erase, base, wrap)
    if damage:
        adds_colour = coat.palette and not (erase or figure.coloured or coat.colour in coat.palette)
        palette = (*coat.palette, coat.colour) if adds_colour else coat.palette
        change_coat(draft, seed, damage, texture=texture, palette=palette)


def relaid(wall: Wall, coat: Coat, most_texels: int = MOST_TEXELS) -> Coat:
    """A coat with its texture laid from its decal, if it has one."""
    if not (decal := coat.decal):
        return coat
    figure = decal.figure(coat.palette, most_texels)
    return replace(coat, texture=_painted(wall, coat.bare(), figure, decal.amount, False, None, True)[0])


def _painted(
    wall: Wall, coat: Coat, figure: Figure, amount: float, erase: bool, base: SparseTexture | None, wrap: bool
) -> tuple[SparseTexture, list[BoxMm]]:
    """The coat's texture with a figure in it, and where that changed it."""
    texture = coat.texture.in_colour(coat.rgb) if figure.coloured and not erase else coat.texture
    before = texture if base is None else base
    ink = np.array([*coat.rgb, 1][-texture.channels :], np.float32) * (0 if erase else 255)
    changed: list[BoxMm] = []

    def painter(x: float, y: float, window: TexelBox, old: Texels) -> Texels:
        across, down = window.centres_mm
        shade = np.asarray(figure.shade(across - x, down - y, window.texel_mm) * amount, np.float32)
        laid = shade * 255 if figure.coloured and not erase else shade[..., -1:] * ink
        under = before.read(window)
        step = laid - under * shade[..., -1:]
        further = np.abs(step).sum(2) > np.abs(old - under).sum(2) + 0.5
        if found := window.around(further):
            changed.append(TexelBox.over(window.level, found.box, 1).box)
        return np.where(further[..., None], under + step, old)

    damage = []
    for x, y, box in _copies(wall, figure, wrap):
        texture = texture.painted(box, partial(painter, x, y), [(figure.level, box)])
        if changed:  # in a stroke, that is little more than the front half of the brush
            lefts, tops, rights, bottoms = zip(*changed, strict=True)
            damage.append((min(lefts), min(tops), max(rights), max(bottoms)))
            changed.clear()
    return texture, damage


def _copies(wall: Wall, figure: Figure, wrap: bool) -> Iterator[tuple[float, float, BoxMm]]:
    """Each shift that brings some of a figure onto the wall, and the box that it then covers."""
    past, seamless = _PAST_BORDER << figure.level, (wall.settings.seamless_x, wall.settings.seamless_y)

    def along(axis: int) -> Iterator[tuple[float, float, float]]:
        low, high, side = figure.box[axis], figure.box[axis + 2], wall.size_mm[axis]
        if not (wrap and seamless[axis]):
            # What ends on the border goes on past it.
            low, high = -past if abs(low) < 0.5 else low, side + past if abs(high - side) < 0.5 else high
            turns = range(1)
        else:
            nearest = -floor((low + high) / 2 / side)
            first, last = ceil((-past - high) / side), floor((side + past - low) / side)
            turns = range(max(first, nearest - 2), min(last, nearest + 2) + 1)
        for shift in (turn * side for turn in turns):
            if (start := max(low + shift, -past)) < (end := min(high + shift, side + past)):
                yield shift, start, end

    for (x, left, right), (y, top, bottom) in product(along(0), along(1)):
        yield x, y, (left, top, right, bottom)


def cut_out(
    coats: Iterable[Coat], box: BoxMm, x: float, y: float, *, all_decals: bool = False
) -> tuple[Coat, ...]:
    """The coats with nothing but a box of them, moved by (x, y). Decals that lie wholly in it come along,
    and are yet to be laid.
    """

    def cut(coat: Coat) -> Coat:
        paint = coat.bare()
        part = _pasted(
            replace(paint, texture=SparseTexture(paint.texture.channels)), paint.texture, box, x, y
        )
        if not (coat.decal and (all_decals or _lies_in(coat, box))):
            return part
        left, top, width, height = coat.box
        return coat.with_decal(box=(left + x, top + y, width, height), under=part.texture)

    return tuple(map(cut, coats))


def with_strips(coat: Coat, strips: Iterable[tuple[float, float, float]], height: float) -> Coat:
    """A coat made of upright strips of itself, each given by its left, its right and its step across."""
    made = replace(coat, texture=SparseTexture(coat.texture.channels))
    for left, right, step in strips:
        made = _pasted(made, coat.texture, (left, 0, right, height), step, 0)
    return made


def clear_coats(draft: Draft, box: BoxMm) -> None:
    """Take all paint off a box, and the decals that lie wholly in it."""
    wall, clear = draft.wall, partial(_pasted, source=SparseTexture(), box=box, x=0, y=0)
    kept = (coat.bare() if _lies_in(coat, box) else coat for coat in wall.coats)
    emptied = {coat.seed for coat in wall.coats if _lies_in(coat, box) and not coat.bare().texture}
    set_coats(draft, (_under_decal(wall, coat, clear) for coat in kept if coat.seed not in emptied), [box])


def paste_coats(draft: Draft, coats: Iterable[Coat], box: BoxMm, x: float, y: float) -> None:
    """Replace what lies under a box of other coats, moved by (x, y). Each joins its like, or is added."""
    wall, coats, sources = draft.wall, list(coats), dict[int, SparseTexture]()
    for coat in (coat.bare() for coat in coats if coat.bare().texture):
        free = (other for other in wall.coats if other.seed not in sources and not other.decal)
        target = next(
            (c for c in free if (c.kind, c.name, c.colour) == (coat.kind, coat.name, coat.colour)), None
        )
        if target is None:
            add_coat(draft, target := with_own_name(wall.coats, replace(coat, texture=SparseTexture())))
        sources[target.seed] = coat.texture

    def paste(coat: Coat) -> Coat:
        return _pasted(coat, sources.get(coat.seed, SparseTexture()), box, x, y)

    place = box[0] + x, box[1] + y, box[2] + x, box[3] + y
    set_coats(draft, (_under_decal(wall, coat, paste) for coat in wall.coats), [place])
    for coat in (coat for coat in coats if coat.decal):
        left, top, width, height = coat.box
        moved = coat.with_decal(box=(left + x, top + y, width, height), under=SparseTexture())
        add_coat(draft, relaid(wall, with_own_name(wall.coats, moved)), [place])


def _lies_in(coat: Coat, box: BoxMm) -> bool:
    """Has it a decal that is wholly in a box?"""
    return bool(coat.decal and (np.subtract(coat.bounds, box) * (1, 1, -1, -1) >= -1).all())


def _under_decal(wall: Wall, coat: Coat, repaint: Callable[[Coat], Coat]) -> Coat:
    """A coat repainted, except for its decal."""
    if not coat.decal:
        return repaint(coat)
    return relaid(wall, coat.with_decal(under=repaint(coat.bare()).texture)) if coat.decal.under else coat


def _pasted(coat: Coat, source: SparseTexture, box: BoxMm, x: float, y: float) -> Coat:
    """A coat with a box of another texture laid in it, moved by (x, y)."""
    target = coat.texture
    if source.channels != target.channels:
        target, source = target.in_colour(coat.rgb), source.in_colour(coat.rgb)
    place = left, top, right, bottom = box[0] + x, box[1] + y, box[2] + x, box[3] + y
    frame = figures.rectangle(place)

    def painter(window: TexelBox, old: Texels) -> Texels:
        inside = frame.shade(*window.centres_mm, window.texel_mm)
        return np.asarray(old + (source.shifted(window, x, y) - old) * inside)

    details: list[Detail] = [(TOP_LEVEL, place)]
    details += [(n, (a + x, b + y, c + x, d + y)) for n, (a, b, c, d) in source.details_in(box)]
    level = frame.level if coat.kind == "paint" else max(frame.level, _WEATHER_EDGE_LEVEL)
    sides = [
        (left, top, right, top),
        (left, bottom, right, bottom),
        (left, top, left, bottom),
        (right, top, right, bottom),
    ]
    for a, b, c, d in sides:  # where either texture reaches the rim, it is cut sharply
        here, there = (TexelBox.over(level, side, 1) for side in [(a, b, c, d), (a - x, b - y, c - x, d - y)])
        if target.find(here) is not None or source.find(there) is not None:
            details.append((level, (a, b, c, d)))
    return replace(coat, texture=target.painted(place, painter, details))
