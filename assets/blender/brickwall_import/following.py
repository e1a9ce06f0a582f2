"""Following the files: when Brickwall exports again, the materials and meshes made from them change too."""

import bpy
from bpy.types import Material

from . import exports, materials, meshes

_POLL_SECONDS = 1.0


def start() -> None:
    bpy.app.timers.register(_poll, first_interval=_POLL_SECONDS, persistent=True)
    bpy.app.handlers.load_post.append(refresh)  # no timer runs in a render from the command line


def stop() -> None:
    if bpy.app.timers.is_registered(_poll):
        bpy.app.timers.unregister(_poll)
    bpy.app.handlers.load_post.remove(refresh)


def _poll() -> float:
    if not bpy.app.is_job_running("RENDER"):
        refresh()
    return _POLL_SECONDS


@bpy.app.handlers.persistent
def refresh(*_: object) -> None:
    """Update whatever was made from files that have changed since."""
    for material in bpy.data.materials:
        if "brickwall" in material and not material.library:
            try:
                _refresh(material)
            except (exports.Unreadable, OSError, RuntimeError) as error:  # the last is Blender's own
                print(f"Brickwall: {material.name} stays as it was. {error}")


def _refresh(material: Material) -> None:
    if not (source := materials.source_of(material)):
        return
    start = exports.start_of(source)
    stamp = exports.stamp(start)
    # A mesh follows its first material. It has a stamp of its own, as it must wait while it is in Edit Mode.
    ours = [mesh for mesh in bpy.data.meshes if "brickwall" in mesh and material in mesh.materials[:1]]
    free = [material, *(mesh for mesh in ours if not mesh.is_editmode and not mesh.library)]
    stale = [each for each in free if each.get("brickwall_files") != stamp]
    if not stale:
        return
    for each in stale:
        each["brickwall_files"] = stamp  # first, so that unreadable files are reported once
    export, metre = exports.read_export(start), material["brickwall"]["metre"]
    for each in stale:
        if each == material:
            materials.wire(material, export)
        else:
            meshes.follow(each, export, metre)
    for wall in bpy.data.objects:
        if not wall.library and any(slot.material == material for slot in wall.material_slots):
            meshes.follow_resolution(wall, export, metre)
