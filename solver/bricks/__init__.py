"""The paper's linear algorithm for brick tiles. It is exact, and knows nothing of the look.

A board is a dict from each cell to its four legs (top, bottom, left, right). A leg is a colour,
FREE (free, and leading to no cell) or `link(cell)` (free, and shared with that cell). New colours
are taken from 0, 1 and 2, which every set of brick tiles has.
"""
