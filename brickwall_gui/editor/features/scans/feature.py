"""Scanned walls: the menu command and the drops that import one, and what the artist is asked on the way.

What needs scipy is imported when first used, as that is slow.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QMimeData

from brickwall_gui.editor.plugs import DECLINED, Context, Feature
from brickwall_gui.editor.widgets import paths, prompts
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.editor.widgets.progress import Cancelled, wait_for, watch
from brickwall_gui.files import images
from brickwall_gui.files.library import MATERIALS
from brickwall_gui.files.scans import storing
from brickwall_gui.files.scans.names import is_named_as_map
from brickwall_gui.limits import CELL_MM_RANGE
from brickwall_gui.scanning import recognising
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.laying import lay_as
from brickwall_gui.wall.materials.material import DEFAULT_MATERIAL, Laying, Material, builtin_materials
from brickwall_gui.wall.model import FREE, Wall
from brickwall_gui.wall.paint import Mode, Paint, paint, set_material
from brickwall_gui.wall.shapes import Point

_SUFFIXES = (*(f".{suffix}" for suffix in images.SUFFIXES), ".zip", storing.SUFFIX)
AS_SCAN, AS_MASK, AS_PHOTO, BY_HAND = (
    "Use its stones",
    "Use as a mask",
    "Use as brick face",
    "Mark stones myself",
)


def feature(context: Context) -> Feature:
    importer = _Importer(context)
    hint = "Paint with the stones of a scanned or photographed wall"
    command = Command("scan", "Import S&can…", "Ctrl+Shift+I", importer.choose, hint=hint)
    return Feature(menus={"&File": [[command]]}, drops=[importer.dropped])


class _Importer:
    def __init__(self, context: Context) -> None:
        self._context, self._parent = context, context.parent

    def choose(self) -> None:
        kinds = f"Pictures, zips and materials ({' '.join(f'*{suffix}' for suffix in _SUFFIXES)})"
        preferences = self._context.preferences
        if path := prompts.choose_file(
            self._parent,
            "Import a scan: its zip, or any one of its pictures",
            paths.unspell(preferences.text("scans")),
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
        from brickwall_gui.scanning.atlas import make_material

        opened = watch(self._parent, "Finding the stones…", partial(open_scan, path, any_wall=True))
        maps, session = opened.survey.maps, self._context.session
        if not opened.has_joints:
            question = "Found no clear joints in this picture.", "Each brick can show a part of it instead."
            answer = prompts.ask(self._parent, *question, AS_PHOTO, BY_HAND, prompts.CANCEL)
            if answer == AS_PHOTO:
                plain = builtin_materials()[DEFAULT_MATERIAL]
                self._adopt(
                    replace(plain, name=self._free_name(maps.name), photo=images.as_photo(maps.colour))
                )
            if answer != BY_HAND:
                return
        wall = session.wall
        # The scan is offered in place of what is on the brush, and by default where no work could be lost.
        used = [material.name for material in wall.materials_in_use]
        on_brush = self._context.brushes.now.material.name
        old = on_brush if on_brush in used else next(iter(used), None)
        fresh = not used or (session.path is None and not session.document.modified)
        dialog = ScanDialog(
            self._parent,
            opened,
            self._free_name,
            self._context.units,
            partial(_suiting, wall),
            old,
            fresh=fresh,
        )
        dialog.suit.setChecked(fresh and len(used) <= 1)  # other materials would change size with it
        if prompts.run(dialog):
            cut = partial(
                make_material, dialog.survey, self._free_name(dialog.name), dialog.width_field.value()
            )
            suit, replaced = dialog.suit.isChecked(), old if dialog.instead.isChecked() else None
            self._adopt(watch(self._parent, "Cutting out the stones…", cut), suit=suit, replaced=replaced)

    def _adopt(self, material: Material, *, suit: bool = False, replaced: str | None = None) -> None:
        """Keep it in the library, and put it on the brush."""
        context, patterns = self._context, self._context.library.patterns

        def edit(draft: Draft) -> None:
            set_material(draft, material)
            wall = draft.wall
            was = np.array([each.name == replaced for each in wall.settings.materials])
            paint(draft, np.flatnonzero(wall.region & was[wall.material]), Paint(Mode.RECOLOUR, material))
            if suit and material.laying:
                lay_as(draft, _suiting(wall, material.laying), patterns)

        in_library = material in context.library.materials
        if not in_library:
            with prompts.reporting(self._parent):  # if the library cannot take it, the wall still does
                context.library.keep(MATERIALS, material)
                in_library = True
        if suit or replaced or not in_library:
            context.session.apply("Import scan", edit, context.session.wall.region.size)
            context.session.settle()
        mode = context.brushes.now.mode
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


def _has_bonds(wall: Wall) -> bool:
    return bool((wall.hand != FREE).any())


def _suiting(wall: Wall, laying: Laying) -> Laying:
    """Bricks in a painted bond keep their shape, and take the area of the stones."""
    if not _has_bonds(wall):
        return laying
    cell = np.array([wall.settings.cell_width_mm, wall.settings.cell_height_mm])
    scale = np.sqrt(laying.cell_width_mm * laying.cell_height_mm / cell.prod())
    width, height = np.rint(cell * scale).clip(*CELL_MM_RANGE).tolist()
    return replace(laying, cell_width_mm=width, cell_height_mm=height)
