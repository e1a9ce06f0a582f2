"""How the faces between a wall's folds change their lengths, and what lies on them goes along."""

from collections.abc import Iterator
from dataclasses import replace as with_fields
from itertools import pairwise

import numpy as np
from msgspec.structs import replace

from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.coat import Coat
from brickwall_gui.wall.coats.edits import relaid, set_coats, with_strips
from brickwall_gui.wall.folding.corners import is_on_fold
from brickwall_gui.wall.folding.folds import SAME_PLACE_MM
from brickwall_gui.wall.model import Indices, Wall
from brickwall_gui.wall.pieces.arranging import fitted, moved
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.reshape import bond_period, check_size
from brickwall_gui.wall.solving import fit_joints, mend
from brickwall_gui.wall.top.line import Line
from brickwall_gui.wall.touches import Touch

Moves = dict[float, float]  # where the ends of all faces lie and where they go, from left to right


def spread(x: float, moves: Moves) -> float:
    """Where a place goes that keeps its share of its face. Past the ends it keeps its distance."""
    return round(x + float(np.interp(x, list(moves), [new - old for old, new in moves.items()])), 6)


def spread_line(line: Line, moves: Moves) -> Line:
    return tuple((spread(x, moves), y) for x, y in line)


def carried(piece: Piece, moves: Moves, *, spreading: bool) -> Piece:
    """Quoins keep to their fold, and what runs from fold to fold still does. The rest may spread out."""
    left, top, width, height = piece.box
    if piece.shape == "coping":  # it follows the top edge
        return piece
    if held := [old for old in moves if is_on_fold(piece, old)]:
        step = moves[held[0]] - held[0]
    elif all(any(abs(end - old) < SAME_PLACE_MM for old in moves) for end in (left, left + width)):
        return fitted([piece], (spread(left, moves), top, spread(left + width, moves), top + height))[0]
    else:
        step = spreading * (spread(left + width / 2, moves) - left - width / 2)
    return moved([piece], step, 0)[0] if step else piece


def carried_touch(
    touch: Touch, before: tuple[Piece, ...], after: tuple[Piece, ...], step: float = 0
) -> Touch:
    """A stone's touch goes with the uppermost piece that it lies in, or else a step."""
    x, y = touch.at
    for old, new in zip(reversed(before), reversed(after), strict=True):
        left, top, right, bottom = old.bounds
        if left <= x <= right and top <= y <= bottom and old.shape != "coping":
            return touch.moved(new.box[0] - old.box[0], 0)
    return touch.moved(step, 0)


def stretch_faces(draft: Draft, moves: Moves) -> None:
    """Each face gains or loses whole repeats of its bond at its right end, where its paint goes on or is cut.

    The bricks stretch a little, to make the lengths exact.
    """
    old, settings = draft.wall, draft.wall.settings
    columns = _source_columns(old, moves)
    check_size(len(columns), old.height, settings)
    pieces = tuple(carried(piece, moves, spreading=True) for piece in settings.pieces)
    brick = max(moves.values()) / len(columns)

    def step_of_cell(x: float) -> float:
        column = x / settings.cell_width_mm
        nearest = int(np.abs(columns + 0.5 - column).argmin())
        return float((nearest + column - columns[nearest]) * brick - x)

    edges = np.append(columns, old.width)
    new = with_fields(
        old,
        settings=replace(
            settings,
            cell_width_mm=brick,
            pieces=(),
            folds=tuple((spread(x, moves), degrees) for x, degrees in settings.folds),
            top=spread_line(settings.top, moves),
            stones=tuple(
                carried_touch(touch, settings.pieces, pieces, step_of_cell(touch.at[0]))
                for touch in settings.stones
            ),
        ),
    )
    for name, layer in old.layers.items():
        setattr(new, name, layer.take(columns if layer.shape[1] == old.width else edges, axis=1))
    set_coats(Draft(new), (relaid(new, _carried_coat(coat, moves, old.size_mm[1])) for coat in old.coats))
    draft.become(new)
    is_copy = np.append(False, columns[1:] <= np.maximum.accumulate(columns)[:-1])
    is_spliced = is_copy | (np.diff(edges) != 1)
    spliced, copies = (np.flatnonzero(np.tile(each, old.height)) for each in (is_spliced, is_copy))
    mend(draft, spliced, copies)
    set_pieces(draft, pieces)
    fit_joints(draft, np.arange(new.region.size))


def _source_columns(wall: Wall, moves: Moves) -> Indices:
    """For each column of the stretched wall, the one that it is a copy of."""
    brick, period = wall.settings.cell_width_mm, bond_period(wall, axis=1)
    columns: list[int] = []
    for (start, new_start), (end, new_end) in pairwise(moves.items()):
        first, last = round(start / brick), round(end / brick)
        repeats = round((new_end - new_start - end + start) / brick / period)
        face = np.arange(first, last + period * max(repeats, -((last - first - 1) // period)))
        columns += np.where(face < last, face, last - period + (face - last) % period).tolist()
    return np.array(columns).clip(0, wall.width - 1)


def _carried_coat(coat: Coat, moves: Moves, height: float) -> Coat:
    paint = with_strips(coat.bare(), list(_strips(moves, goes_on=coat.kind != "paint")), height)
    if not coat.decal:
        return paint
    left, top, width, down = coat.box
    box = spread(left + width / 2, moves) - width / 2, top, width, down
    return coat.with_decal(box=box, under=paint.texture)


def _strips(moves: Moves, *, goes_on: bool) -> Iterator[tuple[float, float, float]]:
    """From and to where the old wall is taken, and its step. To go on, a face's end is repeated."""
    for (start, new_start), (end, new_end) in pairwise(moves.items()):
        laid = min(end - start, new_end - new_start)
        yield start, start + laid, new_start - start
        while goes_on and (more := min(new_end - new_start - laid, end - start)) > SAME_PLACE_MM:
            laid += more
            yield end - more, end, new_start + laid - end
