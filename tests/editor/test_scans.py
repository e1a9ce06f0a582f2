"""Importing a scan through the window."""

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest

from brickwall_gui.editor.features.scans import feature as scans
from brickwall_gui.files.library import MATERIALS
from brickwall_gui.files.scans import storing
from brickwall_gui.wall.starters import example_wall
from tests.editor.artist import LEFT, PATIENCE_MS, PLAIN, accept, button, reject, typed
from tests.scans.made import clay, maps_of, write_set


def drop(artist, path, *answers):
    contents = QMimeData()
    contents.setUrls([QUrl.fromLocalFile(str(path))])
    artist.expect(*answers)
    artist.window.dropEvent(QDropEvent(QPointF(400, 300), Qt.DropAction.CopyAction, contents, LEFT, PLAIN))
    artist.wait_for_dialogs()


def wait_for_brush(artist, name):
    artist.qtbot.waitUntil(lambda: artist.brush.material.name == name, timeout=PATIENCE_MS)


def test_a_scan_is_corrected_and_takes_the_place_of_a_material(hire, tmp_path):
    artist = hire(example_wall("smiley", (12, 36)))
    before, size_mm = artist.wall.materials_in_use, artist.wall.size_mm

    told = []

    def correct(dialog):
        view, survey = dialog.surveyor.view, dialog.survey
        count, middle = survey.kept.sum(), survey.corners[survey.stone_at(205 + 210j)].mean()

        def drag(start, end, modifiers=PLAIN):
            QTest.mousePress(view, LEFT, modifiers, view.to_widget(middle + start))
            QTest.mouseRelease(view, LEFT, modifiers, view.to_widget(middle + end))
            return dialog.survey.kept.sum() - count

        assert drag(0, 0) == -1
        dialog.surveyor.undo()
        assert drag(-13j, 13j) == 1
        assert drag(-36 - 12j, 36 + 12j, Qt.KeyboardModifier.ShiftModifier) == 0
        assert drag(0, 67) == -1
        assert dialog.count.text().startswith(f"{count - 1} stones")
        artist.qtbot.waitUntil(lambda: not dialog.sample.pixmap().isNull(), timeout=PATIENCE_MS)
        dialog.name_field.setText("<b>Yard")
        dialog.width_field.setValue(2700)
        told.append(dialog.count.text())
        assert dialog.everywhere.isChecked()
        dialog.instead.click()
        dialog.accept()

    artist.keys("Ctrl+Shift+I", answers=[typed(write_set(tmp_path, maps_of())), correct])
    wait_for_brush(artist, "<b>Yard")
    material = MATERIALS.find("<b>Yard")
    assert artist.materials.lay_button.text().split(", ")[1] in told[0]
    assert material in artist.wall.materials_in_use
    assert len(artist.wall.materials_in_use) == len(before)
    assert artist.wall.size_mm == pytest.approx(size_mm)
    assert material.laying.cell_height_mm == pytest.approx(150, abs=5)
    artist.keys("Ctrl+Z")
    assert artist.wall.materials_in_use == before


def test_the_dialog_shows_the_files_of_the_maps_and_takes_others(artist, tmp_path):
    maps = maps_of()
    write_set(tmp_path, maps, ("basecolor", "normal", "id"), "court")
    write_set(tmp_path, maps | {"basecolor": maps["basecolor"][..., 2::-1]}, ("basecolor", "ao"), "yard")
    Image.fromarray(maps["roughness"]).save(tmp_path / "shine.png")

    def change(dialog):
        rows = dialog.maps.rows

        def choose(role, file):
            rows[role].file.setCurrentText(file)
            rows[role].file.activated.emit(rows[role].file.currentIndex())
            return [row.file.currentText() for row in rows.values() if row.file.currentData()]

        assert "court_id.png" in dialog.maps.left_out.text()
        assert choose("roughness", "shine.png") == ["court_basecolor.png", "court_normal.png", "shine.png"]
        rows["roughness"].inverted.click()
        assert np.array_equal(dialog.survey.maps.roughness, ~maps["roughness"])
        dialog.surveyor.undo()
        assert not rows["roughness"].inverted.isChecked()
        assert choose("colour", "yard_basecolor.png") == ["yard_basecolor.png", "yard_ao.png"]
        assert dialog.name == "Yard"
        dialog.accept()

    drop(artist, tmp_path, change)
    wait_for_brush(artist, "Yard")


def test_a_dropped_photo_may_be_a_mask_or_a_brick_face(artist, tmp_path):
    Image.fromarray(np.random.default_rng(0).integers(90, 160, (96, 96, 3), np.uint8)).save(
        tmp_path / "sand.png"
    )
    drop(artist, tmp_path / "sand.png", button(scans.AS_MASK), reject)
    assert "mask" in artist.messages[-1].lower()
    drop(artist, tmp_path / "sand.png", button(scans.AS_SCAN), lambda dialog: dialog.face_button.click())
    wait_for_brush(artist, "Sand")
    assert artist.brush.material.photo


def test_a_dropped_material_joins_the_library_and_a_bad_drop_changes_nothing(artist, tmp_path):
    (tmp_path / "bad.zip").write_text("no zip")
    drop(artist, tmp_path / "bad.zip", accept)
    assert "bad.zip: not a zip" in artist.messages[-1]
    artist.on_progress = reject
    drop(artist, write_set(tmp_path / "set", maps_of()).parent)
    artist.qtbot.wait(300)
    assert not artist.window.session.document.modified
    assert MATERIALS.own() == ({}, [])

    storing.save(clay()[1], tmp_path / "clay.brickmaterial")
    drop(artist, tmp_path / "clay.brickmaterial")
    wait_for_brush(artist, "Scanned clay")
    assert MATERIALS.find("Scanned clay") == clay()[1]
