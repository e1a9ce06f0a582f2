"""Placing, scaling and mending a picture in the mask dialog."""

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from brickwall_gui.wall.starters import plain_wall
from tests.editor.artist import typed
from tests.files.test_masks import logo


def test_a_picture_is_mended_scaled_and_dragged_into_place(hire, tmp_path):
    def place(dialog):
        assert dialog.by.currentData() == "brightness"
        dialog.by.setCurrentText("Opacity")
        assert "Try selecting by brightness" in dialog.summary.text()
        dialog.mend.click()
        dialog.invert.click()
        dialog.scale.setValue(50)
        middle = dialog.preview.rect().center()
        brick = min(dialog.preview.width(), dialog.preview.height()) // 12
        QTest.mousePress(dialog.preview, Qt.MouseButton.LeftButton, pos=middle)
        QTest.mouseMove(dialog.preview, middle + QPoint(3 * brick, 0))
        QTest.mouseRelease(dialog.preview, Qt.MouseButton.LeftButton)
        dialog.down.setValue(-10)
        dialog.paint.setCurrentText("Hole")
        assert dialog.mend.isHidden()
        dialog.accept()

    artist = hire(plain_wall((12, 36)))
    logo().save(path := tmp_path / "logo.png")
    artist.keys("Ctrl+I", answers=[typed(path), place])
    square = np.zeros((36, 12), bool)
    square[5:11, 8:10] = True
    assert np.array_equal(~artist.wall.region, square)


def test_a_picture_that_would_not_show_in_what_is_in_hand_asks_for_a_material(hire, tmp_path):
    def choose(dialog):
        ok = next(each for each in dialog.findChildren(QPushButton) if each.text() == "Import")
        assert not ok.isEnabled() and "Choose the material" in dialog.summary.text()
        dialog.material.setCurrentText("Granite")
        ok.click()

    artist = hire(plain_wall((12, 36)))
    logo().save(path := tmp_path / "logo.png")
    artist.keys("Ctrl+I", answers=[typed(path), choose])
    assert {material.name for material in artist.wall.materials_in_use} == {"Red clay", "Granite"}
