"""What the commands that need no display do. Each returns its exit status."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from brickwall_gui.cli.new_wall import given, new_wall
from brickwall_gui.cli.options import SIDES
from brickwall_gui.errors import BadInput, blaming, one_line
from brickwall_gui.files import boards, project
from brickwall_gui.wall.conflicts import describe_conflicts
from brickwall_gui.wall.kits.panels import panel_walls
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import ExportSettings

DONE, UNTILED = 0, 1
_PATIENCE_S = 0.5  # a file that is solved sooner shows no bar


def new(options: Namespace) -> int:
    if options.project.suffix.lower() != project.SUFFIX:
        raise BadInput(f"{options.project}: a project's name ends in {project.SUFFIX}")
    wall = new_wall(options)
    project.save(wall, options.project)
    _warn_of_breaks(wall, options.recipe or options.project)
    return _status(wall, options.project)


def export(options: Namespace) -> int:
    from brickwall_gui.files.export import check_export, export_wall, planned_files

    if options.size and options.pixels_per_metre:
        raise BadInput("--size and --pixels-per-metre both set the size: give one")
    settings = ExportSettings(
        **given(
            size=options.size,
            pixels_per_metre=options.pixels_per_metre,
            height_range=options.height_range,
            maps=options.maps,
            preset=options.preset,
            compression=options.compression,
            svg=options.svg,
            variants=options.variants,
            tileset=options.tileset,
            model=options.model or options.relief is not None,
            relief=options.relief,
            sides=SIDES.get(options.sides),
            material_file=options.material_file,
        )
    )
    # Everything is checked before anything is written, but only one wall is held at a time.
    paths = list(dict.fromkeys(path for matches in options.projects for path in matches))
    writers: dict[str, Path] = {}
    for path in paths:
        wall = project.load(path)
        with blaming(path):
            check_export(wall, path.stem, settings)
        for file in planned_files(options.out, path.stem, settings, wall):
            if writers.setdefault(file.name.casefold(), path) != path:
                raise BadInput(f"{path}: would overwrite {file.name} of {writers[file.name.casefold()]}")
    status = DONE
    for path in paths:
        wall = project.load(path) if len(paths) > 1 else wall
        warnings: list[str] = []
        with _progress_bar(path.stem) as progress:
            export_wall(wall, options.out, path.stem, settings, progress, warnings.append)
        for warning in warnings:
            _warn(path, warning)
        _warn_of_breaks(wall, path)
        _warn_of_mipmaps(wall, path, settings)
        status |= _status(wall, path)
    return status


def _warn_of_mipmaps(wall: Wall, path: Path, settings: ExportSettings) -> None:
    from brickwall_gui.files.export.sizes import export_size, suits

    width, height = size = export_size(wall, settings)
    if settings.preset == "unreal" and not suits(size, "power-of-two"):
        warning = f"Unreal makes no mipmaps for {width}x{height}; --sides power rounds to powers of two"
        _warn(path, warning)


def _warn_of_breaks(wall: Wall, path: Path) -> None:
    if wall.kit:
        from brickwall_gui.render.breaks import find_breaks

        for found in find_breaks(wall):
            _warn(path, f"{found}, so a seam will show. Move it inwards, or make it common")


def _warn(path: Path, warning: str) -> None:
    print(one_line(f"brickwall: {path}: {warning}"), file=sys.stderr)


def scan(options: Namespace) -> int:
    from brickwall_gui.cli.scan import write_material  # scipy is slow to import

    write_material(options)
    return DONE


def tiling(options: Namespace) -> int:
    wall = project.load(options.project)
    print(boards.board_line(wall))
    return _status(wall, options.project)


def solve(options: Namespace) -> int:
    # A bad line anywhere prints no answer.
    with _progress_bar(options.boards.name, delay=_PATIENCE_S) as progress:
        answers = list(boards.answers(options.boards, options.seed, progress))
    for line, _ in answers:
        print(line)
    return DONE if all(tiled for _, tiled in answers) else UNTILED


def _status(wall: Wall, path: Path) -> int:
    walls = {f"the panel “{name}”: ": panel for name, panel in panel_walls(wall).items()} or {"": wall}
    conflicts = [where + words for where, each in walls.items() if (words := describe_conflicts(each))]
    for line in conflicts:
        _warn(path, line)
    return UNTILED if conflicts else DONE


@contextmanager
def _progress_bar(label: str, delay: float = 0) -> Iterator[Callable[[float], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(total=1.0, desc=one_line(label), delay=delay, bar_format="{l_bar}{bar}| {elapsed}") as bar:

        def advance(share: float) -> None:
            bar.update(share - bar.n)

        yield advance
