"""Keeps the 3D view's scene in step with the open wall. Workers build the mesh and shade the maps."""

from concurrent.futures import Future
from functools import partial
from math import prod, sqrt
from typing import NamedTuple

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from brickwall_gui.editor.features.solid.scene import Model, Scene
from brickwall_gui.editor.features.solid.sheets import WHOLE_PIXELS, WallMaps
from brickwall_gui.editor.features.solid.stands import STANDS, plane
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.view.picture import THREADS
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.errors import BadInput
from brickwall_gui.limits import RELIEF_MM_RANGE
from brickwall_gui.solid import Mesh, sheet_of, solid_of
from brickwall_gui.solid.joining import end_to_end
from brickwall_gui.wall.change import Change, CoatStep, KitStep, SettingsStep
from brickwall_gui.wall.damage import Damage
from brickwall_gui.wall.kits.panels import opened_on
from brickwall_gui.wall.model import Wall

SOLID, RELIEF = "Solid wall", "With true relief"
SHAPES = (SOLID, RELIEF, *STANDS)

_RELIEF_TRIANGLES = 400_000


class _Built(NamedTuple):
    """The meshes of the open wall, or of another panel of its kit."""

    wall: Wall
    # As the kit keeps it, which is another object after each edit; None for the open wall.
    source: Wall | None
    mesh: Mesh
    face: Mesh  # to paint on
    problem: str  # why they are but a plane, if they are
    relief: Mesh | None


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
        self._neighbours: dict[int, tuple[_Built, WallMaps]] = {}  # by `Wall.variant`
        self.maps = self._new_maps(session.wall)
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

    def _new_maps(self, wall: Wall, pixels: int = WHOLE_PIXELS) -> WallMaps:
        maps = WallMaps(wall, self._shaders, pixels)
        maps.changed.connect(self.changed)
        maps.idle.connect(self._share_workers)
        maps.go_on()
        return maps

    def _share_workers(self) -> None:
        for maps in self._all_maps():
            maps.go_on()

    def _start_over(self) -> None:
        for maps in self._all_maps():
            maps.close_down()
        self.scene, self._staged, self._neighbours = None, object(), {}
        self.maps = self._new_maps(self._session.wall)
        self._rebuild()
        self.changed.emit()

    def _follow(self, change: Change) -> None:
        if change.alters_settings and all(map(_moves_only_the_light, change.steps)):
            return
        if self.shape == RELIEF or not all(isinstance(step, CoatStep) for step in change.steps):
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
            known = [
                built
                for built, _ in self._neighbours.values()
                if bool(built.relief) == (self.shape == RELIEF)
            ]
            done = partial(self._on_built, self.maps, self.shape)
            self._builder.submit(partial(_side_by_side, wall, self.shape, known), done)

    def _on_built(self, maps: WallMaps, shape: str, future: Future[list[_Built]]) -> None:
        row = future.result()
        if maps is self.maps:
            self._keep_neighbours([built for built in row if built.source])
        self._build()
        if maps is not self.maps:
            return
        models = []
        for built, stance in zip(row, end_to_end(built.wall for built in row), strict=True):
            own = self._neighbours[built.wall.variant][1] if built.source else maps
            mesh, face = stance.turned(built.mesh), stance.turned(built.face)
            relief = built.relief and stance.turned(built.relief)
            models.append(Model(mesh, face, own, stance.offset, built.mesh is built.face, relief))
        self.scene = Scene(tuple(models))
        self.problem = next((built.problem for built in row if built.problem), "")
        staged = STANDS.get(shape), row[0].wall.size_mm, len(row)
        if staged != self._staged:
            self._staged = staged
            self.reshaped.emit()
        self.rebuilt.emit()
        self.changed.emit()

    def _keep_neighbours(self, row: list[_Built]) -> None:
        """Have maps for these panels, and for no others. From close they get a finer sheet like any wall."""
        before, self._neighbours = self._neighbours, {}
        for built in row:
            if kept := before.pop(built.wall.variant, None):
                earlier, maps = kept
                if earlier is not built:
                    maps.wall = built.wall
                    maps.follow(Damage.whole(built.wall))
            else:
                maps = self._new_maps(built.wall, WHOLE_PIXELS // max(len(row), 2))
            self._neighbours[built.wall.variant] = built, maps
        for _, maps in before.values():
            maps.close_down()


def _moves_only_the_light(step: object) -> bool:
    if isinstance(step, KitStep):  # it comes with any edit of a kit
        return not step.changes_panels
    return isinstance(step, SettingsStep) and replace(step.before, light=step.after.light) == step.after


def _side_by_side(wall: Wall, shape: str, known: list[_Built]) -> list[_Built]:
    """The open wall among its kit's panels, in the order of the tabs. `known` ones are not built again."""
    own = _Built(wall, None, *_meshes(wall, shape))
    if not wall.kit or shape in STANDS:
        return [own]
    row, earlier = [own] * (wall.kit.open is None), {id(built.source): built for built in known}
    for place, (_, source) in enumerate(wall.kit.panels):
        if place == wall.kit.open:
            row.append(own)
        elif id(source) in earlier:
            row.append(earlier[id(source)])
        else:
            panel = opened_on(wall, place)
            row.append(_Built(panel, source, *_meshes(panel, shape)))
    return row


def _spacing_mm(wall: Wall) -> float:
    """Between the vertices of true relief: the export's, unless that is too many to orbit."""
    finest = sqrt(4 * prod(wall.size_mm) / _RELIEF_TRIANGLES)  # two triangles a square, on two faces
    return max(wall.settings.export.relief or 0, finest, RELIEF_MM_RANGE[0])


def _meshes(wall: Wall, shape: str) -> tuple[Mesh, Mesh, str, Mesh | None]:
    """The mesh, the face to paint on, why they are but a plane, if they are, and any relief."""
    if shape in STANDS:
        mesh = STANDS[shape](wall)
        return mesh, mesh, "", None
    try:
        face = sheet_of(wall)
    except BadInput as error:
        mesh = plane(wall)
        return mesh, mesh, str(error), None
    try:
        return solid_of(wall), face, "", solid_of(wall, _spacing_mm(wall)) if shape == RELIEF else None
    except BadInput as error:
        return face, face, str(error), None
