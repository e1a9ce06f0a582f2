"""Which file of a download is which map: names propose, and pixels confirm."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import PurePosixPath

from PIL import Image

from brickwall_gui.errors import BadInput
from brickwall_gui.files.scans.loading import CHANNELS, MAPS, Decoder, Source, Sources
from brickwall_gui.files.scans.names import (
    COLOUR,
    MASK_MAP,
    NORMAL,
    NORMAL_DOWN,
    ORM,
    UNNAMED,
    UNUSED,
    Content,
    Named,
    title_of,
)
from brickwall_gui.files.scans.sets import Download
from brickwall_gui.scanning import recognising

_LOSSLESS = (".png", ".tif", ".tiff", ".tga", ".bmp")
_INVERSES = {"height": "depth", "roughness": "gloss", "normal": "green down"}
_MOST_LOOKED_AT = 8  # of pictures whose names say nothing
_MOST_LISTED = 20
_SAME_RELIEF = 0.6  # the correlation of slopes from which a grey picture is taken for the height
_TINT = 16  # levels by which a grey map's channels may differ
_OPPOSED = -0.2


@dataclass(frozen=True)
class MapSet:
    """The maps of one wall."""

    download: Download
    sources: Sources

    @property
    def name(self) -> str:
        colour = self._colour
        folders = (*reversed(PurePosixPath(colour.file).parts[:-1]),) if colour.folder else ()
        return next(filter(None, (colour.title, *map(title_of, (*folders, self.download.path.stem)))), "Scan")

    @property
    def left_out(self) -> list[str]:
        """The pictures that are not used. Beside a given one, only those that may belong with it."""
        colour, pictures = self._colour, list(self.download.pictures.values())
        if self.download.given:
            walls = {each.wall for each in pictures if each.content in (COLOUR, UNNAMED)}
            kin = {each.file for each in _kin(colour, self.download)}
            pictures = [each for each in pictures if each.file in kin or each.wall not in walls]
        used = {source.file for source in self.sources.values()}
        pictures.sort(key=lambda each: each.wall != colour.wall)
        return [each.file for each in pictures if each.file not in used]

    def describe(self, role: str) -> str:
        """A map's file, and how it is read."""
        file, channel, inverted = self.sources[role]
        notes = [] if channel is None else [CHANNELS[channel]]
        notes += [_INVERSES.get(role, "inverted")] if inverted else ["green up"] * (role == "normal")
        return f"{file} ({', '.join(notes)})" if notes else file

    @property
    def _colour(self) -> Named:
        return self.download.pictures[self.sources["colour"].file]


def listed(files: list[str]) -> str:
    more = len(files) - _MOST_LISTED
    return ", ".join(files[:_MOST_LISTED]) + f" and {more} more" * (more > 0)


def find_walls(decoder: Decoder) -> list[str]:
    """A picture of each wall in a download, for `match`."""
    download = decoder.download
    if download.given:
        return [download.given]
    pictures = sorted(
        download.pictures.values(), key=lambda each: (-each.size, each.variant or 0, *_merit(each))
    )
    mapped = {each.wall for each in pictures if each.content not in (UNNAMED, UNUSED)}
    unnamed = [each for each in pictures if each.content == UNNAMED]
    # A download's preview has no map's name, so such a picture counts only where there is no better.
    found = [each for each in pictures if each.content == COLOUR]
    found += [each for each in unnamed if each.wall in mapped]
    if not found and len(pictures) <= _MOST_LOOKED_AT:
        found = [
            each for each in unnamed or pictures if each.content != UNUSED and _has_colours(each, decoder)
        ]
    walls: dict[object, str] = {}
    for each in found or unnamed:
        walls.setdefault(each.wall, each.file)
    if not walls:
        raise _no_colour(download)
    near = [file for file in walls.values() if file.count("/") < 2]
    return sorted(near or walls.values())


def match(decoder: Decoder, file: str) -> MapSet:
    """The set that a picture belongs to."""
    first = decoder.download.pictures[file]
    if first.content == UNNAMED and _holds_data(decoder.colour(file)):  # under a word that is not known
        pictures = decoder.download.pictures.values()
        first = next(
            (each for each in pictures if each.content == COLOUR and each.wall == _parent(first)), first
        )
    colour = next(_colours(first, _confirmed_kin(first, first, decoder), decoder), None)
    if colour is None:
        raise _no_colour(decoder.download, normal=recognising.is_normal_map(decoder.stored(file)))
    others = [each for each in _confirmed_kin(colour, first, decoder) if each != colour]
    sources = {"colour": Source(colour.file)}
    for role in ("normal", "occlusion", "roughness", "height"):
        free = [each for each in others if "normal" not in sources or each.file != sources["normal"].file]
        found = _normals(free, decoder) if role == "normal" else _greys(role, free, decoder, sources)
        if source := next(found, None):
            sources[role] = _oriented(role, source, decoder, sources)
    return MapSet(decoder.download, {role: sources[role] for role in MAPS if role in sources})


def with_file(found: MapSet, role: str, file: str, decoder: Decoder) -> MapSet:
    """The set once the artist has chosen a file for a map. Another wall's colour brings its own maps."""
    named, colour = (found.download.pictures[each] for each in (file, found.sources["colour"].file))
    source = Source(file)
    if role == "colour":
        if recognising.is_normal_map(decoder.colour(file)):
            raise BadInput(f"{found.download.source(file)}: is a normal map, not a wall's colour")
        if (named.wall, named.size, named.variant) != (colour.wall, colour.size, colour.variant):
            other = match(decoder, file)
            if len(other.sources) > 1 or named.content == COLOUR:
                found = other
    elif role != "normal":
        source = _channel(role, named, decoder) or source
    return MapSet(found.download, {**found.sources, role: _oriented(role, source, decoder, found.sources)})


def _no_colour(download: Download, *, normal: bool = False) -> BadInput:
    cause = "is a normal map; " * (normal and bool(download.given))
    where = "beside it" if download.given else "in it"
    return BadInput(
        f"{download.path}: {cause}found no colour picture {where} (such as wall_diff.jpg or wall_Color.png)"
    )


def _kin(of: Named, download: Download) -> list[Named]:
    """The pictures of one wall, and those whose names differ from them by a word that is not known."""

    def is_stranger(each: Named) -> bool:
        if each.content != UNNAMED or each.folder != of.folder or each.wall in mapped:
            return False
        if of.wall in mapped:
            return each.stem[: len(of.stem)] == of.stem
        words = (*each.stem[-1:], *of.stem[-1:])  # numbered pictures are a camera's
        return not any(map(str.isdigit, words)) and each.stem[:-1] in (of.stem, of.stem[:-1] or None)

    pictures = download.pictures.values()
    mapped = {each.wall for each in pictures if each.content != UNNAMED}
    own = [each for each in pictures if each.wall == of.wall]
    if of.wall not in mapped:  # its own last word may be the unknown one
        own += [each for each in pictures if each.wall == _parent(of) and _lacks_colour(each, download)]
    return own + [each for each in pictures if each not in own and is_stranger(each)]


def _parent(named: Named) -> tuple[tuple[str, ...], str]:
    """The wall that a picture is of, if its last word names a map."""
    return named._replace(stem=named.stem[:-1]).wall


def _lacks_colour(named: Named, download: Download) -> bool:
    pictures = download.pictures.values()
    return not any(each.wall == named.wall and each.content in (COLOUR, UNNAMED) for each in pictures)


def _confirmed_kin(like: Named, given: Named, decoder: Decoder) -> list[Named]:
    """Letters alone, without a normal map, make no set. Then a map must show the same wall as the colour."""

    def goes_with(each: Named) -> bool:
        with suppress(BadInput):  # nothing says that it is needed
            if not (_has_colours(each, decoder) and _has_colours(like, decoder)):
                return recognising.share_edges(decoder.colour(each.file), decoder.colour(like.file))
        return False

    kin = _best_first(like, given, decoder.download)
    named = [each for each in kin if each.content != UNNAMED]
    if not named or not all(each.is_lettered for each in named) or any(_normals(kin, decoder)):
        return kin
    return [each for each in kin if each == like or goes_with(each)]


def _best_first(like: Named, given: Named, download: Download) -> list[Named]:
    """The kin of a picture that may go with it: of its size if possible, or else the largest."""
    kin = _kin(like, download)
    colours = {each.variant for each in kin if each.content == COLOUR}
    if like.variant in colours - {None}:  # another colour's maps are its own
        kin = [each for each in kin if each.variant not in colours - {None, like.variant}]
    kin.sort(
        key=lambda each: (
            each != given,
            each.variant != like.variant,
            each.size != like.size,
            -each.size,
            each.variant or 0,
            *_merit(each),
        )
    )
    spare = [each for each in kin if each.content == UNNAMED][_MOST_LOOKED_AT:]
    return [each for each in kin if each not in spare]


def _merit(named: Named) -> tuple[int, bool, bool]:
    path = PurePosixPath(named.file)
    return named.rank, path.suffix.lower() not in _LOSSLESS, "16" not in path.stem


def _has_colours(named: Named, decoder: Decoder) -> bool:
    """Whether a picture looks like a wall's colour, and like no other map."""
    picture = decoder.colour(named.file)
    return not (recognising.is_grey(picture) or _holds_data(picture))


def _holds_data(picture: Image.Image) -> bool:
    """Whether a picture looks like a normal map or a packed one."""
    return recognising.is_normal_map(picture) or bool(recognising.black_channels(picture))


def _colours(first: Named, kin: list[Named], decoder: Decoder) -> Iterator[Named]:
    named = [each for each in kin if each.content == COLOUR]
    unnamed = [each for each in kin if each.content == UNNAMED and each.wall == first.wall]
    is_preview = any(each.size != first.size for each in named) and first.content == UNNAMED
    if not (first.certain or is_preview or len(first.content) > 1) and _has_colours(first, decoder):
        yield first
    if first.wall not in {each.wall for each in kin if each.content != UNNAMED} and any(
        _normals(kin, decoder)
    ):
        # A set in words that are not known. A picture in colours comes before a grey one.
        yield from (each for each in kin if each.content == UNNAMED and _has_colours(each, decoder))
    if not any(each.certain for each in named):  # D may be displacement, and C a packed map
        yield from (each for each in named if _has_colours(each, decoder))
    for each in named + unnamed + [first] * (len(kin) == 1):
        if not recognising.is_normal_map(decoder.colour(each.file)):
            yield each
    yield from (
        each
        for each in kin
        if len(each.content) < 2 and each.content != UNUSED and _has_colours(each, decoder)
    )


def _normals(kin: list[Named], decoder: Decoder) -> Iterator[Source]:
    for each in kin:
        if each.content in (NORMAL, NORMAL_DOWN) and recognising.may_be_normal_map(decoder.stored(each.file)):
            yield Source(each.file)
    for each in kin:
        with suppress(BadInput):  # nothing says that it is needed
            if each.content != UNUSED and recognising.is_normal_map(decoder.stored(each.file)):
                yield Source(each.file)


def _greys(role: str, kin: list[Named], decoder: Decoder, found: Sources) -> Iterator[Source]:
    for each in kin:
        if {role, _INVERSES.get(role)} & set(each.content) and (source := _channel(role, each, decoder)):
            yield source
    for each in kin:
        with suppress(BadInput):
            if source := _unnamed_grey(role, each, decoder, found):
                yield source


def _unnamed_grey(role: str, named: Named, decoder: Decoder, found: Sources) -> Source | None:
    """A grey map that its pixels give away, in a file whose name does not."""
    vague = named.content == UNNAMED or (named.content == COLOUR and not named.certain)
    if role != "height":
        black = recognising.black_channels(decoder.stored(named.file)) if vague and "normal" in found else []
        return Source(named.file, _packing(ORM, black, False).index(role)) if len(black) == 1 else None
    if not (vague or named.content == NORMAL) or not recognising.is_grey(
        picture := decoder.stored(named.file)
    ):
        return None
    if "normal" not in found:  # a bump map is often called a normal map
        return Source(named.file) if named.certain else None
    agreement = recognising.follows_normals(picture, decoder.stored(found["normal"].file))
    return Source(named.file) if abs(agreement) > _SAME_RELIEF else None


def _channel(role: str, named: Named, decoder: Decoder) -> Source | None:
    """Where a grey map is in a picture, unless its pixels rule that out."""
    picture, inverse = decoder.stored(named.file), _INVERSES.get(role)
    black, has_alpha, content = recognising.black_channels(picture), "A" in picture.mode, named.content
    if len(content) < 2:
        if black == [1, 2]:  # a one-channel format, widened
            return Source(named.file, 0, content == (inverse,))
        if recognising.is_grey(picture, _TINT):
            return Source(named.file, None, content == (inverse,))
        if black != [2]:
            return None
        content = ORM  # glTF's packing often goes by the name of one of its maps
    elif recognising.is_grey(picture) and not has_alpha:
        return None
    for channel, held in enumerate(_packing(content, black, has_alpha)):
        if held in (role, inverse) and (has_alpha or channel < 3):
            return Source(named.file, channel, held == inverse)
    return None


def _packing(named: Content, black: list[int], has_alpha: bool) -> Content:
    """Studios order channels as they like. Masonry is not metal, so the black channel is that one."""
    if named == MASK_MAP and not has_alpha and black == [2]:  # Unreal's artists call an ORM map a mask
        return ORM
    if (
        len(named) == 3
        and "metal" in named
        and len(black) == 1
        and named[black[0]] not in ("metal", "unused")
    ):
        others = ["roughness", "occlusion"] if black != [2] else ["occlusion", "roughness"]
        return (*others[: black[0]], "metal", *others[black[0] :])
    return named


def _oriented(role: str, source: Source, decoder: Decoder, found: Sources) -> Source:
    """With green, or white, pointing the way that the pixels show."""
    if role == "normal":
        presumed = decoder.download.pictures[source.file].content != NORMAL_DOWN
        return Source(
            source.file, None, not recognising.is_green_up(decoder.stored(source.file), presumed=presumed)
        )
    agreement = 0.0
    if role == "height" and "normal" in found:
        agreement = recognising.follows_normals(decoder.height(source), decoder.stored(found["normal"].file))
    elif role == "height" and "occlusion" in found:
        agreement = recognising.follows_occlusion(decoder.height(source), decoder.grey(found["occlusion"]))
    return source._replace(inverted=not source.inverted) if agreement < _OPPOSED else source
