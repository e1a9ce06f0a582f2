"""The middle of the window: the canvas, and any other view of the wall beside it or in its place."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from brickwall_gui.editor.view.canvas import WallView
from brickwall_gui.editor.view.tool_view import ToolView
from brickwall_gui.wall.shapes import Point

_LONG = 1.8  # times the stage's own proportions


class Stage(QSplitter):
    def __init__(self, canvas: WallView, frame: QWidget) -> None:
        """`frame` holds the canvas."""
        super().__init__()
        self.in_use: ToolView = canvas  # where the pointer or the keyboard was last
        self._canvas, self._frame = canvas, frame
        self._views: list[ToolView] = [canvas]
        self.setChildrenCollapsible(False)
        self.addWidget(frame)
        canvas.used.connect(lambda: self._use(canvas))

    @property
    def canvas_shown(self) -> bool:
        return not self._frame.isHidden()

    def add(self, view: ToolView, frame: QWidget) -> None:
        """Share the room with another view."""
        self._views.append(view)
        view.is_in_use = False
        self.addWidget(frame)
        self.arrange()
        view.used.connect(lambda: self._use(view))
        view.tool_acted.connect(self._canvas.redraw_marks)
        view.tool_acted.connect(self._canvas.tool_acted)
        self._canvas.tool_acted.connect(view.redraw_marks)

    def arrange(self) -> None:
        """Put the other view under a long wall, and beside any other."""
        width, height = self._canvas.viewport.wall.size_mm
        is_long = width * self.height() > _LONG * height * self.width()
        self.setOrientation(Qt.Orientation.Vertical if is_long else Qt.Orientation.Horizontal)
        self.setSizes([self.height(), 2 * self.height()] if is_long else [self.width()] * 2)

    def remove(self, view: ToolView, frame: QWidget) -> None:
        self._views.remove(view)
        self.show_canvas(True)
        self._use(self._canvas)
        self._canvas.setFocus()
        frame.setParent(None)
        frame.deleteLater()

    def show_canvas(self, shown: bool) -> None:
        self._frame.setVisible(shown)
        self._canvas.picture.hidden = not shown
        if not shown:
            self._use(self._views[-1])
            self.in_use.setFocus()

    def point_at(self, position: QPointF) -> Point:
        """The point of the wall at a place in the window. Beside a model, it is the wall's middle."""
        for view in self._views[1:]:
            place = view.mapFrom(self.window(), position)
            if view.rect().contains(place.toPoint()):
                wall = self._canvas.viewport.wall
                return view.to_cells(place) or (wall.width / 2, wall.height / 2)
        return self._canvas.to_cells(self._canvas.mapFrom(self.window(), position))

    def _use(self, view: ToolView) -> None:
        self.in_use.is_in_use = False
        self.in_use, view.is_in_use = view, True
