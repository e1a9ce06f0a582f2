"""Solving a whole site from scratch."""

import numpy as np

from solver.canvas import BOTTOM, FREE, LEFT, RIGHT, TOP, Colours, Indices, Mask
from solver.fill.chains import COLUMNS, ROWS
from solver.fill.noise import noise
from solver.fill.palette import aim_table
from solver.fill.piece import Style
from solver.grid import tile_region
from solver.local import stitching
from solver.local.site import DISAGREE, NO_TILING, Site
from solver.local.trial import Trial
from solver.look import Look


def solve_site(site: Site, *, look: Look, seed: int, stitch: bool) -> None:
    """Write the site's edges, conflicts and releases. With `stitch` the releases are chosen anew;
    without it, those given are kept, which spares that work when only the look or seed is new. Linear."""
    style = Style(site.colours, look, seed)
    site.released &= (site.hand[..., TOP] != FREE) & (not stitch)
    held, clashing = _lay_demands(site)
    if stitch and held.any():
        trial = Trial(site)
        stitching.stitch(trial, clashing.tolist(), _suspects(site, held).tolist(), style.palette.offset)
        if trial.toggled:
            site.released.put(trial.toggled_cells(), True)
            held, clashing = _lay_demands(site)
    unsolved = tile_region(site.canvas, site.region & ~held, site.horizontal, site.vertical, style)
    np.multiply(unsolved, np.uint8(NO_TILING), out=site.conflict)
    site.conflict.put(clashing, DISAGREE)
    _colour_the_rest(site, style)


def _sides(site: Site) -> tuple[Colours, Colours, Colours, Colours]:
    return site.horizontal[:-1], site.horizontal[1:], site.vertical[:, :-1], site.vertical[:, 1:]


def _lay_demands(site: Site) -> tuple[Mask, Indices]:
    """Set the edges to what pins and held cells ask, else FREE. Returns the held and the clashing cells."""
    tiles = site.hand.transpose(2, 0, 1).copy()
    held = (tiles[TOP] != FREE) & ~site.released
    tiles |= held.view(np.int8) - np.int8(1)  # all bits set is FREE
    site.horizontal[:] = site.vertical[:] = FREE
    for side, colours in zip(_sides(site), tiles, strict=True):
        np.maximum(side, colours, out=side)
    site.canvas.join_borders(site.horizontal, site.vertical)
    np.copyto(site.horizontal, site.pinned_horizontal, where=site.pinned_horizontal != FREE)
    np.copyto(site.vertical, site.pinned_vertical, where=site.pinned_vertical != FREE)

    overruled = (tiles[TOP] == tiles[BOTTOM]) == (tiles[LEFT] == tiles[RIGHT])
    for side, colours in zip(_sides(site), tiles, strict=True):
        overruled |= side != colours
    losers = np.flatnonzero(overruled & held)
    if not len(losers):
        return held, losers
    demands = Trial(site).demands(site.canvas.with_neighbours(losers))
    return held, demands.cells[demands.clashing]


def _suspects(site: Site, held: Mask) -> Indices:
    """At least one cell of each component: the loose cells with no free leg up or to the left.

    Such a leg is open, or leads to an earlier cell of the same component, or crosses the border.
    """
    closed_above, closed_left = site.horizontal[:-1] != FREE, site.vertical[:, :-1] != FREE
    closed_above[0] |= site.wrap_y
    closed_left[:, 0] |= site.wrap_x
    return np.flatnonzero(site.region & ~held & closed_above & closed_left)


def _colour_the_rest(site: Site, style: Style) -> None:
    """Colour the edges in holes and conflicts. Upright joints alternate, to give a hole's edge teeth."""
    teeth = aim_table(style.palette.count, 1.0, min(style.look.variation, 0.6))
    for axis, layer, aims in ((COLUMNS, site.horizontal, teeth), (ROWS, site.vertical, style.aims[ROWS])):
        edges = np.flatnonzero(layer == FREE)
        place = edges // layer.shape[1] if axis == COLUMNS else edges % layer.shape[1]
        colours = style.palette.nearest(aims)
        layer.put(edges, colours.take((place & 1) << 8 | noise(style.seed, f"hole {axis}", edges) & 255))
    site.canvas.join_borders(site.horizontal, site.vertical)
