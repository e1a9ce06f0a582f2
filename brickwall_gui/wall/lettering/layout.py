"""Setting text: lines are cut into runs of one font, script and direction, which are then shaped."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.lettering import fonts
from brickwall_gui.wall.lettering.fonts import BOLD, REGULAR, Face
from brickwall_gui.wall.lettering.glyphs import HARFBUZZ, Font, font_of, fonts_with, is_invisible
from brickwall_gui.wall.lettering.letters import Glyph, Letters

_TAB = " " * 4
_BACKWARD = ("R", "AL", "AN", "RLE", "RLO", "RLI")  # bidirectional classes
_JOINER, _AS_EMOJI = "\u200d", "\ufe0f"
_ISOLATES_AS_EMBEDDINGS = str.maketrans("\u2066\u2067\u2068\u2069", "\u202a\u202b\u202a\u202c")
_RECIPE_EM_PIXELS = 320
_RECIPE_ROW_PIXELS = 8192  # at most, for the ems of all its characters
_RECIPE_GAP_PIXELS = 4  # between a baseline and the next line's ascent


@dataclass(frozen=True)
class Lettering:
    text: str = "Your sign"
    family: str = ""  # any name that `fonts.find` knows, or a font file
    weight: int = BOLD
    italic: bool = False
    spacing: float = 0.0  # more between letters, in heights of a capital


class _Run(NamedTuple):
    font: Font
    script: str | None
    level: int  # of the bidirectional algorithm: odd runs from right to left


@lru_cache(16)
def typeset(lettering: Lettering, *, strict: bool = False) -> Letters:
    """Centred lines. A family that is not installed gives way to the usual one, unless `strict`."""
    name, style = lettering.family, (lettering.weight, lettering.italic)
    face = fonts.find(name, *style) or fonts.find_file(name)
    if face is None and strict:
        raise _not_found(name)
    return _set(lettering, face or fonts.find("", *style) or fonts.built_in())


def recipe_letters(text: str, name: str | None) -> tuple[Letters, float]:
    """A recipe's close lines, and the pixels to a capital at which to draw them."""
    face = (fonts.find_file(name) or fonts.find(name)) if name else fonts.built_in()
    if face is None:
        raise _not_found(name or "")
    lacking = (letter for letter in unicodedata.normalize("NFC", text) if not font_of(face).covers(letter))
    pixels = max(8, min(_RECIPE_EM_PIXELS, _RECIPE_ROW_PIXELS // max(len(text), 1)))
    gap: float | None = _RECIPE_GAP_PIXELS / pixels
    if not name and any("LATIN" in unicodedata.name(letter, "") for letter in lacking):
        # An É from another font would not match its word, and it needs room above it.
        face, gap = fonts.find("") or face, None
    letters = _set(Lettering(text, weight=REGULAR), face, gap)
    if letters.is_blank:
        raise BadInput("the `text` shows nothing in this font")
    return letters, pixels / letters.em


def width_of(text: str, face: Face) -> float:
    """Of one line, in ems. What no font has takes no room."""
    font = font_of(face)
    drawn = (cluster for cluster in clusters(text) if font_for(cluster, [font], face.weight, face.italic))
    return _line("".join(drawn), [font], Lettering(weight=REGULAR))[1]


def clusters(line: str) -> list[str]:
    """Each letter with its marks, and each emoji with what is joined to it. A cluster takes one font."""
    found: list[str] = []
    for character in unicodedata.normalize("NFC", line):
        is_mark = unicodedata.category(character)[0] == "M" or unicodedata.bidirectional(character) == "BN"
        is_skin_tone = "\U0001f3fb" <= character <= "\U0001f3ff"
        if found and (is_mark or is_skin_tone or (found[-1][-1] == _JOINER and not character.isalpha())):
            found[-1] += character
        else:
            found.append(character)
    return found


def font_for(cluster: str, used: list[Font], weight: float, italic: bool) -> Font | None:
    """The first of the fonts in use that has a cluster, or else the best one installed, which joins them."""
    if font := next((font for font in used if font.covers(cluster)), None):
        return font
    # Flags and joined emoji are ligatures that only an emoji font has.
    is_emoji = _AS_EMOJI in cluster or "\U0001f1e6" <= cluster[0] <= "\U0001f1ff"
    is_emoji |= len(cluster) > 1 and unicodedata.category(cluster[0]) == "So"
    suited = (font for font in fonts_with(cluster, weight, italic) if font.is_coloured == is_emoji)
    if font := next(suited, None) or next(fonts_with(cluster, weight, italic), None):
        used.append(font)
    return font


def spelled_out(cluster: str) -> str:
    """Characters as a message names them."""
    names = (f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip() for character in cluster)
    return f"{cluster!r} ({', '.join(names)})"


def _not_found(name: str) -> BadInput:
    close = get_close_matches(name, fonts.families(), 1, 0.75)
    hint = f"; did you mean {close[0]!r}?" if close else ""
    return BadInput(f"the `font` {name!r} is not installed, and is no font file that can be read{hint}")


def _set(lettering: Lettering, face: Face, gap: float | None = None) -> Letters:
    """With a `gap`, lines of a single font are an ascent and that many ems apart."""
    font = font_of(face, lettering.weight, lettering.italic)
    used, capital = [font], font.capital
    lines = [_line(line, used, lettering) for line in lettering.text.replace("\t", _TAB).splitlines()]
    is_close = gap is not None and len(used) == 1
    pitch = font.ascent + (gap or 0) if is_close else max(other.line_height for other in used)
    glyphs = [
        [(ring + (-width / 2, number * pitch)) / capital for ring in glyph]  # noqa: RUF005  (an array)
        for number, (line, width) in enumerate(lines)
        for glyph in line
        if glyph
    ]
    return Letters(glyphs, face.narrower_family, 1 / capital)


def _line(text: str, used: list[Font], lettering: Lettering) -> tuple[list[Glyph], float]:
    """A line's glyphs from x = 0, and its width, in ems."""
    runs = [
        (run, "".join(cluster for _, cluster in members))
        for run, members in groupby(_itemised(text, used, lettering), key=lambda item: item[0])
    ]
    # From the deepest level up, each stretch of runs at that level or deeper is reversed.
    for level in range(max((run.level for run, _ in runs), default=0), 0, -1):
        stretches = groupby(runs, key=lambda item: item[0].level >= level)
        runs = [item for turned, items in stretches for item in list(items)[:: -1 if turned else 1]]
    glyphs, x = [], 0.0
    spacing = lettering.spacing and lettering.spacing * used[0].capital
    for run, words in runs:
        shaped, advance = run.font.run(words, run.level % 2 == 1, spacing)
        glyphs += [[ring + (x, 0) for ring in glyph] for glyph in shaped]  # noqa: RUF005  (an array)
        x += advance
    return glyphs, x


def _itemised(text: str, used: list[Font], lettering: Lettering) -> Iterator[tuple[_Run, str]]:
    script = None
    for cluster, level in _levels(clusters(text)):
        font = font_for(cluster, used, lettering.weight, lettering.italic)
        if font is None:
            raise BadInput(f"no installed font has {spelled_out(cluster)}")
        if font.face.is_shaped and not is_invisible(cluster[0]):
            script = _script(cluster[0]) or script
        yield _Run(font, script, level), cluster


def _levels(line: list[str]) -> list[tuple[str, int]]:
    """Each cluster with its level by Unicode's bidirectional algorithm, which drops its own controls."""
    if not any(unicodedata.bidirectional(cluster[0]) in _BACKWARD for cluster in line):
        return [(cluster, 0) for cluster in line]
    if not fonts.CAN_SHAPE:
        raise BadInput(f"right-to-left text needs {HARFBUZZ}")
    from bidi import algorithm

    # It knows neither isolates nor characters that are newer than Python.
    firsts = "".join(cluster[0] if unicodedata.bidirectional(cluster[0]) else "!" for cluster in line)
    firsts = firsts.translate(_ISOLATES_AS_EMBEDDINGS)
    storage, base = algorithm.get_empty_storage(), algorithm.get_base_level(firsts)
    storage.update(base_level=base, base_dir="LR"[base])
    algorithm.get_embedding_levels(firsts, storage)
    for entry, cluster in zip(storage["chars"], line, strict=True):
        entry["cluster"] = cluster
    algorithm.explicit_embed_and_overrides(storage)
    algorithm.resolve_weak_types(storage)
    algorithm.resolve_neutral_types(storage, False)
    algorithm.resolve_implicit_levels(storage, False)
    return [(entry["cluster"], entry["level"]) for entry in storage["chars"]]


@lru_cache(1024)
def _script(character: str) -> str | None:
    """None for spaces, digits and the like, which belong to the script round them."""
    import uharfbuzz

    buffer = uharfbuzz.Buffer()
    buffer.add_str(character)
    buffer.guess_segment_properties()
    return str(buffer.script) if buffer.script else None
