"""The wall that the options of `brickwall new` describe."""

import sys
from argparse import Namespace
from typing import Any

import numpy as np

from brickwall_gui import names
from brickwall_gui.errors import BadInput, blaming, one_line
from brickwall_gui.files.library import MATERIALS, find_bond
from brickwall_gui.limits import CELL_MM_RANGE, MAX_CELLS
from brickwall_gui.wall import starters
from brickwall_gui.wall.bonding.bonds import Bond, repeat_cells
from brickwall_gui.wall.materials.material import DEFAULT_MATERIAL, Material
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import AUTOMATIC, HOLE
from brickwall_gui.wall.recipes import Pantry, Recipe, Size, usual_brick, usual_filling, usual_settings
from brickwall_gui.wall.starters import Cells, brick_of, brick_settings, paint_of

Filling = Bond | str
_CONTRAST_MATERIAL = "sandstone"


def new_wall(options: Namespace) -> Wall:
    _check_combination(options)
    with blaming("--material"):
        material = None if options.material is None else MATERIALS.find(options.material)
    bond = None if options.bond is None else _filling("--bond", options.bond, AUTOMATIC)
    if options.mask:
        return _masked(options, material, bond or AUTOMATIC)
    if options.recipe:
        from brickwall_gui.files.recipes import read_recipe

        wall = _followed(options, *read_recipe(options.recipe), material, bond)
        _say_what_is_hidden(wall, options.recipe)
        return wall
    if options.example is not None:
        with blaming("--example"):
            recipe = starters.examples()[names.choose(options.example, starters.examples())]
        return _followed(options, recipe, Pantry(), material, bond)
    settings, filling = _suiting(material) | _settings(options), bond or usual_filling(material)
    cells = _cells(options, settings, usual_brick(material), filling) or _whole_repeats(
        starters.DEFAULT_CELLS, filling, settings, usual_brick(material)
    )
    with blaming("--cells"):
        what = paint_of(filling, material or MATERIALS.find(DEFAULT_MATERIAL))
        return starters.build(cells, [(None, what)], **settings)


def _say_what_is_hidden(wall: Wall, source: object) -> None:
    """A line for each piece and touch of a recipe that does not show."""
    common = wall.kit.common if wall.kit else wall
    _say_what_is_hidden_in(common, f"{source}: `", 0, 0)
    own_from = len(common.settings.pieces), len(common.settings.stones)
    for number, panel in enumerate(wall.kit.panels if wall.kit else ()):
        _say_what_is_hidden_in(panel.wall, f"{source}: `panels[{number}].", *own_from)


def _say_what_is_hidden_in(wall: Wall, start: str, first_piece: int, first_touch: int) -> None:
    pieces, touches = wall.settings.pieces[first_piece:], wall.settings.stones[first_touch:]
    if not (pieces or touches):
        return
    from brickwall_gui.masonry.probing import Probe  # these are slow to import
    from brickwall_gui.wall.pieces.hiding import why_hidden

    for place in range(len(pieces)):
        if reason := why_hidden(wall, first_piece + place):
            _warn(f"{start}pieces[{place}]` {reason}")
    probe = Probe(wall)
    for place, touch in enumerate(touches):
        if not probe.identity(touch.at):
            _warn(f"{start}stones[{place}]`: there is no stone at that point")


def given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _check_combination(options: Namespace) -> None:
    starts = [f"--{name}" for name in ("example", "recipe", "mask") if getattr(options, name) is not None]
    if len(starts) > 1:
        raise BadInput(f"{starts[0]}: cannot be combined with {starts[1]}")
    for option in ("by", "keep_thin", "invert", "outside", "outside_material"):
        if getattr(options, option) and not options.mask:
            raise BadInput(f"--{option.replace('_', '-')}: needs --mask")
    if options.wall and options.cells and options.brick:
        raise BadInput("--wall: with --cells it decides the brick, so leave out one of them or --brick")


def _settings(options: Namespace) -> dict[str, Any]:
    run_x, run_y = options.max_run or (None, None)
    return given(
        seed=options.seed,
        seamless_x=options.seamless and "x" in options.seamless,
        seamless_y=options.seamless and "y" in options.seamless,
        max_run_x=run_x,
        max_run_y=run_y,
        coursing=options.coursing,
        variation=options.variation,
        least_offset=options.least_offset,
        hole_edges=options.edges,
        stitch=not options.no_stitch,
        **(brick_settings(options.brick) if options.brick else {}),
    )


def _suiting(material: Material | None) -> dict[str, Any]:
    return usual_settings(material) | brick_settings(usual_brick(material))


def _cells(options: Namespace, settings: dict[str, Any], brick: Size, filling: Filling) -> Cells | None:
    """The cells that the options ask for, if any. `--wall` also fits the brick in `settings`."""
    cells: Cells | None = options.cells
    if options.wall:
        with blaming("--wall"):
            if cells:
                brick = options.wall[0] / cells[0], options.wall[1] / cells[1]
                if not CELL_MM_RANGE[0] <= min(brick) <= max(brick) <= CELL_MM_RANGE[1]:
                    raise BadInput(
                        "with these --cells a brick would not be {} to {} mm".format(*CELL_MM_RANGE)
                    )
            else:
                cells, brick = starters.fitted(options.wall, brick_of(settings, brick), filling, settings)
        settings |= brick_settings(brick)
    if cells and options.bond and (whole := _whole_repeats(cells, filling, settings, brick)) != cells:
        _warn("--cells: the bond will not meet itself at the seamless border; {}x{} would".format(*whole))
    return cells


def _whole_repeats(cells: Cells, filling: Filling, settings: dict[str, Any], brick: Size) -> Cells:
    """The nearest cells at which a bond meets itself across the seamless borders."""
    if isinstance(filling, str):
        return cells
    steps = np.where(
        [bool(settings.get(f"seamless_{axis}")) for axis in "xy"],
        repeat_cells(filling, brick_of(settings, brick)),
        1,
    )
    columns, rows = (
        (np.rint(np.divide(cells, steps)).clip(1, MAX_CELLS // steps) * steps).astype(int).tolist()
    )
    return columns, rows


def _followed(
    options: Namespace, recipe: Recipe, pantry: Pantry, material: Material | None, bond: Filling | None
) -> Wall:
    source = options.recipe or ("--cells" if options.cells else "--example")
    with blaming(source):
        settings = recipe.settings | _settings(options)
        ground = material or pantry.material(recipe.material, "material")
        if not bond and recipe.bond is not None:
            bond = pantry.filling(recipe.bond, "bond", AUTOMATIC)
        brick, filling = recipe.brick or usual_brick(ground), bond or usual_filling(ground)
    cells = _cells(options, settings, brick, filling)
    if cells is None and options.example and not recipe.pieces:  # painted in cells, so it keeps them
        cells, _ = starters.fitted(recipe.size_mm, brick, filling if options.bond else AUTOMATIC, settings)
    with blaming(source):
        return starters.follow(recipe, cells, material, bond=bond, pantry=pantry, **settings)


def _masked(options: Namespace, material: Material | None, filling: Filling) -> Wall:
    from brickwall_gui.files.images import read_image
    from brickwall_gui.files.masks import MaskImage, Reading

    outside = _filling("--outside", "running" if options.outside is None else options.outside, HOLE)
    usual, contrast = MATERIALS.find(DEFAULT_MATERIAL), MATERIALS.find(_CONTRAST_MATERIAL)
    inside = material or (usual if outside == HOLE else contrast)
    around = contrast if inside.name == usual.name else usual
    if outside != HOLE and options.outside_material is not None:
        with blaming("--outside-material"):
            around = MATERIALS.find(options.outside_material)
            if around.name == inside.name and around != inside:
                raise BadInput(f"differs from --material, but has the same name, {around.name!r}")
    image, settings = MaskImage.of(read_image(options.mask)), _suiting(inside) | _settings(options)
    cells = _cells(options, settings, usual_brick(inside), filling if outside == HOLE else outside)
    cells = cells or image.natural_cells(*brick_of(settings, usual_brick(inside)))
    reading = Reading(by=options.by, invert=options.invert, keep_thin=options.keep_thin)
    with blaming(f"--by: {options.mask}"):
        mask = image.cells(*cells, reading)
    warning = None
    if advice := image.advice(mask, reading):
        better = advice.reading
        steps = {
            "--by brightness": better.by != reading.by,
            "--keep-thin": better.keep_thin != reading.keep_thin,
            "--invert" if better.invert else "without --invert": better.invert != reading.invert,
        }
        warning = f"{options.mask}: {advice.problem}; try {' '.join(step for step in steps if steps[step])}"
        if not mask.any():
            raise BadInput(warning)
    with blaming("--cells"):
        coats = [(~mask, paint_of(outside, around)), (mask, paint_of(filling, inside))]
        wall = starters.build(cells, list(coats), **settings)
    if warning:
        _warn(warning)
    return wall


def _filling(option: str, name: str, other: str) -> Filling:
    """A bond, or the one other filling that an option takes."""
    with blaming(option):
        return names.match(name, [other]) or find_bond(name)


def _warn(message: str) -> None:
    print(one_line(f"brickwall: {message}"), file=sys.stderr)
