"""File names that are not UTF-8, which Qt and JSON cannot hold: Qt silently drops their odd bytes."""

import atexit
import os
import re
import shutil
import tempfile
from pathlib import Path

_SPELLED_BYTE = re.compile(r"\\u(dc[89a-f][0-9a-f])")
_links: dict[Path, Path] = {}  # from a folder to a link with a plain name that leads to it


def spell(name: str | Path) -> str:
    """A name as text to show or store, with each odd byte written as in error messages: `\\udce9`."""
    return str(name).encode(errors="backslashreplace").decode()


def unspell(text: str) -> str:
    """The name that `spell` made this text of."""
    if os.sep == "\\":  # there the backslash starts a name, and names are not bytes
        return text
    return _SPELLED_BYTE.sub(lambda found: chr(int(found[1], 16)), text)


def for_qt(path: str | Path) -> str:
    """A path by which Qt reaches the same place: through a temporary link, if a folder's name is odd."""
    path = Path(path)
    odd = [part for part in (path, *path.parents) if spell(part.name) != part.name]
    folder = next((part for part in odd if part != path or part.is_dir()), None)
    if folder is None:
        return spell(path)
    if folder not in _links:
        holder = tempfile.mkdtemp(prefix="brickwall-")
        atexit.register(shutil.rmtree, holder, ignore_errors=True)
        link = Path(holder, os.fsencode(folder.name).decode(errors="replace"))
        link.symlink_to(folder.absolute(), target_is_directory=True)
        _links[folder] = link
    return spell(_links[folder] / path.relative_to(folder))


def from_qt(text: str) -> Path:
    """The true path of what a file dialog returned."""
    path = Path(unspell(text))
    for folder, link in _links.items():
        if path.is_relative_to(link):
            return folder / path.relative_to(link)
        if path.is_relative_to(link.parent):  # one level up, which must not be a place that vanishes
            return folder.parent / path.relative_to(link.parent)
    return path
