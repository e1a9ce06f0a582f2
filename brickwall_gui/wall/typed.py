"""Recipes, materials and patterns as people type them, put into the form that their schema asks for.

A value is read by its field's type, so a new field needs nothing here: a number whose `Meta` has
`extra=LENGTH` takes any unit, one from 0 to 1 a percentage, and a `Literal` any case and spelling.
"""

import re
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar

from msgspec import inspect as kinds

from brickwall_gui import jsontext, names
from brickwall_gui.errors import BadInput, blaming
from brickwall_gui.wall import units

T = TypeVar("T")

_REMARK = re.compile(
    r"(?i)[_$#]|//|(comments?|notes?|remarks?|description)$"
)  # keys that stand in for comments
_FENCE = re.compile(r"^ *```\w* *$", re.MULTILINE)  # round what was copied from Markdown
_HEX = re.compile(r"#?([0-9a-f]{3})f?|#?([0-9a-f]{6})(?:ff)?", re.IGNORECASE)
_RGB = re.compile(r"rgb\( *([0-9]{1,3})[, ]+([0-9]{1,3})[, ]+([0-9]{1,3}) *\)", re.IGNORECASE)


def load(data: bytes, schema: type[T], source: str) -> T:
    text = jsontext.as_plain_json(_FENCE.sub("", jsontext.decode(data, source)))
    if not text.strip():
        raise BadInput(f"{source}: is empty")
    value = jsontext.parse(text, source)
    with blaming(source):
        return jsontext.convert(tidy(value, schema), schema, lax=True)


def tidy(value: Any, schema: type, within: str = "") -> Any:
    """Parsed JSON in the schema's own spellings and units. What does not fit is left for it to refuse."""
    return _tidy(value, _kind_of(schema), within)


_kind_of = cache(kinds.type_info)


def _tidy(value: Any, kind: kinds.Type, key: str) -> Any:
    if not isinstance(value, str | list | dict):
        return value
    match kind, value:
        case kinds.Metadata(), str() if _is_length(kind):
            return _length(value, key)
        case kinds.Metadata(type=inner), _:
            return _tidy(value, inner, key)
        case kinds.UnionType(types=options), _:
            return _tidy(value, max(options, key=lambda option: _suits(option, value)), key)
        case kinds.StructType(fields=fields), dict():
            return _record(value, {field.encode_name: field for field in fields}, key)
        case kinds.TupleType(item_types=items), list() if len(items) == len(value):
            return [_tidy(each, items[n], f"{key}[{n}]") for n, each in enumerate(value)]
        case kinds.TupleType(item_types=(first, second)), str() if _is_length(first) and _is_length(second):
            with blaming(f"`{key}`"):
                return list(units.parse_size(value))
        case kinds.CollectionType(item_type=item), list():
            return [_tidy(each, item, f"{key}[{n}]") for n, each in enumerate(value)]
        case kinds.CollectionType(item_type=kinds.StrType() | kinds.LiteralType() as item), str():
            return [_tidy(value, item, key)]
        case kinds.FloatType(ge=low, le=high), str():
            with suppress(BadInput):
                degrees = re.sub(r"(?i)\s*(°|deg|degrees?)\s*$", "", value)
                return units.parse_share(value) if (low, high) == (0, 1) else units.parse_number(degrees)
        case kinds.LiteralType(values=known), str():
            return names.match(value, (each for each in known if isinstance(each, str))) or value
        case kinds.StrType(pattern=str(pattern)), str() if pattern.startswith("^#"):
            return _colour(value)
    return value


def _record(given: dict[str, Any], fields: dict[str, kinds.Field], within: str) -> dict[str, Any]:
    """A key whose value is `null` counts as left out."""
    record = {}
    for word, value in given.items():
        name = word if word in fields else None if _REMARK.match(word) else names.match(word, fields) or word
        if name is None or value is None:
            continue
        key = f"{within}.{name}" if within else name
        if name in record:
            raise BadInput(f"the key `{key}` is given twice")
        record[name] = _tidy(value, fields[name].type, key) if name in fields else value
    return record


def _is_length(kind: kinds.Type) -> bool:
    return isinstance(kind, kinds.Metadata) and units.LENGTH.items() <= (kind.extra or {}).items()


def _suits(kind: kinds.Type, value: object) -> bool:
    """Whether this member of a union is of the value's own JSON type. If none is, the first is tried."""
    if isinstance(kind, kinds.Metadata):
        return _suits(kind.type, value)
    if isinstance(value, str):
        return isinstance(kind, kinds.StrType | kinds.LiteralType)
    return isinstance(
        kind, kinds.StructType if isinstance(value, dict) else kinds.TupleType | kinds.CollectionType
    )


def _length(text: str, key: str) -> float:
    with suppress(ValueError):
        return float(text)
    with blaming(f"`{key}`"):
        return units.parse_length(text)


def _colour(text: str) -> str:
    if found := _HEX.fullmatch(text.strip()):
        return "#" + (found[2] or "".join(2 * digit for digit in found[1]))
    if found := _RGB.fullmatch(text.strip()):
        return "#" + "".join(f"{int(level):02x}" for level in found.groups())
    return text
