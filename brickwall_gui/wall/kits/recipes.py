"""The `panels` of a recipe."""

from collections.abc import Callable

from msgspec.structs import replace

from brickwall_gui.errors import BadInput, blaming
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.conflicts import find_kit_fault
from brickwall_gui.wall.folding.edits import set_plan
from brickwall_gui.wall.kits.owning import SORTS
from brickwall_gui.wall.kits.panels import add_panel, open_panel
from brickwall_gui.wall.kits.sharing import share, with_things
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.recipes import Recipe, Size, folds_of


def follow_panels(wall: Wall, recipe: Recipe, furnish: Callable[[Draft, Recipe], None], scale: Size) -> None:
    """Make a wall the kit of a recipe, with its first panel open. `furnish` lays pieces, stones and coats."""
    if not any(wall.periods_mm):
        raise BadInput('`panels`: only a seamless wall can have them. Add `"seamless": "x"`')
    for number, entry in enumerate(recipe.panels):
        add_panel(draft := Draft(wall), entry.name)
        own = replace(recipe, pieces=entry.pieces, stones=entry.stones, coats=entry.coats)
        with blaming(f"`panels[{number}]`"):
            folds = None if entry.folds is None else folds_of(replace(recipe, folds=entry.folds), scale)
            set_plan(draft, folds=folds, curve=entry.curve)
            furnish(draft, own)
            for coat in (coat for coat in recipe.coats if coat.is_weather):
                from brickwall_gui.wall.coats.weather import streak_panel  # scipy is slow to import

                streak_panel(Draft(wall), coat.weather_strength, coat.seed)
            assert wall.kit
            common = wall.kit.common
            share(draft, with_things(common, wall, *(sort.of(common) for sort in SORTS)))
            if fault := find_kit_fault(wall.kit):
                raise BadInput(fault)
    open_panel(Draft(wall), 0)
