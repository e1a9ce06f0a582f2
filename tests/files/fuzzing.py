"""Strategies that spoil a good file."""

import copy
import json

from hypothesis import strategies as st

_VALUES = st.recursive(
    st.one_of(
        st.none(),
        st.booleans(),
        st.integers(-2, 12),
        st.sampled_from([2**31, 2**63, -(2**70), 10**400, "\ud800", "\0", "../x"]),
        st.floats(),
        st.text(max_size=3),
    ),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner, max_size=2),
    max_leaves=4,
)


@st.composite
def damaged_bytes(draw, data):
    data = bytearray(data)
    for _ in range(draw(st.integers(1, 3))):
        # Headers lie at both ends of a file.
        at = draw(st.integers(0, len(data)) | st.integers(max(len(data) - 900, 0), len(data)))
        new = draw(st.binary(max_size=4) | st.sampled_from([b"\xff" * 4, b"\0" * 4]))
        data[at : at + draw(st.sampled_from([len(new), len(new), 0, 9]))] = new
    return bytes(data)


@st.composite
def damaged_json(draw, value):
    """One value anywhere in the tree replaced or removed."""
    root = holder = copy.deepcopy(value)
    while True:
        key = draw(st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder))))
        if not (isinstance(holder[key], dict | list) and holder[key] and draw(st.integers(0, 5))):
            break
        holder = holder[key]
    if draw(st.integers(0, 5)):
        holder[key] = draw(_VALUES)
    else:
        del holder[key]
    return json.dumps(root).encode()
