"""The material panel: choosing what to paint with, and tuning it."""

from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QColorDialog, QMenu, QPushButton, QSplitter, QToolButton, QVBoxLayout, QWidget

from brickwall_gui.editor.dialogs import prompts, shelves
from brickwall_gui.editor.dialogs.progress import wait_for
from brickwall_gui.editor.panels import fields
from brickwall_gui.editor.panels.gallery import Gallery, thumbnail
from brickwall_gui.editor.state.brush import BrushHolder
from brickwall_gui.editor.state.library import Library
from brickwall_gui.editor.state.session import Session
from brickwall_gui.files.library import MATERIALS
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.document import Edit
from brickwall_gui.wall.materials import CONTROLS, Material
from brickwall_gui.wall.paint import Mode, Paint, paint, set_material
from brickwall_gui.wall.starters import plain_wall

_MOST_PALETTE_COLOURS = 8
_COLOURS = {  # each is shown under the heading of the sliders that it goes with
    "Colour": {"blotch_colour": "Blotches"},
    "Mortar": {"mortar_colour": "Mortar"},
    "Weather": {"dirt_colour": "Dirt", "moss_colour": "Moss", "paint_colour": "Paint"},
}


def _thumbnail(material: Material, width: int, height: int) -> QImage:
    return thumbnail(plain_wall((3, 6), material, seamless_x=True, seamless_y=True), width, height)


class MaterialPanel(QSplitter):
    """A material belongs to the wall once it is painted or tuned; the library keeps its own version."""

    def __init__(self, session: Session, brushes: BrushHolder, library: Library) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._session, self._brushes, self._library = session, brushes, library
        self._offered: list[Material] = []
        self._shown: tuple[list[Material], str] | None = None
        self.gallery = Gallery("Materials", QSize(84, 44), _thumbnail)
        self.gallery.chosen.connect(self._choose)
        self.sliders: dict[str, fields.LiveSlider] = {}
        self.swatches: dict[str | int, fields.Swatch] = {}
        self._more_colours = self._palette_button("+", "Add a brick colour", lambda p: (*p, p[-1]))
        self._fewer_colours = self._palette_button("–", "Remove the last brick colour", lambda p: p[:-1])
        self._photo = fields.button("", "Each brick shows a different crop of your photo", self.toggle_photo)
        self.addWidget(self.gallery)
        self.addWidget(fields.scrolling(self._controls()))
        self.setChildrenCollapsible(False)
        self.setStretchFactor(1, 1)
        self.setSizes([3 * self.gallery.gridSize().height() + 8, 400])
        for signal in (session.state_changed, brushes.changed, library.changed):
            signal.connect(self._refresh)
        self._refresh()

    @property
    def material(self) -> Material:
        name = self._brushes.now.material.name
        return next((material for material in self._offered if material.name == name), self._offered[0])

    def toggle_photo(self) -> None:
        from brickwall_gui.files.images import read_photo

        if self.material.photo:
            self._session.apply("Remove photo", self._edit(photo=None))
        elif path := prompts.choose_image(self, "Photo for the brick faces", ""):
            with prompts.reporting(self):
                photo = wait_for(self, "Reading the photo…", partial(read_photo, path))
                self._session.apply("Use photo", self._edit(photo=photo))

    def use_everywhere(self) -> None:
        what = Paint(Mode.RECOLOUR, self.material)
        self._session.apply(
            "Recolour wall", lambda draft: paint(draft, np.flatnonzero(draft.wall.region), what)
        )

    def duplicate(self) -> None:
        name = prompts.ask_name(self, "Duplicate material", f"{self.material.name} copy")
        if name and any(material.name == name for material in self._offered):
            prompts.warn(self, f"There is a material called “{name}” already.")
        elif name:
            twin = replace(self.material, name=name)
            self._session.apply("Duplicate material", partial(set_material, material=twin))
            self._session.settle()
            self._brushes.set(material=twin)

    def save(self) -> None:
        name = prompts.ask_name(self, "Save material to your library", self.material.name)
        if name and shelves.may_replace(self, MATERIALS, name):
            with prompts.reporting(self):
                self._library.keep(MATERIALS, replace(self.material, name=name))

    def reset(self) -> None:
        for material in self._library.materials:
            if material.name == self.material.name and material != self.material:
                self._session.apply("Reset material", partial(set_material, material=material))

    def _controls(self) -> QWidget:
        menu = QMenu(self)
        menu.addAction("Duplicate…", self.duplicate)
        menu.addAction("Reset to Library’s Version", self.reset)
        menu.addSeparator()
        menu.addAction("Save to Library…", self.save)
        menu.addAction("Add File to Library…", lambda: shelves.add_file(self, self._library, MATERIALS))
        menu.addAction(
            "Delete from Library…", lambda: shelves.delete(self, self._library, MATERIALS, self.material.name)
        )
        more = QPushButton("Library")
        more.setMenu(menu)
        everywhere = fields.button(
            "Use on whole wall", "Recolour every brick; joints stay", self.use_everywhere
        )
        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setSpacing(3)
        layout.setContentsMargins(6, 4, 6, 6)
        layout.addWidget(fields.row(everywhere, more))
        for group, controls in groupby(CONTROLS, lambda control: control.group):
            colours = _COLOURS.get(group, {}).items()
            swatches = [
                part for field, label in colours for part in (label, self._swatch(field, f"{label} colour"))
            ]
            layout.addWidget(fields.row(fields.heading(group), None, *swatches))
            if group == "Colour":
                palette = [self._swatch(n, f"Brick colour {n + 1}") for n in range(_MOST_PALETTE_COLOURS)]
                layout.addWidget(fields.row(*palette, None, self._fewer_colours, self._more_colours))
            for control in controls:
                if control.field == "photo_width":
                    layout.addWidget(self._photo)
                self.sliders[control.field] = slider = fields.LiveSlider(
                    self._session,
                    control.label,
                    control.hint,
                    (control.low, control.high),
                    control.unit,
                    read=partial(self._value, control.field),
                    edit=partial(self._edit_field, control.field),
                )
                layout.addWidget(slider)
        layout.addStretch()
        return content

    def _palette_button(
        self, sign: str, hint: str, alter: Callable[[tuple[str, ...]], tuple[str, ...]]
    ) -> QToolButton:
        made = QToolButton()
        made.setText(sign)
        made.setToolTip(hint)
        made.setAccessibleName(hint)
        made.clicked.connect(
            lambda: self._session.apply(hint, self._edit(palette=alter(self.material.palette)))
        )
        return made

    def _swatch(self, key: str | int, name: str) -> fields.Swatch:
        self.swatches[key] = swatch = fields.Swatch(name)
        swatch.clicked.connect(lambda: self._pick_colour(key, name))
        return swatch

    def _pick_colour(self, key: str | int, name: str) -> None:
        dialog = QColorDialog(QColor(self._value(key)), self)
        dialog.setWindowTitle(name)
        dialog.currentColorChanged.connect(
            lambda colour: self._session.preview(self._edit_field(key, colour.name()))
        )
        if prompts.run(dialog):
            self._session.preview(self._edit_field(key, dialog.selectedColor().name()))
            self._session.commit(name)
        else:
            self._session.cancel()

    def _value(self, key: str | int) -> Any:
        """A field of the material, or with a number, a colour of its palette."""
        return self.material.palette[key] if isinstance(key, int) else getattr(self.material, key)

    def _edit_field(self, key: str | int, value: Any) -> Edit:
        if isinstance(key, str):
            return self._edit(**{key: value})
        return self._edit(palette=(*self.material.palette[:key], value, *self.material.palette[key + 1 :]))

    def _edit(self, **values: Any) -> Edit:
        shown = self.material

        def edit(draft: Draft) -> None:
            present = (material for material in draft.wall.settings.materials if material.name == shown.name)
            set_material(draft, replace(next(present, shown), **values))

        return edit

    def _choose(self, index: int) -> None:
        mode = self._brushes.now.mode
        shows_material = mode in (Mode.AUTOMATIC, Mode.HAND, Mode.RECOLOUR)
        self._brushes.set(material=self._offered[index], mode=mode if shows_material else Mode.AUTOMATIC)

    def _refresh(self) -> None:
        in_wall = self._session.wall.settings.materials
        self._offered = list(
            {material.name: material for material in (*self._library.materials, *in_wall)}.values()
        )
        material = self.material
        if self._session.busy or self._shown == (self._offered, material.name):
            return
        self._shown = self._offered, material.name
        self._brushes.set(material=material)
        self.gallery.offer(
            [(offered.name, offered) for offered in self._offered], self._offered.index(material)
        )
        for slider in self.sliders.values():
            slider.refresh()
        for key, swatch in self.swatches.items():
            swatch.setVisible(exists := isinstance(key, str) or key < len(material.palette))
            if exists:
                swatch.show_colour(self._value(key))
        self._more_colours.setEnabled(len(material.palette) < _MOST_PALETTE_COLOURS)
        self._fewer_colours.setEnabled(len(material.palette) > 1)
        self._photo.setText("Remove photo" if material.photo else "Use a photo as brick face…")
        self.sliders["photo_width"].setVisible(material.photo is not None)
