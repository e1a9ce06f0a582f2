"""The palette of ready pieces. One is chosen by a click, or dragged onto the wall."""

from functools import cache

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent

from brickwall_gui.editor.features.pieces.placing import PLACE, PlaceTool
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.view.compose import to_image
from brickwall_gui.editor.view.input import Pointer
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.editor.widgets.gallery import Gallery
from brickwall_gui.render import render
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.pieces import presets
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.pieces.presets import Preset
from brickwall_gui.wall.starters import plain_wall

_PICTURE = QSize(62, 46)
_BACKGROUND_CELLS = 18, 48
_DETAIL_MM = 800  # the height of wall that a thumbnail shows round a course or quoins
_FULLNESS = 0.85
_DARKNESS = QColor("#14171c")


@cache
def _thumbnail(preset: Preset, width: int, height: int) -> QImage:
    """The piece as it is laid, with darkness in its opening. A tall arch is shown by its head."""
    wall = plain_wall(_BACKGROUND_CELLS, coursing=1.0)
    wall_width, wall_height = wall.size_mm
    box = presets.usual_box(preset, wall, (wall_width / 2 - 1, wall_height / 2))
    piece = presets.in_box(preset, wall, box)
    set_pieces(Draft(wall), [piece], builtin_materials().values())
    left, top, right, bottom = piece.bounds
    if preset.is_course or preset.place == "corner":
        scale = height / _DETAIL_MM
    else:
        bottom = min(bottom, top + right - left) if piece.ring and piece.shape == "arch" else bottom
        scale = min(width / (right - left), height / (bottom - top)) * (1 if piece.ring else _FULLNESS)
    size = round(wall_width * scale), round(wall_height * scale)
    x = min(max(round(((left + right) * scale - width) / 2), 0), size[0] - width)
    y = min(max(round(((top + bottom) * scale - height) / 2), 0), size[1] - height)
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.fill(_DARKNESS)
    with QPainter(image) as painter:
        painter.drawImage(0, 0, to_image(render(wall, size, (x, y, x + width, y + height), ("lit",))["lit"]))
    return image


class Palette(Gallery):
    def __init__(self, context: Context, tool: PlaceTool) -> None:
        super().__init__("Pieces", _PICTURE, _thumbnail)
        self._context, self._tool = context, tool
        self._presets: list[Preset] = []
        self._carrying = self._placing = False
        self.setWordWrap(True)
        self.setGridSize(_PICTURE + QSize(7, 2 * self.fontMetrics().height() + 4))
        self.chosen.connect(self._choose)
        # The same choice for the bar above the canvas, where it shows whichever tab is in front.
        self.chooser = fields.combo([(title, title) for title in presets.builtin_presets()], "Ready piece")
        self.chooser.setMaxVisibleItems(24)
        self.chooser.activated.connect(self._choose)
        context.brushes.changed.connect(self._follow_tool)

    def paintEvent(self, event: QPaintEvent) -> None:
        self._fill()  # not before, as most walls never need its thumbnails
        super().paintEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._carrying = self.itemAt(event.position().toPoint()) is not None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """The canvas shows where a carried piece would land, as it does when the tool hovers."""
        if self._carrying and (pointer := self._over_the_wall(event)):
            self._context.toolbox.move(pointer)
        elif self._carrying:
            self._context.toolbox.leave()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        carried, self._carrying = self._carrying, False
        super().mouseReleaseEvent(event)
        if carried and (pointer := self._over_the_wall(event)):
            self._context.canvas.setFocus()
            self._context.toolbox.press(pointer)
            self._context.toolbox.release()

    def _over_the_wall(self, event: QMouseEvent) -> Pointer | None:
        canvas = self._context.canvas
        place = canvas.mapFromGlobal(event.globalPosition())
        control = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        return (
            Pointer(canvas.to_cells(place), control=control)
            if canvas.rect().contains(place.toPoint())
            else None
        )

    def _fill(self) -> None:
        if self._presets:
            return
        self._presets = list(presets.builtin_presets().values())
        self._mark_chosen()
        for index, preset in enumerate(self._presets):
            self.item(index).setToolTip(prompts.tooltip(preset.hint))

    def _mark_chosen(self) -> None:
        titles = [preset.title for preset in self._presets]
        current = titles.index(self._tool.preset.title) if self._placing else -1
        self.offer(list(zip(titles, self._presets, strict=True)), current)

    def _choose(self, index: int) -> None:
        self._tool.take_up(presets.builtin_presets()[self.chooser.itemData(index)])
        self._context.canvas.tool_acted.emit()
        self.chooser.setCurrentIndex(index)
        if self._presets:
            self._mark_chosen()

    def _follow_tool(self) -> None:
        placing, self._placing = self._placing, self._context.brushes.now.tool == PLACE
        if self._presets and placing != self._placing:
            self._mark_chosen()
