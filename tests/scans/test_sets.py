"""Finding the maps of a set by their names and pixels, and reading them."""

import zipfile
from functools import cache
from io import BytesIO
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from brickwall_gui.cli import main
from brickwall_gui.errors import BadInput
from brickwall_gui.files.scans import loading
from brickwall_gui.files.scans.importing import read_set
from brickwall_gui.files.scans.loading import Decoder
from brickwall_gui.files.scans.names import is_named_as_map
from brickwall_gui.files.scans.sets import open_download
from brickwall_gui.scanning.recognising import is_photo
from tests.scans.made import maps_of, quietly, write_set

# A title, the pattern of the names, and `word=picture` for each file. A `-` marks one to be left out.
DOWNLOADS = {
    "Poly Haven": ("Rough block wall", "rough_block_wall_{}_1k.jpg", "diff=colour nor_gl=gl -nor_dx=dx "
                   "-arm=orm ao=ao rough=rough disp=height -rough_ao=ao -spec=black"),
    "with a format": ("Church bricks 02", "church_bricks_02_{}_1k.jpg", "diff_png=colour nor_gl=dx arm=orm"),
    "with variants": ("Yard", "yard_{}_1k.jpg", "col_1=colour -col_2=other nor_gl=gl rough=rough"),
    "ambientCG": ("PavingStones150", "PavingStones150{}", "_1K-JPG_Color.jpg=colour _1K-JPG_NormalGL.jpg=gl "
                  "_1K-JPG_AmbientOcclusion.jpg=ao _1K-JPG_Displacement.jpg=height -.png=other"),
    "Poliigon": ("BricksOld001", "BricksOld001/REGULAR/3K/BricksOld001_{}", "COL_VAR1_3K.jpg=colour "
                 "-COL_VAR2_3K.jpg=other -NRM_3K.jpg=gl NRM16_3K.tif=gl -DISP_3K.jpg=height "
                 "DISP16_3K.tif=height -BUMP_3K.jpg=height GLOSS_3K.jpg=gloss -REFL_3K.jpg=black"),
    "its workflows": ("StuccoRough001", "StuccoRough001_{}.png", "COL_2K_METALNESS=colour "
                      "NRM_2K_METALNESS=gl ROUGHNESS_2K_METALNESS=rough -METALNESS_2K_METALNESS=black "
                      "-COL_2K_SPECULAR=colour -GLOSS_2K_SPECULAR=gloss -Sphere=other"),
    "FreePBR": ("Redbricks2b", "redbricks2b-{}.png", "albedo2=colour Normal-ogl=gl height4b=height "
                "rough=rough ao=ao -metalness=black -preview=other"),
    "Substance": ("Mur é", "mur é_{}.1001.png", "Base_Color=colour Normal_OpenGL=gl -Normal=dx Mixed_AO=ao "
                  "Height=height Roughness=rough"),
    "for Unreal": ("Yard", "Yard_{}.png", "BaseColor=colour Normal=dx OcclusionRoughnessMetallic=orm"),
    "for Unity": ("Yard", "Yard_{}.png", "AlbedoTransparency=colour Normal=gl MetallicSmoothness=smooth"),
    "for HDRP": ("Yard", "Yard_{}.png", "BaseMap=colour Normal=gl MaskMap=maskmap"),
    "Unreal": ("Yard", "T_Yard_{}.tga", "D=colour N=dx RMA=rma H=height -E=black"),
    "a mask": ("Yard", "T_Yard_{}.tga", "BC=colour N=two M=orm"),
    "Megascans": ("Vlkhcah", "vlkhcah_2K_{}.jpg", "Albedo=colour Normal=gl AO=ao -Cavity=ao -Gloss=gloss "
                  "Roughness=rough Displacement=height -Bump=height -Specular=black"),
    "packed by Fab": ("Wall vlkhcah", "T_Wall_vlkhcah_4K_{}.png", "B=colour N=dx ORDp=ord"),
    "textures.com": ("TexturesCom Plaster Rough 2x2", "TexturesCom_Plaster_Rough_2x2_1K_{}.tif",
                     "albedo=colour normal=gl roughness=rough height=height ao=ao"),
    "Laigter": ("Stone rough", "stone_rough{}.png", "=colour _n=gl _p=depth _o=ao -_s=black"),
    "Materialize": ("Yard", "yard_{}.bmp", "diffuse=colour -diffuseOriginal=other normal=gl height=height "
                    "smoothness=gloss ao=ao -edge=ao -metallic=black"),
    "run together": ("Brickwall", "brickwall{}.png", "albedo=colour normal=gl roughness=rough"),
    "map first": ("Yard", "{}_yard.png", "albedo=colour normal=gl rough=rough"),
    "map folders": ("Yard", "{}/yard.png", "Color=colour Normal=gl Roughness=rough"),
    "no stem": ("Download", "{}.png", "color=colour NormalMap=gl rough=rough"),
    "sizes": ("Yard", "{}.png", "-2K/Yard_2K_Color=other -2K/Yard_2K_Normal=gl 16K/Yard_16K_Color=colour "
              "16K/Yard_16K_Normal=gl 2K/Yard_2K_Roughness=rough"),
    "unknown words": ("Hof Farbe", "Hof_{}.png", "Farbe=colour Normale=gl Höhe=height"),
    "some unknown": ("Hof farbe", "hof_{}.png", "farbe=colour normal=gl ao=ao"),
    "vague letters": ("Yard", "T_Yard_{}.png", "A=colour N=dx C=mra D=height"),
    "remarks": ("Old yard", "{}.png", "old_yard_diffuse_tiled=colour oldyard_normal=gl old_yard_packed=orm"),
    "swapped": ("Yard", "yard_{}.png", "normal=colour albedo=gl"),
    "bump as normals": ("Yard", "yard_{}.png", "diffuse=colour bump=gl"),
    "grey as normals": ("Yard", "yard_{}.png", "diffuse=colour normal=height"),
    "packed otherwise": ("Yard", "yard_{}.png", "diffuse=colour orm=mra depth=depth"),
}  # fmt: skip
HOLDS = {
    "colour": "colour",
    **dict.fromkeys(("gl", "dx", "two"), "normal"),
    **dict.fromkeys(("height", "depth"), "height"),
    "ao": "occlusion",
    **dict.fromkeys(("rough", "gloss", "smooth"), "roughness"),
    **dict.fromkeys(("orm", "rma", "mra", "maskmap"), "occlusion roughness"),
    "ord": "occlusion roughness height",
}


@cache
def pictures():
    maps = {name: each[:96, :96] for name, each in maps_of().items()}
    colour, normal, ao, rough = (maps[name] for name in ("basecolor", "normal", "ao", "roughness"))
    colour = colour[..., :3]
    height, black = (maps["height"] >> 8).astype(np.uint8), 0 * ao
    return {
        "colour": colour,
        "other": colour[::-1, ::-1, ::-1],
        "gl": normal,
        "dx": normal ^ np.array([0, 255, 0], np.uint8),
        "two": normal * np.array([1, 1, 0], np.uint8),
        "height": height,
        "depth": ~height,
        "ao": ao,
        "rough": rough,
        "gloss": ~rough,
        "black": black,
        "orm": np.dstack([ao, rough, black]),
        "rma": np.dstack([rough, black, ao]),
        "mra": np.dstack([black, rough, ao]),
        "ord": np.dstack([ao, rough, height]),
        "smooth": np.dstack([black, black, black, ~rough]),
        "maskmap": np.dstack([black, ao, ~black, ~rough]),
    }


@cache
def encoded(picture):
    """Pictures are known by their contents, so a PNG does under any suffix."""
    buffer = BytesIO()
    Image.fromarray(pictures()[picture]).save(buffer, "PNG")
    return buffer.getvalue()


def write(folder, files):
    for name, picture in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(encoded(picture))


def read(path):
    return read_set(Decoder(open_download(path), quietly))[1]


def files_of(path):
    return {
        role: source.file
        for role, source in read_set(Decoder(open_download(path), quietly))[0].sources.items()
    }


@pytest.mark.parametrize("maker", DOWNLOADS)
def test_a_set_is_found_from_its_folder_its_zip_or_any_map(maker, tmp_path):
    title, pattern, entries = DOWNLOADS[maker]
    folder, every, used = tmp_path / "download", {}, {}
    for word, picture in (entry.split("=") for entry in entries.split()):
        every[name := pattern.format(word.removeprefix("-"))] = picture
        used |= {} if word.startswith("-") else dict.fromkeys(HOLDS[picture].split(), name)
    write(folder, every)
    with zipfile.ZipFile(tmp_path / "download.zip", "w") as archive:
        for name, picture in every.items():
            archive.writestr(f"./{name}", encoded(picture))
            archive.writestr(f"__MACOSX/{Path(name).parent}/._{Path(name).name}", "")

    for path in (folder, tmp_path / "download.zip"):
        files, maps = read_set(Decoder(open_download(path), quietly))
        assert {role: source.file for role, source in files.sources.items()} == used
        assert set(files.left_out) == set(every) - set(used.values())
        assert maps.name == title
    for role, picture in (("colour", "colour"), ("occlusion", "ao"), ("roughness", "rough")):
        if role in used:
            assert np.array_equal(getattr(maps, role), pictures()[picture])
    assert np.corrcoef(np.ravel(maps.height), pictures()["height"].ravel())[0, 1] > 0.8
    for name in set(used.values()) if maker != "sizes" else ():
        assert Path(files_of(folder / name)["colour"]).name == Path(used["colour"]).name


def test_a_picture_takes_only_its_own_walls_maps_and_those_of_its_size_first(tmp_path):
    own = {"a_diff_1k.jpg": "colour", "a_nor_gl_1k.jpg": "gl", "a_ao_2k.jpg": "ao"}
    write(tmp_path, own | {"a_nor_gl_2k.jpg": "gl", "b_diff_1k.jpg": "other", "b_rough_1k.jpg": "rough"})
    write(tmp_path, {"c_height.png": "height", "holiday.jpg": "other"})
    files, _ = read_set(Decoder(open_download(tmp_path / "a_diff_1k.jpg"), quietly))
    assert [source.file for source in files.sources.values()] == list(own)
    assert files.left_out == ["a_nor_gl_2k.jpg", "c_height.png"]
    with pytest.raises(BadInput, match=r"holds 2 walls.*a_diff_1k.jpg, b_diff_1k.jpg"):
        read(tmp_path)


@pytest.mark.parametrize(
    "names",
    [
        "wall_a.png wall_b.png wall_c.png",
        "IMG_0042.JPG IMG_0043.JPG",
        "a/color.png b/color.png",
        "wall_red.jpg wall_grey.jpg",
        "bricks_b_1.jpg bricks_m_1.jpg bricks_r_3.jpg",
        "wall_diff.png wall_rough_diff.png",
        "stone_wall_rough.jpg wall_lit.png color.png",
    ],
)
def test_a_given_photo_is_the_colour_whatever_its_name_and_neighbours(names, tmp_path):
    write(tmp_path, dict.fromkeys(names.split(), "colour"))
    for name in names.split():
        assert files_of(tmp_path / name) == {"colour": Path(name).name}


def test_a_grey_photo_is_not_passed_over_for_a_neighbour_in_colours(tmp_path):
    write(tmp_path, {"wall_grey.png": "height", "wall_red.png": "colour"})
    assert files_of(tmp_path / "wall_grey.png") == {"colour": "wall_grey.png"}


def test_a_letter_makes_a_grey_picture_a_map_only_of_the_wall_that_it_shows(tmp_path):
    write(tmp_path, {"bricks_b.png": "colour", "bricks_h.png": "height"})
    Image.fromarray(pictures()["height"].T).save(tmp_path / "bricks_g.png")
    for name in ("bricks_b.png", "bricks_h.png"):
        assert files_of(tmp_path / name) == {"colour": "bricks_b.png", "height": "bricks_h.png"}
    assert files_of(tmp_path / "bricks_g.png") == {"colour": "bricks_g.png"}


def test_only_a_plain_name_makes_a_dropped_picture_a_scan():
    assert all(map(is_named_as_map, ("a_diff_png_1k.jpg", "Yard_COL_VAR1_1K.jpg", "yard_normal-ogl.png")))
    assert not any(
        map(is_named_as_map, ("wall_mask.png", "letter_a.png", "watercolor.png", "rough idea.png"))
    )


def test_the_command_names_what_it_used_and_what_it_left_out(tmp_path, capsys):
    colour = write_set(tmp_path, maps_of(), ("basecolor", "normal", "id"))
    Image.fromarray(~maps_of()["roughness"]).save(tmp_path / "wall_gloss.png")
    assert main(["scan", str(colour), "--out", str(tmp_path / "wall.brickmaterial")]) == 0
    assert capsys.readouterr().out.splitlines()[2:] == [
        "colour: wall_basecolor.png",
        "normal: wall_normal.png (green up)",
        "roughness: wall_gloss.png (gloss)",
        "left out: wall_id.png",
    ]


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
    for name in ("yard_normal-ogl.png", "IMG_1.png"):
        Image.fromarray(maps_of()["normal"]).save(tmp_path / name, compress_level=1)
    causes = {
        "cut.zip": "not a zip",
        "damaged.zip": "wall_basecolor.png cannot be unpacked",
        "empty.zip": "no colour picture",
        "strip.png": "too small",
        "absent.png": "cannot be read",
        "yard_normal-ogl.png": "is a normal map; found no colour",
        "IMG_1.png": "is a normal map; found no colour",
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
    assert np.corrcoef(np.ravel(found.height), maps["height"].ravel())[0, 1] > 0.85
    assert found.tiles == (True, True)


def test_maps_are_fitted_to_the_colour_and_that_to_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(loading, "MAX_SCAN_PIXELS", 300)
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
