"""Any two panels meet without a seam, in every map and as models; and what would make one is named."""

import random

import numpy as np
import pytest

from brickwall_gui.masonry.variants import variant_of
from brickwall_gui.render import render
from brickwall_gui.render.breaks import find_breaks
from brickwall_gui.render.maps import height_span_mm
from brickwall_gui.solid import solid_of
from brickwall_gui.solid.joining import end_to_end
from brickwall_gui.wall.document import Document
from brickwall_gui.wall.kits.fading import fade_at_border
from brickwall_gui.wall.kits.panels import panel_walls
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.paint import paint
from tests.kits.making import PLINTH, WINDOW, assert_sound, small_kit
from tests.walls import HOLE

MAPS = ("basecolor", "normal", "height", "roughness", "ao", "id", "mortar", "lit")
SIZE = 400, 400
POLYGONAL = ("polygonal", "rubble", "river-stone")


def random_kit(seed):
    """Every third is of polygonal stones. What the panels own lies well inside."""
    dice = random.Random(seed)
    material = dice.choice(POLYGONAL if seed % 3 == 0 else sorted(builtin_materials()))
    seamless = dice.choice(["x", "x", "xy", "y"])

    def box():
        return [
            dice.randint(1200, 1500),
            dice.randint(1200, 1500),
            dice.randint(200, 500),
            dice.randint(200, 500),
        ]

    def own_things():
        opening = {
            "box": box(),
            "shape": dice.choice(["rectangle", "arch"]),
            "sill": {"lift": dice.randint(5, 90)},
        }
        coat = {"kind": dice.choice(["plaster", "erosion", "moss", "paint"]), "box": box()}
        stone = {"at": box()[:2], **dice.choice([{"lost": True}, {"lift": 50}, {"material": "slate"}])}
        things = {"pieces": [opening], "coats": [coat], "stones": [stone]}
        if seamless == "x":  # a fold runs into the top and the bottom
            things["folds"] = [[1600, 90]]
        return dict(dice.sample(sorted(things.items()), 2))

    return small_kit(
        wall=[3200, 3200],
        brick=dice.choice([[225, 75], [320, 160]]),
        seamless=seamless,
        seed=seed,
        material=material,
        bond=dice.choice(["automatic", "automatic", "running", "english"]) if seed % 3 else "automatic",
        pieces=[PLINTH | {"box": [0, 2800, 3200, 400]}][: dice.randint(0, 1)],
        coats=[{"kind": dice.choice(["moss", "plaster", "erosion"]), "amount": 0.5}][: dice.randint(0, 1)],
        panels=[{"name": "plain"}, {"name": "a", **own_things()}, {"name": "b", **own_things()}],
    )


def borders(wall):
    """By map, the outermost pixels of the seamless sides in levels of 255."""
    (width, height), settings = SIZE, wall.settings
    sides = [(x, 0, x + 1, height) for x in (0, width - 1) if settings.seamless_x]
    sides += [(0, y, width, y + 1) for y in (0, height - 1) if settings.seamless_y]
    drawn = [render(wall, SIZE, side, MAPS) for side in sides]
    return {n: np.hstack([maps[n].ravel() for maps in drawn]) / (257 if n == "height" else 1) for n in MAPS}


def folded_kit(seamless, x):
    panels = [{"name": "a"}, {"name": "b"}]
    return small_kit(wall=[3200, 3200], seamless=seamless, folds=[[x, 90]], pieces=[], panels=panels)


@pytest.mark.parametrize("case", [*range(6), ("x", 0), ("x", 150), ("y", 1500)], ids=str)
def test_any_two_panels_and_their_variants_meet_in_every_map(case):
    wall = random_kit(case) if isinstance(case, int) else folded_kit(*case)
    plain, *others = panel_walls(wall).values()
    expected = borders(plain)
    for other in (*others, variant_of(others[0], 2)):
        assert height_span_mm(other) == height_span_mm(plain)
        for name, levels in borders(other).items():
            # Occlusion, patina and shadows look a little past the stones that are shared.
            most = {"id": 0, "height": 1, "ao": 12, "basecolor": 12, "lit": 16}.get(name, 6)
            steps = np.abs(levels - expected[name])
            assert steps.max() <= most and steps.mean() < 0.5, name


def test_panels_and_their_variants_each_have_their_own_stones():
    plain, window = panel_walls(small_kit()).values()
    walls = [plain, window, variant_of(plain, 2), variant_of(window, 2)]
    pictures = [render(wall, (90, 75), (20, 0, 70, 15), ["basecolor"])["basecolor"] / 1 for wall in walls]
    for place, wall in enumerate(walls):
        for other, picture in zip(walls[:place], pictures, strict=False):
            assert (wall.horizontal != other.horizontal).mean() > 0.3
            assert np.abs(pictures[place] - picture).mean() > 2


@pytest.mark.parametrize("relief", [None, 60])
def test_models_join_end_to_end_round_corners_and_stand_on_a_grid(relief):
    panels = [
        {"name": "window", "pieces": [WINDOW]},
        {"name": "out", "folds": [[900, 90]]},
        {"name": "plain"},
        {"name": "in", "folds": [[900, -90]]},
        {"name": "niche", "pieces": [{"box": [675, 450, 450, 450], "fill": "stone", "lift": -200}]},
    ]
    walls = list(panel_walls(small_kit(panels=panels, material="rubble")).values())
    stances = list(end_to_end(walls))
    corners = [(0, 0, 0), (1.8, 0, 0), (2.7, 0, -0.9), (2.7, 0, -2.7), (3.6, 0, -3.6)]
    assert np.allclose([stance.offset for stance in stances], corners)
    points = [
        s.turned(solid_of(wall, relief)).positions + s.offset for wall, s in zip(walls, stances, strict=True)
    ]
    for before, after, stance in zip(points, points[1:], stances[1:], strict=False):
        along = np.cos(np.radians(stance.degrees)), 0, -np.sin(np.radians(stance.degrees))
        end, start = (each[np.abs((each - stance.offset) @ along) < 1e-4] for each in (before, after))
        gaps = np.linalg.norm(end[:, None] - start, axis=2)
        assert len(end) >= 6 and max(gaps.min(0).max(), gaps.min(1).max()) < 1e-5


def test_a_wide_window_in_a_narrow_panel_of_bent_stones_is_no_break():
    panel = {"name": "wide", "pieces": [{"box": [300, 450, 1200, 600]}]}
    assert not find_breaks(small_kit(material="dry-stone", panels=[panel]))


def test_only_what_shows_at_the_border_is_a_break():
    rogue = {
        "name": "rogue",
        "pieces": [WINDOW, {"name": "Vent", "box": [1700, 150, 200, 150]}],
        "coats": [
            {"kind": "paint", "box": [700, 100, 400, 200]},
            {"kind": "moss", "box": [0, 600, 300, 300]},
        ],
        "stones": [{"at": [5, 1000], "lost": True}, {"at": [900, 1100], "colour": "#0000ff"}],
    }
    document = Document(small_kit(panels=[{"name": "plain"}, rogue], bond="running"))
    document.extend(lambda draft: paint(draft, np.array([3 * draft.wall.width]), HOLE))
    assert_sound(document.wall)
    found = find_breaks(document.wall)
    assert [(each.panel, each.title) for each in found] == [
        ("plain", "a painted hole"),
        ("rogue", "the piece “Vent” at 1700 mm"),
        ("rogue", "the touched stone at 5 mm"),
        ("rogue", "the coat “Moss”"),
    ]
    assert all(0 < top <= 150 and 300 <= bottom < 450 for _, top, _, bottom in found[1].stretches)


@pytest.mark.parametrize("kind", ["plaster", "erosion", "moss"])
def test_a_coat_that_is_faded_at_the_border_is_no_break(kind):
    document = Document(small_kit(panels=[{"name": "coated", "coats": [{"kind": kind}]}]))
    [found] = find_breaks(document.wall)
    document.extend(lambda draft: fade_at_border(draft, found.thing))
    middle = render(document.wall, (90, 75), (43, 30, 47, 45), ["coat 0"])["coat 0"]
    assert not find_breaks(document.wall) and middle.any()


def test_common_weather_gives_each_panel_the_streaks_of_its_own_sills():
    wall = small_kit(coats=[{"kind": "weather"}])
    assert [[c.name for c in each.coats if "Weather" not in c.name] for each in wall.kit.walls] == [
        [],
        [],
        ["Streaks"],
    ]
    assert len(wall.kit.common.coats) == 5 and not find_breaks(wall)


def test_a_panel_has_weather_of_its_own_that_makes_no_seam():
    wall = small_kit(
        wall=[3000, 1500], panels=[{"name": "a"}, {"name": "old", "coats": [{"kind": "weather"}]}]
    )
    assert [len(each.coats) for each in wall.kit.walls] == [0, 0, 5]
    assert any(coat.texture for coat in wall.kit.walls[2].coats) and not find_breaks(wall)
