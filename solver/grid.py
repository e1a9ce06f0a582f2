"""`solve_grid`: checking the arguments, and laying the answer out as arrays."""

from dataclasses import dataclass
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from solver.canvas import FREE, Canvas, Colours, Mask
from solver.fill.palette import colour_type
from solver.fill.piece import Piece, Style
from solver.fill.plan import Plan
from solver.look import Look


@dataclass(frozen=True, eq=False)
class Answer:
    """A tiling of every component that has one. An unpinned edge of no tiled cell is -1."""

    horizontal: Colours  # H+1 x W
    vertical: Colours  # H x W+1
    unsolved: Mask  # H x W: the cells of the components that have no tiling


def solve_grid(
    region: ArrayLike,
    horizontal: ArrayLike,
    vertical: ArrayLike,
    colours: int = 3,
    wrap_x: bool = False,
    wrap_y: bool = False,
    seed: int = 0,
    *,
    look: Look | None = None,
) -> Answer:
    """Tile a region with brick Wang tiles, or name the components that have no tiling.

    `region` is H x W and true for the cells to tile. `horizontal` (H+1 x W) holds each cell's top
    edge and `vertical` (H x W+1) its left edge: a pinned colour, or -1. On a wrapped axis the last
    edge is the first one again. A component is a set of cells joined by free edges.

    The decision is exact and the time linear in the cells (Derouet-Jourdan, Kaji and Mizoguchi,
    section 4). The arguments are left unchanged, and equal arguments give equal answers. Raises
    ValueError for arguments that describe no board.

    >>> answer = solve_grid([[1, 1]], [[0, 0], [1, 0]], [[2, -1, 0]])
    >>> answer.vertical.tolist(), bool(answer.unsolved.any())
    ([[2, 2, 0]], False)
    """
    if not isinstance(colours, Integral) or colours < 3:
        raise ValueError(f"colours must be a whole number from 3 up, not {colours!r}")
    if not isinstance(seed, Integral):
        raise ValueError(f"seed must be a whole number, not {seed!r}")
    if not isinstance(look, Look | None):
        raise ValueError(f"look must be a Look or None, not {look!r}")
    inside = checked_region(region, wrap_x, wrap_y)
    height, width = inside.shape
    canvas = Canvas(width, height, bool(wrap_x), bool(wrap_y))
    across = _checked_edges("horizontal", horizontal, (height + 1, width), int(colours))
    upright = _checked_edges("vertical", vertical, (height, width + 1), int(colours))
    if wrap_y:
        _check_wrap("horizontal", "column", across[0], across[-1])
    if wrap_x:
        _check_wrap("vertical", "row", upright[:, 0], upright[:, -1])
    canvas.join_borders(across, upright)
    unsolved = tile_region(canvas, inside, across, upright, Style(int(colours), look or Look(), int(seed)))
    return Answer(across, upright, unsolved)


def tile_region(canvas: Canvas, region: Mask, horizontal: Colours, vertical: Colours, style: Style) -> Mask:
    """Colour the free edges of the region in place, and return the cells that have no tiling."""
    unsolved = np.zeros(region.shape, np.bool_)
    cells = np.flatnonzero(region)
    if len(cells):
        sides = horizontal[:-1], horizontal[1:], vertical[:, :-1], vertical[:, 1:]
        legs = np.array([side[region] for side in sides])
        tiles, stuck = Plan(Piece(canvas, cells, legs), style).tiles()
        if stuck.any():
            unsolved[region] = stuck
            np.copyto(tiles, legs, where=stuck)
        for side, colours in zip(sides, tiles, strict=True):
            side[region] = colours
        canvas.join_borders(horizontal, vertical)
    return unsolved


def checked_region(region: ArrayLike, wrap_x: bool, wrap_y: bool) -> Mask:
    cells = _as_table("region", region)
    if cells.dtype != np.bool_ and cells.size and not 0 <= cells.min() <= cells.max() <= 1:
        raise ValueError("region must hold only 0 and 1")
    for name, wraps, span in (("wrap_x", wrap_x, cells.shape[1]), ("wrap_y", wrap_y, cells.shape[0])):
        if wraps and span < 2:
            raise ValueError(f"{name} needs 2 cells or more, not {span}")
    return cells.astype(np.bool_, copy=False)


def _as_table(name: str, values: ArrayLike) -> Colours:
    try:
        table = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} must have rows of equal length") from None
    if table.ndim != 2:
        raise ValueError(f"{name} must have 2 dimensions, not {table.ndim}")
    whole = table.dtype.kind in "biu" or (
        table.dtype.kind == "f" and np.isfinite(table).all() and (table == np.floor(table)).all()
    )
    if not whole:
        raise ValueError(f"{name} must hold whole numbers of at most 64 bits")
    return table


def _checked_edges(name: str, values: ArrayLike, shape: tuple[int, int], colours: int) -> Colours:
    """A copy, in the narrowest signed type that holds the colours."""
    edges = _as_table(name, values)
    if edges.shape != shape:
        raise ValueError(f"{name} must have the shape {shape}, not {edges.shape}")
    highest = min(colours, 2**63) - 1
    for extreme in (int(edges.min()), int(edges.max())) if edges.size else ():
        if not FREE <= extreme <= highest:
            raise ValueError(f"{name} holds {extreme}, which is neither -1 nor a colour from 0 to {highest}")
    return edges.astype(colour_type(colours), order="C")


def _check_wrap(name: str, line: str, first: Colours, last: Colours) -> None:
    clashes = np.flatnonzero((first != last) & (first != FREE) & (last != FREE))
    if len(clashes):
        at = clashes[0]
        raise ValueError(f"{name} pins the wrapped edge of {line} {at} to both {first[at]} and {last[at]}")
