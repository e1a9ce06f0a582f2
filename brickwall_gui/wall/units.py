"""Lengths as people type and read them. Inside the program every length is in millimetres."""

import re
import unicodedata
from contextlib import suppress
from fractions import Fraction
from typing import Literal

from brickwall_gui.errors import BadInput

Unit = Literal["mm", "cm", "m", "in", "ft"]

LENGTH = {"unit": "mm"}  # as the `extra` of a number's `Meta`, it lets files give the number in any unit
MM_PER_UNIT: dict[Unit, float] = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}

_SPELLINGS: dict[Unit, str] = {
    "mm": r"mm|millimet(?:re|er)s?|мм",
    "cm": r"cm|centimet(?:re|er)s?|см",
    "m": r"m|met(?:re|er)s?|м",
    "in": r"in\.?|inch(?:es)?|\"|''|\N{DOUBLE PRIME}|[“”]|’’",
    "ft": r"ft\.?|foot|feet|'|\N{PRIME}|’",
}
_DECIMAL = r"[0-9]{1,12}(?:[.,][0-9]{0,17})?|[.,][0-9]{1,17}"
_AMOUNT = rf"(?:[0-9]{{1,12}}[ -])?[0-9]{{1,4}}/[1-9][0-9]{{0,3}}|{_DECIMAL}"
_FEET_AND_INCHES = re.compile(
    rf"({_DECIMAL}) ?(?:{_SPELLINGS['ft']})[ -]*({_AMOUNT}) ?(?:{_SPELLINGS['in']})?"
)
_AMOUNT_AND_UNIT = re.compile(rf"({_AMOUNT}) ?(\D*)")
_METRES_AND_CENTIMETRES = re.compile(r"([0-9]{1,12}) ?m ?([0-9]{1,2}(?= ?cm)|[0-9]{2})(?: ?cm)?")
_FRACTION_GLYPHS = re.compile(r"[¼-¾⅐-⅞]|[⁰¹²³⁴-⁹]+[/\N{FRACTION SLASH}][₀-₉]+")
_WIDE_GLYPHS = re.compile(r"[\uff01-\uff5e㎜㎝]")  # as East Asian keyboards type them
_SIGNS = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{FRACTION SLASH}\N{DIVISION SLASH}", "--//")
_PARTS_OF_AN_INCH = 16


def parse_length(text: str, unit: Unit = "mm") -> float:
    """The millimetres in a typed length. A bare number is in `unit`; a comma is a decimal mark.

    >>> parse_length("2,5 m"), parse_length("-90", "cm"), parse_length("6' 4 1/2")
    (2500.0, -900.0, 1943.1)
    """
    return _measure(text, unit)[0]


def parse_size(text: str, unit: Unit = "mm") -> tuple[float, float]:
    """The width and height in a typed size. A side without a unit takes the other side's.

    >>> parse_size("6x4m"), parse_size("6 m × 450 mm")
    ((6000.0, 4000.0), (6000.0, 450.0))
    """
    sides = split_pair(text)
    if len(sides) != 2:
        raise BadInput(f"{text!r} is not a width and a height, such as 6x4m or 6000x4000")
    first, second = (unit if re.fullmatch(_DECIMAL, side) else _measure(side, unit)[1] for side in sides)
    return parse_length(sides[0], second), parse_length(sides[1], first)


def parse_number(text: str) -> float:
    """A typed number without a unit: with either decimal mark, or a fraction.

    >>> parse_number("-22,5"), parse_number("1½")
    (-22.5, 1.5)
    """
    sign, plain = _unsigned(text)
    if not re.fullmatch(_AMOUNT, plain):
        raise BadInput(f"{text!r} is not a number")
    return sign * _amount(plain)


def parse_share(text: str) -> float:
    """A number from 0 to 1, or a percentage."""
    with suppress(BadInput):
        number, percent, rest = text.partition("%")
        share = round(parse_number(number) / 100, 15) if percent else parse_number(number)
        if 0 <= share <= 1 and not rest.strip():
            return share
    raise BadInput(f"{text!r} is not a number from 0 to 1, or a percentage such as 75%")


def split_pair(text: str) -> list[str]:
    """What stands on either side of the times sign, however that is typed."""
    return [
        side.strip() for side in re.split(r"(?i)[x×✕*\N{CYRILLIC SMALL LETTER HA}]|by", _usual_glyphs(text))
    ]


def show_length(mm: float, unit: Unit = "mm", mark: str = ".") -> str:
    """A length that `parse_length` reads back to a tenth of a millimetre, or a sixteenth of an inch.

    >>> show_length(2475, "m"), show_length(9.5, mark=","), show_length(1943.1, "ft")
    ('2.475 m', '9,5 mm', '6 ft 4 1/2 in')
    """
    if unit not in ("in", "ft"):
        amount = f"{round(mm, 1) / MM_PER_UNIT[unit]:z.4f}".rstrip("0").rstrip(".")
        return f"{amount.replace('.', mark)} {unit}"
    total = Fraction(round(abs(mm) / MM_PER_UNIT["in"] * _PARTS_OF_AN_INCH), _PARTS_OF_AN_INCH)
    feet, inches = divmod(total, 12) if unit == "ft" else (0, total)
    words = [f"{feet} ft"] if feet else []
    if inches or not feet:
        words += [str(part) for part in divmod(inches, 1) if part] or ["0"]
        words.append("in")
    return ("-" if mm < 0 and total else "") + " ".join(words)


def show_size(width_mm: float, height_mm: float, unit: Unit = "mm", mark: str = ".") -> str:
    """A size that `parse_size` reads back.

    >>> show_size(6000, 4500, "m")
    '6 × 4.5 m'
    """
    width, height = show_length(width_mm, unit, mark), show_length(height_mm, unit, mark)
    return f"{width if unit == 'ft' else width.removesuffix(f' {unit}')} × {height}"


def _measure(text: str, usual: Unit) -> tuple[float, Unit]:
    """A typed length in millimetres, and the unit that it was given in."""
    sign, plain = _unsigned(text)
    if both := _METRES_AND_CENTIMETRES.fullmatch(plain):
        return sign * (int(both[1]) * MM_PER_UNIT["m"] + int(both[2]) * MM_PER_UNIT["cm"]), "m"
    if both := _FEET_AND_INCHES.fullmatch(plain):
        return round(sign * (12 * _amount(both[1]) + _amount(both[2])) * MM_PER_UNIT["in"], 6), "ft"
    if one := _AMOUNT_AND_UNIT.fullmatch(plain):
        named = (unit for unit, spellings in _SPELLINGS.items() if re.fullmatch(spellings, one[2]))
        if unit := next(named, None) if one[2] else usual:
            if unit == "mm" and re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", one[1]):
                raise BadInput(f"{text!r} could mean {one[1].replace(',', '')} mm; leave out the comma")
            return round(sign * _amount(one[1]) * MM_PER_UNIT[unit], 6), unit
    raise BadInput(f"{text!r} is not a length, such as 900, 90 cm, 0.9 m or 2 ft 11 in")


def _usual_glyphs(text: str) -> str:
    """Not all of NFKC, which would make 102 of 10² and 41/2 of 4½."""
    text = _FRACTION_GLYPHS.sub(lambda found: " " + unicodedata.normalize("NFKC", found[0]), text)
    text = _WIDE_GLYPHS.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
    return text.translate(_SIGNS)


def _unsigned(text: str) -> tuple[int, str]:
    """A typed amount's sign, and the rest in lower case with single spaces."""
    plain = " ".join(_usual_glyphs(text).lower().split()).replace("- ", "-")
    sign, plain = (-1 if plain.startswith("-") else 1), re.sub(r"^[+-] ?", "", plain)
    return sign, re.sub(r"(?<=[0-9]) (?=[0-9]{3}(?![0-9/]))", "", plain)  # 6 000


def _amount(text: str) -> float:
    return float(sum(Fraction(part) for part in re.split("[ -]", text.replace(",", "."))))
