"""Scans on the command line, in the library and in projects."""

import re
import zipfile

import pytest
from msgspec.structs import replace
from PIL import Image

from brickwall_gui.cli import main
from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.files.library import MATERIALS
from brickwall_gui.files.scans import storing
from brickwall_gui.wall.paint import Mode, Paint
from tests.scans.made import clay, maps_of, wall_of, write_set
from tests.walls import lay


def test_the_command_writes_a_material_that_a_wall_is_laid_in(tmp_path, capsys):
    out, path = tmp_path / "Old wall.brickmaterial", tmp_path / "wall.brickwall"
    assert (
        main(["scan", str(write_set(tmp_path / "set", maps_of())), "--out", str(out), "--width", "2.7m"]) == 0
    )
    assert 100 <= int(re.search(r"(\d+) stones", capsys.readouterr().out)[1]) <= 108
    assert main(["new", str(path), "--material", str(out), "--cells", "4x4"]) == 0
    wall = project.load(path)
    assert wall.materials_in_use == [storing.load(out)]
    assert wall.settings.cell_height_mm == pytest.approx(150, abs=5)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--out a.png", "ends in"),
        ("--out a.brickmaterial --width 2", "--width"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(options, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Image.new("RGB", (64, 64), "tan").save("plain.png")
    assert main(["scan", "plain.png", *options.split()]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert cause in line
    assert [path.name for path in tmp_path.iterdir()] == ["plain.png"]


def test_a_project_holds_a_scan_once_for_all_its_materials(tmp_path):
    _, material = clay()
    wall, path = wall_of(material, (4, 4)), tmp_path / "wall.brickwall"
    lay(wall, (0, 0, 2, 2), Paint(Mode.RECOLOUR, replace(material, name="Blue", tint="#3050a0")))
    project.save(wall, path)
    assert project.load(path).settings.materials == wall.settings.materials
    assert path.stat().st_size < 1.2 * sum(map(len, material.scan.pictures))


def test_two_scans_that_differ_only_in_their_pictures_stay_two():
    _, material = clay()
    other = replace(material, name="Other", scan=replace(material.scan, colour=material.scan.surface))
    bare, members = storing.detach((material, other))
    assert storing.attach(bare, members.__getitem__, "test") == (material, other)


def test_the_library_keeps_a_scan():
    _, material = clay()
    MATERIALS.keep(material)
    assert MATERIALS.find(material.name) == material


def test_a_material_file_that_is_not_sound_is_refused(tmp_path):
    _, material = clay()
    path, scan = tmp_path / "a.brickmaterial", material.scan
    flawed = {
        "do not match": replace(scan, donors=((0, 0, 5000, 9),)),
        "not an image": replace(scan, height=scan.colour),
    }
    for cause, each in flawed.items():
        storing.save(replace(material, scan=each), path)
        with pytest.raises(BadInput, match=cause):
            storing.load(path)
    path.write_bytes(path.read_bytes()[:5000])
    with pytest.raises(BadInput, match="truncated"):
        storing.load(path)
    zipfile.ZipFile(path, "w").close()
    with pytest.raises(BadInput, match="not a Brickwall material"):
        storing.load(path)
