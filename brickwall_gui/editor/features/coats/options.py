"""The coat tool's options: size and strength above the canvas, and the rest in the panel."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QFontComboBox,
    QFormLayout,
    QHBoxLayout,
    QMenu,
    QPlainTextEdit,
    QPushButton,
    QWidget,
)

from brickwall_gui.editor.features.coats.kit import SIZE_RANGE_MM, SIZED_WAYS, Kit
from brickwall_gui.editor.features.coats.stamps import Stamp
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.editor.widgets.progress import wait_for
from brickwall_gui.editor.widgets.slider import Slider
from brickwall_gui.wall.materials.material import Material

if TYPE_CHECKING:
    from PIL import Image

_LONGEST_TEXT = 200
_WEIGHTS = (("Light", 300), ("Regular", 400), ("Medium", 500), ("Bold", 700), ("Black", 900))
_USES = (
    ("In its own colours", "colours"),
    ("As a mask: the light parts", "light"),
    ("As a mask: the dark parts", "dark"),
    ("As a mask: all that is opaque", "opaque"),
    ("As bricks of the nearest materials", "materials"),
)


def length_field(context: Context, kit: Kit, choice: str, name: str) -> QWidget:
    """A field that keeps in step with one of the kit's lengths."""
    field = fields.length(*SIZE_RANGE_MM, getattr(kit.now, choice), name, context.units.fine)
    field.valueChanged.connect(lambda mm: kit.set(**{choice: mm}))
    kit.changed.connect(lambda: fields.show_value(field, getattr(kit.now, choice)))
    context.units.changed.connect(lambda: field.set_unit(context.units.fine))
    return field


def share_field(kit: Kit, choice: str, name: str, least: int, hint: str) -> QWidget:
    """A slider and a number, in per cent, for one of the kit's shares."""
    slider, number = Slider(), fields.spin(least, 100, 100, name, " %")
    slider.setRange(least, 100)
    slider.setAccessibleName(name)
    slider.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def refresh() -> None:
        for field in (slider, number):
            fields.show_value(field, 100 * getattr(kit.now, choice))

    for field in (slider, number):
        field.valueChanged.connect(lambda value: kit.set(**{choice: value / 100}))
    kit.changed.connect(refresh)
    refresh()
    row = fields.row(slider, number)
    row.setToolTip(hint)
    return row


class BarOptions(QWidget):
    """Empty until the tool is first used, which keeps the start quick."""

    def fill(self, context: Context, kit: Kit) -> None:
        strength = share_field(kit, "strength", "Brush strength", 1, "How much of the coat one stroke lays")
        strength.setMaximumWidth(170)
        size = fields.row(" Size", length_field(context, kit, "size_mm", "Coat brush size"))
        kit.changed.connect(lambda: size.setEnabled(kit.now.way in SIZED_WAYS))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(fields.row(size, " Strength", strength, None))


class TextOptions(QWidget):
    def __init__(self, context: Context, kit: Kit) -> None:
        super().__init__()
        self._kit, lettering = kit, kit.now.lettering
        self.text = QPlainTextEdit(lettering.text, tabChangesFocus=True)
        self.text.setAccessibleName("Text of the sign")
        self.text.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 14)
        self.family = QFontComboBox()
        self.family.setAccessibleName("Font of the sign")
        self.family.setSizeAdjustPolicy(QFontComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.family.setMinimumWidth(90)
        self.weight, italic = fields.combo(_WEIGHTS, "Weight"), QCheckBox("Italic")
        self.weight.setCurrentIndex(self.weight.findData(lettering.weight))
        form = _form(self)
        form.addRow(self.text)
        form.addRow("Font", fields.row(self.family, self.weight))
        form.addRow("Capitals", fields.row(length_field(context, kit, "letter_mm", "Letter height"), italic))
        self.text.textChanged.connect(lambda: self._set(text=self.text.toPlainText()[:_LONGEST_TEXT]))
        self.family.currentFontChanged.connect(lambda font: self._set(family=font.family()))
        self.weight.currentIndexChanged.connect(lambda: self._set(weight=self.weight.currentData()))
        italic.toggled.connect(lambda on: self._set(italic=on))

    def _set(self, **values: Any) -> None:
        self._kit.set(lettering=replace(self._kit.now.lettering, **values))


class PictureOptions(QWidget):
    def __init__(self, context: Context, kit: Kit) -> None:
        super().__init__()
        self._context, self._kit = context, kit
        self._image: Image.Image | None = None
        self._folder = ""
        self._chosen: dict[str, Material] = {}
        self._file = fields.button("Choose Picture…", "The picture to place", self.browse)
        self.use = fields.combo(_USES, "Use of the picture")
        self.materials = QPushButton("Materials")
        self.materials.setMenu(menu := QMenu(self))
        form = _form(self)
        form.addRow(self._file)
        form.addRow(self.use)
        form.addRow(
            "Width", fields.row(length_field(context, kit, "picture_mm", "Picture width"), self.materials)
        )
        menu.aboutToShow.connect(partial(self._list_materials, menu))
        self.use.currentIndexChanged.connect(self._prepare)
        self._prepare()

    def browse(self) -> None:
        if path := prompts.choose_image(self, "Picture for a coat", self._folder):
            self.load(path)

    def load(self, path: Path) -> None:
        from brickwall_gui.files.coat_pictures import read_coat_picture

        with prompts.reporting(self):
            image = wait_for(self, "Reading the picture…", lambda: read_coat_picture(path))
            self._image, self._folder = image, str(path.parent)
            self._file.setText(
                self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, 200).replace("&", "&&")
            )
            if self._kit.target.kind not in ("paint", "mosaic") and self.use.currentData() == "colours":
                self.use.setCurrentIndex(
                    self.use.findData(
                        "opaque" if image.getchannel("A").getextrema() != (255, 255) else "light"
                    )
                )
            self._prepare()

    def _prepare(self) -> None:
        use, image = self.use.currentData(), self._image
        self.materials.setVisible(use == "materials")
        if use == "materials" and not self._chosen:
            own = self._context.session.wall.materials_in_use
            self._chosen = {m.name: m for m in (own if len(own) > 1 else self._offered()[:8])}
        self._show_materials()
        if image is None:
            return
        from brickwall_gui.files.coat_pictures import as_mask, in_own_colours

        if use in ("colours", "materials"):
            picture = in_own_colours(image)
        else:
            picture = as_mask(image, by_alpha=use == "opaque", invert=use == "dark")
        self._kit.set(picture=Stamp(picture, picture.width))

    def _offered(self) -> list[Material]:
        own = self._context.session.wall.settings.materials
        names = {material.name for material in own}
        return [*own, *(m for m in self._context.library.materials if m.name not in names)]

    def _list_materials(self, menu: QMenu) -> None:
        menu.clear()
        for material in self._offered():
            action = menu.addAction(material.name.replace("&", "&&"), partial(self._toggle, material))
            action.setCheckable(True)
            action.setChecked(material.name in self._chosen)

    def _toggle(self, material: Material) -> None:
        if material.name not in self._chosen:
            self._chosen[material.name] = material
        elif len(self._chosen) > 1:
            del self._chosen[material.name]
        self._show_materials()

    def _show_materials(self) -> None:
        self.materials.setText(f"Materials: {len(self._chosen)}")
        self._kit.set(materials=tuple(self._chosen.values()) if self.use.currentData() == "materials" else ())


def _form(widget: QWidget) -> QFormLayout:
    form = QFormLayout(widget)
    form.setContentsMargins(0, 0, 0, 0)
    form.setSpacing(4)
    return form
