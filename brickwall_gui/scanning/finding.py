"""Finding the stones of a scan: learning what its joints look like, and trying sizes of stone."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.scanning.joints import Cues, Evidence, Judge, lines
from brickwall_gui.scanning.maps import Report
from brickwall_gui.scanning.regions import Faces, Sizes, borders, find_faces, grown

SMALLEST_STONE = 9.0  # pixels of the cues, on the short side
TRIAL_STONE = 14.0  # pixels on a stone's short side, in trials
LEAN = 0.85  # a size too large loses the thin stones, while one too small loses none
_BY_CHANCE = 12  # faces; so few look well in any picture
_TRIAL_STONES = 13  # across a trial


class Trial(NamedTuple):
    merit: float  # 0..1: how much of the picture is lasting, well-shaped faces
    judge: Judge
    jointness: Floats
    faces: Faces


def largest_stone(cues: Cues) -> float:
    return max(min(cues.shape) / 2.5, SMALLEST_STONE)


def usual_stone(cues: Cues, report: Report) -> float:
    """The short side of stone to look for, in pixels of the cues."""
    best = 0.0, SMALLEST_STONE
    sizes = np.geomspace(min(13, largest_stone(cues)), 0.7 * largest_stone(cues), 7)
    for number, stone in enumerate(sizes):
        report(number / len(sizes))
        side = np.minimum(cues.shape[::-1], _TRIAL_STONES * stone)
        left, top = (cues.shape[::-1] - side) / 2
        width, height = np.maximum(np.rint(side * (TRIAL_STONE / stone)), 8).astype(int)
        part = cues.resized((width, height), (left, top, left + side[0], top + side[1]))
        trial = learn(Evidence(part, TRIAL_STONE), 1)
        merit = trial.merit * len(trial.faces.area) / (len(trial.faces.area) + _BY_CHANCE)
        if merit > best[0]:
            best = merit, stone / TRIAL_STONE * median(trial.faces.short, trial.faces.lasting)
    return float(np.clip(LEAN * best[1], SMALLEST_STONE, largest_stone(cues)))


def learn(evidence: Evidence, lessons: int) -> Trial:
    """The best first guesses, improved by what they find."""
    trials = sorted((attempt(evidence, judge) for judge in evidence.guesses()), key=_merit)
    trials = trials[(len(trials) + 1) // 2 :]
    for _ in range(lessons):
        trials = [max(*trials, *(relearn(evidence, trial) for trial in trials), key=_merit)]
    return trials[-1]


def _merit(trial: Trial) -> float:
    return trial.merit


def relearn(evidence: Evidence, trial: Trial) -> Trial:
    faces = trial.faces
    if len(faces.area) < 3:
        return trial
    joint = borders(grown(faces.labels, 0.4 * evidence.stone))
    face = ndimage.minimum_filter(faces.labels, 3) > 0
    return attempt(evidence, evidence.taught(joint, face)) if min(joint.sum(), face.sum()) > 30 else trial


def attempt(evidence: Evidence, judge: Judge, sizes: Sizes | None = None) -> Trial:
    jointness = evidence.jointness(judge)
    faces = find_faces(lines(jointness, evidence.stone), evidence.stone, sizes)
    return Trial(float((faces.area * faces.lasting).sum() / jointness.size), judge, jointness, faces)


def median(values: Floats, weights: Floats) -> float:
    return float(np.quantile(values, 0.5, weights=weights, method="inverted_cdf"))
