"""The `brickwall` command."""

from brickwall_gui.cli.start import load_editor, main, main_windowed

__all__ = ["load_editor", "main", "main_windowed"]
