"""The one way files are read: only ordinary files, and only up to a limit."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from stat import S_ISDIR, S_ISREG
from typing import BinaryIO

from brickwall_gui.errors import BadInput, describe
from brickwall_gui.limits import MIB


@contextmanager
def opened(path: Path, limit: int | None = None, *, pipes: bool = False) -> Iterator[BinaryIO]:
    """An open file. A failure of the file system, then or while reading, is raised as `BadInput`."""
    try:
        status = path.stat()
        if S_ISDIR(status.st_mode):
            raise BadInput(f"{path}: is a folder, not a file")
        if not (S_ISREG(status.st_mode) or pipes):
            raise BadInput(f"{path}: is not an ordinary file")
        if limit is not None:
            check_length(path, status.st_size, limit)
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise BadInput(f"{path}: cannot be read: {describe(error)}") from error


def read(path: Path, limit: int, *, pipes: bool = False) -> bytes:
    data = bytearray()
    with opened(path, limit, pipes=pipes) as file:
        while chunk := file.read(MIB):
            data += chunk
            check_length(path, len(data), limit)
    return bytes(data)


def check_length(source: Path | str, length: int, limit: int) -> None:
    if length > limit:
        raise BadInput(f"{source}: larger than the limit of {limit // MIB} MiB")
