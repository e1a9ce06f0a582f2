"""The pictures of a download: those in a zip, in a folder, or beside one of them."""

import os
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath

from brickwall_gui.errors import BadInput, describe
from brickwall_gui.files.images import SUFFIXES
from brickwall_gui.files.reading import check_length, opened, read
from brickwall_gui.files.scans.names import Named, read_names, sorts_maps
from brickwall_gui.limits import MIB

MAX_MAP_BYTES = 512 * MIB

_MOST_FOLDERS = 500  # that are searched, in case a whole disk is dropped
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError)


@dataclass(frozen=True)
class Download:
    path: Path  # as the artist gave it
    pictures: dict[str, Named]  # by file
    given: str | None  # the file, if the path is that of a picture
    read: Callable[[str], bytes]
    source: Callable[[str], str]  # a file, as errors name it


def open_download(path: Path) -> Download:
    if path.suffix.lower() == ".zip" and not path.is_dir():
        pictures = _pictures(_zip_names(path), None)
        return Download(path, pictures, None, partial(_unzip, path), lambda file: f"{path}: {file}")
    if path.is_dir():
        folder, given, names = path, None, _folder_names(path)
    else:
        with opened(path):
            folder, given, names = path.parent, path.name, _folder_names(path.parent, lambda name: False)
        if sorts_maps(folder.name):
            folder, given = folder.parent, f"{folder.name}/{given}"
            names = _folder_names(folder, sorts_maps)
    return Download(
        path,
        _pictures(names, given),
        given,
        lambda file: read(folder / file, MAX_MAP_BYTES),
        lambda file: str(folder / file),
    )


def _pictures(names: list[str], given: str | None) -> dict[str, Named]:
    paths = map(PurePosixPath, names)
    files = {str(path) for path in paths if path.suffix[1:].lower() in SUFFIXES and path.name[0] != "."}
    return {named.file: named for named in read_names(sorted(files | ({given} if given else set())))}


def _folder_names(folder: Path, enters: Callable[[str], bool] = lambda name: name[0] != ".") -> list[str]:
    def refuse(error: OSError) -> None:
        if Path(error.filename) == folder:
            raise BadInput(f"{folder}: cannot be read: {describe(error)}") from error

    names = []
    for parent, folders, files in islice(os.walk(folder, onerror=refuse, followlinks=True), _MOST_FOLDERS):
        folders[:] = sorted(filter(enters, folders))
        names += [Path(parent, file).relative_to(folder).as_posix() for file in files]
    return names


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
