"""Pictures as paint programs and cameras save them: known by their contents, and turned upright."""

import hashlib
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import BinaryIO

import numpy as np
from PIL import Image, ImageStat, UnidentifiedImageError

from brickwall_gui.errors import BadInput, blaming
from brickwall_gui.files.decoders import common
from brickwall_gui.files.decoders.raster import TOO_LARGE, Levels, Raster, Unreadable, check_size, to_levels
from brickwall_gui.files.reading import opened
from brickwall_gui.limits import MAX_PHOTO_PIXELS

SUFFIXES = (
    *("png", "jpg", "jpeg", "tif", "tiff", "bmp", "webp", "gif", "tga", "avif", "heic", "heif", "jp2", "dds"),
    *("pbm", "pgm", "ppm", "qoi", "psd", "psb", "kra", "ora", "exr", "hdr", "svg", "svgz"),
)
_USUAL_FORMATS = "PNG, JPEG, TIFF, WebP, AVIF, HEIC, TGA, BMP, GIF, PSD, EXR, SVG"
_NOT_READ = {
    rb"gimp xcf": "is a GIMP document; export it as PNG",
    rb"%PDF": "is a PDF or Illustrator document; export it as SVG or PNG",
    rb"%!PS|\xc5\xd0\xd3\xc6": "is PostScript, not an image; export it as SVG or PNG",
    rb"\xff\x0a|....JXL ": "is JPEG XL, which Brickwall does not read; save it as PNG",
    rb"SDPX|XPDS|\x80\x2a\x5f\xd7": "is DPX or Cineon, which Brickwall does not read; save it as PNG or EXR",
    rb"II\*\0....CR|....ftypcrx |FUJIFILM|IIRO|IIU\0": common.CAMERA_RAW,
    rb"version https://git-lfs": "is a Git LFS pointer, not the picture itself; run `git lfs pull`",
}
_UNSUPPORTED = re.compile("(?i)(un|not )(supported|implemented)")
_found_whole: set[bytes] = set()  # the digests of stored pictures

# A flaw that a decoder gets past is no news, and one that stops it is raised.
for _library in ("tifffile", "imagecodecs"):
    logging.getLogger(_library).addHandler(logging.NullHandler())


def read_image(path: Path) -> Image.Image:
    with opened(path) as file:
        return decode_image(file, str(path))


def decode_image(file: BinaryIO, source: str) -> Image.Image:
    """A picture's stored values at 8 bits, in mode L, LA, RGB, RGBA or CMYK. Transparency is alpha."""
    with _explaining(source):
        picture = _decode(file)
        return picture.image() if isinstance(picture, Raster) else picture


def decode_levels(file: BinaryIO, source: str, *, colour: bool = False) -> Levels:
    """A picture at its full precision: rows, columns, and grey or RGB with any alpha last. White is 1.

    The values are the stored ones, as a height or normal map needs them, and floats are not clipped.
    With `colour` they are the sRGB colours that the picture shows.
    """
    with _explaining(source):
        raster = _as_raster(_decode(file))
        if colour or raster.colour.shape[2] == 4:
            raster = raster.in_srgb()
        levels = to_levels(raster.colour)
        return levels if raster.alpha is None else np.dstack([levels, to_levels(raster.alpha)])


def decode_colour(file: BinaryIO, source: str, longest: int) -> Image.Image:
    """The sRGB colours that a picture shows, at 8 bits with any alpha, scaled down to `longest` pixels."""
    return decode_colour_and_size(file, source, longest)[0]


def decode_colour_and_size(file: BinaryIO, source: str, longest: int) -> tuple[Image.Image, tuple[int, int]]:
    """What `decode_colour` gives, and the upright picture's size before it was scaled down."""
    limit = (longest, longest)
    with _explaining(source):
        picture = _decode(file)
        size = picture.size if isinstance(picture, Image.Image) else picture.colour.shape[1::-1]
        if isinstance(picture, Image.Image):  # fewer pixels to convert
            picture.thumbnail(limit, Image.Resampling.LANCZOS)
        image = _as_raster(picture).in_srgb().image()
    image.thumbnail(limit, Image.Resampling.LANCZOS)
    return image, (size[0], size[1])


def read_photo(path: Path) -> bytes:
    """A picture file as the photo of a material."""
    with opened(path) as file:
        image = decode_colour(file, str(path), MAX_PHOTO_PIXELS)
    with blaming(path):
        return as_photo(image)


def as_photo(image: Image.Image) -> bytes:
    """Any sRGB picture as a material keeps it: a PNG without alpha, scaled down to the limit."""
    image = image.copy()
    image.thumbnail((MAX_PHOTO_PIXELS, MAX_PHOTO_PIXELS), Image.Resampling.LANCZOS)
    photo = image.convert("RGB")
    if "A" in image.getbands():
        alpha = image.getchannel("A")
        if alpha.getbbox() is None:
            raise BadInput("the image is wholly transparent")
        average = tuple(round(value) for value in ImageStat.Stat(photo, alpha).mean)
        photo = Image.composite(photo, Image.new("RGB", photo.size, average), alpha)
    photo.info.clear()
    buffer = BytesIO()
    photo.save(buffer, "PNG")
    return buffer.getvalue()


def checked_photo(data: bytes, source: str) -> bytes:
    """A stored photo, after making sure that it is what `read_photo` writes."""
    with decoding(data, source, "PNG") as image:
        if image.mode != "RGB" or max(image.size) > MAX_PHOTO_PIXELS or len(data) > 4 * MAX_PHOTO_PIXELS**2:
            raise BadInput(f"{source}: a photo is an RGB PNG of at most {MAX_PHOTO_PIXELS} pixels a side")
        check_whole(image, data)
    return data


def check_whole(image: Image.Image, data: bytes) -> None:
    """Inside `decoding`, make sure that a picture decodes to its end. Every save asks, so it is done once."""
    digest = hashlib.sha256(data).digest()
    if digest not in _found_whole:
        image.draft(None, (1, 1))  # a JPEG is read at an eighth of its size
        image.load()
        _found_whole.add(digest)


@contextmanager
def decoding(data: bytes, source: str, kind: str) -> Iterator[Image.Image]:
    """A picture that Brickwall stored in one of Pillow's formats: within the size limit, not yet decoded."""
    with _explaining(source, kind):
        image = Image.open(BytesIO(data), formats=(kind,))
        check_size(*image.size)
        Image.open(BytesIO(data), formats=(kind,)).verify()  # a PNG's checksums, which decoding passes over
        yield image


def _decode(file: BinaryIO) -> Image.Image | Raster:
    """Choose the reader by the file's first bytes. Each is imported when first needed."""
    header = file.read(256)
    file.seek(0)

    def starts(signature: bytes) -> bool:
        return re.match(signature, header, re.DOTALL) is not None

    for signature, cause in _NOT_READ.items():
        if starts(signature):
            raise Unreadable(cause)
    if starts(rb"II[*+]\0|MM\0[*+]"):
        from brickwall_gui.files.decoders import tiff

        return tiff.read(file)
    if starts(rb"8BPS"):
        from brickwall_gui.files.decoders import psd

        return psd.read(file)
    if starts(rb"v/1\x01|#\?[A-Za-z]"):
        from brickwall_gui.files.decoders import hdr

        return hdr.read_radiance(file) if starts(b"#") else hdr.read_exr(file)
    if starts(rb"(\xef\xbb\xbf)?\s*<|\xff\xfe<\0|(\xfe\xff)?\0<\0[?!s]|\x1f\x8b\x08"):
        from brickwall_gui.files.decoders import svg

        return svg.read(file)
    if starts(rb"....ftyp(hei|hev|mif1|msf1)"):
        return common.read_heic(file)
    return common.read_layered(file) if starts(rb"PK\x03\x04") else common.read(file)


def _as_raster(picture: Image.Image | Raster) -> Raster:
    if isinstance(picture, Raster):
        return picture
    samples, profile = np.asarray(picture), picture.info.get("icc_profile")
    if picture.mode == "CMYK":
        return Raster(samples, None, profile)
    return Raster.of(samples, profile, picture.info.get(common.SPACE))


@contextmanager
def _explaining(source: str, formats: str = _USUAL_FORMATS) -> Iterator[None]:
    """Turn whatever a decoder raises into `BadInput` that names the file and the cause."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Unreadable as error:
        raise BadInput(f"{source}: {error}") from None
    except UnidentifiedImageError:
        raise BadInput(f"{source}: not an image that Brickwall reads ({formats})") from None
    except Image.DecompressionBombError:
        raise BadInput(f"{source}: {TOO_LARGE}") from None
    except MemoryError:
        raise BadInput(f"{source}: there is not enough memory for this image") from None
    except BadInput:
        raise
    except ImportError as error:
        raise BadInput(f"{source}: its reader is not installed ({error}); save it as PNG") from error
    except Exception as error:  # decoders raise a dozen types for damaged data
        if isinstance(error, NotImplementedError) or _UNSUPPORTED.search(str(error)):
            cause = f"uses a feature that Brickwall does not read ({error}); save it as PNG"
            raise BadInput(f"{source}: {cause}") from error
        raise BadInput(f"{source}: the image is damaged or truncated ({error})") from error
