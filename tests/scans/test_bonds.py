"""Scanned brickwork is laid again in its own bond."""

from itertools import pairwise

import numpy as np
import pytest
from msgspec.structs import replace

from brickwall_gui.cli import main
from brickwall_gui.files import project
from brickwall_gui.files.scans import storing
from brickwall_gui.scanning.bonding import brickwork_of
from tests.scans.made import clay

# Each course: where it starts and the lengths of its bricks, in stretchers.
COURSES = {
    "running": [(0, 1), (0.5, 1)],
    "stack": [(0, 1)],
    "third-alternating": [(0, 1), (1 / 3, 1)],
    "third": [(0, 1), (1 / 3, 1), (2 / 3, 1)],
    "quarter": [(0, 1), (0.25, 1), (0.5, 1), (0.75, 1)],
    "english": [(0, 1), (0.25, 0.5)],
    "english-cross": [(0, 1), (0.25, 0.5), (0.5, 1), (0.25, 0.5)],
    "true-flemish": [(0, 1, 0.5), (0.75, 1, 0.5)],
    "true-monk": [(0, 1, 1, 0.5), (1.25, 1, 1, 0.5)],
}


def outlines(courses):
    """Bricks of 90 x 30 pixels whose joints stray, with a third of them missing."""
    chance, bricks = np.random.default_rng(1), []
    for row in range(14):
        start, *lengths = courses[row % len(courses)]
        joints = 90 * (start + np.cumsum([0, *np.resize(lengths, 10)]) + chance.normal(0, 0.03, 11))
        bricks += [[a, b, b + 30j, a + 30j] for a, b in pairwise(joints + 30j * row)]
    return np.array(bricks)[chance.random(len(bricks)) > 1 / 3]


@pytest.mark.parametrize("bond", COURSES)
def test_a_bond_and_its_stretcher_are_recognised(bond):
    assert brickwork_of(outlines(COURSES[bond])) == (bond, pytest.approx(90, rel=0.03))


def test_stones_of_random_lengths_have_no_bond():
    assert brickwork_of(outlines(np.random.default_rng(0).uniform(0.4, 1.6, (14, 11)).tolist())) is None


def test_a_new_wall_takes_the_bond_unless_another_is_given(tmp_path):
    material, path, recipe = clay()[1], tmp_path / "clay.brickmaterial", tmp_path / "wall.json"
    assert material.scan.bond == "running"
    storing.save(replace(material, scan=replace(material.scan, bond="english")), path)

    def is_woven(*options):
        assert main(["new", str(tmp_path / "wall.brickwall"), *map(str, options)]) == 0
        return project.load(tmp_path / "wall.brickwall").weave.all()

    assert is_woven("--material", path, "--cells", "4x4")
    assert not is_woven("--material", path, "--cells", "4x4", "--bond", "automatic")
    recipe.write_text('{"wall": [900, 300], "material": "clay.brickmaterial"}')
    assert is_woven("--recipe", recipe)
    recipe.write_text('{"wall": [900, 300], "material": "clay.brickmaterial", "bond": "automatic"}')
    assert not is_woven("--recipe", recipe)
