"""Which file of a downloaded set is which map, told by name. A set is a picture, a folder or a zip."""

import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import numpy as np
from PIL import Image

from brickwall_gui.errors import BadInput, describe
from brickwall_gui.files.images import SUFFIXES
from brickwall_gui.files.reading import check_length, opened, read
from brickwall_gui.limits import MIB

MAX_MAP_BYTES = 512 * MIB

_NAMES = {
    "colour": "basecolor basecolour color colour col diff diffuse albedo",
    "normal-up": "norgl normalgl normalopengl",
    "normal-down": "nordx normaldx normaldirectx",
    "normal": "normal normals nor nrm norm",
    "height": "height disp displacement bump",
    "roughness": "roughness rough",
    "occlusion": "ao ambientocclusion occlusion",
    "orm": "orm arm",
    "maskmap": "maskmap",
    "unused": "id mortar lit metal metallic metalness spec specular gloss opacity preview roughao",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
_RESOLUTION = re.compile(r"\d{1,2}k")
_LOSSLESS = (".png", ".tif", ".tiff")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError)


class _Named(NamedTuple):
    path: PurePosixPath
    stem: tuple[str, ...]  # the words that the maps of one set share
    role: str | None


@dataclass(frozen=True)
class MapSet:
    name: str
    files: dict[str, str]  # by role; "colour" is always there
    read: Callable[[str], bytes]
    source: Callable[[str], str]  # a file, as errors name it


def find_set(path: Path) -> MapSet:
    """The set that a picture belongs to, or the one in a folder or zip."""
    if path.suffix.lower() == ".zip" and not path.is_dir():
        name, files = _choose(_zip_names(path), None, path)
        return MapSet(name, files, lambda file: _unzip(path, file), lambda file: f"{path}: {file}")
    if path.is_dir():
        folder, (name, files) = path, _choose(_folder_names(path, "*", "*/*"), None, path)
    else:
        with opened(path):
            folder, (name, files) = path.parent, _choose(_folder_names(path.parent, "*"), path.name, path)
    return MapSet(
        name, files, lambda file: read(folder / file, MAX_MAP_BYTES), lambda file: str(folder / file)
    )


def is_named_as_map(path: Path) -> bool:
    """Whether a picture's name says that it is one map of a material."""
    return _parse(path.name).role not in (None, "unused")


def is_photo(picture: Image.Image) -> bool:
    """Whether a picture is opaque and has detail all over, as a drawn mask has not."""
    small = picture.resize((96, 96), Image.Resampling.NEAREST).convert("RGBA")
    pixels = np.asarray(small).astype(np.int16)
    steps = np.abs(np.diff(pixels, 2, axis=0)).max(2)
    return bool(pixels[..., 3].min() > 127 and np.median(steps) > 4)


def _parse(file: str) -> _Named:
    """The role is the last word, or two, but for a resolution: `rough_block_wall_nor_gl_1k.jpg`."""
    path = PurePosixPath(file)
    words = re.findall(r"[^\W_]+", path.stem)
    sizes = [words.pop()] if words and _RESOLUTION.fullmatch(words[-1].lower()) else []
    for count in (2, 1):
        if role := _ROLES.get("".join(words[-count:]).lower()):
            return _Named(path, (*words[:-count], *sizes), role)
    return _Named(path, (*words, *sizes), None)


def _choose(names: Iterable[str], given: str | None, source: Path) -> tuple[str, dict[str, str]]:
    pictures = [_parse(name) for name in names if _is_picture(PurePosixPath(name))]
    pictures.sort(key=lambda picture: (picture.path.suffix.lower() not in _LOSSLESS, picture.path))
    if given:
        pictures.insert(0, _parse(given))
    sets: dict[tuple[object, ...], dict[str, _Named]] = defaultdict(dict)
    for picture in pictures:
        key = picture.path.parent, *(word.lower() for word in picture.stem)
        sets[key].setdefault(picture.role or "plain", picture)
    found = list(sets.values())
    if given:
        found = found[:1]
        if pictures[0].role is None or len(found[0]) == 1:
            others = {role: each for role, each in found[0].items() if each is not pictures[0]}
            found = [others | {"colour": pictures[0]}]
    # A download's preview has no role, so a picture without one counts only where there is no better.
    usable = [maps for maps in found if "colour" in maps] or [maps for maps in found if "plain" in maps]
    if not usable:
        where = "beside it" if given else "in it"
        raise BadInput(f"{source}: found no colour picture {where} (such as wall_diff.jpg or wall_Color.png)")
    if len(usable) > 1:
        raise BadInput(f"{source}: holds {len(usable)} walls; choose the colour picture of one")
    maps = usable[0]
    colour = maps.get("colour") or maps["plain"]
    files = {role: str(picture.path) for role, picture in maps.items() if role not in ("plain", "unused")}
    return _title(colour.stem) or _title((source.stem,)), files | {"colour": str(colour.path)}


def _title(words: tuple[str, ...]) -> str:
    kept = (
        word for word in words if not _RESOLUTION.fullmatch(word.lower()) and word.lower() not in SUFFIXES
    )
    title = " ".join(kept)[:80]
    return title[:1].upper() + title[1:]


def _is_picture(path: PurePosixPath) -> bool:
    return path.suffix[1:].lower() in SUFFIXES and not path.name.startswith(".")


def _folder_names(folder: Path, *patterns: str) -> list[str]:
    try:
        return [path.relative_to(folder).as_posix() for pattern in patterns for path in folder.glob(pattern)]
    except OSError as error:
        raise BadInput(f"{folder}: cannot be read: {describe(error)}") from error


def _zip_names(path: Path) -> list[str]:
    with opened(path) as file:
        try:
            return zipfile.ZipFile(file).namelist()
        except _ZIP_ERRORS:
            raise BadInput(f"{path}: not a zip, or only part of one") from None


def _unzip(path: Path, name: str) -> bytes:
    """Members are read into memory; no name becomes a path."""
    with opened(path) as file:
        try:
            archive = zipfile.ZipFile(file)
            entry = next(entry for entry in archive.infolist() if str(PurePosixPath(entry.filename)) == name)
            check_length(f"{path}: {name}", entry.file_size, MAX_MAP_BYTES)
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise BadInput(f"{path}: {name} is packed in an unknown way; unpack the zip first")
            with archive.open(entry) as member:
                return member.read(entry.file_size + 1)
        except _ZIP_ERRORS:
            raise BadInput(f"{path}: {name} cannot be unpacked: it is damaged, or needs a password") from None
