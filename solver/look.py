"""The settings that choose among a region's many tilings."""

from dataclasses import dataclass
from numbers import Integral, Real


@dataclass(frozen=True)
class Look:
    """What a wall should look like. Pins and validity always win over it.

    coursing:     0 to 1, the share of lying tiles.
    max_run_x:    the most lying tiles in a row, or None. Wins over `coursing`; 1 is best effort.
    max_run_y:    the most standing tiles in a column, likewise.
    variation:    0 to 1, how much the sizes of bricks differ.
    least_offset: in colour steps, the least distance between the two joints that end on a
                  through-joint. None is a quarter of a cell.

    >>> Look(coursing=2)
    Traceback (most recent call last):
    ValueError: coursing must be a number from 0 to 1, not 2
    """

    coursing: float = 0.5
    max_run_x: int | None = None
    max_run_y: int | None = None
    variation: float = 1.0
    least_offset: int | None = None

    def __post_init__(self) -> None:
        for name in ("coursing", "variation"):
            share = getattr(self, name)
            if not (isinstance(share, Real) and 0 <= float(share) <= 1):
                raise ValueError(f"{name} must be a number from 0 to 1, not {share!r}")
        for name in ("max_run_x", "max_run_y", "least_offset"):
            count = getattr(self, name)
            if count is not None and not (isinstance(count, Integral) and int(count) >= 1):
                raise ValueError(f"{name} must be None or a whole number from 1 up, not {count!r}")
