"""The eraser: a brush that makes holes, and leaves the chosen paint as it is."""

from brickwall_gui.editor.plugs import Context, Feature, ToolEntry
from brickwall_gui.editor.tools.painting import BrushTool
from brickwall_gui.editor.view.input import Pointer
from brickwall_gui.wall.paint import Paint


class EraserTool(BrushTool):
    label = "Eraser"
    hint = "Drag to make a hole. [ and ] change the size; B returns to the brush."

    def paint_for(self, pointer: Pointer) -> Paint:
        return self.brush.hole()


def feature(context: Context) -> Feature:
    return Feature(tools=[ToolEntry("eraser", EraserTool(context.bench), "E", yields=True)])
