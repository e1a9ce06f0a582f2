"""Keeps the 3D view's scene in step with the open wall. Workers build the mesh and shade the maps."""

from concurrent.futures import Future
from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from brickwall_gui.editor.features.solid.scene import Model, Scene
from brickwall_gui.editor.features.solid.sheets import WallMaps
from brickwall_gui.editor.features.solid.stands import STANDS, plane
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.view.picture import THREADS
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.errors import BadInput
from brickwall_gui.solid import Mesh, sheet_of, solid_of
from brickwall_gui.wall.change import Change, SettingsStep
from brickwall_gui.wall.damage import Damage
from brickwall_gui.wall.model import Wall

SOLID = "Solid wall"
SHAPES = (SOLID, *STANDS)


class Staging(QObject):
    changed = Signal()  # the scene is another one, or has new texels
    reshaped = Signal()  # it is of another wall or shape, so the camera should find it anew
    rebuilt = Signal()  # it has new meshes

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.scene: Scene | None = None
        self.shape = SOLID
        self.problem = ""  # why the scene is not the solid that was asked for
        self._session = session
        self._shaders, self._builder = Workers(self, THREADS, patient=True), Workers(self, patient=True)
        self._is_outdated, self._staged = True, object()
        self.maps = self._new_maps()
        session.changed.connect(self._follow)
        session.opened.connect(self._start_over)
        self._build()

    @property
    def building(self) -> bool:
        return bool(self._builder.jobs)

    @property
    def done(self) -> bool:
        return not self.building and all(maps.done for maps in self._all_maps())

    def show(self, shape: str) -> None:
        self.shape = shape
        self._rebuild()

    def close_down(self) -> None:
        self._session.changed.disconnect(self._follow)
        self._session.opened.disconnect(self._start_over)
        for maps in self._all_maps():
            maps.close_down()

    def _all_maps(self) -> set[WallMaps]:
        return {self.maps, *(model.maps for model in (self.scene.models if self.scene else ()))}

    def _new_maps(self) -> WallMaps:
        maps = WallMaps(self._session.wall, self._shaders)
        maps.changed.connect(self.changed)
        maps.idle.connect(self._share_workers)
        maps.go_on()
        return maps

    def _share_workers(self) -> None:
        for maps in self._all_maps():
            maps.go_on()

    def _start_over(self) -> None:
        self.maps.close_down()
        self.scene, self._staged = None, object()
        self.maps = self._new_maps()
        self._rebuild()
        self.changed.emit()

    def _follow(self, change: Change) -> None:
        if all(map(_moves_only_the_light, change.steps)):
            return
        self._rebuild()
        self.maps.follow(Damage.of(self._session.wall, change))

    def _rebuild(self) -> None:
        self._is_outdated = True
        self._build()

    def _build(self) -> None:
        """One mesh at a time, of the wall as it is by then."""
        if self._is_outdated and not self._builder.jobs:
            self._is_outdated = False
            wall = self._session.wall.copy()
            done = partial(self._on_built, self.maps, self.shape, wall)
            self._builder.submit(partial(_meshes, wall, self.shape), done)

    def _on_built(
        self, maps: WallMaps, shape: str, wall: Wall, future: Future[tuple[Mesh, Mesh, str]]
    ) -> None:
        self._build()
        if maps is not self.maps:
            return
        mesh, face, self.problem = future.result()
        self.scene = Scene((Model(mesh, face, maps, cut_out=mesh is face),))
        staged = shape, wall.size_mm
        if staged != self._staged:
            self._staged = staged
            self.reshaped.emit()
        self.rebuilt.emit()
        self.changed.emit()


def _moves_only_the_light(step: object) -> bool:
    return isinstance(step, SettingsStep) and replace(step.before, light=step.after.light) == step.after


def _meshes(wall: Wall, shape: str) -> tuple[Mesh, Mesh, str]:
    """The mesh, the face to paint on, and why they are but a plane, if they are."""
    if shape != SOLID:
        mesh = STANDS[shape](wall)
        return mesh, mesh, ""
    try:
        face = sheet_of(wall)
    except BadInput as error:
        mesh = plane(wall)
        return mesh, mesh, str(error)
    try:
        return solid_of(wall), face, ""
    except BadInput as error:
        return face, face, str(error)
