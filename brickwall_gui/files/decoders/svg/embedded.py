"""The links in an SVG, rewritten so that none can name a file.

resvg takes a picture's link for a path whenever it cannot resolve it otherwise. So no such link reaches it
as it was written: each is parsed here and written anew, or refused.
"""

import re
from base64 import b64decode, b64encode
from collections.abc import Callable
from io import BytesIO
from secrets import token_hex
from typing import BinaryIO
from urllib.parse import unquote_to_bytes
from xml.etree.ElementTree import Element, SubElement

from PIL import UnidentifiedImageError

from brickwall_gui.errors import BadInput
from brickwall_gui.files.decoders.raster import Unreadable
from brickwall_gui.files.decoders.svg.parsing import SVG, Findings, by_link, name_of
from brickwall_gui.limits import MAX_PIXELS

_DATA = re.compile(r"data:([^,#]*),(.*)", re.DOTALL | re.IGNORECASE)
_IS_SVG = re.compile(rb"(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*<|\x1f\x8b")


def seal(root: Element, findings: Findings, rewrite: Callable[[BinaryIO], str]) -> None:
    """`rewrite` is given each SVG that is embedded in this one."""
    targets = by_link(root)
    for element in list(root.iter()):
        name, link = name_of(element), element.attrib.pop("href", "").strip()
        if not link or name == "a" or not element.tag.startswith(SVG):
            continue
        if name == "feImage" and link in targets:
            # resvg may have dropped the target. The name of this stand-in is no file's.
            stand_in = SubElement(SubElement(root, f"{SVG}defs"), f"{SVG}use", id=token_hex(), href=link)
            element.set("href", f"#{stand_in.get('id')}")
        elif name in ("image", "feImage"):
            if not (data := _DATA.fullmatch(link)):
                raise Unreadable(f"the SVG links to the picture {link[:80]!r}; embed it, or remove it")
            try:
                element.set("href", _written_anew(data[1], data[2], rewrite))
            except (BadInput, Unreadable, UnidentifiedImageError, ValueError) as error:
                cause = str(error).removeprefix(": ") or "not an image"
                findings.lose(f"an embedded picture is left out: {cause}")
        elif link.startswith("#"):
            element.set("href", link)
        else:
            findings.lose(f"what it takes from {link[:80]!r} is left out; copy that into the SVG")


def _written_anew(header: str, body: str, rewrite: Callable[[BinaryIO], str]) -> str:
    """Pictures go through Brickwall's readers: resvg knows fewer formats, and neither profiles nor EXIF."""
    from brickwall_gui.files.images import decode_colour  # which imports this package

    data = unquote_to_bytes(body)
    if header.strip().lower().endswith("base64"):
        data = b64decode(data + b"==")
    if _IS_SVG.match(data):
        kind, data = "svg+xml", rewrite(BytesIO(data)).encode()
    else:
        decode_colour(BytesIO(data), "", MAX_PIXELS).save(png := BytesIO(), "PNG", compress_level=1)
        kind, data = "png", png.getvalue()
    return f"data:image/{kind};base64,{b64encode(data).decode()}"
