"""SVG drawings, turned into pixels. Nothing outside the file is opened but the system's fonts.

resvg knows SVG 1.1 and little CSS, and skips the rest without a word. So the document is first rewritten
in what it knows, and what cannot be is reported.
"""

from io import BytesIO
from typing import BinaryIO
from xml.etree import ElementTree

from PIL import Image
from resvg_py import svg_to_bytes

from brickwall_gui.files.decoders.raster import Unreadable
from brickwall_gui.files.decoders.svg import cascade, embedded, text
from brickwall_gui.files.decoders.svg.parsing import Findings, name_of, parsed
from brickwall_gui.notices import notify

_LONGER_SIDE = 2048
_CSS_DPI = 96
_MOST_NESTED = 4
_MOST_NOTICES = 8
_NOT_DRAWN = {
    "meshgradient": "a mesh gradient is left out; convert it to a bitmap",
    "hatch": "a hatch is left out; convert it to paths",
    "script": "its script is not run",
    **dict.fromkeys(("animate", "animateTransform", "animateMotion", "set"), "its animation is not played"),
}


def read(file: BinaryIO) -> Image.Image:
    findings = Findings()
    drawing = _rewritten(file, findings)
    try:
        png = svg_to_bytes(
            drawing,
            width=_LONGER_SIDE,
            height=_LONGER_SIDE,
            dpi=_CSS_DPI,
            skip_system_fonts=True,
            font_files=list(findings.font_files),
        )
    except ValueError as error:
        raise Unreadable(f"the SVG cannot be drawn ({error})") from None
    image = Image.open(BytesIO(png), formats=("PNG",)).convert("RGBA")
    image.format = "SVG"
    losses = list(findings.losses)
    if len(losses) > _MOST_NOTICES:
        losses[_MOST_NOTICES - 1 :] = [f"{len(losses) - _MOST_NOTICES + 1} more things are left out"]
    if image.getbbox() is None:
        raise Unreadable(": ".join(["the SVG draws nothing on its page", *losses[:1]]))
    for loss in losses:
        notify(f"{getattr(file, 'name', 'SVG')}: {loss}")
    return image


def _rewritten(file: BinaryIO, findings: Findings, depth: int = 0) -> str:
    if depth > _MOST_NESTED:
        raise Unreadable(f"it lies within more than {_MOST_NESTED} other SVGs")
    root = parsed(file, findings)
    cascade.apply_styles(root, findings)
    text.rewrite(root, findings)
    for name in {name_of(element) for element in root.iter()} & _NOT_DRAWN.keys():
        findings.lose(_NOT_DRAWN[name])
    # Last, so that no other step can bring a link back.
    embedded.seal(root, findings, lambda inner: _rewritten(inner, findings, depth + 1))
    return ElementTree.tostring(root, "unicode")
