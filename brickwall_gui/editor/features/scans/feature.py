"""Scanned walls: the menu command and the drops that import one, and what the artist is asked on the way.

What needs scipy is imported when first used, as that is slow.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path

from msgspec.structs import replace
from PIL.Image import Image
from PySide6.QtCore import QMimeData

from brickwall_gui.editor.features.scans.adopting import lay_everywhere, use_instead
from brickwall_gui.editor.plugs import DECLINED, Context, Feature
from brickwall_gui.editor.widgets import paths, prompts
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.editor.widgets.progress import Cancelled, wait_for, watch
from brickwall_gui.files import images
from brickwall_gui.files.library import MATERIALS
from brickwall_gui.files.scans import storing
from brickwall_gui.files.scans.names import is_named_as_map
from brickwall_gui.scanning import recognising
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import (
    CONTROLS,
    DEFAULT_MATERIAL,
    Material,
    builtin_materials,
    own_bond,
)
from brickwall_gui.wall.paint import Mode, set_material
from brickwall_gui.wall.shapes import Point

_SUFFIXES = (*(f".{suffix}" for suffix in images.SUFFIXES), ".zip", storing.SUFFIX)
AS_SCAN, AS_MASK = "Use its stones", "Use as a mask"

_Use = Callable[[Draft, Material], None]


def feature(context: Context) -> Feature:
    importer = _Importer(context)
    hint = "Paint with the stones of a scanned or photographed wall"
    scan = Command("scan", "Import S&can or Photo…", "Ctrl+Shift+I", importer.choose, hint=hint)
    correct = Command(
        "correct-stones",
        "Correct Scanned S&tones…",
        "",
        importer.correct,
        hint="Drop, add, split or join the stones of the scanned material on the brush",
        enabled=lambda: context.brushes.now.material.scan,
    )
    return Feature(menus={"&File": [[scan]], "&Wall": [[correct]]}, drops=[importer.dropped])


def _faced_with(picture: Image, name: str, width_mm: float) -> Material:
    """Plain bricks, each of which shows a part of a picture."""
    limits = next(control for control in CONTROLS if control.field == "photo_width")
    return replace(
        builtin_materials()[DEFAULT_MATERIAL],
        name=name,
        photo=images.as_photo(picture),
        strays=0,
        photo_width=min(max(width_mm, limits.low), limits.high),
    )


class _Importer:
    def __init__(self, context: Context) -> None:
        self._context, self._parent = context, context.parent

    def choose(self) -> None:
        kinds = f"Pictures, zips and materials ({' '.join(f'*{suffix}' for suffix in _SUFFIXES)})"
        preferences = self._context.preferences
        if path := prompts.choose_file(
            self._parent,
            "Import a photo of a wall, or a scan: its zip, or any one of its pictures",
            preferences.folder_of("scans", self._context.session.path),
            kinds,
        ):
            preferences.set("scans", paths.spell(path.parent))
            self._open(path)

    def dropped(self, contents: QMimeData, point: Point) -> Callable[[], object] | None:
        path = next((Path(url.toLocalFile()) for url in contents.urls() if url.isLocalFile()), None)
        if path is None or not (path.is_dir() or path.suffix.lower() in _SUFFIXES):
            return None
        is_picture = path.suffix[1:].lower() in images.SUFFIXES and not path.is_dir()
        return partial(self._sort_out if is_picture and not is_named_as_map(path.name) else self._open, path)

    def correct(self) -> None:
        """In the wall, which can undo it, and in the library if that has the same stones."""
        from brickwall_gui.editor.features.scans.correcting import corrected, recut

        context = self._context
        context.session.settle()
        name = context.brushes.now.material.name
        kept, in_wall = (
            next((each for each in materials if each.name == name), None)
            for materials in (context.library.materials, context.session.wall.settings.materials)
        )
        old = in_wall or context.brushes.now.material
        with prompts.reporting(self._parent), suppress(Cancelled):
            if new := corrected(self._parent, old, context.units):
                if in_wall:
                    context.session.apply("Correct stones", partial(set_material, material=new))
                    context.session.settle()
                if kept and kept.scan == old.scan:
                    context.library.keep(MATERIALS, new if kept == old else recut(kept, new))
                context.brushes.set(material=new)

    def _sort_out(self, path: Path) -> object:
        """A drawing is a mask. A photo may be meant as either."""
        with prompts.reporting(self._parent):
            picture = wait_for(self._parent, "Reading the picture…", partial(images.read_image, path))
            answer = AS_MASK
            if recognising.is_normal_map(picture):
                answer = AS_SCAN
            elif recognising.is_photo(picture):
                question = (
                    "Is this a wall to take stones from?",
                    "As a mask, its bright parts say where to paint.",
                )
                answer = prompts.ask(self._parent, *question, AS_SCAN, AS_MASK, prompts.CANCEL)
            if answer == AS_MASK:
                return DECLINED
            if answer == AS_SCAN:
                self._open(path)
        return None

    def _open(self, path: Path) -> None:
        self._context.session.settle()
        with prompts.reporting(self._parent), suppress(Cancelled):
            if path.suffix.lower() == storing.SUFFIX:
                material = storing.load(path)
                known = material in self._materials()
                self._adopt(material if known else replace(material, name=self._free_name(material.name)))
            else:
                self._import(path)

    def _import(self, path: Path) -> None:
        from brickwall_gui.editor.features.scans.dialog import ScanDialog
        from brickwall_gui.files.scans.importing import open_scan
        from brickwall_gui.files.scans.origins import correctable_material

        opened = watch(self._parent, "Finding the stones…", partial(open_scan, path, any_wall=True))
        context, session = self._context, self._context.session
        used = [material.name for material in session.wall.materials_in_use]
        on_brush = context.brushes.now.material.name
        old = on_brush if on_brush in used else next(iter(used), None)
        fresh = not used or (session.path is None and not session.document.modified)
        dialog = ScanDialog(self._parent, opened, self._free_name, context.units, old, fresh=fresh)
        if not prompts.run(dialog):
            return
        name, width_mm = self._free_name(dialog.name or opened.photo.name), dialog.width_field.value()
        use: _Use | None = None
        if dialog.everywhere.isChecked():
            use = partial(lay_everywhere, patterns=context.library.patterns)
        elif old and dialog.instead.isChecked():
            use = partial(use_instead, old=old)
        if dialog.face:
            material = _faced_with(dialog.face, name, width_mm)
        else:
            cut = partial(correctable_material, dialog.survey, name, width_mm)
            material = watch(self._parent, "Cutting out the stones…", cut)
        self._adopt(material, use)

    def _adopt(self, material: Material, use: _Use | None = None) -> None:
        """Keep it in the library, use it on the wall, and put it on the brush."""
        context = self._context

        def edit(draft: Draft) -> None:
            set_material(draft, material)
            if use:
                use(draft, material)

        in_library = material in context.library.materials
        if not in_library:
            with prompts.reporting(self._parent):  # if the library cannot take it, the wall still does
                context.library.keep(MATERIALS, material)
                in_library = True
        if use or not in_library:
            context.session.apply("Import scan", edit, context.session.wall.region.size)
            context.session.settle()
        context.picked.select(())  # or what is picked would be made of it
        mode = context.brushes.now.mode
        if bond := own_bond(material):
            context.brushes.take_up(material=material, mode=Mode.HAND, bond=bond)
        else:
            context.brushes.take_up(
                material=material, mode=mode if mode in (Mode.HAND, Mode.RECOLOUR) else Mode.AUTOMATIC
            )
        context.status.tell(f"“{material.name}” is among your materials, and on the brush.")

    def _materials(self) -> list[Material]:
        return [*self._context.library.materials, *self._context.session.wall.settings.materials]

    def _free_name(self, name: str) -> str:
        """An import never replaces a material."""
        taken = {material.name for material in self._materials()}
        names = (f"{name[:74]} {number}" if number > 1 else name for number in count(1))
        return next(free for free in names if free not in taken)
