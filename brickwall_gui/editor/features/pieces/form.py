"""The inspector's fields for pieces. It shows only what applies to them."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QWidget,
)

from brickwall_gui.editor.plugs import Context, Form
from brickwall_gui.editor.widgets import fields
from brickwall_gui.limits import CELL_MM_RANGE, MAX_LENGTH_MM, MAX_LIFT_MM
from brickwall_gui.wall.pieces import restyling
from brickwall_gui.wall.pieces.piece import AUTOMATIC, HOLE, STONE, Piece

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
_OWN_SHAPES = "polygon", "quoins", "coping"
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


class PieceForm(Form):
    """With several pieces picked a field shows the first that it applies to, and sets them all."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._session, self._picked = context, context.session, context.picked
        self._rows: list[tuple[QWidget, list[str]]] = []
        self._fields: dict[str, _Field] = {}
        self._add_body()
        self._add_ring()
        self._add_bar("lintel", "Lintel", lambda piece: piece.shape == "rectangle" or piece.lintel)
        self._add_bar("sill", "Sill", lambda piece: piece.shape in ("rectangle", "arch") or piece.sill)

    def field(self, path: str) -> QWidget:
        return self._fields[path].widget

    def refresh(self) -> None:
        pieces, applying = self._picked.of(self._picked.pieces), set()
        for path, (widget, applies, choices) in self._fields.items():
            first = next(filter(applies, pieces), None)
            if first:
                applying.add(path)
                _show(widget, restyling.read(first, path), choices() if choices else ())
            widget.setVisible(first is not None)
        for row, paths in self._rows:
            self.rows.setRowVisible(row, not applying.isdisjoint(paths))

    def _add_body(self) -> None:
        def solid(piece: Piece) -> bool:
            return piece.fill != HOLE

        def rises(piece: Piece) -> bool:
            return piece.shape == "arch" and piece.arch in ("segmental", "pointed")

        self._row(
            "Shape",
            self._choice("shape", "Shape", lambda p: p.shape not in _OWN_SHAPES, lambda: _SHAPES),
        )
        self._row(
            "Rise", self._length("rise", "Rise", (1, MAX_LENGTH_MM), rises, "The height of the arch’s curve")
        )
        self._row("Filling", self._choice("fill", "Filling", lambda _: True, self._fillings))
        self._row("Material", self._choice("material", "Material", solid, self._materials))
        self._row(
            "Stone size",
            self._length(
                "brick.0", "Stone length", CELL_MM_RANGE, lambda p: _has_stones(p) or p.shape == "coping"
            ),
            self._length(
                "brick.1",
                "Stone height",
                CELL_MM_RANGE,
                lambda piece: _has_stones(piece) or (piece.shape in ("quoins", "coping") and solid(piece)),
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
            self._add("ring", "Ring", ring, lambda p: p.ring or not (p.text or p.shape == "coping")),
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
        row = fields.side_by_side(*map(self.field, paths))
        self._rows.append((row, list(paths)))
        if heads:
            row.setContentsMargins(0, 8, 0, 0)
            self.rows.addRow(fields.heading(label), row)
        else:
            self.rows.addRow(label, row)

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

    def _materials(self) -> Choices:
        return [(name, name) for name in self._picked.pieces.materials]

    def _fillings(self) -> Choices:
        own = (piece.bond for piece in self._picked.of(self._picked.pieces) if piece.bond)
        return [
            *_PLAIN_FILLINGS,
            *((bond.name, bond) for bond in dict.fromkeys([*self._context.library.bonds, *own])),
        ]

    def _set(self, path: str, name: str, value: object) -> None:
        wall, applies = self._session.wall, self._fields[path].applies

        def written(piece: Piece) -> Piece:
            return restyling.written(wall, piece, path, value) if applies(piece) else piece

        self._picked.alter(name, self._picked.altered(self._picked.pieces, written))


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
