"""Projects saved by released versions open whole. The files in released/ are never rewritten."""

import hashlib
import json
from pathlib import Path
from typing import get_args

import msgspec
import pytest

from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.files.archive import MANIFEST, pack
from brickwall_gui.files.scans import storing
from brickwall_gui.render import render
from brickwall_gui.wall.bonding.bonds import WEAVES
from brickwall_gui.wall.coats.coat import KINDS
from brickwall_gui.wall.pieces.piece import ArchName, ShapeName

RELEASED = Path(__file__).parent / "released"
FROZEN = 3  # the newest format version that has been released


def holds(found, expected):
    """Later versions may add keys, but keep every value."""
    if isinstance(expected, dict):
        return all(holds(found[key], value) for key, value in expected.items())
    if isinstance(expected, list):
        return len(found) == len(expected) and all(map(holds, found, expected))
    return found == expected


def contents(wall):
    settings = msgspec.to_builtins(wall.settings)
    for fields, material in zip(settings["materials"], wall.settings.materials, strict=True):
        fields["photo"] = material.photo and hashlib.sha256(material.photo).hexdigest()
        if material.scan:
            fields["scan"] = hashlib.sha256(msgspec.json.encode(material.scan)).hexdigest()
    if reference := wall.settings.reference:
        settings["reference"]["picture"] = hashlib.sha256(reference.picture).hexdigest()
    coats = [without(coat, "texture") | {"decal": coat.decal and decal_of(coat.decal)} for coat in wall.coats]
    layers = {
        name: [" ".join(f"{value:2d}" for value in row.ravel()) for row in layer.astype(int)]
        for name, layer in wall.layers.items()
    }
    found = {"settings": settings, "layers": layers, "coats": coats}
    if kit := wall.kit:
        digests = [hashlib.sha256(str(contents(each)["layers"]).encode()).hexdigest() for each in kit.walls]
        pieces = [[piece.name for piece in each.settings.pieces] for each in kit.walls]
        found["kit"] = [kit.open, [panel.name for panel in kit.panels], pieces, digests]
    return json.loads(json.dumps(found))


def without(thing, *names):
    return {name: value for name, value in vars(thing).items() if name not in names}


def decal_of(decal):
    lettering = decal.lettering and without(decal.lettering)
    picture = hashlib.sha256(decal.picture.pixels.tobytes()).hexdigest()
    return without(decal, "under") | {"lettering": lettering, "picture": picture}


def expected_of(version):
    return json.loads((RELEASED / f"version-{version}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("version", range(1, FROZEN + 1))
def test_cells_edges_materials_and_settings_load_unchanged(version, tmp_path):
    wall = project.load(RELEASED / f"version-{version}.brickwall")
    assert holds(contents(wall), expected_of(version))
    assert render(wall, (80, 24))["lit"].any()
    project.save(wall, tmp_path / "again.brickwall")
    assert project.load(tmp_path / "again.brickwall") == wall


@pytest.mark.parametrize("version", range(1, storing.VERSION + 1))
def test_a_released_scan_file_opens_as_the_scan_that_its_release_put_in_a_project(version):
    """Those projects have reference maps."""
    material = storing.load(RELEASED / f"scan-{version}.brickmaterial")
    wall = project.load(RELEASED / f"version-{version + 1}.brickwall")
    assert material in wall.settings.materials


def test_a_scan_file_of_a_later_release_is_called_so(tmp_path):
    manifest = b'{"format": "brickmaterial", "version": 99, "unheard_of": 1}'
    (tmp_path / "a.brickmaterial").write_bytes(pack({MANIFEST: manifest}))
    with pytest.raises(BadInput, match="newer Brickwall"):
        storing.load(tmp_path / "a.brickmaterial")


def left_at_default(structs):
    """The fields that no instance has changed from its default."""
    fields = msgspec.structs.fields(structs[0])
    return [
        field.name for field in fields if all(getattr(each, field.name) == field.default for each in structs)
    ]


@pytest.mark.skipif(FROZEN < project.VERSION, reason="the present format version is still open to change")
def test_the_newest_fixture_uses_every_feature_so_a_new_one_needs_a_new_version():
    wall = project.load(RELEASED / f"version-{project.VERSION}.brickwall")
    settings, pieces = wall.settings, wall.settings.pieces
    assert contents(wall) == expected_of(project.VERSION)
    assert all(layer.min() != layer.max() for layer in wall.layers.values())
    assert set(wall.weave.flat) == set(range(len(WEAVES) + 1))
    assert {coat.kind for coat in wall.coats} == set(KINDS)
    assert {piece.shape for piece in pieces} == set(get_args(ShapeName))
    assert {piece.arch for piece in pieces} == set(get_args(ArchName))
    rings, bars = (
        [p.ring for p in pieces if p.ring],
        [bar for p in pieces for bar in (p.lintel, p.sill) if bar],
    )
    assert wall.kit and {coat.decal.coloured for coat in wall.coats if coat.decal} == {False, True}
    wholes = [settings], [settings.light], [settings.export], [settings.reference]
    for structs in (*wholes, settings.materials, settings.stones, pieces, rings, bars):
        assert left_at_default(structs) == []
