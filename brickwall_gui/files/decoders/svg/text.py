"""The text of an SVG: flowed text is broken into lines, and each font is found for resvg to load."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from brickwall_gui.files.decoders.svg.parsing import SVG, Findings, by_link, name_of
from brickwall_gui.files.decoders.svg.values import FONT_PIXELS, pixels
from brickwall_gui.wall.lettering import fonts, layout
from brickwall_gui.wall.lettering.fonts import BOLD, REGULAR, Face
from brickwall_gui.wall.lettering.glyphs import Font, font_of

_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_TO_PATHS = "convert the text to paths"
_WRITTEN = ("text", "tspan", "textPath", "tref")
_WEIGHTS = {"thin": 100, "light": 300, "normal": REGULAR, "medium": 500, "semibold": 600, "bold": BOLD}
_WEIGHTS |= {"heavy": 800, "black": 900}
_STRETCHES = {
    62.5: "extra-condensed",
    75: "condensed",
    87.5: "semi-condensed",
    100: "normal",
    125: "expanded",
}
_CASES = {"uppercase": str.upper, "lowercase": str.lower, "capitalize": str.title}


class _Style(NamedTuple):
    """What text inherits."""

    family: str = "serif"
    weight: float = REGULAR
    italic: bool = False
    size: float = FONT_PIXELS
    line_height: str = "1.25"
    anchor: str = "start"
    case: str = "none"
    direction: str = "ltr"

    @property
    def side(self) -> str:
        """The anchor as resvg takes it, for which every text starts on the left."""
        mirrored = {"start": "end", "end": "start"} if self.direction == "rtl" else {}
        return mirrored.get(self.anchor, self.anchor)

    def within(self, element: Element) -> "_Style":
        def given(name: str, inherited: str) -> str:
            return inherited if (value := element.get(name, "inherit")) == "inherit" else value

        weight = given("font-weight", "").removesuffix("er")
        return _Style(
            given("font-family", self.family),
            float(weight) if weight.isdecimal() else _WEIGHTS.get(weight, self.weight),
            given("font-style", "italic" if self.italic else "normal") != "normal",
            pixels(given("font-size", ""), self.size, self.size),
            given("line-height", self.line_height),
            given("text-anchor", self.anchor),
            given("text-transform", self.case),
            given("direction", self.direction),
        )


def rewrite(root: Element, findings: Findings) -> None:
    for parent in list(root.iter()):
        parent.attrib.pop("requiredFeatures", None)  # browsers ignore it, and draw.io counts on that
        for foreign in parent.findall(f"{SVG}foreignObject"):
            _remove_html(foreign, parent, findings)
    if any(name_of(element) in ("text", "flowRoot") for element in root.iter()):
        targets = by_link(root)
        # Text that is only cloned inherits from its `use`.
        parents = {child: parent for parent in root.iter() for child in parent}
        for use in root.iter(f"{SVG}use"):
            target = targets.get(use.get("href", ""))
            if target is not None and name_of(parents.get(target, root)) == "defs":
                for name, value in use.items():
                    if name in ("font-family", "font-weight", "font-style"):
                        target.attrib.setdefault(name, value)
        _set_text(root, _Style(), targets, findings)


def _remove_html(foreign: Element, parent: Element, findings: Findings) -> None:
    """It is no loss if it is a program's private data, or if its `switch` has the same in SVG."""
    parent.remove(foreign)
    words = "".join(foreign.itertext()).split()
    if name_of(parent) == "switch" and len(parent):
        stand_in = "".join("".join(parent[0].itertext()).split())
        if not words or name_of(parent[0]) == "image" or stand_in == "".join(words):
            return
    if words:
        findings.lose(f"the HTML text {' '.join(words)[:40]!r} is left out or cut short; {_TO_PATHS}")
    elif len(foreign):
        findings.lose("an effect made in HTML, such as a background blur or an angular gradient, is left out")


def _set_text(element: Element, style: _Style, targets: dict[str, Element], findings: Findings) -> None:
    if element.get("display") == "none" or not element.tag.startswith(SVG):
        return
    style = style.within(element)
    if element.get("white-space", "").startswith(("pre", "break")):
        element.set(_SPACE, "preserve")
    if name_of(element) == "flowRoot":
        _flow(element, style, targets, findings)
    children = list(element)
    if name_of(element) in _WRITTEN:
        _choose_fonts(element, style, findings)
        element.set("text-anchor", style.side)
    for child in children:
        _set_text(child, style, targets, findings)


def _choose_fonts(element: Element, style: _Style, findings: Findings) -> None:
    """Give a `tspan` to what needs another font: resvg's own fallback fails on mixed scripts."""
    face, missing = _face(style)
    own = font_of(face)
    used, case = [own], _CASES.get(style.case, str)

    def font_for(cluster: str) -> Font:
        if cluster.isspace():
            return own
        if missing:
            findings.lose(f"the font {missing!r} is not installed, so {face.family} is used; {_TO_PATHS}")
        font = layout.font_for(cluster, used, face.weight, face.italic)
        if font is None or font.face.path is None:
            findings.lose(f"no installed font has {layout.spelled_out(cluster)}; {_TO_PATHS}")
        return font or own

    def spans(text: str | None) -> Iterator[Element]:
        for font, clusters in groupby(layout.clusters(case(text or "")), font_for):
            span = Element(f"{SVG}tspan")
            span.text = "".join(clusters)
            _name_font(span, font.face, findings)
            yield span

    content = list(spans(element.text))
    for child in element:
        content += [child, *spans(child.tail)]
    if len(used) > 1 or style.case in _CASES:
        element.text, element[:] = None, content
        for child in content:
            child.tail = None
    _name_font(element, face, findings)


def _name_font(element: Element, face: Face, findings: Findings) -> None:
    """Describe a face as resvg knows it, and have its file loaded."""
    if face.path:
        findings.font_files[str(face.path)] = None
    element.set("font-family", '"{}"'.format(face.family.replace('"', "")))
    element.set("font-weight", str(min(max(round(face.weight / 100), 1), 9) * 100))
    element.set("font-style", "italic" if face.italic else "normal")
    element.set("font-stretch", _STRETCHES[min(_STRETCHES, key=lambda width: abs(width - face.width))])


def _face(style: _Style) -> tuple[Face, str | None]:
    """The face to use, and the font that was asked for if only a generic one can stand in."""
    names = [name for part in style.family.split(",") if (name := part.strip(" \t\n'\""))]
    weight, italic = style.weight, style.italic
    for name in (*names, "serif"):
        # A PostScript name tells its style, even if that very face is missing: "Arial-BoldMT".
        family, _, suffix = name.partition("-")
        face = fonts.find(name, weight, italic)
        if face is None:
            weight = next((_WEIGHTS[word] for word in _WEIGHTS if word in suffix.lower()), weight)
            italic = italic or bool(re.search("It|Obl", suffix))
            face = fonts.find(family, weight, italic) if family and not fonts.is_generic(family) else None
        if face:
            is_stand_in = fonts.is_generic(name) and names and not fonts.is_generic(names[0])
            return face, names[0] if is_stand_in else None
    raise AssertionError("a generic family is always found")


def _flow(flowed: Element, style: _Style, targets: dict[str, Element], findings: Findings) -> None:
    """Turn Inkscape's flowed text into lines of plain text."""
    frame = flowed.find(f"{SVG}flowRegion/*")
    frame = frame if frame is None else targets.get(frame.get("href", ""), frame)
    if frame is None or name_of(frame) != "rect" or frame.get("transform"):
        if words := "".join(flowed.itertext()).split():
            findings.lose(f"the flowed text {' '.join(words)[:40]!r} is left out; {_TO_PATHS}")
        return
    left, y, width = (pixels(frame.get(name, "0"), style.size, 0) for name in ("x", "y", "width"))
    paragraphs = flowed.findall(f".//{SVG}flowPara")
    flowed.tag, flowed[:] = f"{SVG}g", []
    for paragraph in paragraphs:
        own = style.within(paragraph)
        is_factor = own.line_height.replace(".", "").isdecimal()
        pitch = pixels(own.line_height + "em" * is_factor, own.size, 1.25 * own.size)
        x = left + width * {"middle": 0.5, "end": 1}.get(own.side, 0)
        for line in _lines(paragraph, own, width):
            baseline = y + pitch / 2 + 0.3 * own.size  # for an ascent of 0.8 em and a descent of 0.2
            text = SubElement(flowed, f"{SVG}text", paragraph.attrib, x=str(x), y=str(baseline))
            text.extend(line)
            y += pitch


def _lines(paragraph: Element, style: _Style, width: float) -> list[list[Element]]:
    lines: list[list[Element]] = [[]]
    x = 0.0
    for word in _words(paragraph, {}):
        own, text = style.within(word), word.text or ""
        face = _face(own)[0]
        may_break = lines[-1] and (lines[-1][-1].text or "").endswith(" ")
        if may_break and x + own.size * layout.width_of(text.rstrip(), face) > width:
            lines.append([])
            x = 0
        lines[-1].append(word)
        x += own.size * layout.width_of(text, face)
    for line in filter(None, lines):
        line[-1].text = (line[-1].text or "").rstrip()
    return lines


def _words(span: Element, attributes: dict[str, str]) -> Iterator[Element]:
    """A `tspan` for each word with the space after it."""

    def split(text: str | None) -> Iterator[Element]:
        for word in re.findall(r"[^ ]+ ?| ", re.sub(r"[ \t\n]+", " ", text or "")):
            tspan = Element(f"{SVG}tspan", attributes)
            tspan.text = word
            yield tspan

    yield from split(span.text)
    for child in span:
        yield from _words(child, attributes | child.attrib)
        yield from split(child.tail)
