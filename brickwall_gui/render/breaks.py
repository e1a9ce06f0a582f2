"""What would break a kit's shared border: the things of a panel's own that change a pixel there.

Drawing the border with and without each is exact, where a distance would have to allow for the longest
shadow and the largest stone, and would leave no room for a window.
"""

import dataclasses
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from brickwall_gui.render.maps import render
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.sampling.frame import PixelBox, picture_size
from brickwall_gui.wall.kits.owning import COATS, PIECES, SORTS, TOUCHES, Sort, Thing, holding, own_holes
from brickwall_gui.wall.kits.panels import panel_walls
from brickwall_gui.wall.kits.patches import own_patches
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import BoxMm

_MAPS = ("basecolor", "normal", "height", "roughness", "ao", "lit")
_PIXEL_MM = 6
_MOST_PIXELS = 1024  # along a border
_VISIBLE = 4 / 255  # of a map's range

_Suspect = tuple[Sort | None, Thing]  # with no sort, the thing is one of these
_HOLES, PATCHES, _FOLDS = "a painted hole", "a patch of bond or material", "a fold"


class Break(NamedTuple):
    panel: str
    sort: Sort | None  # None for painted holes, patches and folds
    thing: Thing
    stretches: list[BoxMm]  # of the border, where it shows

    @property
    def title(self) -> str:
        if self.sort is PIECES:
            return f"the piece “{self.thing.name or self.thing.shape}” at {self.thing.box[0]:.0f} mm"
        if self.sort is TOUCHES:
            return f"the touched stone at {self.thing.at[0]:.0f} mm"
        return f"the coat “{self.thing.name}”" if self.sort is COATS else str(self.thing)

    def __str__(self) -> str:
        return f"in the panel “{self.panel}”, {self.title} reaches the border that the panels share"


def find_breaks(wall: Wall) -> list[Break]:
    """Those of all a kit's panels; none if the wall is no kit."""
    return [found for name, panel in panel_walls(wall).items() for found in breaks_in(name, panel)]


def breaks_in(name: str, panel: Wall) -> Iterator[Break]:
    assert panel.kit
    common = panel.kit.common
    suspects: list[_Suspect] = [(sort, thing) for sort in SORTS for thing in sort.own(panel, common)]
    suspects += [(None, _HOLES)] * bool(own_holes(panel, common).any())
    suspects += [(None, PATCHES)] * bool(own_patches(panel, common).any())
    suspects += [(None, _FOLDS)] * (panel.settings.folds != common.settings.folds)
    if not suspects:
        return
    bare = _border(_with_only(panel, []))
    groups = [suspects]
    while groups:  # halving, since most things lie well inside
        group = groups.pop()
        if not (stretches := _differences(panel, bare, _border(_with_only(panel, group)))):
            continue
        if len(group) == 1:
            yield Break(name, *group[0], stretches)
        else:
            groups += group[len(group) // 2 :], group[: len(group) // 2]


def _with_only(panel: Wall, kept: list[_Suspect]) -> Wall:
    """A panel with the common things and only some of its own."""
    assert panel.kit
    common, lists = panel.kit.common, []
    for sort in SORTS:
        keys = {*map(sort.key, sort.of(common)), *(sort.key(thing) for each, thing in kept if each is sort)}
        lists.append([thing for thing in sort.of(panel) if sort.key(thing) in keys])
    wall = holding(panel, *lists).copy()
    for suspect, cells in ((_HOLES, own_holes(panel, common)), (PATCHES, own_patches(panel, common))):
        if (None, suspect) not in kept:
            for name in ("region", "weave", "hand", "material"):
                wall.layers[name][cells] = common.layers[name][cells]
    if (None, _FOLDS) not in kept:
        wall.settings = replace(wall.settings, folds=common.settings.folds)
    # With no panel open, the kit's heights and light allow for this panel too, whatever it keeps.
    wall.kit = dataclasses.replace(panel.kit, open=None)
    return wall


def _strips(wall: Wall) -> tuple[tuple[int, int], list[PixelBox]]:
    """A picture's size, and its outermost rows and columns on seamless sides."""
    width, height = size = picture_size(wall, min(_MOST_PIXELS, max(8, round(max(wall.size_mm) / _PIXEL_MM))))
    sides = [(x, 0, x + 1, height) for x in (0, width - 1) if wall.settings.seamless_x]
    return size, sides + [(0, y, width, y + 1) for y in (0, height - 1) if wall.settings.seamless_y]


def _border(wall: Wall) -> list[Floats]:
    """For each strip, pixels x the channels of all maps, 0..1."""
    size, strips = _strips(wall)
    drawn = (render(wall, size, strip, _MAPS).values() for strip in strips)
    return [
        np.hstack(
            [each.reshape(each.shape[0] * each.shape[1], -1) / np.iinfo(each.dtype).max for each in maps]
        )
        for maps in drawn
    ]


def _differences(wall: Wall, one: list[Floats], other: list[Floats]) -> list[BoxMm]:
    size, strips = _strips(wall)
    pixel_mm, stretches = np.divide(wall.size_mm * 2, size * 2), []
    for (left, top, right, bottom), before, after in zip(strips, one, other, strict=True):
        if len(changed := np.flatnonzero((np.abs(before - after) > _VISIBLE).any(1))):
            first, last = changed[0], changed[-1] + 1
            box = (left, first, right, last) if right - left == 1 else (first, top, last, bottom)
            stretches.append(tuple((pixel_mm * box).tolist()))
    return stretches
