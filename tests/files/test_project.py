import json
import zipfile
from io import BytesIO

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace
from PIL import Image

from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.files.archive import MANIFEST, pack
from brickwall_gui.render import render
from brickwall_gui.wall.conflicts import find_fault
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.starters import plain_wall
from tests.files.fuzzing import damaged_bytes, damaged_json
from tests.walls import CLAY, HOLE, bond, lay, photo, png


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    wall = plain_wall((6, 5), seamless_x=True)
    lay(wall, (0, 0, 3, 2), bond("running"))
    lay(wall, (3, 0, 6, 2), bond("flemish", replace(CLAY, name='../<b>"壁"', photo=photo())))
    lay(wall, (4, 4, 5, 5), HOLE)
    path = tmp_path_factory.mktemp("sample") / "wall.brickwall"
    project.save(wall, path)
    with zipfile.ZipFile(path) as archive:
        return wall, path.read_bytes(), {name: archive.read(name) for name in archive.namelist()}


def load(folder, data):
    (folder / "w.brickwall").write_bytes(data)
    return project.load(folder / "w.brickwall")


def with_manifest(members, settings=None, **fields):
    manifest = json.loads(members[MANIFEST]) | fields
    manifest["settings"] |= settings or {}
    return pack(members | {MANIFEST: json.dumps(manifest).encode()})


def with_layer(members, name, value):
    layer = np.array(Image.open(BytesIO(members[f"layers/{name}.png"])))
    layer[3, 2] = value(layer)
    return pack(members | {f"layers/{name}.png": png(Image.fromarray(layer))})


def deflated(members):
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def test_a_wall_comes_back_whole_and_saves_to_the_same_bytes(sample, tmp_path):
    wall, data, _ = sample
    assert load(tmp_path, data) == wall
    project.save(load(tmp_path, data), tmp_path / "again.brickwall")
    assert (tmp_path / "again.brickwall").read_bytes() == data


def test_a_project_zipped_again_by_another_program_opens_and_extra_members_go_nowhere(sample, tmp_path):
    wall, _, members = sample
    members = dict(reversed(members.items())) | {"../outside.txt": b"x", "/absolute": b"x"}
    members[MANIFEST] = members[MANIFEST].decode().replace("\n", "\r\n").encode("utf-16")
    (tmp_path / "inner").mkdir()
    assert load(tmp_path / "inner", deflated(members)) == wall
    assert [path.name for path in tmp_path.rglob("*")] == ["inner", "w.brickwall"]


def test_every_cut_is_called_truncated(sample, tmp_path):
    data = sample[1]
    for length in [*range(60), *range(60, len(data), 97), *range(len(data) - 30, len(data))]:
        with pytest.raises(BadInput, match=r"w\.brickwall: truncated"):
            load(tmp_path, data[:length])


BAD = {
    "picture": (lambda m: photo(), "not a Brickwall project"),
    "other zip": (lambda m: pack({"content.xml": b"<a/>"}), "not a Brickwall project"),
    "other format": (lambda m: with_manifest(m, format="tiles"), "not a Brickwall project"),
    "newer": (lambda m: with_manifest(m, version=99, width="new"), "newer Brickwall .format version 99"),
    "no version": (lambda m: with_manifest(m, version=True), "damaged: its version"),
    "flipped bit": (
        lambda m: pack(m).replace(b"IDAT", b"IDAU", 1),
        "damaged: layers/region.png cannot be unpacked",
    ),
    "lost member": (
        lambda m: pack({k: v for k, v in m.items() if "hand" not in k}),
        "damaged: layers/hand.png is missing",
    ),
    "huge": (lambda m: with_manifest(m, width=10**6), "1000000x5 cells: a wall has 1 to 2048"),
    "other size": (lambda m: with_manifest(m, width=7), "damaged: layers/region.png: its size"),
    "nan": (lambda m: with_manifest(m, {"coursing": float("nan")}), "damaged: .*settings.coursing"),
    "unknown key": (lambda m: with_manifest(m, {"run": "rm"}), "damaged: .*unknown field `run`"),
    "deep": (lambda m: pack(m | {MANIFEST: b"[" * 100_000}), "nested deeper than the limit"),
    "long manifest": (lambda m: deflated(m | {MANIFEST: b" " * 2**24}), "larger than the limit of 8 MiB"),
    "many members": (lambda m: pack(m | {str(n): b"" for n in range(8000)}), "list of contents is too long"),
    "photo index": (lambda m: with_manifest(m, photos=[-1]), "damaged: its list of photos"),
    "grey photo": (
        lambda m: pack(m | {"photos/1.png": png(Image.new("L", (4, 4)))}),
        "a photo is an RGB PNG",
    ),
    "colour": (lambda m: with_layer(m, "horizontal", lambda a: 12), "damaged: the horizontal layer"),
    "material": (lambda m: with_layer(m, "material", lambda a: 2), "damaged: the material layer"),
    "flag": (lambda m: with_layer(m, "region", lambda a: 2), "damaged: layers/region.png: holds a value"),
    "released": (lambda m: with_layer(m, "released", lambda a: 1), r"cell \(2, 3\) is released but not hand"),
    "half a tile": (lambda m: with_layer(m, "hand", lambda a: (1, 0, 0, 0)), "hand-tiled only in part"),
    "cross": (lambda m: with_layer(m, "hand", lambda a: (1, 1, 1, 1)), "hand tile that is no brick tile"),
    "ignored tile": (lambda m: with_layer(m, "hand", lambda a: (1, 11, 1, 1)), "differs from its hand tile"),
    "ignored pin": (lambda m: with_layer(m, "pinned_vertical", lambda a: 1), "differs from a pinned joint"),
}


@pytest.mark.parametrize("kind", BAD)
def test_a_bad_project_says_what_is_wrong(kind, sample, tmp_path):
    make, message = BAD[kind]
    with pytest.raises(BadInput, match=rf"w\.brickwall: .*{message}"):
        load(tmp_path, make(sample[2]))


def test_an_older_version_goes_through_its_migrations(sample, tmp_path, monkeypatch):
    wall, _, members = sample
    old = {name.replace("layers/", "old/"): data for name, data in members.items()}

    def migrate(fields, member):
        return fields | {"width": fields["width"] // 2}, lambda name: member(name.replace("layers/", "old/"))

    monkeypatch.setitem(project.MIGRATIONS, project.VERSION, migrate)
    monkeypatch.setattr(project, "VERSION", project.VERSION + 1)
    assert load(tmp_path, with_manifest(old, width=12)) == wall


def test_a_wall_that_would_not_open_again_does_not_replace_a_good_file(sample, tmp_path):
    wall, path = sample[0].copy(), tmp_path / "w.brickwall"
    project.save(wall, path)
    crowded = replace(wall.settings.materials[0], palette=("#102030",) * 9)
    wall.settings = replace(wall.settings, materials=(crowded, *wall.settings.materials[1:]))
    with pytest.raises(BadInput, match=r"not saved.*palette"):
        project.save(wall, path)
    assert project.load(path) == sample[0]


def test_each_older_version_has_a_migration():
    assert sorted(project.MIGRATIONS) == list(range(1, project.VERSION))


def loads_and_works_or_says_why(folder, data):
    try:
        wall = load(folder, data)
    except BadInput as error:
        assert str(error).startswith(str(folder / "w.brickwall"))
    else:
        lay(wall, (1, 1, 3, 3), Paint(Mode.REROLL))
        assert find_fault(wall) is None and render(wall, (12, 12))["lit"].shape == (12, 12, 4)


@settings(max_examples=300)
@given(st.data())
def test_fuzzed_files_load_or_are_refused(sample, tmp_path, data):
    whole = data.draw(st.sampled_from([sample[1], deflated(sample[2])]))
    loads_and_works_or_says_why(tmp_path, data.draw(damaged_bytes(whole)))


@settings(max_examples=300)
@given(st.data())
def test_fuzzed_members_load_or_are_refused(sample, tmp_path, data):
    members = sample[2]
    name = data.draw(st.sampled_from([MANIFEST] * len(members) + list(members)))
    damage = damaged_json(json.loads(members[name])) if name == MANIFEST else damaged_bytes(members[name])
    loads_and_works_or_says_why(tmp_path, pack(members | {name: data.draw(damage)}))
