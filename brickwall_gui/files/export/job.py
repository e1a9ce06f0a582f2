"""An export from start to end: plan the files, check the request, then write all of them or none."""

import tempfile
from contextlib import ExitStack
from pathlib import Path

import msgspec

from brickwall_gui import jsontext
from brickwall_gui.errors import BadInput
from brickwall_gui.files import atomic
from brickwall_gui.files.export import glb, presets, svg
from brickwall_gui.files.export.textures import Progress, write_textures
from brickwall_gui.limits import MAX_PIXELS
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import ExportSettings


def planned_files(folder: Path, stem: str, settings: ExportSettings) -> list[Path]:
    """The files that `export_wall` writes."""
    return list(_plan(folder, stem, settings).values())


def _plan(folder: Path, stem: str, settings: ExportSettings) -> dict[str, Path]:
    plan = {name: folder / f"{stem}_{name}.png" for name in presets.image_names(settings)}
    if presets.PRESETS[settings.preset].model:
        plan["glb"] = folder / f"{stem}.glb"
    if settings.svg:
        plan["svg"] = folder / f"{stem}.svg"
    return plan


def export_wall(
    wall: Wall, folder: Path, stem: str, settings: ExportSettings, progress: Progress | None = None
) -> list[Path]:
    """Write all the planned files, or none. `progress` gets 0..1 on this thread, and cancels by raising."""
    _check(stem, settings)
    plan = _plan(folder, stem, settings)
    if not plan:
        raise BadInput("maps: nothing to export; choose at least one")
    atomic.make_folder(folder)

    report = progress or (lambda _: None)
    with atomic.replacing(list(plan.values())) as drafts, ExitStack() as cleanup:
        files = dict(zip(plan, drafts, strict=True))
        model, drawing = files.pop("glb", None), files.pop("svg", None)
        for name in glb.TEXTURES:
            if model and name not in files:  # a model also holds the textures that were not asked for
                files[name] = cleanup.enter_context(tempfile.TemporaryFile(dir=folder))
        share = 0.0 if not files else 0.8 if drawing else 1.0
        if files:
            write_textures(wall, settings, files, folder, lambda done: report(share * done))
        if model:
            glb.write_glb(model, wall, stem, [files[name] for name in glb.TEXTURES], lambda: report(share))
        if drawing:
            svg.write_svg(drawing, wall, stem, lambda done: report(share + (1 - share) * done))
        report(1.0)
    return list(plan.values())


def can_name_files(stem: str) -> bool:
    return bool(stem) and "\0" not in stem and Path(f"{stem}.png").name == f"{stem}.png"


def _check(stem: str, settings: ExportSettings) -> None:
    sides = (settings.size,) if isinstance(settings.size, int) else settings.size
    if not all(1 <= side <= MAX_PIXELS for side in sides):
        raise BadInput(f"size {'x'.join(map(str, sides))}: each side must be from 1 to {MAX_PIXELS} pixels")
    if not can_name_files(stem):
        raise BadInput(f"{stem!r}: cannot be part of a file's name")
    chosen = msgspec.structs.replace(settings, maps=tuple(dict.fromkeys(settings.maps)), folder="")
    jsontext.convert(msgspec.to_builtins(chosen), ExportSettings, "export settings")
