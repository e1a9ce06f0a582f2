"""Names as people type them: `Red-Clay`, `red clay` and `red_clay` are one name."""

import unicodedata
from collections.abc import Iterable
from typing import TypeVar

from brickwall_gui.errors import BadInput

Name = TypeVar("Name", bound=str)

_SPELLINGS = {
    "colour": "color",
    "grey": "gray",
    "centred": "centered",
    "centre": "center",
    "mould": "mold",
    "ageing": "aging",
    "draught": "draft",
    "ized": "ised",
}


def plain(name: str) -> str:
    """A name without its case, spacing and punctuation, and in one of its British and American spellings."""
    letters = "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))
    for spelling, usual in _SPELLINGS.items():
        letters = letters.replace(spelling, usual)
    return letters or name


def match(name: str, known: Iterable[Name]) -> Name | None:
    """The known name that was meant, if any. An exact match comes first."""
    return min((each for each in known if plain(each) == plain(name)), key=name.__ne__, default=None)


def choose(name: str, known: Iterable[Name]) -> Name:
    """The known name that was meant, or `BadInput` that lists them all."""
    choices = list(known)
    if (found := match(name, choices)) is None:
        raise BadInput(f"{name!r} is not one of {', '.join(choices)}")
    return found
