"""Ticks the Brickwall add-on in Blender's preferences at its next start, and then removes itself."""

from pathlib import Path

import bpy

_ADDON = "brickwall_import"


def register() -> None:
    """Blender runs its startup scripts before it enables the add-ons that the preferences list."""
    addons = bpy.context.preferences.addons
    if _ADDON not in addons:
        addons.new().module = _ADDON
    bpy.app.timers.register(_keep, persistent=True)  # operators cannot run yet


def unregister() -> None:
    if bpy.app.timers.is_registered(_keep):
        bpy.app.timers.unregister(_keep)


def _keep() -> None:
    bpy.ops.wm.save_userpref()
    Path(__file__).unlink(missing_ok=True)
