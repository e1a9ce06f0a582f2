"""Text as shapes, for the editor and for recipes."""

from brickwall_gui.wall.lettering.fonts import families
from brickwall_gui.wall.lettering.layout import Lettering, recipe_letters, typeset
from brickwall_gui.wall.lettering.letters import Letters

__all__ = ["Lettering", "Letters", "families", "recipe_letters", "typeset"]
