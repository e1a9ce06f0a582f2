"""The canvas: where the wall lies on screen, and getting its pixels there in time."""
