"""Boards as JSON lines: what `brickwall solve` reads, and what it and `brickwall tiling` print."""

import json
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Annotated, Any

import msgspec
import numpy as np
from msgspec import Meta
from numpy.typing import NDArray

from brickwall_gui import jsontext
from brickwall_gui.errors import BadInput
from brickwall_gui.files.reading import read
from brickwall_gui.limits import MAX_BOARDS_BYTES, MAX_CELLS
from brickwall_gui.wall.model import COLOURS, FREE, Wall
from solver import solve_grid

_MOST_COLOURS = 2**31 - 1
_MOST_VALUES = 4 * (MAX_CELLS + 1) ** 2  # three arrays, and room for keys that are ignored

_Edges = list[list[Annotated[int, Meta(ge=FREE, lt=_MOST_COLOURS)]]]


class _Board(msgspec.Struct):
    colours: Annotated[int, Meta(ge=3, le=_MOST_COLOURS)]
    region: list[list[Annotated[int, Meta(ge=0, le=1)] | bool]]
    horizontal: _Edges
    vertical: _Edges
    wrap_x: bool = False
    wrap_y: bool = False


def answers(
    path: Path, seed: int, progress: Callable[[float], None] | None = None
) -> Iterator[tuple[str, bool]]:
    """For each board in a file: its answer line, and whether every cell was tiled."""
    text = jsontext.decode(read(path, MAX_BOARDS_BYTES, pipes=True), str(path))
    if not text or text.isspace():
        raise BadInput(f"{path}: holds no board")
    done = 0
    for number, line in enumerate(text.split("\n"), 1):
        done += len(line) + 1
        # Files joined end to end have a byte-order mark at the start of a later line.
        if not (line := line.strip().removeprefix("\ufeff")):
            continue
        source = f"{path}: line {number}"
        if _is_too_large(line):
            raise BadInput(f"{source}: larger than the limit of {MAX_CELLS}x{MAX_CELLS} cells")
        board = jsontext.convert(jsontext.parse(line, str(path), line=number), _Board, source)
        try:
            answer = solve_grid(*_arrays(board), board.colours, board.wrap_x, board.wrap_y, seed)
        except ValueError as error:
            raise BadInput(f"{source}: {error}") from None
        if progress:
            progress(min(done / len(text), 1))
        unsolved = np.argwhere(answer.unsolved)[:, ::-1]
        yield (
            _line(horizontal=answer.horizontal, vertical=answer.vertical, unsolved=unsolved),
            not len(unsolved),
        )


def board_line(wall: Wall) -> str:
    """A wall as a board. Edges that touch only holes and conflicts are free."""
    sound = wall.region & (wall.conflict == 0)
    wrap_x, wrap_y = wall.settings.seamless_x, wall.settings.seamless_y
    rows = np.pad(sound, ((1, 1), (0, 0)), "wrap" if wrap_y else "constant")
    columns = np.pad(sound, ((0, 0), (1, 1)), "wrap" if wrap_x else "constant")
    return _line(
        colours=COLOURS,
        wrap_x=wrap_x,
        wrap_y=wrap_y,
        region=wall.region.astype(np.uint8),
        horizontal=np.where(rows[:-1] | rows[1:], wall.horizontal, FREE),
        vertical=np.where(columns[:, :-1] | columns[:, 1:], wall.vertical, FREE),
    )


def _is_too_large(line: str) -> bool:
    """Judged from the text, since parsing it is what would take the memory."""
    if line.count(",") > _MOST_VALUES:
        return True
    start = re.search(r'"region"\s*:\s*\[', line)
    end = start and re.compile(r"]\s*]").search(line, start.end())
    if not (start and end):
        return False
    commas_in_a_row = line.count(",", start.end(), line.index("]", start.end()))
    return commas_in_a_row >= MAX_CELLS or line.count("[", start.end(), end.end()) > MAX_CELLS


def _arrays(board: _Board) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    height, width = len(board.region), len(board.region[0]) if board.region else 0
    if not (1 <= width <= MAX_CELLS and 1 <= height <= MAX_CELLS):
        raise ValueError(f"`region` is {width}x{height} cells; a board has 1 to {MAX_CELLS} a side")
    shapes = {"region": (height, width), "horizontal": (height + 1, width), "vertical": (height, width + 1)}
    for key, (rows, columns) in shapes.items():
        values = getattr(board, key)
        if len(values) != rows or any(len(row) != columns for row in values):
            raise ValueError(f"`{key}` needs {rows} rows of {columns} values")
    return np.array(board.region, np.bool_), np.array(board.horizontal), np.array(board.vertical)


def _line(**fields: Any) -> str:
    return json.dumps(fields, separators=(",", ":"), default=np.ndarray.tolist)
