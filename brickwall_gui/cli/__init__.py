"""The `brickwall` command."""

from brickwall_gui.cli.start import load_editor, main

__all__ = ["load_editor", "main"]
