"""The glTF model and the SVG drawing."""

import json
import re
import struct
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageDraw

from brickwall_gui.files.export import export_wall
from brickwall_gui.wall.output import ExportSettings
from tests.render.walls import brick_numbers, draw, patchy_wall, plain, random_wall

AWKWARD = "a & b's {0} %s é.v2"
SVG = "{http://www.w3.org/2000/svg}"


def read_glb(path):
    """The document, and the bytes of each of its buffer views."""
    data = path.read_bytes()
    magic, version, length, text_length = struct.unpack_from("<4sIII", data)
    assert (magic, version, length, text_length % 4) == (b"glTF", 2, len(data), 0)
    document, buffer = json.loads(data[20 : 20 + text_length]), data[28 + text_length :]
    return document, [buffer[view["byteOffset"] :][: view["byteLength"]] for view in document["bufferViews"]]


def drawing(wall, folder, stem="w"):
    [path] = export_wall(wall, folder, stem, ExportSettings(maps=(), svg=True))
    return ElementTree.parse(path).getroot()


def test_the_model_is_the_wall_in_metres_with_the_exported_textures(tmp_path):
    export_wall(patchy_wall(seamless_x=True), tmp_path, AWKWARD, ExportSettings(size=50, preset="gltf"))
    document, views = read_glb(tmp_path / f"{AWKWARD}.glb")
    position = document["meshes"][0]["primitives"][0]["attributes"]["POSITION"]
    corners = np.frombuffer(views[document["accessors"][position]["bufferView"]], "<f4").reshape(-1, 3)
    assert np.ptp(corners, axis=0) == pytest.approx([1.35, 0.9, 0])
    [material] = document["materials"]
    slots = material | material["pbrMetallicRoughness"]
    for slot, name in (("baseColor", "basecolor"), ("normal", "normal"), ("metallicRoughness", "orm")):
        image = document["images"][document["textures"][slots[f"{slot}Texture"]["index"]]["source"]]
        assert views[image["bufferView"]] == (tmp_path / f"{AWKWARD}_{name}.png").read_bytes()
    assert (material["name"], material["alphaMode"]) == (AWKWARD, "MASK")
    assert (document["samplers"][0]["wrapS"], document["samplers"][0]["wrapT"]) == (10497, 33071)


def test_the_model_has_its_textures_whatever_maps_are_chosen(tmp_path):
    export_wall(random_wall(), tmp_path, "w", ExportSettings(size=20, maps=("id",), preset="gltf"))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["w.glb", "w_id.png"]
    document, views = read_glb(tmp_path / "w.glb")
    assert [views[image["bufferView"]][:4] for image in document["images"]] == [b"\x89PNG"] * 3
    assert document["materials"][0]["alphaMode"] == "OPAQUE"


@pytest.mark.parametrize("edges", ["flush", "toothed"])
@pytest.mark.parametrize("seamless", [False, True])
def test_the_drawing_has_one_shape_for_each_brick_in_the_picture(tmp_path, edges, seamless):
    wall = patchy_wall(hole_edges=edges, seamless_x=seamless, seamless_y=seamless)
    wall.region[2:6, 1:4] = False
    root = drawing(wall, tmp_path)
    names = [shape.get("id") for shape in root.find("*[@id='bricks']") if shape.tag != f"{SVG}use"]
    assert len(names) == len(set(names)) == len(np.unique(brick_numbers(wall, (72, 144)))) - 1
    clones = [clone.get("{http://www.w3.org/1999/xlink}href")[1:] for clone in root.iter(f"{SVG}use")]
    assert bool(clones) == seamless
    assert set(clones) <= set(names)


@pytest.mark.parametrize("edges", ["flush", "toothed"])
def test_the_drawing_looks_like_the_picture(tmp_path, edges):
    wall = random_wall(4, 6, [plain("#a06040", variation=1, mortar_colour="#000000")], 0.5, hole_edges=edges)
    wall.region[2:4, 1] = wall.region[4, 2] = False
    root, picture = drawing(wall, tmp_path), draw(wall, (900, 450), "basecolor")
    assert (root.get("width"), root.get("viewBox")) == ("900mm", "0 0 900 450")
    drawn = Image.new("RGBA", (900, 450))
    pen = ImageDraw.Draw(drawn)
    for shape in root.iterfind("*/*"):
        if shape.tag == f"{SVG}rect":
            x, y, width, height = (float(shape.get(key)) for key in ("x", "y", "width", "height"))
            pen.rectangle((x, y, x + width, y + height), shape.get("fill"))
        for polygon in shape.get("d", "").split("M")[1:]:
            pen.polygon([float(number) for number in re.split("[ ,]", polygon[:-1])], shape.get("fill"))
    picture[picture[..., 3] == 0] = 0
    assert (np.asarray(drawn) == picture).all(2).mean() > 0.94


def test_a_name_stays_text_in_the_drawing(tmp_path):
    assert drawing(random_wall(), tmp_path, AWKWARD).find(f"{SVG}title").text == AWKWARD
