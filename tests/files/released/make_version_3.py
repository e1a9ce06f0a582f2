"""How version-3.brickwall and its references were made: python -m tests.files.released.make_version_3

It is version 2's project, widened and given all that version 3 added. The files stand for a release, so this
does not write over them.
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
from brickwall_gui.files.reference import read_reference
from brickwall_gui.files.scans import storing
from brickwall_gui.masonry.retouching import touch_stones
from brickwall_gui.wall.bonding.bonds import WEAVES
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.decal import Decal
from brickwall_gui.wall.coats.decals import add_decals
from brickwall_gui.wall.coats.edits import new_coat
from brickwall_gui.wall.coats.figures import Picture
from brickwall_gui.wall.folding.edits import set_plan
from brickwall_gui.wall.kits.panels import add_panel
from brickwall_gui.wall.kits.sharing import edit_kit
from brickwall_gui.wall.lettering import Lettering
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.reshape import configure, resize
from brickwall_gui.wall.top.edits import set_top
from brickwall_gui.wall.top.line import UNLAID_COPING
from tests.files.released.make_version_2 import STONE
from tests.files.test_released import RELEASED, contents
from tests.files.test_released_looks import VIEWS, sheet
from tests.masonry.examples import STAR
from tests.walls import CLAY, lay

# The new part of the wall lies right of x = 4050 mm, and above y = 540 mm.
CELLS = 32, 48


def scanned(folder):
    source, maps = str(folder / "source.brickwall"), str(folder / "maps")
    main(["new", source, "--cells", "4x12", "--bond", "running", "--seamless", "xy"])
    main(["export", source, "--out", maps, "--size", "192"])
    main(["scan", maps, "--out", str(folder / "New scan.brickmaterial"), "--width", "900"])
    material = MATERIALS.find(str(folder / "New scan.brickmaterial"))
    storing.save(material, RELEASED / "scan-2.brickmaterial")
    return material


def paint_cells(wall, folder):
    shipped = builtin_materials()
    new = [shipped[name] for name in ("polygonal", "river-stone", "crazy-paving")]
    for n, material in enumerate([*new, replace(shipped["rubble"], name="New rubble"), scanned(folder)]):
        lay(wall, (20, 8 + 7 * n, 27, 15 + 7 * n), Paint(Mode.AUTOMATIC, material))
    for n, weave in enumerate(WEAVES[-2:]):
        lay(wall, (27, 8 + 7 * n, 32, 15 + 7 * n), Paint(Mode.HAND, CLAY, weave))


def build(draft):
    set_top(draft, ((0, 200), (1500, 200), (1500, 70), (2100, 70), (2100, 270), (4050, 540), (6480, 200)))
    coping = Piece(name="Coping", fill="stone", material=STONE, brick=(400, 90), lift=20, **UNLAID_COPING)
    quoins = Piece(box=(5600, 1620, 300, 540), shape="quoins", fill="stone", material=STONE, course=67.5)
    star = Piece(box=(6000, 1700, 400, 400), shape="polygon", contours=(STAR,), fill="stone", material=STONE)
    letter = replace(star, text="*", font="Any", weight=400, italic=True)
    set_pieces(draft, (*draft.wall.settings.pieces, coping, quoins, letter))
    touch_stones(draft, [(5700, 2400)], colour="#203040", lift=30, seed=3)
    touch_stones(draft, [(6100, 2400)], material=builtin_materials()["granite"])
    touch_stones(draft, [(4500, 1250)], lost=True)
    set_plan(draft, thickness=450, folds=[(4050, 30)], curve=10)


def decals(draft):
    y, x = np.mgrid[:24, :32]
    logo = np.where((np.hypot(x - 16, y - 12) < 8)[..., None], (240, 200, 40, 255), (20, 60, 160, 255))
    logo = Decal.of_picture(Picture(logo.astype(np.uint8)), (5500, 2600, 6300, 3100))
    sign = Decal.of_lettering(Lettering(text="Café"), (4300, 2950, 5200, 3200))
    for kind, decal in (("mosaic", logo), ("paint", sign)):
        coat = dataclasses.replace(new_coat(draft.wall.coats, kind), decal=decal, palette=decal.palette)
        add_decals(draft, [coat.flipped() if kind == "mosaic" else coat], rough=False)


def furnish(draft):
    wall = draft.wall
    set_pieces(draft, (*wall.settings.pieces, Piece(name="Hatch", box=(4600, 1700, 400, 400))))
    patch = np.arange(wall.region.size).reshape(wall.region.shape)[24:28, 24:27]
    paint(draft, patch.ravel(), Paint(Mode.RECOLOUR, builtin_materials()["slate"]))


def make(folder):
    wall = project.load(RELEASED / "version-2.brickwall")
    configure(Draft(wall), lays_offcuts=True)
    resize(Draft(wall), *CELLS, (0, 1), fill=True)
    paint_cells(wall, folder)
    build(Draft(wall))
    decals(Draft(wall))
    Image.linear_gradient("L").resize((16, 8)).save(folder / "elevation.png")
    reference = replace(read_reference(folder / "elevation.png", wall.size_mm), opacity=0.3, shown=False)
    configure(Draft(wall), reference=reference)
    for name in ("plain", "Tür & hatch"):
        add_panel(Draft(wall), name)
    edit_kit(Draft(wall), furnish)
    fixed = {"pixels_per_metre": 100, "height_range": 400, "material_file": True, "model": True, "relief": 50}
    wall.settings = replace(wall.settings, export=replace(wall.settings.export, **fixed))
    project.save(wall, RELEASED / "version-3.brickwall")
    wall = project.load(RELEASED / "version-3.brickwall")
    listing = json.dumps(contents(wall)).replace('], "', '],\n"').replace("}, {", "},\n{")
    (RELEASED / "version-3.json").write_text(listing + "\n")
    for view in VIEWS:
        Image.fromarray(sheet(wall, "version-3", view)).save(
            RELEASED / "looks" / f"version-3.{view}.png", optimize=True
        )


if __name__ == "__main__":
    if (RELEASED / "version-3.brickwall").exists():
        sys.exit("version-3.brickwall exists, and a released project is never rewritten")
    with tempfile.TemporaryDirectory() as scratch:
        make(Path(scratch))
