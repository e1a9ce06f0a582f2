"""The options of the commands, checked as far as their spelling allows."""

import argparse
import re
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import CELL_MM_RANGE, MAX_CELLS, MAX_PIXELS, MAX_SEED, OFFSET_RANGE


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

    def command(name: str, summary: str) -> Callable[..., argparse.Action]:
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False).add_argument

    seed = {"type": _whole(0, MAX_SEED), "default": 0, "metavar": "N", "help": "same seed, same result"}
    share = {"type": _share, "metavar": "0..1"}

    new = command("new", "write a solved project")
    new("project", type=Path, metavar="PROJECT", help="the .brickwall file to write")
    new("--example", metavar="NAME", help="smiley, facade, lettering or floor")
    new("--cells", type=_pair(1, MAX_CELLS), metavar="WxH", help="bricks across and courses high")
    new("--mask", type=Path, metavar="IMAGE", help="the solver fills its opaque or bright part")
    new("--invert", action="store_true", help="fill the mask's other cells")
    new("--outside", metavar="hole|PATTERN", help="what surrounds the mask (default: running)")
    new("--material", metavar="NAME", help="of the automatic part: a name or a JSON file")
    new("--outside-material", metavar="NAME", help="of the pattern around the mask")
    new("--seed", **seed)
    new("--seamless", choices=("x", "y", "xy"), help="the axes along which the wall repeats")
    new(
        "--max-run", type=_pair(1, MAX_CELLS), metavar="HxV", help="longest level and upright joint, in cells"
    )
    new("--coursing", **share, help="share of level joints: 0.5 is rubble, 1 level courses")
    new("--variation", **share, help="how much brick sizes differ")
    new(
        "--least-offset",
        type=_whole(*OFFSET_RANGE),
        metavar="1..5",
        help="between joints, in twelfths of a brick",
    )
    new("--brick", type=_pair(*CELL_MM_RANGE), metavar="WxH", help="a brick with its joint, in mm (225x75)")
    new("--edges", choices=("flush", "toothed"), help="how the wall ends at holes")
    new("--no-stitch", action="store_true", help="mark conflicts instead of releasing hand tiles")

    export = command("export", "write a project's texture maps")
    export("projects", type=Path, nargs="+", metavar="PROJECT")
    export("--out", type=Path, required=True, metavar="FOLDER")
    export("--size", type=_size, metavar="N|WxH", help="the longer side, or both, in pixels (2048)")
    export("--maps", metavar="a,b,...", help="basecolor, normal, height, roughness, ao; also id, mortar, lit")
    export("--preset", metavar="NAME", help="blender (default), godot, unity, unreal or gltf")
    export("--compression", choices=("fast", "small"), help="quick to write (default), or smaller files")
    export("--svg", action="store_true", help="also write one vector shape for each brick")

    command("tiling", "print a project's wall as one board line")("project", type=Path, metavar="PROJECT")

    solve = command("solve", "print one answer line for each board")
    solve("boards", type=Path, metavar="BOARDS.jsonl")
    solve("--seed", **seed)
    return parser


def _whole(low: int, high: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (re.fullmatch(r"[0-9]{1,20}", text) and low <= int(text) <= high):
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {low} to {high}")
        return int(text)

    return parse


def _pair(low: int, high: int) -> Callable[[str], tuple[int, int]]:
    def parse(text: str) -> tuple[int, int]:
        sides = re.split("[xX×]", text)
        if len(sides) != 2:
            raise argparse.ArgumentTypeError(f"{text!r} is not two numbers with an x between them")
        return _whole(low, high)(sides[0].strip()), _whole(low, high)(sides[1].strip())

    return parse


def _size(text: str) -> int | tuple[int, int]:
    return _pair(1, MAX_PIXELS)(text) if re.search("[xX×]", text) else _whole(1, MAX_PIXELS)(text)


def _share(text: str) -> float:
    if not (re.fullmatch(r"[0-9]*\.?[0-9]+", text) and float(text) <= 1):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from 0 to 1")
    return float(text)
