"""Signs, logos and mosaics stay objects."""

import json
from dataclasses import replace
from io import BytesIO

import numpy as np
import pytest
from PIL import Image, ImageDraw

from brickwall_gui.files import project
from brickwall_gui.files.recipes import read_recipe
from brickwall_gui.render import render
from brickwall_gui.wall import selection
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.decal import Decal
from brickwall_gui.wall.coats.decals import add_decals, change_decals
from brickwall_gui.wall.coats.edits import new_coat
from brickwall_gui.wall.coats.figures import Picture
from brickwall_gui.wall.coats.pictures import flat_colours, levels_of
from brickwall_gui.wall.lettering import Lettering
from brickwall_gui.wall.pieces.arranging import moved
from brickwall_gui.wall.reshape import resize
from brickwall_gui.wall.starters import follow
from tests.coats.coated import amount_at, bare_wall


def logo():
    """A yellow disc on blue, with smooth edges."""
    image = Image.new("RGBA", (800, 800), "#0030c0")
    ImageDraw.Draw(image).ellipse((130, 130, 670, 670), "#ffe000")
    return image.resize((200, 200), Image.Resampling.LANCZOS)


def with_sign():
    wall = bare_wall((16, 32))
    sign = Decal.of_lettering(Lettering("I"), (500, 500, 700, 1000))
    add_decals(Draft(wall), [new_coat([], "paint", decal=sign)])
    return wall


def test_a_logo_has_its_flat_colours_even_as_a_jpeg_and_a_photo_has_none():
    logo().convert("RGB").save(jpeg := BytesIO(), "JPEG", quality=80)
    for image in (logo(), Image.open(jpeg).convert("RGBA")):
        found = levels_of(flat_colours(Picture(np.asarray(image))))
        assert found == pytest.approx(levels_of(["#0030c0", "#ffe000"]), abs=0.03)
    assert flat_colours(Picture(np.asarray(Image.radial_gradient("L").convert("RGBA")))) == ()


def test_a_two_colour_logo_gives_a_two_colour_mosaic_that_can_be_recoloured():
    wall, decal = bare_wall((10, 30)), Decal.of_picture(Picture(np.asarray(logo())), (0, 0, 2250, 2250))
    add_decals(Draft(wall), [new_coat([], "mosaic", decal=decal, palette=decal.palette)])

    def blueness_of_stones():
        maps = render(wall, (300, 300), None, ("basecolor", "id", "mortar"))
        faces = maps["mortar"] == 0
        _, stones = np.unique(maps["id"][faces], axis=0, return_inverse=True)
        shares = maps["basecolor"][faces][:, 2] / maps["basecolor"][faces][:, :3].sum(1)
        return np.array([np.median(shares[stones == n]) for n in np.flatnonzero(np.bincount(stones) > 60)])

    blue = blueness_of_stones()
    assert (blue < 0.1).sum() > 50 and (blue > 0.7).sum() > 50 and ((blue < 0.1) | (blue > 0.7)).all()
    [coat] = wall.coats
    change_decals(Draft(wall), {0: replace(coat.with_decal(), palette=("#c00000", "#ffe000"))})
    assert blueness_of_stones().max() < 0.1


def test_a_saved_sign_moves_and_leaves_nothing_behind():
    wall = project.decode(project.encode(with_sign()), "test")
    assert wall == with_sign()
    change_decals(Draft(wall), {0: moved(wall.coats, 1000, 0)[0]})
    assert [amount_at(wall.coats[0], x, 750) for x in (600, 1600)] == [0, 1]


def test_a_sign_goes_with_a_selection_that_holds_it_and_with_its_bricks():
    wall = with_sign()
    selection.move(Draft(wall), (0, 0, 3, 10), (4, 0), [])
    assert wall.coats == with_sign().coats
    selection.move(Draft(wall), (1, 4, 5, 16), (4, 0), [])
    resize(Draft(wall), 18, 32, (1, 0), fill=True)
    [sign] = wall.coats
    assert (sign.text, sign.box[0], amount_at(sign, 1950, 750)) == ("I", 1850, 1)


def test_a_recipes_sign_moves_off_the_paint_that_shares_its_coat(tmp_path):
    board = {"kind": "paint", "name": "Sign", "box": [100, 100, 200, 200]}
    written = {"wall": [2250, 1500], "coats": [board, board | {"text": "I", "box": [500, 500, 200, 500]}]}
    (tmp_path / "sign.json").write_text(json.dumps(written))
    recipe, pantry = read_recipe(tmp_path / "sign.json")
    wall = project.decode(project.encode(follow(recipe, pantry=pantry)), "test")
    assert wall.coats[0].text == "I"
    change_decals(Draft(wall), {0: moved(wall.coats, 1000, 0)[0]})
    assert [amount_at(wall.coats[0], *at) for at in [(200, 200), (600, 750), (1600, 750)]] == [1, 0, 1]
    change_decals(Draft(wall), {0: None})
    assert [amount_at(wall.coats[0], *at) for at in [(200, 200), (1600, 750)]] == [1, 0]
