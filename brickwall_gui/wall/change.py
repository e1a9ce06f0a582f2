"""Reversible records of what an edit did to a wall."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from brickwall_gui.wall.coats.coat import Coat
from brickwall_gui.wall.coats.texture import SparseTexture
from brickwall_gui.wall.model import Indices, Kit, Wall
from brickwall_gui.wall.pieces.piece import BoxMm
from brickwall_gui.wall.settings import Settings

_STEP_OVERHEAD_BYTES = 600  # three array headers and the record itself


@dataclass(frozen=True, slots=True)
class LayerStep:
    layer: str
    where: NDArray[np.int32] | None  # flat indices; None for the whole layer
    before: NDArray[Any]
    after: NDArray[Any]

    def apply(self, wall: Wall) -> None:
        if self.where is None:
            setattr(wall, self.layer, self.after.copy())
        else:
            _entries(getattr(wall, self.layer))[self.where] = self.after

    def inverse(self) -> "LayerStep":
        return LayerStep(self.layer, self.where, self.after, self.before)

    @property
    def nbytes(self) -> int:
        index_bytes = 0 if self.where is None else self.where.nbytes
        return index_bytes + self.before.nbytes + self.after.nbytes + _STEP_OVERHEAD_BYTES


@dataclass(frozen=True, slots=True)
class SettingsStep:
    before: Settings
    after: Settings

    def apply(self, wall: Wall) -> None:
        wall.settings = self.after

    def inverse(self) -> "SettingsStep":
        return SettingsStep(self.after, self.before)

    @property
    def nbytes(self) -> int:
        # A picture or a scan counts in the step that brings it or drops it; the steps between share it.
        before, after = (_pictures(side) for side in (self.before, self.after))
        return sum(map(len, before ^ after)) + self._piece_bytes + 4 * _STEP_OVERHEAD_BYTES

    @property
    def _piece_bytes(self) -> int:
        if self.before.pieces is self.after.pieces:
            return 0
        changed = set(self.before.pieces) ^ set(self.after.pieces)
        tilings = sum(2 * len(piece.tiling.vertical) for piece in changed if piece.tiling)
        outlines = sum(64 * piece.points + _STEP_OVERHEAD_BYTES for piece in changed)
        return 8 * len(self.after.pieces) + tilings + outlines


@dataclass(frozen=True, slots=True)
class CoatStep:
    before: tuple[Coat, ...]
    after: tuple[Coat, ...]
    damage: tuple[BoxMm, ...] | None  # where they differ; None if the wall may look different anywhere

    def apply(self, wall: Wall) -> None:
        wall.coats = self.after

    def inverse(self) -> "CoatStep":
        return CoatStep(self.after, self.before, self.damage)

    def then(self, later: "CoatStep") -> "CoatStep":
        damage = None if self.damage is None or later.damage is None else self.damage + later.damage
        return CoatStep(self.before, later.after, damage)

    @property
    def nbytes(self) -> int:
        before, after = ({coat.seed: coat.texture for coat in side} for side in (self.before, self.after))
        textures = (
            after.get(seed, SparseTexture()).bytes_apart(before.get(seed, SparseTexture()))
            for seed in before | after
        )
        old, new = (
            {id(coat.decal.picture): coat.decal.picture.pixels.nbytes for coat in side if coat.decal}
            for side in (self.before, self.after)
        )
        pictures = sum(size for _, size in old.items() ^ new.items())
        return sum(textures) + pictures + 200 * len(self.damage or ()) + _STEP_OVERHEAD_BYTES


@dataclass(frozen=True, slots=True)
class KitStep:
    before: Kit | None
    after: Kit | None

    def apply(self, wall: Wall) -> None:
        wall.kit, wall.variant = self.after, self.after.shown.variant if self.after else 0

    def inverse(self) -> "KitStep":
        return KitStep(self.after, self.before)

    @property
    def changes_panels(self) -> bool:
        """Does it add, remove or open one? The looks of all stones and the height range follow from that."""
        before, after = (
            kit and (kit.shown.variant, [panel.wall.variant for panel in kit.panels])
            for kit in (self.before, self.after)
        )
        return before != after

    @property
    def nbytes(self) -> int:
        """The walls that it brings, and the coats of a panel that comes or goes."""
        old, new = (kit.walls if kit else [] for kit in (self.before, self.after))
        known = set(map(id, old))
        layers = sum(layer.nbytes for wall in new if id(wall) not in known for layer in wall.layers.values())
        coats = [{id(coat): coat.nbytes for wall in side for coat in wall.coats} for side in (old, new)]
        return layers + (len(old) != len(new)) * sum(size for _, size in coats[0].items() ^ coats[1].items())


Step = LayerStep | SettingsStep | CoatStep | KitStep


@dataclass
class Change:
    steps: list[Step] = field(default_factory=list)

    def apply(self, wall: Wall) -> None:
        for step in self.steps:
            step.apply(wall)

    def inverse(self) -> "Change":
        return Change([step.inverse() for step in reversed(self.steps)])

    @property
    def nbytes(self) -> int:
        return sum(step.nbytes for step in self.steps)

    def compacted(self) -> "Change":
        """The same change without the textures and kits between the dabs of a stroke, for the history."""
        steps: list[Step] = []
        kits = [step for step in self.steps if isinstance(step, KitStep)]
        for step in (step for step in self.steps if not isinstance(step, KitStep)):
            if steps and isinstance(step, CoatStep) and isinstance(steps[-1], CoatStep):
                steps[-1] = steps[-1].then(step)
            else:
                steps.append(step)
        return Change([*steps, KitStep(kits[0].before, kits[-1].after)] if kits else steps)

    @property
    def alters_settings(self) -> bool:
        return any(isinstance(step, SettingsStep) for step in self.steps)

    def __add__(self, later: "Change") -> "Change":
        return Change(self.steps + later.steps)

    def __bool__(self) -> bool:
        return bool(self.steps)


class Draft:
    """A wall under edit. Every write goes through here, so that `change` can undo it."""

    def __init__(self, wall: Wall) -> None:
        self.wall = wall
        self.change = Change()

    def write(self, layer: str, where: Indices, values: ArrayLike) -> Indices:
        """Set flat entries of a layer, and return those that differed."""
        array = getattr(self.wall, layer)
        before = _entries(array)[where]
        after = np.broadcast_to(np.asarray(values, array.dtype), before.shape)
        differs = before != after
        if differs.ndim == 2:
            differs = differs.any(axis=1)
        changed: Indices = where[differs]
        if len(changed) > max(len(_entries(array)) // 4, 4096):  # then indices cost more than they save
            whole = array.copy()
            _entries(whole)[where] = after
            self._take(LayerStep(layer, None, array, whole))
        elif len(changed):
            self._take(LayerStep(layer, changed.astype(np.int32), before[differs], after[differs]))
        return changed

    def configure(self, settings: Settings) -> None:
        if settings != self.wall.settings:
            self._take(SettingsStep(self.wall.settings, settings))

    def coat(self, coats: tuple[Coat, ...], damage: tuple[BoxMm, ...] | None = None) -> None:
        if coats != self.wall.coats:
            self._take(CoatStep(self.wall.coats, coats, damage))

    def assemble(self, kit: Kit | None) -> None:
        if kit != self.wall.kit:
            self._take(KitStep(self.wall.kit, kit))

    def become(self, other: Wall) -> None:
        """Take over another wall's settings, coats and layers, of any size."""
        self.configure(other.settings)
        self.coat(other.coats)
        for name, layer in self.wall.layers.items():
            if not np.array_equal(layer, getattr(other, name)):
                self._take(LayerStep(name, None, layer, getattr(other, name)))

    def take_back(self, change: Change) -> None:
        """Reverse the change that left the wall as it is."""
        for step in change.inverse().steps:
            self._take(step)

    def _take(self, step: Step) -> None:
        step.apply(self.wall)
        self.change.steps.append(step)


def _pictures(settings: Settings) -> set[bytes]:
    return {settings.reference.picture if settings.reference else b""} | {
        data or b""
        for m in settings.materials
        for data in (m.photo, *((*m.scan.pictures, m.scan.origin) if m.scan else ()))
    }


def _entries(layer: NDArray[Any]) -> NDArray[Any]:
    """A view with one entry for each cell or edge."""
    return layer.reshape(-1, *layer.shape[2:], copy=False)
