"""The installed fonts, found by any of the names that programs know them by."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from importlib.util import find_spec
from io import BytesIO
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from PIL.ImageFont import FreeTypeFont

REGULAR, BOLD = 400, 700
BUILT_IN = "Aileron"  # Pillow's, which has little beyond ASCII
CAN_SHAPE = find_spec("uharfbuzz") is not None  # HarfBuzz has no wheel for Windows on ARM

_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc")
_NORMAL_WIDTH = 100
_FAMILY, _FULL_NAME, _POSTSCRIPT_NAME, _TYPOGRAPHIC_FAMILY = 1, 4, 6, 16  # in OpenType's name table
# The families of each of these groups have the same widths, so one stands in for another.
_ARIAL = ("Arial", "Helvetica", "Liberation Sans", "Arimo", "Nimbus Sans", "ArialMT")
_TIMES = ("Times New Roman", "Times", "Liberation Serif", "Tinos", "Nimbus Roman", "TimesNewRomanPSMT")
_COURIER = ("Courier New", "Courier", "Liberation Mono", "Cousine", "Nimbus Mono PS", "CourierNewPSMT")
_SANS = ("Arial", "Liberation Sans", "DejaVu Sans", "Noto Sans", *_ARIAL)
_SERIF = ("Times New Roman", "Liberation Serif", "DejaVu Serif", "Noto Serif", *_TIMES, *_SANS)
_GENERIC = {
    **dict.fromkeys(("", "sans", "sansserif", "uisansserif", "systemui", "applesystem"), _SANS),
    **dict.fromkeys(("serif", "uiserif"), _SERIF),
    **dict.fromkeys(("monospace", "uimonospace"), ("Consolas", "Menlo", "DejaVu Sans Mono", *_COURIER)),
    "cursive": ("Comic Sans MS", "Apple Chancery", "Z003", *_SERIF),
    "fantasy": ("Impact", "Papyrus", *_SERIF),
}


@dataclass(frozen=True)
class Face:
    """One style of a family."""

    path: Path | None  # None is the built-in font
    index: int = 0  # in a collection
    family: str = ""
    narrower_family: str = ""  # of at most four styles, as older programs list it: "Arial Narrow"
    weight: float = REGULAR
    width: float = _NORMAL_WIDTH
    italic: bool = False
    axes: tuple[float, ...] = ()  # of a variable font's named instance
    is_shaped: bool = True  # False if HarfBuzz cannot read it, as with WOFF and Type 1
    family_keys: frozenset[str] = field(default=frozenset(), compare=False)
    own_keys: frozenset[str] = field(default=frozenset(), compare=False)


def families() -> list[str]:
    """The families to offer an artist."""
    names = {face.family if face.width == _NORMAL_WIDTH else face.narrower_family for face in installed()}
    return sorted(names, key=str.casefold)


@lru_cache(256)
def find(name: str, weight: float = REGULAR, italic: bool = False) -> Face | None:
    """The nearest style of a family, or the face that has this full name, PostScript name or file name.

    CSS's generic families count, and no name means `sans-serif`.
    """
    key = _key(name)
    stand_ins = next((group for group in (_ARIAL, _TIMES, _COURIER) if key in map(_key, group)), ())
    for wanted in map(_key, _GENERIC.get(key) or (name, *stand_ins)):
        found = [face for face in installed() if wanted in face.family_keys]
        if found := found or [face for face in installed() if wanted in face.own_keys]:
            return min(found, key=lambda face: _unlikeness(face, weight, italic))
    return built_in() if key in _GENERIC else None


def is_generic(name: str) -> bool:
    return _key(name) in _GENERIC


def find_file(name: str) -> Face | None:
    """The face in the file at this path, or in the installed file of this name."""
    named = (path for path in _files() if name in (path.name, path.stem))
    given = [Path(name)] if os.path.isfile(name) else []  # noqa: PTH113  (Path.is_file raises on a long name)
    return next((face for path in chain(given, named) for face in _faces(path)), None)


@lru_cache(8)
def fallbacks(weight: float, italic: bool) -> tuple[Face, ...]:
    """Every face, the best first, for characters that the chosen one lacks."""
    usual = find("", weight, italic)

    def rank(face: Face) -> tuple[bool, float, bool]:
        is_plain = any(word in face.family for word in ("Sans", "UI", "Gothic"))
        return face != usual, _unlikeness(face, weight, italic), not is_plain

    return tuple(sorted(installed(), key=rank))


@cache
def installed() -> tuple[Face, ...]:
    faces = [face for path in _files() if path.suffix.lower() in _SUFFIXES for face in _faces(path)]
    # macOS hides the families that start with a dot, and its last resort draws a box for any character.
    return built_in(), *(face for face in faces if not face.family.startswith((".", "LastResort")))


@cache
def built_in() -> Face:
    return _faces(None)[0]


def opened(path: Path | None, index: int = 0) -> Any:
    """HarfBuzz's face. The file is mapped, not read."""
    import uharfbuzz

    if path is None:
        return uharfbuzz.Face(_built_in_bytes())
    return uharfbuzz.Face(uharfbuzz.Blob.from_file_path(path), index)


def opened_by_pillow(path: Path | None, pixels: int) -> "FreeTypeFont":
    from PIL.ImageFont import FreeTypeFont

    return FreeTypeFont(path or BytesIO(_built_in_bytes()), pixels)


def _built_in_bytes() -> bytes:
    from PIL import ImageFont

    return ImageFont.load_default(1).font_bytes  # type: ignore[union-attr]


def folders() -> list[Path]:
    home, variable = Path(os.path.expanduser("~")), os.environ.get  # noqa: PTH111  (Path.home can raise)
    if sys.platform == "win32":
        own = Path(variable("LOCALAPPDATA") or home / "AppData/Local", "Microsoft/Windows/Fonts")
        return [Path(variable("WINDIR") or "C:/Windows", "Fonts"), own]
    if sys.platform == "darwin":
        downloaded = Path("/System/Library/AssetsV2").glob("com_apple_MobileAsset_Font*")
        return [home / "Library/Fonts", Path("/Library/Fonts"), Path("/System/Library/Fonts"), *downloaded]
    shared = (variable("XDG_DATA_DIRS") or "/usr/local/share:/usr/share").split(":")
    data = [variable("XDG_DATA_HOME") or home / ".local/share", *shared]
    return [home / ".fonts", *(Path(folder, "fonts") for folder in data)]


@cache
def _files() -> tuple[Path, ...]:
    walks = (walk for folder in folders() for walk in sorted(os.walk(folder, followlinks=True)))
    return tuple(dict.fromkeys(Path(folder, name) for folder, _, names in walks for name in sorted(names)))


def _faces(path: Path | None) -> list[Face]:
    if CAN_SHAPE:
        from uharfbuzz import HarfBuzzError

        with suppress(HarfBuzzError, OSError, ValueError):
            if faces := [face for index in range(opened(path).count) for face in _styles(path, index)]:
                return faces
    try:
        family, style = (name or "" for name in opened_by_pillow(path, 16).getname())
    except (OSError, ValueError):
        return []
    weight = BOLD if "Bold" in style else REGULAR
    is_italic = "Italic" in style or "Oblique" in style
    is_usual = set(style.split()) <= {"Regular", "Book", "Roman", "Bold", "Italic", "Oblique"}
    family_keys = frozenset([_key(family)] * is_usual)
    own_keys = frozenset(map(_key, (family + style, path.stem if path else family)))
    face = Face(path, 0, family, family, weight, italic=is_italic, is_shaped=False)
    return [replace(face, family_keys=family_keys, own_keys=own_keys)]


def _styles(path: Path | None, index: int) -> Iterator[Face]:
    """A font's own style, then the named instances of a variable one."""
    from uharfbuzz import Font, StyleTag

    tables = opened(path, index)
    if not tables.glyph_count:
        return
    font, entries = Font(tables), tables.list_names()

    def names(*numbers: int) -> list[str]:
        """In every language, English first."""
        found = (
            tables.get_name(number, language)
            for number in numbers
            for language in ("en", *(entry.language for entry in entries if entry.name_id == number))
        )
        return list(dict.fromkeys(filter(None, found)))

    def styled(face: Face, own_names: Iterable[str]) -> Face:
        weight, width, italic, slant = map(
            font.get_style_value, (StyleTag.WEIGHT, StyleTag.WIDTH, StyleTag.ITALIC, StyleTag.SLANT_ANGLE)
        )
        keys = frozenset(map(_key, own_names))
        return replace(face, weight=weight, width=width, italic=bool(italic or slant), own_keys=keys)

    file_names = [path.stem, path.name] if path else []
    family = names(_TYPOGRAPHIC_FAMILY, _FAMILY) or file_names
    narrower = (names(_FAMILY) or family)[0]
    face = Face(path, index, family[0], narrower, family_keys=frozenset(map(_key, family)))
    yield styled(face, names(_FULL_NAME, _POSTSCRIPT_NAME) + file_names)
    for instance in tables.named_instances:
        font.set_var_coords_design(instance.design_coords)
        full_names = [face.family + style for style in names(instance.subfamily_name_id)]
        variant = replace(face, axes=tuple(instance.design_coords))
        yield styled(variant, full_names + names(instance.postscript_name_id))


def _unlikeness(face: Face, weight: float, italic: bool) -> float:
    """As in CSS, width counts most, then slant, then weight."""
    return 1000 * (abs(face.width - _NORMAL_WIDTH) + (face.italic != italic)) + abs(face.weight - weight)


def _key(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))
