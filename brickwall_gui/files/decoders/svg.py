"""SVG drawings, turned into pixels. Nothing outside the file is opened but the system's fonts."""

import gzip
import re
from contextlib import suppress
from io import BytesIO
from typing import BinaryIO
from xml.etree import ElementTree

from PIL import Image, ImageFont, UnidentifiedImageError
from resvg_py import svg_to_bytes

from brickwall_gui.files.decoders.raster import Unreadable
from brickwall_gui.limits import MIB

_LONGER_SIDE = 2048
_MOST_BYTES = 32 * MIB
_NAMESPACE = "{http://www.w3.org/2000/svg}"
_CSS_DPI = 96
_SERIF = ("times", "Times New Roman", "LiberationSerif-Regular", "DejaVuSerif", "NotoSerif-Regular")
_SANS = ("arial", "Arial", "LiberationSans-Regular", "DejaVuSans", "NotoSans-Regular")


def read(file: BinaryIO) -> Image.Image:
    root = _parsed(file)
    for element in root.iter():
        if not element.tag.startswith("{"):  # drawings copied out of web pages name no namespace
            element.tag = _NAMESPACE + element.tag
        if element.tag.rpartition("}")[2] in ("image", "feImage"):
            _check_embedded(element)
    has_text = root.find(f".//{_NAMESPACE}text") is not None
    # resvg leaves text out unless it finds the font, or else its serif one.
    serif, sans = (_installed(_SERIF + _SANS), _installed(_SANS)) if has_text else (None, None)
    try:
        png = svg_to_bytes(
            ElementTree.tostring(root, "unicode"),
            width=_LONGER_SIDE,
            height=_LONGER_SIDE,
            dpi=_CSS_DPI,
            skip_system_fonts=not has_text,
            font_family=serif,
            serif_family=serif,
            sans_serif_family=sans,
        )
    except ValueError as error:
        raise Unreadable(f"the SVG cannot be drawn ({error})") from None
    image = Image.open(BytesIO(png), formats=("PNG",)).convert("RGBA")
    if image.getbbox() is None:
        raise Unreadable("the SVG draws nothing on its page; if it is lettering, convert the text to paths")
    return image


def _parsed(file: BinaryIO) -> ElementTree.Element:
    is_packed = file.read(2) == b"\x1f\x8b"
    file.seek(0)
    data = (gzip.GzipFile(fileobj=file) if is_packed else file).read(_MOST_BYTES + 1)
    if b"svg" not in data.replace(b"\0", b""):
        raise UnidentifiedImageError
    if len(data) > _MOST_BYTES:
        raise Unreadable(f"larger than the limit of {_MOST_BYTES // MIB} MiB for an SVG")
    try:
        root = ElementTree.fromstring(data.lstrip())
    except ElementTree.ParseError as error:
        raise Unreadable(f"not valid SVG: {error}") from None
    if root.tag.removeprefix(_NAMESPACE) != "svg":
        raise UnidentifiedImageError
    return root


def _installed(font_files: tuple[str, ...]) -> str | None:
    """The family of the first of these fonts that the system has."""
    for stem in font_files:
        with suppress(OSError):
            return ImageFont.truetype(f"{stem}.ttf").getname()[0]
    return None


def _check_embedded(picture: ElementTree.Element) -> None:
    for key, link in picture.items():
        is_inside = link.startswith("data:") and "," in link
        if key.rpartition("}")[2] == "href" and not (is_inside or re.fullmatch(r"#[\w.:-]+", link)):
            raise Unreadable(f"the SVG links to the picture {link[:80]!r}; embed it, or remove it")
