"""The inspector's fields for signs, logos and mosaics."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu, QPushButton

from brickwall_gui.editor.plugs import Context, Form
from brickwall_gui.editor.view.live_slider import LiveSlider
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.colours import choose_colour
from brickwall_gui.render.coats.substrate import face_colour
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.coat import KINDS, Coat
from brickwall_gui.wall.coats.decals import change_decals
from brickwall_gui.wall.coats.mosaic import lay_mosaic
from brickwall_gui.wall.coats.pictures import MOST_FLAT_COLOURS, USES
from brickwall_gui.wall.document import Edit
from brickwall_gui.wall.materials.material import Material


class DecalForm(Form):
    """With several picked, a field shows the first and sets them all."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._picked, self._session = context, context.picked, context.session
        self.kind = fields.combo([(kind.label, name) for name, kind in KINDS.items()], "Kind of coat")
        self.use = fields.combo([(label, use) for use, label in USES.items()], "Use of the picture")
        self.swatches = [fields.Swatch(f"Colour {number + 1}") for number in range(MOST_FLAT_COLOURS)]
        self.strength = LiveSlider(
            context.session,
            "Amount",
            "Weakened, paint fades and flakes",
            (0, 1),
            "",
            lambda: self._first.strength if self._coats else 1,
            lambda value: self._setting(strength=value),
        )
        self.flatten = fields.button(
            "Flatten", "Then it can be painted on and rubbed out, but no longer moved", self._flatten
        )
        self.build = QPushButton("Build from Materials")
        self.build.setToolTip("In its place, each brick takes the material that is nearest in colour")
        self.build.setMenu(menu := QMenu(self))
        menu.addAction("The Wall’s Materials", lambda: self.build_from(self._session.wall.settings.materials))
        menu.addAction(
            "All Materials", lambda: self.build_from(tuple(self._picked.pieces.materials.values()))
        )
        self._colours = fields.row(*self.swatches, None)
        self.rows.addRow("Coat", self.kind)
        self.rows.addRow("Picture", self.use)
        self.rows.addRow("Colour", self._colours)
        self.rows.addRow(self.strength)
        self.rows.addRow(fields.row(self.flatten, self.build))
        self.kind.activated.connect(lambda: self._alter("Kind of Coat", self._of_kind))
        self.use.activated.connect(
            lambda: self._alter("Use of Picture", lambda coat: coat.with_decal(use=self.use.currentData()))
        )
        for number, swatch in enumerate(self.swatches):
            swatch.clicked.connect(partial(self._choose_colour, number))

    @property
    def _coats(self) -> list[Coat]:
        return self._picked.of(self._picked.decals)

    @property
    def _first(self) -> Coat:
        return self._coats[0]

    def refresh(self) -> None:
        coat, colours = self._first, _colours_of(self._first)
        assert coat.decal
        self.kind.setCurrentIndex(self.kind.findData(coat.kind))
        self.use.setCurrentIndex(self.use.findData(coat.decal.use))
        self.rows.setRowVisible(self.use, coat.decal.picture.channels > 1)
        self.rows.setRowVisible(self._colours, bool(colours))
        for number, swatch in enumerate(self.swatches):
            swatch.setVisible(number < len(colours))
            if number < len(colours):
                swatch.show_colour(colours[number])
        self.build.setVisible(coat.decal.coloured)
        self.strength.refresh()

    def build_from(self, materials: tuple[Material, ...]) -> None:
        coats, settings = (
            [coat for coat in self._coats if coat.decal and coat.decal.coloured],
            self._session.wall.settings,
        )
        cell_mm = settings.cell_width_mm, settings.cell_height_mm

        def build(draft: Draft) -> None:
            colours = {material: face_colour(material, cell_mm) for material in materials}
            for coat in coats:
                assert coat.decal
                lay_mosaic(draft, coat.decal.figure(coat.palette), colours, coat.palette)
            change_decals(draft, {coat.seed: None for coat in coats})

        self._session.apply("Build from Materials", build)

    def _setting(self, **values: Any) -> Edit:
        return partial(change_decals, changes={coat.seed: replace(coat, **values) for coat in self._coats})

    def _alter(self, label: str, change: Callable[[Coat], Coat]) -> None:
        self._picked.alter(label, self._picked.altered(self._picked.decals, change))

    def _of_kind(self, coat: Coat) -> Coat:
        """The colour goes with the kind, except from paint to mosaic and back."""
        old, new = KINDS[coat.kind], KINDS[kind := self.kind.currentData()]
        keeps_colour = old is new or (old.shows_pictures and new.shows_pictures)
        return replace(coat, kind=kind, colour=coat.colour if keeps_colour else new.colour or coat.colour)

    def _flatten(self) -> None:
        coat = self._first
        self._session.apply("Flatten", self._setting(decal=None))
        self._context.brushes.take_up_coat(coat.kind, coat.seed)

    def _choose_colour(self, number: int, _checked: bool = False) -> None:
        old, things = _colours_of(self._first)[number], self._picked.things

        def recoloured(coat: Coat, new: str) -> Coat:
            if not (coat.decal and coat.decal.coloured):
                return replace(coat.with_decal() if coat.texture.channels > 1 else coat, colour=new)
            return replace(
                coat.with_decal(), palette=tuple(new if each == old else each for each in coat.palette)
            )

        def preview(new: str) -> None:
            self._picked.preview(
                [recoloured(each, new) if isinstance(each, Coat) else each for each in things]
            )

        if choose_colour(self, old, preview):
            self._picked.commit("Colour")
        else:
            self._picked.cancel()


def _colours_of(coat: Coat) -> tuple[str, ...]:
    """Those that can be changed: a logo's flat ones, or the coat's own. A photo has none."""
    if coat.decal and coat.decal.coloured:
        return coat.palette[:MOST_FLAT_COLOURS]
    return (coat.colour,) if KINDS[coat.kind].colour else ()
