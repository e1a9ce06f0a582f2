"""Outlines with fillings that lie over the cells: their shapes, and the edits that place them."""
