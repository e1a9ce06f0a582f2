"""The commands that edit the wall from a menu: the selection, the clipboard, masks and re-roll."""

from collections.abc import Callable
from functools import partial
from io import BytesIO
from pathlib import Path

from msgspec.structs import replace
from PIL import Image
from PySide6.QtCore import QBuffer, QMimeData
from PySide6.QtGui import QGuiApplication, QImage

from brickwall_gui.editor.features.masonry import shelves
from brickwall_gui.editor.features.masonry.mask import MaskDialog
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.state.brush import new_seed
from brickwall_gui.editor.widgets import prompts
from brickwall_gui.editor.widgets.progress import wait_for
from brickwall_gui.files import images, project
from brickwall_gui.files.library import PATTERNS
from brickwall_gui.files.masks import MaskImage
from brickwall_gui.wall import selection, shapes
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.edits import clear_coats
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import ExportSettings
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.reshape import relay, reseed
from brickwall_gui.wall.tidying import remove_unused_materials

_CLIP_TYPE = "application/x-brickwall-selection"  # a project file of the selected cells


class Editing:
    def __init__(self, context: Context) -> None:
        self._parent, self._session, self._brushes = context.parent, context.session, context.brushes
        self._toolbox, self._library = context.toolbox, context.library

    def reroll(self) -> None:
        """The selection if there is one, else the whole wall."""
        if self._toolbox.selection:
            self._paint_selection("Re-roll selection", Paint(Mode.REROLL, seed=new_seed()))
        else:
            self.reroll_wall()

    def reroll_wall(self) -> None:
        # In two steps, so that a large wall shows its new bricks' colours while their joints are solved.
        self._session.extend(partial(reseed, seed=new_seed()))
        self._session.apply("Re-roll wall", relay, self._session.wall.region.size)

    def select_all(self) -> None:
        self._toolbox.select((0, 0, self._session.wall.width, self._session.wall.height))

    def fill(self) -> None:
        if self._brushes.now.coating and self._toolbox.selection:
            self._toolbox.coat(self._toolbox.selection)
        else:
            self._paint_selection("Fill", self._brushes.now.paint())

    def erase(self) -> None:
        self._erase_selection("Erase")

    def cut(self) -> None:
        self.copy()
        self._erase_selection("Cut")

    def copy(self) -> None:
        self._session.settle()
        if box := self._toolbox.selection:
            contents = QMimeData()
            contents.setData(_CLIP_TYPE, project.encode(_clip(self._session.wall, box)))
            QGuiApplication.clipboard().setMimeData(contents)

    def paste(self) -> bool:
        """A copied selection, or a picture as a mask. False if the clipboard holds neither."""
        contents = QGuiApplication.clipboard().mimeData()
        if contents and contents.hasFormat(_CLIP_TYPE):
            with prompts.reporting(self._parent):
                data = bytes(contents.data(_CLIP_TYPE).data())
                self._toolbox.paste(project.decode(data, "The copied selection"))
            return True
        if reader := contents and _picture_in(contents):
            self.import_mask(reader)
        return bool(reader)

    def dropped(self, contents: QMimeData) -> Callable[[], None] | None:
        """Whatever is no project is tried as a mask."""
        if (path := _file_in(contents)) and path.suffix.lower() == project.SUFFIX:
            return None
        read = _picture_in(contents)
        return read and partial(self.import_mask, read)

    def save_pattern(self) -> None:
        self._session.settle()
        box = self._toolbox.selection
        name = box and prompts.ask_name(self._parent, "Save selection as a bond", "My bond")
        if box and name and shelves.may_replace(self._parent, PATTERNS, name):
            with prompts.reporting(self._parent):
                pattern = selection.as_pattern(self._session.wall, box, name)
                self._library.keep(PATTERNS, pattern)
                self._toolbox.select(None)
                self._brushes.take_up(mode=Mode.HAND, bond=pattern)

    def add_pattern(self) -> None:
        shelves.add_file(self._parent, self._library, PATTERNS)

    def delete_pattern(self) -> None:
        shelves.delete(self._parent, self._library, PATTERNS, self._brushes.now.bond.name)

    def choose_mask(self) -> None:
        if path := prompts.choose_image(self._parent, "Import mask", ""):
            self.import_mask(partial(images.read_image, path))

    def import_mask(self, read: Callable[[], Image.Image]) -> None:
        self._session.settle()
        wall = self._session.wall
        with prompts.reporting(self._parent):
            image = wait_for(self._parent, "Reading the picture…", lambda: MaskImage.of(read()))
            dialog = MaskDialog(
                self._parent, image, wall, self._brushes.now, self._library.bonds, self._library.materials
            )
            if prompts.run(dialog):
                self._session.apply("Import mask", dialog.edit(), wall.region.size + image.levels.size // 256)

    def _erase_selection(self, label: str) -> None:
        if box := self._toolbox.selection:
            self._session.extend(partial(selection.drop_pieces, box=box))
            self._session.extend(partial(_clear_coats, box=box))
            self._paint_selection(label, self._brushes.now.hole())

    def _paint_selection(self, label: str, what: Paint) -> None:
        if box := self._toolbox.selection:
            cells = shapes.cells_of(self._session.wall, [shapes.rectangle(box)])
            self._session.apply(label, partial(paint, cells=cells, what=what), len(cells))


def _clip(wall: Wall, box: shapes.Box) -> Wall:
    """A box of the wall for other programs to read: no export folder, and no material that is not in it."""
    clip = selection.copy(wall, box)
    clip.settings = replace(clip.settings, export=ExportSettings())
    remove_unused_materials(Draft(clip))
    return clip


def _clear_coats(draft: Draft, box: shapes.Box) -> None:
    clear_coats(draft, draft.wall.box_mm(box))


def _file_in(contents: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in contents.urls() if url.isLocalFile()), None)


def _picture_in(contents: QMimeData) -> Callable[[], Image.Image] | None:
    """What reads a dropped or pasted picture, which may be a file or pixels. Any thread may call it."""
    if path := _file_in(contents):
        return partial(images.read_image, path)
    if not contents.hasImage():
        return None
    pixels = QImage(contents.imageData())

    def read() -> Image.Image:
        buffer = QBuffer()
        pixels.save(buffer, "PNG", 90)  # type: ignore[call-overload]
        return images.decode_image(BytesIO(buffer.data().data()), "The pasted picture")

    return read
