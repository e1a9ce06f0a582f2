"""Lettering as a piece, and where retyped lettering goes."""

from contextlib import suppress

import numpy as np
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.lettering import Lettering, typeset
from brickwall_gui.wall.pieces.arranging import with_loops
from brickwall_gui.wall.pieces.piece import BoxMm, Piece


def lettering_of(piece: Piece) -> Lettering | None:
    return Lettering(piece.text, piece.font, piece.weight, piece.italic) if piece.text else None


def lettered(piece: Piece, lettering: Lettering, box: BoxMm) -> Piece:
    """A piece that spells something, with its ink in a box."""
    letters = typeset(lettering)
    if letters.is_blank:
        raise BadInput("The text has no letter to draw.")
    corner, size = np.array(letters.box[:2]), np.subtract(letters.box[2:], letters.box[:2])
    scale = np.subtract(box[2:], box[:2]) / size
    return replace(
        with_loops(piece, [(loop - corner) * scale + box[:2] for loop in letters.contours()]),
        text=lettering.text,
        font=lettering.family,
        weight=lettering.weight,
        italic=lettering.italic,
        mirrored=piece.mirrored,
    )


def retyped_box(box: BoxMm, old: Lettering, new: Lettering) -> BoxMm:
    """Where other words go: round the same middle and on the same baseline, in letters as large."""
    (left, top, right, bottom), before = typeset(new).box, typeset(new)
    with suppress(BadInput):  # the old words need a font that this computer lacks
        before = before if typeset(old).is_blank else typeset(old)
    size = np.maximum(np.subtract(before.box[2:], before.box[:2]), 1e-3)
    across, down = (np.subtract(box[2:], box[:2]) / size).tolist()
    middle, half, baseline = (box[0] + box[2]) / 2, (right - left) * across / 2, box[1] - before.box[1] * down
    return middle - half, baseline + top * down, middle + half, baseline + bottom * down
