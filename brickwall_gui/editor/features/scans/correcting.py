"""Correcting the stones of a material that was imported earlier."""

import dataclasses
from functools import partial
from io import BytesIO

import numpy as np
from msgspec.structs import replace
from PIL import Image
from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from brickwall_gui.editor.features.scans.dialog import SIZE, StonesDialog
from brickwall_gui.editor.features.scans.stones import StonesView
from brickwall_gui.editor.state.units import Units
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.editor.widgets.progress import wait_for, watch
from brickwall_gui.files.scans import origins
from brickwall_gui.scanning.gridding import outlined
from brickwall_gui.scanning.maps import Maps
from brickwall_gui.scanning.survey import Box
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.materials.scans import Scan

_TITLE, _VERB = "Correct Stones", "Apply"
_MEASURED = ("mortar_colour", "mortar_depth", "roughness")  # in both a material and its scan


def corrected(parent: QWidget, material: Material, units: Units) -> Material | None:
    """The material with its stones as the artist leaves them, or None if they cancel."""
    scan = material.scan
    assert scan
    if (origin := scan.origin) is None:
        donors = DonorsDialog(parent, scan)
        return replace(material, scan=donors.scan) if prompts.run(donors) else None
    opened = wait_for(parent, "Reading the scan…", partial(origins.resumed, origin, material.name))
    dialog = StonesDialog(parent, _TITLE, _VERB, opened, units, scan.texel_mm * opened.photo.colour.width)
    dialog.refresh()
    if not prompts.run(dialog):
        return None
    cut = partial(origins.correctable_material, dialog.survey, material.name, dialog.width_field.value())
    return recut(material, watch(parent, "Cutting out the stones…", cut))


def recut(material: Material, fresh: Material) -> Material:
    """With the stones of a fresh one. Controls that the artist has moved stay where they are."""
    untouched = [field for field in _MEASURED if getattr(material, field) == getattr(material.scan, field)]
    taken = ("scan", "laying", "palette", "mortar_width", *untouched)
    return replace(material, **{field: getattr(fresh, field) for field in taken})


class DonorsDialog(QDialog):
    """For a scan that did not keep its picture: its donors side by side, to be dropped."""

    def __init__(self, parent: QWidget, scan: Scan) -> None:
        super().__init__(parent)
        self.setWindowTitle(_TITLE)
        self._scan, self._atlas = scan, Image.open(BytesIO(scan.colour), formats=["JPEG"]).convert("RGB")
        corners = np.array([Box(x, y, x + width, y + height).corners for x, y, width, height in scan.donors])
        survey = outlined(Maps("", self._atlas, None, None, None, None, (False, False)), corners)
        self._survey = dataclasses.replace(survey, kept=survey.shown)
        self.view = StonesView(self._atlas, self._survey, None)
        self.view.clicked.connect(self._toggle)
        advice = (
            "Click a stone to drop or restore it. This material did not keep its picture, so for more than "
            "that, import the scan again."
        )
        layout = QVBoxLayout(self)
        layout.addWidget(fields.note(advice))
        layout.addWidget(self.view, 1)
        layout.addWidget(prompts.buttons(self, _VERB))
        self.resize(SIZE.boundedTo(self.screen().availableSize() * 0.92))

    @property
    def scan(self) -> Scan:
        kept = np.flatnonzero(self._survey.kept)
        return replace(self._scan, donors=tuple(self._scan.donors[donor] for donor in kept))

    def _toggle(self, place: complex) -> None:
        if (survey := self._survey.toggled(place)).kept.any():
            self._survey = survey
            self.view.show_survey(self._atlas, survey, None)
