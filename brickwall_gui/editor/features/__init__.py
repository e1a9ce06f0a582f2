"""The features that plug into the window. Each is a function from a `Context` to a `Feature`."""

from collections.abc import Callable

from brickwall_gui.editor.features.arranging import feature as arranging
from brickwall_gui.editor.features.coats import feature as coats
from brickwall_gui.editor.features.export import feature as export
from brickwall_gui.editor.features.help import feature as help
from brickwall_gui.editor.features.kits import feature as kits
from brickwall_gui.editor.features.masonry import feature as masonry
from brickwall_gui.editor.features.masonry import repeats, variants
from brickwall_gui.editor.features.pictures import feature as pictures
from brickwall_gui.editor.features.pieces import feature as pieces
from brickwall_gui.editor.features.project import feature as project
from brickwall_gui.editor.features.reference import feature as reference
from brickwall_gui.editor.features.scans import feature as scans
from brickwall_gui.editor.features.solid import feature as solid
from brickwall_gui.editor.features.stones import feature as stones
from brickwall_gui.editor.features.top import feature as top
from brickwall_gui.editor.plugs import Context, Feature

FEATURES: list[Callable[[Context], Feature]] = [
    project.feature,
    masonry.feature,
    scans.feature,
    export.feature,
    arranging.feature,
    pictures.feature,
    pieces.feature,
    stones.feature,
    top.feature,
    repeats.feature,
    variants.feature,
    kits.feature,
    solid.feature,
    reference.feature,
    help.feature,
    coats.feature,
]
