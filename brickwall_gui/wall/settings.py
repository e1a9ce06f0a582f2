"""Everything about a wall that is not a layer of cells or edges."""

from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from brickwall_gui.limits import CELL_MM_RANGE, MAX_CELLS, MAX_MATERIALS, MAX_PIECES, MAX_SEED, OFFSET_RANGE
from brickwall_gui.wall.folding.folds import USUAL_THICKNESS_MM, Curve, Folds, Thickness
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.output import ExportSettings, Light
from brickwall_gui.wall.pieces.piece import Piece, Share
from brickwall_gui.wall.reference import Reference
from brickwall_gui.wall.top.line import Top
from brickwall_gui.wall.touches import Touches

CellSize = Annotated[float, Meta(ge=CELL_MM_RANGE[0], le=CELL_MM_RANGE[1])]
RunLimit = Annotated[int, Meta(ge=1, le=MAX_CELLS)] | None


class Settings(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    materials: Annotated[tuple[Material, ...], Meta(min_length=1, max_length=MAX_MATERIALS)]
    cell_width_mm: CellSize = 225.0  # a cell is one average brick with its joint
    cell_height_mm: CellSize = 75.0
    seamless_x: bool = False
    seamless_y: bool = False
    seed: Annotated[int, Meta(ge=0, le=MAX_SEED)] = 0
    coursing: Share = 0.75
    max_run_x: RunLimit = None
    max_run_y: RunLimit = None
    variation: Share = 0.5
    least_offset: Annotated[int, Meta(ge=OFFSET_RANGE[0], le=OFFSET_RANGE[1])] = 3  # twelfths of a cell
    stitch: bool = True
    hole_edges: Literal["flush", "toothed"] = "flush"  # of the holes painted next
    # A brick lies on the corner of four tiles. Centred, the tiling is drawn half a cell right and down, so
    # that each cell shows one brick. Walls of format version 1 are not centred.
    centred: bool = False
    pieces: Annotated[tuple[Piece, ...], Meta(max_length=MAX_PIECES)] = ()
    top: Top = ()
    stones: Touches = ()
    thickness: Thickness = USUAL_THICKNESS_MM  # of the solid, behind the painted face
    folds: Folds = ()
    curve: Curve = 0.0
    # An offcut is a cut brick, or part of the next in its course. Before format version 3 it was mortar.
    lays_offcuts: bool = False
    reference: Reference | None = None
    light: Light = Light()
    export: ExportSettings = ExportSettings()
