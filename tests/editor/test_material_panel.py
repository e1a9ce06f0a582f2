"""The material panel's traits, folds and laying."""

from msgspec.structs import replace

from brickwall_gui.wall import starters
from brickwall_gui.wall.materials.laying import is_laid_as
from brickwall_gui.wall.materials.material import CONTROLS, builtin_materials
from tests.walls import CLAY

RUBBLE, SLATE = (builtin_materials()[stem] for stem in ("rubble", "slate"))


def test_few_sliders_show_until_a_group_is_opened(artist):
    controls = artist.materials.controls

    def shown():
        return {field for field, slider in controls.sliders.items() if slider.isVisibleTo(controls)}

    assert shown() == {"variation", "polygonal", "mortar_width"}
    controls.folds["Weather"].click()
    assert {"moss", "erosion"} < shown() and "bevel" not in shown()


def test_a_group_that_is_opened_late_shows_the_material_as_it_is(artist):
    controls = artist.materials.controls
    artist.session.apply("Moss", controls.edit(moss=0.4))
    controls.folds["Weather"].click()
    assert controls.sliders["moss"].number.value() == 40
    assert not controls.swatches["moss_colour"].icon().isNull()


def test_age_moves_the_fine_controls_in_one_undo_step(artist):
    controls = artist.materials.controls
    controls.traits["age"].number.setValue(90)
    assert artist.wall.settings.materials[0].erosion > 0.5 and controls.sliders["erosion"].number.value() > 50
    assert controls.traits["age"].number.value() == 90
    artist.keys("Ctrl+Z")
    assert artist.wall.settings.materials == (CLAY,)


def test_a_joint_and_a_kind_of_face_are_chosen(artist):
    controls = artist.materials.controls
    controls.joint.setCurrentIndex(controls.joint.findData("dry"))
    controls.joint.activated.emit(controls.joint.currentIndex())
    controls.folds[next(each.group for each in CONTROLS if each.field == "texture")].click()
    controls.faces["tooled"].click()
    assert artist.wall.settings.materials == (replace(CLAY, joint="dry", faces=(*CLAY.faces, "tooled")),)


def test_an_empty_wall_takes_the_laying_of_each_material_that_is_chosen(artist):
    artist.window.session.open(starters.empty_wall((12, 30)))
    for material in (RUBBLE, SLATE):
        artist.material(material)
        assert is_laid_as(artist.wall, material.laying)


def test_a_built_wall_is_laid_afresh_only_when_asked(artist):
    artist.window.session.open(starters.plain_wall((12, 30)))
    panel = artist.materials
    artist.material(RUBBLE)
    assert (artist.wall.width, artist.wall.height) == (12, 30)
    panel.lay_button.click()
    assert is_laid_as(artist.wall, RUBBLE.laying) and not panel.lay_button.isEnabled()


def test_materials_on_the_wall_are_bold(artist):
    artist.window.session.open(starters.plain_wall((4, 8)))
    panel = artist.materials
    artist.material(SLATE)
    panel.use_everywhere()
    items = [panel.gallery.item(index) for index in range(panel.gallery.count())]
    assert [item.text() for item in items if item.font().bold()] == [SLATE.name]


def test_the_brush_catches_up_with_a_slider_that_pauses(artist, qtbot):
    live = artist.materials.sliders["variation"]
    live.slider.setSliderDown(True)
    for step in (10, 20, 200):
        live.slider.setValue(step)
    assert live.number.value() == 100 and artist.window.isWindowModified()
    qtbot.waitUntil(lambda: artist.brush.material.variation == 1)
    live.slider.setSliderDown(False)
