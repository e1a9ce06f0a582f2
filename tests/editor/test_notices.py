"""What a reader leaves out is shown to the artist."""

from PySide6.QtWidgets import QWidget

from brickwall_gui.editor.widgets import progress, prompts
from brickwall_gui.files.images import read_image


def test_what_a_drawing_loses_is_shown_and_the_rest_is_used(qtbot, tmp_path, monkeypatch, capsys):
    (path := tmp_path / "logo.svg").write_text('<svg viewBox="0 0 40 1"><circle r="1"/><meshgradient/></svg>')
    shown = []
    monkeypatch.setattr(prompts, "warn", lambda _, message: shown.append(message))
    qtbot.addWidget(parent := QWidget())
    assert progress.wait_for(parent, "Reading…", lambda: read_image(path)).getbbox()
    assert shown == [f"{path}: a mesh gradient is left out; convert it to a bitmap"]
    assert not capsys.readouterr().err
