"""A wall as texture maps for an engine, a glTF model and an SVG drawing."""

from brickwall_gui.files.export.job import check_export, export_wall, planned_files
from brickwall_gui.files.export.presets import PRESETS
from brickwall_gui.files.export.sizes import export_size

__all__ = ["PRESETS", "check_export", "export_size", "export_wall", "planned_files"]
