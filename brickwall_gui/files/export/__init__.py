"""A wall as texture maps for an engine, a glTF model and an SVG drawing."""

from brickwall_gui.files.export.job import export_wall, planned_files
from brickwall_gui.files.export.presets import PRESETS

__all__ = ["PRESETS", "export_wall", "planned_files"]
