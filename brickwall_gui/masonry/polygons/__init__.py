"""Polygonal masonry: the solver's tiling with its junctions moved, so that the Ts open into Ys."""
