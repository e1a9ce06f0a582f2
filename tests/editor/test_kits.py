"""A kit in the window: its tabs, its row in the repeat view, its warnings and its export."""

from pathlib import Path

import pytest
from PIL import Image
from PySide6.QtTest import QTest

from brickwall_gui.editor.features.kits.breaks import BreakBar
from brickwall_gui.editor.features.kits.tabs import PanelTabs
from brickwall_gui.editor.state.picked import Ref
from brickwall_gui.errors import BadInput
from brickwall_gui.files.export import export_wall
from brickwall_gui.files.export.sizes import unclipped_range_mm
from brickwall_gui.wall.output import ExportSettings
from brickwall_gui.wall.starters import plain_wall
from tests.editor.artist import LEFT, PATIENCE_MS, RIGHT, button, typed
from tests.kits.making import WINDOW, names_of, piece_names, small_kit


def test_a_newcomer_makes_a_kit_and_manages_its_panels(hire):
    artist = hire(plain_wall((10, 36)))
    header = artist.window.part(PanelTabs)
    tabs = header.tabs
    assert header.isHidden()
    artist.run("make-kit")
    assert [tabs.tabText(n) for n in range(tabs.count())] == ["All panels", "plain", "window", "door"]
    artist.drag((15, 5))  # on the neighbour to the right
    assert artist.wall.kit.open == 2 and artist.session.document.undo_label == "Make a Kit"
    header.change.menu().actions()[1].trigger()  # Duplicate
    artist.run("rename-panel", typed("Plain"), button("OK"), typed("R&D"))
    assert names_of(artist.wall) == ["plain", "window", "door", "R&D"] and tabs.tabText(4) == "R&&D"
    QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(1).center())
    artist.drag((5, 18), button=RIGHT)
    assert [bool(wall.region.all()) for wall in artist.wall.kit.walls] == [True, False, True, True, True]
    artist.run("remove-panel")
    assert names_of(artist.wall) == ["window", "door", "R&D"]
    artist.keys(*["Ctrl+Z"] * 5)
    assert artist.wall == plain_wall((10, 36)) and header.isHidden()


def test_a_break_is_pointed_out_and_can_be_made_common(hire):
    panels = [{"name": "edge", "pieces": [WINDOW | {"box": [0, 450, 450, 450]}]}, {"name": "plain"}]
    artist = hire(small_kit(panels=panels))
    bar, header, picked = artist.window.part(BreakBar), artist.window.part(PanelTabs), artist.window.picked
    artist.qtbot.waitUntil(bar.isVisible, timeout=PATIENCE_MS)
    assert "“Window”" in bar.message.text() and header.tabs.tabText(1) == "⚠ edge"
    artist.keys("Ctrl+E", answers=[lambda dialog: dialog.accept(), button("Cancel")])
    assert "will not meet without a seam" in artist.messages[-1]
    bar.make_common.click()
    assert piece_names(artist.wall) == [["Plinth", "Window"]] * 3
    artist.qtbot.waitUntil(bar.isHidden, timeout=PATIENCE_MS)
    picked.select([Ref(picked.pieces, 0)])
    assert "“Plinth” is in all panels" in header.scope.text()
    header.toggle.click()
    assert piece_names(artist.wall) == [["Window"], ["Plinth", "Window"], ["Window"]]
    artist.keys("Ctrl+Z", "Ctrl+PgDown")
    assert artist.wall.kit.open == 1 and artist.sees_the_renderers_pixels()


def test_the_export_dialog_shows_and_fixes_density_and_height_range(hire, tmp_path):
    def choose(dialog):
        scales = dialog.scales
        assert scales.density.value() == round(2048 / 1.8) and not scales.range.isEnabled()
        scales.fix_density.click()
        scales.fix_range.click()
        assert "clip" not in dialog.advice.text()
        scales.density.setValue(40)
        scales.range.setValue(10)
        assert "may clip" in dialog.advice.text() and dialog.pixels_x.value() == 72
        dialog.folder.setText(str(tmp_path))
        dialog.accept()

    artist = hire(small_kit())
    artist.keys("Ctrl+E", answers=[choose, button("OK")])
    assert "a height range of 10 mm clips" in artist.messages[-1]
    with Image.open(tmp_path / "Untitled_window_height.png") as image:
        assert image.size == (72, 60) and image.text["Comment"] == "Black to white is 10 mm"


@pytest.mark.parametrize("fixed", [300, None])
def test_the_export_dialog_matches_another_export_even_for_unreal(hire, tmp_path, fixed):
    first = small_kit()
    settings = ExportSettings(size=72, maps=("height",), height_range=fixed)
    exported = export_wall(first, tmp_path, "first", settings)[0]

    def choose(dialog):
        dialog.preset.setCurrentIndex(dialog.preset.findData("unreal"))
        assert "910 × 683 px/m" in dialog.figures.text()
        with pytest.raises(BadInput, match="does not give its scale"):
            dialog.scales.match(Path(__file__))
        dialog.scales.match(exported)
        assert dialog.figures.text().startswith("88 × 60, ")
        assert dialog.settings().height_range == (fixed or unclipped_range_mm(first))
        assert ("Export that wall again" in dialog.advice.text()) == (not fixed)
        dialog.reject()

    hire(plain_wall((10, 20))).keys("Ctrl+E", answers=[choose])
