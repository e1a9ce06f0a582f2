"""Coats in the editor: their panel, their tool and their commands."""
