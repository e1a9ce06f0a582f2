"""What engines get beside the maps. `.ci/check_blender.py` tries the add-on in Blender itself."""

import configparser
import importlib
import io
import sys
import types
import zipfile

import pytest
from PIL import Image

from brickwall_gui.cli import main
from brickwall_gui.errors import BadInput
from brickwall_gui.files import blender, project
from brickwall_gui.files.export import export_wall
from brickwall_gui.render.maps import height_span_mm
from brickwall_gui.resources import ASSETS
from brickwall_gui.wall.output import ExportSettings
from brickwall_gui.wall.starters import plain_wall
from tests.render.walls import patchy_wall


def tile():
    return plain_wall((3, 6), seamless_x=True)


def export(wall, folder, stem="w", **settings):
    return export_wall(wall, folder, stem, ExportSettings(size=12, **settings))


def resource(path):
    parser = configparser.ConfigParser(interpolation=None)
    parser.read_string(path.read_text("utf-8"))
    return parser


@pytest.fixture
def addon(monkeypatch):
    """Imports the add-on's modules that need no Blender."""
    package = types.ModuleType("addon")
    package.__path__ = [str(ASSETS / "blender" / blender.ADDON)]
    monkeypatch.setitem(sys.modules, "addon", package)
    return lambda name: importlib.import_module(f"addon.{name}")


def test_a_godot_material_switches_on_and_brings_its_maps(tmp_path):
    paths = export(patchy_wall(), tmp_path, "mür 壁", preset="godot", material_file=True, maps=("id",))
    material = resource(tmp_path / "mür 壁.tres")
    assert material.sections()[0] == 'gd_resource type="ORMMaterial3D" load_steps=4 format=3'
    for key, name in ("albedo", "basecolor"), ("normal", "normal"), ("orm", "orm"):
        assert tmp_path / f"mür 壁_{name}.png" in paths
        assert f'ext_resource type="Texture2D" path="mür 壁_{name}.png" id="{name}"' in material
        assert material["resource"][f"{key}_texture"] == f'ExtResource("{name}")'
    switches = [material["resource"][key] for key in ("normal_enabled", "ao_enabled", "transparency")]
    assert switches == ["true", "true", "2"]


def test_each_variant_has_a_material_which_is_opaque_without_holes(tmp_path):
    export(tile(), tmp_path, preset="godot", material_file=True, variants=2)
    material = resource(tmp_path / "w_2.tres")
    assert '"w_2_basecolor.png"' in material.sections()[1]
    assert "transparency" not in material["resource"] and material["resource"]["texture_repeat"] == "true"


@pytest.mark.parametrize(
    ("stem", "preset", "cause"),
    [("w", "blender", "add-on"), ("w", "unreal", "glb"), ("a\nb", "godot", "with that name")],
)
def test_a_material_file_that_cannot_be_had_is_refused(tmp_path, stem, preset, cause):
    with pytest.raises(BadInput, match=cause):
        export(tile(), tmp_path, stem, preset=preset, material_file=True)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "size", "warned"),
    [
        ("--preset unreal", (30, 20), True),
        ("--preset unreal --sides four", (32, 20), True),
        ("--preset unreal --sides power", (32, 16), False),
        ("--preset unity", (30, 20), False),
    ],
)
def test_unreal_is_warned_of_sides_without_mipmaps(tmp_path, monkeypatch, capsys, options, size, warned):
    monkeypatch.chdir(tmp_path)
    project.save(tile(), tmp_path / "w.brickwall")
    assert main(f"export w.brickwall --out . --size 30 --maps id {options}".split()) == 0
    assert ("--sides power" in capsys.readouterr().err) == warned
    with Image.open("w_id.png") as image:
        assert image.size == size


def test_the_addon_finds_the_set_of_any_map_and_reads_its_note(tmp_path, addon):
    exports, wall = addon("exports"), tile()
    export(patchy_wall(), tmp_path, "a_mür")
    paths = export(wall, tmp_path, "a_mür", preset="unreal", maps=("height", "ao", "id"), variants=2)
    assert {exports.start_of(path).name for path in paths} == {"a_mür_1", "a_mür_2"}
    found = exports.read_export(tmp_path / "a_mür_2")
    black, span = height_span_mm(wall)
    assert set(found.maps) == {"height", "ao", "orm"}
    assert found.note.size == pytest.approx([length / 1000 for length in wall.size_mm])
    assert (found.note.black, found.note.white) == pytest.approx(
        (black / 1000, (black + span) / 1000), abs=1e-6
    )
    assert (found.note.green_up, found.note.holes, found.note.seamless) == (False, False, True)
    assert exports.read_export(tmp_path / "a_mür").note.holes


def test_the_addon_takes_retouched_maps_while_one_keeps_its_note(tmp_path, addon):
    exports, start = addon("exports"), tmp_path / "w"
    colour, normal = export(tile(), tmp_path, maps=("basecolor", "normal"))
    note, stamp = exports.read_export(start).note, exports.stamp(start)
    Image.new("RGB", (4, 4)).save(colour)
    assert exports.stamp(start) != stamp and exports.read_export(start).maps["basecolor"].note == note
    normal.write_bytes(normal.read_bytes()[:60])
    with pytest.raises(exports.Unreadable, match="damaged"):
        exports.read_export(start)
    normal.unlink()
    with pytest.raises(exports.Unreadable, match="export it from Brickwall again"):
        exports.read_export(start)


@pytest.mark.skipif(sys.platform != "linux", reason="the other systems' folders cannot be redirected")
def test_the_addon_is_installed_for_each_version_that_can_run_it(tmp_path, monkeypatch):
    for name in "XDG_CONFIG_HOME", "BLENDER_USER_SCRIPTS", "BLENDER_USER_RESOURCES":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    able = [".config/blender/3.10", ".config/blender/3.4", ".var/app/org.blender.Blender/config/blender/5.0"]
    for folder in (*able, ".config/blender/2.93", ".config/blender/4.2.old"):
        (tmp_path / folder).mkdir(parents=True)
    assert blender.script_folders() == [tmp_path / folder / "scripts" for folder in able]
    scripts = blender.script_folders()[0]
    blender.install_addon(scripts)
    with zipfile.ZipFile(io.BytesIO(blender.addon_zip())) as archive:
        assert "brickwall_import/__init__.py" in archive.namelist()
        assert all(
            (scripts / "addons" / name).read_bytes() == archive.read(name) for name in archive.namelist()
        )


@pytest.mark.parametrize(
    ("system", "folder"),
    [
        ("win32", "Roaming/Blender Foundation/Blender"),
        ("win32", "Local/Packages/BlenderFoundation.Blender_x/LocalCache/Roaming/Blender Foundation/Blender"),
        ("darwin", "Library/Application Support/Blender"),
    ],
)
def test_blender_is_found_on_other_systems(tmp_path, monkeypatch, system, folder):
    (tmp_path / folder / "4.5").mkdir(parents=True)
    monkeypatch.setattr(blender, "sys", types.SimpleNamespace(platform=system))
    monkeypatch.setattr(blender.Path, "home", lambda: tmp_path)
    monkeypatch.setattr(
        blender, "user_config_path", lambda roaming=False: tmp_path / ("Roaming" if roaming else "Local")
    )
    assert tmp_path / folder / "4.5" / "scripts" in blender.script_folders()
