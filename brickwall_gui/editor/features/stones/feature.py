"""Plugs single stones into the pick tool and the inspector."""

from collections.abc import Callable
from functools import partial
from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import QCheckBox

from brickwall_gui.editor.features.stones.kind import StoneKind
from brickwall_gui.editor.plugs import Context, Feature, Form
from brickwall_gui.editor.state.picked import Picked
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.colours import choose_colour
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.limits import MAX_LIFT_MM, MAX_SEED
from brickwall_gui.wall.touches import Touch

_FIRST_TINT = "#6b4a3a"  # where the colour dialog starts: an overburnt brick


def feature(context: Context) -> Feature:
    picked = context.picked
    stones = StoneKind(context.session, picked.pieces)
    reroll = partial(_reroll, picked, stones)
    return Feature(
        forms={stones: partial(StoneForm, context, stones)},
        overrides=[
            Command(name, "&Re-roll", "", reroll, enabled=lambda: picked.of(stones))
            for name in ("reroll", "reroll-stones")
        ],
    )


def _reroll(picked: Picked, stones: StoneKind) -> None:
    afresh = picked.altered(stones, lambda touch: replace(touch, seed=touch.seed % MAX_SEED + 1))
    picked.alter("Re-roll stone", afresh)


class StoneForm(Form):
    """With several stones picked a field shows the first, and sets them all."""

    def __init__(self, context: Context, stones: StoneKind) -> None:
        super().__init__()
        self._picked, self._stones = context.picked, stones
        self.tint = fields.button("", "Give it another colour", self._choose_tint)
        self.untint = fields.button("None", "Its own colour", partial(self._set, "Tint", colour=None))
        self.material = fields.combo((), "Material")
        self.material.setMaxVisibleItems(24)
        self.lift = fields.length(-MAX_LIFT_MM, MAX_LIFT_MM, 0, "Stands out")
        self.lift.setToolTip("How far it stands out from the stones round it. Negative is sunk.")
        self.lost = QCheckBox("Knocked out")
        self.lost.setToolTip("It leaves a cavity. So does Delete")
        self.reroll = fields.button(
            "Re-roll", "Another face and shade, in the same joints", partial(_reroll, self._picked, stones)
        )
        self.restore = fields.button("Restore", "Take back all that was done to it", self._restore)
        self.rows.addRow("Tint", fields.side_by_side(self.tint, self.untint))
        self.rows.addRow("Material", fields.side_by_side(self.material))
        self.rows.addRow("Proud or sunk", self.lift)
        self.rows.addRow("", self.lost)
        self.rows.addRow(fields.side_by_side(self.reroll, self.restore))
        self.material.activated.connect(lambda: self._set("Material", material=self.material.currentData()))
        self.lift.valueChanged.connect(lambda mm: self._set("Push stone", lift=float(mm)))
        self.lost.clicked.connect(lambda: self._set("Knock out stone", lost=self.lost.isChecked()))

    def refresh(self) -> None:
        touches = self._picked.of(self._stones)
        first = touches[0]
        self.tint.setText("" if first.colour else "Choose…")
        self.tint.setIcon(fields.colour_icon(first.colour or "transparent"))
        self.untint.setEnabled(any(touch.colour for touch in touches))
        self.material.clear()
        for name in (None, *self._picked.pieces.materials):
            self.material.addItem(name or "As the stones round it", name)
        self.material.setCurrentIndex(max(self.material.findData(first.material), 0))
        fields.show_value(self.lift, first.lift)
        self.lost.setChecked(first.lost)
        self.restore.setEnabled(any(touch.changes for touch in touches))

    def _altered(self, change: Callable[[Touch], Touch]) -> list[Any]:
        return self._picked.altered(self._stones, change)

    def _set(self, label: str, **values: Any) -> None:
        self._picked.alter(label, self._altered(partial(replace, **values)))

    def _restore(self) -> None:
        self._picked.alter("Restore stone", self._altered(lambda touch: Touch(at=touch.at)))

    def _choose_tint(self) -> None:
        def preview(colour: str) -> None:
            self._picked.preview(self._altered(partial(replace, colour=colour)))

        if choose_colour(self, self._picked.of(self._stones)[0].colour or _FIRST_TINT, preview):
            self._picked.commit("Tint stone")
        else:
            self._picked.cancel()
