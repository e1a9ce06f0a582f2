"""Importing a scan or a photo as a material."""
