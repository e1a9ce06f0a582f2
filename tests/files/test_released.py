"""Projects saved by released versions open whole. The files in released/ are never rewritten."""

import hashlib
import json
from pathlib import Path
from typing import get_args

import msgspec
import pytest

from brickwall_gui.files import project
from brickwall_gui.render import render
from brickwall_gui.wall.bonding.bonds import WEAVES
from brickwall_gui.wall.coats.coat import KINDS
from brickwall_gui.wall.pieces.piece import ArchName, ShapeName

RELEASED = Path(__file__).parent / "released"
FROZEN = 2  # the newest format version that has been released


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
    coats = [{name: value for name, value in vars(coat).items() if name != "texture"} for coat in wall.coats]
    layers = {
        name: [" ".join(f"{value:2d}" for value in row.ravel()) for row in layer.astype(int)]
        for name, layer in wall.layers.items()
    }
    return {"settings": settings, "layers": layers, "coats": coats}


def expected_of(version):
    return json.loads((RELEASED / f"version-{version}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("version", range(1, FROZEN + 1))
def test_cells_edges_materials_and_settings_load_unchanged(version, tmp_path):
    wall = project.load(RELEASED / f"version-{version}.brickwall")
    assert holds(contents(wall), expected_of(version))
    assert render(wall, (80, 24))["lit"].any()
    project.save(wall, tmp_path / "again.brickwall")
    assert project.load(tmp_path / "again.brickwall") == wall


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
    assert json.loads(json.dumps(contents(wall))) == expected_of(project.VERSION)
    assert all(layer.min() != layer.max() for layer in wall.layers.values())
    assert set(wall.weave.flat) == set(range(len(WEAVES) + 1))
    assert {coat.kind for coat in wall.coats} == set(KINDS)
    assert {piece.shape for piece in pieces} == set(get_args(ShapeName))
    assert {piece.arch for piece in pieces} == set(get_args(ArchName))
    rings, bars = (
        [p.ring for p in pieces if p.ring],
        [bar for p in pieces for bar in (p.lintel, p.sill) if bar],
    )
    for structs in ([settings], settings.materials, [settings.light], [settings.export], pieces, rings, bars):
        assert left_at_default(structs) == []
