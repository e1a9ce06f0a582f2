"""Masks keep the drawing, or say how to; and outlines follow it."""

import numpy as np
import pytest
import shapely
from PIL import Image, ImageDraw
from scipy import ndimage

from brickwall_gui.errors import BadInput
from brickwall_gui.files.contours import trace, trace_text
from brickwall_gui.files.masks import MaskImage, Reading
from brickwall_gui.limits import MAX_PIECE_POINTS

THIN = Reading(keep_thin=True)


def page(*figures, paper=0):
    image = Image.new("L", (1000, 1000), paper)
    for kind, points, width in figures:
        how = {"outline" if kind == "ellipse" and width else "fill": 255 - paper, "width": width}
        getattr(ImageDraw.Draw(image), kind)(points, **how)
    return MaskImage.of(image)


def logo():
    image = Image.new("RGBA", (120, 120), "white")
    image.paste("black", (40, 40, 80, 80))
    image.putpixel((0, 0), (0, 0, 0, 0))
    return image


RING = ("ellipse", (100, 100, 900, 900), 4)
BLOOM, STEM = ("ellipse", (300, 100, 700, 500), 0), ("line", (500, 400, 560, 950), 3)


def advised(image, reading=None, cells=(32, 96)):
    reading = reading or Reading()
    advice = image.advice(image.cells(*cells, reading), reading)
    return advice and advice.reading


def test_a_stray_clear_pixel_is_noticed_and_brightness_can_be_chosen():
    image = MaskImage.of(logo())
    assert image.cells(3, 3).all() and advised(image) == Reading(by="brightness")
    assert np.flatnonzero(~image.cells(3, 3, Reading(by="brightness"))).tolist() == [4]
    assert advised(image, Reading(by="alpha")) is None


@pytest.mark.parametrize("cells", [(32, 96), (9, 9), (61, 40)])
def test_a_thin_ring_is_closed_and_thin(cells):
    image = page(RING)
    assert advised(image, cells=cells) == THIN and advised(image, THIN, cells) is None
    ring = image.cells(*cells, THIN)
    assert (
        ndimage.label(ring)[1] == 1
        and ndimage.label(np.pad(~ring, 1, constant_values=True), np.ones((3, 3)))[1] == 2
    )
    assert ring.sum() <= 1.1 * 2 * 0.8 * sum(cells) + 4


@pytest.mark.parametrize("angle", range(0, 180, 15))
def test_a_hairline_at_any_angle_joins_its_ends(angle):
    x, y = 430 * np.cos(np.radians(angle)), 430 * np.sin(np.radians(angle))
    line = page(("line", (501 - x, 501 - y, 501 + x, 501 + y), 1)).cells(20, 50, THIN)
    rows, columns = np.nonzero(line)
    assert ndimage.label(line)[1] == 1
    assert (np.ptp(columns), np.ptp(rows)) == pytest.approx((abs(x) / 25, y / 10), abs=1.5)


def test_a_stem_stays_joined_to_its_bloom_which_does_not_grow():
    image = page(BLOOM, STEM)
    assert advised(image) == THIN
    flower = image.cells(32, 96, THIN)
    assert ndimage.label(flower)[1] == 1 and flower[90].any()
    assert np.array_equal(flower[:45], image.cells(32, 96)[:45])


def test_ink_on_paper_is_kept_by_inverting():
    image, reading = page(RING, paper=255), Reading(invert=True, keep_thin=True)
    assert advised(image) == reading
    assert np.array_equal(image.cells(32, 96, reading), page(RING).cells(32, 96, THIN))


@pytest.mark.parametrize(
    "figure", [BLOOM, ("ellipse", RING[1], 120), ("polygon", (90, 900, 500, 90, 910, 900), 0)]
)
def test_a_bold_drawing_needs_no_advice(figure):
    assert advised(page(figure)) is None


def area(traced):
    rings = [shapely.Polygon(np.reshape(contour, (-1, 2))) for contour in traced.contours]
    return shapely.symmetric_difference(*rings).area if len(rings) == 2 else rings[0].area


@pytest.mark.parametrize("paper", [0, 255])
def test_an_outline_has_the_drawings_gap_and_proportions_on_either_paper(paper):
    traced = trace(page(("ellipse", (100, 300, 899, 699), 100), paper=paper))
    assert len(traced.contours) == 2 and traced.aspect == pytest.approx(2, abs=0.01)
    assert area(traced) == pytest.approx(np.pi / 4 * (1 - 0.75 * 0.5), abs=0.01)
    assert sum(map(len, traced.contours)) < 500


def test_pixel_art_keeps_its_corners():
    traced = trace(MaskImage.of(Image.fromarray(np.uint8([[255, 0], [255, 255]]))), invert=False)
    assert area(traced) == pytest.approx(0.75, abs=0.002) and len(traced.contours[0]) == 12


def test_noise_is_brought_within_the_limit_and_a_blank_page_is_refused():
    noise = np.random.default_rng(0).integers(0, 256, (220, 220), np.uint8)
    assert sum(map(len, trace(MaskImage.of(Image.fromarray(noise))).contours)) <= 2 * MAX_PIECE_POINTS
    with pytest.raises(BadInput, match="nothing to outline"):
        trace(page())


def test_lettering_has_its_counters_and_never_a_box_for_a_missing_letter():
    assert len(trace_text("18 i").contours) == 1 + 3 + 2
    with pytest.raises(BadInput, match=r"no installed font has .*U\+0378"):
        trace_text("a\u0378")
