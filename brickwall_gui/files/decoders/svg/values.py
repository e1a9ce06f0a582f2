"""CSS values, in the plain forms that resvg reads. `Unsupported` is raised where there is none."""

import math
import re
from functools import lru_cache
from typing import Any

import tinycss2

FONT_PIXELS = 16

_PAINTS = ("fill", "stroke", "color", "stop-color", "flood-color", "lighting-color", "background-color")
_COLOUR_FUNCTIONS = ("rgb", "rgba", "hsl", "hsla", "hwb", "lab", "lch", "oklab", "oklch", "color")
_KEYWORDS = {
    "currentcolor": "currentColor",
    **{word: word for word in ("none", "inherit", "context-fill", "context-stroke")},
}
# To pixels, degrees, or a share.
_UNITS = {"px": 1, "pt": 96 / 72, "pc": 16, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "rem": FONT_PIXELS}
_UNITS |= {"deg": 1, "turn": 360, "grad": 0.9, "rad": 180 / math.pi}
_TRANSFORMS = {
    **{name: f"{name}({{}})" for name in ("matrix", "translate", "scale", "rotate")},
    **{"translatex": "translate({} 0)", "translatey": "translate(0 {})", "rotatez": "rotate({})"},
    **{"scalex": "scale({} 1)", "scaley": "scale(1 {})", "skewx": "skewX({})", "skewy": "skewY({})"},
}
_FONT = re.compile(r"(.*?)(?<!\S)([\d.]+(?:[a-z]+|%)|[a-z-]*(?:small|medium|large))\s*(?:/\s*\S+)?\s+(\S.*)")


class Unsupported(Exception):
    """A browser would understand the value, or might."""


def longhands(name: str, value: str) -> dict[str, str]:
    if name == "marker":
        return dict.fromkeys(("marker-start", "marker-mid", "marker-end"), value)
    if name == "background":
        return {"background-color": value}
    if name == "font" and (parts := _FONT.fullmatch(" ".join(value.split()))):
        words = parts[1].split()
        return {
            "font-style": next((word for word in words if word in ("italic", "oblique")), "normal"),
            "font-weight": next((word for word in words if re.match(r"bold|lighter|\d", word)), "normal"),
            "font-variant": "small-caps" if "small-caps" in words else "normal",
            "font-size": parts[2],
            "font-family": parts[3],
        }
    return {name: value}


@lru_cache(4096)
def plain(name: str, value: str) -> str:
    if name == "font-family":
        return value
    tokens = significant(tinycss2.parse_component_value_list(value))
    if not tokens or (link := _link(tokens[0]))[:1] not in ("", "#"):
        raise Unsupported
    if name in _PAINTS:  # what follows a colour is its ICC twin, and what follows a link its fallback
        return f"url({link}) {''.join(map(_colour, tokens[1:2]))}".strip() if link else _colour(tokens[0])
    if name == "transform":
        return "" if value == "none" else " ".join(map(_transform, tokens))
    if name == "d" and tokens[0].type == "function":
        return "".join(token.value for token in tokens[0].arguments if token.type == "string")
    if (name, value) in (("vector-effect", "non-scaling-stroke"), ("transform-box", "fill-box")):
        raise Unsupported
    if name == "text-shadow" and value != "none":
        raise Unsupported
    return " ".join(_term(token, is_filter=name == "filter") for token in tokens)


def pixels(length: str, em: float, default: float) -> float:
    token = tinycss2.parse_one_component_value(length)
    if token.type == "percentage" or (token.type == "dimension" and token.lower_unit == "em"):
        return float(token.value * em / (100 if token.type == "percentage" else 1))
    try:
        return _number(token)
    except Unsupported:
        return default


def significant(tokens: list[Any]) -> list[Any]:
    return [token for token in tokens if token.type not in ("whitespace", "comment")]


def _link(token: Any) -> str:
    if token.type == "function" and token.lower_name == "url":
        return "".join(part.value for part in token.arguments if part.type == "string")
    return str(token.value) if token.type == "url" else ""


def _term(token: Any, *, is_filter: bool) -> str:
    if link := _link(token):
        return f"url({link})"
    if token.type == "dimension" and token.lower_unit == "rem":
        return str(_number(token))
    if token.type != "function":
        return str(token.serialize())
    if token.lower_name in _COLOUR_FUNCTIONS:
        return _colour(token)
    if token.lower_name == "calc":
        return str(_calculated(token.arguments))
    if not is_filter:  # such as a clip path's `circle()`
        raise Unsupported
    return f"{token.name}({' '.join(_term(part, is_filter=False) for part in significant(token.arguments))})"


def _colour(token: Any) -> str:
    if token.type == "hash" and re.fullmatch(r"([0-9a-fA-F]{3}){1,2}", token.value):
        return f"#{token.value}"
    if token.type == "ident" and token.lower_value in _KEYWORDS:
        return _KEYWORDS[token.lower_value]
    if token.type == "function" and token.lower_name == "light-dark" and significant(token.arguments):
        return _colour(significant(token.arguments)[0])
    from coloraide import Color  # slow to import

    try:
        colour = Color(token.serialize()).convert("srgb")
    except ValueError:
        raise Unsupported from None
    return colour.to_string(hex=True, fit="clip")


def _transform(token: Any) -> str:
    if token == ",":
        return ""
    if token.type != "function" or token.lower_name not in _TRANSFORMS:
        raise Unsupported
    numbers = (_number(part) for part in significant(token.arguments) if part != ",")
    return _TRANSFORMS[token.lower_name].format(" ".join(map(str, numbers)))


def _number(token: Any) -> float:
    if token.type == "number":
        return float(token.value)
    if token.type == "dimension" and token.lower_unit in _UNITS:
        return float(token.value * _UNITS[token.lower_unit])
    if token.type == "() block":
        return _calculated(token.content)
    if token.type == "function" and token.lower_name == "calc":
        return _calculated(token.arguments)
    raise Unsupported


def _calculated(tokens: list[Any]) -> float:
    """A sum of products of absolute lengths."""
    terms: list[float] = []
    tokens = ["+", *significant(tokens)]
    for sign, number in zip(tokens[::2], map(_number, tokens[1::2]), strict=False):
        if sign in ("+", "-"):
            terms.append(number if sign == "+" else -number)
        elif sign == "*" or (sign == "/" and number):
            terms[-1] *= number if sign == "*" else 1 / number
        else:
            raise Unsupported
    return sum(terms)
