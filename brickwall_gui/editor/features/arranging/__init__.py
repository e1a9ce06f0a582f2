"""Commands for whatever is picked: duplicate, mirror, reorder, and the clipboard."""
