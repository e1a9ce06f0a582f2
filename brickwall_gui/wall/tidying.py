"""The materials that a wall holds but does not show, and the edit that drops them."""

from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.paint import remove_material


def unused_materials(wall: Wall) -> list[Material]:
    """A wall that is all hole keeps its first material."""
    kept = wall.materials_in_use or wall.settings.materials[:1]
    return [material for material in wall.settings.materials if material not in kept]


def remove_unused_materials(draft: Draft) -> None:
    for material in unused_materials(draft.wall):
        remove_material(draft, material.name)
