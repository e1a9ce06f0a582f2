"""JSON as people's editors save it, checked against a schema. Errors name the line or the key."""

import codecs
import json
import re
from collections import Counter
from typing import Any, TypeVar

import msgspec
import numpy as np

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_JSON_DEPTH

T = TypeVar("T")

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ESCAPE = re.compile(rb"\\.", re.DOTALL)
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_STRING = r'"(?:[^"\\\n]|\\.)*+"'
# Another quote closes only where the value ends, since a length such as 4' 6” holds quotes itself.
_OTHER_STRING = r"""['\u2018“”„](?P<quoted>[^\n]{0,2000}?)['’”“](?=\s*(?:[,:\]}]|/[/*]))"""
_COMMENT = r"//[^\n]*|\#(?![0-9a-fA-F]{3})[^\n]*|/\*(?s:.*?)\*/"
_BARE_KEY = r"(?<!\w)(?P<key>[A-Za-z_]\w*+)(?=\s*:)"
_UNCLOSED = r"""(?:["'\u2018“”„]|/\*)(?s:.*)"""  # the rest is left for the parser to complain of
_TYPED = re.compile(
    rf"(?P<string>{_STRING})|{_OTHER_STRING}|(?P<blank>{_COMMENT}|[^\S \n]+)|{_BARE_KEY}|{_UNCLOSED}"
)
_TRAILING_COMMA = re.compile(rf'({_STRING}|"(?s:.*))|,(?=\s*[\]}}])')
_WELL_ESCAPED = re.compile(r'(?:[^\\]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*+')


def decode(data: bytes, source: str) -> str:
    """The text of a file in UTF-8, -16 or -32, with any line ending turned into a line feed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and len(data) > 1 and data[:2].count(0) == 1:
        # JSON starts with an ASCII character, so a zero byte gives away unmarked UTF-16.
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise BadInput(f"{source}: line {line}: not UTF-8 or UTF-16 text; save it as UTF-8") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def as_plain_json(text: str) -> str:
    """Typed text without its comments and trailing commas, and with JSON's quotes. Lines keep their numbers.

    >>> as_plain_json("{size: [1, 2,], 'by': “me”} // wall").split()
    ['{"size":', '[1,', '2', '],', '"by":', '"me"}']
    """

    def plain(found: re.Match[str]) -> str:
        if found["blank"]:
            return re.sub(r"[^\n]", " ", found[0])
        if found["string"] and not _WELL_ESCAPED.fullmatch(found[0]):  # a Windows path, as it was copied
            return found[0].replace("\\", "\\\\")
        if found["key"]:
            return f'"{found[0]}"'
        if found["quoted"] is not None:
            inside = re.sub(r'(?<!\\)"', r"\"", found["quoted"].replace("\\'", "'"))
            return f'"{inside}"'
        return found[0]

    return _TRAILING_COMMA.sub(lambda found: found[1] or " ", _TYPED.sub(plain, text))


def parse(text: str, source: str, *, line: int | None = None) -> Any:
    """The value in `text`. `line` is where it stands, for a file with one value a line."""
    where = source if line is None else f"{source}: line {line}"
    if _depth(text) > MAX_JSON_DEPTH:
        raise BadInput(f"{where}: nested deeper than the limit of {MAX_JSON_DEPTH} levels")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {line or error.lineno}, column {error.colno}"
        raise BadInput(f"{source}: {place}: not valid JSON: {error.msg.removesuffix(' at')}") from None
    except ValueError as error:
        raise BadInput(f"{where}: {error}") from None


def convert(value: Any, schema: type[T], source: str = "", *, within: str = "", lax: bool = False) -> T:
    """Parsed JSON as an instance of `schema`. `within` is the key that it stands under, if it is a part.

    `lax` also takes `2.0` for a whole number, and numbers in quotes.
    """
    try:
        return msgspec.convert(value, schema, strict=not lax)
    except (msgspec.ValidationError, UnicodeError, OverflowError) as error:
        reason = str(error) + (" - at `$`" if within and " - at `$" not in str(error) else "")
        reason = reason.replace("`$" if within else "`$.", f"`{within}").replace(" - at ", " at ")
        reason = re.sub(
            r"Expected `str` matching regex '\^#.*?'", 'Expected a colour such as "#a04a32"', reason
        )
        raise BadInput(f"{source and f'{source}: '}{reason[:1].lower()}{reason[1:]}") from None


def load(data: bytes, schema: type[T], source: str) -> T:
    return convert(parse(decode(data, source), source), schema, source)


def dump(value: object) -> bytes:
    return msgspec.json.format(dump_compact(value), indent=2) + b"\n"


def dump_compact(value: object) -> bytes:
    """numpy's numbers, which arithmetic leaves in records, are written as Python's."""
    return msgspec.json.encode(value, enc_hook=np.generic.item)


def _depth(text: str) -> int:
    structure = _ESCAPE.sub(b"", text.encode(errors="replace")).translate(None, _NOT_STRUCTURE)
    signs = np.frombuffer(structure, np.uint8)
    quotes = signs == ord('"')
    brackets = signs[~(quotes | np.logical_xor.accumulate(quotes))]
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    return int(steps.cumsum(dtype=np.int32).max(initial=0))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise ValueError(f"the key `{key}` is given twice")
    return found
