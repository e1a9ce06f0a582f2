"""What a scan does not bring, worked out from its stones: its mortar, and their drift of tone."""

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from brickwall_gui.sampling.arrays import Floats, smoothstep
from brickwall_gui.scanning import outlines
from brickwall_gui.scanning.joints import blurred
from brickwall_gui.scanning.maps import Maps
from brickwall_gui.scanning.outlines import Points
from brickwall_gui.scanning.regions import borders
from brickwall_gui.scanning.straightening import pixels_at
from brickwall_gui.scanning.survey import Survey

_MOST_PHOTO_ZONE = 0.05  # the deviation of a logarithm
_MATT = 225  # roughness


def mortar_share(survey: Survey, corners: Points) -> tuple[Floats, float]:
    """The share of mortar in each pixel of the grid, and half the width of the usual joint there."""
    stone, jointness = survey.grid.stone, blurred(survey.jointness, survey.grid.stone / 12)
    rim = Image.fromarray(~borders(survey.cells)).copy()
    for outline in corners.tolist():
        ImageDraw.Draw(rim).polygon([(at.real - 0.5, at.imag - 0.5) for at in outline], outline=0)
    distance = ndimage.distance_transform_cdt(np.asarray(rim)).astype(np.float32)
    joint, face = (
        float(np.median(jointness[distance == 0])),
        float(np.median(jointness[distance >= min(0.2 * stone, distance.max())])),
    )
    likeness = (jointness - face) / max(joint - face, 0.1)

    # Stones that round off towards a thin joint look wider apart in relief than in colour.
    depths, along = np.linspace(0, 0.6, 25) ** 2, np.linspace(0.25, 0.75, 5)[:, None]
    beds = np.concatenate([outlines.inside(corners, along, down) for down in (depths, 1 - depths)], 1)
    colours = np.median(pixels_at(np.asarray(survey.maps.colour), survey.grid.to_scan(beds)), (0, 1))
    contrast = colours[0] - colours[-1]
    profiles = [np.median(outlines.read(likeness, beds), (0, 1))]
    if np.abs(contrast).max() > 25:
        profiles.append((colours - colours[-1]) @ contrast)
    halfway = (np.interp(-0.5, -np.minimum.accumulate(each / max(each[0], 0.1)), depths) for each in profiles)
    edge = min(halfway)
    half_joint = max(float(edge * np.median(outlines.sizes(corners)[1])), 0.4)
    likeness -= np.clip(np.interp(edge, depths, profiles[0]), 0.5, 1)
    nearness = np.interp(distance + 0.5, np.array([0, 1, 2, 4]) * (half_joint + 0.2), [0.4, 0, -0.2, -1.3])
    return smoothstep(2.5 * (np.minimum(likeness, 0.6) + nearness.astype(np.float32)) + 0.5), half_joint


def open_sky(maps: Maps) -> float:
    """The share of the sky that the open faces see."""
    if maps.occlusion is None:
        return 1.0
    return max(float(np.percentile(np.asarray(maps.occlusion)[::4, ::4], 90)), 32) / 255


def surface_planes(maps: Maps) -> list[Image.Image]:
    """Occlusion, scaled so that the open faces see the whole sky, roughness, and a spare plane."""
    occlusion = Image.new("L", maps.colour.size, 255)
    if maps.occlusion is not None:
        sky = open_sky(maps)
        occlusion = maps.occlusion.point(lambda value: min(255, round(value / sky)))
    return [occlusion, maps.roughness or Image.new("L", maps.colour.size, _MATT), occlusion]


def evening(maps: Maps, corners: Points, occlusion: Image.Image, *, was_lit: bool) -> tuple[Floats, Floats]:
    """Gains of red, green, blue and occlusion that even out each stone, and `Scan.zones`.

    Tone drifts over a picture with the light, and with damp and age. Shuffled, such stones would look like
    confetti, so the drift is taken off. What was the wall's own is put back over the new wall, as zones.
    A set with relief has been evened already, so there half of the slowest drift counts as the wall's. In a
    photo, any drift beyond a wall's usual one is what is left of the light.
    """
    shares = np.linspace(0.1, 0.9, 6)
    points = outlines.inside(corners, shares, shares[:, None])
    tones = [
        pixels_at(np.atleast_3d(np.asarray(each)), points).mean((1, 2)) for each in (maps.colour, occlusion)
    ]
    logs = np.log(np.hstack(tones) + 4)
    logs -= np.median(logs, 0)
    middles, reach = corners.mean(1), 1.2 * float(np.median(outlines.sizes(corners)[0]))
    drift = _trend(middles / reach, logs)
    slowest = _trend(middles / max(0.14 * max(maps.colour.size), reach), logs)
    own = drift - slowest * (1 if was_lit else 0.5)
    power, axes = np.linalg.eigh(np.cov(own.T, bias=True))
    strengths = np.sqrt(power.clip(0, _MOST_PHOTO_ZONE**2 if was_lit else None))
    return np.exp(-drift).astype(np.float32), (axes * strengths).T[:1:-1]


def _trend(places: Points, values: Floats) -> Floats:
    """At each place, a plane through the values within about 1. It follows a fall-off to the border."""
    terms = np.array([np.ones(len(places)), places.real, places.imag]).T
    weights = np.exp(-0.5 * np.abs(places[:, None] - places) ** 2)
    normal, moments = (
        (weights @ (terms[:, :, None] * each[:, None]).reshape(len(places), -1)).reshape(len(places), 3, -1)
        for each in (terms, values)
    )
    trend: Floats = np.einsum(
        "st,stc->sc", terms, np.linalg.solve(normal + np.diag([1e-6, 0.5, 0.5]), moments)
    )
    return trend
