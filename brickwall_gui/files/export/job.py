"""An export from start to end: plan the files, check the request, then write all of them or none."""

import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import msgspec

from brickwall_gui import jsontext
from brickwall_gui.errors import BadInput
from brickwall_gui.files import atomic
from brickwall_gui.files.export import glb, godot, presets, tileset
from brickwall_gui.files.export.sizes import export_size
from brickwall_gui.files.export.textures import Progress, write_textures
from brickwall_gui.limits import MAX_PIXELS
from brickwall_gui.masonry.variants import check_seamless, variant_of
from brickwall_gui.wall.coats.coat import Coat
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import ExportSettings

if TYPE_CHECKING:
    from brickwall_gui.solid import Mesh


def planned_files(
    folder: Path, stem: str, settings: ExportSettings, coats: Sequence[Coat] = ()
) -> list[Path]:
    """The files that `export_wall` writes for a wall with these coats."""
    plans = [_plan(folder, each, settings, coats) for each in _stems(stem, settings).values()]
    last = [folder / f"{stem}.tsx"] if settings.tileset else []
    return [*(path for plan in plans for path in plan.values()), *last]


def _stems(stem: str, settings: ExportSettings) -> dict[int, str]:
    """How each set's files begin, by the number of its variant. Number 0 is the wall itself."""
    return {number: f"{stem}_{number}" for number in range(1, settings.variants + 1)} or {0: stem}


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
    wall: Wall, folder: Path, stem: str, settings: ExportSettings, progress: Progress | None = None
) -> list[Path]:
    """Write all the planned files, or none. `progress` gets 0..1 on this thread, and cancels by raising."""
    check_export(wall, stem, settings)
    stems, paths = _stems(stem, settings), planned_files(folder, stem, settings, wall.coats)
    atomic.make_folder(folder)

    def report(sets_done: int, share: float) -> None:
        if progress:
            progress((sets_done + share) / len(stems))

    with atomic.replacing(paths) as draft_of:
        for sets_done, (number, name) in enumerate(stems.items()):
            with ExitStack() as opened:
                plan = _plan(folder, name, settings, wall.coats)
                files = {content: opened.enter_context(draft_of(path)) for content, path in plan.items()}
                variant = variant_of(wall, number) if number else wall
                _write_set(variant, name, settings, files, folder, partial(report, sets_done))
        if settings.tileset:
            images = [_plan(folder, name, settings, ())["basecolor"].name for name in stems.values()]
            with draft_of(paths[-1]) as file:
                file.write(tileset.tileset_xml(stem, images, export_size(wall, settings)))
        report(len(stems), 0)
    return paths


def _write_set(
    wall: Wall,
    stem: str,
    settings: ExportSettings,
    files: dict[str, BinaryIO],
    scratch: Path,
    report: Progress,
) -> None:
    models: dict[BinaryIO, Mesh | None] = {files.pop("glb"): None} if "glb" in files else {}
    if settings.model:
        from brickwall_gui.solid import solid_of  # it needs shapely, which is slow to import

        models[files.pop("solid")] = solid_of(wall, settings.relief)
    drawing, embedded = files.pop("svg", None), presets.gltf_names(glb.TEXTURES, settings.preset)
    if material := files.pop("tres", None):
        images = {content: path.name for content, path in _plan(Path(), stem, settings, ()).items()}
        material.write(godot.material_tres(wall, stem, images))
    with ExitStack() as cleanup:
        for name in embedded:
            if models and name not in files:  # a model also holds the textures that were not asked for
                files[name] = cleanup.enter_context(tempfile.TemporaryFile(dir=scratch))
        share = 0.0 if not files else 0.8 if drawing else 1.0
        if files:
            write_textures(wall, settings, files, scratch, lambda done: report(share * done))
        for file, solid in models.items():
            glb.write_glb(file, wall, solid, stem, [files[name] for name in embedded], lambda: report(share))
    if drawing:
        from brickwall_gui.files.export import svg  # it needs shapely, which is slow to import

        svg.write_svg(drawing, wall, stem, lambda done: report(share + (1 - share) * done))


def check_export(wall: Wall, stem: str, settings: ExportSettings) -> None:
    """Raise `BadInput` for a request that `export_wall` would refuse."""
    sides = (settings.size,) if isinstance(settings.size, int) else settings.size
    if not all(1 <= side <= MAX_PIXELS for side in sides):
        raise BadInput(f"size {'x'.join(map(str, sides))}: each side must be from 1 to {MAX_PIXELS} pixels")
    if not stem or "\0" in stem or Path(f"{stem}.png").name != f"{stem}.png":
        raise BadInput(f"{stem!r}: cannot be part of a file's name")
    chosen = msgspec.structs.replace(settings, maps=tuple(dict.fromkeys(settings.maps)), folder="")
    jsontext.convert(msgspec.to_builtins(chosen), ExportSettings, "export settings")
    if settings.variants:
        check_seamless(wall)
    if settings.model:
        from brickwall_gui.solid import check_solid

        check_solid(wall, settings.relief)
    if settings.tileset:
        tileset.check_name(stem)
    if settings.material_file:
        presets.check_material_file(settings.preset)
    if presets.writes_tres(settings):
        godot.check_name(stem)
    if not planned_files(Path(), stem, settings, wall.coats):
        reason = "the wall has no visible coat" if "coats" in settings.maps else "choose at least one"
        raise BadInput(f"maps: nothing to export; {reason}")
