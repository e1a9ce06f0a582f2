"""Exporting from the editor."""
