"""How version-2.brickwall and its references were made: python -m tests.files.released.make_version_2

They stand for a release, so it does not write over them. Copy it for a later version.
"""

import dataclasses
import json
import sys
import tempfile
from pathlib import Path

import numpy as np
from msgspec.structs import replace
from PIL import Image

from brickwall_gui.cli import main
from brickwall_gui.files import project
from brickwall_gui.files.library import MATERIALS
from brickwall_gui.wall.bonding.bonds import WEAVES
from brickwall_gui.wall.bonding.joints import Joint, pin
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import CONTROLS, builtin_materials
from brickwall_gui.wall.output import ExportSettings, Light
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.pieces.piece import Bar, Piece, Ring
from brickwall_gui.wall.pieces.placing import set_pieces
from tests.files.test_released import RELEASED, contents
from tests.files.test_released_looks import VIEWS, sheet
from tests.masonry.examples import BONDS, STAR
from tests.walls import CLAY, bond, lay, photo

STONE = "Limestone"


def coated_wall(folder):
    y, x = np.mgrid[:24, :32]
    Image.fromarray(np.dstack([x * 8, y * 10, 255 - x * 8]).astype(np.uint8)).save(folder / "ramp.png")
    blot = {"shape": "ellipse", "softness": 0.5, "strength": 0.9, "colour": "#6a7a4a"}
    kinds = ("moss", "dirt", "salt", "wet", "plaster", "erosion")
    coats = [blot | {"kind": kind, "box": [n * 480, 2000, 700, 700]} for n, kind in enumerate(kinds)]
    coats += [
        {"kind": "mosaic", "picture": "ramp.png", "box": [2900, 2200, 600, 400]},
        {"kind": "paint", "picture": "ramp.png", "box": [3500, 2200, 400, 300]},
        {"kind": "paint", "name": "Sign", "text": "Sign", "box": [1700, 1180, 600, 200]},
        {"kind": "dirt", "name": "Hidden"},
    ]
    manner = {"seed": 5, "coursing": 0.7, "variation": 0.6, "least_offset": 2, "max_run": [6, 3]}
    recipe = {"wall": [4050, 2700], "brick": [202.5, 67.5], "seamless": "xy", "coats": coats} | manner
    (folder / "recipe.json").write_text(json.dumps(recipe))
    main(["new", str(folder / "wall.brickwall"), "--recipe", str(folder / "recipe.json")])
    wall = project.load(folder / "wall.brickwall")
    wall.coats = tuple(dataclasses.replace(coat, visible=coat.name != "Hidden") for coat in wall.coats)
    return wall


def materials(folder):
    source, maps, scanned = (str(folder / name) for name in ("source.brickwall", "maps", "a.brickmaterial"))
    main(["new", source, "--cells", "4x12", "--bond", "running", "--seamless", "xy"])
    main(["export", source, "--out", maps, "--size", "256"])
    main(["scan", maps, "--out", scanned, "--width", "900"])
    numbers = {
        each.field: round(each.low + (each.high - each.low) * (0.12 if each.unit else 0.33), 2)
        for each in CONTROLS
    }
    colours = dict.fromkeys(("tint", "paint_colour", "moss_colour", "dirt_colour", "core_colour"), "#7a5a8a")
    return [
        *builtin_materials().values(),
        replace(builtin_materials()["old-brick"], name="Every control", **numbers, **colours),
        replace(CLAY, name="Photo", photo=photo()),
        *[replace(MATERIALS.find(scanned), name="Scan")] * 2,
    ]


def paint_cells(wall, folder):
    for n, material in enumerate(materials(folder)):
        lay(wall, (n % 10 * 2, n // 10 * 5, n % 10 * 2 + 2, n // 10 * 5 + 5), Paint(Mode.AUTOMATIC, material))
    for n, weave in enumerate(WEAVES):
        lay(wall, (2 * n, 10, 2 * n + 2, 16), Paint(Mode.HAND, CLAY, weave))
    for box, name in (
        ((0, 30, 10, 40), "running"),
        ((10, 30, 20, 40), "flemish"),
        ((14, 36, 16, 39), "pinwheel"),
    ):
        lay(wall, box, bond(name))
    lay(wall, (18, 11, 20, 15), Paint(Mode.HOLE, toothed=True))
    lay(wall, (18, 17, 20, 20), Paint(Mode.HOLE))
    pin(Draft(wall), Joint(True, 3, 28), 3)
    pin(Draft(wall), Joint(False, 5, 28), 7)
    wall.settings = replace(wall.settings, stitch=False)
    lay(wall, (4, 37, 6, 39), bond("pinwheel"))


def pieces():
    lintel, sill = (
        Bar(material=STONE, height=135, soldiers=True),
        Bar(material=STONE, overhang=40, height=67, lift=30),
    )
    yield Piece(name="Window", box=(100, 1300, 400, 450), lintel=lintel, sill=sill)
    for n, arch in enumerate(("flat", "segmental", "round", "pointed")):
        ring = Ring(material=CLAY.name, depth=110, pitch=60, keystone=None if n % 2 else STONE, lift=5 * n)
        yield Piece(
            box=(750 + n * 560, 1450, 300, 400),
            shape="arch",
            arch=arch,
            rise=0.3 if n == 1 else None,
            ring=ring,
        )
    inlay = Piece(box=(2950, 1350, 450, 450), shape="ellipse", ring=Ring(material=STONE, depth=80))
    yield replace(inlay, fill="herringbone", angle=30, brick=(120, 40), material="Scan", lift=-15)
    star = Piece(box=(3500, 1400, 700, 500), shape="polygon", contours=(STAR,), text="*", font="Any")
    yield replace(star, fill="automatic", brick=(150, 90), coursing=0.5, material="Rubble")
    yield Piece(box=(1050, 1130, 250, 270), shape="quoins", fill="stone", mirrored=True, material="Granite")
    yield Piece(box=(0, 1930, 4050, 70), whole=True, brick=(300, 70), material=STONE, lift=20).filled(
        BONDS["running"]
    )


def make(folder):
    wall = coated_wall(folder)
    paint_cells(wall, folder)
    set_pieces(Draft(wall), pieces())
    export = ExportSettings(
        size=(640, 480), sides="power-of-two", maps=("basecolor", "coats"), preset="godot"
    )
    export = replace(
        export, svg=True, variants=3, tileset=True, compression="small", name="wall", folder="maps"
    )
    wall.settings = replace(
        wall.settings, hole_edges="toothed", light=Light(azimuth=110, elevation=32), export=export
    )
    project.save(wall, RELEASED / "version-2.brickwall")
    wall = project.load(RELEASED / "version-2.brickwall")
    listing = json.dumps(contents(wall)).replace('], "', '],\n"').replace("}, {", "},\n{")
    (RELEASED / "version-2.json").write_text(listing + "\n")
    for view in VIEWS:
        Image.fromarray(sheet(wall, "version-2", view)).save(
            RELEASED / "looks" / f"version-2.{view}.png", optimize=True
        )


if __name__ == "__main__":
    if (RELEASED / "version-2.brickwall").exists():
        sys.exit("version-2.brickwall exists, and a released project is never rewritten")
    with tempfile.TemporaryDirectory() as scratch:
        make(Path(scratch))
