"""What a menu entry, its shortcut and its toolbar button are made from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace


@dataclass(frozen=True)
class Command:
    name: str
    label: str
    keys: str  # alternatives are separated by spaces
    run: Callable[[], object]
    _: KW_ONLY
    icon: str = ""
    hint: str = ""
    enabled: Callable[[], object] | None = None
    checked: Callable[[], bool] | None = None
    mid_stroke: bool = False  # may run without ending the gesture under way
    entries: "Callable[[], Sequence[Command]] | None" = None  # it is a submenu, listed afresh when it opens


# A menu is a list of groups, with a line between them. "A/B" is a submenu.
Menus = dict[str, list[list[Command]]]


def merged(tables: Iterable[Menus], overrides: Sequence[Command] = ()) -> Menus:
    """Menus of one title become one, with their groups in the order given."""
    whole: Menus = {}
    for table in tables:
        for title, groups in table.items():
            whole.setdefault(title, []).extend(
                [_yielding(own, overrides) for own in group] for group in groups
            )
    return whole


def _yielding(own: Command, overrides: Sequence[Command]) -> Command:
    """The command, but giving way to the first enabled override of its name."""
    rivals = [other for other in overrides if other.name == own.name]
    if not rivals:
        return own

    def able() -> list[Command]:
        return [each for each in (*rivals, own) if each.enabled is None or each.enabled()]

    return replace(own, run=lambda: able() and able()[0].run(), enabled=able)
