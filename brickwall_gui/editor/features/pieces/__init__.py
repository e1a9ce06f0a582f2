"""Pieces in the window: the palette, the tools that place and pick them, their menu and the inspector."""
