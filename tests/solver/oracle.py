"""Small random boards, and brute force to decide them. Shares no code with the solver."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from hypothesis import strategies as st

from solver import solve_grid
from tests.solver.walls import are_bricks, tiles_of


@dataclass
class Grid:
    region: np.ndarray
    horizontal: np.ndarray
    vertical: np.ndarray
    colours: int = 3
    wrap_x: bool = False
    wrap_y: bool = False

    def solve(self, **options):
        return solve_grid(**vars(self), **options)

    def legs(self, x, y):
        """The names of the top, bottom, left and right edges."""
        height, width = self.region.shape
        right, below = (x + 1) % width if self.wrap_x else x + 1, (y + 1) % height if self.wrap_y else y + 1
        return ("horizontal", x, y), ("horizontal", x, below), ("vertical", x, y), ("vertical", right, y)

    def cells(self):
        return [(x, y) for y, x in np.argwhere(self.region).tolist()]

    def pins(self):
        edges = {edge for cell in self.cells() for edge in self.legs(*cell)}
        colours = {(kind, x, y): int(getattr(self, kind)[y, x]) for kind, x, y in sorted(edges)}
        return {edge: colour for edge, colour in colours.items() if colour >= 0}


def free_grid(width, height, colours=3, wrap_x=False, wrap_y=False):
    edges = np.full((height + 1, width), -1), np.full((height, width + 1), -1)
    return Grid(np.ones((height, width), bool), *edges, colours, wrap_x, wrap_y)


def pinned_grid(region, rng, colours=3, wrap_x=False, wrap_y=False, boundary=1.0, inner=0.0):
    """Pins these shares of the boundary and of the other edges. Few colours make more boards unsolvable."""
    region = np.array(region, bool)
    used = rng.choice(colours, rng.choice([2, min(colours, 11)]), replace=False)
    layers = []
    for cells, wraps in ((region, wrap_y), (region.T, wrap_x)):
        padded = np.pad(cells, ((1, 1), (0, 0)), "wrap" if wraps else "constant")
        share = np.where(padded[1:] != padded[:-1], boundary, inner)
        edges = np.where(rng.random(share.shape) < share, rng.choice(used, share.shape), -1)
        if wraps:
            edges[-1] = edges[0]
        layers.append(edges)
    return Grid(region, layers[0], layers[1].T, colours, wrap_x, wrap_y)


@st.composite
def small_grids(draw, largest=4, colours=(3, 3, 4)):
    width, height = draw(st.integers(1, largest)), draw(st.integers(1, largest))
    wrap_x, wrap_y = width > 1 and draw(st.booleans()), height > 1 and draw(st.booleans())
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    region = rng.random((height, width)) < draw(st.sampled_from([0.55, 0.75, 1]))
    shares = draw(st.sampled_from([1, 1, 0.85])), draw(st.sampled_from([0, 0.15, 0.5]))
    return pinned_grid(region, rng, draw(st.sampled_from(colours)), wrap_x, wrap_y, *shares)


def components(grid):
    pins, groups = grid.pins(), []
    for cell in grid.cells():
        cells, edges = [cell], set(grid.legs(*cell)) - pins.keys()
        for group in [group for group in groups if group[1] & edges]:
            groups.remove(group)
            cells, edges = group[0] + cells, edges | group[1]
        groups.append((cells, edges))
    return [sorted(cells) for cells, _ in groups]


def has_tiling(grid, cells):
    """Try every colour on every free edge, cell by cell."""

    def extend(done, colouring):
        if done == len(cells):
            return True
        legs = grid.legs(*cells[done])
        options = [[colouring[edge]] if edge in colouring else range(grid.colours) for edge in legs]
        return any(
            extend(done + 1, colouring | dict(zip(legs, tile, strict=True)))
            for tile in product(*options)
            if (tile[0] == tile[1]) != (tile[2] == tile[3])
        )

    return extend(0, grid.pins())


def unsolvable_cells(grid):
    return {cell for cells in components(grid) if not has_tiling(grid, cells) for cell in cells}


def check_answer(grid, answer):
    """Pins stand, borders wrap, and every cell not called unsolved is a brick tile."""
    for given, found in ((grid.horizontal, answer.horizontal), (grid.vertical, answer.vertical)):
        assert found.shape == given.shape and ((given < 0) | (given == found)).all()
    assert not grid.wrap_y or (answer.horizontal[0] == answer.horizontal[-1]).all()
    assert not grid.wrap_x or (answer.vertical[:, 0] == answer.vertical[:, -1]).all()
    assert not (answer.unsolved & ~grid.region).any()
    tiles = tiles_of(answer.horizontal, answer.vertical)[grid.region & ~answer.unsolved]
    assert (
        are_bricks(tiles).all()
        and (tiles >= 0).all()
        and all(c < grid.colours for c in np.unique(tiles).tolist())
    )
