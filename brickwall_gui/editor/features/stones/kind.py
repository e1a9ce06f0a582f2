"""A single stone, in the painted wall or in a piece, as a thing that can be picked."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from msgspec.structs import asdict, replace

from brickwall_gui.editor.state.brush import Brush
from brickwall_gui.editor.state.kinds import Kind, PieceKind
from brickwall_gui.editor.state.session import Session
from brickwall_gui.masonry.probing import Probe, outline_at, points_along
from brickwall_gui.masonry.retouching import touch_at, touch_stones
from brickwall_gui.masonry.stones import Table
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.arranging import Loop
from brickwall_gui.wall.pieces.piece import BoxMm
from brickwall_gui.wall.shapes import Point
from brickwall_gui.wall.touches import Touch

_MOST_KEPT = 4096


@dataclass(frozen=True, order=True)
class StoneId:
    """Two points on one stone name the same stone."""

    identity: int
    point: Point = field(compare=False)


class StoneKind(Kind[Touch]):
    """A stone is given by all that was done to it, which is mostly nothing."""

    noun, thing, is_part = "stone", Touch, True

    def __init__(self, session: Session, pieces: PieceKind) -> None:
        self._session, self._pieces = session, pieces
        # Every move of the pointer asks for each picked stone several times.
        self._found_in: object = None
        self._found: dict[Point, Touch | None] = {}
        self._outlines: dict[int, tuple[Table, list[Loop]]] = {}

    def meeting(self, wall: Wall, box: BoxMm) -> Sequence[StoneId]:
        return _named(wall, [box[:2]]) if box[:2] == box[2:] else ()

    def along(self, wall: Wall, start: Point, end: Point) -> Sequence[StoneId]:
        """A drag that stays within a course's height of level keeps to its row."""
        is_level = abs(end[1] - start[1]) < wall.settings.cell_height_mm
        return _named(wall, points_along(wall, start, (end[0], start[1]) if is_level else end))

    def point_of(self, which: StoneId) -> Point:
        return which.point

    def find(self, wall: Wall, which: StoneId) -> Touch | None:
        now = wall.settings, id(wall), self._session.document.state
        if now != self._found_in or len(self._found) > _MOST_KEPT:
            self._found_in, self._found = now, {}
        if which.point not in self._found:
            self._found[which.point] = touch_at(wall, which.point)
        return self._found[which.point]

    def title(self, thing: Touch) -> str:
        return "Lost stone" if thing.lost else "Stone"

    def outline(self, thing: Touch) -> list[Loop]:
        wall = self._session.wall
        if (stone := Probe(wall).stone(thing.at)) is None:
            return []
        identity = int(stone.identity[0])
        if identity not in self._outlines or self._outlines[identity][0] is not stone:
            if len(self._outlines) > _MOST_KEPT:
                self._outlines.clear()
            loops = (np.array([*loop, loop[0]], float) for loop in outline_at(wall, thing.at))
            self._outlines[identity] = stone, list(loops)
        return self._outlines[identity][1]

    def change(self, draft: Draft, changes: Mapping[StoneId, Touch | None], rough: bool) -> None:
        """To delete a stone is to knock it out."""
        alike: dict[Touch | None, list[Point]] = defaultdict(list)
        for which, touch in changes.items():
            alike[touch and replace(touch, at=(0, 0))].append(which.point)
        for touch, points in alike.items():
            values: dict[str, object] = asdict(touch) if touch else {"lost": True}
            values.pop("at", None)
            if touch and touch.material:
                values["material"] = self._pieces.materials[touch.material]
            touch_stones(draft, points, **values)

    def restyled(self, wall: Wall, thing: Touch, brush: Brush, chosen: Collection[str]) -> Touch | None:
        return replace(thing, material=brush.material.name) if "material" in chosen else None


def _named(wall: Wall, points: list[Point]) -> list[StoneId]:
    probe = Probe(wall)
    return [StoneId(identity, point) for point in points if (identity := probe.identity(point))]
