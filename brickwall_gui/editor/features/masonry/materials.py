"""The material panel: choosing what to paint with, and tuning it."""

from functools import partial

import numpy as np
from msgspec.structs import asdict, replace
from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QImage, QResizeEvent
from PySide6.QtWidgets import QMenu, QPushButton, QSplitter, QVBoxLayout, QWidget

from brickwall_gui.editor.features.masonry import shelves
from brickwall_gui.editor.features.masonry.material_controls import MaterialControls
from brickwall_gui.editor.state.brush import BrushHolder
from brickwall_gui.editor.state.library import Library
from brickwall_gui.editor.state.pacing import Paced
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.state.units import Units
from brickwall_gui.editor.view.thumbnails import thumbnail
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.editor.widgets.gallery import Gallery
from brickwall_gui.files.library import MATERIALS
from brickwall_gui.wall.bonding.bonds import Bond
from brickwall_gui.wall.bonding.patterns import builtin_patterns
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.laying import awaits_laying, is_laid_as, lay_for
from brickwall_gui.wall.materials.material import Laying, Material, builtin_materials, own_bond
from brickwall_gui.wall.model import FREE, Wall
from brickwall_gui.wall.paint import Mode, Paint, paint, remove_material, set_material
from brickwall_gui.wall.picking import usual_bond
from brickwall_gui.wall.starters import plain_wall
from brickwall_gui.wall.tidying import remove_unused_materials, unused_materials
from brickwall_gui.wall.units import show_size

_THUMBNAIL_MM = (800.0, 420.0)
_LEAST_HEIGHT_WITH_CONTROLS = 360
_FIRST_MATERIALS = ("red-clay", "sandstone")  # a newcomer's brick and stone, as in the smiley


def _thumbnail(material: Material, width: int, height: int) -> QImage:
    """The material as it is laid on an empty wall."""
    laying = material.laying or Laying()
    cells = (
        max(2, round(side / cell))
        for side, cell in zip(_THUMBNAIL_MM, (laying.cell_width_mm, laying.cell_height_mm), strict=True)
    )
    bond = own_bond(material)  # whose repeat need not fit these cells
    seamless = dict.fromkeys(("seamless_x", "seamless_y"), bond is None)
    wall = plain_wall((next(cells), next(cells)), material, bond, **seamless, **asdict(laying))
    return thumbnail(wall, width, height)


def _is_untouched(wall: Wall) -> bool:
    """Whether it is one material throughout, at the usual brick size, and automatic or in running bond."""
    settings, usual = wall.settings, Laying()
    x, y = np.arange(wall.width), np.arange(wall.height)[:, None]
    one_bond = (wall.hand == FREE).all() or (wall.hand == builtin_patterns()["running"].tiles_at(x, y)).all()
    one_material = all(np.ptp(each.material) == 0 for each in (wall.kit.walls if wall.kit else [wall]))
    plain = one_material and wall.region.all() == wall.region.any() and not wall.weave.any()
    sizes = [usual, *(each.laying for each in settings.materials if each.laying)]
    return bool(one_bond and plain and not settings.pieces) and any(
        _has_its_size(wall, each) for each in sizes
    )


def _has_its_size(wall: Wall, laying: Laying) -> bool:
    present = wall.settings.cell_width_mm, wall.settings.cell_height_mm
    return bool(np.allclose(present, (laying.cell_width_mm, laying.cell_height_mm), rtol=0.15))


class MaterialPanel(QSplitter):
    """A material belongs to the wall once it is painted or tuned; the library keeps its own version."""

    def __init__(self, session: Session, brushes: BrushHolder, library: Library, units: Units) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._session, self._brushes, self._library, self._units = session, brushes, library, units
        self._offered: list[Material] = []
        self._leading: list[str] = []
        self._shown: tuple[list[Material], str] | None = None
        self.gallery = Gallery("Materials", QSize(84, 44), _thumbnail)
        self.gallery.chosen.connect(self._choose)
        self.menu = self._menu()
        self.gallery.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.gallery.customContextMenuRequested.connect(self._pop_up)
        self.controls = MaterialControls(session, library, lambda: self.material)
        self.sliders = self.controls.sliders
        self.lay_button = fields.button(
            "",
            "Lay the whole wall in the stone size and manner that suit this material. It keeps its "
            "real size, holes and pieces; hand-laid bonds become automatic.",
            self.lay_to_suit,
        )
        self.addWidget(self.gallery)
        self._scrolled_controls = fields.scrolling(self._controls())
        self.addWidget(self._scrolled_controls)
        self.setChildrenCollapsible(False)
        self.setStretchFactor(1, 1)
        self.setSizes([4 * self.gallery.gridSize().height() + 8, 400])
        self._choices = Paced(session, self._show_choices, self)
        for signal in (session.state_changed, brushes.changed, library.changed, units.changed):
            signal.connect(self._refresh)
        session.opened.connect(self._put_the_walls_first)
        self._put_the_walls_first()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Above the inspector on a small screen there is room for the choice alone."""
        self._scrolled_controls.setVisible(self.height() >= _LEAST_HEIGHT_WITH_CONTROLS)
        super().resizeEvent(event)

    @property
    def material(self) -> Material:
        name = self._brushes.now.material.name
        return next((material for material in self._offered if material.name == name), self._offered[0])

    def use_everywhere(self, mode: Mode = Mode.RECOLOUR, bond: Bond | None = None) -> None:
        """A wall with nothing painted on it is also laid to suit, so that it looks like the thumbnail."""
        self._session.settle()
        material, wall = self.material, self._session.wall
        empty, laying = not wall.region.any(), material.laying
        relay = laying and mode is not Mode.HAND and _is_untouched(wall) and not _has_its_size(wall, laying)
        laid: Material | None = material
        if mode is Mode.HAND and len(wall.materials_in_use) > 1:
            question = "Keep the wall’s materials?", f"Otherwise all of it becomes {material.name}."
            answer = prompts.ask(self, *question, "Keep", "Replace", prompts.CANCEL)
            if answer == prompts.CANCEL:
                return
            laid = None if answer == "Keep" else material

        def use(draft: Draft) -> None:
            cells = np.arange(draft.wall.region.size) if empty else np.flatnonzero(draft.wall.region)
            paint(
                draft,
                cells,
                Paint(Mode.AUTOMATIC if empty and mode is Mode.RECOLOUR else mode, laid, bond),
            )
            if relay and laying:
                lay_for(draft, material)

        solves = relay or empty or mode is not Mode.RECOLOUR
        self._session.apply("Use on whole wall", use, wall.region.size if solves else 0)
        if relay and laying:
            size = show_size(laying.cell_width_mm, laying.cell_height_mm, self._units.fine)
            self._session.refused.emit(f"The wall was plain, so it is laid to suit: stones of about {size}.")

    def lay_to_suit(self) -> None:
        self._session.settle()
        wall, laying = self._session.wall, self.material.laying
        question = (
            "Lay the whole wall again?",
            (
                "A wall has one stone size, so all its materials change, and bonds become automatic. "
                "For another size in one part only, add a piece there."
            ),
        )
        mixed = len(wall.materials_in_use) > 1 and not _is_untouched(wall)
        if laying and not (
            mixed and prompts.ask(self, *question, "Lay Again", prompts.CANCEL) == prompts.CANCEL
        ):
            cells = round(np.prod(wall.size_mm) / (laying.cell_width_mm * laying.cell_height_mm))
            self._session.apply("Lay to suit the material", partial(lay_for, material=self.material), cells)

    def duplicate(self) -> None:
        self._session.settle()
        name = prompts.ask_name(self, "Duplicate material", f"{self.material.name} copy")
        if name and any(material.name == name for material in self._offered):
            prompts.warn(self, f"There is a material called “{name}” already.")
        elif name:
            twin = replace(self.material, name=name)
            self._session.apply("Duplicate material", partial(set_material, material=twin))
            self._session.settle()
            if twin in self._session.wall.settings.materials:  # a full wall refuses it
                self._brushes.set(material=twin)

    def clear_tint(self) -> None:
        self._session.apply("Remove tint", self.controls.edit(tint=None))

    def remove(self) -> None:
        name = self.material.name
        self._session.apply("Remove material", partial(remove_material, name=name))
        self._session.settle()
        if (
            all(each.name != name for each in self._session.wall.settings.materials)
            and name == self.material.name
        ):
            self._session.refused.emit(
                f"{name} is out of this wall. It stays in the list, which is your library."
            )

    def remove_unused(self) -> None:
        self._session.apply("Remove unused materials", remove_unused_materials)

    def save(self) -> None:
        self._session.settle()
        name = prompts.ask_name(self, "Save material to your library", self.material.name)
        if name and shelves.may_replace(self, MATERIALS, name):
            with prompts.reporting(self):
                self._library.keep(MATERIALS, replace(self.material, name=name))

    def reset(self) -> None:
        self._session.settle()
        for material in self._library.materials:
            if material.name == self.material.name and self._tuned():
                self._session.apply("Reset material", partial(set_material, material=material))

    def _tuned(self) -> bool:
        return any(
            each.name == self.material.name and each != self.material for each in self._library.materials
        )

    def _pop_up(self, place: QPoint) -> None:
        self.menu.popup(self.gallery.viewport().mapToGlobal(place))

    def _menu(self) -> QMenu:
        """What can be done with the chosen material."""
        menu = QMenu(self)
        menu.addAction("Tint…", lambda: self.controls.pick_colour("tint", "Tint colour"))
        untint = menu.addAction("Remove Tint", self.clear_tint)
        menu.addAction("Duplicate…", self.duplicate)
        reset = menu.addAction("Reset to Library’s Version", self.reset)
        menu.addSeparator()
        remove = menu.addAction("Remove from Wall", self.remove)
        remove_unused = menu.addAction("Remove Unused Materials", self.remove_unused)
        menu.addSeparator()
        menu.addAction("Save to Library…", self.save)
        menu.addAction("Add File to Library…", lambda: shelves.add_file(self, self._library, MATERIALS))
        delete = menu.addAction(
            "Delete from Library…", lambda: shelves.delete(self, self._library, MATERIALS, self.material.name)
        )

        def enable() -> None:
            material, wall = self.material, self._session.wall
            untint.setEnabled(material.tint is not None)
            reset.setEnabled(self._tuned())
            remove.setEnabled(material in wall.settings.materials)  # one in use says why it stays
            remove_unused.setEnabled(bool(unused_materials(wall)))
            delete.setEnabled(bool(MATERIALS.path_of(material.name)))

        menu.aboutToShow.connect(enable)
        return menu

    def _controls(self) -> QWidget:
        more = QPushButton("More")
        more.setMenu(self.menu)
        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setSpacing(3)
        layout.setContentsMargins(6, 4, 6, 6)
        layout.addWidget(fields.row(self.lay_button, None, more))
        layout.addWidget(self.controls)
        layout.addStretch()
        return content

    def _choose(self, index: int) -> None:
        material = self._offered[index]
        bond = usual_bond(self._session.wall, material.name, self._library.patterns)
        self._brushes.take_up_material(material, bond)
        if (
            not self._session.busy
            and self._could_suit_better()
            and awaits_laying(self._session.wall, self._offered)
        ):
            self.lay_to_suit()

    def _could_suit_better(self) -> bool:
        laying = self.material.laying
        return laying is not None and not is_laid_as(self._session.wall, laying)

    def _put_the_walls_first(self) -> None:
        """Only as it opens: later, the thumbnails would move under the pointer."""
        first = (builtin_materials()[key] for key in _FIRST_MATERIALS)
        self._leading = [material.name for material in (*first, *self._session.wall.materials_in_use)]
        self._refresh()

    def _refresh(self) -> None:
        in_wall = self._session.wall.settings.materials
        named = {material.name: material for material in (*self._library.materials, *in_wall)}
        self._offered = [named[name] for name in dict.fromkeys((*self._leading, *named)) if name in named]
        if not self._session.busy:
            self.controls.refresh()
        self._choices.request()

    def _show_choices(self) -> None:
        material = self.material
        if laying := material.laying:
            size = show_size(laying.cell_width_mm, laying.cell_height_mm, self._units.fine)
            self.lay_button.setText(f"Lay in its size, {size}")
        self.lay_button.setVisible(laying is not None)
        if self._session.busy:
            return
        self.lay_button.setEnabled(self._could_suit_better())
        if self._shown != (self._offered, material.name):
            self._show(material)
        used = {each.name for each in self._session.wall.materials_in_use}
        self.gallery.mark([each.name in used for each in self._offered], "on the wall")

    def _show(self, material: Material) -> None:
        self._shown = self._offered, material.name
        self._brushes.set(material=material)
        self.gallery.offer(
            [(offered.name, offered) for offered in self._offered], self._offered.index(material)
        )
