"""The panel with the numbers of the selected pieces. It shows only what applies to them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QShortcut
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFontComboBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QSizePolicy,
    QWidget,
)

from brickwall_gui.editor.features.pieces.letters import lettered
from brickwall_gui.editor.features.pieces.picked import Picked
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.state.brush import LONGEST_TEXT
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.numbers import LengthField
from brickwall_gui.errors import BadInput
from brickwall_gui.limits import CELL_MM_RANGE, MAX_LENGTH_MM, MAX_LIFT_MM
from brickwall_gui.wall.pieces import arranging, restyling
from brickwall_gui.wall.pieces.arranging import LEAST_SIDE_MM, Pieces, box_round
from brickwall_gui.wall.pieces.piece import AUTOMATIC, HOLE, STONE, Piece
from brickwall_gui.wall.pieces.presets import keeps_proportions

Choices = Sequence[tuple[str, Any]]
Applies = Callable[[Piece], object]

_SHAPES: Choices = (
    ("Rectangle", "rectangle"),
    ("Ellipse", "ellipse"),
    ("Round arch", "round"),
    ("Segmental arch", "segmental"),
    ("Pointed arch", "pointed"),
    ("Flat arch", "flat"),
)
_PLAIN_FILLINGS: Choices = (("Hole", HOLE), ("One stone", STONE), ("Automatic", AUTOMATIC))
_BARS: Choices = (
    ("None", restyling.NO_BAR),
    ("Stone", restyling.ONE_STONE),
    ("Soldiers", restyling.SOLDIERS),
)
_LIFT = -MAX_LIFT_MM, MAX_LIFT_MM
_LIFT_HINT = "How far it stands out from the wall. Negative is sunk."


class _Field(NamedTuple):
    widget: QWidget
    applies: Applies
    choices: Callable[[], Choices] | None


def _has_stones(piece: Piece) -> bool:
    return piece.fill not in (HOLE, STONE)


class Inspector(QWidget):
    """With several pieces selected a field shows the first that it applies to, and sets them all."""

    def __init__(self, context: Context, picked: Picked) -> None:
        super().__init__()
        self._context, self._session, self._picked = context, context.session, picked
        self._form = QFormLayout(self)
        self._form.setContentsMargins(6, 0, 6, 4)
        self._form.setVerticalSpacing(3)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._rows: list[tuple[QWidget, list[str]]] = []
        self._fields: dict[str, _Field] = {}
        self._shown: tuple[int, ...] | None = None
        self._typed_on: Pieces = ()  # the lettering as it was when typing began
        self.text = QLineEdit(maxLength=LONGEST_TEXT)
        self.fonts: QFontComboBox | None = None
        self.box = {name: self._box_field(name) for name in ("Left", "Top", "Width", "Height")}
        self.proportions = QCheckBox("Keep proportions")
        self._add_lettering()
        self._add_box()
        self._add_body()
        self._add_ring()
        self._add_bar("lintel", "Lintel", lambda piece: piece.shape == "rectangle" or piece.lintel)
        self._add_bar("sill", "Sill", lambda piece: piece.shape in ("rectangle", "arch") or piece.sill)
        context.units.changed.connect(self._show_unit)
        self._show_unit()

    def field(self, path: str) -> QWidget:
        return self._fields[path].widget

    def refresh(self) -> None:
        if not (pieces := self._picked.pieces):
            return
        if self._shown != self._picked.places:
            self._shown = self._picked.places
            self.proportions.setChecked(all(map(keeps_proportions, pieces)))
        left, top, right, bottom = box_round(pieces)
        for field, value in zip(self.box.values(), (left, top, right - left, bottom - top), strict=True):
            fields.show_value(field, value)
        applying = set()
        for path, (widget, applies, choices) in self._fields.items():
            first = next(filter(applies, pieces), None)
            if first:
                applying.add(path)
                _show(widget, restyling.read(first, path), choices() if choices else ())
            widget.setVisible(first is not None)
        for row, paths in self._rows:
            self._form.setRowVisible(row, not applying.isdisjoint(paths))
        self._show_lettering(next((piece for piece in pieces if piece.text), None))

    def _add_lettering(self) -> None:
        self.text.setAccessibleName("Text")
        self.text.textEdited.connect(self._retype)
        self.text.editingFinished.connect(self._end_typing)
        QShortcut(
            Qt.Key.Key_Escape, self.text, self._abandon_typing, context=Qt.ShortcutContext.WidgetShortcut
        )
        self._font_row = fields.row()
        self._form.addRow("Text", self.text)
        self._form.addRow("Font", self._font_row)

    def _add_box(self) -> None:
        box = self.box
        self._form.addRow("Size", _side_by_side(box["Width"], box["Height"]))
        self._form.addRow("", self.proportions)
        self._form.addRow("Left, top", _side_by_side(box["Left"], box["Top"]))

    def _add_body(self) -> None:
        def solid(piece: Piece) -> bool:
            return piece.fill != HOLE

        def rises(piece: Piece) -> bool:
            return piece.shape == "arch" and piece.arch in ("segmental", "pointed")

        self._row(
            "Shape",
            self._choice("shape", "Shape", lambda p: p.shape not in ("polygon", "quoins"), lambda: _SHAPES),
        )
        self._row(
            "Rise", self._length("rise", "Rise", (1, MAX_LENGTH_MM), rises, "The height of the arch’s curve")
        )
        self._row("Filling", self._choice("fill", "Filling", lambda _: True, self._fillings))
        self._row("Material", self._choice("material", "Material", solid, self._materials))
        self._row(
            "Stone size",
            self._length("brick.0", "Stone length", CELL_MM_RANGE, _has_stones),
            self._length(
                "brick.1",
                "Stone height",
                CELL_MM_RANGE,
                lambda piece: _has_stones(piece) or (piece.shape == "quoins" and solid(piece)),
            ),
        )
        whole = QCheckBox("Whole stones")
        whole.setToolTip("Stretch the bond a little, so that the piece cuts no stone")
        self._row(
            "Angle",
            self._add("angle", "Angle", fields.decimal(-360, 360, 0, "Angle", "°"), _has_stones),
            self._add("whole", "Whole stones", whole, lambda piece: piece.bond and not piece.angle),
        )
        coursing = fields.decimal(0, 100, 0, "Coursing", " %", 0)
        coursing.setToolTip("How far level joints run on")
        self._row("Coursing", self._add("coursing", "Coursing", coursing, lambda p: p.fill == AUTOMATIC))
        self._row("Proud or sunk", self._length("lift", "Stands out", _LIFT, solid, _LIFT_HINT))

    def _add_ring(self) -> None:
        def ringed(piece: Piece) -> bool:
            return piece.ring is not None

        ring = QCheckBox("Stones")
        ring.setToolTip("Radial stones over an arch, or all round any other shape")
        self._row(
            "Ring",
            self._add("ring", "Ring", ring, lambda piece: piece.ring or not piece.text),
            self._choice("ring.material", "Ring material", ringed, self._materials),
            heads=True,
        )
        self._row(
            "Stone size",
            self._length("ring.depth", "Ring depth", CELL_MM_RANGE, ringed, "From the outline outwards"),
            self._length("ring.pitch", "Ring stone width", CELL_MM_RANGE, ringed, "Along the outline"),
        )
        keystones = self._choice(
            "ring.keystone", "Keystone", ringed, lambda: [("None", None), *self._materials()]
        )
        self._row("Keystone", keystones)
        self._row("Proud or sunk", self._length("ring.lift", "Ring stands out", _LIFT, ringed, _LIFT_HINT))

    def _add_bar(self, name: str, title: str, may_have: Applies) -> None:
        def has(piece: Piece) -> bool:
            return getattr(piece, name) is not None

        self._row(
            title,
            self._choice(name, title, may_have, lambda: _BARS),
            self._choice(f"{name}.material", f"{title} material", has, self._materials),
            heads=True,
        )
        self._row("Height", self._length(f"{name}.height", f"{title} height", CELL_MM_RANGE, has))
        reach, hint = (0, CELL_MM_RANGE[1]), "Past the opening, at each end"
        self._row("Overhang", self._length(f"{name}.overhang", f"{title} overhang", reach, has, hint))
        self._row(
            "Proud or sunk", self._length(f"{name}.lift", f"{title} stands out", _LIFT, has, _LIFT_HINT)
        )

    def _row(self, label: str, *paths: str, heads: bool = False) -> None:
        row = _side_by_side(*map(self.field, paths))
        self._rows.append((row, list(paths)))
        if heads:
            row.setContentsMargins(0, 8, 0, 0)
            self._form.addRow(fields.heading(label), row)
        else:
            self._form.addRow(label, row)

    def _length(
        self, path: str, name: str, bounds: tuple[float, float], applies: Applies, hint: str = ""
    ) -> str:
        field = fields.length(*bounds, 0, name)
        field.setToolTip(hint or name)
        return self._add(path, name, field, applies)

    def _choice(self, path: str, name: str, applies: Applies, choices: Callable[[], Choices]) -> str:
        box = fields.combo((), name)
        box.setMaxVisibleItems(24)
        box.activated.connect(lambda index: self._set(path, name, choices()[index][1]))
        self._fields[path] = _Field(box, applies, choices)
        return path

    def _add(self, path: str, name: str, widget: QDoubleSpinBox | QCheckBox, applies: Applies) -> str:
        signal = widget.toggled if isinstance(widget, QCheckBox) else widget.valueChanged
        signal.connect(lambda value: self._set(path, name, value))
        self._fields[path] = _Field(widget, applies, None)
        return path

    def _box_field(self, name: str) -> LengthField:
        is_size = name in ("Width", "Height")
        field = fields.length(LEAST_SIDE_MM if is_size else -MAX_LENGTH_MM, MAX_LENGTH_MM, 0, name)
        field.setToolTip(name if is_size else f"From the wall’s {name.lower()} edge")
        field.valueChanged.connect(
            partial(self._resize if is_size else self._move, int(name in ("Top", "Height")))
        )
        return field

    def _materials(self) -> Choices:
        return [(name, name) for name in self._picked.materials]

    def _fillings(self) -> Choices:
        own = (piece.bond for piece in self._picked.pieces if piece.bond)
        return [
            *_PLAIN_FILLINGS,
            *((bond.name, bond) for bond in dict.fromkeys([*self._context.library.bonds, *own])),
        ]

    def _set(self, path: str, name: str, value: object) -> None:
        wall, applies = self._session.wall, self._fields[path].applies
        pieces = [restyling.written(wall, p, path, value) if applies(p) else p for p in self._picked.pieces]
        self._picked.alter(name, pieces)

    def _move(self, axis: int, place: float) -> None:
        if pieces := self._picked.pieces:
            shift = place - box_round(pieces)[axis]
            moved = arranging.moved(pieces, shift * (not axis), shift * axis)
            self._picked.alter("Move piece", arranging.kept_on(self._session.wall, moved))

    def _resize(self, axis: int, side: float) -> None:
        if pieces := self._picked.pieces:
            (left, top, right, bottom), wall = box_round(pieces), self._session.wall
            size = [right - left, bottom - top]
            size[1 - axis] *= side / size[axis] if self.proportions.isChecked() else 1
            size[axis] = side
            self._picked.alter(
                "Resize piece", arranging.kept_on(wall, arranging.sized(wall, pieces, (size[0], size[1])))
            )

    def _retype(self, text: str | None, font: str | None = None) -> None:
        """While the field is empty the old words stay."""
        self._typed_on = pieces = self._typed_on or self._picked.pieces
        if text is None or text.strip():
            try:
                pieces = tuple(lettered(p, text or p.text, font or p.font) if p.text else p for p in pieces)
            except BadInput as error:
                self._context.status.tell(str(error))
        self._picked.preview(pieces)

    def _end_typing(self) -> None:
        if self._typed_on:
            self._typed_on = ()
            self._picked.commit("Text")
            self.refresh()

    def _abandon_typing(self) -> None:
        self._typed_on = ()
        self._picked.cancel()
        self._context.canvas.setFocus()

    def _set_font(self, font: QFont) -> None:
        self._retype(None, font.family())
        self._end_typing()

    def _show_lettering(self, piece: Piece | None) -> None:
        for row in (self.text, self._font_row):
            self._form.setRowVisible(row, piece is not None)
        if piece is None or self._typed_on:
            return
        if self.text.text() != piece.text:
            self.text.setText(piece.text)
        if self.fonts is None:  # only now: listing the system's fonts is slow
            self.fonts = QFontComboBox()
            self.fonts.setAccessibleName("Font")
            self.fonts.setEditable(False)
            self.fonts.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self.fonts.currentFontChanged.connect(self._set_font)
            layout = self._font_row.layout()
            assert layout
            layout.addWidget(self.fonts)
        self.fonts.blockSignals(True)
        self.fonts.setCurrentFont(QFont(piece.font) if piece.font else QFont())
        self.fonts.blockSignals(False)

    def _show_unit(self) -> None:
        for field in self.findChildren(LengthField):
            field.set_unit(self._context.units.fine)


def _side_by_side(*widgets: QWidget) -> QWidget:
    """In equal widths, however long their texts."""
    row = fields.row(*widgets)
    layout = row.layout()
    assert isinstance(layout, QHBoxLayout)
    for widget in widgets:
        widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        layout.setStretchFactor(widget, 1)
    return row


def _show(widget: QWidget, value: Any, choices: Choices) -> None:
    """Set a value without it counting as the artist's edit."""
    widget.blockSignals(True)
    if isinstance(widget, QComboBox):
        labels = [label for label, _ in choices]
        if labels != [widget.itemText(index) for index in range(widget.count())]:
            widget.clear()
            widget.addItems(labels)
        widget.setCurrentIndex(next((index for index, (_, each) in enumerate(choices) if each == value), -1))
    elif isinstance(widget, QCheckBox):
        widget.setChecked(value)
    elif isinstance(widget, QDoubleSpinBox):
        widget.setValue(value)
    widget.blockSignals(False)
