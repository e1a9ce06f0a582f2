"""The bricks of even courses: the beds first, then each course's head joints.

The rhythm of brickwork carries a joint over where it is too worn to see, and passes over cracks and stains.
"""

import numpy as np
from scipy import fft, ndimage, special

from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.scanning import outlines
from brickwall_gui.scanning.joints import Mask, blurred
from brickwall_gui.scanning.outlines import Points

_LEAST_RHYTHM = 0.4  # the correlation of beds with those two courses on
_LEAST_COURSES = 6
_BED_REACH = (2, 5)  # courses' heights over which a bed's place is averaged, down and across
_FAINT = 0.25  # of the strength of clear courses
_HEAD_DEPTHS = np.linspace(0.25, 0.75, 5)  # of a course
_HEADS_SHARE = 0.03  # of a course: this much of it is surely head joint
_HEAD_ODDS = 0.7  # their logarithm, for a head at half that strength
_CLEAR_HEAD = 0.5
_LENGTH_SPREAD = 0.07  # of the logarithm, among bricks of one kind
_COMMON = 0.4  # times as often as the commonest length: one that costs nothing
_ODD_LENGTH = 3.5  # the cost of a length that no other brick has, in logarithms of odds
_COST_PER_HEIGHT = 0.4  # and of each course's height in it
_SHORTEST, _LONGEST = 0.4, 8  # courses' heights


def course_height(joint: Floats, stone: float) -> float | None:
    """In pixels, if the courses are even. It is looked for near `stone`."""
    beds = blurred(joint, (1, 3 * stone))[:, :: max(int(stone), 1)]
    beds = beds - blurred(beds, (3 * stone, 1))
    rows = len(beds)
    likeness = fft.irfft((np.abs(fft.rfft(beds, 2 * rows, 0)) ** 2).sum(1))[:rows] / np.arange(rows, 0, -1)
    heights = np.arange(0.6 * stone, min(1.7 * stone, rows / _LEAST_COURSES), 0.05)
    if not len(heights) or likeness[0] <= 0:
        return None
    halves, first, second = (np.interp(heights * step, np.arange(rows), likeness) for step in (0.5, 1, 2))
    best = (first + second - halves).argmax()
    return float(heights[best]) if min(first[best], second[best]) > _LEAST_RHYTHM * likeness[0] else None


def bricks(joint: Floats, height: float) -> Points:
    """The outlines of the bricks in courses of about this height."""
    beds = _beds(joint, height)
    x = np.arange(joint.shape[1]) + 0.5
    across = beds[:-1, None] + np.diff(beds, axis=0)[:, None] * _HEAD_DEPTHS[:, None]
    profiles = ndimage.gaussian_filter1d(outlines.read(joint, x + 1j * across).mean(1), height / 20)
    peaks = profiles == ndimage.maximum_filter1d(profiles, int(height / 4) * 2 + 1)
    peaks &= np.diff(profiles, prepend=0) > 0
    profiles /= np.quantile(profiles, 1 - _HEADS_SHARE) + 1e-6
    costs = _length_costs(peaks & (profiles > _CLEAR_HEAD), height)
    found = []
    for top, bottom, profile, places in zip(beds, beds[1:], profiles, peaks, strict=False):
        heads = _heads(
            np.flatnonzero(places), _HEAD_ODDS + special.logit(profile[places].clip(0.02, 0.97)), costs
        )
        upper, lower = x[heads] + 1j * top[heads], x[heads] + 1j * bottom[heads]
        found.append(np.array([upper[:-1], upper[1:], lower[1:], lower[:-1]]).T)
    corners: Points = np.concatenate([np.empty((0, 4), complex), *found])
    width, depth = np.divide(outlines.sizes(corners), height)
    return np.compress((width > _SHORTEST) & (width < _LONGEST) & (np.abs(depth - 1) < 0.4), corners, 0)


def _beds(joint: Floats, height: float) -> Floats:
    """For each bed joint, its y in every column: where the wave of the courses has its crests."""
    rows, columns = joint.shape
    y = np.arange(rows)[:, None] + 0.5
    wave = ((joint - blurred(joint, 2 * height)) * np.exp(-2j * np.pi * y / height)).astype(np.complex64)
    for _ in range(2):
        wave = ndimage.uniform_filter(wave, [int(reach * height) for reach in _BED_REACH], mode="constant")
    step = max(int(height / 2), 1)
    lag, strength = np.unwrap(np.angle(wave[:, ::step]), axis=0), np.abs(wave[:, ::step])
    counts = np.maximum.accumulate(y / height + lag / (2 * np.pi))  # courses from the top, in each column
    crests = [np.interp(np.arange(np.ceil(each[0]), each[-1]), each, y[:, 0]) for each in counts.T]
    # From the clearest column outwards, each bed follows the nearest crest. Behind a door it stays level.
    first, is_clear = int(np.sqrt(strength).sum(0).argmax()), strength > _FAINT * np.quantile(strength, 0.75)
    beds = np.repeat(crests[first][:, None], len(crests), 1)
    for column in (*range(first + 1, len(crests)), *range(first - 1, -1, -1)):
        last = beds[:, column - 1 if column > first else column + 1]
        moves = np.append(crests[column], 2 * rows) - last[:, None]
        move = moves[np.arange(len(last)), np.abs(moves).argmin(1)]
        follows = (np.abs(move) < height / 2) & is_clear[last.astype(int).clip(0, rows - 1), column]
        beds[:, column] = last + move * follows
    return np.array([np.interp(np.arange(columns), np.arange(0, columns, step), bed) for bed in beds])


def _length_costs(clear: Mask, height: float) -> Floats:
    """For each length in pixels, how much rarer it is between clear heads than the commonest."""
    course, x = np.nonzero(clear)
    found = np.diff(x)[np.diff(course) == 0]
    lengths = np.arange(clear.shape[1] + 1).clip(1)
    seen, counts = np.unique(found[found < _LONGEST * height], return_counts=True)
    density = np.exp(-0.5 * (np.log(lengths[:, None] / seen) / _LENGTH_SPREAD) ** 2) @ counts
    rarity = -np.log(density / (_COMMON * density.max() + 1e-9) + 1e-9)
    costs: Floats = rarity.clip(0, _ODD_LENGTH + _COST_PER_HEIGHT * lengths / height)
    return costs


def _heads(places: Integers, odds: Floats, costs: Floats) -> Integers:
    """Those of the places that are likeliest together, with the lengths between them (Viterbi)."""
    if not len(places):
        return places
    beyond = np.minimum.accumulate(costs[::-1])[::-1]  # a brick that the border cuts is at least so long
    best, before = odds - beyond[places], np.full(len(places), -1)
    for at in range(1, len(places)):
        ways = best[:at] - costs[places[at] - places[:at]] + odds[at]
        if ways.max() > best[at]:
            best[at], before[at] = ways.max(), ways.argmax()
    chain = [int((best - beyond[len(costs) - 1 - places]).argmax())]
    while before[chain[-1]] >= 0:
        chain.append(before[chain[-1]])
    return places[chain[::-1]]
