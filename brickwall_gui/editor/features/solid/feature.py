"""Plugs in the 3D view and the plan tool. Nothing of the view itself is loaded until it is first opened."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from brickwall_gui.editor.features.solid.folding import FOLD, FoldTabs, FoldTool
from brickwall_gui.editor.features.solid.plan_bar import PlanBar
from brickwall_gui.editor.plugs import Context, Feature, ToolEntry
from brickwall_gui.editor.widgets import paths, prompts
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.wall.folding.refolding import READY_PLANS, stand_on

if TYPE_CHECKING:
    from brickwall_gui.editor.features.solid.pane import Pane


def feature(context: Context) -> Feature:
    viewer = Viewer(context)
    commands = [
        Command(
            "solid",
            "&3D View",
            "Z",
            viewer.toggle,
            icon="solid",
            hint="See the wall as a solid in daylight, and paint on it there",
            checked=lambda: viewer.pane is not None,
        ),
        Command(
            "solid-alone",
            "3D View &Alone",
            "Shift+Z",
            viewer.toggle_alone,
            hint="In place of the canvas",
            checked=lambda: not context.stage.canvas_shown,
        ),
        Command(
            "solid-picture", "Save 3D Vie&w as Picture…", "", viewer.save_picture, enabled=lambda: viewer.pane
        ),
    ]
    tool = FoldTool(context.bench)
    ready = [
        Command(
            f"plan-{title.lower()}",
            title,
            "",
            partial(_take_plan, context, title),
            hint="The wall keeps its length",
        )
        for title in READY_PLANS
    ]
    by_hand = Command("plan", "Thickness, Folds and Curve", "", partial(context.run, f"tool-{FOLD}"))
    return Feature(
        menus={"&View": [commands], "&Wall/&Plan": [ready, [by_hand]]},
        tools=[ToolEntry(FOLD, tool, "Shift+F", PlanBar(context, tool, ready))],
        marks=[FoldTabs(context, tool).draw],
        closed=viewer.close,
    )


def _take_plan(context: Context, title: str) -> None:
    session = context.session
    session.apply(
        f"{title} plan",
        lambda draft: stand_on(draft, READY_PLANS[title](draft.wall)),
        session.wall.region.size,
    )
    context.brushes.set(tool=FOLD)


class Viewer(QObject):
    """Opens and closes the 3D view."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.parent)
        self.pane: Pane | None = None
        self._context, self._stage = context, context.stage
        context.session.opened.connect(self._on_open)

    def toggle(self) -> None:
        if self.pane:
            self.close()
        else:
            self._open()

    def toggle_alone(self) -> None:
        if pane := self.pane or self._open():
            self._stage.show_canvas(not self._stage.canvas_shown)
            pane.alone.setText("Alone" if self._stage.canvas_shown else "With canvas")

    def close(self) -> None:
        if pane := self.pane:
            self.pane = None
            pane.view.close_down()
            self._stage.remove(pane.view, pane)

    def save_picture(self) -> None:
        from brickwall_gui.editor.features.solid.photograph import JPEG_SUFFIXES, save_picture

        parent, session, preferences = self._context.parent, self._context.session, self._context.preferences
        folder = paths.unspell(preferences.text("views")) or (
            session.path.parent if session.path else Path.home()
        )
        start = Path(folder, f"{session.name}_view.png")
        path = prompts.choose_target(
            parent, "Save 3D view", start, "Pictures (*.png *.jpg *.jpeg)", ".png", *JPEG_SUFFIXES
        )
        with prompts.reporting(parent):
            if path and self.pane and save_picture(self.pane.view, path):
                preferences.set("views", paths.spell(path.parent))
                self._context.status.tell(f"Saved {paths.spell(path)}.")

    def _on_open(self) -> None:
        settings = self._context.session.wall.settings
        if self.pane:
            self._stage.arrange()
        elif settings.folds or settings.curve:
            self._context.status.tell("This wall is shown unrolled. Press Z to see it in 3D.")

    def _open(self) -> "Pane | None":
        try:
            from brickwall_gui.editor.features.solid.gl import NoOpenGL
            from brickwall_gui.editor.features.solid.pane import Pane
        except ImportError as error:  # of a library that Qt's OpenGL needs
            return self._refuse(error)
        try:
            self.pane = Pane(self._context)
        except NoOpenGL as error:
            return self._refuse(error)
        self._stage.add(self.pane.view, self.pane)
        return self.pane

    def _refuse(self, cause: Exception) -> "Pane | None":
        prompts.warn(
            self._context.parent,
            f"The 3D view needs OpenGL 3.3, but {cause}.\n\n"
            "All else works without it, and the export can still write the solid model.",
        )
        return None
