"""A rectangle of wall: copied, pasted, moved, or turned into a pattern."""

import dataclasses
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_PATTERN_CELLS
from brickwall_gui.wall.bonding.bonds import Bond
from brickwall_gui.wall.bonding.joints import unpin_cells
from brickwall_gui.wall.bonding.patterns import Pattern
from brickwall_gui.wall.bonding.tiles import tile_grid
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.edits import clear_coats, cut_out, paste_coats
from brickwall_gui.wall.model import FREE, LAYERS, TOP, Indices, Wall
from brickwall_gui.wall.paint import Mode, Paint, adopt_material, paint
from brickwall_gui.wall.picking import paint_at
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.shapes import Box, cells_of, rectangle
from brickwall_gui.wall.solving import mend, solve
from brickwall_gui.wall.touches import Touch, checked


def clipped(wall: Wall, box: Box) -> Box | None:
    """The part of a box that lies on the canvas."""
    x0, y0, x1, y1 = max(box[0], 0), max(box[1], 0), min(box[2], wall.width), min(box[3], wall.height)
    return (x0, y0, x1, y1) if x0 < x1 and y0 < y1 else None


def copy(wall: Wall, box: Box) -> Wall:
    """The cells of a box on the canvas, its coats and the pieces that lie wholly in it, as a wall."""
    left, top, _, _ = box_mm = wall.box_mm(box)
    return dataclasses.replace(_copy_stones(wall, box), coats=cut_out(wall.coats, box_mm, -left, -top))


def _copy_stones(wall: Wall, box: Box) -> Wall:
    x0, y0, x1, y1 = box
    layers: dict[str, Any] = {
        name: layer[y0 : y1 + LAYERS[name].edges[0], x0 : x1 + LAYERS[name].edges[1]].copy()
        for name, layer in wall.layers.items()
    }
    left, top = x0 * wall.settings.cell_width_mm, y0 * wall.settings.cell_height_mm
    pieces = tuple(piece.moved(-left, -top) for piece in pieces_in(wall, box))
    stones = tuple(
        touch.moved(-left, -top) for touch in wall.settings.stones if touch.is_in(wall.box_mm(box))
    )
    settings = replace(
        wall.settings,
        seamless_x=False,
        seamless_y=False,
        pieces=pieces,
        top=(),
        stones=stones,
        reference=None,
    )
    return Wall(settings, **layers)


def pieces_in(wall: Wall, box: Box) -> list[Piece]:
    """The pieces whose own boxes lie wholly in a box of cells."""
    left, top, right, bottom = wall.box_mm(box)
    return [
        piece
        for piece in wall.settings.pieces
        for x, y, width, height in [piece.box]
        if piece.shape != "coping"  # it belongs to the top edge
        and left - 1 <= x <= right + 1 - width
        and top - 1 <= y <= bottom + 1 - height
    ]


def drop_pieces(draft: Draft, box: Box) -> None:
    """Delete the pieces that lie wholly in a box of cells, and the touches to its stones."""
    _paste_touches(draft, (), box)
    if gone := set(pieces_in(draft.wall, box)):
        set_pieces(draft, (piece for piece in draft.wall.settings.pieces if piece not in gone))


def paste(draft: Draft, clip: Wall, x: int, y: int) -> None:
    """Lay a copy with its corner at (x, y). It keeps its bricks, except where its rim must adapt."""
    wall = draft.wall
    box = clipped(wall, (x, y, x + clip.width, y + clip.height))
    if box is None:
        return
    whole, clip = clip, _copy_stones(clip, (box[0] - x, box[1] - y, box[2] - x, box[3] - y))
    cells = cells_of(wall, [rectangle(box)])
    freed = unpin_cells(draft, cells)
    for name, kind in LAYERS.items():
        if name != "material":
            _paste_layer(draft, name, getattr(clip, name), cells.reshape(clip.region.shape), kind.edges)
    for index in np.unique(clip.material[clip.region]):
        painted = cells[(clip.region & (clip.material == index)).ravel()]
        draft.write("material", painted, adopt_material(draft, clip.settings.materials[index]))
    mend(draft, np.append(cells, freed))
    _paste_pieces(draft, whole, x, y)
    _paste_touches(draft, [_adopted(draft, touch, clip) for touch in clip.settings.stones], box)
    shown = box[0] - x, box[1] - y, box[2] - x, box[3] - y
    paste_coats(draft, whole.coats, wall.box_mm(shown), *wall.box_mm((x, y, x, y))[:2])


def _paste_layer(
    draft: Draft, name: str, layer: NDArray[Any], cells: Indices, edges: tuple[int, int]
) -> None:
    """The edges on the rim stay as they are, since the cells outside share them."""
    rows, columns = edges
    where = (cells + columns * (cells // draft.wall.width))[rows:, columns:]
    values = layer[rows : cells.shape[0], columns : cells.shape[1]]
    draft.write(name, where.ravel(), values.reshape(-1, *layer.shape[2:]))


def _paste_pieces(draft: Draft, clip: Wall, x: int, y: int) -> None:
    wall, pieces = draft.wall, []
    for piece in clip.settings.pieces:
        used = [material for material in clip.settings.materials if material.name in piece.material_names]
        names = {}
        for material in used:
            index = adopt_material(draft, material)
            names[material.name] = wall.settings.materials[index].name
        pieces.append(
            piece.renamed(names).moved(x * wall.settings.cell_width_mm, y * wall.settings.cell_height_mm)
        )
    if pieces:
        set_pieces(draft, (*wall.settings.pieces, *pieces))


def _adopted(draft: Draft, touch: Touch, clip: Wall) -> Touch:
    for material in clip.settings.materials:
        if material.name == touch.material:
            index = adopt_material(draft, material)
            return replace(touch, material=draft.wall.settings.materials[index].name)
    return touch


def _paste_touches(draft: Draft, touches: Iterable[Touch], box: Box) -> None:
    """These, measured from a box's corner, take the place of those in it."""
    settings, box_mm = draft.wall.settings, draft.wall.box_mm(box)
    kept = (touch for touch in settings.stones if not touch.is_in(box_mm))
    stones = checked([*kept, *(touch.moved(*box_mm[:2]) for touch in touches)])
    draft.configure(replace(settings, stones=stones))


def move(
    draft: Draft, box: Box, step: tuple[int, int], patterns: Iterable[Bond], *, keep: bool = False
) -> None:
    """Move a box, or with `keep` a copy of it. Whatever mostly surrounded it closes the gap."""
    if not any(step):
        return
    clip = copy(draft.wall, box)
    if not keep:
        drop_pieces(draft, box)
        clear_coats(draft, draft.wall.box_mm(box))
        paint(draft, cells_of(draft.wall, [rectangle(box)]), _surroundings(draft.wall, box, patterns))
    paste(draft, clip, box[0] + step[0], box[1] + step[1])


def as_pattern(wall: Wall, box: Box, name: str) -> Pattern:
    """The bricks in a box as a repeat. Its rim is stitched where it does not meet itself."""
    clip = _copy_stones(wall, box)
    if max(clip.width, clip.height) > MAX_PATTERN_CELLS:
        raise BadInput(f"A pattern is at most {MAX_PATTERN_CELLS} cells a side. Select less.")
    if min(clip.width, clip.height) < 2 or not clip.region.any():
        raise BadInput("A pattern needs a selection of wall that is at least 2 × 2 cells.")
    settings = replace(wall.settings, seamless_x=True, seamless_y=True, stitch=True, pieces=(), top=())
    torus = Wall.blank(clip.width, clip.height, settings)
    torus.region[:] = True
    sound = clip.region & (clip.conflict == 0)
    torus.hand[sound] = tile_grid(clip.horizontal, clip.vertical)[sound]
    solve(torus)
    tops, lefts = torus.horizontal[:-1].tolist(), torus.vertical[:, :-1].tolist()
    return Pattern(name=name, horizontal=tuple(map(tuple, tops)), vertical=tuple(map(tuple, lefts)))


def _surroundings(wall: Wall, box: Box, patterns: Iterable[Bond]) -> Paint:
    ring = rectangle((box[0] - 1, box[1] - 1, box[2] + 1, box[3] + 1))
    ring.mask[1:-1, 1:-1] = False
    y, x = np.divmod(cells_of(wall, [ring]), wall.width)
    if not len(x):
        return Paint(Mode.HOLE)
    bonds = wall.weave[y, x].astype(np.intp) * 2 + (wall.hand[y, x, TOP] != FREE)
    kinds = (wall.region[y, x] * (1 + wall.material[y, x] + 256 * bonds)).tolist()
    typical = kinds.index(Counter(kinds).most_common(1)[0][0])
    found = paint_at(wall, x[typical], y[typical], patterns)
    return Paint(Mode.AUTOMATIC, found.material) if isinstance(found.bond, tuple) else found
