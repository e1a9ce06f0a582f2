"""What each point of a scanned material is like: its donor, under the controls and the weather."""

import numpy as np

from brickwall_gui.render.colour.ageing import add_stains
from brickwall_gui.render.colour.finish import SUNKEN_SHADE, Finish
from brickwall_gui.render.colour.weathering import Component, add_weathering
from brickwall_gui.render.form.patch import Patch
from brickwall_gui.render.scans import texels
from brickwall_gui.render.scans.choice import donors_for, quarry_of
from brickwall_gui.render.scans.fitting import fitted
from brickwall_gui.render.scans.outlines import point_joints
from brickwall_gui.render.scans.texels import COLOUR, HEIGHT, MORTAR, OCCLUSION, ROUGHNESS
from brickwall_gui.sampling.arrays import Floats, blend, rgb, saturate, smoothstep
from brickwall_gui.wall.materials.scans import Scan


def scan_finish(patch: Patch, scan: Scan) -> Finish:
    material, stones = patch.material, patch.stones
    planes = fitted(patch, scan, donors_for(material, stones.table, patch.period))
    planes = planes.reshape(-1, *patch.x.shape)
    colour, height, roughness, mortar = planes[COLOUR], planes[HEIGHT], planes[ROUGHNESS], planes[MORTAR]
    to_joint = patch.to_middle
    point_joints(planes, patch, scan)
    if stones.to_cut is not None:
        _cut(planes, patch, scan, stones.to_cut)
    face = 1 - saturate(mortar)
    _recolour(colour, face, patch, scan)
    roughness += material.roughness - scan.roughness
    if material.mortar_depth < scan.mortar_depth:
        height *= 0.1 + 0.9 * material.mortar_depth / scan.mortar_depth
    elif material.mortar_depth > scan.mortar_depth:
        rise = smoothstep(to_joint * (1 / (material.mortar_width + patch.blur_mm)))
        height += face * rise * (material.mortar_depth - scan.mortar_depth)
    _enliven(planes, patch, scan, to_joint)

    hollow = saturate(1 - planes[OCCLUSION])
    if material.paint or material.dirt or material.moss:
        inside = (to_joint - material.mortar_width / 2).clip(0) * face
        exposure = 0.5 * patch.stains + 0.45 * patch.clouds + patch.gather(0.5 * patch.dice.wear) * face
        add_weathering(patch, (Component(colour, roughness, height, inside, hollow, exposure),))
    if material.stains:
        add_stains(colour, patch)
    height.clip(*scan.heights_mm(material.mortar_depth), out=height)
    sunken = saturate(1.1 * hollow)
    sunken += (1 - scan.open_sky) * (1 / SUNKEN_SHADE - sunken)  # which scales the sky that is left
    return Finish(saturate(colour), height, saturate(roughness), mortar, saturate(sunken))


def _cut(planes: Floats, patch: Patch, scan: Scan, to_cut: Floats) -> None:
    """Where a piece cuts a stone short the donor has no joint, so one is pointed in, in place."""
    half_joint = 0.42 * patch.material.mortar_width
    rounding = half_joint + scan.mortar_depth + patch.blur_mm
    points = np.flatnonzero(to_cut < 2 * half_joint + rounding + patch.blur_mm)
    flat = planes.reshape(len(planes), -1)
    near = flat[:, points]
    mortar = texels.mortar_at(scan, patch.x.take(points), patch.y.take(points), patch.blur_mm)
    # The stone's own bumps make its new edge ragged.
    ragged = 0.2 * patch.weather.lumps.take(points) - 0.3 * (near[HEIGHT] / (scan.mortar_depth + 2) - 1)
    inside = to_cut.take(points) - half_joint * (1 + ragged.clip(-0.6, 0.6))
    near[HEIGHT] *= np.sqrt(smoothstep((inside + 0.3 * half_joint) * (1 / rounding)))
    mortar[HEIGHT] *= saturate(np.abs(to_cut.take(points)) * (1 / (half_joint + scan.texel_mm)))
    blend(near, mortar, smoothstep(0.5 - inside * (1 / (0.4 * half_joint + 1.5 * patch.blur_mm))))
    flat[:, points] = near


def _recolour(colour: Floats, face: Floats, patch: Patch, scan: Scan) -> None:
    material = patch.material
    if material.tint:
        mean = quarry_of(scan).face[COLOUR].mean(1)
        light = (colour.mean(0) + 0.01) / (mean.mean() + 0.01)
        for plane, usual, wanted in zip(colour, mean, rgb(material.tint), strict=True):
            blend(plane, light * (wanted - 0.5 * usual) + 0.5 * plane, face)
    if material.mortar_colour != scan.mortar_colour:
        light = ((colour.mean(0) + 0.1) / (rgb(scan.mortar_colour).mean() + 0.1)).clip(0.6, 1.25)
        blend(colour, np.multiply.outer(rgb(material.mortar_colour), light), 1 - face)
    if material.variation:
        colour *= 1 + patch.gather(0.3 * material.variation * patch.dice.u) * face


def _enliven(planes: Floats, patch: Patch, scan: Scan, to_joint: Floats) -> None:
    """Donors are evened, and meet in plain mortar. Noise that runs on from one to the next undoes that."""
    weather, half_joint = patch.weather, 0.5 * patch.material.mortar_width
    seam = smoothstep(1.1 - to_joint * (1 / (half_joint + scan.texel_mm)))
    # Mortar is seldom much fuller than usual, but it does fall out.
    full = (0.15 * weather.lumps + 0.6 * weather.swell + 0.5 * weather.decay + 0.2).clip(-2, 0.4) * seam
    tone, occlusion = scan.unevenness
    gains = (*[min(tone, 0.35)] * 3, 1.5 * occlusion)
    for plane, gain, first, second in zip(planes[:ROUGHNESS], gains, *scan.zones, strict=True):
        plane *= np.exp(gain * full + 1.25 * first * weather.decay + 1.25 * second * weather.damp)
    planes[HEIGHT] += full * (0.4 * occlusion * half_joint) + seam * (
        0.07 * weather.sand + 0.1 * weather.lumps
    )
    planes[COLOUR] *= 1 + 0.03 * weather.sand * seam
