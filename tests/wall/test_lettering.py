"""Text is shaped, finds its fonts, and gives the same shape as pixels and as contours."""

import shutil

import numpy as np
import pytest
import shapely
from PIL import Image, ImageDraw, ImageFont

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.lettering import Lettering, families, fonts, glyphs, layout, recipe_letters, typeset

SANS = "DejaVu Sans"


def needs(*names):
    return pytest.mark.skipif(not all(map(fonts.find, names)), reason=f"{names} must be installed")


def ink(text, family=SANS, **style):
    return typeset(Lettering(text, family, **style), strict=True).coverage(30)


def alike(one, other):
    return one.shape == other.shape and np.abs(one.astype(int) - other).max() <= 2


@pytest.fixture
def only_fonts_in(tmp_path, monkeypatch):
    """A folder that stands for all of the system's."""

    def forget():
        for cached in (fonts._files, fonts.installed, fonts.built_in, fonts.find, fonts.fallbacks, typeset):
            cached.cache_clear()
        glyphs.font_of.cache_clear()

    monkeypatch.setattr(fonts, "folders", lambda: [tmp_path])
    forget()
    yield tmp_path
    forget()


@pytest.mark.parametrize("text", ["COFFEE & CAKES", "AVATAR fi\n1887"])
def test_recipes_look_as_pillow_set_them(text):
    page = Image.new("L", (3000, 900))
    ImageDraw.Draw(page).text((50, 50), text, 255, ImageFont.load_default(320), align="center")
    before = page.crop(page.getbbox())
    letters, pixels = recipe_letters(text, None)
    now = Image.fromarray(letters.coverage(pixels))
    assert now.size == pytest.approx(before.size, abs=3)
    old, new = np.asarray(before) > 127, np.asarray(now.resize(before.size)) > 127
    assert (old & new).sum() > 0.94 * (old | new).sum()


@needs(SANS)
@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("OLD\xa0MILL", "OLD MILL"),
        ("OLD\r\nMILL", "OLD\nMILL"),
        ("A\tB", "A    B"),
        ("CAFE\u0301", "CAFÉ"),
        ("\ufeffMI\xadLL\u200b", "MILL"),
        ("אב 12", "\u202d12 בא"),  # the override lays what follows from left to right
        ("\u2067א(ב)\u2069", "\u202d(ב)א"),
        ("باب", "\u202d\ufe8f\ufe8e\ufe91"),  # isolated, final and initial forms
    ],
)
def test_text_is_set_as_it_is_meant(typed, meant):
    assert alike(ink(typed), ink(meant))


@needs("Noto Sans Devanagari")
def test_a_vowel_sign_goes_before_its_consonant_in_a_font_that_stands_in():
    vowel, consonant = typeset(Lettering("कि", fonts.BUILT_IN, 400)).glyphs
    assert np.vstack(vowel)[:, 1].min() < np.vstack(consonant)[:, 1].min() - 0.1  # it arches over


@needs(SANS)
def test_an_accent_takes_its_whole_text_out_of_the_built_in_font():
    assert recipe_letters("CAFE", None)[0].family == fonts.BUILT_IN
    assert recipe_letters("CAFÉ", None)[0].family == fonts.find("").family


@needs(SANS)
@pytest.mark.parametrize("name", ["DejaVuSans-Bold", "DejaVu Sans Bold", "dejavusans-bold.ttf", "path"])
def test_a_font_is_found_by_any_of_its_names(name):
    name = str(fonts.find(SANS, 700).path) if name == "path" else name
    assert alike(recipe_letters("Mill", name)[0].coverage(30), ink("Mill"))


@needs(SANS)
def test_a_font_that_is_not_installed_is_refused_only_when_strict():
    assert typeset(Lettering("a", "DejaVu Sanz")).family == fonts.find("").family
    with pytest.raises(BadInput, match="did you mean 'DejaVu Sans'"):
        ink("a", "DejaVu Sanz")


@needs("Noto Color Emoji")
def test_a_coloured_emoji_keeps_its_face():
    assert len(recipe_letters("😀", "Noto Color Emoji")[0].contours()) >= 4  # a disc, two eyes and a mouth


@pytest.mark.parametrize("spacing", [0, -0.3])
def test_contours_enclose_what_the_pixels_cover_even_where_letters_overlap(spacing):
    letters = typeset(Lettering("B8o&", fonts.BUILT_IN, italic=True, spacing=spacing))
    shape = shapely.Polygon()
    for ring in letters.contours():
        shape ^= shapely.Polygon(ring)
    assert shape.bounds == pytest.approx(letters.box, abs=0.005)
    assert shape.area == pytest.approx(letters.coverage(100, 60).sum() / 255 / 6000, rel=0.02)


def test_blank_text_has_no_shape():
    letters = typeset(Lettering(" \n"))
    assert letters.is_blank and not letters.contours() and not letters.coverage(10).any()


def test_without_fonts_the_built_in_one_serves_and_what_it_lacks_is_named(only_fonts_in):
    (only_fonts_in / "damaged.ttf").write_bytes(b"\0\1\0\0 not a font")
    (only_fonts_in / "empty.otf").touch()
    assert families() == [fonts.BUILT_IN]
    assert typeset(Lettering("H", weight=400)).box[1] == pytest.approx(-1)
    with pytest.raises(BadInput, match=r"no installed font has 'Ж' \(U\+0416 CYRILLIC"):
        typeset(Lettering("aЖ"))


@needs(SANS)
def test_without_harfbuzz_plain_text_is_still_set(request, monkeypatch):
    shaped, path = typeset(Lettering("CAFÉ", SANS)).coverage(30), fonts.find(SANS, 700).path
    shutil.copy(path, request.getfixturevalue("only_fonts_in"))
    monkeypatch.setattr(fonts, "CAN_SHAPE", False)
    assert ink("CAFÉ").mean() == pytest.approx(shaped.mean(), rel=0.03)
    with pytest.raises(BadInput, match="uharfbuzz"):
        layout.typeset(Lettering("אב", SANS))
