"""The one way files are written: beside their target, then renamed over it."""

import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from brickwall_gui.errors import BadInput, describe


@contextmanager
def replacing(paths: Sequence[Path]) -> Iterator[list[BinaryIO]]:
    """Yield an open file for each path. No path changes until all are written and on disk.

    A link at a path is replaced, not followed. Any exception leaves the earlier files as they were;
    a failure of the file system is raised as `BadInput`.
    """
    drafts: dict[Path, BinaryIO] = {}
    culprit = paths[0]
    try:
        for culprit in paths:
            if culprit.is_dir():
                raise IsADirectoryError("a folder has that name")
            if culprit.exists() and not os.access(culprit, os.W_OK):
                raise PermissionError("the file is read-only")
            draft = culprit.with_name(f".brickwall-{os.urandom(6).hex()}.tmp")
            drafts[draft] = draft.open("xb")
        culprit = paths[0] if len(paths) == 1 else paths[0].parent
        yield list(drafts.values())
        for file in drafts.values():
            file.flush()
            os.fsync(file.fileno())
            file.close()
        for draft, culprit in zip(drafts, paths, strict=True):
            with suppress(OSError):
                shutil.copymode(culprit, draft)
            draft.replace(culprit)
        _sync_folder(paths[0].parent)
    except OSError as error:
        raise BadInput(f"{culprit}: cannot be written: {describe(error)}") from error
    finally:
        for draft, file in drafts.items():
            with suppress(OSError):
                file.close()
            with suppress(OSError):
                draft.unlink()


def write(path: Path, data: bytes) -> None:
    with replacing([path]) as [file]:
        file.write(data)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        reason = "a file has that name" if isinstance(error, FileExistsError) else describe(error)
        raise BadInput(f"{folder}: cannot be used as a folder: {reason}") from error


def _sync_folder(folder: Path) -> None:
    """Make the renames outlast a power cut, where the system allows it (Windows does not)."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
