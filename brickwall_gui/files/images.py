"""Pictures as paint programs and cameras save them, brought to 8 bits and turned upright."""

import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import BinaryIO

import numpy as np
from PIL import Image, ImageOps, ImageStat, UnidentifiedImageError

from brickwall_gui.errors import BadInput
from brickwall_gui.files.reading import opened
from brickwall_gui.limits import MAX_PHOTO_PIXELS, MAX_PIXELS

# TGA has no signature, so it is tried last. No other reader runs: some start outside programs.
FORMATS = ("PNG", "JPEG", "TIFF", "BMP", "WEBP", "GIF", "TGA")
SUFFIXES = ("png", "jpg", "jpeg", "tif", "tiff", "bmp", "webp", "gif", "tga")

Image.MAX_IMAGE_PIXELS = MAX_PIXELS**2

_GREY, _COLOUR = 0, 2  # PNG colour types that can have a transparent key


@contextmanager
def decoding(file: BinaryIO, source: str, formats: tuple[str, ...] = FORMATS) -> Iterator[Image.Image]:
    """An image within the size limit, not yet decoded. Whatever the decoder raises becomes `BadInput`."""
    too_large = f"larger than the limit of {MAX_PIXELS} pixels a side"
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(file, formats=formats)
            if max(image.size) > MAX_PIXELS:
                raise BadInput(f"{source}: {image.width}x{image.height} is {too_large}")
            yield image
    except UnidentifiedImageError:
        raise BadInput(f"{source}: not an image that Brickwall reads ({', '.join(formats)})") from None
    except Image.DecompressionBombError:
        raise BadInput(f"{source}: {too_large}") from None
    except MemoryError:
        raise BadInput(f"{source}: there is not enough memory for this image") from None
    except BadInput:
        raise
    except Exception as error:  # Pillow's decoders raise a dozen types for damaged data
        raise BadInput(f"{source}: the image is damaged or truncated ({error})") from error


def read_image(path: Path) -> Image.Image:
    with opened(path) as file:
        return decode_image(file, str(path))


def decode_image(file: BinaryIO, source: str) -> Image.Image:
    """The first frame in mode L, LA, RGB, RGBA or CMYK, with any transparency as alpha."""
    with decoding(file, source) as image:
        keyed_alpha = _png_key_alpha(file, image) if image.format == "PNG" else None
        if keyed_alpha is not None:
            del image.info["transparency"]
        image.load()
        plain = _eight_bit(image)
        if keyed_alpha is not None:
            plain.putalpha(keyed_alpha)
        if plain is not image:
            with suppress(Exception):  # damaged metadata is no reason to refuse the pixels
                plain.info["exif"] = image.getexif().tobytes()
        with suppress(Exception):
            ImageOps.exif_transpose(plain, in_place=True)
        return plain


def read_photo(path: Path) -> bytes:
    """A picture as a material keeps it: an sRGB PNG without alpha, scaled down to the limit."""
    image = read_image(path)
    image.thumbnail((MAX_PHOTO_PIXELS, MAX_PHOTO_PIXELS), Image.Resampling.LANCZOS)
    photo = _to_srgb(image)
    if "A" in image.getbands():
        alpha = image.getchannel("A")
        if alpha.getbbox() is None:
            raise BadInput(f"{path}: the image is wholly transparent")
        average = tuple(round(value) for value in ImageStat.Stat(photo, alpha).mean)
        photo = Image.composite(photo, Image.new("RGB", photo.size, average), alpha)
    photo.info.clear()
    buffer = BytesIO()
    photo.save(buffer, "PNG")
    return buffer.getvalue()


def checked_photo(data: bytes, source: str) -> bytes:
    """A stored photo, after making sure that it is what `read_photo` writes."""
    with decoding(BytesIO(data), source, formats=("PNG",)) as image:
        if image.mode != "RGB" or max(image.size) > MAX_PHOTO_PIXELS or len(data) > 4 * MAX_PHOTO_PIXELS**2:
            raise BadInput(f"{source}: a photo is an RGB PNG of at most {MAX_PHOTO_PIXELS} pixels a side")
        image.load()
    return data


def _eight_bit(image: Image.Image) -> Image.Image:
    if image.mode == "F" or image.mode.startswith("I"):
        return Image.fromarray(_deep_grey_levels(image))
    if image.mode == "LAB":
        return image.getchannel("L")
    if image.has_transparency_data:
        return image if image.mode in ("LA", "RGBA") else image.convert("RGBA")
    if image.mode in ("L", "RGB", "CMYK"):
        return image
    return image.convert("L" if image.mode == "1" else "RGB")


def _deep_grey_levels(image: Image.Image) -> np.ndarray[tuple[int, ...], np.dtype[np.uint8]]:
    """Pillow's own conversion clips deep grey instead of scaling it."""
    values = np.asarray(image)
    if image.mode == "F":
        values = np.nan_to_num(values, posinf=1, neginf=0)
        # White is 1, unless most of what is lit lies far above: then it is a 0 to 255 image, not HDR.
        white = 255 if np.count_nonzero(values > 16) > np.count_nonzero(values > 0) / 2 else 1
        return np.asarray(np.floor(values.clip(0, white) * (255 / white) + 0.5), np.uint8)
    if image.mode == "I" and (values.max() > 0xFFFF or values.min() < 0):
        unsigned = getattr(image, "tag_v2", {}).get(339, (1,))[0] == 1  # TIFF's SampleFormat
        return np.asarray(values.view(np.uint32) >> 24 if unsigned else values.clip(0) >> 23, np.uint8)
    tags = getattr(image, "tag_v2", {})
    levels = np.asarray(values >> (4 if tags.get(258) == (12,) else 8), np.uint8)  # BitsPerSample
    return ~levels if tags.get(262) == 0 else levels  # PhotometricInterpretation: white is zero


def _png_key_alpha(file: BinaryIO, image: Image.Image) -> Image.Image | None:
    """Alpha from a grey or colour key, compared at the file's own depth, which Pillow does not keep."""
    file.seek(24)
    depth, colour_type = file.read(2)
    if "transparency" not in image.info or colour_type not in (_GREY, _COLOUR):
        return None
    file.seek(8)
    while (chunk := struct.unpack(">I4s", file.read(8)))[1] != b"tRNS":
        file.seek(chunk[0] + 4, 1)
    key = np.frombuffer(file.read(2 if colour_type == _GREY else 6), ">u2") & (2**depth - 1)
    samples = np.atleast_3d(np.asarray(image.convert("L") if image.mode == "1" else image))
    if depth == 16 and colour_type == _COLOUR:
        # Decoding the samples as little-endian yields their low bytes.
        file.seek(0)
        again = Image.open(file, formats=["PNG"])
        again.tile = [tile._replace(args="RGB;16L") for tile in again.tile]
        samples = samples.astype(np.uint16) << 8 | np.asarray(again)
    elif depth < 8:
        key = key * (255 // (2**depth - 1))
    return Image.fromarray((samples != key).any(axis=-1) * np.uint8(255))


def _to_srgb(image: Image.Image) -> Image.Image:
    opaque = image.convert(image.mode.removesuffix("A"))
    if profile := image.info.get("icc_profile"):
        from PIL import ImageCms

        with suppress(ImageCms.PyCMSError, OSError):  # an unreadable profile counts as sRGB
            srgb = ImageCms.createProfile("sRGB")
            converted = ImageCms.profileToProfile(opaque, BytesIO(profile), srgb, outputMode="RGB")
            return converted or opaque.convert("RGB")
    return opaque.convert("RGB")
