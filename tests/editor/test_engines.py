"""The export dialog follows the engine, and the File menu hands out the Blender add-on."""

import zipfile

from PySide6.QtWidgets import QLabel

from brickwall_gui.editor.features.export.dialog import ExportDialog
from brickwall_gui.files import blender
from brickwall_gui.wall.starters import plain_wall
from tests.editor.artist import button, typed


def test_the_dialog_picks_what_each_engine_needs(qtbot, tmp_path):
    dialog = ExportDialog(None, plain_wall((3, 6)), "w", tmp_path, "unreal")
    qtbot.addWidget(dialog)

    def chosen_for(preset):
        dialog.preset.setCurrentIndex(dialog.preset.findData(preset))
        return dialog.pixels_y.value(), dialog.settings().material_file

    assert [chosen_for(each) for each in ("unreal", "godot", "unreal")] == [
        (1024, False),
        (1364, True),
        (1024, False),
    ]
    assert "mipmaps" not in dialog.advice.text()
    dialog.rounding.setCurrentIndex(dialog.rounding.findData("multiple-of-4"))
    assert "no mipmaps" in dialog.advice.text()


def test_the_dialog_offers_the_solid_and_says_why_there_is_none(qtbot, tmp_path):
    dialog = ExportDialog(None, plain_wall((3, 6), curve=360.0), "w", tmp_path)
    qtbot.addWidget(dialog)
    assert dialog.model.isChecked()  # as the wall is curved
    dialog.model.click()
    assert not dialog.relief.isEnabled()
    dialog.model.click()
    dialog.relief.setCurrentIndex(dialog.relief.findText("Relief every 30 mm"))
    assert (dialog.settings().model, dialog.settings().relief) == (True, 30)
    assert any("radius" in label.text() for label in dialog.findChildren(QLabel))


def test_the_addon_is_installed_or_else_saved_as_a_zip(artist, tmp_path, monkeypatch):
    folders = []
    monkeypatch.setattr(blender, "script_folders", lambda: folders)
    artist.expect(button("Save as Zip…"), typed(tmp_path / "addon.zip"))
    artist.window.chrome.actions["blender-addon"].trigger()
    assert "Found no" in artist.messages[0] and zipfile.is_zipfile(tmp_path / "addon.zip")

    folders += [tmp_path / "3.6", tmp_path / "5.0"]
    artist.expect(button("Install"))
    artist.window.chrome.actions["blender-addon"].trigger()
    assert all((folder / "addons" / blender.ADDON / "__init__.py").is_file() for folder in folders)
