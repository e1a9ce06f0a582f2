"""Pixels, noise, textures and filters, each a function of position. Knows nothing of stones."""
