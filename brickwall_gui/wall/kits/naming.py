"""Panels' names, which are the artist's own text and also a part of file names."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import count

from brickwall_gui.limits import MAX_PANEL_NAME

_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*]')  # on Windows, which is the strictest


def file_word(name: str) -> str:
    """What stands for a panel in the names of its files."""
    return _NOT_IN_FILE_NAMES.sub("-", name)


def folded(file_name: str) -> str:
    """The same for names that some file system takes for one."""
    return unicodedata.normalize("NFC", file_name).casefold()


def names_fault(names: Iterable[str]) -> str | None:
    """Why a kit's panels cannot have these names, or None."""
    seen: dict[str, str] = {}
    for name in names:
        if not name.strip():
            return "a panel needs a name"
        if len(name) > MAX_PANEL_NAME:
            return f"a panel’s name has at most {MAX_PANEL_NAME} characters"
        if any(unicodedata.category(sign) in ("Cc", "Cs", "Zl", "Zp") for sign in name):
            return f"the name {name!r} has a line break or a character that cannot be shown"
        if other := seen.get(word := folded(file_word(name))):
            if other == name:
                return f"two panels are called “{name}”"
            return f"the panels “{other}” and “{name}” would write the same files"
        seen[word] = name
    return None


def unused_name(stem: str, taken: Iterable[str]) -> str:
    """The stem, with a number if a panel has that name."""
    words = {folded(file_word(name)) for name in taken}
    short = re.sub(r" \d+$", "", stem)[: MAX_PANEL_NAME - 3]
    names = (f"{short} {number}" if number > 1 else stem for number in count(1))
    return next(name for name in names if folded(file_word(name)) not in words)
