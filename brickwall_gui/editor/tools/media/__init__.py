"""What a gesture's areas are laid in: cells, a piece or a coat."""

from brickwall_gui.editor.tools.base import Workbench
from brickwall_gui.editor.tools.media.base import Medium
from brickwall_gui.editor.tools.media.cells import CellMedium
from brickwall_gui.editor.tools.media.coats import CoatMedium
from brickwall_gui.editor.tools.media.pieces import PieceMedium

__all__ = ["CoatMedium", "in_hand"]


def in_hand(bench: Workbench, *, erase: bool = False) -> Medium:
    brush = bench.brushes.now
    medium = CellMedium if brush.keeps_to_cells else CoatMedium if brush.coating else PieceMedium
    return medium(bench, erase)
