"""The wall: layers of cells and edges, and its settings."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import floor
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from brickwall_gui.limits import COLOURS
from brickwall_gui.wall.coats.coat import Coat
from brickwall_gui.wall.folding.corners import fold_places, with_quoins_turned
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.pieces.piece import BoxMm, Piece
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.top.line import Line, sky_above, spanning
from brickwall_gui.wall.touches import Touch
from solver.canvas import BOTTOM, FREE, LEFT, RIGHT, TOP, Canvas, Indices, Mask

# The solver works on the wall's own arrays, so the wall takes over its conventions.
__all__ = ["BOTTOM", "COLOURS", "FREE", "LEFT", "RIGHT", "TOP", "Colours", "Indices", "Mask", "Wall"]

MIDDLE = COLOURS // 2
SHARED_MM = 20.0  # on each side of a seamless border, where all variants and panels are alike

Colours = NDArray[np.int8]


class Layer(NamedTuple):
    """What all code needs to know of a layer. `Wall` says what each one means."""

    dtype: type[np.generic]
    blank: int
    edges: tuple[int, int] = (0, 0)  # the rows and columns that it has more than the cells
    channels: tuple[int, ...] = ()
    solver: bool = True  # the solver reads or writes it


LAYERS = {
    "region": Layer(np.bool_, False),
    "material": Layer(np.uint8, 0, solver=False),
    "weave": Layer(np.uint8, 0, solver=False),
    "toothed": Layer(np.bool_, False, solver=False),
    "hand": Layer(np.int8, FREE, channels=(4,)),
    "pinned_horizontal": Layer(np.int8, FREE, (1, 0)),
    "pinned_vertical": Layer(np.int8, FREE, (0, 1)),
    "horizontal": Layer(np.int8, MIDDLE, (1, 0)),
    "vertical": Layer(np.int8, MIDDLE, (0, 1)),
    "released": Layer(np.bool_, False),
    "conflict": Layer(np.uint8, 0),
}


@dataclass(eq=False)
class Wall:
    """H x W cells. On a seamless axis the last row or column of edges repeats the first."""

    settings: Settings

    # What the artist painted.
    region: Mask  # H x W; False is a hole
    material: NDArray[np.uint8]  # H x W, into settings.materials
    weave: NDArray[np.uint8]  # H x W; 0, or the number of a weave that is laid over the tiling
    toothed: Mask  # H x W; in a hole, whether the wall ends along its bricks instead of flush
    hand: Colours  # H x W x 4 (top, bottom, left, right); FREE where the cell is not hand-tiled
    pinned_horizontal: Colours  # H+1 x W; dragged joints, else FREE
    pinned_vertical: Colours  # H x W+1

    # What the solver made of it. Every edge has a colour, also inside holes and conflicts.
    horizontal: Colours  # H+1 x W: the top edge of each cell, which an upright joint crosses
    vertical: Colours  # H x W+1: the left edge of each cell, which a level joint crosses
    released: Mask  # H x W; hand-tiled cells given to the solver to stitch a seam
    conflict: NDArray[np.uint8]  # H x W; 0, or why the cell has no tile

    coats: tuple[Coat, ...] = ()  # from the wall outwards
    variant: int = 0  # from 1 in a variant or a panel of a seamless wall: it seeds the stones off the border
    kit: "Kit | None" = None  # if the wall is one panel of a kit, or what its panels have in common
    fixed_height_range_mm: float | None = None  # only while it is exported: see `ExportSettings`

    @classmethod
    def blank(cls, width: int, height: int, settings: Settings) -> "Wall":
        """A wall that is all hole."""
        layers: dict[str, Any] = {
            name: np.full(
                (height + kind.edges[0], width + kind.edges[1], *kind.channels), kind.blank, kind.dtype
            )
            for name, kind in LAYERS.items()
        }
        layers["toothed"][:] = settings.hole_edges == "toothed"
        return cls(settings, **layers)

    @property
    def width(self) -> int:
        return int(self.region.shape[1])

    @property
    def height(self) -> int:
        return int(self.region.shape[0])

    @property
    def canvas(self) -> Canvas:
        return Canvas(self.width, self.height, self.settings.seamless_x, self.settings.seamless_y)

    @property
    def size_mm(self) -> tuple[float, float]:
        return self.width * self.settings.cell_width_mm, self.height * self.settings.cell_height_mm

    @property
    def periods_mm(self) -> tuple[float, float]:
        """The width and height where the wall is seamless, else 0."""
        (width, height), settings = self.size_mm, self.settings
        return width * settings.seamless_x, height * settings.seamless_y

    def box_mm(self, box: tuple[float, float, float, float]) -> BoxMm:
        """A box of cells in millimetres."""
        x, y = self.settings.cell_width_mm, self.settings.cell_height_mm
        return box[0] * x, box[1] * y, box[2] * x, box[3] * y

    @property
    def top_line(self) -> Line:
        """The top edge from x = 0 to the wall's width, also where it is just the top of the canvas."""
        return spanning(self.settings.top, self.size_mm)

    @property
    def sky(self) -> Piece | None:
        """The hole above the top edge, if the wall has one."""
        settings = self.settings
        return sky_above(self.top_line, (settings.seamless_x, settings.seamless_y)) if settings.top else None

    @property
    def laid_pieces(self) -> tuple[Piece, ...]:
        """All that lies over the cells, from the lowest: the artist's pieces, then the sky."""
        pieces = self.settings.pieces
        if self.settings.folds:
            pieces = with_quoins_turned(pieces, self.fold_places)
        return (*pieces, sky) if (sky := self.sky) else pieces

    @property
    def fold_places(self) -> tuple[float, ...]:
        return fold_places(self.settings.folds, self.size_mm[0], self.settings.seamless_x)

    @property
    def has_parts(self) -> bool:
        """Whether anything lies over the cells: a piece, the sky, or corner stones."""
        return bool(self.settings.pieces or self.settings.top or self.settings.folds)

    @property
    def layers(self) -> dict[str, NDArray[Any]]:
        return {name: getattr(self, name) for name in LAYERS}

    # Heights and the reach of light follow from these three, so that they are the same in all of a kit.
    @property
    def all_pieces(self) -> tuple[Piece, ...]:
        return self.settings.pieces + self.kit.other_pieces if self.kit else self.settings.pieces

    @property
    def all_touches(self) -> tuple[Touch, ...]:
        return self.settings.stones + self.kit.other_touches if self.kit else self.settings.stones

    @property
    def all_coats(self) -> tuple[Coat, ...]:
        return self.coats + self.kit.other_coats if self.kit else self.coats

    @property
    def materials_in_use(self) -> list[Material]:
        """Those that a cell of wall is painted with, or that a piece or a touched stone is made of."""
        named = _material_names(self.all_pieces) | {
            touch.material for touch in self.all_touches if touch.material
        }
        materials, region = self.settings.materials, self.region
        if self.kit and self.kit.common.region.shape == region.shape:  # it differs in the midst of a resize
            region = region | self.kit.common.region
        named |= self.kit.hidden_materials if self.kit else set()
        if len(materials) == 1:
            return list(materials) if named or region.any() else []
        return [
            material
            for index, material in enumerate(materials)
            if material.name in named or (region & (self.material == index)).any()
        ]

    @property
    def lifts_mm(self) -> list[float]:
        """How far each part of the wall stands proud; negative where it is sunk."""
        return piece_lifts_mm(self.all_pieces)

    @property
    def tile_offset(self) -> float:
        """In cells, how far right of its cell and below it a tile is drawn. See `Settings.centred`."""
        return 0.5 * self.settings.centred

    def tiled_at(self, where: Any) -> Mask:
        """For an index into the cells: False where a weave or a flush hole cuts the tiling off."""
        return np.asarray(np.where(self.region[where], self.weave[where] == 0, self.toothed[where]))

    def cells_at(self, x: Indices, y: Indices) -> Indices:
        """Flat indices, wrapped on seamless axes; -1 off the canvas."""
        x = x % self.width if self.settings.seamless_x else x
        y = y % self.height if self.settings.seamless_y else y
        return np.where((x >= 0) & (x < self.width) & (y >= 0) & (y < self.height), y * self.width + x, -1)

    def cell_at(self, x: float, y: float) -> tuple[int, int] | None:
        """The cell under a point given in cells, wrapped on seamless axes; None off the canvas."""
        cell_x, cell_y = floor(x), floor(y)
        if self.settings.seamless_x:
            cell_x %= self.width
        if self.settings.seamless_y:
            cell_y %= self.height
        return (cell_x, cell_y) if 0 <= cell_x < self.width and 0 <= cell_y < self.height else None

    def copy(self) -> "Wall":
        layers: dict[str, Any] = {name: layer.copy() for name, layer in self.layers.items()}
        return replace(self, **layers)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Wall)
            and self.settings == other.settings
            and self.coats == other.coats
            and self.kit == other.kit
            and all(np.array_equal(layer, getattr(other, name)) for name, layer in self.layers.items())
        )


class Panel(NamedTuple):
    name: str
    wall: Wall  # whole, with the common things and its own


@dataclass(frozen=True)
class Kit:
    """Panels that fit side by side. Its walls are never written to, and have no kit. See `wall/kits/`."""

    common: Wall
    panels: tuple[Panel, ...]
    open: int | None = None  # the panel that the wall which holds this kit is; None for the common wall

    @property
    def shown(self) -> Wall:
        return self.common if self.open is None else self.panels[self.open].wall

    @property
    def walls(self) -> list[Wall]:
        return [self.common, *(panel.wall for panel in self.panels)]

    @cached_property
    def other_pieces(self) -> tuple[Piece, ...]:
        return tuple(dict.fromkeys(piece for wall in self._others for piece in wall.settings.pieces))

    @cached_property
    def other_touches(self) -> tuple[Touch, ...]:
        return tuple(dict.fromkeys(touch for wall in self._others for touch in wall.settings.stones))

    @cached_property
    def other_coats(self) -> tuple[Coat, ...]:
        return tuple(coat for wall in self._others for coat in wall.coats)

    @cached_property
    def hidden_materials(self) -> set[str]:
        """The names of those in other panels' patches, and under any panel's."""
        common, used = self.common, set[int]()
        for place, (_, wall) in enumerate(self.panels):
            patched = wall.material != common.material
            used.update(np.unique(common.material[patched]).tolist())
            if place != self.open:
                used.update(np.unique(wall.material[patched]).tolist())
        return {common.settings.materials[index].name for index in used}

    @property
    def _others(self) -> list[Wall]:
        return [panel.wall for place, panel in enumerate(self.panels) if place != self.open]


@lru_cache(4)
def _material_names(pieces: tuple[Piece, ...]) -> set[str]:
    return set().union(*(piece.material_names for piece in pieces))


@lru_cache(4)
def piece_lifts_mm(pieces: tuple[Piece, ...]) -> list[float]:
    return sorted({0.0}.union(*(piece.lifts_mm for piece in pieces)))
