"""Tiling many cells at once, to a look.

Once each cell is lying or standing, rows and columns fall apart into independent chains of
colours. So: choose the orientations (`plan`, `runs`, `settle`), colour the chains (`colouring`),
and hand whatever is still wrong to the paper's algorithm (`mend`), which has the last word.
"""
