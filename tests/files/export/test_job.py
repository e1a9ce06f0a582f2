import io
import os
import struct
import threading
import tracemalloc
import zlib

import numpy as np
import pytest
from PIL import Image

from brickwall_gui.errors import BadInput
from brickwall_gui.files.export import PRESETS, export_size, export_wall, planned_files, presets, textures
from brickwall_gui.files.export.png import Raster
from brickwall_gui.render import height_range_mm, render
from brickwall_gui.wall.output import ExportSettings
from brickwall_gui.wall.starters import plain_wall
from tests.render.walls import patchy_wall, random_wall

ALL_MAPS = ("basecolor", "normal", "height", "roughness", "ao", "id", "mortar", "lit")


def pixels(path):
    with Image.open(path) as image:
        return np.asarray(image)


def chunks(path):
    """The data of a PNG's chunks by type, with their checksums verified."""
    data, found = path.read_bytes()[8:], {}
    while data:
        length, kind = struct.unpack_from(">I4s", data)
        assert zlib.crc32(data[4 : 8 + length]) == int.from_bytes(data[8 + length : 12 + length])
        found[kind] = found.get(kind, b"") + data[8 : 8 + length]
        data = data[12 + length :]
    return found


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("compression", ["fast", "small"])
@pytest.mark.parametrize("size", [(1, 1), (530, 40), (37, 513)])
def test_files_hold_the_renderers_pixels(tmp_path, compression, size):
    wall = patchy_wall()
    paths = export_wall(
        wall, tmp_path, "w", ExportSettings(size=size, maps=ALL_MAPS, compression=compression)
    )
    for path, (name, image) in zip(paths, render(wall, size, None, ALL_MAPS).items(), strict=True):
        assert path == tmp_path / f"w_{name}.png"
        assert np.array_equal(pixels(path), image)
        assert len(zlib.decompress(chunks(path)[b"IDAT"])) == image.nbytes + size[1]  # checks the Adler sum


def test_only_colour_is_tagged_and_height_gives_its_scale(tmp_path):
    wall = random_wall()
    paths = export_wall(wall, tmp_path, "w", ExportSettings(size=16, maps=ALL_MAPS, preset="unity"))
    tagged = [path.name for path in paths if chunks(path).keys() & {b"sRGB", b"gAMA", b"iCCP", b"cHRM"}]
    assert tagged == ["w_basecolor.png", "w_lit.png"]
    assert f" {height_range_mm(wall)} mm".encode() in chunks(tmp_path / "w_height.png")[b"tEXt"]


def test_small_files_are_no_larger_than_pillows_at_level_six(tmp_path):
    settings = ExportSettings(size=(500, 250), compression="small")
    for path in export_wall(random_wall(3, 4, ["glazed-tile"]), tmp_path, "w", settings):
        again = io.BytesIO()
        Image.fromarray(pixels(path)).save(again, "PNG", compress_level=6)
        assert path.stat().st_size < 1.05 * again.tell()


@pytest.mark.parametrize(
    ("preset", "green_up", "more"),
    [
        ("blender", True, []),
        ("godot", True, ["w_orm.png"]),
        ("unity", True, ["w_maskmap.png"]),
        ("unreal", False, ["w_orm.png"]),
        ("gltf", True, ["w_orm.png", "w.glb"]),
    ],
)
def test_presets_follow_their_engines(tmp_path, preset, green_up, more):
    wall, settings = random_wall(), ExportSettings(size=(90, 60), preset=preset)
    paths = export_wall(wall, tmp_path, "w", settings)
    assert [path.name for path in paths[5:]] == more
    assert paths == planned_files(tmp_path, "w", settings, wall)
    assert sorted(paths) == sorted(tmp_path.iterdir())
    maps = render(wall, (90, 60), None, ALL_MAPS, green_up=green_up)
    assert np.array_equal(pixels(tmp_path / "w_normal.png"), maps["normal"])
    ao, rough, none = maps["ao"], maps["roughness"], np.zeros((60, 90))
    packed = {"w_orm.png": [ao, rough, none], "w_maskmap.png": [none, ao, none + 255, 255 - rough]}
    for name in packed.keys() & more:
        assert np.array_equal(pixels(tmp_path / name), np.dstack(packed[name]))
    assert PRESETS[preset].label


def test_maps_are_written_once_and_packed_only_when_chosen(tmp_path):
    paths = export_wall(
        random_wall(), tmp_path, "w", ExportSettings(size=8, maps=("id", "id"), preset="godot")
    )
    assert [path.name for path in paths] == ["w_id.png"]


def test_the_number_of_threads_changes_no_byte(tmp_path, monkeypatch):
    for threads in (1, 5):
        monkeypatch.setattr(textures, "_thread_count", lambda _, threads=threads: threads)
        export_wall(patchy_wall(), tmp_path / str(threads), "w", ExportSettings(size=(60, 1400)))
    assert contents(tmp_path / "1") == contents(tmp_path / "5")


def test_memory_does_not_grow_with_the_height(tmp_path, monkeypatch):
    monkeypatch.setattr(textures, "_thread_count", lambda _: 1)

    def peak(cells):
        tracemalloc.start()
        export_wall(random_wall(2, cells), tmp_path, "w", ExportSettings(size=(64, 16 * cells)))
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    _, short, tall = peak(32), peak(32), peak(512)
    assert tall < 1.3 * short


def test_progress_rises_to_one_on_the_calling_thread(tmp_path):
    calls = []
    settings = ExportSettings(size=(40, 1500), preset="gltf", svg=True)
    export_wall(
        random_wall(), tmp_path, "w", settings, lambda done: calls.append((done, threading.get_ident()))
    )
    shares, threads = zip(*calls, strict=True)
    assert set(threads) == {threading.get_ident()}
    assert list(shares) == sorted(shares)
    assert shares[0] >= 0 and shares[-1] == 1 and len(set(shares)) >= 3  # one for each phase, at least


@pytest.mark.parametrize("when", [0, 0.3, 0.85, 1])
def test_cancelling_leaves_the_folder_as_it_was(tmp_path, when):
    settings = ExportSettings(size=(40, 1500), preset="gltf", svg=True)
    export_wall(random_wall(seed=1), tmp_path, "w", settings)
    (tmp_path / "w_id.png").write_text("not ours")
    before, threads = contents(tmp_path), threading.active_count()

    def cancel(done):
        if done >= when:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        export_wall(random_wall(seed=2), tmp_path, "w", settings, cancel)
    assert contents(tmp_path) == before
    assert threading.active_count() == threads


def test_a_full_disk_is_one_line_and_changes_nothing(tmp_path, monkeypatch):
    export_wall(random_wall(seed=1), tmp_path, "w", ExportSettings(size=20))
    before = contents(tmp_path)

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(BadInput, match="no space left"):
        export_wall(random_wall(seed=2), tmp_path, "w", ExportSettings(size=20))
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("stem", "changes", "culprit"),
    [
        ("w", {"size": 0}, "size 0"),
        ("w", {"size": (16385, 4)}, "size 16385x4"),
        ("w", {"maps": ()}, "maps"),
        ("w", {"maps": ("metal",)}, "metal"),
        ("w", {"preset": "maya"}, "maya"),
        ("../w", {}, "name"),
        ("", {}, "name"),
    ],
)
def test_a_bad_request_makes_nothing(tmp_path, stem, changes, culprit):
    with pytest.raises(BadInput, match=culprit):
        export_wall(random_wall(), tmp_path / "out", stem, ExportSettings(**changes))
    assert not list(tmp_path.iterdir())


def test_a_file_in_the_folders_place_is_refused(tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(BadInput, match="a file has that name"):
        export_wall(random_wall(), tmp_path / "out", "w", ExportSettings(size=8))


@pytest.mark.parametrize(
    ("size", "sides", "expected"),
    [
        (2048, "exact", (2048, 1365)),
        (2048, "multiple-of-4", (2048, 1364)),
        (2048, "power-of-two", (2048, 1024)),
        (16384, "power-of-two", (16384, 8192)),
        (1, "multiple-of-4", (4, 4)),
    ],
)
def test_sides_are_rounded_as_asked(size, sides, expected):
    wall = plain_wall((3, 2), cell_width_mm=100.0, cell_height_mm=100.0)
    assert export_size(wall, ExportSettings(size=size, sides=sides)) == expected


@pytest.mark.parametrize(
    ("stem", "word"),
    [("rough-stone", "rough"), ("OldMetal2", "Metal"), ("wall.base", "base"), ("borough colonnade", None)],
)
def test_words_that_mislead_node_wrangler_are_found(stem, word):
    assert presets.misleading_word(stem, "blender") == word
    assert presets.misleading_word(stem, "godot") is None


def test_encoding_reports_its_progress_and_can_be_stopped(tmp_path):
    noise, shares = np.random.default_rng(0).integers(0, 256, (600, 600), np.uint8), []

    def stop_halfway(share):
        shares.append(share)
        if share > 0.5:
            raise KeyboardInterrupt

    with (tmp_path / "raw").open("w+b") as scratch, pytest.raises(KeyboardInterrupt):
        raster, file = Raster(scratch, (600, 600)), io.BytesIO()
        raster.put(0, noise)
        raster.save(file, "fast", stop_halfway, srgb=False, text={})
    assert shares[-1] == pytest.approx(file.tell() / noise.size, abs=0.05) and shares[-1] < 0.7
