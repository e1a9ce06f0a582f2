"""The plan of a wall: how thick it is, and how its one unrolled elevation folds and curves."""
