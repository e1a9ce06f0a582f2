"""Wall to bricks to maps, for any window of pixels. The canvas and the exports both draw with `render`.

Every pixel is a function of its position in the whole picture, computed with arithmetic that rounds the
same way wherever the pixel falls in an array. That is why any window equals that crop of the whole.
"""

from brickwall_gui.render.damage import reach
from brickwall_gui.render.maps import BLOCK, VIEWS, height_range_mm, render
from brickwall_gui.sampling.frame import picture_size

__all__ = ["BLOCK", "VIEWS", "height_range_mm", "picture_size", "reach", "render"]
