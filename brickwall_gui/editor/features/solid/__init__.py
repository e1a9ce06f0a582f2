"""The wall as a solid: the 3D view, and the plan that the wall is folded along."""
