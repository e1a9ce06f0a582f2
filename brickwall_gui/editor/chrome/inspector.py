"""The one inspector: a list of what can be picked, the fields that all things share, and each kind's form."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QShortcut, QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QPlainTextEdit, QVBoxLayout, QWidget

from brickwall_gui.editor.chrome.fonts import FontFields
from brickwall_gui.editor.plugs import Context, Form
from brickwall_gui.editor.state.brush import LONGEST_TEXT
from brickwall_gui.editor.state.kinds import Kind
from brickwall_gui.editor.state.picked import Refs
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.numbers import LengthField
from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_LENGTH_MM
from brickwall_gui.wall.pieces import arranging
from brickwall_gui.wall.pieces.arranging import LEAST_SIDE_MM, box_round

_NOTHING_PICKED = "Click a piece, a sign, a picture or a single stone. What can be changed then shows here."

Forms = Mapping[Kind[Any], Callable[[], Form]]


class Inspector(QWidget):
    """Its forms are built on first use, which shortens the start."""

    def __init__(self, context: Context, forms: Forms) -> None:
        super().__init__()
        self._context, self._picked, self._makers = context, context.picked, forms
        self._listed: Refs = ()
        self._titles: list[str] = []
        self._shared: SharedForm | None = None
        self._forms: dict[Kind[Any], Form] = {}
        self.list = fields.combo((), "Things of the wall")
        self.list.setToolTip("The wall’s pieces, signs and pictures, uppermost first")
        self.list.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.list.activated.connect(lambda index: self._picked.select([self._listed[index]]))
        self._note = fields.note(_NOTHING_PICKED)
        self._note.setContentsMargins(6, 0, 6, 0)
        content = QWidget()
        self._layout = QVBoxLayout(content)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(0)
        self._layout.addWidget(self._note)
        self._layout.addStretch()
        title = fields.heading("Inspector")
        title.setContentsMargins(0, 0, 6, 0)
        head = fields.side_by_side(self.list, label=title)
        head.setContentsMargins(6, 2, 6, 0)
        outer = QVBoxLayout(self)
        outer.setContentsMargins(0, 0, 0, 0)
        outer.addWidget(head)
        outer.addWidget(fields.scrolling(content))
        self.setFocusProxy(self.list)
        for signal in (self._picked.changed, context.library.changed, context.units.changed):
            signal.connect(self.refresh)
        self._picked.typing_wanted.connect(lambda: self.shared.begin_typing())

    @property
    def shared(self) -> "SharedForm":
        if self._shared is None:
            self._shared = SharedForm(self._context)
            self._layout.insertWidget(1, self._shared)
        return self._shared

    def form(self, kind: Kind[Any]) -> Form:
        if kind not in self._forms:
            self._forms[kind] = self._makers[kind]()
            self._layout.insertWidget(self._layout.count() - 1, self._forms[kind])
        return self._forms[kind]

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        picked, refs = self._picked, self._picked.refs
        self._listed = tuple(dict.fromkeys((*picked.listed, *refs)))[::-1]
        titles = _numbered([picked.title(ref) for ref in self._listed[::-1]])[::-1]
        if titles != self._titles:
            self._titles = titles
            self.list.clear()
            self.list.addItems(titles)
        self.list.setEnabled(bool(titles))
        self.list.setPlaceholderText(f"{len(refs)} picked" if refs else "Nothing picked")
        self.list.setCurrentIndex(self._listed.index(refs[0]) if len(refs) == 1 else -1)
        self._note.setVisible(not refs)
        shown: list[Form] = [self.shared] if picked.movable else []
        shown += [self.form(kind) for kind in self._makers if picked.of(kind)]
        for form in filter(None, (self._shared, *self._forms.values())):
            if form in shown:
                form.refresh()
                for field in form.findChildren(LengthField):
                    field.set_unit(self._context.units.fine)
            form.setVisible(form in shown)


class _TextField(QPlainTextEdit):
    """Enter ends the typing, as on the wall, and Shift+Enter starts a line."""

    ended = Signal()

    def __init__(self) -> None:
        super().__init__(tabChangesFocus=True)
        self.setAccessibleName("Text")
        self.setToolTip("Shift+Enter starts a line")
        self.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 12)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.insertPlainText("\n")
        else:
            self.ended.emit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.ended.emit()


class SharedForm(Form):
    """The lettering, the size and the place of things that can be moved."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._session, self._picked = context, context.session, context.picked
        self._shown: Refs | None = None
        self._typed_on: tuple[Any, ...] = ()  # the things as they were when typing began
        self.text, self.fonts = _TextField(), FontFields()
        self.box = box = {name: self._box_field(name) for name in ("Left", "Bottom", "Width", "Height")}
        self.proportions = QCheckBox("Keep proportions")
        self.rows.addRow(self.text)
        self.rows.addRow(self.fonts)
        self.rows.addRow("Size", fields.side_by_side(box["Width"], box["Height"]))
        self.rows.addRow("", self.proportions)
        self.rows.addRow("Left, bottom", fields.side_by_side(box["Left"], box["Bottom"]))
        self.text.textChanged.connect(lambda: self._retype(text=self.text.toPlainText()[:LONGEST_TEXT]))
        self.text.ended.connect(self._end_typing)
        QShortcut(
            Qt.Key.Key_Escape, self.text, self._abandon_typing, context=Qt.ShortcutContext.WidgetShortcut
        )
        self.fonts.chosen.connect(self._set_font)

    def begin_typing(self) -> None:
        if self.text.isVisible():
            self.text.setFocus()
            self.text.selectAll()

    def refresh(self) -> None:
        picked = self._picked
        if self._shown != picked.refs:
            self._shown = picked.refs
            self.proportions.setChecked(picked.keeps_proportions)
        left, top, right, bottom = box_round(picked.things)
        values = (*self._place(), right - left, bottom - top)
        for field, value in zip(self.box.values(), values, strict=True):
            fields.show_value(field, value)
        lettering = next(filter(None, (ref.kind.lettering(picked.find(ref)) for ref in picked.refs)), None)
        for row in (self.text, self.fonts):
            self.rows.setRowVisible(row, lettering is not None)
        if lettering and not self._typed_on:
            self.fonts.show_font(lettering)
            if self.text.toPlainText() != lettering.text or self.text.document().isUndoAvailable():
                self.text.blockSignals(True)
                self.text.setPlainText(lettering.text)
                self.text.blockSignals(False)

    def _box_field(self, name: str) -> LengthField:
        is_size = name in ("Width", "Height")
        field = fields.length(LEAST_SIDE_MM if is_size else -MAX_LENGTH_MM, MAX_LENGTH_MM, 0, name)
        field.setToolTip(name if is_size else f"From the wall’s {name.lower()} edge")
        field.valueChanged.connect(
            partial(self._resize if is_size else self._move, int(name in ("Bottom", "Height")))
        )
        return field

    def _place(self) -> tuple[float, float]:
        """From the wall's left edge, and up from the ground."""
        left, _, _, bottom = box_round(self._picked.things)
        return left, self._session.wall.size_mm[1] - bottom

    def _move(self, axis: int, place: float) -> None:
        if things := self._picked.things:
            shift = place - self._place()[axis]
            moved = arranging.moved(things, shift * (not axis), -shift * axis)
            self._picked.alter("Move {}", arranging.kept_on(self._session.wall, moved))

    def _resize(self, axis: int, side: float) -> None:
        if things := self._picked.things:
            (left, top, right, bottom), wall = box_round(things), self._session.wall
            size = [right - left, bottom - top]
            size[1 - axis] *= side / size[axis] if self.proportions.isChecked() else 1
            size[axis] = side
            sized = arranging.sized(wall, things, (size[0], size[1]))
            self._picked.alter("Resize {}", arranging.kept_on(wall, sized))

    def _retype(self, **values: Any) -> None:
        """While the field is empty the old words stay."""
        self._typed_on = self._typed_on or self._picked.things
        things = list(self._typed_on)
        try:
            for place, (kind, _) in enumerate(self._picked.refs):
                if (old := kind.lettering(things[place])) and (new := replace(old, **values)).text.strip():
                    retyped = kind.retyped(things[place], new)
                    things[place] = arranging.between_ends(self._context.session.wall, retyped, things[place])
        except BadInput as error:
            self._context.status.tell(str(error))
        else:
            self._picked.preview(things)

    def _set_font(self, values: dict[str, Any]) -> None:
        self._retype(**values)
        self._end_typing()

    def _end_typing(self) -> None:
        if self._typed_on:
            self._typed_on = ()
            self._picked.commit("Text")
            self._picked.changed.emit()
        if self.text.hasFocus():
            self._context.canvas.setFocus()

    def _abandon_typing(self) -> None:
        self._typed_on = ()
        self._picked.cancel()
        self._end_typing()


def _numbered(titles: list[str]) -> list[str]:
    """A title that comes again gets a number, which other titles leave alone."""
    counts: dict[str, Iterator[int]] = defaultdict(lambda: count(1))
    return [title if (number := next(counts[title])) == 1 else f"{title} {number}" for title in titles]
