"""Kits, height ranges and densities on the command line."""

import json
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pytest
from PIL import Image

from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.files.archive import MANIFEST, pack
from tests.kits.making import WINDOW, kit_recipe, small_kit
from tests.test_cli import run  # noqa: F401


@pytest.fixture
def build(run):  # noqa: F811
    def build(options=None, **keys):
        Path("k.json").write_text(json.dumps(kit_recipe(**keys)))
        made = run("new k.brickwall --recipe k.json")
        return run(f"export k.brickwall --out o {options}") if options else made

    return build


def written():
    return sorted(path.name for path in Path("o").iterdir())


def height_mm(name):
    with Image.open(f"o/{name}_height.png") as image:
        black, white = json.loads(image.text["Brickwall"])["height_mm"]
        return black + np.asarray(image) / 65535 * (white - black), (black, white)


def test_one_export_writes_every_panel_with_one_height_range(build):
    assert build("--size 36 --maps height --model") == (0, "", "")
    assert written() == [f"k_{p}_{end}" for p in ("plain", "window") for end in ("height.png", "model.glb")]
    assert height_mm("k_plain")[1] == height_mm("k_window")[1]


def test_touches_on_one_point_all_count_and_a_panels_stay_its_own(build):
    common = [{"at": [900, 700], "lift": 20}, {"at": [900, 700], "colour": "#203040"}]
    panels = [{"name": "whole"}, {"name": "broken", "stones": [{"at": [900, 700], "lost": True}]}]
    assert build("--size 72 --maps height", stones=common, panels=panels) == (0, "", "")
    assert height_mm("k_whole")[0][28, 36] > 10 > -10 > height_mm("k_broken")[0][28, 36]


def test_variants_work_on_each_panel_and_names_stay_in_the_folder(build):
    assert build("--size 8 --maps ao --variants 2", panels=[{"name": "../é: x"}, {"name": "b"}])[0] == 0
    assert written() == [f"k_{panel}_{number}_ao.png" for panel in ("..-é- x", "b") for number in (1, 2)]


def test_a_fixed_height_range_has_the_mortar_at_mid_grey_and_says_when_it_clips(build):
    build("--size 36 --maps height")
    fitted, _ = height_mm("k_window")
    assert build("--size 36 --maps height --height-range 20cm") == (0, "", "")
    fixed, span = height_mm("k_window")
    assert span == (-100, 100) and np.allclose(fixed, fitted, atol=0.01)
    status, _, warning = build("--size 36 --maps height --height-range 30")
    assert status == 0 and "a height range of 30 mm clips" in warning
    assert np.allclose(height_mm("k_window")[0], fitted.clip(-15, 15), atol=0.01)


def test_a_fixed_density_sets_the_size(build):
    assert build("--pixels-per-metre 20 --maps ao") == (0, "", "")
    with Image.open("o/k_plain_ao.png") as image:
        assert image.size == (36, 30)
    assert "at most 16384 pixels" in build("--pixels-per-metre 10000")[2]
    assert "give one" in build("--pixels-per-metre 20 --size 20")[2]


def test_a_break_is_named_when_the_kit_is_made_and_exported(build):
    panels = [{"name": "edge", "pieces": [WINDOW | {"box": [0, 450, 450, 450]}]}]
    for options in (None, "--size 8 --maps ao"):
        status, _, warning = build(options, panels=panels)
        assert status == 0 and "in the panel “edge”, the piece “Window” at 0 mm reaches the border" in warning


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"seamless": ""}, "`panels`: only a seamless wall"),
        (
            {"panels": [{"name": "a/b"}, {"name": "A:b"}]},
            "`panels[1]`: the panels “a/b” and “A:b” would write",
        ),
        ({"panels": [{"name": "a\nb"}]}, "a line break"),
        (
            {"panels": [{"name": "a", "pieces": [{"box": [1, 2, 3, 4], "fill": "x"}]}]},
            "`panels[0]`: `pieces[0].fill`",
        ),
    ],
)
def test_a_bad_kit_is_refused_with_its_cause(build, keys, words):
    status, _, error = build(**keys)
    assert status == 2 and words in error and not Path("k.brickwall").exists()


def test_panels_whose_files_would_clash_are_refused(build):
    status, _, error = build("--preset gltf --model", panels=[{"name": "a"}, {"name": "a_model"}])
    assert status == 2 and "would both write k_a_model.glb" in error


@pytest.mark.parametrize(
    "spoil",
    [
        lambda manifest: manifest.update(open_panel=2),
        lambda manifest: manifest["panels"][0].update(pieces=[]),
        lambda manifest: manifest["panels"][0].update(pieces=[[0, 5]]),
        lambda manifest: manifest["panels"][0].update(name="window"),
        lambda manifest: manifest["panels"][0].update(variant=1),
        lambda manifest: manifest["panels"][1]["pieces"][1].update(seed=0),
    ],
)
def test_a_damaged_kit_is_called_so(spoil):
    with ZipFile(BytesIO(project.encode(small_kit()))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    spoil(manifest := json.loads(members[MANIFEST]))
    with pytest.raises(BadInput, match="damaged"):
        project.decode(pack(members | {MANIFEST: json.dumps(manifest).encode()}), "k")
