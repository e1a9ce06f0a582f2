"""Recipes, materials and lengths as people type them read as their tidy forms do."""

import msgspec
import pytest
from msgspec import inspect as kinds

from brickwall_gui.errors import BadInput
from brickwall_gui.files.library import MATERIALS, PATTERNS
from brickwall_gui.wall import typed, units
from brickwall_gui.wall.pieces.piece import Lift, Piece, Place
from tests.files.test_recipes import built

TIDY = """{"wall": [1800, 1200], "brick": [228.6, 76.2], "coursing": 0.75,
 "pieces": [{"box": [450, 300, 900, 600], "fill": "stack", "angle": 22.5, "sill": {"overhang": 114.3}},
            {"points": [[0, 0], [200, 0], [0, 250]]}],
 "coats": [{"kind": "paint", "colour": "#cc9966", "shape": "ellipse", "box": [0, 0, 100, 100]}]}"""


@pytest.mark.parametrize(
    ("tidy", "as_typed"),
    [
        ('{"wall"', '// the "garden wall [\n{ /* it\'s\n */ # and\n"wall"'),
        ('{"wall"', '```json\n{"Remarks": "", "wall"'),
        ("100]}]}", "100,],},], // end\n}"),
        ('"coursing": 0.75', '"$schema": "http://x/y", "_why": 1, "seed": null,\u00a0Coursing: \'75 %\''),
        ("0.75", "“¾”"),
        ("[1800, 1200]", '["1m80", "1,2 m"]'),
        ("[228.6, 76.2]", '"9 x 3 in"'),
        ('"box": [450, 300, 900, 600]', '"Box": ["45cm", "30 cm", "0.9m", "600"]'),
        ("22.5", '"22½°"'),
        ("114.3", '"4½\\"", "lift": null'),
        ("[0, 250]", '[0, "¼ m"]'),
        ('"colour": "#cc9966"', '"color": "#c96"'),
        ('"#cc9966"', '"rgb(204, 153, 102)"'),
        ('"ellipse"', '"Ellipse", "amount": null'),
    ],
)
def test_a_typed_recipe_builds_the_same_wall(tidy, as_typed, tmp_path):
    assert tidy in TIDY
    assert built(tmp_path, TIDY.replace(tidy, as_typed).encode()) == built(tmp_path, TIDY.encode())


@pytest.mark.parametrize(
    ("tidy", "as_typed", "message"),
    [
        ("450,", '"45 cubits",', r"`pieces\[0\].box\[0\]`: '45 cubits' is not a length"),
        ("22.5", '"22 cm"', r"at `pieces\[0\].angle`"),
        ('"colour"', '"color": "#000", "colour"', r"`coats\[0\].colour` is given twice"),
        ('"coats"', '/* two\nlines */ "coats" "', "line 5, column 18"),
        ('"coats"', '/* "coats"', "line 4, column 2"),
    ],
)
def test_a_fault_names_its_key_or_line(tidy, as_typed, message, tmp_path):
    with pytest.raises(BadInput, match=message):
        built(tmp_path, TIDY.replace(tidy, as_typed).encode())


def test_texts_are_left_as_they_are():
    class Note(msgspec.Struct):
        lines: list[str]

    text = rb'{"lines": ["a // b, ] /* c */ #d", "45cm", "art\new\plaque.png", "two\nlines",]}'
    lines = ["a // b, ] /* c */ #d", "45cm", r"art\new\plaque.png", "two\nlines"]
    assert typed.load(text, Note, "note").lines == lines


def test_a_new_field_takes_units_by_its_type():
    class Stone(msgspec.Struct):
        at: tuple[Place, Place]
        lift: Lift | None = None

    found = typed.load(b'[{"at": ["1ft", "2 cm"], "lift": "-1in"}]', list[Stone], "stones")
    assert found == [Stone((304.8, 20), -25.4)]


def test_every_number_of_a_piece_that_is_no_ratio_or_angle_is_a_length():
    def bare_floats(kind):
        if isinstance(kind, kinds.StructType):
            return [found for field in kind.fields for found in bare_floats(field.type)]
        inner = [*getattr(kind, "types", ()), *getattr(kind, "item_types", ())]
        return [kind] if isinstance(kind, kinds.FloatType) else [f for i in inner for f in bare_floats(i)]

    assert {kind.le for kind in bare_floats(kinds.type_info(Piece))} <= {1, 4, 360}


def test_materials_and_patterns_are_read_as_typed(tmp_path):
    (path := tmp_path / "item.json").write_text(
        '{"name": "Short", "palette": "#C96", "Mortar color": "b0b0a0", "mortar_width": "3/8 in", // thin\n'
        '"joint": "Flush", "dirt": "20%", "bevel": null, "laying": {"cell_width_mm": "30cm"},}'
    )
    found = MATERIALS.load(path)
    assert (found.palette, found.mortar_colour, found.mortar_width) == (("#CC9966",), "#b0b0a0", 9.525)
    assert (found.joint, found.dirt, found.bevel, found.laying.cell_width_mm) == ("flush", 0.2, 3, 300)
    path.write_text('{"Name": "Mine", "horizontal": [[2.0], ["8"],], "vertical": [[5], [5]]} // running')
    assert PATTERNS.load(path).horizontal == ((2,), (8,))


@pytest.mark.parametrize(
    ("text", "mm"),
    [
        ("4½ in", 114.3),
        ("4 ½”", 114.3),
        ("4¹\u2044₂in", 114.3),
        ("6'-4½\"", 1943.1),
        ("\u2013⅜ in", -9.525),
        ("\uff19\uff10㎝", 900),
        ("1 m 5 cm", 1050),
    ],
)
def test_lengths_with_glyphs(text, mm):
    assert units.parse_length(text) == mm


def test_a_power_is_no_digit_and_a_fraction_takes_the_other_sides_unit():
    assert units.parse_size("8½ x 2¾ in") == (215.9, 69.85)
    with pytest.raises(BadInput, match="not a length"):
        units.parse_length("10²")
