"""The tool that lays words."""

from brickwall_gui.editor.tools.lettering import lettering
from brickwall_gui.editor.tools.painting import ShapeTool
from brickwall_gui.wall.shapes import Point, Stencil


class TextTool(ShapeTool):
    label = "Text"
    hint = "Type a word above, then click to lay it. [ and ] change its height; right button cuts it out."

    def footprint(self, point: Point) -> Stencil:
        mask = lettering(self.brush.text, self.brush.font, self.brush.text_courses, self.aspect)
        return Stencil(round(point[0] - mask.shape[1] / 2), round(point[1] - mask.shape[0] / 2), mask)

    def shape(self, end: Point, constrain: bool) -> Stencil:
        return self.footprint(end)
