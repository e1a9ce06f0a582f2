"""Where stones lie: which stone is at a point, where on it, and how far from its edge. No colour."""
