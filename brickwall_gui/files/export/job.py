"""An export from start to end: plan the files, check the request, then write all of them or none."""

import dataclasses
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

import msgspec

from brickwall_gui import jsontext
from brickwall_gui.errors import BadInput, blaming
from brickwall_gui.files import atomic
from brickwall_gui.files.export import glb, godot, presets, tileset
from brickwall_gui.files.export.notes import has_holes
from brickwall_gui.files.export.sizes import export_size, unclipped_range_mm
from brickwall_gui.files.export.textures import Progress, write_textures
from brickwall_gui.limits import MAX_PIXELS
from brickwall_gui.masonry.variants import check_seamless, variant_of
from brickwall_gui.wall.coats.coat import Coat
from brickwall_gui.wall.kits.naming import file_word, folded
from brickwall_gui.wall.kits.panels import panel_walls
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import ExportSettings

if TYPE_CHECKING:
    from brickwall_gui.solid import Mesh


class _Set(NamedTuple):
    """The files of one wall, panel or variant."""

    stem: str
    wall: Wall
    variant: int  # 0 is the wall itself


def planned_files(folder: Path, stem: str, settings: ExportSettings, wall: Wall) -> list[Path]:
    """The files that `export_wall` writes."""
    plans = [_plan(folder, each.stem, settings, each.wall.coats) for each in _sets(wall, stem, settings)]
    last = [folder / f"{stem}.tsx"] if settings.tileset else []
    return [*(path for plan in plans for path in plan.values()), *last]


def _sets(wall: Wall, stem: str, settings: ExportSettings) -> list[_Set]:
    panels = {f"{stem}_{file_word(name)}": panel for name, panel in panel_walls(wall).items()}
    return [
        _Set(
            f"{start}_{number}" if number else start,
            dataclasses.replace(each, fixed_height_range_mm=settings.height_range),
            number,
        )
        for start, each in (panels or {stem: wall}).items()
        for number in range(1, settings.variants + 1) or [0]
    ]


def _plan(folder: Path, stem: str, settings: ExportSettings, coats: Sequence[Coat]) -> dict[str, Path]:
    """One set's files, by what they hold."""
    plan = {
        name: folder / f"{stem}_{word}.png" for name, word in presets.image_words(settings, coats).items()
    }
    if presets.PRESETS[settings.preset].model:
        plan["glb"] = folder / f"{stem}.glb"
    if settings.model:
        plan["solid"] = folder / f"{stem}_model.glb"
    if presets.writes_tres(settings):
        plan["tres"] = folder / f"{stem}.tres"
    if settings.svg:
        plan["svg"] = folder / f"{stem}.svg"
    return plan


def export_wall(
    wall: Wall,
    folder: Path,
    stem: str,
    settings: ExportSettings,
    progress: Progress | None = None,
    warn: Callable[[str], object] | None = None,
) -> list[Path]:
    """Write all the planned files, or none. `progress` gets 0..1 on this thread, and cancels by raising.

    `warn` hears if a fixed height range has clipped the wall.
    """
    check_export(wall, stem, settings)
    sets, paths = _sets(wall, stem, settings), planned_files(folder, stem, settings, wall)
    clipped = 0.0
    atomic.make_folder(folder)

    def report(sets_done: int, share: float) -> None:
        if progress:
            progress((sets_done + share) / len(sets))

    with atomic.replacing(paths) as draft_of:
        for sets_done, (name, panel, number) in enumerate(sets):
            with ExitStack() as opened:
                plan = _plan(folder, name, settings, panel.coats)
                files = {content: opened.enter_context(draft_of(path)) for content, path in plan.items()}
                variant = variant_of(panel, number) if number else panel
                share = _write_set(variant, name, settings, files, folder, partial(report, sets_done))
                clipped = max(clipped, share)
        if settings.tileset:
            images = [_plan(folder, each.stem, settings, ())["basecolor"].name for each in sets]
            with draft_of(paths[-1]) as file:
                file.write(tileset.tileset_xml(stem, images, export_size(wall, settings)))
        report(len(sets), 0)
    if clipped and warn:
        share_words = (
            f"{100 * clipped:.2g} %"
            if 0.001 <= clipped < 0.99
            else "nearly all"
            if clipped > 0.5
            else "a few"
        )
        warn(
            f"a height range of {settings.height_range:g} mm clips {share_words} of the height map’s pixels; "
            f"{unclipped_range_mm(wall)} mm holds them all"
        )
    return paths


def _write_set(
    wall: Wall,
    stem: str,
    settings: ExportSettings,
    files: dict[str, BinaryIO],
    scratch: Path,
    report: Progress,
) -> float:
    """Returns the share of the height map that is clipped."""
    clipped = 0.0
    models: dict[BinaryIO, Mesh | None] = {files.pop("glb"): None} if "glb" in files else {}
    if settings.model:
        from brickwall_gui.solid import solid_of  # it needs shapely, which is slow to import

        unclipped = dataclasses.replace(wall, fixed_height_range_mm=None)
        with blaming(f"{stem}_model.glb"):
            models[files.pop("solid")] = solid_of(unclipped, settings.relief)
    drawing = files.pop("svg", None)
    embedded = {
        file: presets.model_images(settings.preset, opaque=solid is not None and has_holes(wall))
        for file, solid in models.items()
    }
    if material := files.pop("tres", None):
        images = {content: path.name for content, path in _plan(Path(), stem, settings, ()).items()}
        material.write(godot.material_tres(wall, stem, images))
    with ExitStack() as cleanup:
        for name in chain(*embedded.values()):
            if name not in files:  # a model also holds the textures that were not asked for
                files[name] = cleanup.enter_context(tempfile.TemporaryFile(dir=scratch))
        share = 0.0 if not files else 0.8 if drawing else 1.0
        if files:
            clipped = write_textures(wall, settings, files, scratch, lambda done: report(share * done))
        for file, solid in models.items():
            glb.write_glb(
                file, wall, solid, stem, [files[name] for name in embedded[file]], lambda: report(share)
            )
    if drawing:
        from brickwall_gui.files.export import svg  # it needs shapely, which is slow to import

        svg.write_svg(drawing, wall, stem, lambda done: report(share + (1 - share) * done))
    return clipped


def check_export(wall: Wall, stem: str, settings: ExportSettings) -> None:
    """Raise `BadInput` for a request that `export_wall` would refuse."""
    sides = (settings.size,) if isinstance(settings.size, int) else settings.size
    if not all(1 <= side <= MAX_PIXELS for side in sides):
        raise BadInput(f"size {'x'.join(map(str, sides))}: each side must be from 1 to {MAX_PIXELS} pixels")
    if not stem or "\0" in stem or Path(f"{stem}.png").name != f"{stem}.png":
        raise BadInput(f"{stem!r}: cannot be part of a file's name")
    chosen = msgspec.structs.replace(settings, maps=tuple(dict.fromkeys(settings.maps)), folder="")
    jsontext.convert(msgspec.to_builtins(chosen), ExportSettings, "export settings")
    if max(size := export_size(wall, settings)) > MAX_PIXELS:
        raise BadInput(
            f"{settings.pixels_per_metre:g} pixels per metre make {size[0]}x{size[1]}: "
            f"each side must be at most {MAX_PIXELS} pixels"
        )
    if settings.variants:
        check_seamless(wall)
    if settings.model:
        from brickwall_gui.solid import check_solid

        for name, panel in panel_walls(wall).items():
            with blaming(f"the panel “{name}”"):
                check_solid(panel, settings.relief)
        if not wall.kit:
            check_solid(wall, settings.relief)
    if settings.tileset:
        for each in _sets(wall, stem, settings):
            tileset.check_name(each.stem)
    if settings.material_file:
        presets.check_material_file(settings.preset)
    if presets.writes_tres(settings):
        for each in _sets(wall, stem, settings):
            godot.check_name(each.stem)
    names = Counter(folded(file.name) for file in planned_files(Path(), stem, settings, wall))
    for name in (name for name, times in names.items() if times > 1):
        raise BadInput(f"two panels would both write {name}; rename one")
    if not names:
        reason = "the wall has no visible coat" if "coats" in settings.maps else "choose at least one"
        raise BadInput(f"maps: nothing to export; {reason}")
