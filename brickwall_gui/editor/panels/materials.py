"""The material panel: choosing what to paint with, and tuning it."""

from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QPoint, QSize, Qt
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
from brickwall_gui.wall.paint import Mode, Paint, paint, remove_material, set_material
from brickwall_gui.wall.starters import plain_wall
from brickwall_gui.wall.tidying import remove_unused_materials, unused_materials

_MOST_PALETTE_COLOURS = 8
_COLOURS = {  # each is shown under the heading of the sliders that it goes with
    "Colour": {"tint": "Tint", "blotch_colour": "Blotches"},
    "Mortar": {"mortar_colour": "Mortar"},
    "Weather": {"dirt_colour": "Dirt", "moss_colour": "Moss", "paint_colour": "Paint"},
}


def _thumbnail(material: Material, width: int, height: int) -> QImage:
    return thumbnail(plain_wall((3, 6), material, seamless_x=True, seamless_y=True), width, height)


def _mean_colour(colours: tuple[str, ...]) -> str:
    channels = np.mean([list(bytes.fromhex(colour[1:])) for colour in colours], axis=0)
    return "#" + bytes(round(level) for level in channels).hex()


class MaterialPanel(QSplitter):
    """A material belongs to the wall once it is painted or tuned; the library keeps its own version."""

    def __init__(self, session: Session, brushes: BrushHolder, library: Library) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._session, self._brushes, self._library = session, brushes, library
        self._offered: list[Material] = []
        self._shown: tuple[list[Material], str] | None = None
        self.gallery = Gallery("Materials", QSize(84, 44), _thumbnail)
        self.gallery.chosen.connect(self._choose)
        self.menu = self._menu()
        self.gallery.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.gallery.customContextMenuRequested.connect(self._pop_up)
        self.sliders: dict[str, fields.LiveSlider] = {}
        self.swatches: dict[str | int, fields.Swatch] = {}
        self._more_colours = self._palette_button(
            "+", "Add a brick colour", lambda p: (*p, p[-1])[:_MOST_PALETTE_COLOURS]
        )
        self._fewer_colours = self._palette_button("–", "Remove the last brick colour", lambda p: p[:-1] or p)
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

        self._session.settle()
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
        self._session.settle()
        name = prompts.ask_name(self, "Duplicate material", f"{self.material.name} copy")
        if name and any(material.name == name for material in self._offered):
            prompts.warn(self, f"There is a material called “{name}” already.")
        elif name:
            twin = replace(self.material, name=name)
            self._session.apply("Duplicate material", partial(set_material, material=twin))
            self._session.settle()
            if twin in self._session.wall.settings.materials:  # a full wall refuses it
                self._brushes.set(material=twin)

    def clear_tint(self) -> None:
        self._session.apply("Remove tint", self._edit(tint=None))

    def remove(self) -> None:
        self._session.apply("Remove material", partial(remove_material, name=self.material.name))

    def remove_unused(self) -> None:
        self._session.apply("Remove unused materials", remove_unused_materials)

    def save(self) -> None:
        self._session.settle()
        name = prompts.ask_name(self, "Save material to your library", self.material.name)
        if name and shelves.may_replace(self, MATERIALS, name):
            with prompts.reporting(self):
                self._library.keep(MATERIALS, replace(self.material, name=name))

    def reset(self) -> None:
        self._session.settle()
        for material in self._library.materials:
            if material.name == self.material.name and self._tuned():
                self._session.apply("Reset material", partial(set_material, material=material))

    def _tuned(self) -> bool:
        return any(
            each.name == self.material.name and each != self.material for each in self._library.materials
        )

    def _pop_up(self, place: QPoint) -> None:
        self.menu.popup(self.gallery.viewport().mapToGlobal(place))

    def _menu(self) -> QMenu:
        """What can be done with the chosen material."""
        menu = QMenu(self)
        menu.addAction("Use on Whole Wall", self.use_everywhere)
        menu.addAction("Tint…", lambda: self._pick_colour("tint", "Tint colour"))
        untint = menu.addAction("Remove Tint", self.clear_tint)
        menu.addAction("Duplicate…", self.duplicate)
        reset = menu.addAction("Reset to Library’s Version", self.reset)
        menu.addSeparator()
        remove = menu.addAction("Remove from Wall", self.remove)
        remove_unused = menu.addAction("Remove Unused Materials", self.remove_unused)
        menu.addSeparator()
        menu.addAction("Save to Library…", self.save)
        menu.addAction("Add File to Library…", lambda: shelves.add_file(self, self._library, MATERIALS))
        delete = menu.addAction(
            "Delete from Library…", lambda: shelves.delete(self, self._library, MATERIALS, self.material.name)
        )

        def enable() -> None:
            material, wall = self.material, self._session.wall
            untint.setEnabled(material.tint is not None)
            reset.setEnabled(self._tuned())
            remove.setEnabled(material in wall.settings.materials)  # one in use says why it stays
            remove_unused.setEnabled(bool(unused_materials(wall)))
            delete.setEnabled(bool(MATERIALS.path_of(material.name)))

        menu.aboutToShow.connect(enable)
        return menu

    def _controls(self) -> QWidget:
        more = QPushButton("More")
        more.setMenu(self.menu)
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
        made.clicked.connect(lambda: self._session.apply(hint, self._edit_palette(alter)))
        return made

    def _swatch(self, key: str | int, name: str) -> fields.Swatch:
        self.swatches[key] = swatch = fields.Swatch(name)
        swatch.clicked.connect(lambda: self._pick_colour(key, name))
        return swatch

    def _pick_colour(self, key: str | int, name: str) -> None:
        if isinstance(key, int) and key >= len(self.material.palette):
            return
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
        if key == "tint":
            return self.material.tint or _mean_colour(self.material.palette)
        return self.material.palette[key] if isinstance(key, int) else getattr(self.material, key)

    def _edit_field(self, key: str | int, value: Any) -> Edit:
        if isinstance(key, str):
            return self._edit(**{key: value})
        return self._edit_palette(lambda p: tuple(value if n == key else old for n, old in enumerate(p)))

    def _edit_palette(self, alter: Callable[[tuple[str, ...]], tuple[str, ...]]) -> Edit:
        return self._alter(lambda material: replace(material, palette=alter(material.palette)))

    def _edit(self, **values: Any) -> Edit:
        return self._alter(lambda material: replace(material, **values))

    def _alter(self, alter: Callable[[Material], Material]) -> Edit:
        """An edit of the material as it is when its turn comes, which may be after other edits of it."""
        shown = self.material

        def edit(draft: Draft) -> None:
            present = (material for material in draft.wall.settings.materials if material.name == shown.name)
            set_material(draft, alter(next(present, shown)))

        return edit

    def _choose(self, index: int) -> None:
        mode = self._brushes.now.mode
        shows_material = mode in (Mode.AUTOMATIC, Mode.HAND, Mode.RECOLOUR)
        self._brushes.set(material=self._offered[index], mode=mode if shows_material else Mode.AUTOMATIC)
        self._brushes.taken_up.emit({"material": self._offered[index]})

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
