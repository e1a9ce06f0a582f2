"""The wall's surface at any zoom: shaded stone by stone from close, and averaged from afar."""

from collections.abc import Callable

import numpy as np

from brickwall_gui.masonry.coarse import near_pieces
from brickwall_gui.masonry.touches import may_be_touched
from brickwall_gui.render.distant import distant_surface
from brickwall_gui.render.surface import Surface, close_surface
from brickwall_gui.render.touches import retouch, touched_pixels
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.model import Wall


def surface_of(wall: Wall, frame: Frame) -> Surface:
    return with_coats(wall, frame, bare_surface(wall, frame))


def with_coats(wall: Wall, frame: Frame, surface: Surface) -> Surface:
    """Changes the surface in place."""
    if not wall.coats:
        return surface
    from brickwall_gui.render.coats.laying import coated  # most walls never need it

    return coated(wall, frame, surface)


def bare_surface(
    wall: Wall, frame: Frame, from_close: Callable[[Wall, Frame], Surface] = close_surface
) -> Surface:
    if not frame.is_distant:
        return _retouched(wall, frame, from_close(wall, frame))
    distant = distant_surface(wall, frame)
    # From afar a weave looks like the tiling under it, but a piece or a touched stone does not.
    near = near_pieces(wall, frame)
    if near is not None or may_be_touched(wall, frame):
        close = _retouched(wall, frame, from_close(wall, frame))
        assert close.stones
        near = touched_pixels(close.stones) | (False if near is None else near)
        for field, values in zip(distant.finish, close.finish, strict=True):
            np.copyto(field, values, where=near)
        assert distant.alpha is not None
        np.copyto(distant.alpha, 1 if close.alpha is None else close.alpha, where=near)
    return distant


def _retouched(wall: Wall, frame: Frame, surface: Surface) -> Surface:
    if surface.stones and surface.stones.touches:
        retouch(wall, frame, surface.finish, surface.stones)
    return surface
