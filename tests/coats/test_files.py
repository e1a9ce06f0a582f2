"""Coats in projects and in recipes."""

import json
import zipfile
import zlib
from io import BytesIO

import numpy as np
import pytest
from PIL import Image

from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.files.archive import MANIFEST, pack
from brickwall_gui.files.recipes import read_recipe
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.starters import follow
from tests.coats.coated import amount_at, bare_wall, lay

TILES = "coats/0.tiles"


@pytest.fixture(scope="module")
def wall():
    wall = lay(bare_wall(), "moss", figures.ellipse((-100, 0, 900, 700), 0.5), strength=0.4, visible=False)
    pixels = np.random.default_rng(1).integers(0, 128, (20, 30, 4), np.uint8)
    lay(wall, "paint", figures.Picture(pixels).figure((100, 100, 400, 300)), name="Café <b>")
    return lay(wall, "wet", figures.rectangle((5000, 0, 5100, 100)))  # off the wall, so it stays empty


def test_coats_survive_saving(wall, tmp_path):
    project.save(wall, tmp_path / "a.brickwall")
    assert project.load(tmp_path / "a.brickwall") == wall != bare_wall()


def with_index(members, entry, column, value):
    data = bytearray(zlib.decompress(members[TILES]))
    np.frombuffer(data, "<i4", 4 * entry + 4)[4 * entry + column] = value
    members[TILES] = zlib.compress(data)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda members, coats: members.pop(TILES), "is missing"),
        (lambda members, coats: members.update({TILES: b"junk"}), "cannot be unpacked"),
        (lambda members, coats: members.update({TILES: members[TILES][:-9]}), "length does not match"),
        (
            lambda members, coats: members.update({TILES: zlib.compress(bytes(1 << 22))}),
            "length does not match",
        ),
        (lambda members, coats: with_index(members, 0, 0, 40), "out of range"),
        (lambda members, coats: with_index(members, 0, 1, 999), "lacks its parent"),
        (lambda members, coats: coats[0].update(channels=1), "index does not match"),
        (lambda members, coats: coats[0].update(tiles=1 << 26), "more than the limit"),
        (lambda members, coats: coats[0].update(seed=coats[1]["seed"]), "same seed"),
        (lambda members, coats: coats[0].update(kind="lava"), "kind"),
    ],
)
def test_a_damaged_coat_is_named(wall, spoil, words):
    with zipfile.ZipFile(BytesIO(project.encode(wall))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members[MANIFEST])
    spoil(members, manifest["coats"])
    with pytest.raises(BadInput, match=words):
        project.decode(pack(members | {MANIFEST: json.dumps(manifest).encode()}), "wall")


def built(folder, *coats):
    (folder / "wall.json").write_text(json.dumps({"wall": [1800, 1200], "coats": coats}))
    recipe, pantry = read_recipe(folder / "wall.json")
    return follow(recipe, pantry=pantry)


def test_a_recipes_mask_is_stretched_over_the_wall(tmp_path):
    Image.fromarray(np.array([[0, 128, 255]], np.uint8).repeat(40, 1)).save(tmp_path / "damp.png")
    moss, paint = built(
        tmp_path, {"kind": "moss", "mask": "damp.png"}, {"kind": "paint", "text": "I", "colour": "#102030"}
    ).coats
    seen = [amount_at(moss, x, y) for x, y in [(0, 0), (900, 600), (1799, 1199)]]
    assert seen == pytest.approx([0, 0.5, 1], abs=0.01)
    assert (paint.colour, amount_at(paint, 900, 600), amount_at(paint, 500, 600)) == ("#102030", 1, 0)


def test_entries_of_one_name_share_a_coat(tmp_path):
    patch = {"kind": "plaster", "name": "Old"}
    [coat] = built(tmp_path, patch, patch | {"box": [0, 0, 900, 1200], "erase": True}).coats
    assert [amount_at(coat, x, 600) for x in (400, 1400)] == [0, 1]


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ({"kind": "mos"}, r"coats\[0\].kind.*moss"),
        ({"kind": "moss", "mask": "none.png"}, r"coats\[0\].*none.png"),
        ({"kind": "moss", "text": "a", "shape": "ellipse"}, "only one of"),
        ({"kind": "moss", "erase": True}, "earlier coat"),
        ({"kind": "moss", "strength": 2}, "strength"),
        ({"kind": "weather", "mask": "a.png"}, "`mask`"),
    ],
)
def test_a_bad_entry_is_named(tmp_path, entry, words):
    with pytest.raises(BadInput, match=words):
        built(tmp_path, entry)
