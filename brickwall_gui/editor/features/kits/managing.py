"""What the Kit menu and the tabs do to a kit's panels."""

from collections.abc import Callable
from functools import partial

from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.widgets import prompts
from brickwall_gui.errors import sentence
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.edits import find_coat
from brickwall_gui.wall.kits import panels, sharing, starting
from brickwall_gui.wall.kits.naming import names_fault, unused_name
from brickwall_gui.wall.kits.owning import COATS, PIECES, Sort, Thing
from brickwall_gui.wall.model import Kit

Things = list[tuple[Sort, Thing]]


class Managing:
    def __init__(self, context: Context) -> None:
        self._context, self._session = context, context.session

    @property
    def kit(self) -> Kit | None:
        return self._session.wall.kit

    @property
    def open_name(self) -> str:
        """Empty unless a panel is open."""
        kit = self.kit
        return kit.panels[kit.open].name if kit and kit.open is not None else ""

    @property
    def chosen(self) -> Things:
        """The picked pieces and signs, or else the coat in hand if the wall has it."""
        picked, brush, wall = self._context.picked, self._context.brushes.now, self._session.wall
        things: Things = [(PIECES, each) for each in picked.of(picked.pieces)]
        things += [(COATS, each) for each in picked.of(picked.decals)]
        if not picked.refs and brush.coating:
            things = [(COATS, find_coat(wall, brush.coat(wall).seed))]
        return [(sort, thing) for sort, thing in things if thing]

    @property
    def chosen_is_common(self) -> bool:
        return any(sort.is_common(self._session.wall, thing) for sort, thing in self.chosen)

    def start(self) -> None:
        self._apply("Make a Kit", starting.start_kit)
        self._session.then(lambda: self._context.canvas.set_repeat(True))

    def add(self, ready: starting.Ready) -> None:
        self._apply("Add Panel", partial(starting.add_ready_panel, ready=ready))

    def open(self, place: int | None) -> None:
        self._context.open_panel(place)

    def step(self, direction: int) -> None:
        """To the next or the previous tab."""
        if kit := self.kit:
            places = [None, *range(len(kit.panels))]
            self.open(places[(places.index(kit.open) + direction) % len(places)])

    def duplicate(self) -> None:
        if (kit := self.kit) and kit.open is not None:
            name = unused_name(self.open_name, (panel.name for panel in kit.panels))
            self._apply("Duplicate Panel", partial(panels.add_panel, name=name, like=kit.open))

    def move(self, step: int) -> None:
        if self.open_name:
            self._session.apply("Move Panel", partial(panels.move_panel, step=step))

    def remove(self) -> None:
        if (kit := self.kit) and kit.open is not None:
            self._apply("Remove Panel", partial(panels.remove_panel, place=kit.open))

    def rename(self) -> None:
        """Asks until the name will do."""
        if not (kit := self.kit) or kit.open is None:
            return
        others = [panel.name for place, panel in enumerate(kit.panels) if place != kit.open]
        name: str | None = self.open_name
        while name := prompts.ask_name(self._context.parent, "Rename Panel", name or ""):
            if not (fault := names_fault([*others, name])):
                self._session.apply("Rename Panel", partial(panels.rename_panel, place=kit.open, name=name))
                return
            prompts.warn(self._context.parent, sentence(fault))

    def toggle_common(self) -> None:
        self.set_common(self.chosen, not self.chosen_is_common)

    def set_common(self, things: Things, common: bool) -> None:
        def edit(draft: Draft) -> None:
            for sort in dict.fromkeys(sort for sort, _ in things):
                move = sharing.make_common if common else sharing.make_own
                move(draft, sort, [thing for each, thing in things if each is sort])

        self._session.apply("Put in All Panels" if common else "Keep in One Panel", edit)
        for sort, thing in things:
            if sort is COATS and not thing.decal:  # the brush takes a common coat only if it is chosen
                self._context.brushes.set(coat_seed=thing.seed)

    def _apply(self, label: str, edit: Callable[[Draft], None]) -> None:
        self._context.let_go()
        self._session.apply(label, edit, self._session.wall.region.size)
