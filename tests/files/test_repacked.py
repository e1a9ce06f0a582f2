"""Projects and material files that were unpacked and zipped again."""

import zipfile
from io import BytesIO
from pathlib import Path

import pytest

from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.files.archive import pack
from brickwall_gui.files.scans import storing
from brickwall_gui.wall.starters import plain_wall

WALL = plain_wall((4, 4))
SCANNED = next(
    path
    for path in sorted((Path(__file__).parent / "released").rglob("*.brickwall"))
    if b"scans/" in path.read_bytes()
)


def unpacked(data):
    with zipfile.ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def moved(folder, slash="/"):
    members = unpacked(project.encode(WALL))
    return {f"{folder}{name}".replace("/", slash): data for name, data in reversed(members.items())}


@pytest.mark.parametrize(
    "members",
    [
        {"wall/": b""} | moved("wall/"),
        moved("./"),
        moved("壁/wall/", "\\"),
        {"__MACOSX/wall/._brickwall.json": b"\0\5", "wall/.DS_Store": b"\0"} | moved("wall/"),
    ],
    ids=["folder", "dot", "Windows", "macOS"],
)
def test_a_zipped_folder_opens(members):
    assert project.decode(pack(members), "w") == WALL


def test_zip64_opens(monkeypatch):
    monkeypatch.setattr(zipfile, "ZIP_FILECOUNT_LIMIT", 1)
    assert b"PK\x06\x06" in (data := pack(moved(""))) and project.decode(data, "w") == WALL


@pytest.mark.parametrize(
    ("members", "message"),
    [(moved("a/") | moved("b/"), "holds 2 unpacked"), ({"w.brickwall": b""}, "unpack it first")],
)
def test_other_zips_say_what_to_do(members, message):
    with pytest.raises(BadInput, match=message):
        project.decode(pack(members), "w")


def cut(data):
    return data[: len(data) * 3 // 4]


def flipped(data):
    return data[:-20] + bytes([data[-20] ^ 1]) + data[-19:]


@pytest.mark.parametrize(
    ("ending", "damage"),
    [("colour.jpg", cut), ("surface.jpg", cut), ("height.png", cut), ("height.png", flipped)],
)
def test_a_damaged_picture_in_a_sound_zip_is_found_on_opening(ending, damage, tmp_path):
    def spoiled(path):
        members = unpacked(path.read_bytes())
        return pack({name: damage(data) if name.endswith(ending) else data for name, data in members.items()})

    with pytest.raises(BadInput, match=f"^w: damaged: scans/.*{ending}"):
        project.decode(spoiled(SCANNED), "w")
    material = next(each for each in project.load(SCANNED).settings.materials if each.scan)
    storing.save(material, path := tmp_path / "m.brickmaterial")
    path.write_bytes(spoiled(path))
    with pytest.raises(BadInput, match=f"damaged: scans/0/{ending}"):
        storing.load(path)
    with pytest.raises(BadInput, match=f"damaged: scans/0/{ending}"):
        storing.load(path, quick=True)
