"""What the commands that need no display do. Each returns its exit status."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, get_args

from brickwall_gui.errors import BadInput, one_line
from brickwall_gui.files import boards, project
from brickwall_gui.files.images import read_image
from brickwall_gui.files.library import MATERIALS, PATTERNS
from brickwall_gui.files.masks import MaskImage
from brickwall_gui.wall import starters
from brickwall_gui.wall.conflicts import describe_conflicts
from brickwall_gui.wall.materials import DEFAULT_MATERIAL, Material
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import ExportSettings, MapName, PresetName
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.settings import Settings

DONE, UNTILED = 0, 1
_CONTRAST_MATERIAL = "sandstone"


def new(options: Namespace) -> int:
    if options.project.suffix.lower() != project.SUFFIX:
        raise BadInput(f"{options.project}: a project's name ends in {project.SUFFIX}")
    if options.mask and options.example is not None:
        raise BadInput("--example: cannot be combined with --mask")
    for option in ("invert", "outside", "outside_material"):
        if getattr(options, option) and not options.mask:
            raise BadInput(f"--{option.replace('_', '-')}: needs --mask")
    with _blaming("--material"):
        material = None if options.material is None else MATERIALS.find(options.material)
    settings = _wall_settings(options)
    if options.mask:
        wall = _masked_wall(options, material, settings)
    else:
        example = _one_of("--example", options.example, list(starters.examples()))
        with _blaming("--cells"):
            if example:
                wall = starters.example_wall(example, options.cells, material, **settings)
            else:
                wall = starters.plain_wall(options.cells or starters.DEFAULT_CELLS, material, **settings)
    project.save(wall, options.project)
    return _status(wall, options.project)


def export(options: Namespace) -> int:
    from brickwall_gui.files.export import export_wall, planned_files

    names = None if options.maps is None else dict.fromkeys(n.strip() for n in options.maps.split(","))
    settings = ExportSettings(
        **_given(
            size=options.size,
            maps=names and tuple(_one_of("--maps", name, get_args(MapName)) for name in names),
            preset=_one_of("--preset", options.preset, get_args(PresetName)),
            compression=options.compression,
            svg=options.svg,
        )
    )
    # Everything is checked before anything is written, but only one wall is held at a time.
    paths = list(dict.fromkeys(options.projects))
    writers: dict[str, Path] = {}
    for path in paths:
        wall = project.load(path)
        for file in planned_files(options.out, path.stem, settings):
            if writers.setdefault(file.name.casefold(), path) != path:
                raise BadInput(f"{path}: would overwrite {file.name} of {writers[file.name.casefold()]}")
    status = DONE
    for path in paths:
        wall = project.load(path) if len(paths) > 1 else wall
        with _progress_bar(path.stem) as progress:
            export_wall(wall, options.out, path.stem, settings, progress)
        status |= _status(wall, path)
    return status


def tiling(options: Namespace) -> int:
    wall = project.load(options.project)
    print(boards.board_line(wall))
    return _status(wall, options.project)


def solve(options: Namespace) -> int:
    answers = list(boards.answers(options.boards, options.seed))  # a bad line anywhere prints no answer
    for line, _ in answers:
        print(line)
    return DONE if all(tiled for _, tiled in answers) else UNTILED


def _wall_settings(options: Namespace) -> dict[str, Any]:
    run_x, run_y = options.max_run or (None, None)
    width_mm, height_mm = map(float, options.brick) if options.brick else (None, None)
    return _given(
        seed=options.seed,
        seamless_x=options.seamless and "x" in options.seamless,
        seamless_y=options.seamless and "y" in options.seamless,
        max_run_x=run_x,
        max_run_y=run_y,
        coursing=options.coursing,
        variation=options.variation,
        least_offset=options.least_offset,
        cell_width_mm=width_mm,
        cell_height_mm=height_mm,
        hole_edges=options.edges,
        stitch=not options.no_stitch,
    )


def _masked_wall(options: Namespace, material: Material | None, settings: dict[str, Any]) -> Wall:
    usual, contrast = MATERIALS.find(DEFAULT_MATERIAL), MATERIALS.find(_CONTRAST_MATERIAL)
    if options.outside == "hole":
        inside, outside = material or usual, Paint(Mode.HOLE)
    else:
        inside = material or contrast
        around = contrast if inside.name == usual.name else usual
        with _blaming("--outside-material"):
            around = around if options.outside_material is None else MATERIALS.find(options.outside_material)
            if around.name == inside.name and around != inside:
                raise BadInput(f"differs from --material, but has the same name, {around.name!r}")
        with _blaming("--outside"):
            bond = PATTERNS.find("running" if options.outside is None else options.outside)
        outside = Paint(Mode.HAND, around, bond)
    image = MaskImage.of(read_image(options.mask))
    sized = Settings(materials=(inside,), **settings)
    cells = options.cells or image.natural_cells(sized.cell_width_mm, sized.cell_height_mm)
    mask = image.cells(*cells, invert=options.invert)
    if not mask.any():
        advice = "try without --invert" if options.invert else "try --invert"
        raise BadInput(f"{options.mask}: {image.why_empty(options.invert)}; {advice}")
    with _blaming("--cells"):
        return starters.build(cells, [(~mask, outside), (mask, Paint(Mode.AUTOMATIC, inside))], **settings)


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _one_of(option: str, name: str | None, known: Sequence[str]) -> str | None:
    if name is not None and name not in known:
        raise BadInput(f"{option}: {name!r} is not one of {', '.join(known)}")
    return name


def _status(wall: Wall, path: Path) -> int:
    conflicts = describe_conflicts(wall)
    if conflicts:
        print(one_line(f"brickwall: {path}: {conflicts}"), file=sys.stderr)
    return UNTILED if conflicts else DONE


@contextmanager
def _blaming(option: str) -> Iterator[None]:
    try:
        yield
    except BadInput as error:
        raise BadInput(f"{option}: {error}") from None


@contextmanager
def _progress_bar(label: str) -> Iterator[Callable[[float], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(total=1.0, desc=one_line(label), bar_format="{l_bar}{bar}| {elapsed}") as bar:

        def advance(share: float) -> None:
            bar.update(share - bar.n)

        yield advance
