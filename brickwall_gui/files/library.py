"""The artist's own materials and patterns, kept as files beside the shipped ones."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Generic, TypeVar

from brickwall_gui import jsontext, names
from brickwall_gui.errors import BadInput, UnknownName, describe
from brickwall_gui.files import atomic
from brickwall_gui.files.reading import read
from brickwall_gui.limits import MAX_JSON_BYTES
from brickwall_gui.wall import typed
from brickwall_gui.wall.bonding.bonds import WEAVES, Bond, builtin_bonds
from brickwall_gui.wall.bonding.patterns import Pattern, builtin_patterns
from brickwall_gui.wall.materials.material import Material, builtin_materials

Item = TypeVar("Item", Material, Pattern)

_PACKED = ".brickmaterial"  # a material with the pictures of its scan
SUFFIXES = (".json", _PACKED)


def home() -> Path:
    """The folder for preferences, the library and recovery files."""
    if chosen := os.environ.get("BRICKWALL_HOME"):
        return Path(chosen)
    from platformdirs import user_data_path

    return user_data_path("brickwall", appauthor=False)


@dataclass(frozen=True)
class Shelf(Generic[Item]):
    kind: str
    schema: type[Item]
    builtin: Callable[[], dict[str, Item]]

    @property
    def folder(self) -> Path:
        return home() / f"{self.kind}s"

    def load(self, path: Path, *, quick: bool = False) -> Item:
        if path.suffix.lower() == _PACKED:
            from brickwall_gui.files.scans import storing

            packed: object = storing.load(path, quick=quick)
            if not isinstance(packed, self.schema):
                raise BadInput(f"{path}: is a material, not a {self.kind}")
            return packed
        item = typed.load(read(path, MAX_JSON_BYTES), self.schema, str(path))
        if isinstance(item, Material) and item.photo is not None:
            from brickwall_gui.files.images import checked_photo

            checked_photo(item.photo, f"{path}: `photo`")
        if isinstance(item, Material) and item.scan is not None:
            from brickwall_gui.files.scans import storing

            storing.check(item.scan, str(path))
        return item

    def own(self) -> tuple[dict[Path, Item], list[str]]:
        """The artist's items, and a line for each file that cannot be read."""
        items, problems = {}, []
        for path in sorted(path for path in self.folder.glob("*") if path.suffix.lower() in SUFFIXES):
            try:
                items[path] = self.load(path, quick=True)  # the editor's start waits for this
            except BadInput as error:
                problems.append(str(error))
        return items, problems

    def all(self) -> list[Item]:
        """One item for each name; the artist's own wins over a shipped one."""
        named: dict[str, Item] = {item.name: item for item in self.builtin().values()}
        named.update((item.name, item) for item in self.own()[0].values())
        return [named[name] for name in named]

    def find(self, name: str) -> Item:
        """By shipped name, by the path of a file, or by the name of one of the artist's own.

        Case, spacing and punctuation count only where two names differ in nothing else.
        """
        if name in self.builtin():
            return self.builtin()[name]
        if name.lower().endswith(SUFFIXES) or os.path.isfile(name):  # noqa: PTH113  (never raises)
            return self.load(Path(name))
        if name.lower() in self.builtin() and self.path_of(name) is None:
            return self.builtin()[name.lower()]
        named = {item.name: item for item in self.all()}
        if found := names.match(name, named):
            return named[found]
        if found := names.match(name, self.builtin()):
            return self.builtin()[found]
        if (own := self.folder / f"{_stem(name)}.json").is_file():
            return self.load(own)
        raise UnknownName(f"no {self.kind} is called {name!r}; there are: {', '.join(self.builtin())}")

    def path_of(self, name: str) -> Path | None:
        return next((path for path, item in self.own()[0].items() if item.name == name), None)

    def keep(self, item: Item) -> Path:
        """Save an item, over the artist's earlier one of the same name only."""
        suffix = _PACKED if isinstance(item, Material) and item.scan else ".json"
        stems = (f"{_stem(item.name)}{f'-{n}' if n > 1 else ''}" for n in count(1))
        free = (new for stem in stems if not (new := self.folder / f"{stem}{suffix}").exists())
        earlier = self.path_of(item.name)
        path = earlier if earlier and earlier.suffix.lower() == suffix else next(free)
        atomic.make_folder(self.folder)
        if isinstance(item, Material) and item.scan:
            from brickwall_gui.files.scans import storing

            storing.save(item, path)
        else:
            atomic.write(path, jsontext.dump(item))
        if earlier and earlier != path:
            _delete(earlier)
        return path

    def drop(self, name: str) -> None:
        """Delete the artist's item of that name."""
        if path := self.path_of(name):
            _delete(path)


def _delete(path: Path) -> None:
    try:
        path.unlink()
    except OSError as error:
        raise BadInput(f"{path}: cannot be deleted: {describe(error)}") from error


def _stem(name: str) -> str:
    """A name as a file name that is safe on every system."""
    stem = re.sub(r"\W+", "-", name.lower()).strip("-")[:48] or "unnamed"
    return f"{stem}-own" if re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem) else stem


MATERIALS = Shelf("material", Material, builtin_materials)
PATTERNS = Shelf("pattern", Pattern, builtin_patterns)


def find_bond(name: str) -> Bond:
    """A pattern as the shelf finds it, or else a weave."""
    try:
        return PATTERNS.find(name)
    except UnknownName:
        weaves = {spelling: weave for weave in WEAVES for spelling in (weave.key, weave.name)}
        if found := names.match(name, weaves):
            return weaves[found]
    raise UnknownName(f"no bond is called {name!r}; there are: {', '.join(builtin_bonds())}")
