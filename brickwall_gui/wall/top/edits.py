"""The edits that set a wall's top edge."""

from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.pieces.fitting import cells_along
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.reshape import add_courses
from brickwall_gui.wall.solving import fit_joints
from brickwall_gui.wall.top.line import Line, top_fault
from brickwall_gui.wall.top.shapes import with_chimney


def set_top(draft: Draft, top: Line) -> None:
    """Copings follow it, and automatic wall is laid to meet its level and upright parts."""
    wall = draft.wall
    if fault := top_fault(top):
        raise BadInput(f"{fault.capitalize()}.")
    draft.configure(replace(wall.settings, top=tuple((float(x), float(y)) for x, y in top)))
    set_pieces(draft, wall.settings.pieces)
    if sky := wall.sky:
        fit_joints(draft, cells_along(wall, [sky]))


def add_chimney(draft: Draft, middle: float) -> None:
    """The canvas grows if the stack needs room, so that the walls keep their height."""
    courses, line = with_chimney(draft.wall, middle)
    add_courses(draft, courses)
    set_top(draft, line)
