"""The materials and patterns on offer, read once and again after each change."""

from functools import cached_property

from PySide6.QtCore import QObject, Signal

from brickwall_gui.files.library import MATERIALS, PATTERNS, Item, Shelf
from brickwall_gui.wall.bonding.bonds import WEAVES, Bond, builtin_bonds, offered_bonds
from brickwall_gui.wall.bonding.patterns import Pattern
from brickwall_gui.wall.materials.material import Material

_COMMON_BONDS = (
    "running", "true-flemish", "english", "stack", "soldier", "ashlar",
    "herringbone", "herringbone-45", "basket-weave", "fan",
)  # fmt: skip


class Library(QObject):
    changed = Signal()

    @cached_property
    def materials(self) -> list[Material]:
        return MATERIALS.all()

    @cached_property
    def patterns(self) -> list[Pattern]:
        return PATTERNS.all()

    @property
    def bonds(self) -> list[Bond]:
        """Patterns and weaves alike, the common ones first."""
        rank = {name: place for place, name in enumerate(self._common_names)}
        offered = offered_bonds().values()
        patterns = (each for each in self.patterns if each in offered or each not in self._shipped)
        bonds: list[Bond] = [*WEAVES, *patterns]
        return sorted(bonds, key=lambda bond: rank.get(bond.name, len(rank)))

    def is_rare(self, bond: Bond) -> bool:
        """Is it shipped, but seldom wanted? The artist's own never are."""
        return bond.name not in self._common_names and bond in self._shipped

    @cached_property
    def _shipped(self) -> list[Bond]:
        return list(builtin_bonds().values())

    @cached_property
    def _common_names(self) -> list[str]:
        shipped = builtin_bonds()
        return [shipped[key].name for key in _COMMON_BONDS]

    def keep(self, shelf: Shelf[Item], item: Item) -> None:
        shelf.keep(item)
        self._reload()

    def drop(self, shelf: Shelf[Item], name: str) -> None:
        shelf.drop(name)
        self._reload()

    def problems(self) -> list[str]:
        return MATERIALS.own()[1] + PATTERNS.own()[1]

    def _reload(self) -> None:
        self.materials, self.patterns = MATERIALS.all(), PATTERNS.all()
        self.changed.emit()
