"""Boards, materials and patterns, as people's editors save them."""

import json

import pytest
from hypothesis import given, settings
from msgspec.structs import replace

from brickwall_gui import jsontext
from brickwall_gui.errors import BadInput
from brickwall_gui.files.boards import answers
from brickwall_gui.files.library import MATERIALS, PATTERNS
from tests.files.fuzzing import damaged_bytes, damaged_json
from tests.walls import CLAY, photo

BOARD = {
    "name": "façade \u2028",
    "colours": 3,
    "wrap_x": False,
    "region": [[1, 1]],
    "horizontal": [[0, -1], [1, -1]],
    "vertical": [[2, -1, -1]],
}
LINE = json.dumps(BOARD, ensure_ascii=False)
SAVED_AS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \t\n")).encode(),
}


def solved(folder, data):
    (folder / "b.jsonl").write_bytes(data)
    return list(answers(folder / "b.jsonl", 0))


@pytest.mark.parametrize("way", SAVED_AS)
def test_text_reads_the_same_however_it_was_saved(way, tmp_path):
    save = SAVED_AS[way]
    found = solved(tmp_path, save(f"{LINE}\n{LINE}\n"))
    assert found == solved(tmp_path, LINE.encode()) * 2 and json.loads(found[0][0])["vertical"][0][:2] == [
        2,
        2,
    ]
    for shelf, item in ((MATERIALS, replace(CLAY, name="Grès 壁")), (PATTERNS, PATTERNS.find("flemish"))):
        (tmp_path / "item.json").write_bytes(save(jsontext.dump(item).decode()))
        assert shelf.load(tmp_path / "item.json") == item


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"colours": 2}, "line 3: expected `int` >= 3 at `colours`"),
        ({"region": [[1, 2]]}, r"line 3: .* at `region\[0\]\[1\]`"),
        ({"vertical": [[2, -1]]}, "line 3: `vertical` needs 1 rows of 3 values"),
        ({"horizontal": [[3, -1], [1, -1]]}, "line 3: .*horizontal"),
        ({"region": [[1] * 2049]}, "line 3: larger than the limit of 2048x2048 cells"),
        ({"region": [[1]] * 2049}, "line 3: larger than the limit of 2048x2048 cells"),
        ({"region": [[1] * 2048]}, "line 3: `horizontal` needs 2 rows of 2048 values"),
        ({"region": []}, "line 3: `region` is 0x0 cells"),
        ({"wrap_y": True}, "line 3: .*wrap"),
    ],
)
def test_a_bad_board_names_its_line_and_key(change, message, tmp_path):
    with pytest.raises(BadInput, match=rf"b\.jsonl: {message}"):
        solved(tmp_path, f"{LINE}\n\n{json.dumps(BOARD | change)}".encode())


@pytest.mark.parametrize(
    ("shelf", "text", "message"),
    [
        (MATERIALS, b'{\n"name": "a"\n"bevel": 2}', "line 3, column 1: not valid JSON"),
        (MATERIALS, b'{"name": "a", "bevl": 2}', "unknown field `bevl`"),
        (MATERIALS, b'{"name": "a", "bevel": -1}', "at `bevel`"),
        (MATERIALS, b'{"name": "a", "palette": ["red"]}', r'a colour such as "#a04a32" at `palette\[0\]`$'),
        (MATERIALS, b'{"name": "a", "name": "b"}', "`name` is given twice"),
        (MATERIALS, b'{\n"name": "Gr\xe8s"}', "line 2: not UTF-8"),
        (MATERIALS, b'{"name": "a", "photo": "AAAA"}', "`photo`: not an image"),
        (PATTERNS, b'{"name": "Stack", "horizontal": [[5]], "vertical": [[5]]}', "row 1, cell 1"),
        (PATTERNS, b'{"name": "a", "horizontal": [[2], [8]], "vertical": [[5]]}', "same number"),
    ],
)
def test_a_bad_item_names_its_line_or_key(shelf, text, message, tmp_path):
    (tmp_path / "item.json").write_bytes(text)
    with pytest.raises(BadInput, match=rf"item\.json: .*{message}"):
        shelf.load(tmp_path / "item.json")


def test_progress_follows_the_boards(tmp_path):
    (tmp_path / "b.jsonl").write_text(f"{json.dumps(BOARD)}\n" * 4, newline="\n")
    shares = []
    list(answers(tmp_path / "b.jsonl", 0, shares.append))
    assert shares == [0.25, 0.5, 0.75, 1]


def test_a_file_without_boards_says_so(tmp_path):
    with pytest.raises(BadInput, match="holds no board"):
        solved(tmp_path, b"\r\n")


def test_brackets_inside_text_are_no_nesting():
    assert jsontext.parse(json.dumps(['\\"' + "[" * 50]), "text") == ['\\"' + "[" * 50]


@settings(max_examples=400)
@given(data=damaged_json(BOARD) | damaged_bytes(LINE.encode()))
def test_fuzzed_boards_are_answered_or_refused(tmp_path, data):
    try:
        found = solved(tmp_path, data)
    except BadInput as error:
        assert "b.jsonl: line " in str(error)
    else:
        assert all(json.loads(line).keys() == {"horizontal", "vertical", "unsolved"} for line, _ in found)


@pytest.mark.parametrize("name", ["../../out", "/etc/passwd", "CON", "...", "壁" * 80, "a\0b"])
def test_any_name_is_kept_inside_the_library(name, home):
    material = replace(CLAY, name=name, photo=photo())
    assert MATERIALS.keep(material).parent == home / "materials"
    assert MATERIALS.all()[-1] == material


def test_similar_names_do_not_overwrite_each_other_and_a_broken_file_hides_no_other(home):
    for name in ("My wall", "my-wall", "My wall"):
        MATERIALS.keep(replace(CLAY, name=name))
    (home / "materials" / "broken.json").write_text("{")
    items, [problem] = MATERIALS.own()
    assert sorted(item.name for item in items.values()) == ["My wall", "my-wall"] and "broken.json" in problem
    assert MATERIALS.find("my-wall").name == "my-wall"
    MATERIALS.drop("My wall")
    assert [item.name for item in MATERIALS.own()[0].values()] == ["my-wall"]
