"""One set of exported files, and what their PNGs' text says of the wall. Needs no Blender."""

import json
import os
import struct
from pathlib import Path
from typing import NamedTuple

_MAPS = ("basecolor", "normal", "height", "roughness", "ao", "orm", "maskmap")  # those that a material uses
_PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_NOTE_KEY = b"Brickwall\0"


class Unreadable(Exception):
    """Its text tells the artist why."""


class Note(NamedTuple):
    """What a map says of itself. Lengths are in metres, and heights count from the mortar's plane."""

    size: tuple[float, float]
    black: float
    white: float
    green_up: bool
    holes: bool
    seamless: bool
    pixels: int


class Map(NamedTuple):
    path: Path
    note: Note


class Export(NamedTuple):
    name: str
    maps: dict[str, Map]  # the newest first
    note: Note  # the newest
    model: Path | None

    def newest(self, *names: str) -> str | None:
        """Of maps that hold the same thing, the one written last: the others may be left from earlier."""
        return next((name for name in self.maps if name in names), None)


def start_of(file: Path) -> Path:
    """The path with which all the files of a set begin. No map's name holds an underscore."""
    stem = file.stem.rpartition("_")[0]
    return file.with_name(stem or file.stem)


def stamp(start: Path) -> str:
    """Differs whenever a file of the set does."""
    files = [*_map_paths(start).values(), _model_path(start)]
    return " ".join(
        f"{stat.st_mtime_ns}:{stat.st_size}" for stat in map(os.stat, filter(Path.is_file, files))
    )


def read_export(start: Path) -> Export:
    paths = {name: path for name, path in _map_paths(start).items() if path.is_file()}
    if not paths:
        raise Unreadable(f"There is no {start.name}_basecolor.png, nor another map that a material uses")
    names = sorted(paths, key=lambda name: -paths[name].stat().st_mtime_ns)
    notes = {name: _read_note(paths[name]) for name in names}
    newest = next(filter(None, notes.values()), None)
    if not newest:
        raise Unreadable(
            f"{paths[names[0]].name} does not give the wall's size: export it from Brickwall again"
        )
    # An image editor drops the text of a map that it retouches.
    maps = {name: Map(paths[name], notes[name] or newest) for name in names}
    model = _model_path(start)
    name = start.name.encode(errors="replace").decode()  # a file's name need not be valid Unicode
    return Export(name, maps, newest, model if model.is_file() else None)


def _map_paths(start: Path) -> dict[str, Path]:
    return {name: start.with_name(f"{start.name}_{name}.png") for name in _MAPS}


def _model_path(start: Path) -> Path:
    return start.with_name(f"{start.name}_model.glb")


def _read_note(path: Path) -> Note | None:
    """None for a PNG that has no note. Only the chunks before the pixels are read."""
    try:
        with path.open("rb") as file:
            if file.read(len(_PNG_SIGNATURE)) != _PNG_SIGNATURE:
                raise Unreadable(f"{path.name} is not a PNG")
            width, height = struct.unpack(">8xII9x", file.read(25))  # the header chunk
            while True:
                length, kind = struct.unpack(">I4s", file.read(8))
                if kind == b"IDAT":
                    return None
                data = file.read(length + 4)[:-4]  # without its checksum
                if kind == b"tEXt" and data.startswith(_NOTE_KEY):
                    return _parse_note(data[len(_NOTE_KEY) :], width * height)
    except (struct.error, ValueError, KeyError, TypeError) as error:
        raise Unreadable(f"{path.name} is damaged") from error


def _parse_note(text: bytes, pixels: int) -> Note:
    fields = json.loads(text)
    width, height, black, white = (mm / 1000 for mm in (*fields["size_mm"], *fields["height_mm"]))
    return Note(
        (width, height), black, white, fields["green_up"], fields["holes"], any(fields["seamless"]), pixels
    )
