"""The one way files are written: beside their target, then renamed over it."""

import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

from brickwall_gui.errors import BadInput, describe

Drafting = Callable[[Path], AbstractContextManager[BinaryIO]]

# Windows refuses to replace a file while an engine or a virus scanner reads it, which is seldom for long.
_RETRY_SECONDS = (0.05, 0.1, 0.2, 0.4, 0.8)


@contextmanager
def replacing(paths: Sequence[Path]) -> Iterator[Drafting]:
    """Yield a function that opens each path's draft, to write and read. Every path must be given one.

    No path changes until all drafts are on disk. A link at a path is replaced, not followed. Any exception
    leaves the earlier files as they were; a failure of the file system is raised as `BadInput`.
    """
    drafts: dict[Path, Path] = {}

    @contextmanager
    def draft_of(path: Path) -> Iterator[BinaryIO]:
        with drafts[path].open("r+b") as file:
            yield file
            file.flush()
            _sync(file.fileno())

    culprit = paths[0]
    try:
        for culprit in paths:
            if culprit.is_dir():
                raise IsADirectoryError("a folder has that name")
            if culprit.exists() and not os.access(culprit, os.W_OK):
                raise PermissionError("the file is read-only")
            draft = _temporary_beside(culprit)
            draft.touch(exist_ok=False)
            drafts[culprit] = draft
        culprit = paths[0] if len(paths) == 1 else paths[0].parent
        yield draft_of
        _replace_all(drafts)
        _sync_folder(paths[0].parent)
    except OSError as error:
        raise _unwritable(culprit, error) from error
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def write(path: Path, data: bytes) -> None:
    with replacing([path]) as draft_of, draft_of(path) as file:
        file.write(data)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        reason = "a file has that name" if isinstance(error, FileExistsError) else describe(error)
        raise BadInput(f"{folder}: cannot be used as a folder: {reason}") from error


def _replace_all(drafts: dict[Path, Path]) -> None:
    """Rename each path's draft over it. If one cannot be, put back the files already replaced."""
    earlier: dict[Path, Path] = {}
    replaced: list[Path] = []
    try:
        for path in list(drafts)[:-1]:  # nothing can fail after the last
            if os.path.lexists(path):
                earlier[path] = _temporary_beside(path)
                _duplicate(path, earlier[path])
        for path, draft in drafts.items():
            with suppress(OSError):
                shutil.copymode(path, draft)
            _patiently(partial(draft.replace, path))
            replaced.append(path)
    except BaseException as error:
        remarks = "".join(_put_back(each, earlier.pop(each, None)) for each in replaced)
        if isinstance(error, OSError):
            raise _unwritable(path, error, remarks) from error
        raise
    finally:
        for copy in earlier.values():
            with suppress(OSError):
                copy.unlink()


def _duplicate(path: Path, copy: Path) -> None:
    """Give a file a second name. Moving it aside would make an engine that watches it forget its settings."""
    if os.name == "posix":  # Windows could not remove a link to a file that is open
        with suppress(OSError, NotImplementedError):
            os.link(path, copy, follow_symlinks=False)
            return
    shutil.copy2(path, copy, follow_symlinks=False)


def _put_back(path: Path, earlier: Path | None) -> str:
    """Undo a replacement. Returns what the artist must be told if that fails too."""
    try:
        _patiently(partial(earlier.replace, path) if earlier else path.unlink)
    except OSError:
        return f"; {path.name} is new" + (f", and the earlier one is {earlier.name}" if earlier else "")
    return ""


def _patiently(operation: Callable[[], object]) -> None:
    for pause in _RETRY_SECONDS:
        with suppress(PermissionError):
            operation()
            return
        time.sleep(pause)
    operation()


def _temporary_beside(path: Path) -> Path:
    return path.with_name(f".brickwall-{os.urandom(6).hex()}.tmp")


def _unwritable(path: Path, error: OSError, remarks: str = "") -> BadInput:
    return BadInput(f"{path}: cannot be written: {describe(error)}{remarks}")


def _sync(descriptor: int) -> None:
    """Wait until a file is on the disk itself. On macOS, `fsync` only hands it to the drive's cache."""
    if sys.platform == "darwin":
        import fcntl

        with suppress(OSError):  # network and FAT volumes lack it
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
    os.fsync(descriptor)


def _sync_folder(folder: Path) -> None:
    """Make the renames outlast a power cut, where the system allows it (Windows does not)."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            _sync(descriptor)
        finally:
            os.close(descriptor)
