"""The solid as the command line writes it."""

import json
import struct
from io import BytesIO
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from brickwall_gui.cli import main
from brickwall_gui.files import project
from brickwall_gui.solid import solid_of
from tests.solid.random_walls import wall_of


@pytest.fixture
def export(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def export(wall, options):
        project.save(wall, Path("w.brickwall"))
        return main(f"export w.brickwall --size 96 {options}".split())

    return export


def read(path):
    """A model's JSON and the bytes of its buffer views."""
    data = Path(path).read_bytes()
    end = 20 + struct.unpack_from("<I", data, 12)[0]
    document = json.loads(data[20:end])
    return document, [
        data[end + 8 + view["byteOffset"] :][: view["byteLength"]] for view in document["bufferViews"]
    ]


def test_the_model_is_the_solid_with_opaque_colour_and_green_up_whatever_the_preset(export):
    wall = wall_of(folds=[[3000, 90]], pieces=[{"box": [900, 300, 900, 750]}])
    assert export(wall, "--out a --model --preset unreal --maps normal") == export(wall, "--out b") == 0
    assert {path.name for path in Path("a").iterdir()} == {"w_model.glb", "w_normal.png"}
    document, views = read("a/w_model.glb")
    solid = solid_of(wall)
    assert (views[0], views[4]) == (solid.positions.tobytes(), solid.triangles.tobytes())
    assert document["materials"][0]["alphaMode"] == "OPAQUE"
    assert np.array_equal(Image.open(BytesIO(views[5])), Image.open("b/w_basecolor.png").convert("RGB"))
    normals = np.array([Image.open(file) for file in (BytesIO(views[6]), "b/w_normal.png")], int)
    assert np.abs(np.diff(normals, axis=0)).max() <= 1


def test_relief_alone_asks_for_the_model(export):
    assert export(wall_of(), "--out a --relief 15cm --maps id") == 0
    assert read("a/w_model.glb")[0]["accessors"][4]["count"] / 3 > 4 * 30 * 10


@pytest.mark.parametrize(
    ("options", "cause"),
    [("--model", "radius"), ("--relief 0", "from 1 to 1000 mm"), ("--relief x", "--relief")],
)
def test_a_refusal_writes_nothing_but_the_maps_alone_still_export(export, capsys, options, cause):
    wall = wall_of(curve=360, thickness=900)
    assert export(wall, f"--out a {options}") == 2
    assert cause in capsys.readouterr().err and not Path("a").exists()
    assert export(wall, "--out a --maps id") == 0
