"""Decoding the files of a set."""

from io import BytesIO

import numpy as np
from PIL import Image

from brickwall_gui.errors import BadInput
from brickwall_gui.files import images
from brickwall_gui.files.scans.sets import MapSet
from brickwall_gui.scanning.maps import Maps, Report, integrated, is_green_up, scaled, slopes, tiles
from brickwall_gui.wall.materials.scans import MAX_SCAN_PIXELS

LEAST_PIXELS = 32  # a side


def read_maps(files: MapSet, report: Report) -> Maps:
    def picture(role: str) -> Image.Image:
        report(len(done) / (len(files.files) + 1))
        done.append(role)
        name = files.files[role]
        file, source = BytesIO(files.read(name)), files.source(name)
        if role == "colour":
            return _colour(file, source)
        if role == "height":
            levels = np.nan_to_num(images.decode_levels(file, source)[..., 0], posinf=0, neginf=0)
            return _fitted(Image.fromarray(levels.astype(np.float32)), colour.size)
        return _fitted(images.decode_image(file, source), colour.size)

    def first(*roles: str) -> str | None:
        return next((role for role in roles if role in files.files), None)

    done: list[str] = []
    colour = picture("colour")
    alpha = colour.getchannel("A") if "A" in colour.getbands() else None
    colour = colour.convert("RGB")
    found = ["colour"]

    height = np.asarray(picture("height")) if first("height") else None
    if role := first("normal-up", "normal-down", "normal"):
        across, down = slopes(picture(role))
        green_up = is_green_up(across, down) if role == "normal" else role == "normal-up"
        found += [f"normal (green {'up' if green_up else 'down'})"] + ["height"] * (height is not None)
        height = integrated(across, down if green_up else -down, height)
    elif height is not None:
        found.append("height")
        height = scaled(height)

    occlusion = roughness = None
    if not (first("occlusion") and first("roughness")) and (role := first("orm", "maskmap")):
        red, green, _, smoothness = picture(role).convert("RGBA").split()
        occlusion, roughness = (red, green) if role == "orm" else (green, smoothness.point(lambda v: 255 - v))
    if first("occlusion"):
        occlusion = picture("occlusion").convert("L")
    if first("roughness"):
        roughness = picture("roughness").convert("L")
    found += ["occlusion"] * (occlusion is not None) + ["roughness"] * (roughness is not None)
    return Maps(
        files.name or "Scan",
        colour,
        alpha if alpha is not None and np.asarray(alpha).min() < 128 else None,
        None if height is None or np.ptp(height) < 0.05 else Image.fromarray(height),
        occlusion,
        roughness,
        tiles(colour),
        tuple(found),
    )


def _colour(file: BytesIO, source: str) -> Image.Image:
    colour = images.decode_colour(file, source, MAX_SCAN_PIXELS)
    if min(colour.size) < LEAST_PIXELS:
        raise BadInput(f"{source}: too small for a scan, which needs {LEAST_PIXELS} pixels a side")
    return colour


def _fitted(picture: Image.Image, size: tuple[int, int]) -> Image.Image:
    return picture if picture.size == size else picture.resize(size, Image.Resampling.BICUBIC)
