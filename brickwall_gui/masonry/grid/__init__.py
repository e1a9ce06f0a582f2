"""The bricks of the Wang tiling, and the holes that are painted in it."""
