"""Importing a scan through the window."""

import numpy as np
import pytest
from msgspec.structs import replace
from PIL import Image
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest

from brickwall_gui.editor.features.scans import feature as scans
from brickwall_gui.editor.features.scans.marking import Marking
from brickwall_gui.editor.features.scans.stones import StonesView
from brickwall_gui.files import project
from brickwall_gui.files.library import MATERIALS
from brickwall_gui.files.scans import storing
from brickwall_gui.files.scans.origins import correctable_material
from brickwall_gui.render.colour.photo import load_photo
from brickwall_gui.wall.bonding.patterns import builtin_patterns
from brickwall_gui.wall.picking import patterns_laid
from brickwall_gui.wall.starters import example_wall
from tests.editor.artist import LEFT, PATIENCE_MS, PLAIN, accept, button, reject, typed
from tests.scans.made import clay, maps_of, quietly, wall_of, write_set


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

    def take_a_part(dialog):
        dialog.everywhere.click()
        dialog.width_field.setValue(900)
        dialog.surveyor.view.cornered.emit(np.array([0, 96, 96 + 48j, 48j]))
        dialog.face_button.click()  # without waiting for the search

    drop(artist, tmp_path / "sand.png", button(scans.AS_SCAN), take_a_part)
    wait_for_brush(artist, "Sand")
    [material] = artist.wall.materials_in_use
    assert load_photo(material.photo).aspect == pytest.approx(0.5, abs=0.02)
    assert material.photo_width == 900


def gesture(view, start, end):
    QTest.mousePress(view, LEFT, PLAIN, start)
    QTest.mouseMove(view, end)
    QTest.mouseRelease(view, LEFT, PLAIN, end)


def test_a_photo_is_cropped_marked_and_laid_in_its_bond(hire, tmp_path):
    artist = hire(example_wall("smiley", (12, 36)))
    Image.fromarray(maps_of()["basecolor"][:330, :360, :3]).save(tmp_path / "yard.jpg", quality=92)

    def mark(dialog):
        surveyor, view = dialog.surveyor, dialog.surveyor.view

        def settle():
            artist.qtbot.waitUntil(lambda: not surveyor.search.is_running, timeout=PATIENCE_MS)
            return dialog.survey.kept.sum()

        def drag(marking, start, end):
            surveyor.bar.buttons[marking].click()
            gesture(view, view.to_widget(start), view.to_widget(end))
            return settle()

        def move_corners():
            for corner, to in ((1, 280 + 0j), (2, 280 + 330j)):
                gesture(view, view.handles()[corner].toPoint(), view.to_widget(to))

        first = dialog.survey
        move_corners()
        surveyor.search.stop_button.click()
        assert dialog.survey is first
        move_corners()
        settle()
        assert dialog.survey.maps.colour.size == pytest.approx((280, 330), abs=12)

        drag(Marking.GRID, 10 + 10j, 200 + 200j)
        surveyor.bar.snap.click()
        surveyor.bar.courses.setValue(4)
        surveyor.bar.across.setValue(3)
        assert settle() == 3 + 2 + 3 + 2
        stone = clay()[0].corners[clay()[0].stone_at(140 + 210j)]
        found = drag(Marking.ONE_STONE, stone[0], stone[2])
        assert found > 30  # of about 45 whole bricks
        assert found - 16 < drag(Marking.STRIKE, 10 + 10j, 60 + 150j) < found
        assert "Running bond" in dialog.count.text()
        dialog.accept()

    drop(artist, tmp_path / "yard.jpg", button(scans.AS_SCAN), mark)
    wait_for_brush(artist, "Yard")
    assert [material.name for material in artist.wall.materials_in_use] == ["Yard"]
    assert not patterns_laid(artist.wall, [builtin_patterns()["running"]]).any()


@pytest.mark.parametrize("is_released", [False, True])
def test_stones_are_corrected_after_saving_and_reopening(hire, tmp_path, is_released):
    material = clay()[1] if is_released else correctable_material(clay()[0], "Clay", 1350, quietly)
    material = replace(material, dirt=0.5, mortar_colour="#102030")
    project.save(wall_of(material, (4, 8)), tmp_path / "wall.brickwall")
    artist = hire(project.load(tmp_path / "wall.brickwall"))
    artist.window.brushes.set(material=artist.wall.materials_in_use[0])

    def drop_one(dialog):
        view = dialog.findChild(StonesView)
        x, y = material.scan.donors[0][:2] if is_released else (195, 200)
        QTest.mouseClick(view, LEFT, PLAIN, view.to_widget(complex(x + 10, y + 10)))
        dialog.accept()

    artist.expect(drop_one)
    artist.materials.menu.actions()[-1].trigger()
    artist.wait_for_dialogs()
    artist.qtbot.waitUntil(lambda: artist.brush.material != material, timeout=PATIENCE_MS)
    [now] = artist.wall.materials_in_use
    assert len(now.scan.donors) == len(material.scan.donors) - 1
    assert (now.dirt, now.mortar_colour, now.scan.texel_mm) == (0.5, "#102030", material.scan.texel_mm)
    artist.keys("Ctrl+Z")
    assert list(artist.wall.materials_in_use) == [material]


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
