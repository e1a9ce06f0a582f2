"""What can be done with the selected pieces, from the Pieces menu, the context menu and the Edit menu."""

from functools import partial

import msgspec
from msgspec.structs import replace
from PySide6.QtCore import QMimeData, QPointF, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from brickwall_gui import jsontext
from brickwall_gui.editor.features.pieces.picked import PICK, Picked
from brickwall_gui.editor.features.pieces.repeating import RepeatDialog
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.state.brush import new_seed
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.pieces import arranging
from brickwall_gui.wall.pieces.arranging import Pieces, box_round
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.shapes import Point

_MIME = "application/x-brickwall-pieces"
_ON_THE_BAR = {
    "piece-duplicate": "Duplicate",
    "piece-repeat": "Repeat…",
    "piece-mirror-copy": "Mirrored copy",
    "erase": "Delete",
}


class _Clip(msgspec.Struct, forbid_unknown_fields=True):
    pieces: tuple[Piece, ...]
    materials: tuple[Material, ...]


class PieceCommands:
    def __init__(self, context: Context, picked: Picked) -> None:
        self._context, self._session, self._picked = context, context.session, picked
        self.menu = QMenu(context.parent)

    def own(self) -> list[list[Command]]:
        command, order = partial(Command, enabled=lambda: self._picked.places), self.reorder
        return [
            [
                command("piece-duplicate", "&Duplicate", "Ctrl+J", self.duplicate),
                command("piece-repeat", "&Repeat in a Row…", "Ctrl+Shift+J", self.repeat),
                command("piece-mirror", "&Mirror", "Ctrl+M", self.mirror),
                command("piece-mirror-copy", "Mirrored Copy &Across Wall", "Ctrl+Shift+M", self.mirror_copy),
                command("piece-centre", "&Centre on Wall", "", self.centre),
                command("piece-reroll", "Re-roll &Stones", "", self.reroll),
            ],
            [
                command("piece-front", "Bring to &Front", "Shift+PgUp", partial(order, 1, fully=True)),
                command("piece-raise", "Bring F&orward", "PgUp Ctrl+]", partial(order, 1, fully=False)),
                command("piece-lower", "Send Back&ward", "PgDown Ctrl+[", partial(order, -1, fully=False)),
                command("piece-back", "Send to &Back", "Shift+PgDown", partial(order, -1, fully=True)),
            ],
        ]

    def of_the_edit_menu(self) -> list[Command]:
        """These stand in for the commands of the same names while they are enabled."""
        picked, brushes = self._picked, self._context.brushes
        command = partial(Command, enabled=lambda: picked.places)
        return [
            command("cut", "Cu&t", "Ctrl+X", self.cut),
            command("copy", "&Copy", "Ctrl+C", self.copy),
            Command("paste", "&Paste", "Ctrl+V", self.paste, enabled=_clipboard_holds_pieces),
            command("erase", "D&elete", "Del", self.delete),
            Command(
                "select-all",
                "Select &All",
                "Ctrl+A",
                lambda: picked.select(range(len(picked.all))),
                enabled=lambda: brushes.now.tool == PICK and picked.all,
            ),
            command("deselect", "Dese&lect", "Ctrl+D", lambda: picked.select(())),
        ]

    def buttons(self) -> QWidget:
        """The commonest commands, for the bar above the canvas."""
        commands = {command.name: command for command in (*self.own()[0], *self.of_the_edit_menu())}
        buttons = []
        for name, label in _ON_THE_BAR.items():
            button = QToolButton(autoRaise=True)
            button.setText(label)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.setToolTip(_with_keys(commands[name], "  ").replace("&", ""))
            button.clicked.connect(partial(self._run, commands[name]))
            buttons.append(button)
        row = fields.row(*buttons, None)
        row.setEnabled(False)
        self._picked.changed.connect(lambda: row.setEnabled(bool(self._picked.places)))
        return row

    def _run(self, command: Command, _checked: bool = False) -> None:
        self._context.canvas.setFocus()  # so that a value which is still being typed counts first
        self._context.canvas.finish()
        command.run()

    def show_menu(self, point: Point) -> None:
        """Pop the context menu up at a point in millimetres."""
        canvas, wall = self._context.canvas, self._session.wall
        self.menu.clear()
        for group in (*self.own(), self.of_the_edit_menu()[:-1]):
            for command in (each for each in group if each.enabled and each.enabled()):
                self.menu.addAction(_with_keys(command, "\t"), command.run)
            self.menu.addSeparator()
        for place in arranging.pieces_meeting(wall, (*point, *point), loosely=True):
            if place not in self._picked.places:
                name = title_of(self._picked.all[place]).replace("&", "&&")
                self.menu.addAction(f"Select {name} Beneath", partial(self._picked.select, [place]))
        cell = point[0] / wall.settings.cell_width_mm, point[1] / wall.settings.cell_height_mm
        pixel = QPointF(*canvas.viewport.to_pixels(*cell)) / canvas.devicePixelRatioF()
        self.menu.popup(canvas.mapToGlobal(pixel).toPoint())

    def duplicate(self) -> None:
        self._picked.add("Duplicate piece", self._beside(self._picked.pieces))

    def repeat(self) -> None:
        if prompts.run(
            RepeatDialog(self._context.parent, self._session.wall, self._picked, self._context.units.fine)
        ):
            self._picked.commit("Repeat piece")
        else:
            self._picked.cancel()

    def mirror(self) -> None:
        self._picked.alter("Mirror piece", arranging.mirrored(self._picked.pieces))

    def mirror_copy(self) -> None:
        pieces = self._picked.pieces
        twins = zip(pieces, arranging.mirrored(pieces, self._session.wall.size_mm[0] / 2), strict=True)
        if copies := [twin for piece, twin in twins if abs(twin.box[0] - piece.box[0]) > 1]:
            self._picked.add("Mirrored copy", copies)
        else:
            self._context.status.tell("That lies on the middle of the wall, so it is its own mirror image.")

    def centre(self) -> None:
        left, _, right, _ = box_round(self._picked.pieces)
        shift = (self._session.wall.size_mm[0] - left - right) / 2
        self._picked.alter("Centre piece", arranging.moved(self._picked.pieces, shift, 0))

    def reroll(self) -> None:
        pieces = (replace(piece, seed=new_seed(), tiling=None) for piece in self._picked.pieces)
        self._picked.alter("Re-roll piece", list(pieces))

    def reorder(self, direction: int, *, fully: bool) -> None:
        picked, chosen = self._picked, set(self._picked.places)
        order = arranging.reordered(picked.all, chosen, direction, fully=fully)
        picked.preview_all(
            [picked.all[old] for old in order], [n for n, old in enumerate(order) if old in chosen]
        )
        picked.commit("Reorder pieces")

    def delete(self) -> None:
        self._picked.preview_all(self._picked.others, ())
        self._picked.commit("Delete piece")

    def copy(self) -> None:
        pieces, materials = self._picked.pieces, self._picked.materials
        names = sorted(set().union(*(piece.material_names for piece in pieces)))
        data = QMimeData()
        data.setData(_MIME, msgspec.json.encode(_Clip(pieces, tuple(materials[name] for name in names))))
        QGuiApplication.clipboard().setMimeData(data)

    def cut(self) -> None:
        self.copy()
        self.delete()

    def paste(self) -> None:
        """Where they were, if that place is free and on this wall."""
        with prompts.reporting(self._context.parent):
            data = bytes(QGuiApplication.clipboard().mimeData().data(_MIME).data())
            clip = jsontext.load(data, _Clip, "The clipboard")
            if not clip.pieces:
                return
            pieces = arranging.kept_on(self._session.wall, clip.pieces)
            self._picked.offer(clip.materials)
            self._picked.add("Paste piece", self._beside(pieces))

    def _beside(self, pieces: Pieces) -> Pieces:
        return arranging.in_a_free_place(self._session.wall, pieces)


def title_of(piece: Piece) -> str:
    return f"“{piece.text}”" if piece.text else piece.name or piece.shape.title()


def _with_keys(command: Command, gap: str) -> str:
    keys = QKeySequence(command.keys.partition(" ")[0])
    return f"{command.label}{gap}{keys.toString(QKeySequence.SequenceFormat.NativeText)}"


def _clipboard_holds_pieces() -> bool:
    data = QGuiApplication.clipboard().mimeData()
    return data is not None and data.hasFormat(_MIME)
