"""Finding the maps of a set by name, and reading them."""

import zipfile

import numpy as np
import pytest
from PIL import Image

from brickwall_gui.errors import BadInput
from brickwall_gui.files.scans import loading as reading
from brickwall_gui.files.scans.sets import find_set, is_photo
from tests.scans.made import maps_of, quietly, write_set

DOWNLOADS = {
    "Rough block wall": {
        "colour": "rough_block_wall_diff_1k.jpg",
        "normal-up": "rough_block_wall_nor_gl_1k.exr",
        "normal-down": "rough_block_wall_nor_dx_1k.jpg",
        "orm": "rough_block_wall_arm_1k.jpg",
        "occlusion": "rough_block_wall_ao_1k.jpg",
        "roughness": "rough_block_wall_rough_1k.jpg",
        "height": "rough_block_wall_disp_1k.png",
    },
    "PavingStones150": {
        "colour": "PavingStones150_1K-JPG_Color.jpg",
        "normal-up": "PavingStones150_1K-JPG_NormalGL.jpg",
        "occlusion": "PavingStones150_1K-JPG_AmbientOcclusion.jpg",
        "roughness": "PavingStones150_1K-JPG_Roughness.jpg",
        "height": "PavingStones150_1K-JPG_Displacement.jpg",
    },
    "Mur é": {"colour": "mur é_basecolor.png", "normal": "mur é_normal.png", "maskmap": "mur é_maskmap.png"},
}


def read(path):
    return reading.read_maps(find_set(path), quietly)


@pytest.mark.parametrize("title", DOWNLOADS)
def test_a_set_is_found_from_any_map_its_folder_or_its_zip(title, tmp_path):
    files, folder = DOWNLOADS[title], tmp_path / "download"
    folder.mkdir()
    with zipfile.ZipFile(tmp_path / "set.zip", "w") as archive:
        for name in (*files.values(), "PavingStones150.png", "notes.txt", "._" + files["colour"]):
            (folder / name).write_text(name)
            archive.writestr(f"./textures/{name}", name)
    for path in (folder, tmp_path / "set.zip", *(folder / name for name in files.values())):
        found = find_set(path)
        assert found.name == title
        assert {role: found.read(name).decode() for role, name in found.files.items()} == files


def test_a_picture_takes_only_its_own_sets_maps(tmp_path):
    for name in ("a_diff_1k.jpg", "a_nor_gl_2k.jpg", "a_ao_1k.jpg", "b_diff_1k.jpg", "b_rough_1k.jpg"):
        (tmp_path / name).touch()
    assert find_set(tmp_path / "a_diff_1k.jpg").files == {
        "colour": "a_diff_1k.jpg",
        "occlusion": "a_ao_1k.jpg",
    }
    with pytest.raises(BadInput, match="holds 2 walls"):
        find_set(tmp_path)


@pytest.mark.parametrize("name", ["stone wall rough.jpg", "IMG_0042.JPG", "wall_lit.png", "color.png"])
def test_a_lone_picture_is_the_colour_whatever_its_name(name, tmp_path):
    (tmp_path / name).touch()
    assert find_set(tmp_path / name).files == {"colour": name}


def test_bad_files_are_named_with_the_cause(tmp_path):
    colour = write_set(tmp_path / "set", maps_of())
    with zipfile.ZipFile(tmp_path / "whole.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(colour, colour.name)
    data = (tmp_path / "whole.zip").read_bytes()
    (tmp_path / "cut.zip").write_bytes(data[:500])
    (tmp_path / "damaged.zip").write_bytes(data[:500] + bytes(50) + data[550:])
    zipfile.ZipFile(tmp_path / "empty.zip", "w").close()
    Image.new("RGB", (8, 300)).save(tmp_path / "strip.png")
    (tmp_path / "set/wall_normal.png").write_bytes(colour.read_bytes()[:900])
    causes = {
        "cut.zip": "not a zip",
        "damaged.zip": "wall_basecolor.png cannot be unpacked",
        "empty.zip": "no colour picture",
        "strip.png": "too small",
        "absent.png": "cannot be read",
        "set": "wall_normal.png: .*truncated",
    }
    for name, cause in causes.items():
        with pytest.raises(BadInput, match=cause):
            read(tmp_path / name)


@pytest.mark.parametrize("green", ["up", "down"])
def test_height_comes_from_normals_with_green_either_way(green, tmp_path):
    maps = dict(maps_of())
    if green == "down":
        maps["normal"] = maps["normal"] ^ np.array([0, 255, 0], np.uint8)
    found = read(write_set(tmp_path, maps, ("basecolor", "normal")))
    assert found.found == ("colour", f"normal (green {green})")
    assert np.corrcoef(np.ravel(found.height), maps["height"].ravel())[0, 1] > 0.85
    assert found.tiles == (True, True)


def test_maps_are_fitted_to_the_colour_and_that_to_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "MAX_SCAN_PIXELS", 300)
    maps = maps_of()
    packed = np.dstack([maps["ao"], maps["roughness"], 0 * maps["ao"]])
    small = {"basecolor": maps["basecolor"], "orm": packed[::2, ::2], "height": maps["height"][::4, ::2]}
    found = read(write_set(tmp_path, small, small))
    assert {each.size for each in (found.colour, found.height, found.occlusion, found.roughness)} == {
        (300, 300)
    }
    assert np.mean(found.roughness) == pytest.approx(maps["roughness"].mean(), abs=2)


def test_a_drawing_is_no_photo():
    ramp = np.add.outer(np.arange(128), np.arange(128)).astype(np.uint8)
    assert is_photo(Image.fromarray(maps_of()["basecolor"]))
    assert not is_photo(Image.fromarray(ramp))
    assert not is_photo(Image.fromarray(ramp // 128 * 255))
