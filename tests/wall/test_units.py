"""Typed lengths mean what their writer meant, and shown ones can be typed back."""

import pytest

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.units import MM_PER_UNIT, parse_length, parse_size, show_length, show_size


@pytest.mark.parametrize(
    ("mm", "spellings"),
    [
        (2500, ["2500", "2 500", "2.5m", "2,5 M", " 250 cm ", "2,500 m", "2.5 metres", "+2500.", "2,5 м"]),
        (1943.1, ["6'4.5\"", "6' 4 1/2", "6ft 4-1/2in", "6'-4 1/2''", "76,5 inches", "6.375 feet"]),
        (-12.7, ["-1/2 in", "\N{MINUS SIGN}12,7", '-.5"']),
    ],
)
def test_a_length_has_many_spellings(mm, spellings):
    assert [parse_length(text) for text in spellings] == [mm] * len(spellings)


@pytest.mark.parametrize("text", ["", "m", "6 km", "1.2.3", "nan", "1e9", "1/0", "6 4", "--4", "9" * 400])
def test_what_is_no_length_is_refused(text):
    with pytest.raises(BadInput, match="is not a length"):
        parse_length(text)


def test_a_comma_that_may_group_thousands_is_not_guessed():
    with pytest.raises(BadInput, match="could mean 6000 mm"):
        parse_length("6,000")
    assert parse_size("6,000x4,250m") == (6000, 4250)


@pytest.mark.parametrize("text", ["6x4m", "6m X 4", "6000*4000", "600 cm × 4 m", "6,0 by 4,0 m"])
def test_a_size_shares_its_unit(text):
    assert parse_size(text) == (6000, 4000)


@pytest.mark.parametrize("unit", MM_PER_UNIT)
@pytest.mark.parametrize("mark", ".,")
def test_what_is_shown_can_be_typed_back(unit, mark):
    error = 0.8 if unit in ("in", "ft") else 0.051
    for mm in (0, -0.01, 9.5, -450, 304.7, 1000, 1234.56, 460800):
        assert parse_length(show_length(mm, unit, mark)) == pytest.approx(mm, abs=error)
        assert parse_size(show_size(mm, 75, unit, mark)) == pytest.approx((mm, 75), abs=error)
