"""The options of the commands, checked as far as their spelling allows."""

import argparse
from collections.abc import Callable
from typing import Any, NoReturn, get_args

from brickwall_gui.cli import words
from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_CELLS, MAX_SEED, OFFSET_RANGE
from brickwall_gui.wall import units
from brickwall_gui.wall.output import (
    DENSITY_RANGE,
    HEIGHT_RANGE_MM,
    MAX_VARIANTS,
    Compression,
    MapName,
    PresetName,
    Sides,
)

SIDES: dict[str, Sides] = {"four": "multiple-of-4", "power": "power-of-two"}
_MAP_SYNONYMS = {"albedo": "basecolor", "color": "basecolor", "ambientocclusion": "ao", "occlusion": "ao"}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BadInput(message.removeprefix("argument "))


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"brickwall {version('brickwall')}")
        parser.exit()


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="brickwall",
        usage="brickwall [PROJECT] | brickwall COMMAND ...",
        description="Paint the bond, let the solver fill in the rest. Without a command, opens the editor.",
        epilog="Exit status: 0 done; 1 some cells have no tiling; 2 bad input.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND", prog="brickwall")

    def command(name: str, summary: str) -> Callable[..., None]:
        own = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

        def add(*spellings: str, **how: Any) -> None:
            if "type" in how:
                how["type"] = _checked(how["type"])
            own.add_argument(*spellings, **how)

        return add

    def choice(*known: str, **synonyms: str) -> dict[str, Any]:
        return {"type": words.one_of(known, **synonyms), "metavar": "|".join(known)}

    counts = words.pair(words.whole(1, MAX_CELLS))
    seed = {"type": words.whole(0, MAX_SEED), "metavar": "N", "help": "same seed, same result"}
    share = {"type": units.parse_share, "metavar": "0..1"}

    new = command("new", "write a solved project")
    new("project", type=words.path, metavar="PROJECT", help="the .brickwall file to write")
    new(
        "--example",
        metavar="NAME",
        help="smiley, house, cottage, tower, courtyard, ruin, shop-sign, facade, lettering, floor or kit",
    )
    new(
        "--recipe",
        type=words.existing_file,
        metavar="FILE.json",
        help='a wall, its pieces and any kit panels, such as {"wall": [3000, 3000], "seamless": "x", '
        '"panels": [{"name": "plain"}, {"name": "corner", "folds": [[1500, 90]]}]}',
    )
    new("--bond", metavar="NAME", help="lay the wall in one bond, such as english or herringbone")
    new("--wall", type=units.parse_size, metavar="WxH", help="the real size: 6000x4000 or 6x4m")
    new("--cells", type=counts, metavar="WxH", help="bricks across and courses high")
    new(
        "--mask", type=words.existing_file, metavar="IMAGE", help="the solver fills its opaque or bright part"
    )
    new("--by", **choice("alpha", "brightness", opacity="alpha"), help="what selects in the mask")
    new("--keep-thin", action="store_true", help="keep each stroke of the mask as a line of cells")
    new("--invert", action="store_true", help="fill the mask's other cells")
    new("--outside", metavar="hole|BOND", help="what surrounds the mask (default: running)")
    new("--material", metavar="NAME", help="of the automatic part: a name or a file")
    new("--outside-material", metavar="NAME", help="of the bond around the mask")
    new("--seed", **seed)
    new(
        "--seamless",
        **choice("x", "y", "xy", yx="xy", both="xy"),
        help="the axes along which the wall repeats",
    )
    new("--max-run", type=counts, metavar="HxV", help="longest level and upright joint, in cells")
    new("--coursing", **share, help="share of level joints: 0.5 is rubble, 1 level courses")
    new("--variation", **share, help="how much brick sizes differ")
    new(
        "--least-offset",
        type=words.whole(*OFFSET_RANGE),
        metavar="1..5",
        help="between joints, in twelfths of a brick",
    )
    new("--brick", type=words.brick, metavar="WxH", help="a brick with its joint, in mm (225x75)")
    new("--edges", **choice("flush", "toothed"), help="how the wall ends at holes")
    new("--no-stitch", action="store_true", help="mark conflicts instead of releasing hand tiles")

    export = command("export", "write a project's texture maps")
    export("projects", type=words.existing_files, nargs="+", metavar="PROJECT", help="* and ? match several")
    export("--out", type=words.path, required=True, metavar="FOLDER")
    export(
        "--size",
        type=words.picture_size,
        metavar="N|WxH",
        help="the longer side, or both, in pixels: 2048 (default) or 4K",
    )
    export(
        "--pixels-per-metre",
        "--pixels-per-meter",
        type=words.whole(*DENSITY_RANGE),
        metavar="N",
        help="in place of --size, so that walls of different sizes match",
    )
    export(
        "--height-range",
        type=words.length(*HEIGHT_RANGE_MM),
        metavar="MM",
        help="from black to white in the height map, with the mortar's plane at mid grey",
    )
    export(
        "--maps",
        type=words.several(words.one_of(get_args(MapName), **_MAP_SYNONYMS)),
        metavar="a,b,...",
        help="basecolor, normal, height, roughness, ao; also id, mortar, lit, coats",
    )
    export(
        "--preset",
        type=words.one_of(get_args(PresetName), glb="gltf"),
        metavar="NAME",
        help="blender (default), godot, unity, unreal or gltf",
    )
    export(
        "--compression", **choice(*get_args(Compression)), help="quick to write (default), or smaller files"
    )
    export(
        "--sides",
        **choice(*SIDES, multipleof4="four", poweroftwo="power"),
        help="round width and height to multiples of four, or to powers of two",
    )
    export("--material-file", action="store_true", help="also write the preset's material: a .tres for godot")
    export("--model", action="store_true", help="also write the solid wall, as NAME_model.glb")
    export(
        "--relief", type=words.relief, metavar="MM", help="true relief on it, with vertices this far apart"
    )
    export("--variants", type=words.whole(1, MAX_VARIANTS), metavar="N", help="N walls that fit side by side")
    export("--tileset", action="store_true", help="also write a tileset for the Tiled map editor")
    export("--svg", action="store_true", help="also write one vector shape for each brick")

    scan = command("scan", "make a material from the stones of a photographed or scanned wall")
    scan(
        "picture", type=words.existing_file, metavar="PICTURE", help="a photo, or a scan's map, folder or zip"
    )
    scan("--out", type=words.path, required=True, metavar="NAME.brickmaterial", help="for `new --material`")
    scan(
        "--width",
        type=units.parse_length,
        metavar="MM",
        help="the real width of the picture, or between --corners, such as 2.4m (default: a guess)",
    )
    scan(
        "--corners",
        type=words.corners,
        metavar="X,Y,X,Y,X,Y,X,Y",
        help="a rectangle on the wall, clockwise from its top left, in pixels from the top left of the "
        "upright photo (default: found from the courses)",
    )

    command("tiling", "print a project's wall as one board line")(
        "project", type=words.existing_file, metavar="PROJECT"
    )

    solve = command("solve", "print one answer line for each board")
    solve("boards", type=words.existing_file, metavar="BOARDS.jsonl")
    solve("--seed", **seed, default=0)
    return parser


def _checked(parse: Callable[[str], object]) -> Callable[[str], object]:
    """A parser whose complaints argparse reports under the option's name."""

    def checked(text: str) -> object:
        try:
            return parse(text)
        except BadInput as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return checked
