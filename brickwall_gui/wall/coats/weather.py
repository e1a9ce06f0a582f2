"""Weathering worked out from a wall's form: its foot and top, its holes, ledges and corners."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy import ndimage

from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.coat import WEATHER_PREFIX, Coat, KindName
from brickwall_gui.wall.coats.edits import add_coat, change_coat, new_coat, paint_coat
from brickwall_gui.wall.coats.figures import Picture
from brickwall_gui.wall.coats.texture import SparseTexture
from brickwall_gui.wall.kits.fading import fade_at_border
from brickwall_gui.wall.kits.sharing import edit_every_panel
from brickwall_gui.wall.model import Mask, Wall
from brickwall_gui.wall.pieces.parts import parts_of
from brickwall_gui.wall.pieces.piece import HOLE, STONE

Field = NDArray[np.floating[Any]]

_TEXEL_MM = 20
_MOST_TEXELS = 1024  # a side
_STREAKS = "Streaks"  # the name of what a panel adds to the common weather
_PANEL_PREFIX = "Panel's "
_LEAST_LEDGE_MM = 4  # a stone set flush still sheds water differently from the bricks under it


class _Form(NamedTuple):
    solid: Mask
    lift: Field


class _Sheet:
    """A coarse grid over the wall. Everything on it closes over seamless borders."""

    def __init__(self, wall: Wall, seed: int) -> None:
        self.size_mm, self.wraps = wall.size_mm[::-1], (wall.settings.seamless_y, wall.settings.seamless_x)
        self.shape = tuple(min(max(round(side / _TEXEL_MM), 4), _MOST_TEXELS) for side in self.size_mm)
        self.texel_mm = np.divide(self.size_mm, self.shape)
        self.y, self.x = ((np.arange(n) + 0.5) * mm for n, mm in zip(self.shape, self.texel_mm, strict=True))
        self._random = np.random.default_rng(seed)

    def blur(
        self, field: Field | Mask, mm: float | tuple[float, float], outside: float | None = None
    ) -> Field:
        modes: Any = [
            "wrap" if wraps else "nearest" if outside is None else "constant" for wraps in self.wraps
        ]
        sigma = np.divide(mm, self.texel_mm)
        return np.asarray(
            ndimage.gaussian_filter(field.astype(np.float32), sigma, mode=modes, cval=outside or 0)
        )

    def noise(self, height_mm: float, width_mm: float) -> Field:
        """Smooth, with a deviation of 1."""
        spectrum = np.fft.rfft2(self._random.standard_normal(self.shape))
        sigma = np.minimum(np.divide((height_mm, width_mm), self.texel_mm), np.divide(self.shape, 4))
        smooth = np.fft.irfft2(ndimage.fourier_gaussian(spectrum, sigma, self.shape[1]), self.shape)
        return np.asarray((smooth - smooth.mean()) / smooth.std())

    def under(self, sources: Mask) -> Field:
        """Millimetres down from the nearest source above; very far where there is none."""
        laps = np.tile(sources, (1 + self.wraps[0], 1))
        rows = np.arange(len(laps), dtype=float)[:, None]
        last = np.maximum.accumulate(np.where(laps, rows, -1e9))
        return np.asarray((rows - last)[-len(sources) :] * self.texel_mm[0])

    def above(self, field: NDArray[Any], outside: float) -> NDArray[Any]:
        """What lies one texel up."""
        shifted = np.roll(field, 1, 0)
        if not self.wraps[0]:
            shifted[0] = outside
        return shifted


def weather(draft: Draft, strength: float, seed: int = 0) -> None:
    """Write the five coats of weather, 0..1 strong, in place of any that an earlier call wrote.

    In a kit they are common, and each panel gets the streaks of its own sills.
    """
    kit = draft.wall.kit

    def weather_wall(draft: Draft) -> None:
        if kit and draft.wall.variant != kit.common.variant:
            streak_panel(draft, strength, seed)
            return
        for kind, name, amounts in _weather_of(draft.wall, strength, seed):
            _write(draft, kind, name, amounts)

    edit_every_panel(draft, weather_wall)


def weather_panel(draft: Draft, strength: float, seed: int = 0) -> None:
    """Weather one panel of a kit, in coats of its own that die out towards the shared border."""
    for kind, name, amounts in _weather_of(draft.wall, strength, seed):
        fade_at_border(draft, _write(draft, kind, name.replace(WEATHER_PREFIX, _PANEL_PREFIX), amounts))


def streak_panel(draft: Draft, strength: float, seed: int = 0) -> None:
    """Give a kit's panel, as a coat of its own, the grime that its own sills and openings add."""
    wall = draft.wall
    assert wall.kit
    own, common = (
        next(amounts for kind, _, amounts in _weather_of(each, strength, seed) if kind == "dirt")
        for each in (wall, wall.kit.common)
    )
    added = (own - common).clip(0, 1)
    if added.max() > 1 / 255 or any(coat.name == _STREAKS for coat in wall.coats):
        fade_at_border(draft, _write(draft, "dirt", _STREAKS, added))


def _weather_of(wall: Wall, strength: float, seed: int) -> Iterator[tuple[KindName, str, Field]]:
    sheet = _Sheet(wall, seed)
    for kind, word, amounts in _weathered(sheet, _form(wall, sheet), strength):
        yield kind, WEATHER_PREFIX + word, amounts


def _write(draft: Draft, kind: KindName, name: str, amounts: Field) -> Coat:
    wall = draft.wall
    coat = next((coat for coat in wall.coats if (coat.kind, coat.name) == (kind, name)), None)
    if coat is None:
        add_coat(draft, coat := new_coat(wall.coats, kind, name))
    change_coat(draft, coat.seed, texture=SparseTexture())
    picture = Picture((amounts.clip(0, 1) * 255 + 0.5).astype(np.uint8)[..., None])
    paint_coat(draft, coat.seed, picture.figure((0, 0, *wall.size_mm)), wrap=False)
    return coat


def _form(wall: Wall, sheet: _Sheet) -> _Form:
    rows = (sheet.y / wall.settings.cell_height_mm).astype(np.intp)
    columns = (sheet.x / wall.settings.cell_width_mm).astype(np.intp)
    solid, lift = wall.region[np.ix_(rows, columns)], np.zeros(sheet.shape)
    periods = wall.periods_mm
    for piece in wall.laid_pieces:
        for part in parts_of(piece, periods):
            left, top, right, bottom = shapely.bounds(part.shape).tolist()
            x, y = sheet.x - piece.box[0], sheet.y - piece.box[1]
            x = (x - left) % periods[0] + left if periods[0] else x
            y = (y - top) % periods[1] + top if periods[1] else y
            rows, columns = (
                np.flatnonzero((y >= top) & (y <= bottom)),
                np.flatnonzero((x >= left) & (x <= right)),
            )
            inside_y, inside_x = np.nonzero(shapely.contains_xy(part.shape, x[columns], y[rows, None]))
            where = rows[inside_y], columns[inside_x]
            solid[where] = part.like.fill != HOLE
            lift[where] = part.like.lift + _LEAST_LEDGE_MM * (part.like.fill == STONE and not part.ring)
    return _Form(solid, lift)


def _weathered(sheet: _Sheet, form: _Form, strength: float) -> Iterator[tuple[KindName, str, Field]]:
    solid, lift = form
    patches, runs = sheet.noise(260, 260), sheet.noise(900, 22) + 0.7 * sheet.noise(900, 70)
    scale = min(max(sheet.size_mm[0] / 3000, 0.3), 1.3) * (0.55 + 0.75 * strength)  # a low wall has low damp

    # Water runs off every ledge and out of every opening, most of all at their ends.
    drips = solid & (~sheet.above(solid, True) | (sheet.above(lift, -1e3) >= lift + _LEAST_LEDGE_MM))
    fall = sheet.under(drips)
    fed = _fading(fall, 900 * scale)
    ends = np.abs(fed - sheet.blur(fed, (0, 90))) * (fed > 0)
    length = 620 * scale * (1 + 0.36 * runs + 2.2 * ends).clip(0.2, 3)
    streaks = sheet.blur(_fading(fall, length) * (0.72 + 0.14 * runs + ends), (0, 14))

    top, damp, tide = np.zeros((3, *sheet.shape))
    if not sheet.wraps[0] and solid.any():
        from_top = (np.arange(len(solid))[:, None] - solid.argmax(0)) * sheet.texel_mm[0]
        top = sheet.blur(_fading(from_top, 520 * scale * (1 + 0.25 * runs + 0.2 * patches).clip(0.3, 3)), 20)
        up = sheet.y[solid.any(1)][-1] - sheet.y[:, None]
        rise = up / (720 * scale * (1 + 0.17 * sheet.noise(2000, 320) + 0.05 * runs).clip(0.4, 2))
        damp, tide = (1 - rise).clip(0, 1), (1 - np.abs(rise - 0.95) / 0.5).clip(0, 1)

    # The less wall there is round a point, the more it sticks out: 0 inside, 1 on an edge, more at a corner.
    exposed = 2 * (1 - sheet.blur(solid, 130, outside=0))
    knocks = sheet.noise(130, 150)
    wear = (
        exposed * (0.62 + 0.2 * knocks) + 0.32 * tide + 0.25 * top + (0.2 * patches + 0.1 * knocks).clip(0, 1)
    )
    yield "erosion", "wear", wear.clip(0, 1.1) * (0.2 + 0.8 * strength) * min(1, 5 * strength)
    amount = strength**0.6
    yield (
        "salt",
        "salt",
        amount * (tide * (0.62 + 0.17 * patches) + (0.25 * patches - 0.25).clip(0, 1)),
    )
    grime = np.maximum(np.maximum(0.68 * streaks, 0.62 * top), 0.32 * damp) + (0.07 - 0.07 * patches).clip(
        0, 1
    )
    yield "dirt", "grime", amount * grime
    moss = np.maximum(
        damp * (0.9 + 0.1 * knocks), np.maximum(top, streaks).clip(0, 1) ** 2 * (0.45 - 0.15 * patches)
    )
    yield "moss", "moss", strength**0.8 * np.maximum(moss, -0.25 * patches - 0.15)
    yield "wet", "damp", amount * 0.4 * np.sqrt(damp)


def _fading(distance_mm: Field, length_mm: Field | float) -> Field:
    share = (1 - distance_mm / length_mm).clip(0, 1)
    return np.asarray(share * np.sqrt(share))
