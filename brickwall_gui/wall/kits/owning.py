"""Which pieces, touches and coats of a panel are its own, and which are common to the kit.

A panel holds both in one list. A thing is common if the common wall has one with its key.
"""

import dataclasses
from collections.abc import Callable, Hashable, Sequence
from itertools import count
from typing import Any, NamedTuple

from msgspec.structs import replace

from brickwall_gui.wall.coats.coat import WEATHER_PREFIX, Coat
from brickwall_gui.wall.model import Kit, Mask, Wall
from brickwall_gui.wall.pieces.piece import Piece

Thing = Any  # a piece, a touch or a coat


class Sort(NamedTuple):
    """One of a wall's lists."""

    of: Callable[[Wall], tuple[Thing, ...]]
    key: Callable[[Thing], Hashable]
    always_common: Callable[[Wall, Thing], bool]
    reseeded: Callable[[Thing, int], Thing] | None  # gives it another key

    def own(self, panel: Wall, common: Wall) -> list[Thing]:
        keys = set(map(self.key, self.of(common)))
        return [thing for thing in self.of(panel) if self.key(thing) not in keys]

    def is_common(self, wall: Wall, thing: Thing) -> bool:
        """Is the wall an open panel, and the thing one that the other panels have too?"""
        kit = wall.kit
        return bool(kit and kit.open is not None and self.key(thing) in map(self.key, self.of(kit.common)))

    def common_after(self, before: Wall, after: Wall, common: Wall) -> tuple[Thing, ...]:
        """The common things, once a panel has been edited. A new thing is the panel's own, unless it is
        `always_common` or took the place of a common one.
        """
        old, new = (dict.fromkeys(map(self.key, self.of(wall))) for wall in (before, after))
        keys = set(map(self.key, self.of(common)))
        gone, come = (key for key in old if key not in new), (key for key in new if key not in old)
        keys |= {heir for key, heir in zip(gone, come, strict=False) if key in keys}
        return tuple(
            thing
            for thing in self.of(after)
            if self.key(thing) in keys or (self.key(thing) not in old and self.always_common(after, thing))
        )

    def merged(self, panel: Wall, old: Wall, new: Wall) -> tuple[Thing, ...]:
        """A panel's things over a new common wall. Each of its own stays under what it lay under."""
        if self.of(old) == self.of(new):
            return self.of(panel)
        things, was_common = list(self.of(new)), set(map(self.key, self.of(old)))
        keys = list(map(self.key, things))
        taken = {*keys, *map(self.key, self.of(panel))}
        spare, place = (seed for seed in count() if seed not in taken), len(things)
        for thing in reversed(self.of(panel)):
            key = self.key(thing)
            if key in was_common:
                place = keys.index(key) if key in keys else place
            elif key not in keys or self.reseeded:
                things.insert(
                    place, self.reseeded(thing, next(spare)) if self.reseeded and key in keys else thing
                )
                keys.insert(place, None)
        return tuple(things)


def _runs_through(wall: Wall, piece: Piece) -> bool:
    """Is it a plinth, a band or a coping, which goes on into the next panel?"""
    periods = wall.periods_mm
    return piece.shape == "coping" or any(0 < periods[axis] <= piece.box[2 + axis] + 1 for axis in (0, 1))


def _is_weather(wall: Wall, coat: Coat) -> bool:
    return coat.name.startswith(WEATHER_PREFIX)


PIECES = Sort(
    lambda wall: wall.settings.pieces,
    lambda piece: piece.seed,
    _runs_through,
    lambda piece, seed: replace(piece, seed=seed),
)
TOUCHES = Sort(lambda wall: wall.settings.stones, lambda touch: touch.at, lambda wall, touch: False, None)
COATS = Sort(
    lambda wall: wall.coats,
    lambda coat: coat.seed,
    _is_weather,
    lambda coat, seed: dataclasses.replace(coat, seed=seed),
)
SORTS = PIECES, TOUCHES, COATS


def each_once(sort: Sort, kit: Kit) -> list[Thing]:
    """The common things, then each panel's own."""
    return [*sort.of(kit.common), *(thing for _, wall in kit.panels for thing in sort.own(wall, kit.common))]


def holding(wall: Wall, pieces: Sequence[Thing], touches: Sequence[Thing], coats: Sequence[Thing]) -> Wall:
    """A wall with other things, in the order of `SORTS`. It shares the wall's arrays."""
    settings = replace(wall.settings, pieces=tuple(pieces), stones=tuple(touches))
    return dataclasses.replace(wall, settings=settings, coats=tuple(coats))


def own_holes(panel: Wall, common: Wall) -> Mask:
    """The cells that are painted as holes in this panel alone."""
    return common.region & ~panel.region
