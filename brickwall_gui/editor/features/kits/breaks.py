"""The bar and the marks that point out what would break the border which a kit's panels share."""

import dataclasses
from concurrent.futures import Future
from functools import partial

import numpy as np
from PySide6.QtCore import QTimer, Signal

from brickwall_gui.editor.features.kits.managing import Managing
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.view.marks import WARNING, Marker
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.errors import sentence
from brickwall_gui.render.breaks import PATCHES, Break, breaks_in
from brickwall_gui.wall.kits.fading import fade_at_border, trim_patches
from brickwall_gui.wall.kits.owning import COATS
from brickwall_gui.wall.kits.panels import panel_walls
from brickwall_gui.wall.kits.sharing import share_border_patches
from brickwall_gui.wall.model import Panel, Wall

_REST_MS = 350  # after an edit, before the borders are drawn
_MARK_WIDTH = 5


class BreakBar(fields.Notice):
    found = Signal(object)  # the names of the panels that have a break

    def __init__(self, context: Context, managing: Managing) -> None:
        super().__init__(context.canvas, "#7a5200")
        self._session, self._canvas, self._managing = context.session, context.canvas, managing
        self._checked: list[tuple[Panel, list[Break]]] = []
        self.make_common = fields.button(
            "Put in All Panels", "Then it goes on into the next", self._make_common
        )
        self.fade = fields.button("Fade It Out", "Rub it out along the border", self._fade)
        self.line.addWidget(self.fade)
        self.line.addWidget(self.make_common)
        self.hide()
        self._worker = Workers(self, patient=True)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._check)
        self._session.changed.connect(lambda: self._follow())
        self._session.opened.connect(self._forget)
        self._follow()

    @property
    def breaks(self) -> list[Break]:
        """Those of the open panel, as last found."""
        name = self._managing.open_name
        return next((found for panel, found in self._checked if panel.name == name), [])

    def draw(self, marker: Marker) -> None:
        settings = self._session.wall.settings
        cell_mm = settings.cell_width_mm, settings.cell_height_mm
        for box in (box for found in self.breaks for box in found.stretches):
            marker.lines(np.reshape(box, (1, 2, 2)) / cell_mm, WARNING, _MARK_WIDTH)

    def _forget(self) -> None:
        self._checked = []
        self._follow()

    def _follow(self) -> None:
        if self._session.wall.kit:
            self._rest.start()
        else:
            self._checked = []
        if self.breaks or not self.isHidden():
            self._show()

    def _check(self) -> None:
        if self._worker.jobs:
            self._rest.start()
        elif self._session.wall.kit:
            work = partial(_with_breaks, dataclasses.replace(self._session.wall), self._checked)
            self._worker.submit(work, self._receive)

    def _receive(self, future: Future[list[tuple[Panel, list[Break]]]]) -> None:
        self._checked = future.result() if self._session.wall.kit else []
        self.found.emit([panel.name for panel, found in self._checked if found])
        self._show()

    def _show(self) -> None:
        self.setVisible(bool(breaks := self.breaks))
        if breaks:
            first = sentence(f"{breaks[0].title} reaches the shared border, and would make a seam")
            others = f" ({len(breaks) - 1} more)" * (len(breaks) > 1)
            self.message.setText(f"{first}{others}")
            is_patch = breaks[0].thing is PATCHES
            self.fade.setText("Trim It" if is_patch else "Fade It Out")
            self.fade.setVisible(is_patch or (breaks[0].sort is COATS and not breaks[0].thing.decal))
            self.make_common.setVisible(is_patch or breaks[0].sort is not None)
        self._canvas.redraw_marks()

    def _fade(self) -> None:
        if (thing := self.breaks[0].thing) is PATCHES:
            self._session.apply("Trim at Border", trim_patches)
        else:
            self._session.apply("Fade at Border", partial(fade_at_border, coat=thing))

    def _make_common(self) -> None:
        if sort := self.breaks[0].sort:
            self._managing.set_common([(sort, self.breaks[0].thing)], True)
        else:
            self._session.apply("Put in All Panels", share_border_patches)


def _with_breaks(wall: Wall, known: list[tuple[Panel, list[Break]]]) -> list[tuple[Panel, list[Break]]]:
    """Each panel with its breaks. Only those that have been edited are drawn again."""
    assert wall.kit
    earlier, walls = {id(panel): found for panel, found in known}, panel_walls(wall)
    return [
        (
            panel,
            earlier[id(panel)] if id(panel) in earlier else list(breaks_in(panel.name, walls[panel.name])),
        )
        for panel in wall.kit.panels
    ]
