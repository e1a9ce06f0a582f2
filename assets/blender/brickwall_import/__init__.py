"""Brickwall's add-on for Blender.

It runs in Blender's Python, so it imports nothing of Brickwall's, nor numpy, which Debian's Blender lacks.
"""

import bpy

from . import following
from .importing import ImportWall, draw_menu_entry

bl_info = {
    "name": "Brickwall",
    "description": "Builds a wall from any map of a Brickwall export, and follows later exports",
    "location": "File > Import > Brickwall Export",
    "category": "Import-Export",
    "version": (1, 0, 0),
    "blender": (3, 4, 0),
}


def register() -> None:
    bpy.utils.register_class(ImportWall)
    bpy.types.TOPBAR_MT_file_import.append(draw_menu_entry)
    following.start()


def unregister() -> None:
    following.stop()
    bpy.types.TOPBAR_MT_file_import.remove(draw_menu_entry)
    bpy.utils.unregister_class(ImportWall)
