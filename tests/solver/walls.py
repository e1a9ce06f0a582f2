"""Sites to test with, edits as the app makes them, and a checker that shares no code with the solver."""

from dataclasses import replace

import numpy as np

from solver import Look, solve_grid
from solver.local import DISAGREE, NO_TILING, Site, repair, solve_site

APP_LOOK = Look(coursing=0.75, variation=0.5, least_offset=3)
LAYERS = ("horizontal", "vertical", "released", "conflict")

# The colour of the top edge and of the left edge of the cell (x, y).
PATTERNS = {
    "running": lambda x, y: (2 + 6 * (y % 2) + 0 * x, 5 + 0 * (x + y)),
    "shifted": lambda x, y: (8 - 6 * (y % 2) + 0 * x, 5 + 0 * (x + y)),
    "flemish": lambda x, y: (3 + 4 * ((x + y) % 2), 5 + 0 * (x + y)),
    "raking": lambda x, y: (2 + 3 * (y % 3) + 0 * x, 5 + 0 * (x + y)),
    "upright": lambda x, y: (5 + 0 * (x + y), 2 + 6 * (x % 2) + 0 * y),
}


def blank_site(width, height, wrap_x=False, wrap_y=False, filled=True):
    return Site(
        region=np.full((height, width), filled),
        hand=np.full((height, width, 4), -1, np.int8),
        pinned_horizontal=np.full((height + 1, width), -1, np.int8),
        pinned_vertical=np.full((height, width + 1), -1, np.int8),
        horizontal=np.full((height + 1, width), 5, np.int8),
        vertical=np.full((height, width + 1), 5, np.int8),
        released=np.zeros((height, width), bool),
        conflict=np.zeros((height, width), np.uint8),
        colours=11,
        wrap_x=wrap_x,
        wrap_y=wrap_y,
    )


def solved(site, look=APP_LOOK, seed=0, stitch=True):
    solve_site(site, look=look, seed=seed, stitch=stitch)
    return site


def copied(site):
    return replace(site, **{k: v.copy() for k, v in vars(site).items() if isinstance(v, np.ndarray)})


def disc(site, centre_x, centre_y, radius):
    """Flat indices of a round dab, which crosses wrapped borders."""
    height, width = site.region.shape
    reach = int(radius)
    y, x = np.mgrid[-reach : reach + 1, -reach : reach + 1]
    inside = x * x + y * y <= radius * radius
    x, y = x[inside] + centre_x, y[inside] + centre_y
    x, y = x % width if site.wrap_x else x, y % height if site.wrap_y else y
    return np.unique((y * width + x)[(x >= 0) & (x < width) & (y >= 0) & (y < height)])


def paint(site, cells, what):
    """Paint "hole", "auto" or a pattern on flat indices or a mask. Returns (changed, newly automatic)."""
    cells = np.asarray(cells)
    cells = np.flatnonzero(cells) if cells.dtype == bool else cells
    y, x = np.divmod(cells, site.region.shape[1])
    region, hand = site.region[y, x], site.hand[y, x]
    site.region[y, x] = what != "hole"
    if what in PATTERNS:
        pattern = PATTERNS[what]
        (top, left), bottom, right = pattern(x, y), pattern(x, y + 1)[0], pattern(x + 1, y)[1]
        site.hand[y, x] = np.stack([top, bottom, left, right], axis=-1)
    else:
        site.hand[y, x] = -1
    changed = cells[(region != site.region[y, x]) | (hand != site.hand[y, x]).any(axis=-1)]
    return changed, changed if what == "auto" else changed[:0]


def mend(site, changed, reroll=(), look=APP_LOOK, seed=0, stitch=True):
    patch = repair(site, changed, reroll, look=look, seed=seed, stitch=stitch)
    for name, (indices, values) in patch.items():
        layer = getattr(site, name)
        assert (layer.take(indices) != values).all() and len(set(indices.tolist())) == len(indices)
        layer.put(indices, values)
    return patch


def tiles_of(horizontal, vertical):
    return np.stack([horizontal[:-1], horizontal[1:], vertical[:, :-1], vertical[:, 1:]], axis=-1)


def are_bricks(tiles):
    return (tiles[..., 0] == tiles[..., 1]) != (tiles[..., 2] == tiles[..., 3])


def altered_cells(before, after):
    return (tiles_of(before.horizontal, before.vertical) != tiles_of(after.horizontal, after.vertical)).any(
        -1
    )


def expected_conflicts(site):
    """Disagreements by comparing neighbours, and unsolvable components by `solve_grid`."""
    held = (site.hand[..., 0] >= 0) & ~site.released
    own = np.where(held[..., None], site.hand, -1)
    facing = np.empty_like(own)
    for side, (shift, axis, wraps) in enumerate(
        [(1, 0, site.wrap_y), (-1, 0, site.wrap_y), (1, 1, site.wrap_x), (-1, 1, site.wrap_x)]
    ):
        facing[..., side] = np.roll(own[..., side ^ 1], shift, axis)
        if not wraps:
            np.moveaxis(facing[..., side], axis, 0)[0 if shift == 1 else -1] = -1
    pins = tiles_of(site.pinned_horizontal, site.pinned_vertical)
    asked = np.where(pins >= 0, pins, facing)
    disagree = held & (((asked >= 0) & (asked != own)).any(-1) | ~are_bricks(own))

    loose = site.region & ~held
    horizontal, vertical = np.full_like(site.horizontal, -1), np.full_like(site.vertical, -1)
    for side, edges in enumerate((horizontal[:-1], horizontal[1:], vertical[:, :-1], vertical[:, 1:])):
        edges[loose] = asked[..., side][loose]
    unsolved = solve_grid(loose, horizontal, vertical, site.colours, site.wrap_x, site.wrap_y).unsolved
    return DISAGREE * disagree + NO_TILING * unsolved


def check_site(site):
    for edges in (site.horizontal, site.vertical):
        assert edges.min() >= 0 and edges.max() < site.colours
    assert not site.wrap_y or (site.horizontal[0] == site.horizontal[-1]).all()
    assert not site.wrap_x or (site.vertical[:, 0] == site.vertical[:, -1]).all()
    by_hand = site.hand[..., 0] >= 0
    assert not (site.released & ~by_hand).any()
    assert (site.conflict == expected_conflicts(site)).all()
    sound = site.region & (site.conflict == 0)
    tiles = tiles_of(site.horizontal, site.vertical)
    pins = tiles_of(site.pinned_horizontal, site.pinned_vertical)
    assert are_bricks(tiles)[sound].all()
    assert ((pins < 0) | (pins == tiles))[sound].all()
    assert (tiles == site.hand)[sound & by_hand & ~site.released].all()


def longest_run(mask, wraps=False):
    """The most true cells in a row; a full row that wraps counts twice its length."""
    rows = np.hstack([mask, mask]) if wraps else mask
    turns = np.flatnonzero(np.diff(np.pad(rows, ((0, 0), (1, 1))).ravel()))
    return int((turns[1::2] - turns[::2]).max(initial=0))


def offsets(horizontal, vertical):
    """By cell: the distance between the two joints that end on its through-joint."""
    tiles = tiles_of(horizontal, vertical).astype(int)
    return abs(tiles[..., 0] - tiles[..., 1]) + abs(tiles[..., 2] - tiles[..., 3])


def random_edit(site, rng):
    """One edit of any kind. Returns (changed, reroll)."""
    height, width = site.region.shape
    x, y = int(rng.integers(width)), int(rng.integers(height))
    kind = rng.choice(["hole", "auto", "auto", "pin", "pin", "unpin", "reroll", *PATTERNS])
    if kind in ("pin", "unpin"):
        colour = rng.choice([2, 5, 8]) if kind == "pin" else -1
        if rng.random() < 0.5:
            site.pinned_horizontal[[y, height] if y == 0 and site.wrap_y else y, x] = colour
        else:
            site.pinned_vertical[y, [x, width] if x == 0 and site.wrap_x else x] = colour
        return [y * width + x], []
    shapes = (
        disc(site, x, y, rng.choice([0, 1, 1.5, 2.5])),
        y * width + np.arange(x if rng.random() < 0.5 else 0, width),
        x + width * np.arange(y if rng.random() < 0.5 else 0, height),
        np.flatnonzero(rng.random(width * height) < rng.choice([0.1, 0.5, 1], p=[0.6, 0.2, 0.2])),
    )
    cells = shapes[rng.choice([0, 0, 0, 1, 2, 3])]
    return ([], cells) if kind == "reroll" else paint(site, cells, kind)
