"""The reference picture, as it is read from a file and as a project stores it."""

from collections.abc import Callable
from io import BytesIO
from pathlib import Path

from msgspec.structs import replace
from PIL import Image

from brickwall_gui.errors import BadInput
from brickwall_gui.files import images
from brickwall_gui.files.reading import opened
from brickwall_gui.wall.reference import Reference, standing_on
from brickwall_gui.wall.settings import Settings

_MEMBER = "reference.webp"
_MOST_PIXELS = 4096  # a side


def read_reference(path: Path, wall_mm: tuple[float, float]) -> Reference:
    with opened(path) as file:
        image = images.decode_colour(file, str(path), _MOST_PIXELS).convert("RGBA")
    if image.getchannel("A").getbbox() is None:
        raise BadInput(f"{path}: the image is wholly transparent")
    buffer, is_drawing = BytesIO(), image.getcolors(1024) is not None
    image.info.clear()
    image.save(buffer, "WEBP", lossless=is_drawing, quality=0 if is_drawing else 92, method=1)
    return standing_on(wall_mm, buffer.getvalue(), image.size)


def decoded(picture: bytes, source: str = "the reference picture") -> Image.Image:
    """In mode RGBA."""
    with images.decoding(picture, source, "WEBP") as image:
        if max(image.size) > _MOST_PIXELS:
            raise BadInput(f"{source}: a reference picture has at most {_MOST_PIXELS} pixels a side")
        return image.convert("RGBA")


def detach(settings: Settings) -> tuple[Settings, dict[str, bytes]]:
    """The settings for the manifest, and the member that holds the picture."""
    if not (reference := settings.reference):
        return settings, {}
    return replace(settings, reference=replace(reference, picture=b"")), {_MEMBER: reference.picture}


def attach(settings: Settings, member: Callable[[str], bytes], source: str) -> Settings:
    if not settings.reference:
        return settings
    picture = member(_MEMBER)
    decoded(picture, f"{source}: damaged: {_MEMBER}")
    return replace(settings, reference=replace(settings.reference, picture=picture))
