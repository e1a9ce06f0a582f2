"""What a gesture's new pieces and decals share."""

from collections.abc import Sequence

from brickwall_gui.editor.tools.media.base import OUTSIDE_SELECTION, Medium
from brickwall_gui.wall.pieces import arranging
from brickwall_gui.wall.pieces.arranging import M


def with_mirror_images(medium: Medium, thing: M) -> Sequence[M]:
    """A thing and its images across the wall, but for one that would lie on itself. Text stays readable."""
    (width, height), things = medium.wall.size_mm, [thing]
    if medium.brush.mirror_x:
        things += arranging.mirrored(things, width / 2)
    if medium.brush.mirror_y:
        things += arranging.moved(things, 0, height - 2 * thing.box[1] - thing.box[3])
    distinct = {(round(each.box[0]), round(each.box[1])): each for each in things[::-1]}
    return list(distinct.values())[::-1]


def show_objects(medium: Medium, things: Sequence[M]) -> None:
    """Those that lie on the wall and meet the selection."""
    wall, bounds = medium.wall, medium.bounds_mm
    kept = [thing for thing in things if arranging.shifts_onto(wall, thing.bounds, bounds)]
    if things and not kept and medium.session.selection:
        medium.session.refused.emit(OUTSIDE_SELECTION)
    medium.bench.picked.preview_added([arranging.kept_on(wall, [thing])[0] for thing in kept])
