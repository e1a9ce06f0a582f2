import json
import os
import re
import struct
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from brickwall_gui.cli import main
from brickwall_gui.files import project
from brickwall_gui.files.archive import MANIFEST, pack
from tests.files.test_images import CELLS, GREY, raw_png
from tests.files.test_masks import logo
from tests.walls import CLAY, STONE, by_hand, made_of

ROOT = Path(__file__).parents[1]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    GREY.save("mask.png")
    Image.new("L", (4, 4)).save("black.png")

    def run(line):
        status = main(line.split(" "))
        return status, *capsys.readouterr()

    return run


def wall():
    return project.load(Path("w.brickwall"))


def files():
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_new_export_and_tiling(run):
    assert run("new w.brickwall --example smiley --seed 4") == (0, "", "")
    assert np.array_equal(by_hand(wall()), made_of(wall(), CLAY)) and made_of(wall(), STONE).mean() > 0.4
    assert run("export w.brickwall --out maps --size 96") == (0, "", "")
    sizes = {path.name: Image.open(path).size for path in Path("maps").iterdir()}
    assert sizes == {
        f"w_{name}.png": (96, 96) for name in ("basecolor", "normal", "height", "roughness", "ao")
    }
    status, line, _ = run("tiling w.brickwall")
    assert status == 0 and json.loads(line)["horizontal"] == wall().horizontal.tolist()
    Path("board.jsonl").write_text(line)
    status, answer, _ = run("solve board.jsonl")
    assert status == 0 and json.loads(answer)["unsolved"] == []


def test_the_seed_decides_the_file(run):
    saved = []
    for seed in (1, 1, 2):
        run(f"new w.brickwall --seed {seed}")
        saved.append(wall())
    assert saved[0] == saved[1] and not np.array_equal(saved[0].horizontal, saved[2].horizontal)


def test_a_mask_is_filled_and_surrounded_by_a_pattern_or_holes(run):
    run("new w.brickwall --mask mask.png --cells 3x2")
    assert wall().region.all() and np.array_equal(by_hand(wall()), ~CELLS)
    run("new w.brickwall --mask mask.png --cells 3x2 --outside hole --invert --material sandstone")
    assert np.array_equal(wall().region, ~CELLS) and np.array_equal(made_of(wall(), STONE), ~CELLS)
    assert json.loads(run("tiling w.brickwall")[1])["horizontal"][0][:2] == [-1, -1]


def test_the_look_options_reach_the_wall(run):
    run(
        "new w.brickwall --cells 20x20 --seamless xy --max-run 3x2 --coursing 0.9 "
        "--brick 400x200 --edges toothed"
    )
    lying = wall().vertical[:, 1:] == wall().vertical[:, :-1]
    assert not np.all([np.roll(lying, n, axis=1) for n in range(4)], axis=0).any()
    assert not np.all([np.roll(~lying, n, axis=0) for n in range(3)], axis=0).any()
    assert lying.mean() > 0.65 and wall().size_mm == (8000, 4000) and wall().settings.hole_edges == "toothed"


@pytest.mark.parametrize(
    ("usual", "typed"),
    [
        ("--material red-clay --coursing 0.75", "--material Red-Clay --coursing 75%"),
        ("--material old-brick --variation 0.3", "--material old\tbrick --variation 0,3"),
        ("--bond basket-weave --seamless xy", "--bond BasketWeave --seamless XY"),
        ("--bond flemish --brick 215x65", "--bond flemish_bond --brick 21,5×6.5cm"),
        ("--example floor --edges toothed", "--example Floor --edges Toothed"),
        ("--wall 6000x4000", "--wall 6x4m"),
        ("--mask mask.png --outside hole", "--mask ma*.png --outside Hole"),
    ],
)
def test_words_are_taken_as_people_type_them(run, usual, typed):
    assert run(f"new w.brickwall {usual}")[0] == 0
    expected = wall()
    assert run(f"new w.brickwall {typed}")[0] == 0 and wall() == expected


def test_export_takes_wildcards_and_loose_words(run):
    for name in ("a[1]", "b"):
        run(f"new {name}.brickwall --cells 2x2")
    assert run("export *.brickwall --out o --size 0.125Kx8px --maps Base-Colour,AO")[0] == 0
    sizes = {path.stem: Image.open(path).size for path in Path("o").iterdir()}
    assert sizes == dict.fromkeys(["a[1]_basecolor", "a[1]_ao", "b_basecolor", "b_ao"], (128, 8))
    assert (
        run("export a[1]*.brickwall --out g --size 8 --preset glTF")[0] == 0 and Path("g/a[1].glb").exists()
    )


def test_variants_are_numbered(run):
    run("new w.brickwall --cells 4x4 --seamless x")
    assert run("export w.brickwall --out o --size 8 --maps basecolor --variants 2 --tileset")[0] == 0
    assert sorted(path.name for path in Path("o").iterdir()) == [
        "w.tsx",
        "w_1_basecolor.png",
        "w_2_basecolor.png",
    ]


def test_a_wall_gets_its_real_size_and_whole_repeats(run):
    assert run("new w.brickwall --wall 2.3x1.9m --bond english-cross --seamless xy") == (0, "", "")
    assert (
        wall().size_mm == pytest.approx((2300, 1900))
        and wall().weave.shape == (24, 10)
        and wall().weave.all()
    )
    run("new w.brickwall --wall 2x1m --cells 5x5")
    assert (wall().settings.cell_width_mm, wall().settings.cell_height_mm) == (400, 200)
    assert run("new w.brickwall --bond third --seamless xy") == (0, "", "") and not wall().released.any()
    assert "10x24 would" in run("new w.brickwall --cells 10x25 --bond running --seamless xy")[2]


def test_options_replace_a_recipes_keys_and_only_those(run):
    Path("r.json").write_text('{"wall": [1800, 900], "seed": 7, "material": "slate", "seamless": "x"}')
    run("new w.brickwall --recipe r.json --material sandstone --brick 300x100")
    assert wall().size_mm == (1800, 900) and wall().width == 6 and made_of(wall(), STONE).all()
    assert wall().settings.seed == 7 and wall().settings.seamless_x


def test_a_mask_that_loses_its_drawing_says_what_to_try(run):
    logo().save("logo.png")
    new = "new w.brickwall --cells 3x3 --outside hole --mask"
    status, _, errors = run(f"{new} logo.png")
    assert status == 0 and errors.endswith("try --by brightness\n") and wall().region.all()
    assert run(f"{new} logo.png --by brightness") == (0, "", "") and wall().region.sum() == 8
    Image.fromarray(np.uint8(np.indices((90, 90))[0] == 45) * 255).save("line.png")
    status, _, errors = run(f"{new} line.png")
    assert status == 2 and errors.endswith("try --keep-thin\n")
    assert run(f"{new} line.png --keep-thin") == (0, "", "") and wall().region.sum(axis=1).tolist() == [
        0,
        3,
        0,
    ]


def test_cells_without_a_tiling_give_status_1_and_a_warning(run):
    new = "new w.brickwall --mask mask.png --cells 9x9 --seamless y"
    assert run(new)[0] == 0
    for line in (f"{new} --no-stitch", "tiling w.brickwall", "export w.brickwall --out . --size 16"):
        status, _, errors = run(line)
        assert status == 1 and "no fitting bricks" in errors
    assert Path("w_normal.png").exists()
    cross = {"colours": 3, "region": [[1]], "horizontal": [[0], [0]], "vertical": [[1, 1]]}
    Path("b.jsonl").write_text(json.dumps(cross))
    status, answer, _ = run("solve b.jsonl")
    assert status == 1 and json.loads(answer)["unsolved"] == [[0, 0]]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("new w.brickwall --cells 2049x3", "--cells: '2049' is not a whole number from 1 to 2048"),
        ("new w.brickwall --cells 12", "--cells: '12' is not two numbers"),
        ("new w.brickwall --cells 1x5 --seamless x", "--cells: 1x5 cells: a seamless side"),
        ("new w.brickwall --example frown", "--example: 'frown' is not one of smiley"),
        ("new w.brickwall --material cheese", "--material: no material is called 'cheese'"),
        (f"new w.brickwall --material {'x' * 300}", "--material: no material"),
        ("new w.brickwall --mask mask.png --outside heap", "--outside: no bond is called 'heap'"),
        ("new w.brickwall --mask black.png", "black.png: the mask selects nothing.*try --invert"),
        ("new w.brickwall --mask no\nne.png", r"no\\nne.png: cannot be read: no such file"),
        ("new w.brickwall --invert", "--invert: needs --mask"),
        ("new w.brickwall --mask mask.png --by alpha", "--by: mask.png: the picture has no transparency"),
        ("new w.brickwall --wall 6x4", "--wall: 6 mm is too short"),
        ("new w.brickwall --wall 600x4m", "--wall: 600000 mm is more than 2048 bricks"),
        ("new w.brickwall --recipe mask.png", "mask.png: line 1: not UTF-8"),
        ("new w.brickwall --coursing 75", "--coursing: '75' is not .* 75%"),
        ("export w.brickwall --out o --variants 2", "w.brickwall: variants: the wall is not seamless"),
        ("export *.wall --out o", r"no file matches \*.wall"),
        ("new w.brickwall --seed -1", "--seed"),
        ("new w.brickwall --coursing nan", "--coursing"),
        ("new w.brickwall --max-run 0x2", "--max-run"),
        ("new mask.png", "mask.png: a project's name ends in .brickwall"),
        ("new nowhere/w.brickwall", "nowhere/w.brickwall: cannot be written"),
        ("export w.brickwall", "required: --out"),
        ("export w.brickwall --out o --size 16385", "--size: '16385'"),
        ("export w.brickwall --out o --maps normal,gloss", "--maps: 'gloss'"),
        ("export w.brickwall --out o --preset maya", "--preset: 'maya'"),
        ("export w.brickwall mask.png --out o", "mask.png: not a Brickwall project"),
        ("export w.brickwall copy/w.brickwall --out o", "would overwrite w_basecolor.png"),
        ("export w.brickwall --out mask.png --size 8", "mask.png: "),
        ("tiling copy", "copy: is a folder"),
        ("solve mask.png", "mask.png: line 1: not UTF-8"),
        ("exprot w.brickwall", "exprot: not a command"),
        ("mask.png", "mask.png: not a Brickwall project"),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(run, line, cause):
    Path("copy").mkdir()
    for name in ("w.brickwall", "copy/w.brickwall"):
        run(f"new {name} --cells 2x2")
    before = files()
    status, output, errors = run(line)
    assert (status, output, errors.count("\n")) == (2, "", 1) and re.search(cause, errors)
    assert files() == before and not Path("o").exists()


def process(code, *words):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    command = [sys.executable, "-c", f"import sys; from brickwall_gui.cli import main\n{code}", *words]
    return subprocess.run(
        command, env=environment | {"PYTHONPATH": str(ROOT)}, capture_output=True, text=True
    )


def test_commands_never_import_qt(run):
    code = """
main("new w.brickwall --cells 4x4".split())
main("export w.brickwall --out . --size 16".split())
sys.exit("PySide6" in sys.modules)"""
    assert process(code).returncode == 0 and Path("w_ao.png").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_the_editor_says_that_it_needs_a_display(run):
    done = process("sys.exit(main([]))")
    assert done.returncode == 2 and done.stderr.count("\n") == 1 and "needs a display" in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs an address space limit")
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("new w.brickwall --cells 90000x90000", "2048"),
        ("new w.brickwall --mask huge.png", "limit of 16384"),
        ("export bomb.brickwall --out o", "unpacks to more than the limit"),
        ("export bomb.brickwall --out o --size 90000", "16384"),
        ("solve deep.jsonl", "nested deeper"),
        ("solve /dev/zero", "larger than the limit"),
    ],
)
def test_limits_are_refused_under_a_memory_cap(run, line, cause):
    Path("huge.png").write_bytes(raw_png((20000, 20000), 8, 6, []))
    Path("deep.jsonl").write_text("[" * 10**6)
    bomb = bytearray(pack({MANIFEST: b"{}"}))
    struct.pack_into("<I", bomb, bomb.index(b"PK\x01\x02") + 24, 2**31)
    Path("bomb.brickwall").write_bytes(bomb)
    done = process(
        "import resource as r; r.setrlimit(r.RLIMIT_AS, (2**29, 2**29)); sys.exit(main())", *line.split()
    )
    assert done.returncode == 2 and done.stderr.count("\n") == 1 and cause in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs a terminal")
def test_export_shows_progress_on_a_terminal(run):
    import pty
    import termios

    run("new w.brickwall --cells 4x4")
    terminal, device = pty.openpty()
    termios.tcsetwinsize(device, (24, 80))
    command = [sys.executable, "-m", "brickwall_gui", "export", "w.brickwall", "--out", ".", "--size", "32"]
    subprocess.run(command, env=os.environ | {"PYTHONPATH": str(ROOT)}, stderr=device, check=True)
    assert "w: 100%" in os.read(terminal, 65536).decode()
