"""Where the wall lies on the canvas. Pixels here are the screen's own, not Qt's scaled ones."""

from dataclasses import dataclass

from brickwall_gui.wall.kits.rows import neighbours
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.shapes import Box, Point

_MOST_PIXELS_PER_MM = 6.0
_LEAST_WALL_PIXELS = 96
_FIT_MARGIN = 0.97
_KEPT_IN_SIGHT = 48  # pixels


@dataclass
class Viewport:
    wall: Wall
    width: int = 1
    height: int = 1
    scale: float = 1.0  # pixels per mm
    centre: Point = (0.5, 0.5)  # what lies in the middle of the canvas, in shares of the wall
    repeat: bool = False

    @property
    def size(self) -> tuple[int, int]:
        """The whole wall, in pixels."""
        width_mm, height_mm = self.wall.size_mm
        return max(round(width_mm * self.scale), 1), max(round(height_mm * self.scale), 1)

    @property
    def origin(self) -> tuple[int, int]:
        width, height = self.size
        return round(self.width / 2 - self.centre[0] * width), round(
            self.height / 2 - self.centre[1] * height
        )

    @property
    def copies(self) -> tuple[int, int]:
        """How many repeats lie on each side of the original, along x and y."""
        return neighbours(self.wall) if self.repeat else (0, 0)

    @property
    def steps(self) -> list[tuple[int, int]]:
        """For each copy, how many walls it lies right of the original and below it."""
        across, down = self.copies
        return [(x, y) for y in range(-down, down + 1) for x in range(-across, across + 1)]

    @property
    def origins(self) -> list[tuple[int, int]]:
        (x, y), (width, height) = self.origin, self.size
        return [(x + across * width, y + down * height) for across, down in self.steps]

    @property
    def cell_pixels(self) -> Point:
        width, height = self.size
        return width / self.wall.width, height / self.wall.height

    def to_cells(self, pixel_x: float, pixel_y: float) -> Point:
        (x, y), (cell_width, cell_height) = self.origin, self.cell_pixels
        return (pixel_x - x) / cell_width, (pixel_y - y) / cell_height

    def to_pixels(self, cell_x: float, cell_y: float) -> Point:
        (x, y), (cell_width, cell_height) = self.origin, self.cell_pixels
        return x + cell_x * cell_width, y + cell_y * cell_height

    def fit(self) -> None:
        (width_mm, height_mm), (across, down) = self.wall.size_mm, self.copies
        fitting = min(self.width / width_mm / (1 + 2 * across), self.height / height_mm / (1 + 2 * down))
        self.scale, self.centre = min(fitting * _FIT_MARGIN, _MOST_PIXELS_PER_MM), (0.5, 0.5)

    def show(self, box: Box, scale: float) -> None:
        self.scale = scale
        self.centre = (box[0] + box[2]) / 2 / self.wall.width, (box[1] + box[3]) / 2 / self.wall.height

    def zoom(self, scale: float, around: Point | None = None) -> None:
        """Change the scale while the wall under a pixel stays there."""
        away_x, away_y = (
            (0.0, 0.0) if around is None else (around[0] - self.width / 2, around[1] - self.height / 2)
        )
        self._shift(-away_x, -away_y)
        self.scale = min(max(scale, _LEAST_WALL_PIXELS / max(self.wall.size_mm)), _MOST_PIXELS_PER_MM)
        self.pan(away_x, away_y)

    def pan(self, pixels_x: float, pixels_y: float) -> None:
        """Move the wall, but never wholly out of sight."""
        self._shift(pixels_x, pixels_y)
        slack_x, slack_y = (
            max(view / 2 - _KEPT_IN_SIGHT, 0) / side + copies
            for view, side, copies in zip((self.width, self.height), self.size, self.copies, strict=True)
        )
        x, y = self.centre
        self.centre = min(max(x, -slack_x), 1 + slack_x), min(max(y, -slack_y), 1 + slack_y)

    def _shift(self, pixels_x: float, pixels_y: float) -> None:
        width, height = self.size
        self.centre = self.centre[0] - pixels_x / width, self.centre[1] - pixels_y / height
