"""What can be done with the picked things, from the Arrange menu, the context menu and the Edit menu."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QCursor, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QMenu

from brickwall_gui.editor.features.arranging.repeating import RepeatDialog
from brickwall_gui.editor.plugs import Context, Feature
from brickwall_gui.editor.state.brush import PICK
from brickwall_gui.editor.state.kinds import Kind
from brickwall_gui.editor.widgets import prompts
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.wall.pieces import arranging
from brickwall_gui.wall.pieces.arranging import box_round
from brickwall_gui.wall.shapes import Point


def feature(context: Context) -> Feature:
    commands = _Commands(context)
    context.picked.menu_wanted.connect(lambda point: commands.show_menu(point))
    return Feature(menus={"&Arrange": commands.own()}, overrides=commands.of_the_edit_menu())


class _Commands:
    def __init__(self, context: Context) -> None:
        self._context, self._session, self._picked = context, context.session, context.picked
        self._menu = QMenu(context.parent)

    def own(self) -> list[list[Command]]:
        command, order = partial(Command, enabled=lambda: self._picked.movable), self._picked.reorder
        return [
            [
                command("duplicate", "&Duplicate", "Ctrl+J", self.duplicate),
                command("row", "&Repeat in a Row…", "Ctrl+Shift+J", self.repeat),
                command("mirror", "&Mirror", "Ctrl+M", self.mirror),
                command("mirror-copy", "Mirrored Copy &Across Wall", "Ctrl+Shift+M", self.mirror_copy),
                command("centre", "&Centre on Wall", "", self.centre),
            ],
            [
                command("to-front", "Bring to &Front", "Shift+PgUp", partial(order, 1, fully=True)),
                command("raise", "Bring F&orward", "PgUp Ctrl+]", partial(order, 1, fully=False)),
                command("lower", "Send Back&ward", "PgDown Ctrl+[", partial(order, -1, fully=False)),
                command("to-back", "Send to &Back", "Shift+PgDown", partial(order, -1, fully=True)),
            ],
        ]

    def of_the_edit_menu(self) -> list[Command]:
        """These stand in for the commands of the same names while they are enabled."""
        picked, brushes = self._picked, self._context.brushes
        return [
            Command("cut", "Cu&t", "Ctrl+X", self.cut, enabled=lambda: picked.movable),
            Command("copy", "&Copy", "Ctrl+C", self.copy, enabled=lambda: picked.movable),
            Command("paste", "&Paste", "Ctrl+V", self.paste, enabled=self._on_clipboard),
            Command("erase", "D&elete", "Del", self.delete, enabled=lambda: picked.refs),
            Command(
                "select-all",
                "Select &All",
                "Ctrl+A",
                lambda: picked.select(picked.listed),
                enabled=lambda: brushes.now.tool == PICK and picked.listed,
            ),
            Command(
                "deselect", "Dese&lect", "Ctrl+D", lambda: picked.select(()), enabled=lambda: picked.refs
            ),
        ]

    def show_menu(self, point: Point) -> None:
        """Pop the context menu up, for a point in millimetres."""
        self._menu.clear()
        for group in (*self.own(), self.of_the_edit_menu()[:-1]):
            for command in (each for each in group if each.enabled and each.enabled()):
                keys = QKeySequence(command.keys.partition(" ")[0]).toString(
                    QKeySequence.SequenceFormat.NativeText
                )
                self._menu.addAction(f"{command.label}\t{keys}", command.run)
            self._menu.addSeparator()
        for ref in self._picked.meeting(point * 2):
            if ref not in self._picked.refs:
                name = self._picked.title(ref).replace("&", "&&")
                self._menu.addAction(f"Select {name} Beneath", partial(self._picked.select, [ref]))
        self._menu.popup(QCursor.pos())

    def duplicate(self) -> None:
        self._add_beside("Duplicate {}", self._picked.things)

    def repeat(self) -> None:
        if prompts.run(
            RepeatDialog(self._context.parent, self._session.wall, self._picked, self._context.units.fine)
        ):
            self._picked.commit("Repeat {}")
        else:
            self._picked.cancel()

    def mirror(self) -> None:
        self._picked.alter("Mirror {}", arranging.mirrored(self._picked.things))

    def mirror_copy(self) -> None:
        things = self._picked.things
        twins = zip(things, arranging.mirrored(things, self._session.wall.size_mm[0] / 2), strict=True)
        if copies := [twin for thing, twin in twins if abs(twin.box[0] - thing.box[0]) > 1]:
            self._picked.add("Mirrored copy", copies)
        else:
            self._context.status.tell("That lies on the middle of the wall, so it is its own mirror image.")

    def centre(self) -> None:
        left, _, right, _ = box_round(self._picked.things)
        shift = (self._session.wall.size_mm[0] - left - right) / 2
        self._picked.alter("Centre {}", arranging.moved(self._picked.things, shift, 0))

    def delete(self) -> None:
        self._picked.alter("Delete {}", [None] * len(self._picked.refs))

    def copy(self) -> None:
        data = QMimeData()
        for kind in self._picked.kinds:
            if things := self._picked.of(kind):
                data.setData(_mime_type(kind), kind.encode(things))
        QGuiApplication.clipboard().setMimeData(data)

    def cut(self) -> None:
        self.copy()
        self.delete()

    def paste(self) -> None:
        """Where they were, if that place is free and on this wall."""
        with prompts.reporting(self._context.parent):
            contents, things = QGuiApplication.clipboard().mimeData(), list[Any]()
            for kind in self._on_clipboard():
                things += kind.decode(bytes(contents.data(_mime_type(kind)).data()))
            if things:
                self._add_beside("Paste {}", arranging.kept_on(self._session.wall, things))

    def _on_clipboard(self) -> list[Kind[Any]]:
        contents = QGuiApplication.clipboard().mimeData()
        return [kind for kind in self._picked.kinds if contents and contents.hasFormat(_mime_type(kind))]

    def _add_beside(self, label: str, things: Sequence[Any]) -> None:
        self._picked.add(label, arranging.in_a_free_place(self._session.wall, things))


def _mime_type(kind: Kind[Any]) -> str:
    return f"application/x-brickwall-{kind.noun}s"
