"""Recipes in files, whose paths start at the recipe's folder."""

import os
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar

from brickwall_gui.files.coat_pictures import recipe_picture
from brickwall_gui.files.library import MATERIALS, SUFFIXES, find_bond
from brickwall_gui.files.reading import read
from brickwall_gui.limits import MAX_JSON_BYTES
from brickwall_gui.wall import typed
from brickwall_gui.wall.recipes import Drawing, Pantry, Recipe, Traced

T = TypeVar("T")


def read_recipe(path: Path) -> tuple[Recipe, Pantry]:
    """A recipe, and what finds its names: shipped, in the artist's library, or in files beside it."""
    recipe, folder = typed.load(read(path, MAX_JSON_BYTES), Recipe, str(path)), path.parent

    def by_name_or_path(find: Callable[[str], T]) -> Callable[[str], T]:
        return cache(lambda name: find(_located(name, folder)))

    @cache
    def trace(
        picture: str | None, text: str | None, font: str | None, by: Any, invert: bool | None
    ) -> Traced:
        from brickwall_gui.files import contours

        if picture is not None:
            return contours.read_contours(beside(folder, picture), by=by, invert=invert)
        return contours.trace_text(text or "", font and _located(font, folder))

    def trace_drawing(drawing: Drawing) -> Traced:
        return trace(drawing.picture, drawing.text, drawing.font, drawing.by, drawing.invert)

    pictures = partial(
        recipe_picture, path_of=partial(beside, folder), font_of=partial(_located, folder=folder)
    )
    return recipe, Pantry(
        by_name_or_path(MATERIALS.find), by_name_or_path(find_bond), trace_drawing, pictures
    )


def beside(folder: Path, name: str) -> Path:
    """A path that a recipe gives, with either kind of slash."""
    return folder / name.replace("\\", "/")


def _located(name: str, folder: Path) -> str:
    """A name as it is, or a file name as its whole path."""
    path = beside(folder, name)
    is_file = path.suffix.lower() in SUFFIXES or (path.suffix and os.path.isfile(path))  # noqa: PTH113  (never raises)
    return str(path) if is_file else name
