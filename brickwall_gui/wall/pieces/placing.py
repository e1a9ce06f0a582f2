"""The edit that adds, changes, reorders or deletes pieces."""

from collections.abc import Iterable
from itertools import count

import numpy as np
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import COLOURS, FREE
from brickwall_gui.wall.paint import use_material
from brickwall_gui.wall.pieces.fitting import cells_along
from brickwall_gui.wall.pieces.piece import AUTOMATIC, Piece, Tiling, exceeded_limit
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.solving import fit_joints
from brickwall_gui.wall.top.line import following
from solver import Look, solve_grid


def set_pieces(draft: Draft, pieces: Iterable[Piece], materials: Iterable[Material] = ()) -> None:
    """Make these the wall's pieces, and lay automatic wall to meet the straight sides of those that are new.

    A material that a piece names and the wall lacks is taken from `materials`.
    """
    wall = draft.wall
    wanted = tuple(following(piece, wall.top_line) for piece in pieces)
    if reason := exceeded_limit(wanted):
        raise BadInput(f"{reason[:1].upper()}{reason[1:]}.")
    before = set(wall.settings.pieces)
    solved = tuple(
        piece if piece in before else with_tiling(piece, wall.settings) for piece in _seeded(wanted, before)
    )
    fresh = [piece for piece in solved if piece not in before]
    draft.configure(replace(wall.settings, pieces=solved))
    offered = {material.name: material for material in (*materials, *wall.settings.materials)}
    for name in sorted(set().union(*(piece.material_names for piece in fresh))):
        if name not in offered:
            raise BadInput(f"No material is called {name!r}.")
        use_material(draft, offered[name])
    fit_joints(draft, cells_along(wall, fresh))


def _seeded(pieces: tuple[Piece, ...], known: set[Piece]) -> list[Piece]:
    """A seed names a piece's stones, so a copy gets another. The pieces that the wall has keep theirs."""
    taken = {piece.seed for piece in pieces}
    spare, seen, seeded = (seed for seed in count() if seed not in taken), set(), list(pieces)
    for place, piece in sorted(enumerate(pieces), key=lambda entry: entry[1] not in known):
        if piece.seed in seen:
            seeded[place] = replace(piece, seed=next(spare))
        seen.add(piece.seed)
    return seeded


def with_tiling(piece: Piece, settings: Settings, *, afresh: bool = False) -> Piece:
    """A piece with the solver's stones in it, if it is automatic. Stones that still fit are kept."""
    if piece.fill != AUTOMATIC:
        return replace(piece, tiling=None)
    columns, rows = piece.solved_stones
    if piece.tiling and not afresh and (piece.tiling.columns, piece.tiling.rows) == (columns, rows):
        return piece
    # On a torus, so that it also serves where the piece runs all round a seamless wall.
    width, height = max(columns, 2), max(rows, 2)
    answer = solve_grid(
        np.ones((height, width), np.bool_),
        np.full((height + 1, width), FREE),
        np.full((height, width + 1), FREE),
        COLOURS,
        wrap_x=True,
        wrap_y=True,
        seed=settings.seed ^ piece.seed,
        look=Look(coursing=piece.coursing, variation=settings.variation, least_offset=settings.least_offset),
    )
    tops, lefts = (
        edges[:rows, :columns].astype(np.uint8).tobytes() for edges in (answer.horizontal, answer.vertical)
    )
    return replace(piece, tiling=Tiling(columns=columns, rows=rows, horizontal=tops, vertical=lefts))
