"""A tileset for the Tiled map editor: a collection of images, one for each variant of the wall."""

import re
from collections.abc import Sequence
from xml.etree import ElementTree

from brickwall_gui.errors import BadInput
from brickwall_gui.sampling.frame import Size

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def check_name(name: str) -> None:
    if _NOT_IN_XML.search(name):
        raise BadInput(f"{name!r}: a tileset cannot refer to files with that name")


def tileset_xml(name: str, images: Sequence[str], size: Size) -> bytes:
    """The contents of a `.tsx` file. `images` are the names of files beside it, each `size` large."""
    width, height = map(str, size)
    tileset = ElementTree.Element(
        "tileset",
        version="1.8",
        name=name,
        tilewidth=width,
        tileheight=height,
        tilecount=str(len(images)),
        columns="0",
    )
    for number, image in enumerate(images):
        source = f"./{image}" if ":" in image else image  # or Tiled takes it for a URL
        tile = ElementTree.SubElement(tileset, "tile", id=str(number))
        ElementTree.SubElement(tile, "image", source=source, width=width, height=height)
    ElementTree.indent(tileset, " ")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(tileset, "unicode")}\n'.encode()
