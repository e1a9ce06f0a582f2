"""A face's glyphs: which it has, where HarfBuzz places them, and their outlines. Lengths are in ems."""

import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from io import BytesIO
from math import ceil, comb
from typing import TYPE_CHECKING, Any

import numpy as np

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.lettering import fonts
from brickwall_gui.wall.lettering.fonts import Face
from brickwall_gui.wall.lettering.letters import Glyph, Ring

if TYPE_CHECKING:
    from PIL.Image import Image

HARFBUZZ = "the packages uharfbuzz and python-bidi, which are not installed"

_FLATNESS = 0.0002  # between a curve and its polygon
_TRACED_PIXELS = 512  # to the em, of a glyph that is a picture
_USUAL_CAPITAL = 0.7
_EMBOLDENING, _SLANT = 0.03, 0.2  # of a family that has no bold or italic
_JOINED_SCRIPTS = ("Arab", "Syrc", "Nkoo", "Mong", "Adlm", "Deva", "Beng", "Guru")  # never spaced out


def is_invisible(character: str) -> bool:
    """True of joiners, direction marks and variation selectors, for which a font needs no glyph."""
    return unicodedata.category(character) == "Cf" or "VARIATION SELECTOR" in unicodedata.name(character, "")


class Font:
    def __init__(self, face: Face, embolden: bool, slant: bool) -> None:
        import uharfbuzz

        self.face = face
        self._tables = fonts.opened(face.path, face.index)
        self._font, self._em = uharfbuzz.Font(self._tables), self._tables.upem
        self._glyphs: dict[int, Glyph] = {}
        if face.axes:
            self._font.set_var_coords_design(face.axes)
        if embolden:
            self._font.synthetic_bold = _EMBOLDENING
        if slant:
            self._font.synthetic_slant = _SLANT
        extents = self._font.get_font_extents("ltr")
        self.ascent: float = extents.ascender / self._em
        self.line_height: float = (extents.ascender - extents.descender + extents.line_gap) / self._em

    @property
    def capital(self) -> float:
        number = self._font.get_nominal_glyph(ord("H"))
        extents = number and self._font.get_glyph_extents(number)
        return extents.y_bearing / self._em if extents and extents.y_bearing > 0 else _USUAL_CAPITAL

    @property
    def is_coloured(self) -> bool:
        return bool({"CBDT", "sbix", "COLR"} & set(self._tables.table_tags))

    def covers(self, cluster: str) -> bool:
        """Whether it has a letter and its marks, as one glyph or as several."""
        forms = (cluster, unicodedata.normalize("NFD", cluster))
        return any(
            all(is_invisible(c) or self._has(" " if c.isspace() else c) for c in form) for form in forms
        )

    def run(self, text: str, backward: bool, spacing: float) -> tuple[list[Glyph], float]:
        """The glyphs of text in one script and direction, from x = 0, and how far the pen moves."""
        import uharfbuzz

        buffer = uharfbuzz.Buffer()
        buffer.add_str(text)
        buffer.direction, buffer.language = "rtl" if backward else "ltr", "und"
        buffer.guess_segment_properties()
        spacing = 0 if buffer.script in _JOINED_SCRIPTS else spacing
        is_plain = self.face.path is None  # recipes are laid out for it without kerning or ligatures
        features = {"kern": not is_plain, "liga": not (is_plain or spacing)}
        uharfbuzz.shape(self._font, buffer, features)
        infos, glyphs, x = buffer.glyph_infos, [], 0.0
        for info, after, place in zip(infos, [*infos[1:], None], buffer.glyph_positions, strict=True):
            origin = x + place.x_offset / self._em, -place.y_offset / self._em
            glyphs.append([ring + origin for ring in self._glyph(info.codepoint)])
            x += place.x_advance / self._em + spacing * (not after or after.cluster != info.cluster)
        return glyphs, x

    def _has(self, character: str) -> bool:
        return bool(self._font.get_nominal_glyph(ord(character)))

    def _glyph(self, number: int) -> Glyph:
        if number not in self._glyphs:
            self._glyphs[number] = (self.is_coloured and self._stencil(number)) or self._outline(number)
        return self._glyphs[number]

    def _outline(self, number: int) -> Glyph:
        pen = _Pen(_FLATNESS * self._em)
        self._font.draw_glyph_with_pen(number, pen)
        return [np.array(ring) * (1, -1) / self._em for ring in pen.rings if len(ring) > 2]

    def _stencil(self, number: int) -> Glyph:
        """A coloured glyph in one colour. Nothing, if it is a plain one."""
        import uharfbuzz
        from PIL import Image

        from brickwall_gui.wall.badges import stencil

        extents = self._font.get_glyph_extents(number)
        if not extents or not extents.width or not extents.height:
            return []
        scale = _TRACED_PIXELS / self._em
        if png := self._font.get_glyph_color_png(number).data:
            size = ceil(extents.width * scale), ceil(-extents.height * scale)
            picture = Image.open(BytesIO(png)).convert("RGBA").resize(size, Image.Resampling.BICUBIC)
        elif self._tables.glyph_has_color_paint(number) or self._tables.get_glyph_color_layers(number):
            paint = uharfbuzz.RasterPaint()
            paint.transform = (scale, 0, 0, -scale, 0, 0)
            paint.set_glyph_extents(extents)
            paint.paint_glyph(self._font, number)
            drawn = paint.render()
            size, stride = (drawn.extents.width, drawn.extents.height), drawn.extents.stride
            picture = Image.frombytes("RGBA", size, drawn.buffer, "raw", "BGRa", stride)
        else:
            return []
        return _traced(stencil(picture), (extents.x_bearing * scale, -extents.y_bearing * scale))


class FreeTypeFont(Font):
    """A font that HarfBuzz does not read. Pillow draws it, and it is traced."""

    is_coloured = False

    def __init__(self, face: Face) -> None:
        self.face = face
        self._font = fonts.opened_by_pillow(face.path, _TRACED_PIXELS)
        ascent, descent = self._font.getmetrics()
        self.ascent, self.line_height = ascent / _TRACED_PIXELS, (ascent + descent) / _TRACED_PIXELS

    @property
    def capital(self) -> float:
        return -self._font.getbbox("H", anchor="ls")[1] / _TRACED_PIXELS or _USUAL_CAPITAL

    def run(self, text: str, backward: bool, spacing: float) -> tuple[list[Glyph], float]:
        from PIL import Image, ImageDraw, ImageFont

        needs_shaping = backward or any(unicodedata.category(sign)[0] == "M" for sign in text)
        if needs_shaping and self._font.layout_engine == ImageFont.Layout.BASIC:
            needed = f"{self.face.family} as a TTF or OTF file" if fonts.CAN_SHAPE else HARFBUZZ
            raise BadInput(f"to set {text!r} needs {needed}")
        left, top, right, bottom = self._font.getbbox(text, anchor="ls")
        page = Image.new("L", (ceil(right - left), ceil(bottom - top)))
        ImageDraw.Draw(page).text((-left, -top), text, 255, self._font, anchor="ls")
        return [_traced(page, (left, top))], self._font.getlength(text) / _TRACED_PIXELS

    def _has(self, character: str) -> bool:
        """A font draws whatever it lacks as it draws a code that is no character."""
        drawn, lacking = (bytes(self._font.getmask(sign)) for sign in (character, "\uffff"))
        return character == " " or drawn != lacking


@lru_cache(4096)
def font_of(face: Face, weight: float = fonts.REGULAR, italic: bool = False) -> Font:
    """A face, thickened or slanted if it is far from the style that is wanted."""
    if not face.is_shaped:
        return FreeTypeFont(face)
    return Font(face, face.weight < 550 <= weight, italic and not face.italic)


def fonts_with(cluster: str, weight: float, italic: bool) -> Iterator[Font]:
    """The installed fonts that can draw a letter and its marks, the best first."""
    for face in fonts.fallbacks(weight, italic):
        if face.path and not face.path.exists():  # removed since the fonts were listed
            continue
        if (font := font_of(face, weight, italic)).covers(cluster):
            yield font


class _Pen:
    """Turns the curves that HarfBuzz draws into polygons."""

    def __init__(self, flatness: float) -> None:
        self.rings: list[list[Any]] = []
        self._flatness = flatness

    def moveTo(self, point: tuple[float, float]) -> None:
        self.rings.append([point])

    def lineTo(self, point: tuple[float, float]) -> None:
        self.rings[-1].append(point)

    def curveTo(self, *points: tuple[float, float]) -> None:
        controls, degree = np.array([self.rings[-1][-1], *points]), len(points)
        bend = degree * (degree - 1) * np.abs(np.diff(controls, 2, axis=0)).max()
        t = np.linspace(0, 1, 2 + int(np.sqrt(bend / (8 * self._flatness))))[1:, None]
        terms = (comb(degree, k) * t**k * (1 - t) ** (degree - k) * controls[k] for k in range(degree + 1))
        self.rings[-1].extend(np.sum(list(terms), axis=0).tolist())

    qCurveTo = curveTo

    def closePath(self) -> None:
        pass


def _traced(levels: "Image", corner: tuple[float, float]) -> list[Ring]:
    """The outline of a picture's bright part, whose top left corner is at these pixels."""
    import shapely

    inside = np.pad(np.asarray(levels) >= 128, ((0, 0), (1, 1)))
    rows, columns = np.nonzero(np.diff(inside, axis=1))
    runs = shapely.box(columns[::2], rows[::2], columns[1::2], rows[::2] + 1)
    shape = shapely.orient_polygons(shapely.union_all(runs).simplify(1.0))
    rings = shapely.get_rings(shapely.get_parts(shape))
    return [(shapely.get_coordinates(ring) + corner) / _TRACED_PIXELS for ring in rings]
