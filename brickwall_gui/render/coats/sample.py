"""One coat, sampled at the pixels of its substrate: all that its shader may know of it."""

import numpy as np

from brickwall_gui.masonry.stones import Stones
from brickwall_gui.render.coats.noise import CoatNoise
from brickwall_gui.render.coats.reading import texture_at_pixels, texture_at_points
from brickwall_gui.render.coats.substrate import Substrate
from brickwall_gui.sampling.arrays import Floats, positive, rgb, saturate
from brickwall_gui.sampling.hashing import draws
from brickwall_gui.wall.coats.coat import SOFTENING_MM, Coat, stone_reach_mm
from brickwall_gui.wall.coats.pictures import levels_of, nearest_in


class CoatSample:
    def __init__(self, coat: Coat, substrate: Substrate, planes: Floats) -> None:
        self._coat, self._substrate = coat, substrate
        self.planes = planes  # the texture's channels
        self.painted = planes[-1]  # before the coat's strength
        self.strength = coat.strength
        self.amount = self.painted * coat.strength
        self.onset = saturate(self.amount * 7)  # brings every effect to nothing where the coat ends
        self.noise = CoatNoise(substrate.frame.unvaried(), coat.seed)

    @property
    def colour(self) -> Floats:
        """Three planes, or three values that broadcast like them."""
        return self.colour_of(self.planes)

    def colour_of(self, planes: Floats) -> Floats:
        if len(planes) == 1:
            return rgb(self._coat.colour)[:, None, None]
        colour: Floats = saturate(planes[:3] / np.maximum(planes[3], 1e-3))
        if self._coat.kind != "mosaic" or not (palette := self._coat.palette):
            return colour
        return np.asarray(levels_of(palette).T[:, nearest_in(palette, np.moveaxis(colour, 0, -1))])

    def inset_amount(self) -> Floats:
        """The amount, falling off inside a sharp edge of the texture, where noise then makes a ragged rim."""
        lack = positive(self.painted - self._softened(0, 0))
        return positive(self.painted - 1.5 * lack) * self.strength

    def steepness(self) -> Floats:
        """By how much the amount changes in a millimetre, round each pixel."""
        step = 0.75 * SOFTENING_MM
        across = self._softened(step, 0) - self._softened(-step, 0)
        down = self._softened(0, step) - self._softened(0, -step)
        return np.sqrt(across * across + down * down) * (self.strength / (2 * step))

    def _softened(self, x_mm: float, y_mm: float) -> Floats:
        planes = texture_at_pixels(self._coat.texture, self._substrate.frame, SOFTENING_MM, (x_mm, y_mm))
        return np.zeros_like(self.painted) if planes is None else np.asarray(planes[-1])

    def by_stone(self, stones: Stones) -> tuple[Floats, Floats]:
        """The texture at the middle of each pixel's stone, and 1 where the stone is small enough for that."""
        table, frame = stones.table, self._substrate.frame
        reach = np.hypot(table.right - table.left, table.bottom - table.top) / 2
        small = reach <= stone_reach_mm((frame.x.cell_mm, frame.y.cell_mm))
        values = texture_at_points(self._coat.texture, frame, table.x, table.y) * small
        return np.array([stones.gather(plane) for plane in values]), stones.gather(small.astype(np.float32))

    def stone_random(self, draw: int = 0) -> Floats:
        """A number of each pixel's stone, -1..1: some take a coat better than others. 0 from afar."""
        if (stones := self._substrate.stones) is None:
            return np.zeros(1, np.float32)
        salt = np.uint32((self._coat.seed * 0x9E3779B1 + 0x51ED27) & 0xFFFFFFFF)
        return stones.gather(draws(stones.table.hashes ^ salt, draw + 1)[draw])
