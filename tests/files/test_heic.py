"""A real HEIC file, which is kept because the reader that we install cannot write one."""

from importlib.util import find_spec
from pathlib import Path

import pytest

from brickwall_gui.files.images import read_image


@pytest.mark.skipif(not any(map(find_spec, ("pi_heif", "pillow_heif"))), reason="no reader is installed")
def test_the_installed_reader_reads_heic():
    image = read_image(Path(__file__).with_name("half.heic"))
    assert image.getpixel((8, 32)) == pytest.approx((230, 180, 120), abs=4)
    assert image.getpixel((56, 32)) == pytest.approx((0, 0, 0), abs=4)
