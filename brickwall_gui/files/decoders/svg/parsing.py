"""An SVG file as a tree, however it is packed and encoded."""

import codecs
import gzip
import re
from dataclasses import dataclass, field
from typing import BinaryIO
from xml.etree.ElementTree import Element, ParseError, fromstring

from PIL import UnidentifiedImageError

from brickwall_gui.files.decoders.raster import Unreadable
from brickwall_gui.limits import MIB

SVG = "{http://www.w3.org/2000/svg}"

_MOST_BYTES = 32 * MIB
# Programs on Windows declare the standard encoding and write Microsoft's larger one.
_SUPERSETS = {
    "shift_jis": "cp932",
    "windows-31j": "cp932",
    "x-sjis": "cp932",
    "gb2312": "gb18030",
    "euc-kr": "cp949",
    "iso-8859-1": "cp1252",
}


@dataclass
class Findings:
    """What rewriting a drawing brings to light. The dicts are sets that keep their order."""

    losses: dict[str, None] = field(default_factory=dict)
    font_files: dict[str, None] = field(default_factory=dict)

    def lose(self, what: str) -> None:
        self.losses[what] = None


def parsed(file: BinaryIO, findings: Findings) -> Element:
    """The root. Every link is a plain `href`."""
    is_packed = file.read(2) == b"\x1f\x8b"
    file.seek(0)
    data = (gzip.GzipFile(fileobj=file) if is_packed else file).read(_MOST_BYTES + 1)
    if b"svg" not in data.replace(b"\0", b""):
        raise UnidentifiedImageError
    if len(data) > _MOST_BYTES:
        raise Unreadable(f"larger than the limit of {_MOST_BYTES // MIB} MiB for an SVG")
    source = _decoded(data).lstrip()
    try:
        root = fromstring(source)
    except ParseError as error:
        raise Unreadable(f"not valid SVG: {error}") from None
    if root.tag.removeprefix(SVG) != "svg":
        raise UnidentifiedImageError
    if "<?xml-stylesheet" in source:
        findings.lose("a linked style sheet is not read; put its rules in the SVG")
    for element in root.iter():
        if not element.tag.startswith("{"):  # drawings copied out of web pages name no namespace
            element.tag = SVG + element.tag
        for key in [key for key in element.attrib if key.endswith("}href")]:
            element.attrib.setdefault("href", element.attrib.pop(key))
    return root


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def by_link(root: Element) -> dict[str, Element]:
    """Elements under the `href` that points to them."""
    return {f"#{element.get('id')}": element for element in reversed(list(root.iter())) if element.get("id")}


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""", data)
    name = declared[1].decode().lower() if declared else "utf-8"
    try:
        if not name.startswith("utf"):  # "UTF-16" that can be read as ASCII is not
            return data.decode(_SUPERSETS.get(name, name), "replace")
        return data.decode("utf-8-sig")
    except LookupError:
        raise Unreadable(f"the SVG is in the unknown encoding {name!r}; save it as UTF-8") from None
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")
