"""Kits in the editor: the tabs of the panels, and what points out a broken border."""
