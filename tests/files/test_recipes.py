"""A recipe gives the wall that it describes, or one line that names the key at fault."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from msgspec.structs import replace
from PIL import Image

from brickwall_gui import jsontext
from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.files.recipes import read_recipe
from brickwall_gui.render import render
from brickwall_gui.wall import starters
from brickwall_gui.wall.pieces.piece import Bar, Piece, Ring
from tests.files.fuzzing import damaged_json
from tests.walls import CLAY

BOX = [100, 100, 400, 300]
RECIPE = {
    "wall": [2000, 1000],
    "bond": "English",
    "material": "old brick",
    "seed": 3,
    "areas": [{"box": [0, 0, 450, 150], "fill": "hole", "edges": "toothed"}],
    "pieces": [
        {"box": [0, 800, 2000, 200], "fill": "automatic", "brick": [400, 200], "material": "granite"},
        {"shape": "arch", "box": [200, 300, 400, 500], "ring": {"depth": 100, "keystone": "sandstone"}},
        {"box": [900, 200, 400, 400], "fill": "hole", "lintel": {"soldiers": True}, "sill": True},
        {"points": [[1500, 600], [1700, 200], [1900, 600]], "fill": "running", "angle": 30, "lift": -20},
    ],
}


def built(folder, recipe):
    (folder / "r.json").write_bytes(recipe if isinstance(recipe, bytes) else json.dumps(recipe).encode())
    recipe, pantry = read_recipe(folder / "r.json")
    return starters.follow(recipe, pantry=pantry)


def with_piece(**piece):
    return {"wall": [2000, 1000], "pieces": [{"box": BOX}, {"box": BOX} | piece]}


def test_the_keys_reach_the_wall_and_the_rest_default_to_the_walls(tmp_path):
    wall = built(tmp_path, RECIPE)
    plinth, door, window, gable = wall.settings.pieces
    assert wall.size_mm == pytest.approx((2000, 1000)) and wall.settings.seed == 3
    assert wall.weave[2:].all() and not wall.region[:2, :2].any() and wall.toothed[:2, :2].all()
    assert (plinth.material, plinth.tiling.columns, plinth.tiling.rows) == ("Granite", 5, 1)
    assert door.fill == "hole" and door.ring == Ring(material="Old brick", depth=100, keystone="Sandstone")
    assert (window.lintel, window.sill) == (
        Bar(material="Old brick", soldiers=True),
        Bar(material="Old brick"),
    )
    assert (gable.box, gable.contours) == ((1500, 200, 400, 400), ((0, 1, 0.5, 0, 1, 1),))
    assert gable.bond.name == "Running bond" and gable.brick == pytest.approx((2000 / 9, 1000 / 13))
    assert project.decode(project.encode(wall), "saved") == wall


def test_numbers_may_come_as_scripts_and_spreadsheets_write_them(tmp_path):
    loose = with_piece(box=[str(side) for side in BOX], lift=None) | {"seed": 0.0, "bond": None}
    assert built(tmp_path, loose) == built(tmp_path, with_piece())


def test_a_coats_mask_lies_beside_the_recipe(tmp_path):
    Image.new("L", (4, 4), 255).save(tmp_path / "damp.png")
    [coat] = built(tmp_path, {"wall": [900, 450], "coats": [{"kind": "moss", "mask": "damp.png"}]}).coats
    assert coat.kind == "moss"


def test_openings_are_where_the_recipe_says(tmp_path):
    wall = built(tmp_path, {"wall": "2x1m", "pieces": [{"box": [300, 220, 900, 510], "fill": "hole"}]})
    clear = render(wall, (200, 100), None, ("basecolor",))["basecolor"][..., 3] < 128
    assert clear[22:73, 30:120].all() and clear.sum() == 90 * 51


def test_paths_start_at_the_recipes_folder(tmp_path):
    (tmp_path / "art").mkdir()
    (tmp_path / "art" / "blue.json").write_bytes(jsontext.dump(blue := replace(CLAY, name="Blue")))
    Image.new("L", (200, 100), 255).save(tmp_path / "art" / "plaque.png")
    recipe = with_piece(picture="art\\plaque.png", material="art/blue.json", box=[0, 0, 600, None])
    recipe["pieces"].append({"text": "1887", "box": [0, 500, None, 200], "material": "slate"})
    wall = built(tmp_path, recipe)
    _, plaque, date = wall.settings.pieces
    assert blue in wall.settings.materials and plaque.fill == "stone"
    assert plaque.box == pytest.approx((0, 0, 600, 300), abs=2) and date.text == "1887" and date.box[2] > 400


def test_the_manual_names_every_key_of_a_piece():
    manual = (Path(__file__).parents[2] / "docs" / "recipes.md").read_text(encoding="utf-8")
    stored_only = {"pattern", "tiling", "weight", "italic"}  # format.md has these
    keys = {key for record in (Piece, Ring, Bar) for key in record.__struct_fields__} - stored_only
    assert {key for key in keys if f"`{key}`" not in manual} == set()


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ({}, "missing required field `wall`"),
        ({"wall": [1e9, 5]}, "at `wall[0]`"),
        ({"wall": [900000, 900]}, "`wall`: 900000 mm is more than 2048 bricks"),
        ({"wall": "big"}, "`wall`: 'big' is not a width"),
        (RECIPE | {"bnd": "x"}, "unknown field `bnd`"),
        (RECIPE | {"bond": "hole"}, "`bond`: no bond is called 'hole'"),
        (RECIPE | {"material": "cheese"}, "`material`: no material"),
        (RECIPE | {"seamless": "z"}, "`seamless`: 'z' is not one of"),
        (RECIPE | {"areas": [{"shape": "star"}]}, "`areas[0].shape`: 'star'"),
        (RECIPE | {"pieces": [{"box": BOX}] * 2001}, "<= 2000 at `pieces`"),
        (with_piece(box=None), "missing required field `box` at `pieces[1]`"),
        (with_piece(box=[0, 0, -5, 5]), "at `pieces[1].box[2]`"),
        (with_piece(angle=float("nan")), "at `pieces[1].angle`"),
        (with_piece(colour="red"), "unknown field `colour` at `pieces[1]`"),
        (with_piece(shape="star"), "`pieces[1].shape`: 'star' is not one of"),
        (with_piece(fill="jam"), "`pieces[1].fill`: no bond is called 'jam'"),
        (with_piece(ring={"pitch": 0}), "at `pieces[1].ring.pitch`"),
        (with_piece(ring={"material": 7}), "`pieces[1].ring.material`: expected a name"),
        (with_piece(shape="polygon"), "`pieces[1]`: this shape needs exactly one of `points`"),
        (with_piece(picture="none.svg"), "`pieces[1].picture`: "),
        (with_piece(text="a", font="none.ttf"), "`pieces[1].text`: the `font` 'none.ttf'"),
        (with_piece(points=[[0, 0]] * 10001), "<= 10000 at `pieces[1].points`"),
        (with_piece(fill="automatic", box=[0, 0, 1e6, 1e6]), "`pieces[1]`: an automatic piece is at most"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_recipe_names_its_key(recipe, message, tmp_path):
    with pytest.raises(BadInput, match=re.escape(message)):
        built(tmp_path, recipe)


@settings(max_examples=60)
@given(data=damaged_json(RECIPE))
def test_fuzzed_recipes_give_a_wall_that_opens_or_name_a_key(tmp_path, data):
    try:
        wall = built(tmp_path, data)
    except BadInput as error:
        assert "`" in str(error)
    else:
        assert project.decode(project.encode(wall), "saved") == wall


def test_a_stretched_example_takes_its_pieces_along():
    house = starters.example_wall("house")
    wide = starters.example_wall("house", (2 * house.width, house.height))
    boxes = [[piece.box for piece in wall.settings.pieces] for wall in (house, wide)]
    assert np.array_equal(np.multiply(boxes[0], (2, 1, 2, 1)), boxes[1])
