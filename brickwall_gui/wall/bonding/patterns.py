"""Bonds for hand tiling: small tilings of a torus, repeated from the canvas's corner."""

from functools import cache
from typing import Annotated

import msgspec
import numpy as np
from msgspec import Meta

from brickwall_gui import jsontext
from brickwall_gui.limits import COLOURS, MAX_PATTERN_CELLS
from brickwall_gui.resources import ASSETS
from solver.canvas import Colours, Indices, is_brick

_Period = Meta(min_length=1, max_length=MAX_PATTERN_CELLS)
_Row = Annotated[tuple[Annotated[int, Meta(ge=0, lt=COLOURS)], ...], _Period]
_Rows = Annotated[tuple[_Row, ...], _Period]


class Pattern(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, cache_hash=True):
    """One repeat: the colours of each cell's top edge and left edge."""

    name: Annotated[str, Meta(min_length=1, max_length=80)]
    horizontal: _Rows
    vertical: _Rows

    def __post_init__(self) -> None:
        widths = {len(row) for row in self.horizontal + self.vertical}
        if len(widths) > 1 or len(self.horizontal) != len(self.vertical):
            raise ValueError("`horizontal` and `vertical` need the same number of equally long rows")
        invalid = np.argwhere(~is_brick(np.moveaxis(self.tiles(), -1, 0)))
        if len(invalid):
            y, x = invalid[0]
            raise ValueError(f"in row {y + 1}, cell {x + 1}, exactly one joint must run straight through")

    def tiles(self) -> Colours:
        """H x W x 4."""
        tops, lefts = np.array(self.horizontal, np.int8), np.array(self.vertical, np.int8)
        return np.stack([tops, np.roll(tops, -1, 0), lefts, np.roll(lefts, -1, 1)], axis=-1)

    def tiles_at(self, cell_x: Indices, cell_y: Indices) -> Colours:
        tiles = self.tiles()
        return np.asarray(tiles[cell_y % tiles.shape[0], cell_x % tiles.shape[1]])


@cache
def builtin_patterns() -> dict[str, Pattern]:
    """The shipped patterns by file stem, which is the name that `--outside` takes; running bond first."""
    paths = sorted((ASSETS / "patterns").glob("*.json"), key=lambda path: (path.stem != "running", path.stem))
    return {path.stem: jsontext.load(path.read_bytes(), Pattern, path.name) for path in paths}
