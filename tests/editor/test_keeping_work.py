"""Saving, opening, exporting and recovering never lose anything."""

import os
import subprocess
import sys
from functools import partial
from pathlib import Path
from threading import Event

import numpy as np
import pytest
from msgspec.structs import replace
from PySide6.QtCore import QTimer

from brickwall_gui.editor.app import ErrorGuard
from brickwall_gui.editor.features.export import exporting
from brickwall_gui.editor.features.project import recovery
from brickwall_gui.files import project
from brickwall_gui.wall.output import ExportSettings
from brickwall_gui.wall.paint import paint
from brickwall_gui.wall.reshape import configure
from brickwall_gui.wall.starters import plain_wall
from tests.editor.artist import OK, PATIENCE_MS, RIGHT, accept, button, export_to, reject, typed
from tests.wall.test_edits import two_bonds
from tests.walls import HOLE, lay


def scribble(artist):
    artist.drag((4, 4), (9, 20), button=RIGHT)
    return artist.wall.copy()


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def saved(artist, tmp_path):
    artist.keys("Ctrl+S", answers=[typed(tmp_path / "w.brickwall")])
    return tmp_path / "w.brickwall"


def test_unsaved_work_is_never_dropped_without_asking(artist, saved):
    work = scribble(artist)
    artist.keys("Ctrl+N", answers=[accept, button("Cancel")])
    artist.keys("Ctrl+O", answers=[typed(saved), button("Cancel")])
    artist.keys("Ctrl+Q", answers=[button("Cancel")])
    assert artist.wall == work and artist.window.isVisible()
    artist.keys("Ctrl+O", answers=[typed(saved), button("Save")])
    assert artist.wall == work == project.load(saved)


def test_a_bad_file_leaves_the_open_document(artist, saved):
    work = scribble(artist)
    saved.write_bytes(saved.read_bytes()[:-40])
    artist.keys("Ctrl+O", answers=[typed(saved), OK])
    assert "truncated" in artist.messages[-1] and artist.wall == work


def test_a_full_disk_keeps_the_file_and_the_modified_mark(artist, saved, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    before = contents(saved.parent)
    scribble(artist)
    monkeypatch.setattr(os, "fsync", full)
    artist.keys("Ctrl+Q", answers=[button("Save"), OK])
    assert "no space left" in artist.messages[-1] and contents(saved.parent) == before
    assert artist.window.isVisible() and artist.window.isWindowModified()


def test_a_file_that_changed_on_disk_is_overwritten_only_on_request(artist, saved):
    work, theirs = scribble(artist), plain_wall((3, 3))
    project.save(theirs, saved)
    artist.keys("Ctrl+S", answers=[button("Cancel")])
    assert "changed on disk" in artist.messages[-1] and project.load(saved) == theirs
    artist.keys("Ctrl+S", answers=[button("Overwrite")])
    artist.keys("Ctrl+S")
    assert project.load(saved) == work


def test_recent_files_are_listed_by_their_own_names_and_reopened(hire, tmp_path):
    path = tmp_path / "R&D [x] 壁.brickwall"
    first = hire()
    work = scribble(first)
    first.keys("Ctrl+Shift+S", answers=[typed(path)])
    second = hire()
    recent = second.window.chrome.actions["recent"].menu()
    recent.aboutToShow.emit()
    [entry] = recent.actions()
    entry.trigger()
    assert (
        "R&&D" in entry.text() and second.wall == work and second.window.windowTitle().startswith(path.stem)
    )


def test_one_key_exports_again_also_after_reopening(hire, artist, saved, tmp_path):
    out = tmp_path / "out"
    artist.keys("Ctrl+E", answers=[export_to(out, 64)])
    first = contents(out)
    scribble(artist)
    artist.keys("Ctrl+S")
    other = hire()
    other.keys("Ctrl+O", answers=[typed(saved)])
    other.keys("F5")
    assert contents(out).keys() == first.keys() and contents(out) != first
    assert (
        other.wall.settings.export.size == (64, 64) and "Exported 5 files" in other.window.status.words.text()
    )


def test_an_export_modifies_the_project_only_if_a_setting_was_changed(artist, saved, monkeypatch):
    monkeypatch.setattr(exporting, "export_wall", lambda *_, warn: [])
    artist.session.document.mark_saved()
    artist.keys("Ctrl+E", answers=[accept])
    assert "Exported" in artist.window.status.words.text() and not artist.window.isWindowModified()
    artist.keys("Ctrl+E", answers=[export_to(saved.parent)])
    assert artist.window.isWindowModified()
    artist.keys("Ctrl+E", answers=[accept])
    assert artist.window.isWindowModified()


def test_a_folder_named_by_someone_elses_project_is_only_offered(artist, tmp_path):
    export = replace(ExportSettings(), folder=str(tmp_path / "elsewhere"))
    project.save(plain_wall((4, 4), export=export), tmp_path / "gift.brickwall")
    artist.keys("Ctrl+O", answers=[typed(tmp_path / "gift.brickwall")])
    artist.keys("F5", answers=[reject])
    assert artist.messages[-1] == "Export" and not (tmp_path / "elsewhere").exists()


def test_a_first_export_asks_before_replacing_files(artist, tmp_path):
    (tmp_path / "Untitled_ao.png").write_text("mine")
    artist.keys("Ctrl+E", answers=[export_to(tmp_path), button("Cancel"), reject])
    assert contents(tmp_path) == {"Untitled_ao.png": b"mine"}


def test_declining_to_replace_returns_to_the_dialog_as_it_was_left(artist, tmp_path):
    def rename(dialog):
        dialog.name.setText("porch")
        dialog.accept()

    (tmp_path / "Untitled_ao.png").write_text("mine")
    artist.keys("Ctrl+E", answers=[export_to(tmp_path, 20), button("Cancel"), rename])
    assert len(list(tmp_path.glob("porch_*.png"))) == 5 and artist.wall.settings.export.size == (20, 20)
    assert (tmp_path / "Untitled_ao.png").read_text() == "mine"


def test_a_later_export_asks_about_just_the_files_that_are_not_its_own(artist, tmp_path):
    def tick(dialog):
        dialog.maps["id"].setChecked(True)
        dialog.accept()

    artist.keys("Ctrl+E", answers=[export_to(tmp_path, 20)])
    (tmp_path / "Untitled_id.png").write_text("mine")
    (tmp_path / "Untitled_ao.png").write_text("retouched")
    before = contents(tmp_path)
    artist.keys("Ctrl+E", answers=[tick, button("Cancel"), reject])
    assert artist.messages[-2].endswith("?\n\nUntitled_ao.png\nUntitled_id.png")
    artist.keys("F5", answers=[button("Cancel")])
    assert artist.messages[-1].endswith("?\n\nUntitled_ao.png")
    assert contents(tmp_path) == before


def test_the_dialog_rounds_sides_and_advises_on_name_and_size(hire):
    def inspect(dialog):
        assert (dialog.pixels_x.value(), dialog.pixels_y.value(), dialog.advice.text()) == (2048, 1364, "")
        dialog.name.setText("rough-stone")
        assert "“rough”" in dialog.advice.text()
        dialog.preset.setCurrentText("Unity")
        dialog.rounding.setCurrentIndex(dialog.rounding.findData("exact"))
        assert dialog.advice.text().startswith("Engines may not compress 2048 × 1365")
        dialog.rounding.setCurrentText("Powers of two")
        assert (dialog.pixels_y.value(), dialog.advice.text()) == (1024, "")
        dialog.reject()

    hire(plain_wall((3, 2), cell_width_mm=100.0, cell_height_mm=100.0)).keys("Ctrl+E", answers=[inspect])


def test_variants_are_offered_only_while_the_wall_is_seamless(hire, tmp_path):
    def two_variants(dialog):
        dialog.variants.setValue(2)
        dialog.tileset.setChecked(True)
        export_to(tmp_path, 20)(dialog)

    def none_offered(dialog):
        assert not dialog.variants.isEnabled() and dialog.settings().variants == 0
        dialog.reject()

    artist = hire(plain_wall((4, 8), seamless_x=True))
    artist.keys("Ctrl+E", answers=[two_variants])
    assert len(contents(tmp_path)) == 11 and {"Untitled_2_ao.png", "Untitled.tsx"} < contents(tmp_path).keys()
    artist.session.apply("Seamless", partial(configure, seamless_x=False))
    artist.keys("F5", answers=[none_offered])


def test_exporting_is_no_undo_step(artist, tmp_path):
    work = scribble(artist)
    artist.keys("Ctrl+Z")
    artist.keys("Ctrl+E", answers=[export_to(tmp_path, 20)])
    artist.keys("Ctrl+Shift+Z")
    assert (artist.wall.region == work.region).all() and artist.wall.settings.export.size == (20, 20)


@pytest.mark.parametrize("command", ["save", "export"])
def test_an_edit_that_lands_meanwhile_is_not_written_and_stays_unsaved(artist, saved, monkeypatch, command):
    module, name = (project, "save") if command == "save" else (exporting, "export_wall")
    before, edited, written = artist.wall.region.copy(), Event(), []

    def write(wall, *_, **__):
        edited.wait(30)
        written.append(wall.region.copy())
        return []

    def edit(_):
        if not edited.is_set():
            artist.session.apply("Erase", lambda draft: paint(draft, np.arange(6), HOLE))
            edited.set()

    artist.on_progress = edit
    with monkeypatch.context() as slow:
        slow.setattr(module, name, write)
        if command == "save":
            artist.keys("Ctrl+S")
        else:
            artist.keys("Ctrl+E", answers=[export_to(saved.parent)])
    assert (written[0] == before).all() and (artist.wall.region != before).any()
    assert artist.window.isWindowModified()


@pytest.mark.skipif(sys.platform != "linux", reason="needs file names that are any bytes")
def test_folders_whose_names_are_not_utf_8_are_used_as_they_are(hire, tmp_path, monkeypatch):
    def in_place(dialog):
        export_to(dialog.folder.text(), 20)(dialog)

    folder, home = (tmp_path / os.fsdecode(name) for name in (b"caf\xe9", b"h\xf6me"))
    path = folder / os.fsdecode(b"b\xe9.brickwall")
    folder.mkdir()
    home.mkdir()
    monkeypatch.setenv("BRICKWALL_HOME", str(home))
    project.save(plain_wall((4, 4)), path)
    artist = hire()
    artist.filing.open(path)
    artist.keys("Ctrl+E", answers=[in_place])
    artist.keys("Ctrl+S", "F5")
    assert len(list(folder.glob(f"{path.stem}_*.png"))) == 5
    other = hire()
    assert other.window.preferences.recent == [path]
    other.keys("Ctrl+Shift+S", answers=[typed("copy.brickwall")])
    other.keys("Ctrl+O", answers=[typed("copy.brickwall")])
    assert other.session.path == folder / "copy.brickwall" and set(tmp_path.iterdir()) == {folder, home}


def test_a_cancelled_export_leaves_the_earlier_files(artist, tmp_path, monkeypatch):
    artist.keys("Ctrl+E", answers=[export_to(tmp_path)])
    before, cancelled, export_wall = contents(tmp_path), Event(), exporting.export_wall

    def slow_export(*arguments, warn):
        return export_wall(
            *arguments[:-1], lambda share: (share and cancelled.wait(30), arguments[-1](share))
        )

    scribble(artist)
    monkeypatch.setattr(exporting, "export_wall", slow_export)
    artist.on_progress = lambda dialog: (dialog.reject(), cancelled.set())
    artist.keys("F5")
    assert contents(tmp_path) == before and "cancelled" in artist.window.status.words.text()


def test_export_warns_of_conflicts_and_can_fix_them(hire, tmp_path):
    artist = hire(two_bonds(stitch=False))
    artist.keys("Ctrl+E", answers=[export_to(tmp_path), button("Cancel")])
    assert "no fitting bricks" in artist.messages[-1] and not contents(tmp_path)
    artist.keys("Ctrl+E", answers=[export_to(tmp_path), button("Fix and Export")])
    assert len(contents(tmp_path)) == 5 and not artist.wall.conflict.any()


def copies(home):
    return list(home.glob("recovery/*.brickwall"))


def test_a_recovery_copy_follows_changes_and_goes_with_saving(artist, saved, home):
    timer = artist.recovery.timer
    work = scribble(artist)
    assert timer.isActive() and recovery.DELAY_MS < 15_000
    timer.start(0)
    artist.qtbot.waitUntil(lambda: bool(copies(home)), timeout=PATIENCE_MS)
    assert project.load(*copies(home)) == work
    artist.keys("Ctrl+S")
    artist.qtbot.waitUntil(lambda: not copies(home), timeout=PATIENCE_MS)


# The real program, which erases a row as soon as it is up.
EDITOR = """
import sys
import numpy as np
from brickwall_gui.cli import main
from brickwall_gui.editor import app
from brickwall_gui.editor.features.project import recovery
from brickwall_gui.wall.paint import Mode, Paint, paint
recovery.DELAY_MS = 10
erase = lambda draft: paint(draft, np.arange(6), Paint(Mode.HOLE))
app._greet = lambda window, *_: window.session.apply("Erase", erase)
main(sys.argv[1:])
"""


def test_work_is_offered_back_after_a_crash_but_not_while_its_editor_runs(artist, home, tmp_path):
    work = plain_wall((6, 6))
    project.save(work, path := tmp_path / "crashed.brickwall")
    lay(work, (0, 0, 6, 1), HOLE)
    editor = subprocess.Popen([sys.executable, "-c", EDITOR, path], cwd=Path(__file__).parents[2])
    try:
        artist.qtbot.waitUntil(lambda: bool(copies(home)), timeout=PATIENCE_MS)
        artist.window.chrome.actions["recover"].trigger()
        assert artist.messages == []
    finally:
        editor.kill()
        editor.wait()
    [orphan] = copies(home)
    artist.expect(button("Later"), button("Restore"))
    artist.window.chrome.actions["recover"].trigger()
    artist.window.chrome.actions["recover"].trigger()
    assert "“crashed”" in artist.messages[-1] and artist.wall == work and artist.window.isWindowModified()
    artist.qtbot.waitUntil(lambda: not orphan.exists(), timeout=PATIENCE_MS)
    assert project.load(*copies(home)) == work
    artist.keys("Ctrl+S")
    assert project.load(path) == work


@pytest.mark.parametrize("lock", ["", "\0\0", "1\nbrickwall\nits-earlier-name\n"])
def test_a_lock_that_nobody_holds_hides_no_work(artist, home, lock):
    (home / "recovery").mkdir(exist_ok=True)
    project.save(work := plain_wall((3, 3)), home / "recovery" / "lost.brickwall")
    (home / "recovery" / "lost.lock").write_text(lock)
    artist.expect(button("Restore"))
    artist.window.chrome.actions["recover"].trigger()
    assert artist.wall == work


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_shows_a_message_and_keeps_the_document(artist, home, monkeypatch):
    work = scribble(artist)
    monkeypatch.setattr(sys, "excepthook", ErrorGuard(artist.window))
    monkeypatch.setattr("brickwall_gui.wall.solving.repair", lambda *_, **__: 1 / 0)
    artist.expect(OK)
    QTimer.singleShot(0, lambda: artist.press((12, 5), RIGHT))
    artist.wait_for_dialogs()
    assert "ZeroDivisionError" in artist.messages[-1] and artist.wall == work
    artist.qtbot.waitUntil(lambda: bool(copies(home)), timeout=PATIENCE_MS)
