"""The values of options as people type them. Each parser raises `BadInput`, which names the value."""

import glob
import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path

from brickwall_gui import names
from brickwall_gui.errors import BadInput
from brickwall_gui.limits import CELL_MM_RANGE, MAX_PIXELS, RELIEF_MM_RANGE
from brickwall_gui.wall import units

_DECIMAL = r"[0-9]{0,20}[.,]?[0-9]{1,20}"
_KILO_PIXELS = 1024


def whole(low: int, high: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (re.fullmatch(r"[0-9]{1,20}", text.strip()) and low <= int(text) <= high):
            raise BadInput(f"{text!r} is not a whole number from {low} to {high}")
        return int(text)

    return parse


def length(low_mm: float, high_mm: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        if not low_mm <= (millimetres := units.parse_length(text)) <= high_mm:
            raise BadInput(f"{text!r} is not from {low_mm:g} to {high_mm:g} mm")
        return millimetres

    return parse


def pair(side: Callable[[str], int]) -> Callable[[str], tuple[int, int]]:
    def parse(text: str) -> tuple[int, int]:
        sides = units.split_pair(text)
        if len(sides) != 2:
            raise BadInput(f"{text!r} is not two numbers with an x between them")
        return side(sides[0]), side(sides[1])

    return parse


def one_of(known: Iterable[str], **synonyms: str) -> Callable[[str], str]:
    return lambda text: synonyms.get(names.plain(text)) or names.choose(text, known)


def several(parse: Callable[[str], str]) -> Callable[[str], tuple[str, ...]]:
    return lambda text: tuple(dict.fromkeys(parse(word) for word in re.split("[,;]", text.strip(",; "))))


def picture_size(text: str) -> int | tuple[int, int]:
    """The longer side or both: 2048, 2048px, 4K or 4Kx2K."""
    text = re.sub(r"(?i)\s*(px|pixels)", "", text)
    return pair(_pixels)(text) if len(units.split_pair(text)) > 1 else _pixels(text)


def relief(text: str) -> float:
    spacing, (low, high) = units.parse_length(text), RELIEF_MM_RANGE
    if not low <= spacing <= high:
        raise BadInput(f"{text!r}: the vertices must be from {low} to {high} mm apart")
    return spacing


def brick(text: str) -> tuple[float, float]:
    size, (low, high) = units.parse_size(text), CELL_MM_RANGE
    if not low <= min(size) <= max(size) <= high:
        raise BadInput(f"{text!r}: each side of a brick is from {low} to {high} mm")
    return size


def corners(text: str) -> list[complex]:
    """Four points, as x + iy."""
    numbers = re.split(r"[\s,;()\[\]]+", text.strip("()[] "))
    if len(numbers) != 8 or not all(re.fullmatch(r"-?(\d+\.?\d*|\.\d+)", number) for number in numbers):
        raise BadInput(f"expected eight numbers, X,Y,X,Y,X,Y,X,Y, not {text!r}")
    return [complex(float(x), float(y)) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]


def path(text: str) -> Path:
    """A file name, with the `~` that Windows shells leave as it is."""
    return Path(text if os.path.lexists(text) else os.path.expanduser(text))  # noqa: PTH111  (never raises)


def existing_files(text: str) -> list[Path]:
    """What a file name stands for, since Windows shells leave wildcards to the program."""
    given = path(text)
    if os.path.lexists(given) or not re.search(r"[*?]", text):
        return [given]
    # Brackets are part of a name there.
    if found := sorted(glob.glob(str(given).replace("[", "[[]"), recursive=True)):  # noqa: PTH207
        return [Path(name) for name in found]
    raise BadInput(f"no file matches {text}")


def existing_file(text: str) -> Path:
    first, *others = existing_files(text)
    if others:
        raise BadInput(f"{len(others) + 1} files match {text}, and only one can be used")
    return first


def _pixels(text: str) -> int:
    if kilo := re.fullmatch(rf"(?i)\s*({_DECIMAL})\s*k\s*", text):
        text = str(round(float(kilo[1].replace(",", ".")) * _KILO_PIXELS))
    return whole(1, MAX_PIXELS)(text)
