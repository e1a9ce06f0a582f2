"""An SVG is drawn as a browser would draw it, or says what was left out; and it reads no other file."""

import gzip
from base64 import b64encode
from io import BytesIO
from urllib.parse import quote

import numpy as np
import pytest
from PIL import Image

from brickwall_gui.cli import main
from brickwall_gui.errors import BadInput
from brickwall_gui.files.contours import read_contours
from brickwall_gui.files.decoders import svg as decoder
from brickwall_gui.files.images import decode_image
from brickwall_gui.notices import collecting
from brickwall_gui.wall.lettering import fonts

RED, CLEAR = (255, 0, 0, 255), (0, 0, 0, 0)
BOX = '<rect width="60" height="40" {}/>'
DOT = '<circle r="2"/>'
PICTURE = '<image width="60" height="40" href="{}"/>'
FILTER = '<filter id="f"><feImage href="{}"/></filter>' + BOX.format('filter="url(#f)"')
HTML = '<foreignObject><p xmlns="http://www.w3.org/1999/xhtml">Old mill</p></foreignObject>'

needs_dejavu = pytest.mark.skipif(not fonts.find("DejaVuSans-Bold"), reason="DejaVu Sans is not installed")


@pytest.fixture(autouse=True)
def small(monkeypatch):
    monkeypatch.setattr(decoder, "_LONGER_SIDE", 180)


def svg(inside):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'<svg {spaces} viewBox="0 0 60 40">{inside}</svg>'


def drawn(drawing):
    data = svg(drawing).encode() if isinstance(drawing, str) else drawing
    image, notices = collecting(lambda: decode_image(BytesIO(data), "drawing"))
    return np.asarray(image), notices


def middle(drawing):
    return tuple(drawn(drawing)[0][60, 90])


def red_picture(kind="PNG"):
    Image.new("RGB", (3, 2), "red").save(file := BytesIO(), kind)
    return file.getvalue()


@pytest.mark.parametrize(
    "drawing",
    [
        "<style>:root{--a:red;--b:var(--a)}rect{fill:var(--b)}</style>" + BOX.format(""),
        BOX.format('fill="var(--none, var(--nor, red))"'),
        BOX.format('style="--a:var(--a);fill:var(--a,red)"'),
        '<symbol id="s">' + BOX.format('fill="var(--a)"') + '</symbol><use href="#s" style="--a:red"/>',
        BOX.format('style="fill:blue;fill:color(display-p3 0.9175 0.2003 0.1386)"'),
        BOX.format('fill="oklch(0.62796 0.25768 29.2339)"'),
        BOX.format('fill="hsl(0deg 100% 50% / 1)"'),
        BOX.format('style="fill:light-dark(rgb(255, 0, 0), blue)"'),
        BOX.format('fill="#f00 icc-color(print, 0, 1, 1, 0)"'),
        BOX.format('color="red" fill="currentcolor"'),
        "<style>rect:not(.a){fill:red!important}</style>" + BOX.format('style="fill:blue"'),
        "<style>@media screen{*{fill:red}}@media (prefers-color-scheme:dark){*{fill:blue}}</style>"
        + BOX.format(""),
        '<rect width="4" height="4" fill="red" style="transform:translate(32px,22px) rotate(.5turn)"/>',
        '<circle fill="red" style="cx:calc(10px * 3);cy:20px;r:1rem"/>',
        '<switch><foreignObject requiredExtensions="urn:private"><data/></foreignObject>'
        + BOX.format('fill="red"')
        + "</switch>",
        '<switch><g requiredFeatures="urn:any">' + BOX.format('fill="red"') + "</g><g/></switch>",
        PICTURE.format(f"data:img/png;base64,{b64encode(red_picture()).decode()}"),
        PICTURE.format(f"data:image/bmp;base64,{b64encode(red_picture('BMP')).decode()}"),
        PICTURE.format("data:image/svg+xml," + quote(svg(BOX.format('fill="var(--a,red)"')))),
        "<defs>" + BOX.format('id="a" fill="red"') + "</defs>" + FILTER.format("#a"),
    ],
)
def test_what_programs_save_is_drawn_without_a_word(drawing):
    pixels, notices = drawn(drawing)
    assert (tuple(pixels[60, 90]), notices) == (RED, [])


@pytest.mark.parametrize(
    ("declared", "encoding"),
    [
        ("Shift_JIS", "cp932"),
        ("GB2312", "gbk"),
        ("EUC-KR", "cp949"),
        ("UTF-16", "utf-16"),
        ("UTF-16", "utf-8"),
    ],
)
def test_any_encoding_is_read_packed_or_not(declared, encoding):
    text = f'<?xml version="1.0" encoding="{declared}"?>' + svg(BOX.format('id="壁①" fill="red"'))
    assert middle(text.encode(encoding)) == middle(gzip.compress(text.encode(encoding))) == RED


@pytest.mark.parametrize(
    ("drawing", "told"),
    [
        (HTML, "HTML text 'Old mill'"),
        (f"<switch>{HTML}<text>Old...</text></switch>", "HTML text 'Old mill'"),
        ('<text font-family="NoSuchPro-Bold, sans-serif">a</text>', "'NoSuchPro-Bold' is not installed"),
        ("<text>\u0378</text>", "U+0378"),
        ("<flowRoot><flowRegion><path/></flowRegion><flowPara>Mill</flowPara></flowRoot>", "text 'Mill'"),
        ("<meshgradient/>", "mesh gradient"),
        ('<use href="other.svg#a"/>', "'other.svg#a'"),
        ("<style>@import 'other.css';</style>", "other.css"),
        (BOX.format('style="clip-path:circle(5px)"'), "clip-path: circle(5px)"),
        (BOX.format('fill="url(other.svg#a)"'), "other.svg#a"),
        (PICTURE.format("data:image/png;base64,AAAA"), "embedded picture"),
    ],
)
def test_what_is_left_out_is_told(drawing, told):
    assert any(told in notice for notice in drawn(DOT + drawing)[1])


def test_the_command_line_tells_it_too(tmp_path, capsys):
    (mask := tmp_path / "mask.svg").write_text(svg('<circle cx="30" cy="20" r="18"/>' + HTML))
    assert main(["new", str(tmp_path / "wall.brickwall"), "--mask", str(mask)]) == 0
    assert f"brickwall: {mask}: the HTML text 'Old mill'" in capsys.readouterr().err


@pytest.mark.parametrize("nested", [False, True])
@pytest.mark.parametrize(
    "holder", [PICTURE, PICTURE.replace("href", "xlink:href"), FILTER, '<unknown id="x.png"/>' + FILTER]
)
@pytest.mark.parametrize("link", ["x.png", "#x.png", "data:#,/../x.png", "data:,/../x.png", "data:x.png"])
def test_no_link_reads_a_file(link, holder, nested, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    try:
        if "/" in link:
            (tmp_path / link.split("/")[0]).mkdir()
        (tmp_path / link).write_bytes(red_picture())
    except OSError:
        pytest.skip("this system has no such file names")
    drawing = holder.format(link)
    if nested:
        drawing = PICTURE.format("data:image/svg+xml," + quote(svg(drawing)))
    try:
        assert middle(DOT + drawing) == CLEAR
    except BadInput as error:
        assert "links to the picture" in str(error)


@needs_dejavu
@pytest.mark.parametrize(
    "style",
    ["font-family:'DejaVuSans-Bold'", "font-family:'DejaVu Sans Bold'", "font:bold 16px 'dejavu sans'"],
)
def test_a_font_is_found_by_any_of_its_names(style):
    word = '<text y="20" style="{}">Mill</text>'
    pixels, notices = drawn(word.format(style))
    assert not notices
    assert np.array_equal(pixels, drawn(word.format("font-family:DejaVu Sans;font-weight:700"))[0])
    assert pixels.sum() > 1.3 * drawn(word.format("font-family:DejaVu Sans"))[0].sum()


@needs_dejavu
def test_text_that_runs_from_the_right_starts_there():
    word = '<text x="50" y="20" font-family="DejaVu Sans" {}>שלום</text>'
    assert np.array_equal(
        drawn(word.format('direction="rtl"'))[0], drawn(word.format('text-anchor="end"'))[0]
    )


@needs_dejavu
def test_flowed_text_breaks_where_its_frame_ends():
    frame = '<flowRegion><rect x="5" y="2" width="40" height="36"/></flowRegion>'
    style = 'font-family="DejaVu Sans" font-size="10"'
    flowed, notices = drawn(f"<flowRoot {style}>{frame}<flowPara>An old mill</flowPara></flowRoot>")
    lines = f'<g {style}><text x="5" y="11.25">An old</text><text x="5" y="23.75">mill</text></g>'
    assert not notices
    assert np.abs(flowed.astype(int) - drawn(lines)[0]).mean() < 0.1


@pytest.mark.parametrize("suffix", ["svg", "png"])
@pytest.mark.parametrize(
    ("ground", "mark", "contours"),
    [
        ("#123", '<rect x="15" y="15" width="10" height="10" fill="#fff"/>', 2),
        ("#fd0", '<rect x="15" y="15" width="10" height="10"/>', 2),
        ("#123", '<rect x="45" y="15" width="10" height="10" fill="#fff"/>', 2),  # beside it
        ("#123", '<circle cx="20" cy="20" r="16" fill="#fd0"/>', 1),  # the filling of an outline
    ],
)
def test_what_is_drawn_on_a_badge_is_cut_out_of_it(ground, mark, contours, suffix, tmp_path):
    drawing, path = f'<circle cx="20" cy="20" r="18" fill="{ground}"/>{mark}', tmp_path / f"badge.{suffix}"
    path.write_text(svg(drawing)) if suffix == "svg" else Image.fromarray(drawn(drawing)[0]).save(path)
    assert len(read_contours(path).contours) == contours
    assert len(read_contours(path, by="alpha").contours) == 1 + ('x="45"' in mark)
