"""The features that plug into the window. Each is a function from a `Context` to a `Feature`."""

from collections.abc import Callable

from brickwall_gui.editor.coats import feature as coats
from brickwall_gui.editor.features import eraser, help, repeats, scans, variants
from brickwall_gui.editor.pieces import feature as pieces
from brickwall_gui.editor.plugs import Context, Feature

FEATURES: list[Callable[[Context], Feature]] = [
    eraser.feature,
    pieces.feature,
    repeats.feature,
    variants.feature,
    scans.feature,
    help.feature,
    coats.feature,
]
