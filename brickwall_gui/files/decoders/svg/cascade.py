"""CSS, worked out for each element and written back as its attributes."""

from collections.abc import Iterator
from copy import deepcopy
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element, SubElement

import cssselect2
import tinycss2

from brickwall_gui.files.decoders.raster import Unreadable
from brickwall_gui.files.decoders.svg.parsing import SVG, Findings, by_link, name_of
from brickwall_gui.files.decoders.svg.values import Unsupported, longhands, plain

Declarations = list[tuple[str, str]]  # names and values, the weakest first

_MOST_COPIED = 200_000  # elements
_LONGEST_VALUE = 100_000  # characters, once its variables are filled in
_ONLY_IN_STYLE = (
    *("mix-blend-mode", "isolation", "background-color", "image-rendering"),
    *("font-kerning", "font-variation-settings", "font-optical-sizing"),
)
_GEOMETRY = ("x", "y", "cx", "cy", "r", "rx", "ry", "width", "height", "d")
_SHAPES = ("rect", "circle", "ellipse", "path", "image")
_PROPERTIES = (  # by how their names begin
    *("fill", "stroke", "font-", "text-", "color", "stop-", "flood-", "lighting-", "marker-", "clip-"),
    *("mask", "opacity", "display", "visibility", "overflow", "filter", "transform", "paint-order"),
    *("letter-", "word-", "line-height", "white-space", "writing-", "direction", "unicode-bidi"),
    *("baseline-", "dominant-", "alignment-", "shape-rendering", "vector-effect", *_ONLY_IN_STYLE),
)
_MEDIA = ("", "all", "screen", "onlyscreen", "(prefers-color-scheme:light)")


def apply_styles(root: Element, findings: Findings) -> None:
    matcher = cssselect2.Matcher()
    for sheet in root.findall(".//{*}style"):
        rules = tinycss2.parse_stylesheet("".join(sheet.itertext()))
        for rule in _style_rules(rules, findings) if _is_for_screens(sheet.get("media", "")) else ():
            try:
                for selector in cssselect2.compile_selector_list(rule.prelude):
                    matcher.add_selector(selector, tinycss2.serialize(rule.content))
            except cssselect2.SelectorError:
                findings.lose(f"the rule for {tinycss2.serialize(rule.prelude).strip()[:60]!r} is left out")
        sheet.clear()
    wrappers = cssselect2.ElementWrapper.from_xml_root(root).iter_subtree()
    declared = {each.etree_element: _declared(each, matcher) for each in wrappers}
    _Resolver(root, declared, findings).resolve(root, {})


def _style_rules(rules: list[Any], findings: Findings) -> Iterator[Any]:
    for rule in rules:
        if rule.type == "qualified-rule":
            yield rule
        elif rule.type == "at-rule":
            keyword, prelude = rule.lower_at_keyword, tinycss2.serialize(rule.prelude).strip()
            if keyword == "import":
                findings.lose(f"the linked style sheet {prelude[:80]} is not read")
            elif keyword == "keyframes":
                findings.lose("its animation is not played")
            elif keyword == "media" and "width" in prelude:
                findings.lose(f"the rules for {prelude[:60]!r} are left out")
            elif rule.content and (
                keyword == "layer"
                or (keyword == "media" and _is_for_screens(prelude))
                or (keyword == "supports" and not prelude.startswith("not"))
            ):
                yield from _style_rules(tinycss2.parse_rule_list(rule.content), findings)


def _is_for_screens(queries: str) -> bool:
    return any(query in _MEDIA for query in "".join(queries.lower().split()).split(","))


def _declared(wrapper: Any, matcher: Any) -> Declarations:
    element = wrapper.etree_element
    if "attributeName" in element.attrib:  # an animation, whose `fill` is no paint
        return []
    blocks = [block for *_, pseudo, block in matcher.match(wrapper) if not pseudo]
    found = [declaration for block in (*blocks, element.get("style", "")) for declaration in _block(block)]
    attributes = [
        (name, value.strip())
        for name, value in element.items()
        # resvg reads the numbers of a plain attribute itself, and by SVG's rules, which are not CSS's.
        if "var(" in value
        or (name.startswith(_PROPERTIES) and name != "transform" and name.islower())
        or (name in _GEOMETRY and ("rem" in value or "calc(" in value))
    ]
    is_shape = name_of(element) in _SHAPES
    return attributes + [
        (name, value)
        for name, value, _ in sorted(found, key=lambda declaration: declaration[2])
        if name.startswith(("--", *_PROPERTIES))
        or name in ("font", "marker", "background")
        or (is_shape and name in _GEOMETRY)
    ]


@lru_cache(1024)
def _block(text: str) -> list[tuple[str, str, bool]]:
    """Names, values, and whether each is important."""
    return [
        (each.name if each.name.startswith("--") else each.lower_name, _text(each.value), each.important)
        for each in tinycss2.parse_blocks_contents(text, skip_comments=True)
        if each.type == "declaration"
    ]


def _text(tokens: list[Any]) -> str:
    return str(tinycss2.serialize(tokens)).strip()


class _Resolver:
    def __init__(self, root: Element, declared: dict[Element, Declarations], findings: Findings) -> None:
        self._root, self._declared, self._findings = root, declared, findings
        self._targets, self._copied = by_link(root), 0
        self._links: dict[Element, str] = {}  # of each `use`, before it was given a copy
        self._has_variables = any(name.startswith("--") for each in declared.values() for name, _ in each)

    def resolve(self, element: Element, variables: dict[str, str], within: tuple[str, ...] = ()) -> None:
        """`within` are the links of the `use` elements that led here."""
        declarations, children = self._declared[element], list(element)
        if own := {name: value for name, value in declarations if name.startswith("--")}:
            scope = variables | own
            variables = variables | {name: _filled_in(value, scope) for name, value in own.items()}
        values = self._values(declarations, variables) if element.tag.startswith(SVG) else {}
        for name, _ in declarations:
            if name != "transform" or name in values:
                element.attrib.pop(name, None)
        if element.tag.startswith(SVG):
            style = (f"{name}:{values.pop(name)}" for name in _ONLY_IN_STYLE if name in values)
            element.set("style", ";".join(style))
        element.attrib.update({name: value for name, value in values.items() if value})
        for child in children:
            self.resolve(child, variables, within)
        link = element.get("href", "")
        if self._has_variables and name_of(element) == "use" and link in self._targets and link not in within:
            self._copy_for(element, variables, (*within, link))

    def _values(self, declarations: Declarations, variables: dict[str, str]) -> dict[str, str]:
        values: dict[str, str] = {}
        unsupported: dict[str, str] = {}
        for short_name, written in declarations:
            if short_name.startswith("--") or not short_name.replace("-", "").isalnum():
                continue
            for name, value in longhands(short_name, _filled_in(written, variables)).items():
                if value in ("", "unset", "initial", "revert"):
                    values[name] = "#000" if (name, value) == ("fill", "initial") else ""
                    continue
                try:
                    values[name] = plain(name, value)
                    unsupported.pop(name, None)
                except Unsupported:
                    unsupported[name] = value
        for name, value in unsupported.items():
            self._findings.lose(f"`{name}: {value[:60]}` is left out")
        return values

    def _copy_for(self, use: Element, variables: dict[str, str], within: tuple[str, ...]) -> None:
        """What a `use` shows takes its variables from the `use`, so each needs a copy of its own."""
        target = self._targets[within[-1]]
        originals = list(target.iter())
        if target is self._root or not any(
            name_of(each) == "use" or any("var(" in value for _, value in self._declared[each])
            for each in originals
        ):
            return
        self._copied += len(originals)
        if self._copied > _MOST_COPIED:
            raise Unreadable(f"the SVG's clones have more than the limit of {_MOST_COPIED} elements")
        copy = deepcopy(target)
        for original, copied in zip(originals, copy.iter(), strict=True):
            self._declared[copied] = self._declared[original]
            copied.attrib.pop("id", None)
            if "href" in original.attrib:
                copied.set("href", self._links.get(original, original.attrib["href"]))
        copy.set("id", f"copy-for-use-{self._copied}")
        SubElement(self._root, f"{SVG}defs").append(copy)
        self._links[use] = within[-1]
        use.set("href", f"#{copy.get('id')}")
        self.resolve(copy, variables, within)


def _filled_in(value: str, variables: dict[str, str], within: tuple[str, ...] = ()) -> str:
    """A value with each `var()` replaced. One that names nothing and has no fallback leaves nothing."""
    if "var(" not in value:
        return value

    def filled(token: Any) -> str:
        if token.type == "() block":
            return f"({''.join(map(filled, token.content))})"
        if token.type != "function":
            return str(token.serialize())
        if token.lower_name != "var":
            return f"{token.name}({''.join(map(filled, token.arguments))})"
        name, _, fallback = (part.strip() for part in _text(token.arguments).partition(","))
        given = "" if name in within else variables.get(name, "")
        return _filled_in(given, variables, (*within, name)) or _filled_in(fallback, variables, within)

    value = "".join(map(filled, tinycss2.parse_component_value_list(value))).strip()
    if len(value) > _LONGEST_VALUE:
        raise Unreadable(f"a style in the SVG is longer than the limit of {_LONGEST_VALUE} characters")
    return value
