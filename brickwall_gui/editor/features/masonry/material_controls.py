"""The controls of one material: a few that an artist thinks in, and every number folded away under them."""

from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import Any, get_args

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QCheckBox,
    QColorDialog,
    QGridLayout,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from brickwall_gui.editor.state.library import Library
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.view.live_slider import LiveSlider
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.editor.widgets.progress import wait_for
from brickwall_gui.render.colour.shades import with_tint_applied
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.document import Edit
from brickwall_gui.wall.materials.material import CONTROLS, Control, Face, Joint, Material
from brickwall_gui.wall.materials.scans import SCAN_FIELDS
from brickwall_gui.wall.materials.traits import TRAITS, Trait
from brickwall_gui.wall.paint import set_material

_MOST_PALETTE_COLOURS = 8
_MOST_FACES = 24
_UNFOLDED = ("variation", "polygonal", "mortar_width")
_CONTROL_OF = {control.field: control for control in CONTROLS}
_COLOURS = {  # each is shown beside the slider that brings it out
    "blotches": ("blotch_colour", "Blotch colour"),
    "dirt": ("dirt_colour", "Dirt colour"),
    "crust": ("crust_colour", "Crust colour"),
    "lichen": ("lichen_colour", "Lichen colour"),
    "erosion": ("core_colour", "Colour of eroded faces"),
    "moss": ("moss_colour", "Moss colour"),
    "paint": ("paint_colour", "Paint colour"),
}
_JOINTS = {"squeezed": "Squeezed out", "dry": "Dry: no mortar"}


def _mean_colour(colours: tuple[str, ...]) -> str:
    channels = np.mean([list(bytes.fromhex(colour[1:])) for colour in colours], axis=0)
    return "#" + bytes(round(level) for level in channels).hex()


def _column(*parts: QWidget) -> tuple[QWidget, QVBoxLayout]:
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(3)
    for part in parts:
        layout.addWidget(part)
    return holder, layout


class _Sliders(dict[str, LiveSlider]):
    """Sliders by field. Each is made when it is first asked for: most stay folded away for good."""

    def __init__(self, make: Callable[[Control], LiveSlider]) -> None:
        super().__init__()
        self._make = make

    def __missing__(self, field: str) -> LiveSlider:
        self[field] = slider = self._make(_CONTROL_OF[field])
        return slider


class MaterialControls(QWidget):
    """`material` gives the one that is shown."""

    def __init__(self, session: Session, library: Library, material: Callable[[], Material]) -> None:
        super().__init__()
        self._session, self._library, self._material = session, library, material
        self._shown: Material | None = None
        self.sliders = _Sliders(self._slider)
        self.traits = {name: self._trait_slider(trait) for name, trait in TRAITS.items()}
        self.swatches: dict[str | int, fields.Swatch] = {}
        self.folds: dict[str, QToolButton] = {}
        self.faces: dict[Face, QCheckBox] = {}
        self.joint = fields.combo(
            [(_JOINTS.get(j, j.capitalize()), j) for j in get_args(Joint)], "Joint profile"
        )
        self.joint.activated.connect(
            lambda: session.apply("Joint", self.edit(joint=self.joint.currentData()))
        )
        self.more_colours = self._palette_button(
            "+", "Add a brick colour", lambda p: (*p, p[-1])[:_MOST_PALETTE_COLOURS]
        )
        self.fewer_colours = self._palette_button("–", "Remove the last brick colour", lambda p: p[:-1] or p)
        self._photo: QPushButton | None = None
        self._not_for_scans: list[QWidget] = [self.joint, *self.traits.values()]
        palette = [self._swatch(n, f"Brick colour {n + 1}") for n in range(_MOST_PALETTE_COLOURS)]
        colours = fields.row(*palette, None, self.fewer_colours, self.more_colours)
        self._not_for_scans.append(colours)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        for part in (
            fields.row(fields.heading("Stones"), None, "Colour", self._swatch("tint", "Overall colour")),
            colours,
            self._row("variation"),
            *self.traits.values(),
            self._row("polygonal"),
            fields.row(
                fields.heading("Joint"), None, self.joint, self._swatch("mortar_colour", "Mortar colour")
            ),
            self._row("mortar_width"),
            fields.heading("Fine controls"),
        ):
            layout.addWidget(part)
        for group, controls in groupby(CONTROLS, lambda control: control.group):
            layout.addWidget(self._fold(group, [c.field for c in controls if c.field not in _UNFOLDED]))

    @property
    def material(self) -> Material:
        return self._material()

    def refresh(self) -> None:
        """Show what has changed. A slider's drag comes here at every step, so the rest is left alone."""
        material, before = self.material, self._shown
        if material is before:
            return
        self._shown = material
        changed = {
            f for f in Material.__struct_fields__ if not before or getattr(before, f) != getattr(material, f)
        }
        for field in changed & self.sliders.keys():
            self.sliders[field].refresh()
        for name, trait in TRAITS.items():
            if changed & trait.utmost.keys():
                self.traits[name].refresh()
        if changed - _CONTROL_OF.keys():
            self._show_choices(material)

    def _show_choices(self, material: Material) -> None:
        for widget in self._not_for_scans:
            widget.setVisible(not material.scan)
        for key, swatch in self.swatches.items():
            swatch.setVisible(exists := isinstance(key, str) or key < len(material.palette))
            if exists:
                swatch.show_colour(self._value(key))
        for kind, box in self.faces.items():
            box.setChecked(kind in material.faces)
            box.setEnabled(set(material.faces) != {kind})
        self.joint.setCurrentIndex(self.joint.findData(material.joint))
        self.more_colours.setEnabled(len(material.palette) < _MOST_PALETTE_COLOURS)
        self.fewer_colours.setEnabled(len(material.palette) > 1)
        if self._photo:
            self._photo.setText("Remove photo" if material.photo else "Use a photo as brick face…")
            self.sliders["photo_width"].setVisible(material.photo is not None)

    def toggle_photo(self) -> None:
        from brickwall_gui.files.images import read_photo

        self._session.settle()
        if self.material.photo:
            self._session.apply("Remove photo", self.edit(photo=None))
        elif path := prompts.choose_image(self, "Photo for the brick faces", ""):
            with prompts.reporting(self):
                photo = wait_for(self, "Reading the photo…", partial(read_photo, path))
                self._session.apply("Use photo", self.edit(photo=photo))

    def _slider(self, control: Control) -> LiveSlider:
        slider = LiveSlider(
            self._session,
            control.label,
            control.hint,
            (control.low, control.high),
            control.unit,
            read=partial(self._value, control.field),
            edit=partial(self._edit_field, control.field),
        )
        if self._shown:
            slider.refresh()
        return slider

    def _row(self, field: str) -> QWidget:
        row: QWidget = self.sliders[field]
        if field in _COLOURS:
            row = fields.row(row, self._swatch(*_COLOURS[field]))
        if field not in SCAN_FIELDS:
            self._not_for_scans.append(row)
        return row

    def _fold(self, group: str, members: list[str]) -> QWidget:
        """A heading that opens on the rows of a group's fields."""
        content, layout = _column()
        self.folds[group] = button = fields.Fold(group, content)
        button.opened.connect(
            partial(self._add_rows, layout, members), Qt.ConnectionType.SingleShotConnection
        )
        fold, _ = _column(button, content)
        if SCAN_FIELDS.isdisjoint(members):
            self._not_for_scans.append(fold)
        return fold

    def _add_rows(self, layout: QVBoxLayout, members: list[str]) -> None:
        for field in members:
            if field == "photo_width":
                hint = "Each brick shows a different crop of your photo"
                self._photo = fields.button("", hint, self.toggle_photo)
                self._not_for_scans.append(self._photo)
                layout.addWidget(self._photo)
            layout.addWidget(self._row(field))
            if field == "texture":
                layout.addWidget(self._face_boxes())
        self._show_choices(self.material)

    def _trait_slider(self, trait: Trait) -> LiveSlider:
        def edit(level: float) -> Edit:
            original = next(
                (each for each in self._library.materials if each.name == self.material.name), None
            )
            return self._alter(lambda material: trait.turned(material, level, original))

        return LiveSlider(
            self._session,
            trait.label,
            trait.hint,
            (0, 1),
            "",
            read=lambda: trait.level(self.material),
            edit=edit,
        )

    def _face_box(self, kind: Face) -> QCheckBox:
        def toggle(material: Material) -> Material:
            others = tuple(each for each in material.faces if each != kind)
            if kind in material.faces:
                return replace(material, faces=others or material.faces)
            return replace(material, faces=(*others[: _MOST_FACES - 1], kind))

        box = QCheckBox(kind.capitalize())
        box.setToolTip(f"Some stones have a {kind} face")
        box.clicked.connect(lambda: self._session.apply("Faces", self._alter(toggle)))
        return box

    def _face_boxes(self) -> QWidget:
        holder = QWidget()
        grid = QGridLayout(holder)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        self.faces = {kind: self._face_box(kind) for kind in get_args(Face)}
        for number, box in enumerate(self.faces.values()):
            grid.addWidget(box, *divmod(number, 3))
        self._not_for_scans.append(holder)
        return holder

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
        swatch.clicked.connect(lambda: self.pick_colour(key, name))
        return swatch

    def pick_colour(self, key: str | int, name: str) -> None:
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
        """A field of the material, or with a number, a colour of its palette, after any tint."""
        material = self.material if key == "tint" else with_tint_applied(self.material)
        if key in ("tint", "core_colour"):
            return getattr(material, key) or _mean_colour(material.palette)
        return material.palette[key] if isinstance(key, int) else getattr(material, key)

    def _edit_field(self, key: str | int, value: Any) -> Edit:
        def recolour(material: Material) -> Material:
            if (
                not material.photo
            ):  # the tint goes into the colours, or it would change the one that was picked
                material = with_tint_applied(material)
            if isinstance(key, str):
                return replace(material, **{key: value})
            return replace(
                material, palette=tuple(value if n == key else old for n, old in enumerate(material.palette))
            )

        if isinstance(key, int) or key in ("blotch_colour", "crust_colour", "core_colour"):
            return self._alter(recolour)
        return self.edit(**{key: value})

    def _edit_palette(self, alter: Callable[[tuple[str, ...]], tuple[str, ...]]) -> Edit:
        return self._alter(lambda material: replace(material, palette=alter(material.palette)))

    def edit(self, **values: Any) -> Edit:
        return self._alter(lambda material: replace(material, **values))

    def _alter(self, alter: Callable[[Material], Material]) -> Edit:
        """An edit of the material as it is when its turn comes, which may be after other edits of it."""
        shown = self.material

        def edit(draft: Draft) -> None:
            present = (material for material in draft.wall.settings.materials if material.name == shown.name)
            set_material(draft, alter(next(present, shown)))

        return edit
