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


@pytest.mark.parametrize("version", [1])
def test_cells_edges_materials_and_settings_load_unchanged(version, tmp_path):
    wall = project.load(RELEASED / f"version-{version}.brickwall")
    assert holds(contents(wall), expected_of(version))
    assert render(wall, (80, 24))["lit"].any()
    project.save(wall, tmp_path / "again.brickwall")
    assert project.load(tmp_path / "again.brickwall") == wall
