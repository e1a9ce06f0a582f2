"""Lettering drawn without Qt, for recipes."""

from math import ceil

from PIL import Image, ImageDraw, ImageFont

from brickwall_gui.errors import BadInput

_LETTER_PIXELS = 320
_MOST_PIXELS = 8192  # that all the letters take in a row


def draw_text(text: str, font: str | None) -> tuple[Image.Image, str]:
    """Centred white lines, cut to their ink, and their font's family.

    `font` is a font file's path, or an installed one's name.
    """
    size = max(8, min(_LETTER_PIXELS, _MOST_PIXELS // max(len(text), 1)))
    try:
        face = ImageFont.truetype(font, size) if font else ImageFont.load_default(size)
    except (OSError, ValueError):
        raise BadInput(f"the `font` {font!r} is no font file that can be found and read") from None
    assert isinstance(face, ImageFont.FreeTypeFont)
    if lacking := [sign for sign in sorted(set(text)) if _lacks(face, sign)]:
        raise BadInput(f"the font has no {lacking[0]!r}; give a `font` that has")
    left, top, right, bottom = ImageDraw.Draw(Image.new("L", (1, 1))).textbbox(
        (0, 0), text, face, align="center"
    )
    page = Image.new("L", (ceil(right - left) + 2, ceil(bottom - top) + 2))
    ImageDraw.Draw(page).text((1 - left, 1 - top), text, 255, face, align="center")
    if (ink := page.getbbox()) is None:
        raise BadInput("the `text` shows nothing in this font")
    return page.crop(ink), face.getname()[0] or ""


def _lacks(face: ImageFont.FreeTypeFont, sign: str) -> bool:
    """A font draws whatever it lacks as it draws a code that is no character."""
    return not sign.isspace() and bytes(face.getmask(sign)) == bytes(face.getmask("\uffff"))
