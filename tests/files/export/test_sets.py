"""Exports of variants, their tileset, and coats' masks."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from brickwall_gui.errors import BadInput
from brickwall_gui.files.export import export_wall, planned_files
from brickwall_gui.masonry.variants import variant_of
from brickwall_gui.render import render
from brickwall_gui.wall.coats import edits, figures
from brickwall_gui.wall.document import Document
from brickwall_gui.wall.output import ExportSettings
from brickwall_gui.wall.starters import plain_wall
from tests.files.export.test_job import contents, pixels

SIZE = (40, 30)
OPEN_FILES = Path("/proc/self/fd")


def tile(**settings):
    return plain_wall((4, 8), seamless_x=True, seamless_y=True, **settings)


def test_each_variant_gets_its_own_files_under_one_progress(tmp_path):
    wall, shares = tile(), []
    settings = ExportSettings(size=SIZE, maps=("id",), preset="gltf", svg=True, variants=2)
    paths = export_wall(wall, tmp_path, "w", settings, shares.append)
    assert [path.name for path in paths] == [
        f"w_{n}{end}" for n in (1, 2) for end in ("_id.png", ".glb", ".svg")
    ]
    assert set(paths) == set(tmp_path.iterdir()) and len(set(contents(tmp_path).values())) == 6
    for number in (1, 2):
        expected = render(variant_of(wall, number), SIZE, None, ["id"])["id"]
        assert np.array_equal(pixels(tmp_path / f"w_{number}_id.png"), expected)
    assert shares == sorted(shares) and shares[0] < 0.5 and shares[-1] == 1


def test_cancelling_in_the_last_variant_replaces_none(tmp_path):
    def cancel(done):
        if done > 0.7:
            raise KeyboardInterrupt

    settings = ExportSettings(size=SIZE, maps=("id",), variants=3)
    export_wall(tile(seed=1), tmp_path, "w", settings)
    before = contents(tmp_path)
    with pytest.raises(KeyboardInterrupt):
        export_wall(tile(seed=2), tmp_path, "w", settings, cancel)
    assert contents(tmp_path) == before


@pytest.mark.skipif(not OPEN_FILES.is_dir(), reason="counts open files through /proc")
def test_open_files_do_not_grow_with_the_variants(tmp_path):
    def most_open(variants):
        counts = []
        settings = ExportSettings(size=4, maps=("id",), variants=variants)
        export_wall(tile(), tmp_path, "w", settings, lambda _: counts.append(len(list(OPEN_FILES.iterdir()))))
        return max(counts)

    assert most_open(12) <= most_open(1) + 2


def test_a_tileset_names_the_base_colours_as_they_are(tmp_path):
    stem = "R&D 'é' 壁"
    export_wall(tile(), tmp_path, stem, ExportSettings(size=SIZE, maps=(), variants=2, tileset=True))
    tileset = ElementTree.parse(tmp_path / f"{stem}.tsx").getroot()
    sources = [image.get("source") for image in tileset.iter("image")]
    assert sources == [f"{stem}_{n}_basecolor.png" for n in (1, 2)] and tileset.get("name") == stem
    assert pixels(tmp_path / sources[1]).shape == (
        int(tileset.get("tileheight")),
        int(tileset.get("tilewidth")),
        4,
    )


@pytest.mark.parametrize(
    ("stem", "changes", "cause"),
    [
        ("w", {"variants": 2}, "not seamless"),
        ("w", {"variants": 65}, "64"),
        ("w\udce9", {"tileset": True}, "tileset"),
        ("w", {"maps": ("coats",)}, "no visible coat"),
    ],
)
def test_an_impossible_request_makes_nothing(tmp_path, stem, changes, cause):
    with pytest.raises(BadInput, match=cause):
        export_wall(plain_wall((2, 2)), tmp_path / "out", stem, ExportSettings(**changes))
    assert not list(tmp_path.iterdir())


def test_a_coats_mask_is_a_grey_map(tmp_path):
    document, moss = Document(tile()), edits.new_coat([], "moss")
    document.extend(lambda draft: edits.add_coat(draft, moss))
    document.extend(lambda draft: edits.paint_coat(draft, moss.seed, figures.rectangle((200, 100, 500, 400))))
    wall, settings = document.wall, ExportSettings(size=SIZE, maps=("coats",))
    paths = export_wall(wall, tmp_path, "w", settings)
    assert paths == planned_files(tmp_path, "w", settings, wall) == [tmp_path / "w_coat-moss.png"]
    mask = pixels(paths[0])
    assert (
        mask.any() and not mask.all() and np.array_equal(mask, render(wall, SIZE, None, ["coat 0"])["coat 0"])
    )
