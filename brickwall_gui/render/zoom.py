"""The wall's surface at any zoom: shaded stone by stone from close, and averaged from afar."""

from brickwall_gui.render.distant import distant_surface
from brickwall_gui.render.surface import Surface, close_surface
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.model import Wall


def surface_of(wall: Wall, frame: Frame) -> Surface:
    return (distant_surface if frame.is_distant else close_surface)(wall, frame)
