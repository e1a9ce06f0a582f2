"""Projects saved by released versions open whole. The files in released/ are never rewritten."""

import hashlib
import json
from pathlib import Path

import msgspec
import pytest

from brickwall_gui.files import project
from brickwall_gui.render import render

RELEASED = Path(__file__).parent / "released"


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
    layers = {
        name: [" ".join(f"{value:2d}" for value in row.ravel()) for row in layer.astype(int)]
        for name, layer in wall.layers.items()
    }
    return {"settings": settings, "layers": layers}


def expected_of(version):
    return json.loads((RELEASED / f"version-{version}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("version", range(1, project.VERSION + 1))
def test_cells_edges_materials_and_settings_load_unchanged(version, tmp_path):
    wall = project.load(RELEASED / f"version-{version}.brickwall")
    assert holds(contents(wall), expected_of(version))
    assert render(wall, (80, 24))["lit"].any()
    project.save(wall, tmp_path / "again.brickwall")
    assert project.load(tmp_path / "again.brickwall") == wall


def test_the_newest_fixture_uses_every_feature_so_a_new_one_needs_a_new_version():
    wall = project.load(RELEASED / f"version-{project.VERSION}.brickwall")
    assert json.loads(json.dumps(contents(wall))) == expected_of(project.VERSION)
    assert all(layer.min() != layer.max() for layer in wall.layers.values())
    assert set(wall.conflict.flat) == {0, 1, 2}
    for struct in (wall.settings, wall.settings.materials[-1], wall.settings.light, wall.settings.export):
        assert [f.name for f in msgspec.structs.fields(struct) if getattr(struct, f.name) == f.default] == []
