"""What the names of pictures say: which of them show one wall, and which map each is.

A name can often be read in several ways: `rough_wall_diff` is the colour of a "rough wall", or the roughness
of a "wall diff". The right reading leaves a stem that the most other kinds of map share.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import permutations, product
from pathlib import PurePosixPath
from string import ascii_lowercase
from typing import NamedTuple

from brickwall_gui.files.images import SUFFIXES

Content = tuple[str, ...]  # what a whole picture holds, or each of its channels
COLOUR, NORMAL, NORMAL_DOWN, UNUSED = ("colour",), ("normal",), ("normal-down",), ("unused",)
UNNAMED: Content = ()
ORM: Content = ("occlusion", "roughness", "metal")
MASK_MAP = ("metal", "occlusion", "unused", "gloss")

# Of two files for one map, the one whose word comes first here is used.
_WORDS: dict[Content, str] = {
    COLOUR: "basecolor basecolour albedo albedotransparency albedoopacity basemap diffuse diff color colour "
    "col diffuseoriginal diffusecolor basecoloropacity alb dif clr base bc d c a b",
    NORMAL: "norgl normalgl normalopengl normalogl nrmgl normal normals nor nrm nrml norm nml ddn nm n",
    NORMAL_DOWN: "nordx normaldx normaldirectx nrmdx",
    ("height",): "height displacement displace disp dsp hgt parallax bump h p",
    ("depth",): "depth",
    ("roughness",): "roughness rough specularroughness rgh r",
    ("occlusion",): "ao ambientocclusion mixedao occlusion occ ambient cavity o",
    ORM: "orm arm aorm",
    ("roughness", "metal", "occlusion"): "rma rmo rmao",
    ("metal", "roughness", "occlusion"): "mra mro mrao",
    ("occlusion", "roughness", "height"): "ord ordp orh ard arh",
    ("height", "roughness", "occlusion"): "hra hrao",
    ("height", "roughness", "unused"): "dpr",
    ("unused", "roughness", "metal"): "metallicroughness roughnessmetallic metalrough mr",
    ("gloss",): "glossiness gloss glossy smoothness gls g",
    MASK_MAP: "maskmap masks mask m",
    ("unused", "unused", "unused", "gloss"): "metallicsmoothness metallicgloss specularsmoothness "
    "specularglossiness specgloss",
    UNUSED: "metal metallic metalness spec specular specularlevel refl reflection opacity alpha alphamasked "
    "emissive emission translucency transmission sss fuzz curvature edge id mortar lit roughao bentnormal "
    "preview previews thumb thumbnail render sphere cube flat s e",
}
for _order in permutations(ORM):  # spelt out: OcclusionRoughnessMetallic
    _spellings = {
        "occlusion": ("occlusion", "ambientocclusion", "ao"),
        "roughness": ("roughness", "rough"),
        "metal": ("metallic", "metalness", "metal"),
    }
    _spelt = map("".join, product(*(_spellings[channel] for channel in _order)))
    _WORDS[_order] = " ".join([_WORDS.get(_order, ""), *_spelt])
_CONTENTS = {word: content for content, words in _WORDS.items() for word in words.split()}
_RANKS = {word: rank for rank, word in enumerate(_CONTENTS)}
# These name a map only beside other maps, as do single letters.
_EVERYDAY = {"base", "bc", "nm", "mr", "mask", "masks", "depth", "ambient", "cavity", "flat", "edge", "cube"}

_WORD = re.compile(
    r"\d{1,2}[kK](?![a-z])|\d+x\d+|\d+[ -]?[bB]its?|s[Rr][Gg][Bb]|ACEScg|(?i:var|lod)_?\d+|\d+"
    r"|[A-Z]+(?![^\W\d_A-Z])|[A-Z]?[^\W\d_A-Z]+"
)
_RUN_TOGETHER = re.compile("(.{3,}?)(basecolor|color|albedo|diffuse|normal|height|roughness|gloss|bump)")
_SIZE = re.compile(r"(\d{1,2})k|(256|512|1024|2048|3072|4096|6144|8192|16384)(?:x\d+)?|(hires)")
_REMARK = re.compile(rf"{'|'.join(SUFFIXES)}|\d+[ -]?bits?|lod_?\d+|srgb|acescg|utility|raw|linear")
_VARIANT = re.compile(r"var_?(\d+)")
_AFTER_MAP = re.compile(r"(?:(?:maps?|tex|texture|unity|ue|copy|(\d+)(?: [a-z])?) )*")
_DEPTHS_AND_TILES = ("16", "32", "1001")  # DISP16 and BaseColor.1001 are no variants
_WORKFLOWS = ("metalness", "specular")  # Poliigon ends every name of a set in one
_FOLDER_SIZES = {
    "lo": 1,
    "low": 1,
    "lowres": 1,
    "medium": 2,
    "hi": 3,
    "high": 3,
    "highres": 3,
}  # in order only
_PLAIN_FOLDERS = {"", "textures", "texture", "maps", "regular", "source", *_FOLDER_SIZES}
_LONGEST_PHRASE = 5


class Named(NamedTuple):
    """One reading of a file's name."""

    file: str
    folder: tuple[str, ...]  # less the folders that only sort one wall's maps
    stem: tuple[str, ...]  # the words that the maps of one wall share
    title: str
    content: Content
    rank: int  # among the words for one map
    certain: bool  # whether the name would say so without its neighbours
    size: int  # in pixels, or 0
    variant: int | None
    whole: bool = True  # or words after the map's were passed over

    @property
    def wall(self) -> tuple[tuple[str, ...], str]:
        return self.folder, "".join(self.stem)

    @property
    def is_lettered(self) -> bool:
        """Whether one letter names its map. That may as well tell one photo from the next."""
        return any(_RANKS.get(letter) == self.rank for letter in ascii_lowercase)


def read_names(files: Iterable[str]) -> list[Named]:
    """The best reading of each of some paths, which have `/` between folders."""
    readings = [list(_readings(PurePosixPath(file))) for file in files]
    contents = defaultdict(set)
    for each in readings:
        for reading in each:
            contents[reading.wall].add(reading.content)

    def merit(reading: Named) -> tuple[float, bool, bool]:
        shared = contents[reading.wall]
        if not reading.whole:  # better only than standing alone
            return 1.5 * (len(shared) > 1), False, False
        if reading.content == UNNAMED and COLOUR in shared:  # that wall has no need of it
            return 1, False, True
        return len(shared), reading.certain, reading.content == UNNAMED

    return [max(each, key=merit) for each in readings]


def is_named_as_map(name: str) -> bool:
    """Whether a picture's name alone says that it is one map of a material."""
    return read_names([name])[0].content not in (UNNAMED, UNUSED)


def sorts_maps(folder: str) -> bool:
    """Whether a folder is named for a kind of map, as in `Normal/wall.png`."""
    return _CONTENTS.get(_folder_phrase(folder), UNUSED) != UNUSED


def title_of(name: str) -> str:
    """A name as that of a material: without its separators, size and format."""
    return _title(name, _plain_words(name))


class _Word(NamedTuple):
    text: str  # in lower case
    start: int
    end: int


def _readings(path: PurePosixPath) -> Iterator[Named]:
    """Those whose map is named last and at greatest length come first."""
    name, words = path.stem, _plain_words(path.stem)
    texts = [word.text for word in words]
    remarks = [word.text for part in (name, *reversed(path.parts[:-1])) for word in _words(part)]
    size = next((_pixels(match) for text in remarks if (match := _SIZE.fullmatch(text))), 0)
    variant = next((int(match[1]) for text in remarks if (match := _VARIANT.fullmatch(text))), None)
    phrases = [_folder_phrase(part) for part in path.parts[:-1]]
    size = size or max((_FOLDER_SIZES.get(each, 0) for each in phrases), default=0)
    folder = tuple(each for each in phrases if each not in _PLAIN_FOLDERS and each not in _CONTENTS)

    def reading(rest: list[_Word], phrase: str, certain: bool, variant: int | None) -> Named:
        stem = tuple(word.text for word in rest)
        own = tuple(each for each in folder if each != "".join(stem))
        content, rank = _CONTENTS.get(phrase, UNNAMED), _RANKS.get(phrase, len(_RANKS))
        return Named(str(path), own, stem, _title(name, rest), content, rank, certain, size, variant)

    for end in range(len(words), 0, -1):
        ending = _AFTER_MAP.fullmatch("".join(f"{text} " for text in texts[end:]))
        number = int(ending[1]) if ending and ending[1] and ending[1] not in _DEPTHS_AND_TILES else variant
        for start in range(max(end - _LONGEST_PHRASE, 0), end):
            if (phrase := "".join(texts[start:end])) in _CONTENTS:
                at = words[start].start
                apart = not (name[at].islower() and name[:at][-1:].islower())
                certain = bool(ending) and apart and len(phrase) > 1 and phrase not in _EVERYDAY
                yield reading(words[:start] + ([] if ending else words[end:]), phrase, certain, number)
                if start and len(phrase) > 1 and not ending and not _CONTENTS.keys() & texts[end:]:
                    yield reading(words[:start], phrase, False, variant)._replace(whole=False)
    if phrases and phrases[-1] in _CONTENTS:
        yield reading(words, phrases[-1], False, variant)
    yield reading(words, "", False, variant)


def _words(name: str) -> Iterator[_Word]:
    for match in _WORD.finditer(name):
        text, (start, end) = match[0].lower(), match.span()
        if text not in _CONTENTS and (two := _RUN_TOGETHER.fullmatch(text)):
            yield _Word(two[1], start, end - len(two[2]))
            text, start = two[2], end - len(two[2])
        yield _Word(text, start, end)


def _plain_words(name: str) -> list[_Word]:
    """Without sizes, formats and variants."""
    words = list(_words(name))
    if len(words) > 3 and words[-1].text in _WORKFLOWS and not _is_plain(words[-2]):
        before = [word.text for word in words[:-1] if _is_plain(word) and not word.text.isdigit()]
        if before and before[-1] in _CONTENTS and name[words[-1].start :].isupper():
            words.pop()
    return list(filter(_is_plain, words))


def _is_plain(word: _Word) -> bool:
    return not any(pattern.fullmatch(word.text) for pattern in (_SIZE, _REMARK, _VARIANT))


def _folder_phrase(folder: str) -> str:
    """A folder `a` or `b` holds a wall, not a kind of map."""
    phrase = "".join(word.text for word in _plain_words(folder))
    return f"{phrase}/" if len(phrase) == 1 or phrase in _EVERYDAY else phrase


def _pixels(size: re.Match[str]) -> int:
    return int(size[2]) if size[2] else 1024 * int(size[1] or 16)


def _title(name: str, words: list[_Word]) -> str:
    if len(words) > 1 and name.startswith("T_"):  # Unreal's mark of a texture
        words = words[1:]
    joined = {word.end for word in words}
    title = "".join(" " * (word.start not in joined) + name[word.start : word.end] for word in words)
    title = title.strip()[:80]
    return title[:1].upper() + title[1:]
