"""Shading of coats, over the finished surface of any material."""
